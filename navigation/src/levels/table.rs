//! The records of a CSV or JSON document, however it was saved.

use serde_json::{Map, Value};

use super::columns::{Column, describe_gauges};
use super::document::Dialect;
use super::fault::{BadFeed, BadRecord, RecordPlace};

pub(super) struct Record {
    pub(super) place: RecordPlace,
    pub(super) fields: Result<Vec<Field>, BadRecord>,
}

pub(super) struct Field {
    pub(super) column: Column,
    pub(super) heading: String,
    /// The metres in the unit that its heading names.
    pub(super) unit: Option<f64>,
    pub(super) text: String,
}

impl Field {
    fn new(heading: &str, text: &str, dialect: &Dialect) -> Option<Self> {
        let (column, unit) = dialect.column(heading)?;
        // A spreadsheet marks text that looks like a number with an apostrophe.
        let text = text.trim().trim_start_matches('\'').to_owned();
        Some(Self { column, unit, heading: heading.trim().to_owned(), text })
    }
}

/// The heading row is the first that, with some separator, names the columns that are needed.
pub(super) fn csv(text: &str, dialect: &Dialect) -> Result<Vec<Record>, BadFeed> {
    for separator in *b",;\t|" {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
        let heads = |row: &csv::StringRecord| {
            let columns: Vec<Column> =
                row.iter().filter_map(|it| dialect.column(it)).map(|it| it.0).collect();
            describe_gauges(columns.into_iter())
        };
        let Some(headings) = rows.find(heads) else { continue };
        let is_data = |row: &csv::StringRecord| {
            *row != headings && !row.get(0).is_some_and(|first| first.starts_with('#'))
        };
        let record = |row: csv::StringRecord| {
            let place = RecordPlace::Line(row.position().map_or(0, csv::Position::line));
            let filled = row.iter().filter(|cell| !cell.is_empty()).count();
            let fields = if row.iter().skip(headings.len()).any(|cell| !cell.is_empty()) {
                Err(BadRecord::MoreCellsThanHeadings)
            } else if row.len() < headings.len()
                && filled > 1
                && !text.ends_with('\n')
                && is_last(&row, text)
            {
                Err(BadRecord::CutShort)
            } else {
                let cells = headings.iter().zip(&row);
                Ok(cells.filter_map(|(heading, text)| Field::new(heading, text, dialect)).collect())
            };
            Record { place, fields }
        };
        return Ok(rows.filter(is_data).map(record).collect());
    }
    let first = text.lines().find(|it| it.contains([',', ';', '\t', '|']));
    Err(BadFeed::NoHeadings(first.unwrap_or_default().to_owned()))
}

fn is_last(row: &csv::StringRecord, text: &str) -> bool {
    row.position().is_some_and(|at| at.line() as usize >= text.lines().count())
}

pub(super) fn json(documents: &[Value], dialect: &Dialect) -> Result<Vec<Record>, BadFeed> {
    let mut records = Vec::new();
    documents.iter().for_each(|document| gather(document, None, dialect, &mut records));
    match records.is_empty() && documents != [Value::Array(Vec::new())] {
        true => Err(BadFeed::NoGauges),
        false => Ok(records),
    }
}

/// Finds the objects that describe a gauge, at any depth. One without a name goes by its key.
fn gather(value: &Value, key: Option<&str>, dialect: &Dialect, records: &mut Vec<Record>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| gather(item, None, dialect, records)),
        Value::Object(object) => {
            let mut fields = scalars(object, dialect);
            let describes = |fields: &[Field]| {
                // Beside a position, the readings may lie deeper.
                describe_gauges(
                    fields.iter().map(|it| it.column).filter(|it| *it != Column::Longitude),
                )
            };
            if !describes(&fields) {
                fields.extend(key.and_then(|key| Field::new("gauge", key, dialect)));
            }
            if describes(&fields) {
                records.push(Record {
                    place: RecordPlace::Object(records.len() + 1),
                    fields: Ok(fields),
                });
            } else {
                object.iter().for_each(|(key, value)| gather(value, Some(key), dialect, records));
            }
        }
        _ => {}
    }
}

fn scalars(object: &Map<String, Value>, dialect: &Dialect) -> Vec<Field> {
    let field = |(heading, value): (&String, &Value)| match value {
        Value::String(text) => Field::new(heading, text, dialect),
        Value::Null => Field::new(heading, "", dialect),
        Value::Number(_) | Value::Bool(_) => Field::new(heading, &value.to_string(), dialect),
        _ => None,
    };
    object.iter().filter_map(field).collect()
}
