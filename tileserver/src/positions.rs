//! The positions that a client asks about, in its query or in a GeoJSON body.

use geojson::{GeometryValue, Position};
use senc_renderer::internal::{ParametersInternals, read_geometries};
use senc_renderer::{Invalid, Parameters};
use serde_json::json;

/// What errors call the whole document.
pub(crate) const BODY: &str = "the body";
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

/// The positions of the body's only geometry. `kind` is `LineString` or `MultiPoint`.
pub(crate) fn in_body(bytes: &[u8], kind: &str) -> Result<Vec<[f64; 2]>, Invalid> {
    let accepts = format!("a GeoJSON {kind} of at most {MOST_POSITIONS} positions");
    let refuse = |found: &str| Invalid::new(BODY, found, &accepts);
    let (mut only, mut point) = (None, None);
    read_geometries(bytes, BODY, &|_| Ok(()), &mut |geometry, _, ()| {
        // A route may come with its waypoints, as a voyage does with its events.
        if kind == "LineString" && matches!(geometry, GeometryValue::Point { .. }) {
            point = Some(geometry);
            return Ok(());
        }
        only.replace(geometry).map_or(Ok(()), |_| Err(refuse("several geometries")))
    })?;
    let geometry = only.or(point).ok_or_else(|| refuse("no geometry"))?;
    let positions = match &geometry {
        GeometryValue::LineString { coordinates } | GeometryValue::MultiPoint { coordinates }
            if geometry.type_name() == kind =>
        {
            coordinates
        }
        other => return Err(refuse(other.type_name())),
    };
    if positions.len() > MOST_POSITIONS {
        return Err(refuse(&format!("{} positions", positions.len())));
    }
    let check = |(index, position): (usize, &Position)| match *position.as_slice() {
        [lon, lat] if lat.abs() <= 85.0 => Ok([within_180(lon), lat]),
        _ => {
            let accepts = format!("[LON, LAT] with the latitude in {LATITUDE}");
            Err(Invalid::new(&format!("coordinates[{index}]"), json!(position), accepts))
        }
    };
    positions.iter().enumerate().map(check).collect()
}
