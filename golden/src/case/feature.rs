//! A feature's line: its class, its shape, and what follows them.

use std::collections::BTreeMap;

use senc_model::s100::Dictionary;
use senc_model::{Attribute, Catalogue, Class, Product};
use senc_writer::{Degrees, Feature, Handle};

use super::fault::Fault;
use super::frame::{Frame, corners};
use super::words::{Pixel, Words};

/// What the names of a cell's classes and attributes are looked up in.
#[derive(Clone, Copy)]
pub(super) enum Vocabulary<'a> {
    S57(&'a Catalogue),
    S101,
}

impl Vocabulary<'_> {
    /// The writer knows no library, so it is given codes. A name that starts with `?` is meant to be unknown.
    fn class(self, name: &str) -> Option<String> {
        match self {
            Self::S57(it) => it
                .class_named(name)
                .or_else(|| name.parse().ok().map(Class))
                .map(|it| it.0.to_string()),
            Self::S101 => name
                .strip_prefix('?')
                .or_else(|| Dictionary::of(Product::S101)?.kind(name).map(|_| name))
                .map(Into::into),
        }
    }

    fn attribute(self, name: &str) -> Option<String> {
        let is_known = |step: &str| {
            Some(Dictionary::of(Product::S101)?.term(step.split('[').next()?).is_some())
        };
        match self {
            Self::S57(it) => it
                .attribute_named(name)
                .or_else(|| name.parse().ok().map(Attribute))
                .map(|it| it.0.to_string()),
            Self::S101 => (name == "QUAPOS"
                || name.split('.').all(|it| is_known(it) == Some(true)))
            .then(|| name.into()),
        }
    }
}

pub(super) fn read(
    class: &str,
    mut words: Words,
    frame: &Frame,
    labels: &BTreeMap<String, Handle>,
    vocabulary: Vocabulary,
) -> Result<Feature, Fault> {
    let class = vocabulary.class(class).ok_or_else(|| Fault::UnknownClass(class.into()))?;
    let feature = shape(&class, &mut words, frame)?;
    let feature =
        if let Vocabulary::S101 = vocabulary { feature.of_class(&class) } else { feature };
    amend(feature, words, frame, labels, vocabulary)
}

fn shape(class: &str, words: &mut Words, frame: &Frame) -> Result<Feature, Fault> {
    let kind = words.next().unwrap_or_default();
    if kind == "soundings" {
        let sounding = |[x, y, depth]: [f64; 3]| {
            let [longitude, latitude] = frame.position(frame.in_slot([x, y]));
            [longitude, latitude, depth]
        };
        return Ok(Feature::soundings(words.places()?.into_iter().map(sounding)));
    }
    let ([width, height], given) = (frame.slot_size(), words.places()?);
    let (middle, inset) = ([width / 2.0, height / 2.0], (width.min(height) / 8.0).floor());
    let path = |pixels: &[Pixel]| path(frame, pixels);
    Ok(match (kind.as_str(), &given[..]) {
        ("point", []) => Feature::point(class, path(&[middle])[0]),
        ("point", [_]) => Feature::point(class, path(&given)[0]),
        ("line", []) => {
            Feature::line(class, path(&[[inset, middle[1]], [width - inset, middle[1]]]))
        }
        ("line", [_, _, ..]) => Feature::line(class, path(&given)),
        ("area", []) => {
            Feature::area(class, path(&corners([inset; 2], [width - inset, height - inset])))
        }
        ("area", [_, _, _, ..]) => Feature::area(class, path(&given)),
        ("box", []) => Feature::area(class, path(&corners([0.0; 2], [width, height]))),
        ("box", [one, other]) => Feature::area(class, path(&corners(*one, *other))),
        ("collection", []) => Feature::collection(class, []),
        _ => {
            return Err("after the class comes a point (1 place), line (2 or more), area (3 or \
                        more), box (2), soundings or collection"
                .into());
        }
    })
}

/// Applies attributes, relations, holes and masks.
pub(super) fn amend(
    mut feature: Feature,
    mut words: Words,
    frame: &Frame,
    labels: &BTreeMap<String, Handle>,
    vocabulary: Vocabulary,
) -> Result<Feature, Fault> {
    let code =
        |name: &str| vocabulary.attribute(name).ok_or_else(|| Fault::UnknownAttribute(name.into()));
    while let Some(word) = words.next() {
        let places = path(frame, &words.places()?);
        feature = match (word.split_once('='), word.as_str(), places.len()) {
            (None, "hole", 3..) => feature.hole(places),
            (None, "masked", 0) => feature.masked(),
            (None, "masked", 2..) => feature.masked_along(places),
            (None, "cut", 2..) => feature.cut_along(places),
            (Some(("slave", label)), _, 0) => feature.slave(find(labels, label)?),
            (Some(("peer", label)), _, 0) => feature.peer(find(labels, label)?),
            (Some(("without", name)), _, 0) => feature.without(&code(name)?),
            (Some((name, value)), _, 0) => feature.with(format!("{}={value}", code(name)?)),
            _ => {
                return Err(Fault::unexpected(
                    "expected ATTRIBUTE=value, or hole, masked or cut with places",
                    &word,
                ));
            }
        };
    }
    Ok(feature)
}

pub(super) fn find(labels: &BTreeMap<String, Handle>, label: &str) -> Result<Handle, Fault> {
    let found = labels.get(label).copied();
    found.ok_or_else(|| Fault::UnknownLabel(label.into()))
}

fn path(frame: &Frame, pixels: &[Pixel]) -> Vec<Degrees> {
    pixels.iter().map(|pixel| frame.position(frame.in_slot(*pixel))).collect()
}
