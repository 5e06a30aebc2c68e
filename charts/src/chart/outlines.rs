//! A cell's geometry in Web Mercator, as whole world units from the cell's centre.

use senc_model::mercator::{self, Projector};
use senc_model::plane::{self, Point, Rect, crossing, round};
use senc_model::{Bounds, Cell, EdgeId, EdgeUse, FeatureId, Geometry, Grid, Position};

pub type Local = [i32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LocalBox {
    pub min: Local,
    pub max: Local,
}

impl LocalBox {
    pub const EMPTY: Self = Self { min: [i32::MAX; 2], max: [i32::MIN; 2] };

    pub const EVERYWHERE: Self = Self { min: [i32::MIN; 2], max: [i32::MAX; 2] };

    #[inline]
    pub fn at(point: Local) -> Self {
        Self { min: point, max: point }
    }

    /// The smallest box around a rectangle that is measured from the cell's centre.
    #[inline]
    pub fn around(rect: Rect) -> Self {
        Self {
            min: rect.min.map(|side| (side - 1.0) as i32),
            max: rect.max.map(|side| (side + 1.0) as i32),
        }
    }

    fn of(points: &[Local]) -> Self {
        points.iter().fold(Self::EMPTY, |all, point| all.union(Self::at(*point)))
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: [self.min[0].min(other.min[0]), self.min[1].min(other.min[1])],
            max: [self.max[0].max(other.max[0]), self.max[1].max(other.max[1])],
        }
    }

    /// A bit for each side of `window` that this box lies wholly beyond; 0 if they touch.
    #[inline]
    pub fn beyond(&self, window: &Self) -> u8 {
        u8::from(self.max[0] < window.min[0])
            | u8::from(self.min[0] > window.max[0]) << 1
            | u8::from(self.max[1] < window.min[1]) << 2
            | u8::from(self.min[1] > window.max[1]) << 3
    }

    #[inline]
    pub fn rect(&self) -> Rect {
        Rect { min: self.min.map(f64::from), max: self.max.map(f64::from) }
    }
}

pub struct Outlines {
    /// The cell's centre in the world.
    pub origin: Point,
    points: Vec<Local>,
    zooms: Vec<u8>,
    /// For each `BLOCK` of `points`: how far its first is along its edge.
    distances: Vec<f64>,
    edges: Vec<EdgeOutline>,
    features: Vec<FeatureOutline>,
    chain_boxes: Vec<LocalBox>,
    /// For each `BLOCK` of `points`: their box, and the lowest of their zooms.
    blocks: Vec<(LocalBox, u8)>,
    /// For each `STRETCH` of steps of each chain: their box and their length.
    stretches: Vec<(LocalBox, f64)>,
}

/// Long edges and long chains are boxed in parts, so that a view skips most of them.
const BLOCK: usize = 32;
const STRETCH: usize = 16;

pub struct EdgeOutline {
    pub bounds: LocalBox,
    /// In world units.
    pub length: f32,
    vertices: std::ops::Range<u32>,
}

pub struct FeatureOutline {
    pub bounds: LocalBox,
    pub anchor: Local,
    /// Of all its edges, in world units.
    pub length: f32,
    first_chain: u32,
    first_stretch: u32,
}

/// A chain of a line, or a ring of an area.
pub struct Chain<'a> {
    pub index: usize,
    /// The place of its first step among all of its feature.
    pub first_place: u32,
    pub steps: &'a [EdgeUse],
    stretches: &'a [(LocalBox, f64)],
}

impl<'a> Chain<'a> {
    /// Its steps in parts, each with its box and its length.
    #[inline]
    pub fn stretches(
        &self,
    ) -> impl Iterator<Item = (&'a [EdgeUse], &'a (LocalBox, f64))> + use<'a> {
        self.steps.chunks(STRETCH).zip(self.stretches)
    }
}

