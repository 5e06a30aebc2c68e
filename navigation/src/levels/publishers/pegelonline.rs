//! PEGELONLINE, of the German waterways: stations with their series, and one series's measurements.

use senc_model::units::rounded;
use serde_json::Value;

use super::{items, number, position, reading, table, text, texts, unreadable};
use crate::levels::document::{GaugeTable, Provenance};
use crate::levels::fault::{BadRecord, Expected};
use crate::levels::gauge::Row;
use crate::levels::metres_in;
use crate::levels::series::Origin;

pub(super) fn read(document: &Value, provenance: Provenance) -> Option<GaugeTable> {
    let objects =
        if document.is_array() { items(document) } else { std::slice::from_ref(document) };
    let is_station = |it: &Value| it["uuid"].is_string() && it["water"].is_object();
    match provenance.path {
        _ if objects.iter().any(is_station) => Some(table(objects, station)),
        [.., stations, id, series, file]
            if stations == "stations"
                && (file.ends_with("measurement.json") || file == "measurements.json") =>
        {
            let has_values = objects.iter().all(|it| it.get("timestamp").is_some());
            has_values.then(|| table(objects, |it| measurement(it, id, series)))
        }
        _ => None,
    }
}

fn station(station: &Value) -> Result<Option<Row>, BadRecord> {
    let mut row = Row {
        labels: texts(station, &["number", "longname"]),
        aliases: texts(station, &["uuid", "shortname"]),
        waterway: text(&station["water"]["longname"]),
        position: position(&station["longitude"], &station["latitude"]),
        ..Row::default()
    };
    row.facts.km = number(&station["km"]);
    let all = items(&station["timeseries"]);
    let series = |name: &str| all.iter().find(|it| it["shortname"] == name);
    let current = |series: &Value| {
        let unit = unit(series).ok_or_else(|| unreadable(series, "unit", Expected::Unit))?;
        reading(&series["currentMeasurement"], "timestamp", unit, Origin::Measured)
    };
    row.clearances.extend(series("DFH").map(current).transpose()?.flatten());
    if let Some(level) = series("W") {
        let characteristic = |name: &str| {
            let found =
                items(&level["characteristicValues"]).iter().find(|it| it["shortname"] == name)?;
            Some(rounded(number(&found["value"])? * unit(found)?, 4))
        };
        row.levels.extend(current(level)?);
        row.facts.zero = number(&level["gaugeZero"]["value"]);
        row.facts.depth_reference = characteristic("GlW").or_else(|| characteristic("RNW"));
        row.facts.clearance_reference = characteristic("HSW");
    }
    // Others measure only the wind or the discharge.
    Ok((all.is_empty() || series("W").or(series("DFH")).is_some()).then_some(row))
}

/// `m+PNP` is metres above the gauge's zero.
fn unit(object: &Value) -> Option<f64> {
    metres_in(object["unit"].as_str()?.split('+').next()?)
}

/// These come without their station and their unit, which for levels is centimetres.
fn measurement(object: &Value, station: &str, series: &str) -> Result<Option<Row>, BadRecord> {
    let mut row = Row { labels: vec![station.to_owned()], ..Row::default() };
    let (values, origin) = match series.to_ascii_uppercase().as_str() {
        "W" => (&mut row.levels, Origin::Measured),
        "WV" => (&mut row.levels, Origin::Forecast),
        "DFH" => (&mut row.clearances, Origin::Measured),
        _ => return Ok(None),
    };
    values.extend(reading(object, "timestamp", 0.01, origin)?);
    Ok(Some(row))
}
