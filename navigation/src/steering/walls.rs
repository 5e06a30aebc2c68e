//! The lines at which the water changes for a ship, in one square of the world.
//!
//! A barrier's outline is closed. So a ship that starts in free water and keeps half its beam from
//! every wall stays in free water, and no search has to ask what lies under it.

use rustc_hash::FxHashMap;
use senc_charts::Error;
use senc_charts::chart::{LocalBox, Stratum};
use senc_model::plane::{self, Point, Rect};
use senc_model::{EdgeId, EdgeUse, Geometry};

use super::effect::{self, Barrier, Effect, Leniency};
use super::reader::{Page, Reader};
use super::segment::{self, Segment};
use super::stack::{Hides, Layer, Stack};

/// How far past the edge of a chart to look for the next, in metres. A ship crosses such a seam.
const SEAMS: [f64; 2] = [0.3, 5.0];
/// A place to avoid has this many sides.
const DISC_SIDES: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub(super) ends: Segment,
    pub(super) effect: Effect,
}

/// An edge of a cell's water beyond which that cell has nothing.
struct Brink {
    /// The water is on the right, seen on a map.
    ends: Segment,
    layer: usize,
}

/// What one cell has in the square, before the better cells hide any of it.
#[derive(Default)]
struct Found {
    /// With whether each bounds a depth.
    walls: Vec<(Wall, bool)>,
    brinks: Vec<Segment>,
}

/// `unit` is the metres in a world unit.
pub(super) fn gather(
    reader: &mut Reader,
    stack: &Stack,
    rect: Rect,
    unit: f64,
) -> Result<Vec<Wall>, Error> {
    let (mut walls, mut brinks) = (Vec::<(Wall, usize)>::new(), Vec::new());
    for (place, layer) in stack.0.iter().enumerate() {
        let found = read(&mut reader.open(layer.entry)?, layer, rect);
        let better = &stack.0[..place];
        for (wall, is_depth) in found.walls {
            visible(wall.ends, is_depth, better, |ends| walls.push((Wall { ends, ..wall }, place)));
        }
        for ends in found.brinks.into_iter().filter(|_| layer.hides != Hides::Nothing) {
            visible(ends, true, better, |ends| brinks.push(Brink { ends, layer: place }));
        }
    }
    let mut closed = Vec::new();
    for brink in &brinks {
        let others = walls.iter().filter(|it| it.1 != brink.layer).map(|it| it.0.ends);
        let other_brinks = brinks.iter().filter(|it| it.layer != brink.layer).map(|it| it.ends);
        close(reader, stack, brink.ends, others.chain(other_brinks), unit, &mut closed)?;
    }
    let effect = effect::overlooked(Barrier::Avoided, 8.0, reader.leniency);
    for disc in reader.avoided.iter().filter(|it| rect.grown(it.radius / unit).holds(it.centre)) {
        let corner = |index| {
            let spoke = plane::heading(f64::from(index) * 360.0 / f64::from(DISC_SIDES));
            plane::add(disc.centre, plane::times(spoke, disc.radius / unit))
        };
        closed
            .extend((0..DISC_SIDES).map(|it| Wall { ends: [corner(it), corner(it + 1)], effect }));
    }
    Ok(walls.into_iter().map(|(wall, _)| wall).chain(closed).collect())
}

fn read(page: &mut Page, layer: &Layer, rect: Rect) -> Found {
    let chart = page.chart.clone();
    let origin = plane::add(chart.outlines.origin, [layer.shift, 0.0]);
    let window = LocalBox::around(rect.moved(plane::times(origin, -1.0)));
    let world = |local: [i32; 2]| plane::add(local.map(f64::from), origin);
    let mut near =
        chart.index.search(&[Stratum::Depths, Stratum::Shapes, Stratum::Points], &window, 0.0);
    near.sort_unstable();

    let mut found = Found::default();
    let (mut edges, mut brinks) = (Edges::default(), Vec::<EdgeUse>::new());
    for id in near {
        let effect = page.effect(id);
        if effect == Effect::None {
            continue;
        }
        let feature = chart.cell.feature(id);
        let (is_depth, is_area) =
            (feature.class.is_water(), matches!(feature.geometry, Geometry::Area(_)));
        if let Geometry::Point(..) = feature.geometry {
            let ends = [world(chart.outlines.feature(id).bounds.min); 2];
            found.walls.extend((effect != Effect::Water).then_some((Wall { ends, effect }, false)));
        }
        for chain in chart.outlines.chains_in(id, &feature.geometry, window) {
            let stretches =
                chain.stretches().filter(|(_, (bounds, _))| bounds.beyond(&window) == 0);
            for step in stretches.flat_map(|(steps, _)| steps) {
                if chart.outlines.edge(step.edge).bounds.beyond(&window) != 0 {
                    continue;
                } else if effect != Effect::Water {
                    edges.add(step, Use { effect, is_depth, is_area });
                }
                let edge = &chart.cell.edges[step.edge];
                let is_free = is_depth && is_area && !matches!(effect, Effect::Barrier(_));
                brinks.extend((is_free && edge.left.and(edge.right).is_none()).then_some(*step));
            }
        }
    }

    let mut points = Vec::new();
    let mut segments = |edge: EdgeId, take: &mut dyn FnMut(Segment)| {
        points.clear();
        chart.outlines.abridge(edge, u8::MAX, &window, &mut points);
        for [from, to] in points.array_windows().map(|ends| ends.map(world)) {
            if let Some(part) = rect.clip(from, to) {
                take(part.map(|fraction| plane::between(from, to, fraction)));
            }
        }
    };
    for (step, Use { effect, is_depth, .. }) in edges.kept.into_iter().flatten() {
        segments(step.edge, &mut |ends| found.walls.push((Wall { ends, effect }, is_depth)));
    }
    for step in brinks {
        segments(step.edge, &mut |[a, b]| {
            found.brinks.push(if step.reversed { [b, a] } else { [a, b] })
        });
    }
    for spot in chart.spots(window, 0.0, None) {
        let wall = Wall { ends: [world(spot.at); 2], effect: page.sounding(&spot) };
        found.walls.extend((wall.effect != Effect::None).then_some((wall, true)));
    }
    found
}

