//! Distances to straight pieces of line, in world units. A point is a segment of no length.

use senc_model::geodesy;
use senc_model::plane::{self, Point};

pub(super) type Segment = [Point; 2];

pub(super) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

pub(super) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The unit vector along it; east for a point.
pub(super) fn direction([from, to]: Segment) -> Point {
    let length = plane::distance(from, to);
    if length > 0.0 { plane::times(plane::sub(to, from), 1.0 / length) } else { [1.0, 0.0] }
}

/// The angle between two directions, in radians from 0 to π.
pub(super) fn turn(before: Point, after: Point) -> f64 {
    libm::atan2(cross(before, after).abs(), dot(before, after))
}

pub(super) fn squared_distance(segment: Segment, point: Point) -> f64 {
    let gap = plane::sub(geodesy::nearest(segment, point).1, point);
    dot(gap, gap)
}

/// Coordinates along a direction from an origin, and across it.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub(super) origin: Point,
    pub(super) along: Point,
}

impl Frame {
    pub(super) fn of(segment: Segment) -> Self {
        Self { origin: segment[0], along: direction(segment) }
    }

    #[inline]
    pub(super) fn project(&self, segment: Segment) -> Segment {
        segment.map(|end| {
            let offset = plane::sub(end, self.origin);
            [dot(offset, self.along), cross(self.along, offset)]
        })
    }

    pub(super) fn point(&self, along: f64) -> Point {
        plane::add(self.origin, plane::times(self.along, along))
    }
}

/// From a projected segment to a span of its frame's axis.
#[inline]
pub(super) fn squared_gap([from, to]: Segment, [start, end]: [f64; 2]) -> f64 {
    if start == end {
        return squared_distance([from, to], [start, 0.0]);
    } else if plane::crossing(from, to, 1, 0.0).is_some_and(|x| start <= x && x <= end) {
        return 0.0;
    }
    let to_span = |[x, y]: Point| (start - x).max(x - end).max(0.0).powi(2) + y * y;
    let to_segment = |x| squared_distance([from, to], [x, 0.0]);
    to_span(from).min(to_span(to)).min(to_segment(start)).min(to_segment(end))
}

/// A quick test: whether a projected segment is surely further than `reach` from a span of the axis.
#[inline]
pub(super) fn is_beyond([from, to]: Segment, [start, end]: [f64; 2], reach: f64) -> bool {
    (from[1] > reach) & (to[1] > reach)
        | (from[1] < -reach) & (to[1] < -reach)
        | (from[0] < start - reach) & (to[0] < start - reach)
        | (from[0] > end + reach) & (to[0] > end + reach)
}

/// No more than [`squared_gap`], and much quicker.
#[inline]
pub(super) fn squared_box_gap([from, to]: Segment, [start, end]: [f64; 2]) -> f64 {
    // `f64::max` would also look for NaN.
    let max = |a: f64, b: f64| if a > b { a } else { b };
    let beyond = |a, b, low, high| max(max(low - max(a, b), -max(-a, -b) - high), 0.0);
    beyond(from[0], to[0], start, end).powi(2) + beyond(from[1], to[1], 0.0, 0.0).powi(2)
}

/// Whether a projected segment is at least `reach` from a span of the axis.
#[inline]
pub(super) fn keeps_off(segment: Segment, span: [f64; 2], reach: f64) -> bool {
    squared_box_gap(segment, span) >= reach * reach || squared_gap(segment, span) >= reach * reach
}

/// The span of the axis that is within a radius of a projected segment.
pub(super) fn shadow([from, to]: Segment, radius: f64) -> Option<[f64; 2]> {
    if from[1].min(to[1]) > radius || from[1].max(to[1]) < -radius {
        return None;
    }
    let round_ends =
        [from, to].into_iter().filter(|end| end[1].abs() <= radius).flat_map(|[x, y]| {
            let half = (radius * radius - y * y).sqrt();
            [x - half, x + half]
        });
    let [x, y] = direction([from, to]);
    let sides = [radius, -radius].into_iter().filter_map(|offset| {
        let shift = [-y * offset, x * offset];
        plane::crossing(plane::add(from, shift), plane::add(to, shift), 1, 0.0)
    });
    round_ends.chain(sides).map(|x| [x; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// What is left of a span between some others.
pub(super) fn gaps([mut from, to]: [f64; 2], taken: &mut [[f64; 2]]) -> Vec<[f64; 2]> {
    taken.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
    let mut left = Vec::new();
    for &[start, end] in taken.iter().chain([&[to; 2]]) {
        if start.min(to) > from {
            left.push([from, start.min(to)]);
        }
        from = from.max(end);
    }
    left
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::assert_near;

    #[test]
    fn a_shadow_is_as_wide_as_the_radius_allows() {
        assert_eq!(shadow([[10.0, 3.0]; 2], 5.0), Some([6.0, 14.0]));
        assert_eq!(shadow([[10.0, -50.0], [10.0, 50.0]], 5.0), Some([5.0, 15.0]));
        assert_eq!(shadow([[0.0, 6.0], [90.0, 6.0]], 5.0), None);
        let [from, to] = shadow([[-50.0, -50.0], [50.0, 50.0]], 5.0).unwrap();
        assert_near(to - from, 10.0 * 2f64.sqrt(), 1e-9);
    }

    #[test]
    fn a_gap_is_measured_to_the_nearer_of_end_and_side() {
        assert_eq!(squared_gap([[5.0, -1.0], [5.0, 1.0]], [0.0, 10.0]), 0.0);
        assert_eq!(squared_gap([[13.0, -9.0], [13.0, 9.0]], [0.0, 10.0]), 9.0);
        assert_eq!(squared_gap([[4.0, 2.0], [40.0, 20.0]], [0.0, 10.0]), 4.0);
    }

    #[test]
    fn gaps_lie_between_overlapping_spans_and_within_the_whole() {
        let mut taken = [[6.0, 7.0], [-3.0, 1.0], [2.0, 4.0], [3.0, 3.5], [12.0, 14.0]];
        assert_eq!(gaps([0.0, 10.0], &mut taken), [[1.0, 2.0], [4.0, 6.0], [7.0, 10.0]]);
    }
}
