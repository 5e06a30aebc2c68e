//! A cell's geometry in Web Mercator, as whole world units from the cell's centre.

use senc_store::{Bounds, Cell, EdgeId, EdgeUse, FeatureId, Geometry, Grid, Position};

use crate::mercator::{self, Projector};
use crate::plane::{self, Point, Rect, crossing, round};

pub(crate) type Local = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LocalBox {
    pub(crate) min: Local,
    pub(crate) max: Local,
}

impl LocalBox {
    pub(crate) const EMPTY: Self = Self { min: [i32::MAX; 2], max: [i32::MIN; 2] };

    pub(crate) fn at(point: Local) -> Self {
        Self { min: point, max: point }
    }

    /// The smallest box around a rectangle that is measured from the cell's centre.
    pub(crate) fn around(rect: Rect) -> Self {
        Self {
            min: rect.min.map(|side| (side - 1.0) as i32),
            max: rect.max.map(|side| (side + 1.0) as i32),
        }
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self {
            min: [self.min[0].min(other.min[0]), self.min[1].min(other.min[1])],
            max: [self.max[0].max(other.max[0]), self.max[1].max(other.max[1])],
        }
    }

    /// A bit for each side of `window` that this box lies wholly beyond; 0 if they touch.
    #[inline]
    pub(crate) fn beyond(&self, window: &Self) -> u8 {
        u8::from(self.max[0] < window.min[0])
            | u8::from(self.min[0] > window.max[0]) << 1
            | u8::from(self.max[1] < window.min[1]) << 2
            | u8::from(self.min[1] > window.max[1]) << 3
    }

    pub(crate) fn rect(&self) -> Rect {
        Rect { min: self.min.map(f64::from), max: self.max.map(f64::from) }
    }
}

pub(crate) struct Outlines {
    /// The cell's centre in the world.
    pub(crate) origin: Point,
    points: Vec<Local>,
    zooms: Vec<u8>,
    edges: Vec<EdgeOutline>,
    features: Vec<FeatureOutline>,
    chain_boxes: Vec<LocalBox>,
}

pub(crate) struct EdgeOutline {
    pub(crate) bounds: LocalBox,
    /// In world units.
    pub(crate) length: f32,
    vertices: std::ops::Range<u32>,
}

pub(crate) struct FeatureOutline {
    pub(crate) bounds: LocalBox,
    pub(crate) anchor: Local,
    /// Of all its edges, in world units.
    pub(crate) length: f32,
    first_chain: u32,
}

impl Outlines {
    pub(super) fn new(cell: &Cell, bounds: &Bounds) -> Self {
        let vertices = cell.edges.vertex_count();
        let mut outlines = Self {
            origin: mercator::world_rect(bounds).centre().map(f64::round),
            points: Vec::with_capacity(vertices),
            zooms: Vec::with_capacity(vertices),
            edges: Vec::with_capacity(cell.edges.len()),
            features: Vec::with_capacity(cell.features.len()),
            chain_boxes: Vec::new(),
        };
        let mut project = outlines.projection(cell.header.grid);
        for (id, _) in cell.edges.iter() {
            let start = outlines.points.len();
            for vertex in cell.edges.vertices(id) {
                outlines.points.push(project(vertex.position));
                outlines.zooms.push(vertex.zoom);
            }
            let points = &outlines.points[start..];
            let step =
                |pair: &[Local]| plane::distance(pair[0].map(f64::from), pair[1].map(f64::from));
            outlines.edges.push(EdgeOutline {
                bounds: points
                    .iter()
                    .fold(LocalBox::EMPTY, |all, point| all.union(LocalBox::at(*point))),
                length: points.windows(2).map(step).sum::<f64>() as f32,
                vertices: start as u32..outlines.points.len() as u32,
            });
        }
        for feature in &cell.features {
            let anchor = feature.anchor.map(&mut project);
            let first_chain = outlines.chain_boxes.len() as u32;
            let (mut bounds, mut length) = (LocalBox::EMPTY, 0.0);
            for chain in feature.geometry.chains() {
                let edges = chain.iter().map(|step| &outlines.edges[step.edge.index()]);
                let chain_box =
                    edges.clone().fold(LocalBox::EMPTY, |all, edge| all.union(edge.bounds));
                length += edges.map(|edge| edge.length).sum::<f32>();
                bounds = bounds.union(chain_box);
                outlines.chain_boxes.push(chain_box);
            }
            if let Geometry::Point(position, _) = feature.geometry {
                bounds = LocalBox::at(project(position));
            }
            let anchor = anchor.unwrap_or(bounds.min);
            outlines.features.push(FeatureOutline { bounds, anchor, length, first_chain });
        }
        outlines
    }

