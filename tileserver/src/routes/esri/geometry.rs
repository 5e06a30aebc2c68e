//! Esri's spatial references and geometries.

use senc_renderer::internal::Crs;
use senc_renderer::{Invalid, Parameters};
use serde_json::{Value, json};

use super::given;

const SYSTEMS: &str = "a system that the WMS has, as 3857, EPSG:3857 or {\"wkid\":3857}";

/// `None` if the parameter is not given.
pub(super) fn system(parameters: &Parameters, name: &str) -> Result<Option<Crs>, Invalid> {
    let read = |text: &str| {
        let crs = Crs::find(text).or_else(|| system_of(&serde_json::from_str(text).ok()?));
        crs.ok_or_else(|| Invalid::new(name, text, SYSTEMS))
    };
    given(parameters, name).map(read).transpose()
}

fn system_of(reference: &Value) -> Option<Crs> {
    ["latestWkid", "wkid"]
        .into_iter()
        .find_map(|key| Crs::find(reference[key].to_string().trim_matches('"')))
}

/// The box around a point or an envelope, as JSON or as numbers. It is in `usual`, unless it names its own system.
pub(super) fn extent(
    parameters: &Parameters,
    name: &str,
    usual: Crs,
) -> Result<([f64; 4], Crs), Invalid> {
    let text = given(parameters, name).unwrap_or_default();
    let object: Value = serde_json::from_str(text).unwrap_or_default();
    let members =
        |keys: &[&str]| keys.iter().map(|it| object[it].as_f64()).collect::<Option<Vec<_>>>();
    let listed = || text.split(',').map(|it| it.trim().parse().ok()).collect();
    let numbers =
        members(&["xmin", "ymin", "xmax", "ymax"]).or_else(|| members(&["x", "y"])).or_else(listed);
    let sides = match numbers.filter(|all| all.iter().all(|it| it.abs() < 1e9)).as_deref() {
        Some(&[x, y]) => [x, y, x, y],
        // esri-leaflet sends the north before the south.
        Some(&[west, one, east, other]) if west <= east => {
            [west, one.min(other), east, one.max(other)]
        }
        _ => {
            return Err(Invalid::new(
                name,
                text,
                "a point or an envelope, as XMIN,YMIN,XMAX,YMAX or as JSON",
            ));
        }
    };
    let own = object
        .get("spatialReference")
        .map(|it| system_of(it).ok_or_else(|| Invalid::new(name, it, SYSTEMS)));
    Ok((sides, own.transpose()?.unwrap_or(usual)))
}

pub(super) fn reference(crs: Crs) -> Value {
    match crs.code() {
        3857 => json!({ "wkid": 102_100, "latestWkid": 3857 }),
        84 => json!({ "wkid": 4326 }),
        code => json!({ "wkid": code }),
    }
}

pub(super) fn envelope([west, south, east, north]: [f64; 4], crs: Crs) -> Value {
    json!({ "xmin": west, "ymin": south, "xmax": east, "ymax": north, "spatialReference": reference(crs) })
}

/// A GeoJSON geometry as Esri's type and Esri's geometry, with the number of its positions.
pub(super) fn of(geojson: &Value, crs: Crs) -> Option<(&'static str, Value, usize)> {
    let mut lines = Vec::new();
    gather(&geojson["coordinates"], crs, &mut lines);
    let count = lines.iter().map(Vec::len).sum();
    let (kind, mut geometry) = match geojson["type"].as_str()? {
        "Point" | "MultiPoint" => match &lines.concat()[..] {
            [[x, y]] => ("esriGeometryPoint", json!({ "x": x, "y": y })),
            all => ("esriGeometryMultipoint", json!({ "points": all })),
        },
        "LineString" | "MultiLineString" => ("esriGeometryPolyline", json!({ "paths": lines })),
        _ => {
            // Esri's outer rings run clockwise.
            lines.iter_mut().for_each(|ring| ring.reverse());
            ("esriGeometryPolygon", json!({ "rings": lines }))
        }
    };
    geometry["spatialReference"] = reference(crs);
    Some((kind, geometry, count))
}

/// Adds each innermost list of positions. A lone position is a list too.
fn gather(coordinates: &Value, crs: Crs, lines: &mut Vec<Vec<[f64; 2]>>) {
    let position = |it: &Value| {
        Some(
            crs.project([it[0].as_f64()?, it[1].as_f64()?])
                .map(|it| senc_model::units::rounded(it, 7)),
        )
    };
    let items = coordinates.as_array().into_iter().flatten();
    match (position(coordinates), position(&coordinates[0])) {
        (Some(only), _) => lines.push(vec![only]),
        (_, Some(_)) => lines.push(items.filter_map(position).collect()),
        _ => items.for_each(|it| gather(it, crs, lines)),
    }
}
