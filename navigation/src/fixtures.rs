//! Features, charts and places for this crate's tests.

use senc_charts::chart::Chart;
use senc_model::plane::Point;
use senc_model::{Attribute, Bounds, Cell, Class, Feature, Value, geodesy, mercator};

pub(crate) fn feature(class: Class, attributes: &[(Attribute, Value)]) -> Feature {
    let mut feature = Feature::default();
    feature.class = class;
    feature.attributes = attributes.iter().cloned().collect();
    feature
}

/// A chart of one feature, which has no shape.
pub(crate) fn chart_of(feature: Feature) -> Chart {
    let mut cell = Cell::default();
    cell.features.push(feature);
    Chart::new(cell, &Bounds { west: 4.0, south: 51.0, east: 4.1, north: 51.1 })
}

/// The point some metres east and north of 4° E, 51° N.
pub(crate) fn point(east: f64, north: f64) -> Point {
    let origin = mercator::to_world([4.0, 51.0]);
    let [across, down] = geodesy::metres_per_unit(origin);
    [origin[0] + east / across, origin[1] - north / down]
}

/// The same as a longitude and latitude.
pub(crate) fn position(east: f64, north: f64) -> [f64; 2] {
    mercator::to_position(point(east, north))
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected} ± {tolerance}");
}
