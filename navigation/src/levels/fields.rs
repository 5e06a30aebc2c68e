//! What one record of a gauge table says, with its numbers as people spell them.

use jiff::Timestamp;
use senc_model::names;
use serde::Serialize;

use super::columns::{Column, metres_in};
use super::fault::{BadRecord, Expected};
use super::table::{Field, Record};
use super::times;

/// What feeds and spreadsheets write for a missing value.
const MISSING: [&str; 9] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"];

/// What a table says of a gauge besides its readings. Heights are in metres, and places in the
/// waterway's unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(super) struct Facts {
    /// The reading at which charted depths hold.
    pub(super) depth_reference: Option<f64>,
    /// The reading at which charted clearances hold.
    pub(super) clearance_reference: Option<f64>,
    /// The elevation of the gauge's zero.
    pub(super) zero: Option<f64>,
    pub(super) km: Option<f64>,
    /// The ends of the stretch for which it holds.
    pub(super) from_km: Option<f64>,
    pub(super) to_km: Option<f64>,
}

impl Facts {
    /// These, with the earlier ones where these say nothing.
    pub(super) fn or(self, earlier: Self) -> Self {
        Self {
            depth_reference: self.depth_reference.or(earlier.depth_reference),
            clearance_reference: self.clearance_reference.or(earlier.clearance_reference),
            zero: self.zero.or(earlier.zero),
            km: self.km.or(earlier.km),
            from_km: self.from_km.or(earlier.from_km),
            to_km: self.to_km.or(earlier.to_km),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    /// Above the gauge's zero.
    pub metres: f64,
    pub time: Timestamp,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Its code and its name; at least one.
    pub(super) labels: Vec<String>,
    pub(super) waterway: Option<String>,
    pub(super) facts: Facts,
    pub(super) reading: Option<Reading>,
}

impl Row {
    /// `None` for a record that says nothing, such as an empty row or a footnote.
    pub(super) fn read(record: &Record, saved: Timestamp) -> Result<Option<Self>, BadRecord> {
        let given = || {
            let missing = |field: &&Field| MISSING.contains(&field.text.to_lowercase().as_str());
            record.fields.iter().filter(move |field| !missing(field))
        };
        let field = |column| given().find(|field| field.column == column);
        let text = |column| field(column).map(|field| field.text.clone());
        let unit = field(Column::Unit)
            .map(|it| metres_in(&it.text).ok_or_else(|| refusal(it, Expected::Unit)))
            .transpose()?;
        let (mut facts, mut level) = (Facts::default(), None);
        for field in given() {
            let slot = match field.column {
                Column::DepthReference => &mut facts.depth_reference,
                Column::ClearanceReference => &mut facts.clearance_reference,
                Column::Zero => &mut facts.zero,
                Column::Km => &mut facts.km,
                Column::FromKm => &mut facts.from_km,
                Column::ToKm => &mut facts.to_km,
                Column::Level => &mut level,
                _ => continue,
            };
            let number = number(field, unit).ok_or_else(|| refusal(field, Expected::Number))?;
            if slot.replace(number).is_some_and(|other| other != number) {
                return Err(BadRecord::Contradiction { heading: field.heading.clone() });
            }
        }
        let labels = [Column::Code, Column::Name].into_iter().filter_map(text);
        let labels: Vec<String> = labels.filter(|label| !names::key(label).is_empty()).collect();
        let has_numbers = level.is_some() || facts != Facts::default();
        if labels.is_empty() && has_numbers {
            return Err(BadRecord::Unnamed);
        } else if labels.is_empty() || given().count() == 1 && record.fields.len() == 1 {
            return Ok(None);
        }
        let is_timed =
            record.fields.iter().any(|it| matches!(it.column, Column::Time | Column::Date));
        let time = match (field(Column::Date), field(Column::Time)) {
            (None, None) => Some(saved).filter(|_| !is_timed),
            (Some(date), Some(clock)) => Some(
                times::read(&format!("{} {}", date.text, clock.text))
                    .or_else(|| times::read(&clock.text))
                    .ok_or_else(|| refusal(clock, Expected::Time))?,
            ),
            (Some(only), None) | (None, Some(only)) => {
                Some(times::read(&only.text).ok_or_else(|| refusal(only, Expected::Time))?)
            }
        };
        let reading = level.zip(time).map(|(metres, time)| Reading { metres, time });
        Ok(Some(Self { labels, waterway: text(Column::Waterway), facts, reading }))
    }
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
