//! The records of an S-100 cell, such as S-101, in their own words. They lie beside the S-57 form
//! that is drawn.
#![expect(clippy::exhaustive_structs, clippy::exhaustive_enums, reason = "the store encodes all")]

mod dictionary;
mod json;

pub use dictionary::{Choice, Dictionary, Kind, Term, Type, in_words};

use crate::{Cell, Feature, FeatureId, Flaw, Foid};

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

/// A [`Node`] with its name, and with the nodes within it.
#[derive(Debug, Hash)]
pub struct Branch<'a> {
    /// Such as `colour`.
    pub name: &'a str,
    /// `None` if it is unknown or complex.
    pub text: Option<&'a str>,
    /// It has no value of its own.
    pub is_complex: bool,
    /// Those of a complex one.
    pub children: Vec<Self>,
}

/// The record that a feature was translated from, with what it takes to read that.
#[derive(Clone, Copy)]
pub struct Original<'a> {
    /// Of its product.
    pub dictionary: &'static Dictionary,
    /// Of its cell.
    pub records: &'a Records,
    /// Its own.
    pub record: &'a Record,
}

impl Cell {
    /// `None` for a cell of S-57, and for a part of a cell such as its overview.
    pub fn original(&self, feature: &Feature) -> Option<Original<'_>> {
        let records = self.originals.as_deref()?;
        let id = FeatureId::new(self.features.element_offset(feature)?);
        let after = records.features.partition_point(|it| it.translations.first() <= Some(&id));
        let record = records
            .features
            .get(after.checked_sub(1)?)
            .filter(|it| it.translations.contains(&id))?;
        Some(Original { dictionary: Dictionary::of(self.header.product)?, records, record })
    }

    /// A feature, and after it the further ones that stand for the same record.
    pub fn with_further_parts<'a>(
        &'a self,
        feature: &'a Feature,
    ) -> impl Iterator<Item = &'a Feature> {
        let own = self.original(feature).filter(|it| it.record.rcid == feature.rcid);
        let further = own.map_or(&[][..], |it| &it.record.translations[1..]);
        [feature].into_iter().chain(self.resolve(further))
    }

    /// Whether a feature is only a further sector, topmark or season of the one before it.
    pub fn is_further_part(&self, feature: &Feature) -> bool {
        self.original(feature).is_some_and(|it| it.record.rcid != feature.rcid)
    }
}

impl Records {
    /// Such as `LateralBuoy`.
    pub fn name(&self, code: Code) -> &str {
        &self.names[code.0 as usize]
    }

    /// The record at the far end of an association.
    pub fn target(&self, target: Target) -> &Record {
        match target {
            Target::Feature(index) => &self.features[index as usize],
            Target::Information(index) => &self.information[index as usize],
        }
    }

    /// The information records that a record points to.
    pub fn information_of<'a>(&'a self, record: &'a Record) -> impl Iterator<Item = &'a Record> {
        let targets = record.associations.iter().map(|it| it.target);
        targets.filter(|it| matches!(it, Target::Information(_))).map(|it| self.target(it))
    }

    /// The attributes at the top of a tree.
    pub fn tree<'a>(&'a self, nodes: &'a [Node]) -> Vec<Branch<'a>> {
        let mut all = Vec::from_iter(nodes.iter().map(|node| Branch {
            name: self.name(node.code),
            text: if let Content::Simple(text) = &node.content { Some(text) } else { None },
            is_complex: node.content == Content::Complex,
            children: Vec::new(),
        }));
        let mut roots = Vec::new();
        while let Some(mut branch) = all.pop() {
            branch.children.reverse();
            nodes[all.len()]
                .parent
                .map_or(&mut roots, |it| &mut all[it as usize].children)
                .push(branch);
        }
        roots.reverse();
        roots
    }

    /// The names of the support files that a record has.
    pub fn files<'a>(
        &'a self,
        dictionary: &Dictionary,
        record: &'a Record,
    ) -> impl Iterator<Item = &'a str> {
        record.attributes.iter().filter_map(move |node| match &node.content {
            Content::Simple(name) if dictionary.term(self.name(node.code))?.kind == Kind::File => {
                Some(&**name)
            }
            _ => None,
        })
    }

    /// An estimate of its size in memory.
    pub fn bytes(&self) -> usize {
        /// A node, and a short value with what the allocator adds.
        const NODE: usize = size_of::<Node>() + 24;
        let record = |it: &Record| {
            size_of::<Record>()
                + 64
                + it.attributes.len() * NODE
                + size_of_val(&it.associations[..])
        };
        self.features.iter().chain(&self.information).map(record).sum()
    }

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