impl Outlines {
    pub(super) fn new(cell: &Cell, bounds: &Bounds) -> Self {
        let vertices = cell.edges.vertex_count();
        let mut outlines = Self {
            origin: mercator::world_rect(bounds).centre().map(f64::round),
            points: Vec::with_capacity(vertices),
            zooms: Vec::with_capacity(vertices),
            distances: Vec::with_capacity(vertices.div_ceil(BLOCK)),
            edges: Vec::with_capacity(cell.edges.len()),
            features: Vec::with_capacity(cell.features.len()),
            chain_boxes: Vec::new(),
            blocks: Vec::new(),
            stretches: Vec::new(),
        };
        let mut project = outlines.projection(cell.header.grid);
        for (id, _) in cell.edges.iter() {
            let start = outlines.points.len();
            for vertex in cell.edges.vertices(id) {
                outlines.points.push(project(vertex.position));
                outlines.zooms.push(vertex.zoom);
            }
            let points = &outlines.points[start..];
            let mut length = 0.0;
            outlines.distances.extend(start.is_multiple_of(BLOCK).then_some(0.0));
            for (index, ends) in (start + 1..).zip(points.array_windows()) {
                length += length_of(ends);
                outlines.distances.extend(index.is_multiple_of(BLOCK).then_some(length));
            }
            outlines.edges.push(EdgeOutline {
                bounds: LocalBox::of(points),
                length: length as f32,
                vertices: start as u32..outlines.points.len() as u32,
            });
        }
        let blocks = outlines.points.chunks(BLOCK).zip(outlines.zooms.chunks(BLOCK));
        let boxed = |(points, zooms): (_, &[u8])| {
            (LocalBox::of(points), zooms.iter().fold(u8::MAX, |a, b| a.min(*b)))
        };
        outlines.blocks = blocks.map(boxed).collect();
        for feature in &cell.features {
            let anchor = feature.anchor.map(&mut project);
            let first_chain = outlines.chain_boxes.len() as u32;
            let first_stretch = outlines.stretches.len() as u32;
            let (mut bounds, mut length) = (LocalBox::EMPTY, 0.0);
            for chain in feature.geometry.chains() {
                let mut chain_box = LocalBox::EMPTY;
                for steps in chain.chunks(STRETCH) {
                    let edges = steps.iter().map(|step| &outlines.edges[step.edge.index()]);
                    let stretch = edges.fold((LocalBox::EMPTY, 0.0), |(bounds, length), edge| {
                        (bounds.union(edge.bounds), length + f64::from(edge.length))
                    });
                    (chain_box, length) = (chain_box.union(stretch.0), length + stretch.1 as f32);
                    outlines.stretches.push(stretch);
                }
                bounds = bounds.union(chain_box);
                outlines.chain_boxes.push(chain_box);
            }
            if let Geometry::Point(position, _) = feature.geometry {
                bounds = LocalBox::at(project(position));
            }
            let anchor = anchor.unwrap_or(bounds.min);
            outlines.features.push(FeatureOutline {
                bounds,
                anchor,
                length,
                first_chain,
                first_stretch,
            });
        }
        outlines.chain_boxes.shrink_to_fit();
        outlines.stretches.shrink_to_fit();
        outlines
    }

    pub(super) fn bytes(&self) -> usize {
        let Self { points, zooms, distances, edges, features, chain_boxes, .. } = self;
        (size_of_val(&points[..]) + zooms.len() + size_of_val(&distances[..]))
            + (size_of_val(&edges[..]) + size_of_val(&features[..]))
            + (size_of_val(&chain_boxes[..]) + size_of_val(&self.stretches[..]))
            + size_of_val(&self.blocks[..])
    }

    pub(super) fn projection(&self, grid: Grid) -> impl FnMut(Position) -> Local + use<> {
        let (mut projector, origin) = (Projector::default(), self.origin);
        move |position| {
            let local = plane::sub(projector.project(grid.degrees(position)), origin);
            // In a cell that runs round the world, 180° E is one unit too far.
            local.map(|it| round(it).clamp(i32::MIN.into(), i32::MAX.into()) as i32)
        }
    }

    #[inline]
    pub fn edge(&self, id: EdgeId) -> &EdgeOutline {
        &self.edges[id.index()]
    }

    #[inline]
    pub fn feature(&self, id: FeatureId) -> &FeatureOutline {
        &self.features[id.index()]
    }

    /// An edge's vertices, and the zoom from which each matters.
    #[inline]
    pub fn vertices(&self, id: EdgeId) -> (&[Local], &[u8]) {
        let range = &self.edge(id).vertices;
        let range = range.start as usize..range.end as usize;
        (&self.points[range.clone()], &self.zooms[range])
    }

    /// Where a step starts and ends.
    #[inline]
    pub fn ends(&self, step: &EdgeUse) -> [Local; 2] {
        let range = &self.edge(step.edge).vertices;
        let [start, end] = [range.start, range.end - 1].map(|index| self.points[index as usize]);
        if step.reversed { [end, start] } else { [start, end] }
    }

    /// The sides of a window that each step of a stretch lies beyond. Asking for all at once lets
    /// their boxes come from memory together.
    #[inline]
    pub fn sides(&self, stretch: &[EdgeUse], window: &LocalBox) -> [u8; STRETCH] {
        let mut all = [0; STRETCH];
        for (sides, step) in all.iter_mut().zip(stretch) {
            *sides = self.edge(step.edge).bounds.beyond(window);
        }
        all
    }