    pub(super) fn projection(&self, grid: Grid) -> impl FnMut(Position) -> Local + use<> {
        let (mut projector, origin) = (Projector::new(), self.origin);
        move |position| {
            plane::sub(projector.project(grid.degrees(position)), origin).map(|it| round(it) as i32)
        }
    }

    pub(crate) fn edge(&self, id: EdgeId) -> &EdgeOutline {
        &self.edges[id.index()]
    }

    pub(crate) fn feature(&self, id: FeatureId) -> &FeatureOutline {
        &self.features[id.index()]
    }

    /// An edge's vertices, and the zoom from which each matters.
    pub(crate) fn vertices(&self, id: EdgeId) -> (&[Local], &[u8]) {
        let range = &self.edge(id).vertices;
        let range = range.start as usize..range.end as usize;
        (&self.points[range.clone()], &self.zooms[range])
    }

    /// Where a step starts and ends.
    pub(crate) fn ends(&self, step: &EdgeUse) -> [Local; 2] {
        let range = &self.edge(step.edge).vertices;
        let [start, end] = [range.start, range.end - 1].map(|index| self.points[index as usize]);
        if step.reversed { [end, start] } else { [start, end] }
    }

    /// The boxes of a feature's chains or rings, followed by those of later features.
    pub(crate) fn chain_boxes(&self, id: FeatureId) -> &[LocalBox] {
        &self.chain_boxes[self.feature(id).first_chain as usize..]
    }

    /// Whether an area holds a point that is measured from the cell's centre.
    pub(crate) fn contains(&self, area: &Geometry, [x, y]: Point) -> bool {
        let near = area.edge_uses().filter(|step| {
            let bounds = self.edge(step.edge).bounds.rect();
            bounds.min[1] <= y && y <= bounds.max[1] && bounds.min[0] <= x
        });
        let pairs = near.flat_map(|step| self.vertices(step.edge).0.windows(2));
        let crossings =
            pairs.filter_map(|pair| crossing(pair[0].map(f64::from), pair[1].map(f64::from), 1, y));
        crossings.filter(|crossing| *crossing < x).count() % 2 == 1
    }

    /// The points of a step that lie in a window and an odd number of half strides along its chain,
    /// given how far along that the step starts.
    pub(crate) fn milestones(
        &self,
        step: &EdgeUse,
        start: f64,
        stride: f64,
        window: LocalBox,
    ) -> Vec<Point> {
        let length = f64::from(self.edge(step.edge).length);
        let number = |distance: f64| (distance / stride - 0.5).ceil() as i64;
        let mut found = Vec::new();
        if number(start) == number(start + length) {
            return found;
        }
        // Milestones are symmetrical about zero, so a reversed step can count up from below it.
        let mut travelled = if step.reversed { -(start + length) } else { start };
        for pair in self.vertices(step.edge).0.windows(2) {
            let [from, to] = [pair[0].map(f64::from), pair[1].map(f64::from)];
            let span = plane::distance(from, to);
            if let Some([enter, leave]) = window.rect().clip(from, to) {
                let numbers = number(travelled + enter * span)..number(travelled + leave * span);
                found.extend(numbers.map(|it| {
                    plane::between(from, to, ((it as f64 + 0.5) * stride - travelled) / span)
                }));
            }
            travelled += span;
        }
        found
    }
}
