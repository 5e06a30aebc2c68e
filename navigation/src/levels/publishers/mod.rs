//! The replies of those who publish gauges, as they come.

mod euris;
mod noaa;
mod pegelonline;

use senc_model::units::rounded;
use serde_json::Value;

use super::document::{Dialect, GaugeTable, Provenance};
use super::fault::{BadFeed, BadRecord, Expected, RecordPlace};
use super::gauge::Row;
use super::series::{Origin, Reading};

/// `None` if it has the shape of none of theirs.
pub(super) fn read(
    document: &Value,
    provenance: Provenance,
    dialect: &Dialect,
) -> Option<Result<GaugeTable, BadFeed>> {
    let refusal = || error_in(document).map(|words| Err(BadFeed::Refused(words.trim().to_owned())));
    (pegelonline::read(document, provenance).or_else(|| euris::read(document)).map(Ok))
        .or_else(|| noaa::read(document, provenance, dialect))
        .or_else(refusal)
}

fn error_in(document: &Value) -> Option<&str> {
    let with_status = ["message", "detail", "title"]
        .map(|key| document["status"].as_u64().and(document[key].as_str()));
    document["error"]["message"].as_str().or(with_status.into_iter().flatten().next())
}

/// A row for each object. One that cannot be read is noted, and one with nothing to say passed over.
fn table(objects: &[Value], row: impl Fn(&Value) -> Result<Option<Row>, BadRecord>) -> GaugeTable {
    let mut table = GaugeTable::default();
    for (index, object) in objects.iter().enumerate() {
        match row(object) {
            Ok(Some(row)) if row.labels.is_empty() => {
                table.faults.push((RecordPlace::Object(index + 1), BadRecord::Unnamed));
            }
            Ok(row) => table.rows.extend(row),
            Err(fault) => table.faults.push((RecordPlace::Object(index + 1), fault)),
        }
    }
    table
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> Option<String> {
    value.as_str().map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned)
}

fn texts(object: &Value, keys: &[&str]) -> Vec<String> {
    keys.iter().filter_map(|key| text(&object[key])).collect()
}

/// Also one in a string.
fn number(value: &Value) -> Option<f64> {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).filter(|it: &f64| it.abs() < 1e7)
}

fn position(lon: &Value, lat: &Value) -> Option<[f64; 2]> {
    Some([number(lon)?, number(lat)?]).filter(|it| crate::coordinates::is_on_the_map(*it))
}

fn unreadable(object: &Value, key: &str, expected: Expected) -> BadRecord {
    let text = text(&object[key]).unwrap_or_else(|| object[key].to_string());
    BadRecord::Unreadable { heading: key.to_owned(), text, expected }
}

/// Of an object with a `value` and a time that has an offset. `None` if its value is missing.
fn reading(
    object: &Value,
    time: &str,
    unit: f64,
    origin: Origin,
) -> Result<Option<Reading>, BadRecord> {
    if object["value"].is_null() {
        return Ok(None);
    }
    let value =
        number(&object["value"]).ok_or_else(|| unreadable(object, "value", Expected::Number))?;
    let read = object[time].as_str().and_then(|it| it.parse().ok());
    let time = read.ok_or_else(|| unreadable(object, time, Expected::Time))?;
    Ok(Some(Reading { metres: rounded(value * unit, 4), time, origin }))
}
