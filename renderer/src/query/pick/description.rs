//! Attributes in words and units.

use senc_charts::attachments;
use senc_model::catalogue::Edition;
use senc_model::clearance::is_placeholder;
use senc_model::datums::{Datum, Measure};
use senc_model::units::{METRES_PER_FOOT, round_down, rounded};
use senc_model::{Attribute, Catalogue, Cell, Feature, Geometry, Value, attribute, class, text};
use senc_preslib::internal::{DepthUnit, HeightUnit, Options};
use senc_store::Entry;

use super::picked::Fact;
use crate::locale::{Locale, say};

const DEPTHS: [Attribute; 4] = [
    attribute::LEAST_DEPTH,
    attribute::GREATEST_DEPTH,
    attribute::CONTOUR_DEPTH,
    attribute::SOUNDING_VALUE,
];
const HEADROOMS: [Attribute; 4] = [
    attribute::VERTICAL_CLEARANCE,
    attribute::CLEARANCE_CLOSED,
    attribute::CLEARANCE_OPEN,
    attribute::SAFE_CLEARANCE,
];
const HEIGHTS: [Attribute; 2] = [attribute::HEIGHT, attribute::ELEVATION];
/// Sizes for which producers write 0 or 999 when they do not know.
const ROOMS: [Attribute; 3] =
    [attribute::HORIZONTAL_CLEARANCE, attribute::USABLE_LENGTH, attribute::USABLE_WIDTH];
const DATUMS: [Attribute; 2] = [attribute::VERTICAL_DATUM, attribute::INLAND_VERTICAL_DATUM];
const NOTES: [Attribute; 2] = [attribute::INFORMATION, attribute::NATIONAL_INFORMATION];
/// What is about the record, and not about the thing.
const BOOKKEEPING: [Attribute; 3] =
    [attribute::MINIMUM_SCALE, attribute::SOURCE_DATE, attribute::SOURCE];
/// What a meta area says of itself, and not of the features within it.
const NOT_INHERITED: [Attribute; 10] = [
    attribute::INFORMATION,
    attribute::NATIONAL_INFORMATION,
    attribute::MINIMUM_SCALE,
    attribute::SOURCE_DATE,
    attribute::SOURCE,
    attribute::TEXT_FILE,
    attribute::NATIONAL_TEXT_FILE,
    attribute::ORIENTATION,
    attribute::LEAST_DEPTH,
    attribute::GREATEST_DEPTH,
];

pub(crate) struct Describer<'a> {
    pub(crate) catalogue: &'a Catalogue,
    pub(crate) cell: &'a Cell,
    pub(crate) entry: &'a Entry,
    pub(crate) options: &'a Options,
    pub(crate) locale: &'a Locale,
}

