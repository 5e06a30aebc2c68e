//! Reading catalogue files, and attribute values by their types.

use super::{Attribute, AttributeDefinition, Class, ClassDefinition, Edition, Value, ValueKind};

const CLASS_FORM: &str = "a class is written as: code acronym | name";
const ATTRIBUTE_FORM: &str = "an attribute is written as: code acronym choice|list|real|integer|text \
                              | name [| unit], and each of its values below it as: number | meaning";

/// A line of a catalogue file that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BadLine {
    /// Its number, from 1.
    pub line: usize,
    /// What is wrong with it.
    pub cause: &'static str,
}

type Verdict = Result<(), &'static str>;

/// Hands over the words before the first `|` of each line, and its other columns.
fn each_line(text: &str, mut read: impl FnMut(&[&str], &[&str]) -> Verdict) -> Result<(), BadLine> {
    for (line, row) in (1..).zip(text.lines().map(str::trim)) {
        if !row.is_empty() && !row.starts_with('#') {
            let columns: Vec<&str> = row.split('|').map(str::trim).collect();
            let words: Vec<&str> = columns[0].split_whitespace().collect();
            read(&words, &columns[1..]).map_err(|cause| BadLine { line, cause })?;
        }
    }
    Ok(())
}

pub(super) fn read_classes(
    text: &str,
    check: impl Fn(Class, &str) -> Verdict,
) -> Result<Vec<ClassDefinition>, BadLine> {
    let mut classes = Vec::new();
    each_line(text, |words, columns| {
        let (&[code, acronym], &[name]) = (words, columns) else { return Err(CLASS_FORM) };
        let class = Class(code.parse().or(Err(CLASS_FORM))?);
        classes.push(ClassDefinition { class, acronym: acronym.into(), name: name.into() });
        check(class, acronym)
    })?;
    Ok(classes)
}

pub(super) fn read_attributes(
    text: &str,
    check: impl Fn(Attribute, &str) -> Verdict,
) -> Result<Vec<AttributeDefinition>, BadLine> {
    let mut attributes = Vec::new();
    each_line(text, |words, columns| {
        let last = read_attribute(&mut attributes, words, columns).ok_or(ATTRIBUTE_FORM)?;
        check(last.attribute, &last.acronym)
    })?;
    Ok(attributes)
}

/// Adds an attribute, or a value to the last one, and returns that attribute.
fn read_attribute<'a>(
    attributes: &'a mut Vec<AttributeDefinition>,
    words: &[&str],
    columns: &[&str],
) -> Option<&'a AttributeDefinition> {
    let (words, until) = match words {
        [words @ .., "until", edition] => (words, Edition::parse(edition)?),
        _ => (words, Edition::LATEST),
    };
    let (name, unit) = (*columns.first()?, columns.get(1).copied());
    match *words {
        [value] => attributes.last_mut()?.meanings.push((value.parse().ok()?, until, name.into())),
        [code, acronym, kind] => {
            let kind = match kind {
                "choice" => ValueKind::Choice,
                "list" => ValueKind::List,
                "real" => ValueKind::Real,
                "integer" => ValueKind::Integer,
                "text" => ValueKind::Text,
                _ => return None,
            };
            let (attribute, meanings) = (Attribute(code.parse().ok()?), Vec::new());
            attributes.push(AttributeDefinition {
                attribute,
                acronym: acronym.into(),
                name: name.into(),
                kind,
                unit: unit.map(String::from),
                until,
                meanings,
            });
        }
        _ => return None,
    }
    attributes.last()
}

impl ValueKind {
    /// A value of this type from its text in a cell; `None` if it is not one.
    pub fn parse(self, text: &str) -> Option<Value> {
        let trimmed = text.trim();
        let real =
            || trimmed.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Real);
        let list = || {
            let items = trimmed.split(',').map(str::trim).filter(|item| !item.is_empty());
            let items: Box<[u32]> = items.map(|item| item.parse().ok()).collect::<Option<_>>()?;
            Some(if items.is_empty() { Value::Unknown } else { Value::List(items) })
        };
        let integer = || trimmed.parse().ok().map(Value::Integer);
        match self {
            _ if trimmed.is_empty() => Some(Value::Unknown),
            Self::Real => real(),
            Self::Integer => integer().or_else(real),
            // Editions disagree on which attributes may hold several choices.
            Self::Choice => integer().or_else(list),
            Self::List => list(),
            Self::Text => Some(Value::Text(text.into())),
        }
    }
}
