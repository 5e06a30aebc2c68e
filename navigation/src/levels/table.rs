//! The records of a CSV or JSON document, however it was saved.

use serde_json::{Map, Value};

use super::columns::{Column, describe_gauges};
use super::fault::{BadFeed, BadRecord, RecordPlace};

pub(super) struct Record {
    pub(super) place: RecordPlace,
    pub(super) fields: Vec<Field>,
}

pub(super) struct Field {
    pub(super) column: Column,
    pub(super) heading: String,
    /// The metres in the unit that its heading names.
    pub(super) unit: Option<f64>,
    pub(super) text: String,
}

impl Field {
    fn new(heading: &str, text: &str) -> Option<Self> {
        let (column, unit) = Column::of(heading)?;
        // A spreadsheet marks text that looks like a number with an apostrophe.
        let text = text.trim().trim_start_matches('\'').to_owned();
        Some(Self { column, unit, heading: heading.trim().to_owned(), text })
    }
}

pub(super) fn records(text: &str) -> Result<Vec<Record>, BadFeed> {
    if text.trim_start().starts_with(['{', '[']) { json(text) } else { csv(text) }
}

/// The heading row is the first that, with some separator, names the columns that are needed.
fn csv(text: &str) -> Result<Vec<Record>, BadFeed> {
    for separator in *b",;\t|" {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = reader.from_reader(text.as_bytes()).into_records().map_while(Result::ok);
        let heads = |row: &csv::StringRecord| {
            let columns: Vec<Column> = row.iter().filter_map(Column::of).map(|it| it.0).collect();
            describe_gauges(columns.into_iter())
        };
        let Some(headings) = rows.find(heads) else { continue };
        let is_data = |row: &csv::StringRecord| {
            *row != headings && !row.get(0).is_some_and(|first| first.starts_with('#'))
        };
        let record = |row: csv::StringRecord| {
            let place = RecordPlace::Line(row.position().map_or(0, csv::Position::line));
            let filled = row.iter().filter(|cell| !cell.is_empty()).count();
            if row.iter().skip(headings.len()).any(|cell| !cell.is_empty()) {
                return Err(BadFeed::Record(place, BadRecord::MoreCellsThanHeadings));
            } else if row.len() < headings.len()
                && filled > 1
                && !text.ends_with('\n')
                && is_last(&row, text)
            {
                return Err(BadFeed::Record(place, BadRecord::CutShort));
            }
            let fields =
                headings.iter().zip(&row).filter_map(|(heading, text)| Field::new(heading, text));
            Ok(Record { place, fields: fields.collect() })
        };
        return rows.filter(is_data).map(record).collect();
    }
    Err(BadFeed::NoHeadings)
}

fn is_last(row: &csv::StringRecord, text: &str) -> bool {
    row.position().is_some_and(|at| at.line() as usize >= text.lines().count())
}

/// Takes one document, or one on each line.
fn json(text: &str) -> Result<Vec<Record>, BadFeed> {
    let mut records = Vec::new();
    for document in serde_json::Deserializer::from_str(text).into_iter::<Value>() {
        let document = document.map_err(BadFeed::NotJson)?;
        gather(&document, None, &mut records);
    }
    match records.is_empty() && text.split_whitespace().collect::<String>() != "[]" {
        true => Err(BadFeed::NoGauges),
        false => Ok(records),
    }
}

/// Finds the objects that describe a gauge, at any depth. One without a name goes by its key.
fn gather(value: &Value, key: Option<&str>, records: &mut Vec<Record>) {
    match value {
        Value::Array(items) => items.iter().for_each(|item| gather(item, None, records)),
        Value::Object(object) => {
            let mut fields = scalars(object);
            let describes = |fields: &[Field]| describe_gauges(fields.iter().map(|it| it.column));
            if !describes(&fields) {
                fields.extend(key.and_then(|key| Field::new("gauge", key)));
            }
            if describes(&fields) {
                records.push(Record { place: RecordPlace::Object(records.len() + 1), fields });
            } else {
                object.iter().for_each(|(key, value)| gather(value, Some(key), records));
            }
        }
        _ => {}
    }
}

fn scalars(object: &Map<String, Value>) -> Vec<Field> {
    let field = |(heading, value): (&String, &Value)| match value {
        Value::String(text) => Field::new(heading, text),
        Value::Null => Field::new(heading, ""),
        Value::Number(_) | Value::Bool(_) => Field::new(heading, &value.to_string()),
        _ => None,
    };
    object.iter().filter_map(field).collect()
}