impl Describer<'_> {
    /// Its own attributes, then its position's, its datums, and what it inherits.
    pub(crate) fn all(&self, feature: &Feature, sounding: Option<u32>) -> Vec<Fact> {
        let depth =
            self.sounding(feature, sounding).map(|it| line(&say!(self.locale, "Depth"), it));
        let sounding = sounding.and_then(|index| feature.geometry.soundings().get(index as usize));
        let mut lines: Vec<Fact> = depth.into_iter().chain(self.attributes(feature)).collect();
        let spatial = match feature.geometry {
            Geometry::Point(_, spatial) => spatial,
            _ => sounding.map(|it| it.spatial).unwrap_or_default(),
        };
        let quality =
            spatial.quality.map(|it| (attribute::POSITION_QUALITY, Value::Integer(it.into())));
        let accuracy = spatial
            .accuracy
            .map(|it| (attribute::POSITION_ACCURACY, Value::Real(rounded(it.into(), 2))));
        lines.extend(
            quality.iter().chain(&accuracy).map(|(code, value)| self.line(feature, *code, value)),
        );
        let has = |attributes: &[Attribute]| {
            attributes.iter().any(|it| feature.attributes.get(*it).is_some())
        };
        let measures = [
            (
                say!(self.locale, "Sounding datum"),
                Measure::Depth,
                sounding.is_some() || has(&DEPTHS),
            ),
            (
                say!(self.locale, "Vertical datum"),
                Measure::Height,
                has(&HEADROOMS) || has(&HEIGHTS),
            ),
        ];
        for (label, measure, _) in measures.into_iter().filter(|it| it.2 && !has(&DATUMS)) {
            lines.extend(
                Datum::of_feature(self.cell, feature, measure)
                    .map(|datum| line(&label, self.locale.word(&datum.in_words()).into())),
            );
        }
        let mut said: Vec<Attribute> = feature.attributes.iter().map(|(code, _)| code).collect();
        for area in self
            .cell
            .resolve(&feature.meta)
            .filter(|area| bears_on(area, feature, has(&DEPTHS) || sounding.is_some()))
        {
            for (code, value) in
                area.attributes.iter().filter(|(_, value)| **value != Value::Unknown)
            {
                let is_own =
                    said.contains(&code) || code.twin().is_some_and(|it| said.contains(&it));
                if !is_own && !NOT_INHERITED.contains(&code) && !DATUMS.contains(&code) {
                    let mut line = self.line(area, code, value);
                    line.inherited_from =
                        Some(self.catalogue.class_acronym(area.class).into_owned());
                    lines.push(Fact { minor: true, ..line });
                    said.push(code);
                }
            }
        }
        lines
    }

    /// The depth of one of its soundings.
    pub(crate) fn sounding(&self, feature: &Feature, index: Option<u32>) -> Option<String> {
        let sounding = feature.geometry.soundings().get(index? as usize)?;
        Some(self.depth(self.cell.header.grid.metres(sounding.depth)))
    }

    pub(crate) fn attributes(&self, feature: &Feature) -> Vec<Fact> {
        if let Some(original) = self.cell.original(feature) {
            return self.own_facts(feature, original);
        }
        let has_distance = feature.attributes.known(attribute::WATERWAY_DISTANCE).is_some();
        let is_idle = |code, value: &Value| match value {
            Value::Text(note) => NOTES.contains(&code) && text::says_nothing(note),
            _ => has_distance && code == attribute::DISTANCE_UNIT,
        };
        let own = feature.attributes.iter().filter(|(code, value)| !is_idle(*code, value));
        own.map(|(code, value)| self.line(feature, code, value)).collect()
    }

    pub(crate) fn line(&self, feature: &Feature, code: Attribute, value: &Value) -> Fact {
        // That a depth or a clearance is unknown is worth knowing.
        let is_vital = DEPTHS.contains(&code) || HEADROOMS.contains(&code);
        let minor = BOOKKEEPING.contains(&code) || *value == Value::Unknown && !is_vital;
        let label = match self.catalogue.attribute(code, Edition::of(&self.cell.header)) {
            Some(definition) => self.locale.word(&definition.name).to_owned(),
            None => say!(self.locale, "Attribute {code}", code = code.0),
        };
        Fact { minor, ..line(&label, self.value(feature, code, value)) }
    }

    pub(crate) fn value(&self, feature: &Feature, code: Attribute, value: &Value) -> String {
        let edition = Edition::of(&self.cell.header);
        let meaning = |choice: u32| {
            self.catalogue
                .meaning(code, choice, edition)
                .map_or_else(|| choice.to_string(), |it| self.locale.word(it).into())
        };
        let is_choice = || {
            self.catalogue
                .attribute(code, edition)
                .is_some_and(|it| it.kind == senc_model::catalogue::ValueKind::Choice)
        };
        match value {
            Value::List(choices) => {
                choices.iter().map(|it| meaning(*it)).collect::<Vec<_>>().join(", ")
            }
            Value::Integer(choice) if is_choice() => {
                u32::try_from(*choice).map_or_else(|_| choice.to_string(), meaning)
            }
            Value::Integer(number) => self.number(feature, code, *number as f64),
            Value::Real(number) => self.number(feature, code, *number),
            Value::Text(name) if attribute::FILES.contains(&code) => self.file(name),
            Value::Text(text) => as_date(code, text).unwrap_or_else(|| text.to_string()),
            _ => say!(self.locale, "unknown"),
        }
    }

    pub(super) fn file(&self, name: &str) -> String {
        match attachments::find(self.entry, name) {
            Some(_) => name.to_owned(),
            None => say!(self.locale, "{name} (not supplied)", name),
        }
    }

    fn number(&self, feature: &Feature, code: Attribute, number: f64) -> String {
        let is_room = HEADROOMS.contains(&code) || ROOMS.contains(&code);
        if is_room && is_placeholder(number) {
            return say!(self.locale, "unknown (charted as {number})", number);
        } else if DEPTHS.contains(&code) {
            return self.depth(number);
        } else if (HEADROOMS.contains(&code) || HEIGHTS.contains(&code))
            && self.options.height_unit == HeightUnit::Feet
        {
            return format!("{} ft", round_down(number / METRES_PER_FOOT, 1));
        } else if code == attribute::WATERWAY_DISTANCE {
            let unit = feature.distance_symbol();
            return unit.map_or_else(|| number.to_string(), |unit| format!("{number} {unit}"));
        }
        let number = if is_room { round_down(number, 2) } else { number };
        match self
            .catalogue
            .attribute(code, Edition::of(&self.cell.header))
            .and_then(|it| it.unit.as_deref())
        {
            Some("scale denominator") => format!("1:{number}"),
            Some("degree") => format!("{number}°"),
            Some("arc minute") => format!("{number}′"),
            Some(unit) => format!("{number} {unit}"),
            None => number.to_string(),
        }
    }

    fn depth(&self, charted: f64) -> String {
        let metres = self.options.depth_to_print(self.cell, charted);
        match self.options.depth_unit {
            DepthUnit::Feet => format!("{} ft", round_down(metres / METRES_PER_FOOT, 1)),
            DepthUnit::Fathoms => format!("{} fm", round_down(metres / METRES_PER_FOOT / 6.0, 1)),
            _ => format!("{} m", round_down(metres, 2)),
        }
    }
}

/// Survey quality bears on depths, and the system of marks on marks.
fn bears_on(area: &Feature, feature: &Feature, has_depth: bool) -> bool {
    match area.class {
        class::META_QUALITY | class::META_RELIABILITY => has_depth,
        class::META_BUOYAGE | class::INLAND_META_BUOYAGE => {
            !has_depth && matches!(feature.geometry, Geometry::Point(..))
        }
        class::FAIRWAY => false,
        _ => true,
    }
}

/// `CCYYMMDD` with hyphens. It is not parsed: charts write `00` for a part that they do not know, and
/// a faulty date is still shown.
fn as_date(code: Attribute, text: &str) -> Option<String> {
    use attribute::*;
    let is_date = matches!(
        code,
        DATE_START | DATE_END | SEASON_START | SEASON_END | SOURCE_DATE | SURVEY_START | SURVEY_END
    );
    (is_date && text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| {
        format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]).trim_end_matches("-00").to_owned()
    })
}

pub(super) fn line(label: &str, value: String) -> Fact {
    Fact { label: label.to_owned(), value, inherited_from: None, minor: false }
}
