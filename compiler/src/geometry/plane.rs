//! The vertices of all edges, measured once so that questions about features stay cheap.

use std::ops::Range;

use senc_model::plane::{Point, Rect, sub};
use senc_model::{EdgeId, EdgeUse, Geometry, Grid, Position};

use crate::geometry::cross;

/// Segments under one box. Queries skip whole runs, so a long edge costs little.
const RUN: usize = 16;

#[derive(Default)]
pub(crate) struct Plane {
    pub(crate) grid: Grid,
    /// What a negative longitude gains in a cell that wraps.
    turn: f64,
    positions: Vec<Position>,
    runs: Vec<Rect>,
    edges: Vec<Shape>,
}

struct Shape {
    positions: Range<usize>,
    first_run: usize,
    extent: Rect,
    /// Of the figure between the edge and its chord, about the edge's start.
    moments: Moments,
}

/// Twice a figure's area, positive anticlockwise, and six times its first moment.
#[derive(Clone, Copy, Default)]
struct Moments {
    area: f64,
    moment: Point,
}

impl Moments {
    /// Adds the triangle from the origin to a segment.
    fn add_segment(&mut self, a: Point, b: Point) {
        let area = cross(a, b);
        self.area += area;
        self.moment = [0, 1].map(|axis| self.moment[axis] + (a[axis] + b[axis]) * area);
    }
}

impl Plane {
    pub(crate) fn new(grid: Grid, vertices: usize) -> Self {
        let turn = if grid.wraps { 360.0 * f64::from(grid.units_per_degree) } else { 0.0 };
        Self { grid, turn, positions: Vec::with_capacity(vertices), ..Self::default() }
    }

    #[inline]
    pub(crate) fn point(&self, position: Position) -> Point {
        let turn = if position.x < 0 { self.turn } else { 0.0 };
        [f64::from(position.x) + turn, f64::from(position.y)]
    }

    /// The nearest position.
    pub(crate) fn position(&self, [x, y]: Point) -> Position {
        let x = x.round();
        let x = if x > self.turn / 2.0 { x - self.turn } else { x };
        Position { x: x as i32, y: y.round() as i32 }
    }

    /// Adds an edge without its repeated vertices. `None` if that leaves it no length.
    pub(crate) fn push(&mut self, positions: impl Iterator<Item = Position>) -> Option<EdgeId> {
        let start = self.positions.len();
        let mut last = None;
        self.positions.extend(positions.filter(|&next| last.replace(next) != Some(next)));
        if self.positions.len() < start + 2 {
            self.positions.truncate(start);
            return None;
        }
        let origin = self.point(self.positions[start]);
        let (first_run, mut moments, mut previous) = (self.runs.len(), Moments::default(), origin);
        for run in self.positions[start + 1..].chunks(RUN) {
            let mut extent = Rect::at(previous);
            for &position in run {
                let point = self.point(position);
                extent = extent.union(Rect { min: point, max: point });
                moments.add_segment(sub(previous, origin), sub(point, origin));
                previous = point;
            }
            self.runs.push(extent);
        }
        let extent = self.runs[first_run..].iter().copied().fold(Rect::EMPTY, Rect::union);
        self.edges.push(Shape {
            positions: start..self.positions.len(),
            first_run,
            extent,
            moments,
        });
        Some(EdgeId::new(self.edges.len() - 1))
    }

    /// Where an edge's vertices lie among those of all edges.
    pub(crate) fn span(&self, edge: EdgeId) -> Range<usize> {
        self.edges[edge.index()].positions.clone()
    }

    pub(crate) fn positions(&self, edge: EdgeId) -> &[Position] {
        &self.positions[self.span(edge)]
    }

    /// Where a step starts and where it ends.
    pub(crate) fn ends(&self, step: &EdgeUse) -> [Position; 2] {
        let positions = self.positions(step.edge);
        let (first, last) = (positions[0], positions[positions.len() - 1]);
        if step.reversed { [last, first] } else { [first, last] }
    }

    /// An edge's segments from its start.
    pub(crate) fn segments(&self, edge: EdgeId) -> impl DoubleEndedIterator<Item = [Point; 2]> {
        self.positions(edge).windows(2).map(|pair| [self.point(pair[0]), self.point(pair[1])])
    }

