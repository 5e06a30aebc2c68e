//! The coordinate reference systems that a view can be drawn in.

use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use senc_model::Bounds;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::{Point, Rect, add, sub};

use super::image_of;
use super::methods::Method;

/// A projection that is made for one region is used this many degrees to each side of its meridian.
const REGIONAL_REACH: f64 = 60.0;

/// A coordinate reference system. ETRS89 is taken to be WGS 84, as PROJ takes it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Crs(&'static Definition);

#[derive(Debug, PartialEq)]
struct Definition {
    name: String,
    axes: Axes,
    method: Method,
    /// In degrees.
    meridian: f64,
    /// The false easting and northing.
    origin: Point,
}

#[derive(Debug, PartialEq)]
enum Axes {
    EastNorth,
    NorthEast,
}

static DEFINITIONS: LazyLock<Vec<Definition>> = LazyLock::new(|| {
    use Axes::{EastNorth, NorthEast};

    let epsg = |code: u32, axes, method, meridian, origin| {
        let name = format!("EPSG:{code}");
        Definition { name, axes, method, meridian, origin }
    };
    let global = |code, axes, method| epsg(code, axes, method, 0.0, [0.0; 2]);
    let utm = |code, axes, zone: u32, northing| {
        epsg(code, axes, Method::Utm, f64::from(zone) * 6.0 - 183.0, [5e5, northing])
    };
    let belgium = Method::conic(50.797_815, [49.0 + 5.0 / 6.0, 51.0 + 1.0 / 6.0]);
    let mut all = vec![
        global(3857, EastNorth, Method::WebMercator),
        Definition { name: "CRS:84".into(), ..global(4326, EastNorth, Method::Degrees) },
        global(4326, NorthEast, Method::Degrees),
        global(4258, NorthEast, Method::Degrees),
        global(3395, EastNorth, Method::Mercator),
        epsg(3034, NorthEast, Method::conic(52.0, [35.0, 65.0]), 10.0, [4e6, 2.8e6]),
        epsg(3035, NorthEast, Method::equal_area(52.0), 10.0, [4.321e6, 3.21e6]),
        epsg(2154, EastNorth, Method::conic(46.5, [49.0, 44.0]), 3.0, [7e5, 6.6e6]),
        epsg(3416, NorthEast, Method::conic(47.5, [49.0, 46.0]), 40.0 / 3.0, [4e5, 4e5]),
        epsg(3812, EastNorth, belgium, 4.359_215_833_333, [649_328.0, 665_262.0]),
        utm(3067, EastNorth, 35, 0.0),
    ];
    all.extend((28..=37).map(|zone| utm(25_800 + zone, EastNorth, zone, 0.0)));
    all.extend((28..=37).map(|zone| utm(3012 + zone, NorthEast, zone, 0.0)));
    all.extend((1..=60).map(|zone| utm(32_600 + zone, EastNorth, zone, 0.0)));
    all.extend((1..=60).map(|zone| utm(32_700 + zone, EastNorth, zone, 1e7)));
    all
});

impl Crs {
    /// Every system, the global ones first.
    pub fn all() -> impl Iterator<Item = Self> {
        DEFINITIONS.iter().map(Self)
    }

    /// The system of a name such as `EPSG:25832` or `CRS:84`.
    pub fn find(name: &str) -> Option<Self> {
        // Web Mercator's name from before it had a code is still sent by old clients.
        let name = if name.eq_ignore_ascii_case("EPSG:900913") { "EPSG:3857" } else { name };
        Self::all().find(|crs| crs.name().eq_ignore_ascii_case(name))
    }

    /// Its authority and code.
    pub fn name(self) -> &'static str {
        &self.0.name
    }

    /// Whether its authority puts latitude or northing first. Here, east always comes first.
    pub fn is_north_first(self) -> bool {
        self.0.axes == Axes::NorthEast
    }

    /// Whether it serves the whole world.
    pub fn is_global(self) -> bool {
        self.0.method.is_cylindrical()
    }

    /// The coordinates of a longitude and latitude.
    pub fn project(self, position: [f64; 2]) -> [f64; 2] {
        self.forward(mercator::to_world(position))
    }

    /// The least and greatest coordinates of a box in degrees; `None` if the system is made for
    /// another part of the world.
    pub fn box_around(self, bounds: &Bounds) -> Option<[f64; 4]> {
        const NEAR_DEGREES: f64 = 10.0;
        let near =
            (bounds.west - NEAR_DEGREES..bounds.east + NEAR_DEGREES).contains(&self.0.meridian);
        let world = mercator::world_rect(bounds);
        let Rect { min, max } = image_of(world, self.is_global(), |point| self.forward(point));
        ((near || self.is_global()) && world.touches(&self.domain()))
            .then_some([min[0], min[1], max[0], max[1]])
    }

    pub(super) fn meridian(self) -> f64 {
        mercator::to_world([self.0.meridian, 0.0])[0]
    }

    /// The part of the world that it draws. A global system repeats it twice to each side.
    pub(super) fn domain(self) -> Rect {
        let (reach, bottom) = match self.0.method {
            Method::Utm => (REGIONAL_REACH / 360.0 * WORLD, WORLD),
            _ if self.is_global() => (2.5 * WORLD, WORLD),
            _ => (REGIONAL_REACH / 360.0 * WORLD, WORLD / 2.0),
        };
        Rect { min: [self.meridian() - reach, 0.0], max: [self.meridian() + reach, bottom] }
    }

    /// From world units. What lies beyond the domain lands on its edge.
    pub(super) fn forward(self, world: Point) -> Point {
        let [x, y] = self.confined(world);
        let angles = [(x - self.meridian()) / WORLD * TAU, PI - y / WORLD * TAU];
        add(self.0.method.forward(angles), self.0.origin)
    }

    pub(super) fn inverse(self, coordinates: Point) -> Point {
        let [lon, rise] = self.0.method.inverse(sub(coordinates, self.0.origin));
        self.confined([lon / TAU * WORLD + self.meridian(), (PI - rise) / TAU * WORLD])
    }

    fn confined(self, world: Point) -> Point {
        let Rect { min, max } = self.domain();
        [0, 1].map(|axis| world[axis].clamp(min[axis], max[axis]))
    }
}

#[cfg(test)]
mod tests {
    use senc_model::plane::distance;

    use super::*;

    #[test]
    fn every_system_returns_a_position_to_within_a_centimetre() {
        for crs in Crs::all() {
            for [east, lat] in [[0.0, 52.0], [-9.0, 71.0], [14.0, 28.0], [3.0, 0.5]] {
                let world = mercator::to_world([crs.0.meridian + east, lat]);
                let error = distance(crs.inverse(crs.forward(world)), world);
                assert!(error < 1.0, "{} is off by {error} at {east}, {lat}", crs.name());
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
