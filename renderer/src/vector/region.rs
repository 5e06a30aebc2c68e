//! What finer cells leave of a cell, as a test for points and segments.

use std::ops::Range;

use senc_model::plane::{self, Point, Rect};

use crate::scene::{Clip, Paths};

/// A line that runs along the region's edge is kept if it has ink this many pixels to either side.
const HALF_A_PEN: f64 = 0.5;

type Edge = [Point; 2];

pub(super) struct Region {
    /// The edges of each area.
    inside: Option<Vec<Vec<Edge>>>,
    outside: Vec<Vec<Edge>>,
    /// Those edges that are in sight, each with the box in which it can affect a line.
    near: Vec<(Rect, Edge)>,
}

impl Region {
    pub(super) fn new(clip: &Clip, paths: &Paths, sight: Rect) -> Self {
        let edges = |rings: &Range<usize>| -> Vec<Edge> {
            let runs = paths.runs(paths.get(rings));
            runs.flat_map(|(_, points)| points.windows(2).map(|pair| [pair[0], pair[1]])).collect()
        };
        let areas = |areas: &Vec<Range<usize>>| areas.iter().map(edges).collect::<Vec<_>>();
        let (inside, outside) = (clip.inside.as_ref().map(areas), areas(&clip.outside));
        let all = inside.iter().flatten().chain(&outside).flatten();
        let boxed = all.map(|edge| (Rect::around(*edge).grown(HALF_A_PEN), *edge));
        Self { near: boxed.filter(|(bounds, _)| bounds.touches(&sight)).collect(), inside, outside }
    }

    pub(super) fn allows(&self, point: Point) -> bool {
        let surrounds = |area: &Vec<Edge>| {
            let crossings = area.iter().filter_map(|[a, b]| plane::crossing(*a, *b, 1, point[1]));
            crossings.filter(|x| *x > point[0]).count() % 2 == 1
        };
        self.inside.as_ref().is_none_or(|areas| areas.iter().any(surrounds))
            && !self.outside.iter().any(surrounds)
    }

    /// Whether it allows all of a box that is in sight, or none of it; `None` if it may do neither.
    pub(super) fn verdict(&self, rect: Rect) -> Option<bool> {
        self.edges_near(rect).next().is_none().then(|| self.allows(rect.centre()))
    }

    /// Visits the parts of a segment that it allows.
    pub(super) fn cut(&self, [from, to]: Edge, mut visit: impl FnMut(Edge)) {
        let (step, length) = (plane::sub(to, from), plane::distance(from, to));
        let cross = |a: Point, b: Point| a[0] * b[1] - a[1] * b[0];
        // A needless cut does no harm, so the edges count as a little longer than they are.
        let crossings = self.edges_near(Rect::around([from, to])).filter_map(|[start, end]| {
            let (side, apart) = (plane::sub(*end, *start), plane::sub(*start, from));
            let [own, other] = [side, step].map(|it| cross(apart, it) / cross(step, side));
            (0.0 < own && own < 1.0 && (-0.01..=1.01).contains(&other)).then_some(own)
        });
        let mut cuts: Vec<f64> = crossings.chain([0.0, 1.0]).collect();
        cuts.sort_by(f64::total_cmp);
        let aside = plane::times([-step[1], step[0]], HALF_A_PEN / length.max(f64::EPSILON));
        for pair in cuts.windows(2) {
            let middle = plane::between(from, to, f64::midpoint(pair[0], pair[1]));
            if self.allows(plane::add(middle, aside)) || self.allows(plane::sub(middle, aside)) {
                visit([pair[0], pair[1]].map(|fraction| plane::between(from, to, fraction)));
            }
        }
    }

    pub(super) fn edges_near(&self, rect: Rect) -> impl Iterator<Item = &Edge> {
        self.near.iter().filter(move |(bounds, _)| bounds.touches(&rect)).map(|(_, edge)| edge)
    }
}
