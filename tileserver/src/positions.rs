//! The positions that a client asks about, in its query or in a GeoJSON body.

use senc_renderer::internal::ParametersInternals;
use senc_renderer::{Invalid, Parameters};
use serde_json::Value;

const MOST_POSITIONS: usize = 20_000;
const LONGITUDE: &str = "degrees east, on any copy of the world";
const LATITUDE: &str = "degrees from -85 to 85";

/// The query's `lon` and `lat`.
pub(crate) fn in_query(parameters: &Parameters) -> Result<[f64; 2], Invalid> {
    let degrees = |name, accepts, most: f64| match parameters.required_number(name, accepts)? {
        value if value.abs() <= most => Ok(value),
        value => Err(Invalid::new(name, value, accepts)),
    };
    Ok([within_180(degrees("lon", LONGITUDE, f64::MAX)?), degrees("lat", LATITUDE, 85.0)?])
}

/// A map that has been dragged round the world sends longitudes such as 364.5.
fn within_180(longitude: f64) -> f64 {
    if longitude.abs() <= 180.0 { longitude } else { (longitude + 180.0).rem_euclid(360.0) - 180.0 }
}

/// The positions of a geometry of one kind: bare, in a Feature, or in a collection of one Feature.
pub(crate) fn in_body(bytes: &[u8], kind: &str) -> Result<Vec<[f64; 2]>, Invalid> {
    let accepts = format!("a GeoJSON {kind} of at most {MOST_POSITIONS} positions");
    let refuse = |found: String| Invalid::new("the body", found, &accepts);
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
    let document: Value =
        serde_json::from_slice(text).map_err(|error| refuse(format!("broken JSON: {error}")))?;
    let feature = match document["features"].as_array().map(Vec::as_slice) {
        Some([only]) => only,
        _ => &document,
    };
    let geometry = feature.get("geometry").unwrap_or(feature);
    let found = geometry["type"].as_str().unwrap_or("something else");
    let listed = geometry["coordinates"].as_array().filter(|_| found == kind);
    let listed = listed.ok_or_else(|| match found == kind {
        true => refuse("one without coordinates".into()),
        false => refuse(found.into()),
    })?;
    if listed.len() > MOST_POSITIONS {
        return Err(refuse(format!("{} positions", listed.len())));
    }
    let read = |(index, item): (usize, &Value)| match (item[0].as_f64(), item[1].as_f64()) {
        (Some(lon), Some(lat)) if lat.abs() <= 85.0 => Ok([within_180(lon), lat]),
        _ => {
            let accepts = format!("[LON, LAT] with the latitude in {LATITUDE}");
            Err(Invalid::new(&format!("coordinates[{index}]"), item, accepts))
        }
    };
    listed.iter().enumerate().map(read).collect()
}
