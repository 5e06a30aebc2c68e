//! Writing a chart as S-101. Its topology is made as for S-57, and then restated.

use std::collections::BTreeMap;

use senc_compiler::Fault;
use senc_compiler::internal::records::{self as s57, FeatureRecord, Name, SpatialPointer};
use senc_compiler::internal::s100::{
    Association, Attribute, Dataset, Instruction, Key, Kind, Part, Record, Segment, UNITS_PER_METRE,
};
use senc_model::s100::Dictionary;
use senc_model::{Product, Role, attribute};

use super::Feature;
use super::feature::Shape;

pub(super) type Records = BTreeMap<Key, Record<'static>>;

/// The information record that says a position is approximate. No feature has its number.
const APPROXIMATE: Key = Key { kind: Kind::Information, id: u32::MAX };

/// The same shapes under a class that S-57 knows, and without what only S-101 does.
pub(super) fn shapes(features: &BTreeMap<u32, Feature>) -> BTreeMap<u32, Feature> {
    let plain = |feature: &Feature| {
        let class = if let Shape::Soundings(_) = feature.shape { "SOUNDG" } else { "NEWOBJ" };
        let attributes = feature.attributes.iter().filter(|it| it.0 == "QUAPOS").cloned().collect();
        Feature { class: class.into(), attributes, ..feature.clone() }
    };
    features.iter().map(|(id, feature)| (*id, plain(feature))).collect()
}

/// `shapes` are the records of [`shapes`].
pub(super) fn records(
    features: &BTreeMap<u32, Feature>,
    shapes: &s57::Dataset,
) -> Result<Records, Fault> {
    let (mut all, vectors) =
        (Vec::new(), BTreeMap::from_iter(shapes.vectors.iter().map(|it| (it.name, it))));
    let depth_factor =
        UNITS_PER_METRE / shapes.parameters.as_ref().map_or(1, |it| it.units_per_metre);
    let key = |name: Name| {
        let kind = match name.kind {
            Name::EDGE => Kind::Curve,
            _ if vectors[&name].soundings.is_empty() => Kind::Point,
            _ => Kind::Multipoint,
        };
        Key { kind, id: name.id }
    };
    for vector in &shapes.vectors {
        let ends = Vec::from_iter(vector.nodes.iter().map(|it| it.node));
        let end = |at: Option<&Name>| at.and_then(|it| vectors[it].positions.iter().next());
        let flat =
            end(ends.first()).into_iter().chain(vector.positions.iter()).chain(end(ends.last()));
        let deep =
            vector.soundings.iter().map(|it| (it.position, Some(it.depth * depth_factor as i32)));
        let is_approximate = vector.attributes.iter().any(|it| it.0 == attribute::POSITION_QUALITY);
        all.push(Record {
            segments: vec![Segment {
                control: None,
                vertices: flat.map(|it| (it, None)).chain(deep).collect(),
            }],
            parts: ends.iter().map(|it| Part { target: key(*it), ..Part::default() }).collect(),
            associations: Vec::from_iter(
                is_approximate.then(|| {
                    association(APPROXIMATE, "SpatialAssociation", "theQualityInformation")
                }),
            ),
            ..new(key(vector.name))
        });
    }
    if all.iter().any(|it| !it.associations.is_empty()) {
        let attributes = tree(&[("qualityOfHorizontalMeasurement".into(), "4".into())])?;
        all.push(Record { kind: "SpatialQuality".into(), attributes, ..new(APPROXIMATE) });
    }
    for shape in &shapes.features {
        let part = |it: SpatialPointer| Part {
            target: key(it.target),
            is_reversed: it.orientation == SpatialPointer::REVERSE,
            is_hole: it.usage == SpatialPointer::INNER,
            ..Part::default()
        };
        let hidden = shape
            .spatials
            .iter()
            .filter(|it| it.mask == SpatialPointer::HIDE || it.usage == SpatialPointer::TRUNCATED);
        let mut record = feature(shape.id, features)?;
        record.masks =
            hidden.map(|it| Part { target: key(it.target), ..Part::default() }).collect();
        record.parts = shape.spatials.iter().map(part).collect();
        record.foid = shape.foid.filter(|_| record.key.kind == Kind::Feature);
        if shape.primitive == FeatureRecord::AREA {
            let target = Key { kind: Kind::Surface, id: shape.id };
            let parts =
                std::mem::replace(&mut record.parts, vec![Part { target, ..Part::default() }]);
            all.push(Record { parts, ..new(target) });
        }
        all.push(record);
    }
    Ok(all.into_iter().map(|it| (it.key, it)).collect())
}

