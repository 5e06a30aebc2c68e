//! Following a feature's pointers to its nodes and edges.

use rustc_hash::FxHashMap;
use senc_model::plane::sub;
use senc_model::{Edge, EdgeId, EdgeUse, Geometry, Grid, Position, Sounding, Soundings, class};

use super::{attributes, label};
use crate::geometry::Plane;
use crate::geometry::rings::{self, Step};
use crate::s57::records::{
    FeatureRecord, Instruction, Name, NodePointer, SpatialPointer, VectorRecord,
};
use crate::warnings::Warnings;
use crate::{Fault, limits};

/// The widest gap in a depth area's ring that is closed, in degrees: about a metre.
const HAIRLINE_GAP: f64 = 1e-5;
const UNUSABLE: &str = "nodes or edges are missing or off the globe";

pub(super) struct Topology<'a> {
    pub(super) plane: Plane,
    pub(super) edges: Vec<Edge>,
    records: FxHashMap<Name, &'a VectorRecord<'a>>,
    /// The edges that were asked for. One without length is `Ok(None)`.
    built: FxHashMap<Name, Result<Option<EdgeId>, Unusable>>,
    vertex_uses: usize,
    soundings: usize,
}

#[derive(Clone, Copy)]
struct Unusable;

impl<'a> Topology<'a> {
    pub(super) fn new(records: &'a [VectorRecord<'a>], grid: Grid) -> Self {
        let mut by_name = FxHashMap::with_capacity_and_hasher(records.len(), Default::default());
        let whole = records.iter().filter(|record| record.instruction == Instruction::Insert);
        by_name.extend(whole.map(|record| (record.name, record)));
        let vertices = records.iter().map(|record| record.positions.len() + 1).sum();
        let (plane, built) = (Plane::new(grid, vertices), FxHashMap::default());
        Self { plane, edges: Vec::new(), records: by_name, built, vertex_uses: 0, soundings: 0 }
    }

    /// As much of a feature's geometry as can be had. Only a cell over a limit is a fault.
    pub(super) fn geometry(
        &mut self,
        record: &FeatureRecord,
        warnings: &mut Warnings,
    ) -> Result<Geometry, Fault> {
        let geometry = match record.primitive {
            FeatureRecord::POINT => self.points(record, warnings),
            FeatureRecord::LINE => self.line(record, warnings),
            FeatureRecord::AREA => self.area(record, warnings),
            _ => return Ok(Geometry::None),
        };
        if self.vertex_uses > limits::VERTEX_USES || self.soundings > limits::SOUNDINGS {
            let (vertices, soundings) = (limits::VERTEX_USES, limits::SOUNDINGS);
            return Err(Fault::new(format!(
                "{}: the cell is over the limit of {vertices} vertices or {soundings} soundings",
                label(record)
            )));
        }
        Ok(geometry.unwrap_or_else(|| {
            warnings.add("features are kept without geometry", label(record));
            Geometry::None
        }))
    }

    /// A record all of whose positions are on the globe.
    fn record(&self, name: Name) -> Option<&'a VectorRecord<'a>> {
        let degree = u64::from(self.plane.grid.units_per_degree);
        let record = *self.records.get(&name)?;
        let reach = |[x, y]: [u32; 2], at: Position| {
            [x.max(at.x.unsigned_abs()), y.max(at.y.unsigned_abs())]
        };
        let [x, y] = record.points().fold([0, 0], reach).map(u64::from);
        (x <= 360 * degree && y <= 90 * degree).then_some(record)
    }

    fn points(&mut self, feature: &FeatureRecord, warnings: &mut Warnings) -> Option<Geometry> {
        let (mut soundings, mut point) = (Vec::new(), None);
        for pointer in feature.spatials.iter() {
            let Some(node) = self.record(pointer.target) else {
                warnings.add(UNUSABLE, format_args!("{} of {}", pointer.target, label(feature)));
                continue;
            };
            let spatial = attributes::spatial(node);
            point = point.or_else(|| Some(Geometry::Point(node.points().next()?, spatial)));
            if feature.class != class::SOUNDING || self.soundings > limits::SOUNDINGS {
                break;
            }
            self.soundings += node.soundings.len();
            let measured = node.soundings.iter();
            soundings.extend(measured.map(|at| Sounding {
                position: at.position,
                depth: at.depth,
                spatial,
            }));
        }
        if soundings.is_empty() {
            point
        } else {
            Some(Geometry::Soundings(Soundings::from_iter(soundings)))
        }
    }

    fn line(&mut self, feature: &FeatureRecord, warnings: &mut Warnings) -> Option<Geometry> {
        let steps: Vec<EdgeUse> =
            self.steps(feature, warnings).iter().map(|step| step.edge).collect();
        let joined = |a: &EdgeUse, b: &EdgeUse| self.plane.ends(a)[1] == self.plane.ends(b)[0];
        (!steps.is_empty()).then(|| Geometry::Line(steps.chunk_by(joined).map(Box::from).collect()))
    }

    fn area(&mut self, feature: &FeatureRecord, warnings: &mut Warnings) -> Option<Geometry> {
        let steps = self.steps(feature, warnings);
        let mut loops = rings::chain(&self.plane, &steps);
        if loops.len() > limits::RINGS {
            warnings.add("areas are over the limit of rings", label(feature));
            return None;
        }
        for open in &mut loops {
            let Some(gap) = open.gap(&self.plane) else { continue };
            // A guessed outline keeps a danger on the chart, but must not paint a depth.
            let width = sub(self.plane.point(gap[0]), self.plane.point(gap[1]));
            let hairline = HAIRLINE_GAP * f64::from(self.plane.grid.units_per_degree);
            if feature.class.is_depth_area() && width.iter().any(|side| side.abs() > hairline) {
                warnings.add("depth areas have open rings", label(feature));
                return None;
            }
            warnings.add("open rings are closed with a straight line", label(feature));
            let edge = self.plane.push(gap.into_iter())?;
            self.edges.push(Edge::default());
            open.edges.push(EdgeUse { edge, reversed: false, masked: true });
        }
        let (rings, orphans) = rings::nest(&self.plane, loops);
        if orphans {
            warnings.add("holes outside their area are dropped", label(feature));
        }
        (!rings.is_empty()).then(|| Geometry::Area(rings.into()))
    }

    fn steps(&mut self, feature: &FeatureRecord, warnings: &mut Warnings) -> Vec<Step> {
        let mut steps = Vec::with_capacity(feature.spatials.len());
        for SpatialPointer { target, orientation, usage, mask } in feature.spatials.iter() {
            let built = self.built.get(&target).copied().unwrap_or_else(|| {
                let built = self.build_edge(target).ok_or(Unusable);
                self.built.insert(target, built);
                built
            });
            match built {
                Ok(Some(edge)) => {
                    self.vertex_uses += self.plane.span(edge).len();
                    let reversed = orientation == SpatialPointer::REVERSE;
                    let masked = mask == SpatialPointer::HIDE || usage == SpatialPointer::TRUNCATED;
                    let edge = EdgeUse { edge, reversed, masked };
                    steps.push(Step { edge, inner: usage == SpatialPointer::INNER });
                }
                Ok(None) => {}
                Err(Unusable) => {
                    warnings.add(UNUSABLE, format_args!("{target} of {}", label(feature)));
                }
            }
        }
        steps
    }

    fn build_edge(&mut self, name: Name) -> Option<Option<EdgeId>> {
        let record = self.record(name).filter(|_| name.kind == Name::EDGE)?;
        let node = |end, in_order: Option<NodePointer>| {
            let pointer = record.nodes.iter().find(|pointer| pointer.end == end).or(in_order)?;
            self.record(pointer.node)?.points().next()
        };
        let start = node(NodePointer::START, record.nodes.iter().next())?;
        let end = node(NodePointer::END, record.nodes.iter().next_back())?;
        let id = self.plane.push([start].into_iter().chain(record.points()).chain([end]));
        if id.is_some() {
            let mut edge = Edge::default();
            edge.spatial = attributes::spatial(record);
            self.edges.push(edge);
        }
        Some(id)
    }
}
