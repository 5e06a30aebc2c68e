//! Distances on the ground between points of the world.

use crate::mercator::{self, EQUATORIAL_RADIUS, WORLD};
use crate::plane::{self, Point};

const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// The metres in a world unit eastwards and southwards, on the WGS 84 ellipsoid.
pub fn metres_per_unit(at: Point) -> Point {
    let (sin, cos) = libm::sincos(mercator::to_degrees(at)[1].to_radians());
    let flattened = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let east = EQUATORIAL_RADIUS * std::f64::consts::TAU / WORLD * cos / flattened.sqrt();
    [east, east * (1.0 - ECCENTRICITY_SQUARED) / flattened]
}

/// The metres between two points that are no more than some kilometres apart.
pub fn metres(from: Point, to: Point) -> f64 {
    let ([east, south], [x, y]) =
        (metres_per_unit(plane::between(from, to, 0.5)), plane::sub(to, from));
    plane::distance([0.0; 2], [x * east, y * south])
}

/// The metres along a rhumb line of any length.
pub fn rhumb_metres(from: Point, to: Point) -> f64 {
    let parts = (metres(from, to) / 10_000.0).ceil().max(1.0);
    let point = |part: u32| plane::between(from, to, f64::from(part) / parts);
    (0..parts as u32).map(|part| metres(point(part), point(part + 1))).sum()
}

/// The fraction of a segment at which it comes nearest to a point, and that nearest point.
#[inline]
pub fn nearest([from, to]: [Point; 2], point: Point) -> (f64, Point) {
    let ([x, y], [along_x, along_y]) = (plane::sub(point, from), plane::sub(to, from));
    let squared = (along_x * along_x + along_y * along_y).max(f64::MIN_POSITIVE);
    let fraction = ((x * along_x + y * along_y) / squared).clamp(0.0, 1.0);
    (fraction, plane::between(from, to, fraction))
}

#[test]
fn a_minute_of_latitude_at_45_degrees_is_a_nautical_mile() {
    let [from, to] = [45.0, 45.0 + 1.0 / 60.0].map(|lat| mercator::to_world([4.0, lat]));
    assert_eq!(crate::units::rounded(metres(from, to), 1), 1852.2);
}
