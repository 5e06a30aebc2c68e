//! Features as GeoJSON, in WGS 84.

use serde_json::{Map, Value as Json, json};

use crate::catalogue::Edition;
use crate::s100::Original;
use crate::{Catalogue, Cell, EdgeUse, Feature, Geometry, Role, Value};

/// A feature as `senc dump` writes it. One of S-100 stands for its whole record.
pub fn feature(catalogue: &Catalogue, cell: &Cell, feature: &Feature) -> Json {
    json!({
        "type": "Feature",
        "properties": properties(catalogue, cell, feature),
        "geometry": whole_geometry(cell, feature),
    })
}

/// An S-100 record with several points, or with shapes of several kinds, is a feature for each.
fn whole_geometry(cell: &Cell, feature: &Feature) -> Json {
    let parts =
        cell.original(feature).into_iter().flat_map(|it| cell.resolve(&it.record.translations));
    let mut shapes = Vec::from_iter(parts.map(|it| &it.geometry));
    shapes.dedup();
    if shapes.len() < 2 {
        return geometry(cell, &feature.geometry);
    }
    let mut shapes = Vec::from_iter(shapes.into_iter().map(|it| geometry(cell, it)));
    match shapes.iter().all(|it| it["type"] == "Point") {
        true => {
            one_or_many("Point", shapes.iter_mut().map(|it| it["coordinates"].take()).collect())
        }
        false => json!({ "type": "GeometryCollection", "geometries": shapes }),
    }
}

/// Its class, identifiers, attributes and relations. For S-100 they are its record's own, and
/// `drawn_as` has the S-57 features that stand for that.
pub fn properties(catalogue: &Catalogue, cell: &Cell, feature: &Feature) -> Json {
    let Some(Original { dictionary, records, record }) = cell.original(feature) else {
        return of_s57(catalogue, cell, feature);
    };
    let mut parts = cell.resolve(&record.translations);
    let drawn_as = parts.clone().map(|it| of_s57(catalogue, cell, it)).collect();
    let class = parts.next().map_or(feature.class, |it| it.class);
    // A bridge that only holds its spans is drawn as a collection.
    let listed = dictionary.kind(records.name(record.kind)).and_then(|it| it.class);
    let class = listed.filter(|_| class == crate::class::AGGREGATION).unwrap_or(class);
    let mut properties = json!({
        "class": catalogue.class_acronym(class),
        "objl": class.0,
        "rcid": record.rcid,
        "foid": feature.foid.to_string(),
    });
    for (name, value) in
        records.to_json(dictionary, record).into_iter().chain([("drawn_as".into(), drawn_as)])
    {
        properties[name] = value;
    }
    properties
}

fn of_s57(catalogue: &Catalogue, cell: &Cell, feature: &Feature) -> Json {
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
