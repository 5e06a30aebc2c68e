//! The section `s100` of a cell in format 2.

use std::borrow::Cow;

use senc_model::s100 as model;
use senc_model::s100::Code;
use serde::{Deserialize, Serialize};

use crate::format::list::{Frozen, List};
use crate::format::v1::{FeatureId, Foid};

#[derive(Serialize, Deserialize)]
pub(super) struct Records<'a> {
    names: Cow<'a, [Box<str>]>,
    features: List<'a, Record<'a>>,
    information: List<'a, Record<'a>>,
}

impl<'a> Frozen<'a> for Records<'a> {
    type Model = model::Records;

    fn freeze(records: &'a model::Records) -> Self {
        Self {
            names: Cow::Borrowed(&records.names),
            features: List::of(&records.features),
            information: List::of(&records.information),
        }
    }

    fn thaw(self) -> model::Records {
        model::Records {
            names: self.names.into_owned(),
            features: self.features.take(),
            information: self.information.take(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Record<'a> {
    rcid: u32,
    foid: Option<Foid>,
    kind: u32,
    attributes: List<'a, Node<'a>>,
    associations: List<'a, Association<'a>>,
    translations: List<'a, FeatureId>,
}

impl<'a> Frozen<'a> for Record<'a> {
    type Model = model::Record;

    fn freeze(record: &'a model::Record) -> Self {
        Self {
            rcid: record.rcid,
            foid: record.foid.as_ref().map(Foid::freeze),
            kind: record.kind.0,
            attributes: List::of(&record.attributes),
            associations: List::of(&record.associations),
            translations: List::of(&record.translations),
        }
    }

    fn thaw(self) -> model::Record {
        model::Record {
            rcid: self.rcid,
            foid: self.foid.map(Foid::thaw),
            kind: Code(self.kind),
            attributes: self.attributes.take(),
            associations: self.associations.take(),
            translations: self.translations.take(),
        }
    }
}

#[derive(Serialize, Deserialize)]
struct Node<'a> {
    code: u32,
    parent: Option<u32>,
    content: Content<'a>,
}

#[derive(Serialize, Deserialize)]
enum Content<'a> {
    Complex,
    Unknown,
    Simple(Cow<'a, str>),
}

impl<'a> Frozen<'a> for Node<'a> {
    type Model = model::Node;

    fn freeze(node: &'a model::Node) -> Self {
        let content = match &node.content {
            model::Content::Complex => Content::Complex,
            model::Content::Unknown => Content::Unknown,
            model::Content::Simple(text) => Content::Simple(Cow::Borrowed(text)),
        };
        Self { code: node.code.0, parent: node.parent, content }
    }

    fn thaw(self) -> model::Node {
        let content = match self.content {
            Content::Complex => model::Content::Complex,
            Content::Unknown => model::Content::Unknown,
            Content::Simple(text) => model::Content::Simple(text.into()),
        };
        model::Node { code: Code(self.code), parent: self.parent, content }
    }
}

#[derive(Serialize, Deserialize)]
struct Association<'a> {
    kind: u32,
    role: u32,
    target: Target,
    attributes: List<'a, Node<'a>>,
}

#[derive(Serialize, Deserialize)]
enum Target {
    Feature(u32),
    Information(u32),
}

impl<'a> Frozen<'a> for Association<'a> {
    type Model = model::Association;

    fn freeze(link: &'a model::Association) -> Self {
        let target = match link.target {
            model::Target::Feature(index) => Target::Feature(index),
            model::Target::Information(index) => Target::Information(index),
        };
        Self {
            kind: link.kind.0,
            role: link.role.0,
            target,
            attributes: List::of(&link.attributes),
        }
    }

    fn thaw(self) -> model::Association {
        let target = match self.target {
            Target::Feature(index) => model::Target::Feature(index),
            Target::Information(index) => model::Target::Information(index),
        };
        let (kind, role) = (Code(self.kind), Code(self.role));
        model::Association { kind, role, target, attributes: self.attributes.take() }
    }
}
