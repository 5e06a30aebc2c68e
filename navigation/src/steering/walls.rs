//! The lines at which the water changes for a ship, in one square of the world.
//!
//! A barrier's outline is closed. So a ship that starts in free water and keeps half its beam from
//! every wall stays in free water, and no search has to ask what lies under it.

use senc_charts::Error;
use senc_model::plane::{self, Point, Rect};

use super::effect::{self, Barrier, Effect, Leniency};
use super::outlines::{self, Wall};
use super::reader::Reader;
use super::segment::{self, Segment};
use super::stack::{Hides, Layer, Stack};

/// How far past the edge of a chart to look for the next, in metres. A ship crosses such a seam.
const SEAMS: [f64; 2] = [0.3, 5.0];
/// A place to avoid has this many sides.
const DISC_SIDES: u32 = 16;

/// An edge of a cell's water beyond which that cell has nothing.
struct Brink {
    /// The water is on the right, seen on a map.
    ends: Segment,
    layer: usize,
}

/// `unit` is the metres in a world unit.
pub(super) fn gather(
    reader: &mut Reader,
    stack: &mut Stack,
    rect: Rect,
    unit: f64,
) -> Result<Vec<Wall>, Error> {
    let (mut walls, mut brinks) = (Vec::<(Wall, usize)>::new(), Vec::new());
    for place in 0..stack.0.len() {
        let (better, [layer, ..]) = stack.0.split_at_mut(place) else { break };
        let is_surveyed = better.iter().any(|it| it.hides == Hides::Depths);
        let found = outlines::trace(&mut reader.open(layer.entry)?, layer.shift, rect, is_surveyed);
        layer.zones = found.zones;
        let (channels, own) = (reader.channels(layer.entry)?, rect.moved([-layer.shift, 0.0]));
        let triangles = channels.triangles.iter().filter(|it| Rect::around(**it).touches(&own));
        layer.buoyed = triangles.copied().collect();
        let edges = channels.edges.iter().filter(|[from, to]| own.clip(*from, *to).is_some());
        let edges = edges.map(|ends| ends.map(|it| plane::add(it, [layer.shift, 0.0])));
        let edges = edges.map(|ends| (Wall::line(ends, Effect::Fairway(None)), false));
        for (wall, is_depth) in found.walls.into_iter().chain(edges) {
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
        closed.extend((0..DISC_SIDES).map(|it| Wall::line([corner(it), corner(it + 1)], effect)));
    }
    let bars = reader.helm.bars.iter().filter_map(|&[from, to]| {
        let ends = rect.clip(from, to)?.map(|fraction| plane::between(from, to, fraction));
        Some(Wall::line(ends, effect))
    });
    closed.extend(bars);
    Ok(walls.into_iter().map(|(wall, _)| wall).chain(closed).collect())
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
            Err(barrier) => walls.push(Wall::line(ends, Effect::Barrier(barrier))),
            Ok(zone) if reader.leniency == Leniency::Gaps => {
                walls.push(Wall::line(ends, Effect::Dear { factor: zone.factor, toll: 0.0 }));
            }
            Ok(_) => {}
        }
    }
    Ok(())
}
