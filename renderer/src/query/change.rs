//! What an update did to a feature, in words.

use std::collections::BTreeSet;

use senc_charts::chart;
use senc_model::{Cell, Feature, Geometry, geodesy, geojson, mercator};
use senc_store::Entry;
use serde_json::{Value, json};

use super::pick::description::Describer;
use crate::Settings;
use crate::locale::say;
use crate::quilt::Inputs;

/// A feature in one state of its cell.
pub type State<'a> = (&'a Entry, &'a Cell, &'a Feature);

/// Adds the words to its GeoJSON properties. `old` is given if the feature was modified.
pub(crate) fn describe(
    (inputs, settings): (&Inputs, &Settings),
    properties: &mut Value,
    new: State,
    old: Option<State>,
) {
    let (catalogue, options, locale) =
        (inputs.catalogue(), &settings.options, &inputs.locale(settings));
    let describer = |(entry, cell, _)| Describer { catalogue, cell, entry, options, locale };
    let (now, feature) = (describer(new), new.2);
    properties["title"] = now.title(feature, chart::name(feature)).into();
    properties["class_name"] = now.class_name(feature).into();
    let count = feature.geometry.soundings().len();
    let soundings = (count > 1).then(|| say!(locale, "{count} soundings", count));
    let summary = now.summary(feature, (count == 1).then_some(0));
    properties["summary"] = soundings.into_iter().chain(summary).collect();
    if let Some(old) = old {
        let sides = [(&describer(old), old.2), (&now, feature)];
        properties["differences"] =
            json!(Vec::from_iter(shape(sides).into_iter().chain(attributes(sides))));
    }
}

/// The old state and the new.
type Sides<'a> = [(&'a Describer<'a>, &'a Feature); 2];

fn shape(sides: Sides) -> Option<String> {
    let locale = sides[1].0.locale;
    let [old, new] = sides.map(|(it, feature)| geojson::geometry(it.cell, &feature.geometry));
    let point = |(it, feature): (&Describer, &Feature)| match feature.geometry {
        Geometry::Point(at, _) => Some(mercator::to_world(it.cell.header.grid.degrees(at))),
        _ => None,
    };
    (old != new).then(|| match (sides.map(point), &sides[1].1.geometry) {
        ([Some(from), Some(to)], _) => match geodesy::metres(from, to).round() {
            0.0 => say!(locale, "Moved by less than a metre"),
            metres => say!(locale, "Moved by {metres} m", metres = metres),
        },
        (_, Geometry::Soundings(_)) => say!(locale, "Other soundings"),
        _ => say!(locale, "Another shape"),
    })
}

fn attributes(sides: Sides) -> Vec<String> {
    if sides.iter().any(|(it, feature)| it.cell.original(feature).is_none()) {
        return of_s57(sides).collect();
    }
    let [old, new] = sides.map(|(it, feature)| it.attributes(feature));
    let labels = BTreeSet::from_iter(old.iter().chain(&new).map(|it| &it.label));
    let differences = labels.into_iter().filter_map(|label| {
        let [old, new] = [&old, &new].map(|facts| {
            let values =
                facts.iter().filter(|it| it.label == *label).map(|it| it.value.replace('\n', "; "));
            values.reduce(|all, next| format!("{all} / {next}"))
        });
        difference(label, [old, new])
    });
    differences.collect()
}

fn difference(label: &str, values: [Option<String>; 2]) -> Option<String> {
    let [old, new] = values.map(|it| it.unwrap_or_else(|| "–".into()));
    (old != new).then(|| format!("{label}: {old} → {new}"))
}

fn of_s57(sides: Sides) -> impl Iterator<Item = String> {
    let codes = sides.iter().flat_map(|it| it.1.attributes.iter().map(|(code, _)| code));
    BTreeSet::from_iter(codes).into_iter().filter_map(move |code| {
        let [old, new] =
            sides.map(|(it, feature)| Some(it.line(feature, code, feature.attributes.get(code)?)));
        let label = old.as_ref().or(new.as_ref())?.label.clone();
        difference(&label, [old, new].map(|it| Some(it?.value)))
    })
}
