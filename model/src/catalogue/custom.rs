//! Classes and attributes that a user adds for Marine Information Overlays.
//!
//! They name and type codes when cells are read. No compiled cell depends on them.

use std::ops::RangeInclusive;
use std::sync::{PoisonError, RwLock};

use super::{Attribute, CATALOGUE, Catalogue, Class, read_attributes, read_classes};

/// The codes that the MIO specification sets aside.
const CODES: RangeInclusive<u16> = 30_000..=39_999;

/// A code is a bare number all through the program, so its meaning holds for the whole process.
static ADDED: RwLock<Vec<&'static Catalogue>> = RwLock::new(Vec::new());

/// A line of a catalogue file that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadLine {
    /// Its number, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: &'static str,
}

impl Attribute {
    /// Whether its code is one that only a user's catalogue can define.
    pub fn is_custom(self) -> bool {
        CODES.contains(&self.0)
    }
}

/// Adds the classes of a file like the built-in `classes.txt`. The last definition of a code counts.
pub fn add_classes(text: &str) -> Result<(), BadLine> {
    let classes = read_classes(text.to_owned().leak(), |Class(code), acronym| {
        check(code, acronym, CATALOGUE.class_codes.contains_key(acronym))
    })?;
    add(Catalogue::new(classes, Vec::new()));
    Ok(())
}

/// Adds the attributes of a file like the built-in `attributes.txt`.
pub fn add_attributes(text: &str) -> Result<(), BadLine> {
    let attributes = read_attributes(text.to_owned().leak(), |Attribute(code), acronym| {
        check(code, acronym, CATALOGUE.attribute_codes.contains_key(acronym))
    })?;
    add(Catalogue::new(Vec::new(), attributes));
    Ok(())
}

fn check(code: u16, acronym: &str, taken: bool) -> Result<(), &'static str> {
    let plain = acronym.starts_with(|first: char| first.is_ascii_alphabetic())
        && acronym.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    match () {
        () if !CODES.contains(&code) => Err("an overlay's codes run from 30000 to 39999"),
        () if !plain => Err("an acronym is a letter, then letters, digits and _"),
        () if taken => Err("the built-in catalogue has this acronym already"),
        () => Ok(()),
    }
}

fn add(catalogue: Catalogue) {
    ADDED.write().unwrap_or_else(PoisonError::into_inner).push(Box::leak(Box::new(catalogue)));
}

/// Asks the built-in catalogue, and then the added ones from the newest.
pub(super) fn find<T>(ask: impl Fn(&'static Catalogue) -> Option<T>) -> Option<T> {
    ask(&CATALOGUE).or_else(|| {
        let added = ADDED.read().unwrap_or_else(PoisonError::into_inner);
        added.iter().rev().find_map(|catalogue| ask(catalogue))
    })
}
