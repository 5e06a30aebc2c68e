//! The vertices of all edges, measured once so that questions about features stay cheap.

use std::ops::Range;

use senc_store::{EdgeId, EdgeUse, Geometry, Grid, Position};

use super::{Extent, Point, cross, minus};

/// Segments under one box. Queries skip whole runs, so a long edge costs little.
const RUN: usize = 32;

#[derive(Default)]
pub(crate) struct Plane {
    pub(crate) grid: Grid,
    /// What a negative longitude gains in a cell that wraps.
    turn: f64,
    positions: Vec<Position>,
    runs: Vec<Extent>,
    edges: Vec<Shape>,
}

struct Shape {
    positions: Range<usize>,
    first_run: usize,
    extent: Extent,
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
    pub(crate) fn new(grid: Grid) -> Self {
        let turn = if grid.wraps { 360.0 * f64::from(grid.units_per_degree) } else { 0.0 };
        Self { grid, turn, ..Self::default() }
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
            let mut extent = Extent::around(previous, 0.0);
            for &position in run {
                let point = self.point(position);
                extent = extent.union(Extent { low: point, high: point });
                moments.add_segment(minus(previous, origin), minus(point, origin));
                previous = point;
            }
            self.runs.push(extent);
        }
        let extent = self.runs[first_run..].iter().copied().fold(Extent::EMPTY, Extent::union);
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

    /// The segments of the steps that may meet a window, and some more.
    pub(crate) fn segments_near<'a>(
        &'a self,
        steps: impl IntoIterator<Item = &'a EdgeUse>,
        window: Extent,
    ) -> impl Iterator<Item = [Point; 2]> {
        let shapes = steps.into_iter().map(|step| &self.edges[step.edge.index()]);
        shapes.filter(move |shape| shape.extent.meets(&window)).flat_map(move |shape| {
            let positions = &self.positions[shape.positions.clone()];
            let runs = (0..positions.len() - 1).step_by(RUN).zip(&self.runs[shape.first_run..]);
            runs.filter(move |(_, extent)| extent.meets(&window)).flat_map(move |(start, _)| {
                let run = &positions[start..positions.len().min(start + RUN + 1)];
                run.windows(2).map(|pair| [self.point(pair[0]), self.point(pair[1])])
            })
        })
    }

    pub(crate) fn edge_extent(&self, edge: EdgeId) -> Extent {
        self.edges[edge.index()].extent
    }

    pub(crate) fn chain_extent<'a>(&self, steps: impl IntoIterator<Item = &'a EdgeUse>) -> Extent {
        steps.into_iter().map(|step| self.edge_extent(step.edge)).fold(Extent::EMPTY, Extent::union)
    }

    pub(crate) fn extent(&self, geometry: &Geometry) -> Extent {
        match geometry {
            Geometry::Point(position, _) => Extent::around(self.point(*position), 0.0),
            Geometry::Soundings(all) => Extent::of(all.iter().map(|one| self.point(one.position))),
            _ => self.chain_extent(geometry.edge_uses()),
        }
    }

    /// The area that closed rings have on their right, and its centroid.
    pub(crate) fn area<'a>(&self, steps: impl IntoIterator<Item = &'a EdgeUse>) -> (f64, Point) {
        let (mut sum, mut origin) = (Moments::default(), None);
        for step in steps {
            let ends = self.ends(step).map(|end| self.point(end));
            let origin = *origin.get_or_insert(ends[0]);
            let [from, to] = ends.map(|end| minus(end, origin));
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
