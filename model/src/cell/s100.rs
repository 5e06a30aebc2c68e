//! The records of an S-100 cell, such as S-101, in their own words. They lie beside the S-57 form
//! that is drawn.
#![expect(clippy::exhaustive_structs, clippy::exhaustive_enums, reason = "the store encodes all")]

use crate::{FeatureId, Flaw, Foid};

/// A cell's features and information types.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Records {
    /// The names of its types, attributes, associations and roles, such as `LateralBuoy`.
    pub names: Vec<Box<str>>,
    /// Its feature records.
    pub features: Vec<Record>,
    /// Its information records.
    pub information: Vec<Record>,
}

/// An index into [`Records::names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Code(pub u32);

/// A feature or an information type.
#[derive(Clone, Debug, PartialEq)]
pub struct Record {
    /// Its record number.
    pub rcid: u32,
    /// A feature's world-wide identifier.
    pub foid: Option<Foid>,
    /// Its type.
    pub kind: Code,
    /// Its tree of attributes, parents first.
    pub attributes: Box<[Node]>,
    /// The records that it points to.
    pub associations: Box<[Association]>,
    /// The features of the S-57 form that stand for it, and hold its geometry.
    pub translations: Box<[FeatureId]>,
}

/// One attribute of a tree. A list is several nodes with one code.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    /// Which attribute it is.
    pub code: Code,
    /// The index of the complex attribute that holds it, which comes earlier in the same tree.
    pub parent: Option<u32>,
    /// Its value.
    pub content: Content,
}

/// The value of a [`Node`].
#[derive(Clone, Debug, PartialEq)]
pub enum Content {
    /// The nodes that have it as their parent.
    Complex,
    /// The producer says that the value is not known.
    Unknown,
    /// A simple value, as written.
    Simple(Box<str>),
}

/// A pointer from one record to another.
#[derive(Clone, Debug, PartialEq)]
pub struct Association {
    /// Its type.
    pub kind: Code,
    /// What the target is to the record that points.
    pub role: Code,
    /// The record pointed to.
    pub target: Target,
    /// Its own tree of attributes.
    pub attributes: Box<[Node]>,
}

/// The far end of an [`Association`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    /// An index into [`Records::features`].
    Feature(u32),
    /// An index into [`Records::information`].
    Information(u32),
}

impl Records {
    /// Checks every reference, for a cell whose S-57 form has that many features.
    pub(super) fn validate(&self, translated: usize) -> Result<(), Flaw> {
        let is_named = |code: Code| (code.0 as usize) < self.names.len();
        let is_tree = |nodes: &[Node]| {
            nodes.iter().enumerate().all(|(index, node)| {
                let is_complex = |parent: u32| {
                    nodes[..index]
                        .get(parent as usize)
                        .is_some_and(|it| it.content == Content::Complex)
                };
                is_named(node.code) && node.parent.is_none_or(is_complex)
            })
        };
        let leads_somewhere = |it: &Association| {
            let has_target = match it.target {
                Target::Feature(index) => (index as usize) < self.features.len(),
                Target::Information(index) => (index as usize) < self.information.len(),
            };
            has_target && is_named(it.kind) && is_named(it.role) && is_tree(&it.attributes)
        };
        let is_sound = |record: &Record| {
            is_named(record.kind)
                && is_tree(&record.attributes)
                && record.associations.iter().all(leads_somewhere)
                && record.translations.iter().all(|id| id.index() < translated)
        };
        let flawed = self.features.iter().chain(&self.information).find(|it| !is_sound(it));
        flawed.map_or(Ok(()), |record| Err(Flaw::DanglingOriginal(record.rcid)))
    }
}
