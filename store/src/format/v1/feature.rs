//! A feature in format 1.

use std::borrow::Cow;

use senc_model as model;
use serde::{Deserialize, Serialize};

use super::geometry::{Geometry, Position};
use crate::format::list::{Frozen, List};

#[derive(Serialize, Deserialize)]
pub(crate) struct Feature<'a> {
    rcid: u32,
    foid: Foid,
    class: u16,
    skin: bool,
    attributes: List<'a, Attribute<'a>>,
    geometry: Geometry<'a>,
    relations: List<'a, Relation>,
    anchor: Option<Position>,
    beneath: List<'a, FeatureId>,
    colocated: List<'a, FeatureId>,
    meta: List<'a, FeatureId>,
}

impl<'a> Frozen<'a> for Feature<'a> {
    type Model = model::Feature;

    fn freeze(feature: &'a model::Feature) -> Self {
        Self {
            rcid: feature.rcid,
            foid: Foid::freeze(&feature.foid),
            class: feature.class.0,
            skin: feature.skin,
            attributes: List::of(feature.attributes.as_slice()),
            geometry: Geometry::freeze(&feature.geometry),
            relations: List::of(&feature.relations),
            anchor: feature.anchor.as_ref().map(Position::freeze),
            beneath: List::of(&feature.beneath),
            colocated: List::of(&feature.colocated),
            meta: List::of(&feature.meta),
        }
    }

    #[inline]
    fn thaw(self) -> model::Feature {
        let mut feature = model::Feature::default();
        feature.rcid = self.rcid;
        feature.foid = self.foid.thaw();
        feature.class = model::Class(self.class);
        feature.skin = self.skin;
        feature.attributes = self.attributes.take();
        feature.geometry = self.geometry.thaw();
        feature.relations = self.relations.take();
        feature.anchor = self.anchor.map(Position::thaw);
        feature.beneath = self.beneath.take();
        feature.colocated = self.colocated.take();
        feature.meta = self.meta.take();
        feature
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct FeatureId(u32);

impl Frozen<'_> for FeatureId {
    type Model = model::FeatureId;

    fn freeze(id: &model::FeatureId) -> Self {
        Self(id.index() as u32)
    }

    #[inline]
    fn thaw(self) -> model::FeatureId {
        model::FeatureId::new(self.0 as usize)
    }
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Foid {
    agency: u16,
    number: u32,
    subdivision: u16,
}

impl Frozen<'_> for Foid {
    type Model = model::Foid;

    fn freeze(foid: &model::Foid) -> Self {
        Self { agency: foid.agency, number: foid.number, subdivision: foid.subdivision }
    }

    #[inline]
    fn thaw(self) -> model::Foid {
        model::Foid { agency: self.agency, number: self.number, subdivision: self.subdivision }
    }
}

#[derive(Serialize, Deserialize)]
struct Attribute<'a> {
    code: u16,
    value: Value<'a>,
}

#[derive(Serialize, Deserialize)]
enum Value<'a> {
    Unknown,
    Integer(i64),
    Real(f64),
    List(Cow<'a, [u32]>),
    Text(Cow<'a, str>),
}

impl<'a> Frozen<'a> for Attribute<'a> {
    type Model = (model::Attribute, model::Value);

    fn freeze((code, value): &'a Self::Model) -> Self {
        let value = match value {
            model::Value::Unknown => Value::Unknown,
            model::Value::Integer(number) => Value::Integer(*number),
            model::Value::Real(number) => Value::Real(*number),
            model::Value::List(items) => Value::List(Cow::Borrowed(items)),
            model::Value::Text(text) => Value::Text(Cow::Borrowed(text)),
        };
        Self { code: code.0, value }
    }

    #[inline]
    fn thaw(self) -> Self::Model {
        let value = match self.value {
            Value::Unknown => model::Value::Unknown,
            Value::Integer(number) => model::Value::Integer(number),
            Value::Real(number) => model::Value::Real(number),
            Value::List(items) => model::Value::List(items.into()),
            Value::Text(text) => model::Value::Text(text.into()),
        };
        (model::Attribute(self.code), value)
    }
}

#[derive(Serialize, Deserialize)]
struct Relation {
    target: FeatureId,
    role: Role,
}

#[derive(Serialize, Deserialize)]
enum Role {
    Master,
    Slave,
    Peer,
}

impl Frozen<'_> for Relation {
    type Model = model::Relation;

    fn freeze(relation: &model::Relation) -> Self {
        let role = match relation.role {
            model::Role::Master => Role::Master,
            model::Role::Slave => Role::Slave,
            model::Role::Peer => Role::Peer,
        };
        Self { target: FeatureId::freeze(&relation.target), role }
    }

    #[inline]
    fn thaw(self) -> model::Relation {
        let role = match self.role {
            Role::Master => model::Role::Master,
            Role::Slave => model::Role::Slave,
            Role::Peer => model::Role::Peer,
        };
        model::Relation { target: self.target.thaw(), role }
    }
}
