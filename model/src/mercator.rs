//! Web Mercator, in world units: 2³² across, from the top left at 180° W.

use std::f64::consts::{PI, TAU};

use crate::Bounds;
use crate::plane::{Point, Rect, round};

pub const WORLD: f64 = 4_294_967_296.0;
/// The highest zoom of a tile or an image. A world unit is a pixel there.
pub const MAX_ZOOM: u8 = 24;
/// Where the square map ends.
pub const MAX_LATITUDE: f64 = 85.051_128_779_806_59;
/// Of WGS 84, in metres.
pub const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const EQUATOR_METRES: f64 = TAU * EQUATORIAL_RADIUS;

pub fn to_world([lon, lat]: [f64; 2]) -> Point {
    [world_x(lon), world_y(lat.clamp(-MAX_LATITUDE, MAX_LATITUDE))]
}

pub fn to_degrees([x, y]: Point) -> [f64; 2] {
    [x / WORLD * 360.0 - 180.0, libm::atan(libm::sinh(PI - y / WORLD * TAU)).to_degrees()]
}

/// Longitude within 180° and latitude, to a centimetre, as answers give them.
pub fn to_position(world: Point) -> [f64; 2] {
    to_degrees([world[0].rem_euclid(WORLD), world[1]]).map(|it| crate::units::rounded(it, 7))
}

pub fn world_rect(bounds: &Bounds) -> Rect {
    Rect { min: to_world([bounds.west, bounds.north]), max: to_world([bounds.east, bounds.south]) }
}

/// World units to a metre on the ground.
pub fn units_per_metre(latitude: f64) -> f64 {
    WORLD / EQUATOR_METRES / libm::cos(latitude.clamp(-MAX_LATITUDE, MAX_LATITUDE).to_radians())
}

fn world_x(lon: f64) -> f64 {
    (lon + 180.0) * (WORLD / 360.0)
}

fn world_y(lat: f64) -> f64 {
    (PI - libm::asinh(libm::tan(lat.to_radians()))) * (WORLD / TAU)
}

/// Projects runs of nearby positions at a few multiplications each, by a parabola through the
/// nearest of a fixed set of latitudes. The set is global, so all cells agree on a shared position.
pub struct Projector {
    /// The latest knots with their parabolas. A simplified line passes several at each step.
    known: [(i64, [f64; 3]); 64],
}

impl Default for Projector {
    fn default() -> Self {
        Self { known: [(i64::MIN, [0.0; 3]); _] }
    }
}

impl Projector {
    const KNOTS_PER_DEGREE: f64 = 128.0;

    #[inline]
    pub fn project(&mut self, [lon, lat]: [f64; 2]) -> Point {
        let lat = lat.clamp(-MAX_LATITUDE, MAX_LATITUDE);
        let knot = round(lat * Self::KNOTS_PER_DEGREE);
        let base = knot as f64 / Self::KNOTS_PER_DEGREE;
        let slot = knot as usize % self.known.len();
        let (known, terms) = &mut self.known[slot];
        if knot != *known {
            let slope = -WORLD / 360.0 / libm::cos(base.to_radians());
            let bend = slope * libm::tan(base.to_radians()) * 0.5f64.to_radians();
            (*known, *terms) = (knot, [world_y(base), slope, bend]);
        }
        let step = lat - base;
        [world_x(lon), terms[0] + step * (terms[1] + step * terms[2])]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_projection_is_within_half_a_unit_of_the_exact_one() {
        let mut projector = Projector::default();
        for step in -8400..8400 {
            let position = [4.5, f64::from(step) * 0.010_03];
            let error = projector.project(position)[1] - to_world(position)[1];
            assert!(error.abs() < 0.5, "{error} at {position:?}");
        }
    }
}
