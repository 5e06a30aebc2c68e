//! Where a feature's symbol and text go.

use senc_store::{EdgeUse, Geometry, Position};

use crate::geometry::{Extent, Plane, Point, Side, between, minus};

/// The heights, as shares of an area's box, at which a place is sought when its centroid is poor.
const SCANLINES: [f64; 5] = [0.5, 0.3, 0.7, 0.1, 0.9];
/// A centroid with this much room, as a share of the root of the area, needs no rival.
const AMPLE_ROOM: f64 = 0.15;

pub(super) fn anchor(plane: &Plane, geometry: &Geometry, extent: Extent) -> Option<Position> {
    let narrowing = || plane.narrowing(between(extent.low, extent.high, 0.5));
    match geometry {
        Geometry::Point(position, _) => Some(*position),
        Geometry::Line(chains) => half_way(plane, chains, narrowing()),
        Geometry::Area(_) => well_inside(plane, geometry, extent, narrowing()),
        Geometry::None | Geometry::Soundings(_) => None,
    }
}

fn half_way(plane: &Plane, chains: &[Box<[EdgeUse]>], narrowing: f64) -> Option<Position> {
    let length = |[a, b]: [Point; 2]| {
        let [east, north] = minus(b, a);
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

fn well_inside(plane: &Plane, area: &Geometry, extent: Extent, narrowing: f64) -> Option<Position> {
    // The distance to the boundary due north, south, east or west; `None` outside.
    let room = |point: Point| {
        let along = |axis: usize| {
            let spans = plane.spans(area, point, axis).into_iter();
            spans
                .map(|[low, high]| (point[axis] - low).min(high - point[axis]))
                .find(|room| *room > 0.0)
        };
        Some((along(0)? * narrowing).min(along(1)?))
    };
    let (size, centroid) = plane.area(area.edge_uses());
    let centroid = centroid.map(f64::round);
    let central = room(centroid);
    if central.is_some_and(|room| room >= AMPLE_ROOM * (size * narrowing).sqrt()) {
        return Some(plane.position(centroid));
    }
    let rivals = SCANLINES.iter().filter_map(|&share| {
        let [x, y] = between(extent.low, extent.high, share).map(f64::round);
        let spans = plane.spans(area, [x, y], 0).into_iter();
        let [west, east] = spans.max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
        let point = [west.midpoint(east).round(), y];
        Some((room(point)?, point))
    });
    // The centroid keeps its place against any rival with less than twice its room.
    let candidates = central.map(|room| (2.0 * room, centroid)).into_iter().chain(rivals);
    let best = candidates.reduce(|best, next| if next.0 > best.0 { next } else { best });
    match best.filter(|&(_, point)| plane.side(area.edge_uses(), point) != Side::Outside) {
        Some((_, point)) => Some(plane.position(point)),
        // A sliver may hold no grid point but those of its boundary.
        None => area.edge_uses().next().map(|step| plane.ends(step)[0]),
    }
}
