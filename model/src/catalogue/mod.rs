//! The feature catalogue: what the codes of S-57 and of each inland edition mean.

mod codes;
mod custom;
mod families;
mod reading;
mod value;

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

pub use codes::{attribute, class};
pub use custom::Catalogue;
pub use reading::BadLine;
use reading::{read_attributes, read_classes};
use serde::{Deserialize, Serialize};
pub use value::Value;

/// The code of a feature class (OBJL), known to the catalogue or not.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[expect(clippy::exhaustive_structs, reason = "just a code")]
pub struct Class(pub u16);

/// The code of an attribute (ATTL), known to the catalogue or not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, reason = "just a code")]
pub struct Attribute(pub u16);

/// An edition of the inland catalogue. A few codes mean different things in different ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edition(u8, u8);

impl Edition {
    /// Edition 1.02, which has classes and values of its own.
    pub const FIRST: Self = Self(1, 2);
    /// The newest meanings; also right for maritime cells.
    pub const LATEST: Self = Self(u8::MAX, 0);

    /// Reads an edition such as `2.4` or `1.02`.
    pub fn parse(text: &str) -> Option<Self> {
        let mut parts = text.trim().split('.');
        let major = parts.next()?.parse().ok()?;
        let edition = Self(major, parts.next().map_or(Some(0), |minor| minor.parse().ok())?);
        Some(if major <= 1 { Self::FIRST } else { edition })
    }
}

/// What the catalogue says of a class.
#[derive(Debug)]
#[non_exhaustive]
pub struct ClassDefinition {
    /// Its code.
    pub class: Class,
    /// Six characters; inland classes are in lower case.
    pub acronym: String,
    /// Its name in words.
    pub name: String,
}

/// What the catalogue says of an attribute.
#[derive(Debug)]
#[non_exhaustive]
pub struct AttributeDefinition {
    /// Its code.
    pub attribute: Attribute,
    /// Six characters; inland attributes are in lower case.
    pub acronym: String,
    /// Its name in words.
    pub name: String,
    /// The type of its values.
    pub kind: ValueKind,
    /// The unit of its values, if they have a fixed one.
    pub unit: Option<String>,
    until: Edition,
    meanings: Vec<(u32, Edition, String)>,
}

/// The type of an attribute's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueKind {
    /// One choice of an enumeration.
    Choice,
    /// Several choices, in order.
    List,
    /// A measurement.
    Real,
    /// A whole number.
    Integer,
    /// Free or coded text.
    Text,
}

/// These ask the built-in catalogue. The classes of an overlay need its library's [`Catalogue`].
impl Class {
    /// The class of that acronym. Letter case matters.
    pub fn from_acronym(acronym: &str) -> Option<Self> {
        Catalogue::built_in().class_named(acronym)
    }

    /// Its entry in the catalogue.
    pub fn definition(self) -> Option<&'static ClassDefinition> {
        Catalogue::built_in().class(self)
    }

    /// Its acronym, or its number if the catalogue lacks it.
    pub fn acronym(self) -> Cow<'static, str> {
        Catalogue::built_in().class_acronym(self)
    }
}

/// These ask the built-in catalogue. The attributes of an overlay need its library's [`Catalogue`].
impl Attribute {
    /// The attribute of that acronym. Letter case matters.
    pub fn from_acronym(acronym: &str) -> Option<Self> {
        Catalogue::built_in().attribute_named(acronym)
    }

    /// Its entry in the catalogue of that edition.
    pub fn definition(self, edition: Edition) -> Option<&'static AttributeDefinition> {
        Catalogue::built_in().attribute(self, edition)
    }

    /// Its acronym in that edition, or its number if the catalogue lacks it.
    pub fn acronym(self, edition: Edition) -> Cow<'static, str> {
        Catalogue::built_in().attribute_acronym(self, edition)
    }

    /// Its inland copy, or the S-57 attribute that it copies: `watlev` for WATLEV, and back.
    pub fn twin(self) -> Option<Self> {
        let twins = &STANDARD.attribute_twins;
        twins.binary_search_by_key(&self, |pair| pair.0).ok().map(|index| twins[index].1)
    }

    /// What one of its choices means in that edition.
    pub fn meaning(self, choice: u32, edition: Edition) -> Option<&'static str> {
        Catalogue::built_in().meaning(self, choice, edition)
    }
}

/// The definitions of one pair of files, ready to be looked up.
#[derive(Debug, Default)]
struct Definitions {
    classes: Vec<ClassDefinition>,
    attributes: Vec<AttributeDefinition>,
    class_codes: HashMap<String, Class>,
    attribute_codes: HashMap<String, Attribute>,
    /// In order of the first of each pair.
    attribute_twins: Vec<(Attribute, Attribute)>,
}

static STANDARD: LazyLock<Definitions> = LazyLock::new(|| {
    Definitions::new(
        read_classes(include_str!("../../catalogue/classes.txt"), |_, _| Ok(()))
            .expect("the built-in class list is well formed"),
        read_attributes(include_str!("../../catalogue/attributes.txt"), |_, _| Ok(()))
            .expect("the built-in attribute list is well formed"),
    )
});

impl Definitions {
    fn class(&self, class: Class) -> Option<&ClassDefinition> {
        self.classes.get(self.classes.binary_search_by_key(&class, |entry| entry.class).ok()?)
    }

    fn attribute(&self, code: Attribute, edition: Edition) -> Option<&AttributeDefinition> {
        let first = self.attributes.partition_point(|entry| entry.attribute < code);
        let mut entries =
            self.attributes[first..].iter().take_while(|entry| entry.attribute == code);
        entries.find(|entry| edition <= entry.until)
    }

    fn new(mut classes: Vec<ClassDefinition>, mut attributes: Vec<AttributeDefinition>) -> Self {
        classes.sort_by_key(|entry| entry.class);
        attributes.sort_by_key(|entry| entry.attribute);
        // Reversed, so that an acronym with two codes resolves to the S-57 one.
        let class_codes =
            classes.iter().rev().map(|entry| (entry.acronym.clone(), entry.class)).collect();
        let attribute_codes =
            attributes.iter().rev().map(|entry| (entry.acronym.clone(), entry.attribute)).collect();
        let twin = |entry: &AttributeDefinition| {
            let mut others = attributes.iter().filter(|other| other.attribute != entry.attribute);
            let twin = others.find(|other| other.acronym.eq_ignore_ascii_case(&entry.acronym))?;
            Some((entry.attribute, twin.attribute))
        };
        let attribute_twins = attributes.iter().filter_map(twin).collect();
        Self { classes, attributes, class_codes, attribute_codes, attribute_twins }
    }
}
