//! LITDSN02: a light in a few letters, such as `Fl(2) WR 10s12m8M`.

use senc_model::attribute::{
    COLOUR, HEIGHT, LIGHT_CATEGORY, LIGHT_RHYTHM, NOMINAL_RANGE, SIGNAL_GROUP, SIGNAL_PERIOD,
    STATUS,
};
use senc_model::units::round_down;

use crate::options::HeightUnit;
use crate::s52::case::Case;

const CATEGORIES: [(u32, &str); 3] = [(1, "Dir"), (5, "Aero"), (7, "Fog Det Lt")];
const COLOURS: [(u32, &str); 8] =
    [(1, "W"), (3, "R"), (4, "G"), (5, "Bu"), (6, "Y"), (9, "Y"), (10, "Vi"), (11, "Y")];
const STATUSES: [(u32, &str); 5] =
    [(2, "(occas)"), (7, "(temp)"), (8, "(priv)"), (11, "(exting)"), (17, "(U)")];

/// By LITCHR, from 1. A bar parts the pieces of a rhythm that take a group each.
const RHYTHMS: [&str; 29] = [
    "F", "Fl", "LFl", "Q", "VQ", "UQ", "Iso", "Oc", "IQ", "IVQ", "IUQ", "Mo", "F|Fl", "Fl|+LFl",
    "Oc|Fl", "F|LFl", "AlOc", "AlLFl", "AlFl", "Al", "", "", "", "", "Q|+LFl", "VQ|+LFl",
    "UQ|+LFl", "Al", "AlF| Fl",
];

pub(super) fn describe(case: &Case) -> String {
    let words = |attribute, table: &[(u32, &'static str)]| -> Vec<&str> {
        let word = |choice| table.iter().find(|row| row.0 == choice).map(|row| row.1);
        case.choices(attribute).filter_map(word).collect()
    };
    let figure = |value: Option<f64>, unit| value.map(|value| format!("{value}{unit}"));
    let height = match case.options.height_unit {
        HeightUnit::Metres => figure(case.number(HEIGHT).map(|height| round_down(height, 1)), "m"),
        unit => figure(case.number(HEIGHT).map(|height| round_down(unit.convert(height), 0)), "ft"),
    };
    let figures =
        [figure(case.number(SIGNAL_PERIOD), "s"), height, figure(case.number(NOMINAL_RANGE), "M")];
    let parts = [
        words(LIGHT_CATEGORY, &CATEGORIES).join(" "),
        rhythm(case),
        words(COLOUR, &COLOURS).concat(),
        figures.into_iter().flatten().collect(),
        words(STATUS, &STATUSES).concat(),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" ")
}

fn rhythm(case: &Case) -> String {
    let index = case.choice(LIGHT_RHYTHM).and_then(|rhythm| rhythm.checked_sub(1));
    let Some(rhythm) = index.and_then(|index| RHYTHMS.get(index as usize)) else {
        return String::new();
    };
    let groups = case.feature.attributes.text(SIGNAL_GROUP).unwrap_or_default();
    let mut groups = groups.split_inclusive(')').map(str::trim);
    let piece = |piece| match groups.next() {
        None | Some("" | "()" | "(1)") => String::from(piece),
        Some(group) if group.starts_with('(') => format!("{piece}{group}"),
        Some(group) => format!("{piece}({group})"),
    };
    rhythm.split('|').map(piece).collect()
}
