//! What one record of a gauge table says, with its numbers as people spell them.

use jiff::Timestamp;
use senc_model::names;

use super::columns::{Column, metres_in};
use super::fault::{BadRecord, Expected};
use super::gauge::{Facts, Row};
use super::series::{Origin, Reading};
use super::table::{Field, Record};
use super::times::Clock;

/// What feeds and spreadsheets write for a missing value.
const MISSING: [&str; 9] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"];

/// The fields that have a value.
fn given(record: &Record) -> impl Iterator<Item = &Field> {
    let fields = record.fields.iter().flatten();
    fields.filter(|field| !MISSING.contains(&field.text.to_lowercase().as_str()))
}

/// Its code and its name, as far as it has them.
pub(super) fn labels(record: &Record) -> Vec<String> {
    let text = |column| given(record).find(|it| it.column == column).map(|it| it.text.clone());
    let labels = [Column::Code, Column::Name].into_iter().filter_map(text);
    labels.filter(|label| !names::key(label).is_empty()).collect()
}

/// `None` for a record that says nothing, such as an empty row or a footnote.
pub(super) fn row(
    record: &Record,
    saved: Timestamp,
    clock: &mut Clock,
) -> Result<Option<Row>, BadRecord> {
    let fields = record.fields.as_ref().map_err(BadRecord::clone)?;
    let field = |column| given(record).find(|field| field.column == column);
    let unit = field(Column::Unit)
        .map(|it| metres_in(&it.text).ok_or_else(|| refusal(it, Expected::Unit)))
        .transpose()?;
    let (mut facts, mut level, mut clearance) = (Facts::default(), None, None);
    for field in given(record) {
        let slot = match field.column {
            Column::DepthReference => &mut facts.depth_reference,
            Column::ClearanceReference => &mut facts.clearance_reference,
            Column::Zero => &mut facts.zero,
            Column::Km => &mut facts.km,
            Column::FromKm => &mut facts.from_km,
            Column::ToKm => &mut facts.to_km,
            Column::Radius => &mut facts.radius,
            Column::Level => &mut level,
            Column::Clearance => &mut clearance,
            _ => continue,
        };
        let number = number(field, unit).ok_or_else(|| refusal(field, Expected::Number))?;
        if slot.replace(number).is_some_and(|other| other != number) {
            return Err(BadRecord::Contradiction { heading: field.heading.clone() });
        }
    }
    let labels = labels(record);
    if labels.is_empty() && (level.or(clearance).is_some() || facts != Facts::default()) {
        return Err(BadRecord::Unnamed);
    } else if labels.is_empty() || given(record).count() == 1 && fields.len() == 1 {
        return Ok(None);
    }
    let is_timed = fields.iter().any(|it| matches!(it.column, Column::Time | Column::Date));
    let time = match (field(Column::Date), field(Column::Time)) {
        (None, None) => Some(saved).filter(|_| !is_timed),
        (Some(date), Some(time)) => {
            let both = clock.read(&format!("{} {}", date.text, time.text));
            Some(both.or_else(|first| clock.read(&time.text).map_err(|_| first)).map_err(
                |expected| {
                    refusal(if expected == Expected::DateOrder { date } else { time }, expected)
                },
            )?)
        }
        (Some(only), None) | (None, Some(only)) => {
            Some(clock.read(&only.text).map_err(|expected| refusal(only, expected))?)
        }
    };
    let reading = |metres: Option<f64>| {
        Vec::from_iter(metres.zip(time).map(|(metres, time)| Reading {
            metres,
            time,
            origin: Origin::Measured,
        }))
    };
    let degrees = |column| field(column)?.text.replace(',', ".").parse().ok();
    let position = degrees(Column::Longitude).zip(degrees(Column::Latitude)).map(<[f64; 2]>::from);
    Ok(Some(Row {
        labels,
        waterway: field(Column::Waterway).map(|it| it.text.clone()),
        position: position.filter(|it| crate::coordinates::is_on_the_map(*it)),
        facts,
        levels: reading(level),
        clearances: reading(clearance),
        ..Row::default()
    }))
}

fn refusal(field: &Field, expected: Expected) -> BadRecord {
    BadRecord::Unreadable { heading: field.heading.clone(), text: field.text.clone(), expected }
}

/// A height in metres, or a distance as it stands. A comma is a decimal mark.
fn number(field: &Field, row_unit: Option<f64>) -> Option<f64> {
    let text = field.text.replace(',', ".").replace('−', "-");
    let digits = text.trim_end_matches(|letter: char| letter.is_ascii_alphabetic());
    let factor = match (&text[digits.len()..], field.column.is_height()) {
        ("", true) => field.unit.or(row_unit).unwrap_or(1.0),
        (unit, true) => metres_in(unit)?,
        ("" | "km", false) => 1.0,
        _ => return None,
    };
    let number = digits.trim().parse::<f64>().ok()? * factor;
    (number.abs() < 1e6).then(|| (number * 1e4).round() / 1e4)
}
