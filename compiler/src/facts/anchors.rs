//! Where a feature's symbol and text go.

use senc_model::plane::{Point, Rect, between, sub};
use senc_model::{EdgeUse, Geometry, Position};

use crate::geometry::Plane;

/// The heights, as shares of an area's box, at which a place is sought when its centroid is poor.
const SCANLINES: [f64; 5] = [0.5, 0.3, 0.7, 0.1, 0.9];
/// The rest are tried only when these find no place at all.
const USUAL_SCANLINES: usize = 3;
/// More than the error of a computed crossing, in grid units.
const ROUNDING: f64 = 1e-3;
/// A point with this much room, as a share of the root of the area, needs no rival.
const AMPLE_ROOM: f64 = 0.15;

pub(crate) fn anchor(plane: &Plane, geometry: &Geometry, extent: Rect) -> Option<Position> {
    let narrowing = || plane.narrowing(between(extent.min, extent.max, 0.5));
    match geometry {
        Geometry::Point(position, _) => Some(*position),
        Geometry::Line(chains) => half_way(plane, chains, narrowing()),
        Geometry::Area(_) => well_inside(plane, geometry, extent, narrowing()),
        Geometry::None | Geometry::Soundings(_) => None,
    }
}

fn half_way(plane: &Plane, chains: &[Box<[EdgeUse]>], narrowing: f64) -> Option<Position> {
    let length = |[a, b]: [Point; 2]| {
        let [east, north] = sub(b, a);
        (east * east * narrowing * narrowing + north * north).sqrt()
    };
    let measured = chains.iter().map(|chain| {
        let lengths: Vec<f64> =
            chain.iter().map(|step| plane.segments(step.edge).map(length).sum()).collect();
        (lengths.iter().sum::<f64>(), lengths, chain)
    });
    let (total, lengths, chain) = measured.max_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut left = total / 2.0;
    let (step, whole) =
        chain.iter().zip(lengths).find(|&(_, length)| consume(&mut left, length))?;
    if step.reversed {
        left = whole - left;
    }
    let found = plane.segments(step.edge).find(|&segment| consume(&mut left, length(segment)));
    // Rounding can leave a hair over at the edge's end.
    let Some([a, b]) = found else { return plane.positions(step.edge).last().copied() };
    Some(plane.position(between(a, b, left / length([a, b]).max(f64::MIN_POSITIVE))))
}

/// Whether the way that is left ends within `length`; if not, walks that far.
fn consume(left: &mut f64, length: f64) -> bool {
    let ends = *left <= length;
    if !ends {
        *left -= length;
    }
    ends
}

fn well_inside(plane: &Plane, area: &Geometry, extent: Rect, narrowing: f64) -> Option<Position> {
    let (size, centroid) = plane.area(area.edge_uses());
    let centroid = centroid.map(f64::round);
    // A point's room is its distance to the boundary due north, south, east or west.
    let room = |point: Point, sideways: f64| {
        Some(margin(plane.spans::<1>(area, point), point[1])?.min(sideways * narrowing))
    };
    let central = margin(plane.spans::<0>(area, centroid), centroid[0])
        .and_then(|sideways| room(centroid, sideways));
    let ample = AMPLE_ROOM * (size * narrowing).sqrt();
    if central.is_some_and(|room| room >= ample) {
        return Some(plane.position(centroid));
    }
    // The centroid keeps its place against any rival with less than twice its room.
    let mut best = central.map(|room| (2.0 * room, centroid));
    for (tried, share) in SCANLINES.into_iter().enumerate() {
        let least = best.map_or(0.0, |(room, _)| room);
        if least >= ample || least > 0.0 && tried >= USUAL_SCANLINES {
            break;
        }
        let [x, y] = between(extent.min, extent.max, share).map(f64::round);
        let widest =
            plane.spans::<0>(area, [x, y]).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let rival = widest.and_then(|span| {
            let point = [span[0].midpoint(span[1]).round(), y];
            let sideways =
                margin([span].into_iter(), point[0]).filter(|room| room * narrowing > least)?;
            Some((room(point, sideways)?, point))
        });
        best = rival.filter(|(room, _)| *room > least).or(best);
    }
    match best {
        Some((_, point)) => Some(plane.position(point)),
        // A sliver may hold no grid point but those of its boundary.
        None => area.edge_uses().next().map(|step| plane.ends(step)[0]),
    }
}

/// How far a value is from the ends of the span that holds it.
fn margin(spans: impl Iterator<Item = [f64; 2]>, value: f64) -> Option<f64> {
    spans.map(|[low, high]| (value - low).min(high - value)).find(|margin| *margin > ROUNDING)
}