    /// Whether `test` holds for a segment of the steps that may meet a window. It is asked about
    /// some others too.
    #[inline]
    pub(crate) fn any_near<'a>(
        &self,
        steps: impl IntoIterator<Item = &'a EdgeUse>,
        window: Rect,
        mut test: impl FnMut([Point; 2]) -> bool,
    ) -> bool {
        self.any_run(steps, window, |_, run| {
            run.windows(2).any(|pair| test([self.point(pair[0]), self.point(pair[1])]))
        })
    }

    /// Visits the segments of a run that reach the line through `point` along an axis.
    #[inline]
    pub(super) fn each_reaching<const AXIS: usize>(
        &self,
        run: &[Position],
        point: Point,
        mut visit: impl FnMut([Point; 2]),
    ) {
        // Whole numbers rule out nearly every segment, and are the faster for it.
        let (turn, level) = (self.turn as i64, point[1 - AXIS]);
        let across = |at: &Position| match AXIS {
            0 => i64::from(at.y),
            _ => i64::from(at.x) + if at.x < 0 { turn } else { 0 },
        };
        let toward_zero = level as i64;
        let below = toward_zero - i64::from(level < toward_zero as f64);
        let above = toward_zero + i64::from(level > toward_zero as f64);
        for pair in run.windows(2) {
            let (a, b) = (across(&pair[0]), across(&pair[1]));
            if ((below - a.min(b)) | (a.max(b) - above)) >= 0 {
                visit([self.point(pair[0]), self.point(pair[1])]);
            }
        }
    }

    /// Whether `test` holds for a run of the steps whose box meets a window.
    #[inline]
    pub(super) fn any_run<'a, 'p>(
        &'p self,
        steps: impl IntoIterator<Item = &'a EdgeUse>,
        window: Rect,
        mut test: impl FnMut(&'p Rect, &'p [Position]) -> bool,
    ) -> bool {
        for step in steps {
            let shape = &self.edges[step.edge.index()];
            if !shape.extent.touches(&window) {
                continue;
            }
            let positions = &self.positions[shape.positions.clone()];
            let runs = &self.runs[shape.first_run..][..(positions.len() - 1).div_ceil(RUN)];
            for (index, extent) in runs.iter().enumerate() {
                let start = index * RUN;
                if extent.touches(&window)
                    && test(extent, &positions[start..positions.len().min(start + RUN + 1)])
                {
                    return true;
                }
            }
        }
        false
    }

    pub(crate) fn edge_extent(&self, edge: EdgeId) -> Rect {
        self.edges[edge.index()].extent
    }

    pub(crate) fn chain_extent<'a>(&self, steps: impl IntoIterator<Item = &'a EdgeUse>) -> Rect {
        steps.into_iter().map(|step| self.edge_extent(step.edge)).fold(Rect::EMPTY, Rect::union)
    }

    pub(crate) fn extent(&self, geometry: &Geometry) -> Rect {
        match geometry {
            Geometry::Point(position, _) => Rect::at(self.point(*position)),
            Geometry::Soundings(all) => {
                Rect::around(all.iter().map(|one| self.point(one.position)))
            }
            _ => self.chain_extent(geometry.edge_uses()),
        }
    }

    /// The area that closed rings have on their right, and its centroid.
    pub(crate) fn area<'a>(&self, steps: impl IntoIterator<Item = &'a EdgeUse>) -> (f64, Point) {
        let (mut sum, mut origin) = (Moments::default(), None);
        for step in steps {
            let ends = self.ends(step).map(|end| self.point(end));
            let origin = *origin.get_or_insert(ends[0]);
            let [from, to] = ends.map(|end| sub(end, origin));
            sum.add_segment(from, to);
            let Moments { area, moment } = self.edges[step.edge.index()].moments;
            let (sign, start) = if step.reversed { (-1.0, to) } else { (1.0, from) };
            sum.area += sign * area;
            for axis in 0..2 {
                sum.moment[axis] += sign * (moment[axis] + 3.0 * area * start[axis]);
            }
        }
        let origin = origin.unwrap_or_default();
        (-sum.area / 2.0, [0, 1].map(|axis| origin[axis] + sum.moment[axis] / (3.0 * sum.area)))
    }

    /// How much shorter a unit of longitude is than one of latitude, at that place.
    pub(crate) fn narrowing(&self, [_, y]: Point) -> f64 {
        libm::cos((y / f64::from(self.grid.units_per_degree)).to_radians()).max(0.01)
    }
}