/// A record that differs is deleted, and inserted anew.
pub(super) fn update(old: &Records, new: &Records) -> Vec<Record<'static>> {
    let gone = old.values().filter(|it| new.get(&it.key) != Some(it));
    let gone = gone.map(|it| Record {
        version: 2,
        instruction: Instruction::Delete,
        kind: it.kind.clone(),
        ..self::new(it.key)
    });
    gone.chain(new.values().filter(|it| old.get(&it.key) != Some(it)).cloned()).collect()
}

pub(super) fn file(
    identity: &s57::Identity,
    sounding_datum: u8,
    records: Vec<Record>,
) -> super::File {
    let dataset =
        Dataset { identity: identity.clone(), sounding_datum: Some(sounding_datum), records };
    super::File { name: identity.file_name.clone(), content: dataset.write() }
}

fn new(key: Key) -> Record<'static> {
    Record { key, version: 1, ..Record::default() }
}

fn feature(id: u32, features: &BTreeMap<u32, Feature>) -> Result<Record<'static>, Fault> {
    let key = |id: u32| {
        let kind = Dictionary::of(Product::S101).and_then(|it| it.kind(&features.get(&id)?.class));
        Key {
            kind: if kind.is_some_and(|it| it.class.is_none()) {
                Kind::Information
            } else {
                Kind::Feature
            },
            id,
        }
    };
    let own = &features[&id];
    let associations = own.relations.iter().map(|(target, role)| match (key(target.0), role) {
        (target @ Key { kind: Kind::Information, .. }, _) => {
            association(target, "AdditionalInformation", "theInformation")
        }
        (target, Role::Slave) => association(target, "StructureEquipment", "theEquipment"),
        (target, _) => association(target, &format!("{}Aggregation", own.class), "theComponent"),
    });
    let attributes = tree(&own.attributes)
        .map_err(|cause| Fault::new(format!("feature {id} ({}): {cause}", own.class)))?;
    Ok(Record {
        kind: own.class.clone().into(),
        attributes,
        associations: associations.collect(),
        ..new(key(id))
    })
}

fn association(target: Key, name: &str, role: &'static str) -> Association<'static> {
    Association {
        target,
        name: name.to_owned().into(),
        role: role.into(),
        ..Association::default()
    }
}

/// From paths such as `featureName[2].name`. The commas of a listed value part a list.
fn tree(paths: &[(String, String)]) -> Result<Vec<Attribute<'static>>, Fault> {
    let mut roots: Vec<Attribute> = Vec::new();
    for (path, values) in paths.iter().filter(|it| it.0 != "QUAPOS") {
        let (parents, name) = path.rsplit_once('.').unwrap_or(("", path));
        let mut siblings = &mut roots;
        for step in parents.split('.').filter(|it| !it.is_empty()) {
            let (name, index) = step.trim_end_matches(']').split_once('[').unwrap_or((step, "1"));
            let index = index
                .parse()
                .map_err(|_| Fault::new(format!("{step:?} has no number in its brackets")))?;
            let place = siblings
                .iter()
                .position(|it| it.name == name && it.index == index)
                .unwrap_or_else(|| {
                    siblings.push(Attribute {
                        name: name.to_owned().into(),
                        index,
                        ..Attribute::default()
                    });
                    siblings.len() - 1
                });
            siblings = &mut siblings[place].children;
        }
        let is_listed = Dictionary::of(Product::S101)
            .and_then(|it| it.term(name))
            .is_some_and(|it| !it.choices.is_empty());
        for (index, value) in (1..).zip(values.split(|it| it == ',' && is_listed)) {
            siblings.push(Attribute {
                name: name.to_owned().into(),
                index,
                value: value.to_owned().into(),
                ..Attribute::default()
            });
        }
    }
    Ok(roots)
}
