//! Where a map of the charts should open.

use senc_model::plane::{self, Point, Rect};
use senc_model::{Bounds, mercator};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::{Charts, Error};

const CLOSEST_ZOOM: f64 = 16.0;

/// A place on a chart, as near as can be to the middle of them all, and a zoom that shows them
/// all. With a box, whose east may lie beyond 180°, only what is in it counts. `None` without charts.
pub fn find(charts: &Charts, within: Option<Bounds>) -> Result<Option<([f64; 2], u8)>, Error> {
    let cells = charts.snapshot().entries().filter(|entry| entry.bounds != Bounds::default());
    let mut parts = Vec::from_iter(cells.filter_map(|it| Some((&**it, cut(it.bounds, within)?))));
    let is_chart = |entry: &Entry| entry.has_ground() && !entry.header.is_overlay();
    let Some(all) = narrowest(&mut parts) else { return Ok(None) };
    let degrees = (all.east - all.west).max(all.north - all.south);
    let zoom = libm::log2(360.0 / degrees).clamp(0.0, CLOSEST_ZOOM) as u8;
    if parts.iter().any(|(entry, _)| is_chart(entry)) {
        parts.retain(|(entry, _)| is_chart(entry));
    }
    // Each cell's box, and the middle on the same copy of the world.
    let mut near = Vec::from_iter(parts.into_iter().map(|(entry, part)| {
        let (rect, [x, y]) = (mercator::world_rect(&part), mercator::to_world(all.centre()));
        let laps = ((rect.centre()[0] - x) / mercator::WORLD).round();
        let middle = [x + laps * mercator::WORLD, y];
        let nearest = [0, 1].map(|axis| middle[axis].clamp(rect.min[axis], rect.max[axis]));
        (plane::distance(nearest, middle), entry, rect, middle)
    }));
    near.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut best = None;
    for (distance, entry, rect, middle) in near {
        if distance > 0.0 && best.is_some() {
            break;
        }
        match place_in(charts, entry, rect, middle)? {
            Some(place) if place == middle => {
                return Ok(Some((mercator::to_position(place), zoom)));
            }
            place => best = best.or(place),
        }
    }
    let place = best.unwrap_or_else(|| mercator::to_world(all.centre()));
    Ok(Some((mercator::to_position(place), zoom)))
}

/// A point of a cell's ground within a box: `wanted` if it can be, or else one near it.
fn place_in(
    charts: &Charts,
    entry: &Entry,
    rect: Rect,
    wanted: Point,
) -> Result<Option<Point>, Error> {
    const STEPS: u32 = 32;
    let coverage = charts.loader.coverage(entry)?;
    let ground = if entry.has_ground() { coverage.ground() } else { &coverage };
    let is_charted = |point: &Point| rect.holds(*point) && ground.surrounds(*point);
    let nearest = |points: &mut dyn Iterator<Item = Point>| {
        let distance = |point: &Point| plane::distance(*point, wanted);
        points.filter(is_charted).min_by(|a, b| distance(a).total_cmp(&distance(b)))
    };
    // An anchor lies well inside its area.
    let mut anchors = ground.areas().map(|area| {
        plane::add(ground.outlines.feature(area).anchor.map(f64::from), ground.outlines.origin)
    });
    let mut grid = (0..STEPS * STEPS).map(|index| {
        let steps =
            [index % STEPS, index / STEPS].map(|it| (f64::from(it) + 0.5) / f64::from(STEPS));
        [0, 1].map(|axis| rect.min[axis] + steps[axis] * rect.size()[axis])
    });
    Ok(Some(wanted)
        .filter(is_charted)
        .or_else(|| nearest(&mut anchors))
        .or_else(|| nearest(&mut grid)))
}

/// The part of a cell's box that lies within another box.
fn cut(cell: Bounds, within: Option<Bounds>) -> Option<Bounds> {
    let Some(within) = within else { return Some(cell) };
    let (south, north) = (cell.south.max(within.south), cell.north.min(within.north));
    [0.0, -360.0, 360.0].into_iter().find_map(|lap| {
        let (west, east) = (cell.west.max(within.west + lap), cell.east.min(within.east + lap));
        (west <= east && south <= north).then_some(Bounds { west, south, east, north })
    })
}

/// The box around some others that leaves out the widest gap between them, across 180° if need be.
fn narrowest(parts: &mut [(&Entry, Bounds)]) -> Option<Bounds> {
    parts.sort_by(|a, b| a.1.west.total_cmp(&b.1.west));
    let boxes = parts.iter().map(|(_, bounds)| *bounds);
    let mut all = boxes.clone().reduce(|a, b| Bounds {
        west: a.west.min(b.west),
        south: a.south.min(b.south),
        east: a.east.max(b.east),
        north: a.north.max(b.north),
    })?;
    let (mut widest, mut reached) = (all.west + 360.0 - all.east, all.west.max(all.east - 360.0));
    for part in boxes {
        if part.west - reached > widest.max(0.0) {
            (widest, all.west, all.east) = (part.west - reached, part.west, reached + 360.0);
        }
        reached = reached.max(part.east);
    }
    Some(all)
}
