//! NOAA's tide stations: levels, predictions, and each station's position and datums.

use jiff::tz::TimeZone;
use senc_model::units::{METRES_PER_FOOT, rounded};
use serde_json::Value;

use super::{items, number, position, table, text, texts, unreadable};
use crate::levels::document::{Dialect, GaugeTable, Provenance};
use crate::levels::fault::{BadFeed, BadRecord, Expected};
use crate::levels::gauge::Row;
use crate::levels::metres_in;
use crate::levels::series::{Origin, Reading};

const LEVELS: [&str; 5] =
    ["water_level", "one_minute_water_level", "hourly_height", "high_low", "predictions"];

pub(super) fn read(
    document: &Value,
    provenance: Provenance,
    dialect: &Dialect,
) -> Option<Result<GaugeTable, BadFeed>> {
    let stations = items(&document["stations"]);
    if stations.iter().any(|it| it.get("lng").is_some() && it.get("shefcode").is_some()) {
        return Some(Ok(table(stations, station)));
    }
    let (key, values) =
        ["data", "predictions"].into_iter().find_map(|it| Some((it, document[it].as_array()?)))?;
    let origin = if key == "data" { Origin::Measured } else { Origin::Forecast };
    values
        .first()?
        .get("t")
        .map(|_| series(values, &document["metadata"], origin, provenance, dialect))
}

fn station(station: &Value) -> Result<Option<Row>, BadRecord> {
    let unit = station["datums"]["units"].as_str().and_then(metres_in);
    let datum = |it: &Value| Some((text(&it["name"])?, number(&it["value"])? * unit?));
    Ok(Some(Row {
        labels: texts(station, &["id", "name"]),
        position: position(&station["lng"], &station["lat"]),
        datums: items(&station["datums"]["datums"]).iter().filter_map(datum).collect(),
        ..Row::default()
    }))
}

/// Only the request says what the numbers mean.
fn series(
    values: &[Value],
    metadata: &Value,
    origin: Origin,
    provenance: Provenance,
    dialect: &Dialect,
) -> Result<GaugeTable, BadFeed> {
    let given = |name| {
        provenance
            .query
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(name))
            .map(|it| it.1.to_lowercase())
    };
    let lacks = |parameter| BadFeed::Request { parameter, value: given(parameter) };
    let unit = match given("units").as_deref() {
        Some("metric") => 1.0,
        Some("english") => METRES_PER_FOOT,
        _ => return Err(lacks("units")),
    };
    let zone = match (given("time_zone").as_deref(), &dialect.zone) {
        (Some("gmt"), _) => TimeZone::UTC,
        (Some("lst_ldt"), Some(zone)) => zone.clone(),
        _ => return Err(lacks("time_zone")),
    };
    if given("product").is_some_and(|it| !LEVELS.contains(&it.as_str())) {
        return Err(lacks("product"));
    }
    let id = text(&metadata["id"]).or_else(|| given("station")).ok_or_else(|| lacks("station"))?;
    let gauge = Row {
        labels: [id].into_iter().chain(text(&metadata["name"])).collect(),
        position: position(&metadata["lon"], &metadata["lat"]),
        datum: Some(given("datum").ok_or_else(|| lacks("datum"))?.to_uppercase()),
        ..Row::default()
    };
    Ok(table(values, |value| {
        // A gap in the record is an empty string.
        let Some(_) = text(&value["v"]) else { return Ok(Some(gauge.clone())) };
        let height = number(&value["v"]).ok_or_else(|| unreadable(value, "v", Expected::Number))?;
        let time = value["t"].as_str().and_then(|it| zone.to_timestamp(it.parse().ok()?).ok());
        let reading = Reading {
            metres: rounded(height * unit, 4),
            time: time.ok_or_else(|| unreadable(value, "t", Expected::Time))?,
            origin: if origin == Origin::Forecast && value["type"].is_string() {
                Origin::Turn
            } else {
                origin
            },
        };
        Ok(Some(Row { levels: vec![reading], ..gauge.clone() }))
    }))
}
