//! The coordinate reference systems that a view can be drawn in.

use std::f64::consts::{PI, TAU};

use libm::{asinh, atan, atanh, sinh, tan, tanh};
use senc_model::Bounds;
use senc_model::mercator::{self, EQUATORIAL_RADIUS, WORLD};
use senc_model::plane::{Point, Rect};

use super::image_of;
use super::systems::{Method, SYSTEMS, System};

const ECCENTRICITY: f64 = 0.081_819_190_842_621_5;
/// Web Mercator's codes from before EPSG gave it one: Google's, and Esri's.
const WEB_MERCATORS: [&str; 3] = ["EPSG:900913", "EPSG:102100", "EPSG:102113"];

/// A coordinate reference system.
#[derive(Clone, Copy)]
pub struct Crs(&'static System);

impl Crs {
    /// Every system, Web Mercator and the other global ones first.
    pub fn all() -> impl Iterator<Item = Self> {
        SYSTEMS.iter().map(Self)
    }

    /// The system of a name such as `EPSG:25832` or `CRS:84`, or of a bare EPSG code.
    pub fn find(name: &str) -> Option<Self> {
        let is =
            |own: &str| own.eq_ignore_ascii_case(name) || own.strip_prefix("EPSG:") == Some(name);
        Self::all().find(|crs| {
            is(crs.name()) || crs.is_web_mercator() && WEB_MERCATORS.into_iter().any(is)
        })
    }

    /// The plane of tiles.
    pub fn web_mercator() -> Self {
        Self(&SYSTEMS[0])
    }

    /// Its authority and code.
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// Its number alone.
    pub fn code(self) -> u32 {
        self.0.code
    }

    /// Whether its authority puts latitude or northing first. Here, east always comes first.
    pub fn is_north_first(self) -> bool {
        self.0.is_north_first
    }

    /// Whether it serves the whole world, with upright meridians.
    pub fn is_global(self) -> bool {
        !matches!(self.0.method, Method::Grid(_))
    }

    pub(crate) fn is_web_mercator(self) -> bool {
        matches!(self.0.method, Method::WebMercator)
    }

    /// What it is made for.
    pub fn area(self) -> Bounds {
        self.0.area
    }

    /// The coordinates of a longitude and latitude.
    pub fn project(self, position: [f64; 2]) -> [f64; 2] {
        self.forward(mercator::to_world(position))
    }

    /// The longitude and latitude of some coordinates.
    pub fn unproject(self, coordinates: [f64; 2]) -> [f64; 2] {
        mercator::to_degrees(self.inverse(coordinates))
    }

    /// The least and greatest coordinates of a box in degrees.
    pub fn box_around(self, bounds: &Bounds) -> [f64; 4] {
        let Rect { min, max } =
            image_of(mercator::world_rect(bounds), self.is_global(), |point| self.forward(point));
        [min[0], min[1], max[0], max[1]]
    }

    /// The least box of this system around one of another.
    pub fn box_of(self, other: Self, [west, south, east, north]: [f64; 4]) -> [f64; 4] {
        let rect = Rect { min: [west, south], max: [east, north] };
        let is_upright = self.is_global() && other.is_global();
        let Rect { min, max } = if self == other {
            rect
        } else {
            image_of(rect, is_upright, |it| self.forward(other.inverse(it)))
        };
        [min[0], min[1], max[0], max[1]]
    }

    pub(super) fn meridian(self) -> f64 {
        self.0.meridian
    }

    pub(super) fn domain(self) -> Rect {
        self.0.domain
    }

    /// From world units. What lies beyond the domain lands on its edge.
    pub(crate) fn forward(self, world: Point) -> Point {
        let [x, y] = self.confined(world);
        // The longitude, and the sphere's isometric latitude.
        let [lon, rise] = [(x - WORLD / 2.0) / WORLD * TAU, PI - y / WORLD * TAU];
        match &self.0.method {
            Method::Degrees => [lon.to_degrees(), atan(sinh(rise)).to_degrees()],
            Method::WebMercator => [lon, rise].map(|it| it * EQUATORIAL_RADIUS),
            Method::Mercator => [lon, rise - flattening(rise)].map(|it| it * EQUATORIAL_RADIUS),
            Method::Grid(grid) => grid.forward([x, y]),
        }
    }

    /// A place off the map gives one within the domain, never NaN.
    pub(super) fn inverse(self, [x, y]: Point) -> Point {
        let on_the_sphere = [x, y].map(|it| it / EQUATORIAL_RADIUS);
        let world =
            |[lon, rise]: Point| [lon / TAU * WORLD + WORLD / 2.0, (PI - rise) / TAU * WORLD];
        self.confined(match &self.0.method {
            Method::Degrees => {
                world([x.to_radians(), asinh(tan(y.clamp(-90.0, 90.0).to_radians()))])
            }
            Method::WebMercator => world(on_the_sphere),
            Method::Mercator => {
                // Each round gains two digits.
                let [lon, rise] = on_the_sphere;
                world([lon, (0..5).fold(rise, |guess, _| rise + flattening(guess))])
            }
            Method::Grid(grid) => {
                grid.inverse([x, y], self.meridian(), self.domain()).unwrap_or(self.domain().min)
            }
        })
    }

    fn confined(self, world: Point) -> Point {
        let Rect { min, max } = self.domain();
        [0, 1].map(|axis| world[axis].clamp(min[axis], max[axis]))
    }
}

/// By how much the ellipsoid's isometric latitude is less than the sphere's.
fn flattening(rise: f64) -> f64 {
    ECCENTRICITY * atanh(ECCENTRICITY * tanh(rise))
}

impl PartialEq for Crs {
    fn eq(&self, other: &Self) -> bool {
        self.code() == other.code()
    }
}

impl std::fmt::Debug for Crs {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}

#[cfg(test)]
mod tests {
    use senc_model::plane::distance;

    use super::*;

    #[test]
    fn every_system_returns_a_position_to_within_a_centimetre() {
        for crs in Crs::all() {
            let meridian = mercator::to_degrees([crs.meridian(), 0.0])[0];
            let far = [[0.0, 52.0], [-9.0, 71.0], [14.0, 28.0], [3.0, 0.5]]
                .map(|[east, lat]| mercator::to_world([meridian + east, lat]));
            let own = mercator::world_rect(&crs.area()).centre();
            for world in far.into_iter().filter(|it| crs.domain().holds(*it)).chain([own]) {
                let error = distance(crs.inverse(crs.forward(world)), world);
                assert!(
                    error < 1.0,
                    "{crs:?} is off by {error} at {:?}",
                    mercator::to_degrees(world)
                );
            }
        }
    }

    #[test]
    fn all_of_a_domain_has_coordinates() {
        for crs in Crs::all() {
            let Rect { min, max } = crs.domain();
            for shares in
                (0..=8).flat_map(|x| (0..=8).map(move |y| [x, y].map(|it| f64::from(it) / 8.0)))
            {
                let world = [0, 1].map(|axis| min[axis] + (max[axis] - min[axis]) * shares[axis]);
                assert!(
                    crs.forward(world).iter().all(|it| it.abs() < 1e9),
                    "{crs:?} at {shares:?}"
                );
            }
        }
    }

    #[test]
    fn places_off_the_map_stay_in_the_domain() {
        for crs in Crs::all() {
            for far in [[1e12, 1e12], [-1e12, 0.0], [5e5, 1e7], [4.321e6, 3.21e6], [0.0, -1e12]] {
                assert!(crs.domain().grown(1.0).holds(crs.inverse(far)), "{}", crs.name());
            }
        }
    }
}
