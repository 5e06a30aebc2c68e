//! Laying dashes and marks along lines, one repeat at a time, in step with every other view.

use senc_model::plane::{self, Point, Rect, floor};
use senc_preslib::internal::{Dash, Dashing, LineStyle};

use crate::View;
use crate::scene::Run;

/// Lines, and the part of the plane in which they can be seen.
pub(crate) struct Course<R> {
    pub(crate) runs: R,
    pub(crate) sight: Rect,
}

impl<'a, R: Iterator<Item = (&'a Run, &'a [Point])>> Course<R> {
    /// The segments that a simple pen of some device pixels inks, in the direction of their lines.
    pub(crate) fn segments(
        self,
        (dashing, width): (Dashing, f64),
        view: &View,
        mut visit: impl FnMut([Point; 2]),
    ) {
        let Some(millimetres) = dashing.on_off() else {
            return self.runs.for_each(|(run, points)| run.segments(points, &mut visit));
        };
        let [on, off] = millimetres.map(|it| f64::from(it) * view.pixels_per_millimetre());
        // Round caps add half the width at each end.
        let cap = width.min(on) / 2.0;
        self.walk(on + off, |it| it.part(cap, on - cap).into_iter().for_each(&mut visit));
    }

    /// The segments of some dashes of a line style, whose artwork has `unit` pixels to its own.
    pub(crate) fn dashes(
        self,
        (style, unit): (&LineStyle, f64),
        dashes: &[Dash],
        mut visit: impl FnMut(&Dash, [Point; 2]),
    ) {
        let pixels = |length: f32| f64::from(length) * unit;
        self.walk(pixels(style.repeat), |stretch| {
            for dash in dashes {
                if let Some(ends) = stretch.part(pixels(dash.span[0]), pixels(dash.span[1])) {
                    let aside = stretch.to_the_right(pixels(dash.offset));
                    visit(dash, ends.map(|end| plane::add(end, aside)));
                }
            }
        });
    }

    /// The marks of a line style: the index of each, its place and its turn in degrees.
    pub(crate) fn marks(self, (style, unit): (&LineStyle, f64)) -> Vec<(u16, Point, f64)> {
        let mut marks = Vec::new();
        self.walk(f64::from(style.repeat) * unit, |stretch| {
            for (index, mark) in (0..).zip(&style.marks) {
                let place = stretch.point(f64::from(mark.at) * unit);
                marks.extend(place.map(|at| (index, at, stretch.degrees())));
            }
        });
        marks
    }

    fn walk(self, repeat: f64, mut visit: impl FnMut(&Stretch)) {
        self.runs.for_each(|(run, points)| walk(run, points, self.sight, repeat, &mut visit));
    }
}

/// A straight segment, measured from the start of one repeat that overlaps it.
struct Stretch {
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
    fn part(&self, start: f64, end: f64) -> Option<[Point; 2]> {
        let [start, end] = [start.max(self.span[0]), end.min(self.span[1])];
        (start <= end).then(|| [self.at(start), self.at(end)])
    }

    /// A point of the repeat, if it falls on the segment.
    fn point(&self, distance: f64) -> Option<Point> {
        (self.span[0] <= distance && distance < self.span[1]).then(|| self.at(distance))
    }

    fn to_the_right(&self, distance: f64) -> Point {
        plane::times([-self.direction[1], self.direction[0]], distance)
    }

    /// Its direction, clockwise from rightwards.
    fn degrees(&self) -> f64 {
        libm::atan2(self.direction[1], self.direction[0]).to_degrees()
    }
}

/// Visits each overlap of a segment and a repeat, skipping those out of sight.
fn walk(run: &Run, points: &[Point], sight: Rect, repeat: f64, mut visit: impl FnMut(&Stretch)) {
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
