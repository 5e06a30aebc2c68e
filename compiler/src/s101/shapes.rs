//! S-100 geometry as the nodes and edges of S-57.

use rustc_hash::{FxHashMap, FxHashSet};
use senc_model::{Position, attribute};

use super::attributes::Tree;
use crate::s57::records::{
    AttributeTexts, DepthPoint, FeatureRecord, NULL, Name, NodePointer, SpatialPointer,
    VectorRecord,
};
use crate::s100::{Key, Kind, Part, Record, State};
use crate::warnings::Warnings;
use crate::{Fault, limits};

const LOST: &str = "spatial records are missing";

/// A primitive, and the pointers that make it.
pub(super) type Shape = (u8, Vec<SpatialPointer>);

pub(super) struct Shapes<'s> {
    state: &'s State<'s>,
    vectors: Vec<VectorRecord<'s>>,
    /// The edge of each curve, and the node of each multipoint's soundings.
    names: FxHashMap<Key, Name>,
    /// The curves and points that features use, counting shared ones for each user.
    uses: usize,
}

impl<'s> Shapes<'s> {
    pub(super) fn new(state: &'s State<'s>) -> Self {
        Self { state, vectors: Vec::new(), names: FxHashMap::default(), uses: 0 }
    }

    pub(super) fn into_vectors(self) -> Vec<VectorRecord<'s>> {
        self.vectors
    }

    /// An S-57 feature has one primitive and at most one point, so a record can need several shapes.
    /// It has at least one, which may be none.
    pub(super) fn of(
        &mut self,
        feature: &Record,
        warnings: &mut Warnings,
    ) -> Result<Vec<Shape>, Fault> {
        self.try_of(feature, warnings)
            .map_err(|cause| Fault::new(format!("{} ({}): {cause}", feature.key, feature.kind)))
    }

    fn try_of(&mut self, feature: &Record, warnings: &mut Warnings) -> Result<Vec<Shape>, Fault> {
        let mut hidden = Vec::new();
        feature.masks.iter().try_for_each(|it| self.flatten(*it, 0, &mut hidden))?;
        let hidden = FxHashSet::from_iter(hidden.into_iter().map(|it| it.target));
        let (mut shapes, mut soundings, mut line, mut area) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for part in &feature.parts {
            if part.scales.iter().any(|it| (2..i32::MAX as u32).contains(it)) {
                warnings.add("geometry for some scales is drawn at all", feature.key);
            }
            let Some(record) = self.state.records.get(&part.target) else {
                warnings.add(LOST, format_args!("{} of {}", part.target, feature.key));
                continue;
            };
            match part.target.kind {
                Kind::Point | Kind::Multipoint => {
                    self.points(record, &mut shapes, &mut soundings)?
                }
                Kind::Surface => {
                    record.parts.iter().try_for_each(|it| self.flatten(*it, 0, &mut area))?
                }
                _ => self.flatten(*part, 0, &mut line)?,
            }
        }
        let [area, line] = [area, line].map(|parts| {
            Vec::from_iter(parts.into_iter().map(|it| SpatialPointer {
                target: self.edge(it.target),
                orientation: if it.is_reversed {
                    SpatialPointer::REVERSE
                } else {
                    SpatialPointer::FORWARD
                },
                usage: if it.is_hole { SpatialPointer::INNER } else { SpatialPointer::OUTER },
                mask: if hidden.contains(&it.target) { SpatialPointer::HIDE } else { NULL },
            }))
        });
        let others = [
            (FeatureRecord::AREA, area),
            (FeatureRecord::LINE, line),
            (FeatureRecord::POINT, soundings),
        ];
        shapes.splice(..0, others.into_iter().filter(|it| !it.1.is_empty()));
        if shapes.is_empty() {
            shapes.push((NULL, Vec::new()));
        }
        Ok(shapes)
    }

    /// The plain curves of a curve or a composite curve, in the order in which it is walked.
    fn flatten(&mut self, part: Part, depth: usize, out: &mut Vec<Part>) -> Result<(), Fault> {
        self.count(1)?;
        let composite =
            self.state.records.get(&part.target).filter(|it| it.key.kind == Kind::CompositeCurve);
        let Some(Record { key, parts, .. }) = composite else {
            out.push(part);
            return Ok(());
        };
        if depth == limits::COMPOSITE_DEPTH {
            return Err(Fault::new(format!(
                "{key} holds itself, or is over the limit of {depth} within one another"
            )));
        }
        for place in 0..parts.len() {
            let inner = parts[if part.is_reversed { parts.len() - 1 - place } else { place }];
            let is_reversed = inner.is_reversed != part.is_reversed;
            self.flatten(Part { target: inner.target, is_reversed, ..part }, depth + 1, out)?;
        }
        Ok(())
    }

    fn count(&mut self, uses: usize) -> Result<(), Fault> {
        self.uses += uses;
        let over = || {
            Fault::new(format!(
                "the cell is over the limit of {} uses of curves and points",
                limits::SHAPE_USES
            ))
        };
        (self.uses <= limits::SHAPE_USES).then_some(()).ok_or_else(over)
    }

    /// Those with a depth make one shape together.
    fn points(
        &mut self,
        record: &'s Record,
        shapes: &mut Vec<Shape>,
        soundings: &mut Vec<SpatialPointer>,
    ) -> Result<(), Fault> {
        let pointer =
            |target| SpatialPointer { target, orientation: NULL, usage: NULL, mask: NULL };
        let vertices = || record.segments.iter().flat_map(|it| &it.vertices);
        let node = VectorRecord { attributes: self.quality(record), ..VectorRecord::default() };
        if vertices().next().is_some_and(|it| it.1.is_some()) {
            self.count(1)?;
            let name = self.names.get(&record.key).copied().unwrap_or_else(|| {
                let depths = vertices()
                    .filter_map(|&(position, depth)| Some(DepthPoint { position, depth: depth? }));
                self.add(Name::ISOLATED_NODE, VectorRecord { soundings: depths.collect(), ..node })
            });
            self.names.insert(record.key, name);
            soundings.push(pointer(name));
            return Ok(());
        }
        for (position, _) in vertices() {
            self.count(1)?;
            let node =
                VectorRecord { positions: [*position].into_iter().collect(), ..node.clone() };
            shapes.push((FeatureRecord::POINT, vec![pointer(self.add(Name::ISOLATED_NODE, node))]));
        }
        Ok(())
    }

    /// A curve holds its own ends, and an edge points to them. One that is missing has an edge without
    /// ends, which is reported as S-57's would be.
    fn edge(&mut self, curve: Key) -> Name {
        if let Some(name) = self.names.get(&curve) {
            return *name;
        }
        let (record, mut edge) = (
            self.state.records.get(&curve).filter(|_| curve.kind == Kind::Curve),
            VectorRecord::default(),
        );
        let vertices = record.iter().flat_map(|it| &it.segments).flat_map(|it| &it.vertices);
        if let [first, inner @ .., last] = &Vec::from_iter(vertices.map(|it| it.0))[..] {
            let mut end = |position: &Position, end| {
                let node = VectorRecord {
                    positions: [*position].into_iter().collect(),
                    ..VectorRecord::default()
                };
                NodePointer { node: self.add(Name::CONNECTED_NODE, node), end }
            };
            edge.nodes =
                [end(first, NodePointer::START), end(last, NodePointer::END)].into_iter().collect();
            edge.positions = inner.iter().copied().collect();
        }
        edge.attributes = record.map(|it| self.quality(it)).unwrap_or_default();
        edge.name = Name { kind: Name::EDGE, id: curve.id };
        let name = edge.name;
        if curve.kind == Kind::Curve {
            self.vectors.push(edge);
        }
        // No edge has this kind, so a missing composite curve is not taken for the curve of its number.
        let name = if curve.kind == Kind::Curve { name } else { Name { kind: 0, ..name } };
        self.names.insert(curve, name);
        name
    }

    fn add(&mut self, kind: u8, node: VectorRecord<'s>) -> Name {
        let name = Name { kind, id: self.vectors.len() as u32 };
        self.vectors.push(VectorRecord { name, ..node });
        name
    }

    /// From the SpatialQuality that a spatial record points to.
    fn quality(&self, record: &Record) -> AttributeTexts<'s> {
        let mut sources =
            record.associations.iter().filter_map(|it| self.state.records.get(&it.target));
        let Some(tree) = sources.next().map(|it| &it.attributes[..]) else { return Vec::new() };
        let uncertainty =
            tree.within("spatialAccuracy").unwrap_or(tree).within("horizontalPositionUncertainty");
        let values = [
            (attribute::POSITION_QUALITY, tree.value("qualityOfHorizontalMeasurement")),
            (attribute::POSITION_ACCURACY, uncertainty.and_then(|it| it.value("uncertaintyFixed"))),
        ];
        values.into_iter().filter_map(|(code, value)| Some((code, value?.into()))).collect()
    }
}
