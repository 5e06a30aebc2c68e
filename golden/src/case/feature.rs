//! A feature's line: its class, its shape, and what follows them.

use std::collections::BTreeMap;

use senc_compiler::write::{Degrees, Feature, Handle};
use senc_model::{Attribute, Class};

use super::frame::{Frame, corners};
use super::words::{Pixel, Words};

pub(super) fn read(
    class: &str,
    mut words: Words,
    frame: &Frame,
    labels: &BTreeMap<String, Handle>,
) -> Result<Feature, String> {
    if Class::from_acronym(class).is_none() && class.parse::<u16>().is_err() {
        return Err(format!("{class:?} is neither a keyword nor a class"));
    }
    let feature = shape(class, &mut words, frame)?;
    amend(feature, words, frame, labels)
}

fn shape(class: &str, words: &mut Words, frame: &Frame) -> Result<Feature, String> {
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
) -> Result<Feature, String> {
    while let Some(word) = words.next() {
        let places = path(frame, &words.places()?);
        feature = match (word.split_once('='), word.as_str(), places.len()) {
            (None, "hole", 3..) => feature.hole(places),
            (None, "masked", 0) => feature.masked(),
            (None, "masked", 2..) => feature.masked_along(places),
            (None, "cut", 2..) => feature.cut_along(places),
            (Some(("slave", label)), _, 0) => feature.slave(find(labels, label)?),
            (Some(("peer", label)), _, 0) => feature.peer(find(labels, label)?),
            (Some(("without", name)), _, 0) => feature.without(name),
            (Some((name, _)), _, 0) => match Attribute::from_acronym(name) {
                None if name.parse::<u16>().is_err() => {
                    return Err(format!("unknown attribute {name:?}"));
                }
                _ => feature.with(&word),
            },
            _ => {
                return Err(format!(
                    "expected ATTRIBUTE=value, or hole, masked or cut with places, not {word:?}"
                ));
            }
        };
    }
    Ok(feature)
}

pub(super) fn find(labels: &BTreeMap<String, Handle>, label: &str) -> Result<Handle, String> {
    let found = labels.get(label).copied();
    found.ok_or_else(|| format!("no earlier feature of this cell has the label {label:?}"))
}

fn path(frame: &Frame, pixels: &[Pixel]) -> Vec<Degrees> {
    pixels.iter().map(|pixel| frame.position(frame.in_slot(*pixel))).collect()
}
