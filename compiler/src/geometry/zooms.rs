//! The zoom from which each vertex matters: Douglas-Peucker in Web Mercator, done once for all zooms.

use std::hint::select_unpredictable;

use senc_model::EdgeId;
use senc_model::plane::{Point, between, sub};

use crate::geometry::{Plane, cross, dot, squared_distance_to};

/// The deviation that shows, in pixels.
const TOLERANCE: f64 = 0.375;
/// Vertices that would not show at this zoom all get the next one. Views beyond it hold few.
const DEEPEST: u8 = 18;
/// An edge on the coverage limit is this many zooms finer, so that neighbouring cells meet.
const LIMIT_HEAD_START: i32 = 3;
/// Over fewer degrees of latitude than this, Mercator is a plain stretch to within a centimetre.
const FLAT_SPAN: f64 = 0.005;
/// Past this depth a stretch is halved instead, which keeps a zigzag from taking quadratic time.
const LOPSIDED: u32 = 64;
const QUARTERING: u64 = 2 << (f64::MANTISSA_DIGITS - 1);

/// Web Mercator's northing, scaled like degrees of longitude. Unlike the model's, it runs on past the
/// edge of the map, so that the vertices of a polar cell are ranked too.
pub(crate) fn mercator_y(latitude: f64) -> f64 {
    libm::atanh(libm::sin(latitude.clamp(-89.0, 89.0).to_radians())).to_degrees()
}

/// The zoom of every vertex of the plane. `on_limit` has one flag for each edge.
pub(crate) fn rank_vertices(plane: &Plane, on_limit: &[bool]) -> Vec<u8> {
    let (mut zooms, mut points) = (Vec::new(), Vec::new());
    let pixel = f64::from(plane.grid.units_per_degree) * 360.0 / 256.0;
    for (index, &on_limit) in on_limit.iter().enumerate() {
        let edge = EdgeId::new(index);
        let span = plane.span(edge);
        zooms.resize(span.end, 0);
        if span.len() > 2 {
            project(plane, edge, &mut points);
            let tolerance =
                libm::ldexp(TOLERANCE * pixel, if on_limit { -LIMIT_HEAD_START } else { 0 });
            rank(&points, &mut zooms[span], 0, tolerance * tolerance, 0);
        }
    }
    zooms
}

fn project(plane: &Plane, edge: EdgeId, out: &mut Vec<Point>) {
    let (units, extent) = (f64::from(plane.grid.units_per_degree), plane.edge_extent(edge));
    let points = plane.positions(edge).iter().map(|&position| plane.point(position));
    out.clear();
    if extent.max[1] - extent.min[1] < FLAT_SPAN * units {
        let stretch = plane.narrowing(between(extent.min, extent.max, 0.5)).recip();
        out.extend(points.map(|[x, y]| [x, y * stretch]));
    } else {
        // The projection is slow, and its tangent is as good for the vertices that lie close by.
        let (mut base, mut northing, mut stretch) = (f64::INFINITY, 0.0, 0.0);
        out.extend(points.map(|[x, y]| {
            if (y - base).abs() > FLAT_SPAN / 5.0 * units {
                (base, northing) = (y, mercator_y(y / units) * units);
                stretch = plane.narrowing([x, y]).recip();
            }
            [x, northing + (y - base) * stretch]
        }));
    }
}

/// Ranks the vertices between the two ends. `threshold` is the squared tolerance at `zoom`.
fn rank(points: &[Point], zooms: &mut [u8], zoom: u8, threshold: f64, depth: u32) {
    let &[first, ref inner @ .., last] = points else { return };
    let (farthest, deviation) = farthest(first, inner, last);
    // A zoom quarters the threshold, which takes two from the exponent in its bits.
    let finer = threshold.to_bits().saturating_sub(deviation.to_bits()).div_ceil(QUARTERING);
    if finer > u64::from(DEEPEST - zoom) {
        return zooms[1..=inner.len()].fill(DEEPEST + 1);
    }
    let (zoom, threshold) =
        (zoom + finer as u8, f64::from_bits(threshold.to_bits() - finer * QUARTERING));
    let split = 1 + if depth < LOPSIDED { farthest } else { inner.len() / 2 };
    zooms[split] = zoom;
    if split > 1 {
        rank(&points[..=split], &mut zooms[..=split], zoom, threshold, depth + 1);
    }
    if split < inner.len() {
        rank(&points[split..], &mut zooms[split..], zoom, threshold, depth + 1);
    }
}

/// The point farthest from the chord, and its squared distance.
#[inline]
fn farthest(first: Point, inner: &[Point], last: Point) -> (usize, f64) {
    let chord = sub(last, first);
    let length = dot(chord, chord);
    let (mut index, mut greatest, mut beside) = (0, 0, length > 0.0);
    for (at, &point) in inner.iter().enumerate() {
        let offset = sub(point, first);
        // As bits, which keep their order, so that the choice needs no branch.
        let (across, along) = (cross(chord, offset).abs().to_bits(), dot(chord, offset));
        index = select_unpredictable(across > greatest, at, index);
        greatest = greatest.max(across);
        beside &= along.to_bits() <= length.to_bits();
    }
    if beside {
        let across = f64::from_bits(greatest);
        return (index, across * across / length);
    }
    // A point beyond an end is farther from the chord than from its line.
    let distances = inner.iter().copied().map(squared_distance_to(first, last)).enumerate();
    distances.fold((0, 0.0), |best, next| if next.1 > best.1 { next } else { best })
}
