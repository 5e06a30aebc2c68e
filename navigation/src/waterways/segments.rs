//! Finding the segments of many lines by place. A continent has a million, so the tree holds
//! runs of them, which takes a third of the memory.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use senc_model::geodesy;
use senc_model::plane::{self, Point, Rect};

const SEGMENTS_PER_RUN: usize = 8;

pub(super) struct Segments(RTree<GeomWithData<Rectangle<Point>, Run>>);

struct Run {
    points: Box<[Point]>,
    waterway: u32,
    line: u32,
    /// The place of its first segment in that line.
    first: u32,
}

/// The point of a segment that is nearest to something.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub(super) waterway: usize,
    /// Which of the waterway's lines it lies on.
    pub(super) line: usize,
    /// Which segment of that, and how far along it from 0 to 1.
    pub(super) segment: usize,
    pub(super) fraction: f64,
    pub(super) at: Point,
    /// Metres to that something.
    pub(super) offset: f64,
}

impl Segments {
    /// Takes the lines of each waterway in turn.
    pub(super) fn new<Lines, Line>(waterways: impl Iterator<Item = Lines>) -> Self
    where
        Lines: IntoIterator<Item = Line>,
        Line: AsRef<[Point]>,
    {
        let mut runs = Vec::new();
        for (waterway, lines) in (0..).zip(waterways) {
            for (line, points) in (0..).zip(lines) {
                let points = points.as_ref();
                for first in (0..points.len().saturating_sub(1)).step_by(SEGMENTS_PER_RUN) {
                    let points = &points[first..points.len().min(first + SEGMENTS_PER_RUN + 1)];
                    let Rect { min, max } = Rect::around(points.iter().copied());
                    let run = Run { points: points.into(), waterway, line, first: first as u32 };
                    runs.push(GeomWithData::new(Rectangle::from_corners(min, max), run));
                }
            }
        }
        Self(RTree::bulk_load(runs))
    }

    /// The feet within some metres of a point, nearest first.
    pub(super) fn near(&self, point: Point, metres: f64) -> impl Iterator<Item = Foot> {
        let mut runs = self.0.nearest_neighbor_iter_with_distance_2(point).peekable();
        // With the squares of their distances, and the nearest last.
        let mut found: Vec<(f64, Foot)> = Vec::new();
        let feet = std::iter::from_fn(move || {
            while let Some((run, _)) = runs
                .next_if(|(_, square)| found.last().is_none_or(|(nearest, _)| square <= nearest))
            {
                found.extend(run.data.feet(point));
                found.sort_by(|a, b| b.0.total_cmp(&a.0).then(b.1.place().cmp(&a.1.place())));
            }
            let (_, foot) = found.pop()?;
            Some(Foot { offset: geodesy::metres(foot.at, point), ..foot })
        });
        feet.take_while(move |foot| foot.offset <= metres)
    }

    /// Where other segments cross a segment, or an end of either comes within some metres of the
    /// other: the point on this one, and the foot on that.
    pub(super) fn touching(
        &self,
        own: [Point; 2],
        metres: f64,
    ) -> impl Iterator<Item = (Point, Foot)> {
        let units = metres / geodesy::metres_per_unit(own[0])[0];
        let Rect { min, max } = Rect::around(own).grown(units);
        let runs = self.0.locate_in_envelope_intersecting(AABB::from_corners(min, max));
        runs.flat_map(move |run| {
            let others = run.data.segments().zip(run.data.feet(own[0]));
            others.flat_map(move |(other, (_, foot))| {
                let crossing =
                    plane::meeting(own, other).map(|it| plane::between(own[0], own[1], it));
                let points = other.map(|end| geodesy::nearest(own, end).1).into_iter().chain(own);
                points.chain(crossing).filter_map(move |point| {
                    let (fraction, at) = geodesy::nearest(other, point);
                    let foot = || Foot { fraction, at, offset: geodesy::metres(at, point), ..foot };
                    (plane::distance(at, point) <= units).then(|| (point, foot()))
                })
            })
        })
    }

    /// The segments that may touch a box.
    pub(super) fn around(&self, bounds: Rect) -> impl Iterator<Item = [Point; 2]> {
        let window = AABB::from_corners(bounds.min, bounds.max);
        self.0.locate_in_envelope_intersecting(window).flat_map(|run| run.data.segments())
    }
}

impl Run {
    fn segments(&self) -> impl Iterator<Item = [Point; 2]> {
        self.points.array_windows().copied()
    }

    /// Without their offsets, and with the squares of their distances in world units.
    fn feet(&self, point: Point) -> impl Iterator<Item = (f64, Foot)> {
        let [waterway, line, first] =
            [self.waterway, self.line, self.first].map(|number| number as usize);
        (first..).zip(self.segments()).map(move |(segment, ends)| {
            let (fraction, at) = geodesy::nearest(ends, point);
            let [x, y] = plane::sub(at, point);
            (x * x + y * y, Foot { waterway, line, segment, fraction, at, offset: 0.0 })
        })
    }
}

impl Foot {
    /// How many segments along its line it lies.
    pub(super) fn along(&self) -> f64 {
        self.segment as f64 + self.fraction
    }

    pub(super) fn place(&self) -> [usize; 3] {
        [self.waterway, self.line, self.segment]
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use senc_model::mercator;

    use super::*;

    fn point() -> impl Strategy<Value = Point> {
        [4.0..4.1, 51.0..51.1].prop_map(mercator::to_world)
    }

    proptest! {
        #[test]
        fn every_segment_is_found_once_and_the_nearest_first(
            lines in prop::collection::vec(prop::collection::vec(point(), 0..30), 0..6),
            point in point(),
        ) {
            let distance = |at| plane::distance(at, point);
            let all = lines.iter().flat_map(|line| line.array_windows());
            let mut scanned: Vec<f64> = all.map(|ends| distance(geodesy::nearest(*ends, point).1)).collect();
            scanned.sort_by(f64::total_cmp);
            let segments = Segments::new([&lines].into_iter());
            let found: Vec<Foot> = segments.near(point, f64::MAX).collect();
            prop_assert_eq!(found.len(), scanned.len());
            for (foot, expected) in found.iter().zip(scanned) {
                prop_assert!((distance(foot.at) - expected).abs() < 1e-3);
                let [from, to] = [0, 1].map(|end| lines[foot.line][foot.segment + end]);
                prop_assert_eq!(plane::between(from, to, foot.fraction), foot.at);
            }
        }
    }
}
