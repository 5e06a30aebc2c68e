//! Features as GeoJSON, in WGS 84.

use serde_json::{Map, Value as Json, json};

use crate::catalogue::Edition;
use crate::{Catalogue, Cell, EdgeUse, Feature, Geometry, Role, Value};

/// A feature as `senc dump` writes it.
pub fn feature(catalogue: &Catalogue, cell: &Cell, feature: &Feature) -> Json {
    json!({
        "type": "Feature",
        "properties": properties(catalogue, cell, feature),
        "geometry": geometry(cell, &feature.geometry),
    })
}

/// Its class, identifiers, attributes and relations.
pub fn properties(catalogue: &Catalogue, cell: &Cell, feature: &Feature) -> Json {
    let edition = Edition::of(&cell.header);
    let attributes: Map<String, Json> = (feature.attributes.iter())
        .map(|(attribute, known)| {
            (catalogue.attribute_acronym(attribute, edition).into_owned(), value(known))
        })
        .collect();
    let mut properties = json!({
        "class": catalogue.class_acronym(feature.class),
        "objl": feature.class.0,
        "rcid": feature.rcid,
        "foid": feature.foid.to_string(),
        "attributes": attributes,
    });
    if !feature.relations.is_empty() {
        let relations = feature.relations.iter().map(|relation| {
            let role = match relation.role {
                Role::Master => "master",
                Role::Slave => "slave",
                Role::Peer => "peer",
            };
            json!({ "rcid": cell.feature(relation.target).rcid, "role": role })
        });
        properties["relations"] = relations.collect();
    }
    properties
}

fn value(value: &Value) -> Json {
    match value {
        Value::Unknown => Json::Null,
        Value::Integer(number) => json!(number),
        Value::Real(number) => json!(number),
        Value::List(items) => json!(items),
        Value::Text(text) => json!(text),
    }
}

/// A geometry of the cell.
pub fn geometry(cell: &Cell, geometry: &Geometry) -> Json {
    let grid = &cell.header.grid;
    let path = |chain: &[EdgeUse]| -> Vec<[f64; 2]> {
        cell.positions(chain).into_iter().map(|position| grid.degrees(position)).collect()
    };
    match geometry {
        Geometry::None => Json::Null,
        Geometry::Point(position, _) => one_or_many("Point", vec![json!(grid.degrees(*position))]),
        Geometry::Soundings(soundings) => {
            let points = soundings.iter().map(|sounding| {
                let [lon, lat] = grid.degrees(sounding.position);
                [lon, lat, grid.metres(sounding.depth)]
            });
            json!({ "type": "MultiPoint", "coordinates": points.collect::<Vec<_>>() })
        }
        Geometry::Line(chains) => {
            one_or_many("LineString", chains.iter().map(|chain| json!(path(chain))).collect())
        }
        Geometry::Area(rings) => {
            // GeoJSON keeps the area on the left, S-57 on the right.
            let polygons = rings.chunk_by(|_, next| next.hole).map(|polygon| {
                let reversed = |chain| path(chain).into_iter().rev().collect::<Vec<_>>();
                polygon.iter().map(|ring| reversed(&ring.edges)).collect()
            });
            one_or_many("Polygon", polygons.map(|rings: Vec<_>| json!(rings)).collect())
        }
    }
}

fn one_or_many(kind: &str, mut parts: Vec<Json>) -> Json {
    match parts.len() {
        1 => json!({ "type": kind, "coordinates": parts.pop() }),
        _ => json!({ "type": format!("Multi{kind}"), "coordinates": parts }),
    }
}

/// A GeoJSON Feature at one longitude and latitude.
pub fn point_feature(position: [f64; 2], properties: Json) -> Json {
    feature_of(properties, json!({ "type": "Point", "coordinates": position }))
}

/// A GeoJSON Feature of these parts.
pub fn feature_of(properties: Json, geometry: Json) -> Json {
    Json::from_iter([
        ("type", "Feature".into()),
        ("properties", properties),
        ("geometry", geometry),
    ])
}

/// A GeoJSON FeatureCollection.
pub fn collection(features: impl Iterator<Item = Json>) -> Json {
    Json::from_iter([("type", Json::from("FeatureCollection")), ("features", features.collect())])
}
