//! The built-in catalogue, with what a library adds to it for Marine Information Overlays.
//!
//! The additions name and type codes when cells are read. No compiled cell depends on them.

use std::borrow::Cow;
use std::ops::RangeInclusive;
use std::sync::LazyLock;

use super::{
    Attribute, AttributeDefinition, BadLine, Class, ClassDefinition, Definitions, Edition,
    STANDARD, read_attributes, read_classes,
};
use crate::ObjectId;

/// The codes that the MIO specification sets aside.
const CODES: RangeInclusive<u16> = 30_000..=39_999;

/// What each class and attribute code means.
#[derive(Debug, Default)]
pub struct Catalogue {
    added: Definitions,
    fingerprint: ObjectId,
}

impl Attribute {
    /// Whether its code is one that only a library's catalogue can define.
    pub fn is_custom(self) -> bool {
        CODES.contains(&self.0)
    }
}

impl Catalogue {
    /// The one without additions.
    pub fn built_in() -> &'static Self {
        static PLAIN: LazyLock<Catalogue> = LazyLock::new(Catalogue::default);
        &PLAIN
    }

    /// Adds the classes of a file like the built-in `classes.txt`.
    pub fn add_classes(&mut self, text: &str) -> Result<(), BadLine> {
        let taken = |acronym: &str| STANDARD.class_codes.contains_key(acronym);
        let classes =
            read_classes(text, |Class(code), acronym| check(code, acronym, taken(acronym)))?;
        self.added.classes.extend(classes);
        self.index(text);
        Ok(())
    }

    /// Adds the attributes of a file like the built-in `attributes.txt`.
    pub fn add_attributes(&mut self, text: &str) -> Result<(), BadLine> {
        let taken = |acronym: &str| STANDARD.attribute_codes.contains_key(acronym);
        let attributes =
            read_attributes(text, |Attribute(code), acronym| check(code, acronym, taken(acronym)))?;
        self.added.attributes.extend(attributes);
        self.index(text);
        Ok(())
    }

    fn index(&mut self, added_text: &str) {
        let Definitions { classes, attributes, .. } = std::mem::take(&mut self.added);
        self.added = Definitions::new(classes, attributes);
        self.fingerprint =
            ObjectId::of_all([self.fingerprint, ObjectId::of(added_text.as_bytes())]);
    }

    /// Whether a word has the form of an acronym.
    pub fn is_acronym(word: &str) -> bool {
        word.starts_with(|first: char| first.is_ascii_alphabetic())
            && word.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
    }

    /// The added codes that are defined twice, of classes and of attributes.
    pub fn repeated_codes(&self) -> [Vec<u16>; 2] {
        let classes = Vec::from_iter(self.added.classes.iter().map(|it| it.class.0));
        let attributes = Vec::from_iter(self.added.attributes.iter().map(|it| it.attribute.0));
        [classes, attributes].map(|codes| {
            let mut seen = std::collections::HashSet::new();
            codes.into_iter().filter(|code| !seen.insert(*code)).collect()
        })
    }

    /// A hash of the additions.
    pub fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }

    /// The class of an acronym. Letter case matters.
    pub fn class_named(&self, acronym: &str) -> Option<Class> {
        self.find(|it| it.class_codes.get(acronym).copied())
    }

    /// The attribute of an acronym. Letter case matters.
    pub fn attribute_named(&self, acronym: &str) -> Option<Attribute> {
        self.find(|it| it.attribute_codes.get(acronym).copied())
    }

    /// The entry of a class.
    pub fn class(&self, class: Class) -> Option<&ClassDefinition> {
        self.find(|it| it.class(class))
    }

    /// The entry of an attribute in an edition.
    pub fn attribute(&self, code: Attribute, edition: Edition) -> Option<&AttributeDefinition> {
        self.find(|it| it.attribute(code, edition))
    }

    /// A class's acronym, or its number if it has none.
    pub fn class_acronym(&self, class: Class) -> Cow<'_, str> {
        self.class(class)
            .map_or_else(|| class.0.to_string().into(), |it| it.acronym.as_str().into())
    }

    /// An attribute's acronym in an edition, or its number if it has none.
    pub fn attribute_acronym(&self, code: Attribute, edition: Edition) -> Cow<'_, str> {
        let known = self.attribute(code, edition);
        known.map_or_else(|| code.0.to_string().into(), |it| it.acronym.as_str().into())
    }

    /// What one choice of an attribute means in an edition.
    pub fn meaning(&self, code: Attribute, choice: u32, edition: Edition) -> Option<&str> {
        let mut meanings = self.attribute(code, edition)?.meanings.iter();
        let found = meanings.find(|(value, until, _)| *value == choice && edition <= *until);
        found.map(|(.., words)| words.as_str())
    }

    /// The S-57 class that an inland one copies: BRIDGE for `bridge`.
    pub fn twin(&self, class: Class) -> Option<Class> {
        self.class_named(&self.class_acronym(class).to_ascii_uppercase()).filter(|it| *it != class)
    }

    fn find<'a, T>(&'a self, ask: impl Fn(&'a Definitions) -> Option<T>) -> Option<T> {
        ask(&STANDARD).or_else(|| ask(&self.added))
    }
}

fn check(code: u16, acronym: &str, taken: bool) -> Result<(), &'static str> {
    match () {
        () if !CODES.contains(&code) => Err("an overlay's codes run from 30000 to 39999"),
        () if !Catalogue::is_acronym(acronym) => {
            Err("an acronym is a letter, then letters, digits and _")
        }
        () if taken => Err("the built-in catalogue has this acronym already"),
        () => Ok(()),
    }
}