    /// The chains of a feature that touch a window.
    #[inline]
    pub fn chains_in<'a>(
        &'a self,
        id: FeatureId,
        geometry: &'a Geometry,
        window: LocalBox,
    ) -> impl Iterator<Item = Chain<'a>> {
        let (mut stretches, mut place) =
            (&self.stretches[self.feature(id).first_stretch as usize..], 0);
        let boxes = &self.chain_boxes[self.feature(id).first_chain as usize..];
        let chains = geometry.chains().zip(boxes).enumerate();
        chains.filter_map(move |(index, (steps, bounds))| {
            let chain = Chain { index, first_place: place, steps, stretches };
            place += steps.len() as u32;
            stretches = &stretches[steps.len().div_ceil(STRETCH)..];
            (bounds.beyond(&window) == 0).then_some(chain)
        })
    }

    /// Adds the vertices of an edge that matter at a zoom. Of those that lie beyond one side of a
    /// window, only the first and the last are added, which changes nothing inside it.
    pub fn abridge(&self, id: EdgeId, zoom: u8, window: &LocalBox, out: &mut Vec<Local>) {
        let range = &self.edge(id).vertices;
        let (mut start, end) = (range.start as usize, range.end as usize);
        let matters = |index: &usize| self.zooms[*index] <= zoom;
        while start < end {
            let (bounds, lowest_zoom) = self.blocks[start / BLOCK];
            let (mut sides, mut past) =
                (bounds.beyond(window), (start + 1).next_multiple_of(BLOCK).min(end));
            if sides != 0 {
                while past < end && sides & self.blocks[past / BLOCK].0.beyond(window) != 0 {
                    sides &= self.blocks[past / BLOCK].0.beyond(window);
                    past = (past + BLOCK).min(end);
                }
                let mut kept = (start..past).filter(matters);
                out.extend(
                    kept.next().into_iter().chain(kept.next_back()).map(|index| self.points[index]),
                );
            } else if lowest_zoom <= zoom {
                // Which vertices matter is as good as random, so a branch for each would be slow.
                let (mut kept, mut count) = ([[0; 2]; BLOCK], 0);
                for (point, from) in self.points[start..past].iter().zip(&self.zooms[start..past]) {
                    kept[count % BLOCK] = *point;
                    count += usize::from(*from <= zoom);
                }
                out.extend_from_slice(&kept[..count]);
            }
            start = past;
        }
    }

    /// Whether an area holds a point that is measured from the cell's centre.
    pub(super) fn contains(&self, id: FeatureId, area: &Geometry, [x, y]: Point) -> bool {
        // In a cell that runs round the world, 180° E is stored one unit short.
        let x = if x == -f64::from(i32::MIN) { x - 1.0 } else { x };
        let around = LocalBox::around(Rect::at([x, y]));
        let ray = LocalBox { min: [i32::MIN, around.min[1]], max: around.max };
        let (mut inside, mut points) = (false, Vec::with_capacity(64));
        for ring in self.chains_in(id, area, around) {
            let near = ring.stretches().filter(|(_, (bounds, _))| bounds.beyond(&ray) == 0);
            let steps = near.flat_map(|(steps, _)| steps);
            for step in steps.filter(|step| self.edge(step.edge).bounds.beyond(&ray) == 0) {
                points.clear();
                // Which side of the point a crossing lies on is all that counts.
                self.abridge(step.edge, u8::MAX, &around, &mut points);
                for [from, to] in points.array_windows() {
                    let crossing = crossing(from.map(f64::from), to.map(f64::from), 1, y);
                    inside ^= crossing.is_some_and(|it| it < x);
                }
            }
        }
        inside
    }

    /// The point at a distance along a step, unless it lies well outside a window.
    pub fn along(&self, step: &EdgeUse, distance: f64, window: &LocalBox) -> Option<Point> {
        let edge = self.edge(step.edge);
        let distance = if step.reversed { f64::from(edge.length) - distance } else { distance };
        let (first, last) = (edge.vertices.start as usize, edge.vertices.end as usize - 1);
        let blocks = first.div_ceil(BLOCK)..last.div_ceil(BLOCK);
        let passed = self.distances[blocks.clone()].partition_point(|it| *it <= distance);
        let (mut index, mut near) = match passed.checked_sub(1).map(|it| blocks.start + it) {
            Some(block) => (block * BLOCK, self.distances[block]),
            None => (first, 0.0),
        };
        let around = self.blocks[index / BLOCK..].iter().take(2).map(|(bounds, _)| *bounds);
        if around.fold(LocalBox::EMPTY, LocalBox::union).beyond(window) != 0 {
            return None;
        }
        loop {
            let ends = [self.points[index], self.points[index + 1]];
            let length = length_of(&ends);
            if near + length > distance || index + 1 == last {
                let [from, to] = ends.map(|end| end.map(f64::from));
                let fraction = if length > 0.0 { (distance - near) / length } else { 0.0 };
                return Some(plane::between(from, to, fraction));
            }
            (index, near) = (index + 1, near + length);
        }
    }
}

fn length_of([from, to]: &[Local; 2]) -> f64 {
    plane::distance(from.map(f64::from), to.map(f64::from))
}
