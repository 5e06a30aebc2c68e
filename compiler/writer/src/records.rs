//! Turning a chart's features into feature, node and edge records.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use senc_compiler::Fault;
use senc_compiler::internal::records::{
    AttributeTexts, Dataset, DepthPoint, FeaturePointer, FeatureRecord, Identity, NULL, Name,
    NodePointer, Parameters, ROLES, SpatialPointer, VectorRecord,
};
use senc_model::{Attribute, Class, Foid, Position, attribute};

use super::feature::Shape;
use super::network::{Network, Path, Segment, segment};
use super::{Degrees, Feature};

/// A node or an edge by all that it holds.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Vector {
    kind: u8,
    positions: Vec<Position>,
    depths: Vec<i32>,
    attributes: AttributeTexts<'static>,
}

/// Numbers nodes and edges, so that those that stay the same keep their names between files.
#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    live: FxHashMap<Vector, u32>,
    last: u32,
}

pub(super) fn build(
    identity: &Identity,
    parameters: &Parameters,
    features: &BTreeMap<u32, Feature>,
    names: &mut Names,
) -> Result<Dataset<'static>, Fault> {
    let plans = features.iter().map(|(&id, feature)| {
        let plan = Plan::new(id, feature, identity.agency, parameters);
        plan.map_err(|cause| Fault::new(format!("feature {id} ({}): {cause}", feature.class)))
    });
    let plans = plans.collect::<Result<Vec<_>, _>>()?;
    let network = Network::new(
        plans.iter().flat_map(|plan| plan.paths.iter().chain(&plan.masked).chain(&plan.cut)),
    );
    let mut edge_attributes = FxHashMap::default();
    for plan in plans.iter().filter(|plan| !plan.spatial.is_empty()) {
        edge_attributes.extend(
            segments(&plan.paths).into_iter().map(|segment| (segment, plan.spatial.clone())),
        );
    }
    let earlier = std::mem::take(&mut names.live);
    let mut builder = Builder { network, edge_attributes, earlier, names, vectors: Vec::new() };
    let mut features: Vec<_> = plans.into_iter().map(|plan| builder.feature(plan)).collect();
    // The order that the product specification asks for: meta features first, collections last.
    features.sort_by_key(|record| (record.primitive == NULL, !record.class.is_meta()));
    builder.vectors.sort_by_key(|record| record.name);
    let (identity, parameters) = (identity.clone(), Some(parameters.clone()));
    Ok(Dataset { identity, parameters, vectors: builder.vectors, features })
}

/// A feature in the cell's units, before its edges are known.
#[derive(Default)]
struct Plan {
    record: FeatureRecord<'static>,
    spatial: AttributeTexts<'static>,
    node: Option<Vector>,
    /// A line, or an outer ring and its holes.
    paths: Vec<Path>,
    masked: Vec<Path>,
    cut: Vec<Path>,
}