#[derive(Clone, Copy, PartialEq)]
struct Use {
    effect: Effect,
    is_depth: bool,
    is_area: bool,
}

/// The edges that matter. One between two areas of the same effect does not.
#[derive(Default)]
struct Edges {
    kept: Vec<Option<(EdgeUse, Use)>>,
    /// An edge's last place in `kept`.
    places: FxHashMap<EdgeId, usize>,
}

impl Edges {
    fn add(&mut self, step: &EdgeUse, new: Use) {
        if let Some(kept) = self.places.get(&step.edge).map(|place| &mut self.kept[*place])
            && let Some((earlier, _)) = kept.filter(|(_, old)| *old == new)
        {
            if new.is_area && earlier.reversed != step.reversed {
                *kept = None;
            }
            return;
        }
        self.places.insert(step.edge, self.kept.len());
        self.kept.push(Some((*step, new)));
    }
}

/// Gives the parts of a segment that no better cell hides.
fn visible(ends: Segment, is_depth: bool, better: &[Layer], mut take: impl FnMut(Segment)) {
    let hiding = || {
        better
            .iter()
            .filter(move |it| it.hides == Hides::All || is_depth && it.hides == Hides::Depths)
    };
    let is_hidden = |at: Point| hiding().any(|layer| layer.ground().surrounds(layer.own(at)));
    let crossings =
        hiding().flat_map(|layer| layer.ground().crossings(ends.map(|it| layer.own(it))));
    if hiding().next().is_none() {
        return take(ends);
    }
    for part in plane::stretches(crossings) {
        let part = part.map(|fraction| plane::between(ends[0], ends[1], fraction));
        if !is_hidden(plane::between(part[0], part[1], 0.5)) {
            take(part);
        }
    }
}

/// Walls off those parts of a brink beyond which no other cell has free water.
fn close(
    reader: &mut Reader,
    stack: &Stack,
    brink: Segment,
    others: impl Iterator<Item = Segment>,
    unit: f64,
    walls: &mut Vec<Wall>,
) -> Result<(), Error> {
    let [x, y] = segment::direction(brink);
    let beyond = |at: Point, metres: f64| plane::add(at, plane::times([y, -x], metres / unit));
    let probes = SEAMS.map(|metres| brink.map(|end| beyond(end, metres)));
    let around = Rect::around(probes.into_iter().flatten());
    let others = others.filter(|other| Rect::around(*other).touches(&around));
    let cuts = others.flat_map(|other| probes.map(|probe| plane::meeting(probe, other))).flatten();
    for part in plane::stretches(cuts) {
        let ends = part.map(|fraction| plane::between(brink[0], brink[1], fraction));
        let middle = plane::between(ends[0], ends[1], 0.5);
        let mut water = stack.zone(reader, beyond(middle, SEAMS[0]))?;
        if water == Err(Barrier::Uncharted) {
            water = stack.zone(reader, beyond(middle, SEAMS[1]))?;
        }
        match water {
            Err(barrier) => walls.push(Wall { ends, effect: Effect::Barrier(barrier) }),
            Ok(zone) if reader.leniency == Leniency::Gaps => {
                walls.push(Wall { ends, effect: Effect::Dear { factor: zone.factor, toll: 0.0 } });
            }
            Ok(_) => {}
        }
    }
    Ok(())
}
