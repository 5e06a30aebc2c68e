//! Positions, numbers and features as JSON answers give them.

use serde_json::{Value, json};

use crate::mercator::{self, WORLD};
use crate::plane::Point;

/// Longitude within 180° and latitude, to a centimetre.
pub(crate) fn degrees(world: Point) -> [f64; 2] {
    mercator::to_degrees([world[0].rem_euclid(WORLD), world[1]]).map(|it| rounded(it, 7))
}

/// A GeoJSON Feature at one point.
pub(crate) fn point_feature(world: Point, properties: Value) -> Value {
    feature(properties, json!({ "type": "Point", "coordinates": degrees(world) }))
}

pub(crate) fn feature(properties: Value, geometry: Value) -> Value {
    Value::from_iter([
        ("type", "Feature".into()),
        ("properties", properties),
        ("geometry", geometry),
    ])
}

pub(crate) fn rounded(value: f64, decimals: i32) -> f64 {
    let factor = 10f64.powi(decimals);
    // Adding zero turns a negative zero into the one that people expect.
    (value * factor).round() / factor + 0.0
}