impl Plan {
    fn new(id: u32, feature: &Feature, agency: u16, units: &Parameters) -> Result<Self, Fault> {
        let class =
            Class::from_acronym(&feature.class).or_else(|| feature.class.parse().ok().map(Class));
        let class = class.ok_or_else(|| Fault::new("the catalogue has no such class"))?;
        let foid = |number| Foid { agency, number, subdivision: 1 };
        let relations = feature.relations.iter().map(|(target, role)| FeaturePointer {
            target: foid(target.0),
            role: ROLES
                .iter()
                .zip(1..)
                .find(|(known, _)| *known == role)
                .map_or(NULL, |(_, code)| code),
            comment: String::new(),
        });
        let is_skin = class.is_skin() && matches!(feature.shape, Shape::Area(_));
        let record = FeatureRecord {
            id,
            class,
            group: feature.group.unwrap_or(if is_skin { FeatureRecord::SKIN } else { 2 }),
            version: 1,
            foid: Some(foid(id)),
            relations: relations.collect(),
            ..FeatureRecord::default()
        };
        let mut plan = Self { record, ..Self::default() };
        feature.attributes.iter().try_for_each(|(name, value)| plan.attribute(name, value))?;
        plan.record.primitive = plan.shape(feature, units)?;
        let stretches = |paths: &[Vec<Degrees>]| {
            paths.iter().map(|at| line(at, units)).collect::<Result<Vec<_>, _>>()
        };
        (plan.masked, plan.cut) =
            (stretches(&feature.masked_along)?, stretches(&feature.cut_along)?);
        let own = segments(&plan.paths);
        if !segments(&plan.masked).is_subset(&own) || !segments(&plan.cut).is_subset(&own) {
            return Err(Fault::new("a masked or cut stretch does not follow its vertices"));
        }
        if feature.masked {
            plan.masked = plan
                .paths
                .iter()
                .map(|path| Path { positions: path.positions.clone(), ..*path })
                .collect();
        }
        Ok(plan)
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<(), Fault> {
        let code = Attribute::from_acronym(name).or_else(|| name.parse().ok().map(Attribute));
        let code =
            code.ok_or_else(|| Fault::new(format!("the catalogue has no attribute {name:?}")))?;
        if value.contains(['\x1e', '\x1f', '\x7f']) {
            return Err(Fault::new(format!("{name} holds a character that S-57 reserves")));
        }
        let national = attribute::NATIONAL_INFORMATION..=attribute::NATIONAL_TEXT_FILE;
        let list = match code {
            attribute::POSITION_QUALITY | attribute::POSITION_ACCURACY => &mut self.spatial,
            _ if national.contains(&code) => &mut self.record.national,
            _ => &mut self.record.attributes,
        };
        list.push((code, value.to_owned().into()));
        Ok(())
    }

    /// Takes the shape, and says which primitive it is.
    fn shape(&mut self, feature: &Feature, units: &Parameters) -> Result<u8, Fault> {
        let attributes = self.spatial.clone();
        let mut node = Vector { kind: Name::ISOLATED_NODE, attributes, ..Vector::default() };
        match &feature.shape {
            Shape::Area(outer) => {
                self.paths.push(ring(outer, false, units)?);
                for hole in &feature.holes {
                    self.paths.push(ring(hole, true, units)?);
                }
                return Ok(FeatureRecord::AREA);
            }
            _ if !feature.holes.is_empty() => {
                return Err(Fault::new("only an area can have holes"));
            }
            Shape::None => return Ok(NULL),
            Shape::Line(path) => {
                self.paths.push(line(path, units)?);
                return Ok(FeatureRecord::LINE);
            }
            Shape::Point(at) => node.positions.push(position(*at, units)?),
            Shape::Soundings(soundings) => {
                for &[longitude, latitude, depth] in soundings {
                    node.positions.push(position([longitude, latitude], units)?);
                    node.depths.push(scaled(depth, units.units_per_metre)?);
                }
            }
        }
        if node.positions.is_empty() {
            return Err(Fault::new("it has no soundings"));
        }
        self.node = Some(node);
        Ok(FeatureRecord::POINT)
    }
}

struct Builder<'a> {
    network: Network,
    edge_attributes: FxHashMap<Segment, AttributeTexts<'static>>,
    /// The numbers of the last file written.
    earlier: FxHashMap<Vector, u32>,
    names: &'a mut Names,
    vectors: Vec<VectorRecord<'static>>,
}

