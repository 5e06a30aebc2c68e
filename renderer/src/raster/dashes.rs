//! Walking along a line one repeat at a time, in step with every other view of it.

use crate::plane::{self, Point, Rect, floor};
use crate::scene::Run;

/// A straight segment, measured from the start of one repeat that overlaps it.
pub(crate) struct Stretch {
    from: Point,
    direction: Point,
    /// Where in the repeat the segment starts and ends; either may lie outside it.
    span: [f64; 2],
}

impl Stretch {
    fn at(&self, distance: f64) -> Point {
        plane::add(self.from, plane::times(self.direction, distance - self.span[0]))
    }

    /// The ends of what the segment has of a part of the repeat.
    pub(crate) fn part(&self, start: f64, end: f64) -> Option<[Point; 2]> {
        let [start, end] = [start.max(self.span[0]), end.min(self.span[1])];
        (start <= end).then(|| [self.at(start), self.at(end)])
    }

    /// A point of the repeat, if it falls on the segment.
    pub(crate) fn point(&self, distance: f64) -> Option<Point> {
        (self.span[0] <= distance && distance < self.span[1]).then(|| self.at(distance))
    }

    pub(crate) fn to_the_right(&self, distance: f64) -> Point {
        plane::times([-self.direction[1], self.direction[0]], distance)
    }

    /// Its direction, clockwise from rightwards.
    pub(crate) fn degrees(&self) -> f64 {
        libm::atan2(self.direction[1], self.direction[0]).to_degrees()
    }
}

/// Visits each overlap of a segment and a repeat, skipping those out of sight.
pub(crate) fn walk(
    run: &Run,
    points: &[Point],
    sight: Rect,
    repeat: f64,
    mut visit: impl FnMut(&Stretch),
) {
    let mut travelled = run.phase;
    for index in 1..points.len() {
        let [from, to] = [index - 1, index]
            .map(|it| points[if run.reversed { points.len() - 1 - it } else { it }]);
        let length = plane::distance(from, to);
        if length > 0.0
            && let Some(seen) = sight.clip(from, to)
        {
            let direction = plane::times(plane::sub(to, from), 1.0 / length);
            let [first, last] =
                seen.map(|fraction| floor((travelled + fraction * length) / repeat));
            for number in first..=last {
                let start = travelled - number as f64 * repeat;
                visit(&Stretch { from, direction, span: [start, start + length] });
            }
        }
        travelled += length;
    }
}
