//! The numbers and times of one record of a gauge table, as people spell them.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use senc_model::names;

use super::columns::{Column, metres_in};
use super::table::{Field, Record};

/// What feeds and spreadsheets write for a missing value.
const MISSING: [&str; 9] = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"];
const TIMES: &str = "a time such as 2025-06-01T12:00:00Z, 2025-06-01 12:00 or 01.06.2025 12:00";

#[derive(Clone, Debug)]
pub(super) struct Row {
    /// Its code and its name; at least one.
    pub(super) labels: Vec<String>,
    pub(super) waterway: Option<String>,
    pub(super) facts: [Option<f64>; Column::COUNT],
    pub(super) reading: Option<(f64, Timestamp)>,
}

impl Row {
    /// `None` for a record that says nothing, such as an empty row or a footnote.
    pub(super) fn read(record: &Record, saved: Timestamp) -> Result<Option<Self>, String> {
        let given = || {
            let missing = |field: &&Field| MISSING.contains(&field.text.to_lowercase().as_str());
            record.fields.iter().filter(move |field| !missing(field))
        };
        let field = |column| given().find(|field| field.column == column);
        let text = |column| field(column).map(|field| field.text.clone());
        let unit = field(Column::Unit)
            .map(|it| metres_in(&it.text).ok_or_else(|| refusal(it, "m, cm, mm or ft")))
            .transpose()?;
        let mut numbers = [None; Column::COUNT + 1];
        for field in given().filter(|field| field.column as usize <= Column::COUNT) {
            let number = number(field, unit).ok_or_else(|| refusal(field, "a number"))?;
            if numbers[field.column as usize].replace(number).is_some_and(|other| other != number) {
                return Err(format!(
                    "{:?} repeats another column with another value",
                    field.heading
                ));
            }
        }
        let [facts @ .., level] = numbers;
        let labels = [Column::Code, Column::Name].into_iter().filter_map(text);
        let labels: Vec<String> = labels.filter(|label| !names::key(label).is_empty()).collect();
        let has_numbers = numbers.iter().any(Option::is_some);
        if labels.is_empty() && has_numbers {
            return Err("it names no gauge".into());
        } else if labels.is_empty() || given().count() == 1 && record.fields.len() == 1 {
            return Ok(None);
        }
        let is_timed =
            record.fields.iter().any(|it| matches!(it.column, Column::Time | Column::Date));
        let time = match (field(Column::Date), field(Column::Time)) {
            (None, None) => Some(saved).filter(|_| !is_timed),
            (Some(date), Some(clock)) => Some(
                time(&format!("{} {}", date.text, clock.text))
                    .or_else(|| time(&clock.text))
                    .ok_or_else(|| refusal(clock, TIMES))?,
            ),
            (Some(only), None) | (None, Some(only)) => {
                Some(time(&only.text).ok_or_else(|| refusal(only, TIMES))?)
            }
        };
        Ok(Some(Self { labels, waterway: text(Column::Waterway), facts, reading: level.zip(time) }))
    }
}

fn refusal(field: &Field, accepts: &str) -> String {
    let shown: String = field.text.chars().take(60).collect();
    format!("{:?} accepts {accepts}, not {shown:?}", field.heading)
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

/// A time without an offset is UTC. An order of day and month that is in doubt is refused.
fn time(text: &str) -> Option<Timestamp> {
    match text.parse::<i64>() {
        Ok(seconds @ 1_000_000_000..10_000_000_000) => return Timestamp::from_second(seconds).ok(),
        Ok(millis @ 1_000_000_000_000..10_000_000_000_000) => {
            return Timestamp::from_millisecond(millis).ok();
        }
        _ => {}
    }
    let text = text.trim_end_matches(" UTC").replace(" +", "+").replace(", ", " ");
    let (date, clock) = text.split_once(['T', ' ']).unwrap_or((&text, "00:00"));
    let parts = date.split(['-', '.', '/']).map(|part| part.parse::<u16>().ok());
    let [year, month, day] = match parts.collect::<Option<Vec<_>>>()?[..] {
        [year @ 1000..=9999, month, day] => [year, month, day],
        [day, month, year @ 1000..=9999] if date.contains('.') || day > 12 || day == month => {
            [year, month, day]
        }
        [month, day @ 13..=31, year @ 1000..=9999] => [year, month, day],
        _ => return None,
    };
    let text = format!("{year}-{month:02}-{day:02}T{}", twenty_four_hours(clock.trim())?);
    let civil = || TimeZone::UTC.to_timestamp(text.parse::<DateTime>().ok()?).ok();
    text.parse().ok().or_else(civil)
}

fn twenty_four_hours(clock: &str) -> Option<String> {
    let clock = clock.to_ascii_uppercase();
    let (hour, rest) = clock.split_once(':')?;
    let hour: u8 = hour.parse().ok()?;
    let (hour, rest) = match (rest.strip_suffix("AM"), rest.strip_suffix("PM")) {
        (Some(rest), _) => (hour % 12, rest),
        (_, Some(rest)) => (hour % 12 + 12, rest),
        _ => (hour, rest),
    };
    Some(format!("{hour:02}:{}", rest.trim()))
}