impl Builder<'_> {
    fn feature(&mut self, plan: Plan) -> FeatureRecord<'static> {
        let at_node =
            |target| SpatialPointer { target, orientation: NULL, usage: NULL, mask: NULL };
        let mut pointers = Vec::from_iter(plan.node.map(|node| at_node(self.name(node))));
        let (masked, cut) = (segments(&plan.masked), segments(&plan.cut));
        for (index, path) in plan.paths.iter().enumerate() {
            for (positions, reversed) in self.network.split(path) {
                let first = segment(&positions);
                let attributes = self.edge_attributes.get(&first).cloned().unwrap_or_default();
                pointers.push(SpatialPointer {
                    target: self.name(Vector {
                        kind: Name::EDGE,
                        positions,
                        attributes,
                        depths: Vec::new(),
                    }),
                    orientation: if reversed {
                        SpatialPointer::REVERSE
                    } else {
                        SpatialPointer::FORWARD
                    },
                    usage: match index {
                        _ if !path.is_ring => NULL,
                        0 if cut.contains(&first) => SpatialPointer::TRUNCATED,
                        0 => SpatialPointer::OUTER,
                        _ => SpatialPointer::INNER,
                    },
                    mask: if masked.contains(&first) { SpatialPointer::HIDE } else { NULL },
                });
            }
        }
        FeatureRecord { spatials: pointers.into_iter().collect(), ..plan.record }
    }

    /// The name of a node or an edge, whose record is made when it is first named.
    fn name(&mut self, vector: Vector) -> Name {
        let kind = vector.kind;
        if let Some(&id) = self.names.live.get(&vector) {
            return Name { kind, id };
        }
        let id = self.earlier.remove(&vector).unwrap_or_else(|| {
            self.names.last += 1;
            self.names.last
        });
        let (name, attributes) = (Name { kind, id }, vector.attributes.clone());
        let mut record = VectorRecord { name, version: 1, attributes, ..VectorRecord::default() };
        match &vector.positions[..] {
            all if !vector.depths.is_empty() => {
                let soundings = all.iter().zip(&vector.depths);
                record.soundings =
                    soundings.map(|(&position, &depth)| DepthPoint { position, depth }).collect();
            }
            [start, inner @ .., end] => {
                let ends =
                    [(start, NodePointer::START), (end, NodePointer::END)].map(|(&at, end)| {
                        let node = Vector {
                            kind: Name::CONNECTED_NODE,
                            positions: vec![at],
                            ..Vector::default()
                        };
                        NodePointer { node: self.name(node), end }
                    });
                (record.nodes, record.positions) =
                    (ends.into_iter().collect(), inner.iter().copied().collect());
            }
            one => record.positions = one.iter().copied().collect(),
        }
        self.vectors.push(record);
        self.names.live.insert(vector, id);
        name
    }
}

fn segments(paths: &[Path]) -> FxHashSet<Segment> {
    paths.iter().flat_map(|path| path.positions.windows(2).map(segment)).collect()
}

fn line(points: &[Degrees], units: &Parameters) -> Result<Path, Fault> {
    let mut positions =
        points.iter().map(|&point| position(point, units)).collect::<Result<Vec<_>, _>>()?;
    positions.dedup();
    if positions.len() < 2 {
        return Err(Fault::new("a path needs two different points"));
    }
    Ok(Path { positions, is_ring: false })
}

/// Closed, and clockwise unless it is a hole.
fn ring(points: &[Degrees], hole: bool, units: &Parameters) -> Result<Path, Fault> {
    let closed: Vec<Degrees> = points.iter().chain(points.first()).copied().collect();
    let mut positions = line(&closed, units)?.positions;
    if positions.len() < 4 {
        return Err(Fault::new("a ring needs three different points"));
    }
    let strip = |pair: &[Degrees]| {
        (pair[1][0] - pair[0][0]) * (pair[0][1] + pair[1][1] - 2.0 * closed[0][1])
    };
    let clockwise = closed.windows(2).map(strip).sum::<f64>() > 0.0;
    if clockwise == hole {
        positions.reverse();
    }
    Ok(Path { positions, is_ring: true })
}

fn position([longitude, latitude]: Degrees, units: &Parameters) -> Result<Position, Fault> {
    if !(longitude.abs() <= 360.0 && latitude.abs() <= 90.0) {
        return Err(Fault::new(format!("{longitude}, {latitude} is not on the globe")));
    }
    let turn = if longitude.abs() > 180.0 { 360f64.copysign(longitude) } else { 0.0 };
    let factor = units.units_per_degree;
    Ok(Position { x: scaled(longitude - turn, factor)?, y: scaled(latitude, factor)? })
}

fn scaled(value: f64, factor: u32) -> Result<i32, Fault> {
    let whole = (value * f64::from(factor)).round();
    let fits = whole.abs() <= f64::from(i32::MAX);
    fits.then_some(whole as i32)
        .ok_or_else(|| Fault::new(format!("{value} does not fit a factor of {factor}")))
}
