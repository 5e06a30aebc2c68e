//! EuRIS, the portal of the European waterways: a page of time series.

use serde_json::Value;

use super::{items, position, reading, table, text, texts, unreadable};
use crate::levels::document::GaugeTable;
use crate::levels::fault::{BadRecord, Expected};
use crate::levels::gauge::Row;
use crate::levels::metres_in;
use crate::levels::series::Origin;

pub(super) fn read(document: &Value) -> Option<GaugeTable> {
    let all = document["items"].as_array()?;
    let is_theirs = all.is_empty() || all.iter().any(|it| it.get("definedParameterCode").is_some());
    is_theirs.then(|| GaugeTable { next: text(&document["nextPageLink"]), ..table(all, series) })
}

fn series(item: &Value) -> Result<Option<Row>, BadRecord> {
    let either = |keys: [&str; 2]| texts(item, &keys).into_iter().next();
    let mut row = Row {
        labels: texts(item, &["locationCode", "locationName"]),
        waterway: text(&item["fairwayName"]),
        position: position(&item["lon"], &item["lat"]),
        datum: either(["dataReferenceLevel", "referenceLevel"]),
        ..Row::default()
    };
    let values = match item["definedParameterCode"].as_str() {
        Some("WAL") => &mut row.levels,
        Some("VER") => &mut row.clearances,
        Some("LSD") => return Ok(Some(Row { is_a_depth: true, ..row })),
        _ => return Ok(None),
    };
    if item["value"].is_null() && items(&item["predictions"]).is_empty() {
        return Ok(Some(row));
    }
    let unit = either(["dataUnit", "unit"]).and_then(|it| metres_in(&it));
    let unit = unit.ok_or_else(|| unreadable(item, "dataUnit", Expected::Unit))?;
    values.extend(reading(item, "measuredAt", unit, Origin::Measured)?);
    // No prediction has been seen in a real reply, so one of another shape must not cost the reading.
    let predictions = items(&item["predictions"]).iter();
    values.extend(
        predictions.filter_map(|it| reading(it, "measuredAt", unit, Origin::Forecast).ok()?),
    );
    Ok(Some(row))
}
