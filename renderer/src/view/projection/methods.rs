//! The formulas of map projections, on the ellipsoid that WGS 84 and ETRS89 share to 0.1 mm.
//!
//! They start from Web Mercator, in which cells are held. An angle pair is the longitude and the
//! sphere's isometric latitude in radians, and a result is easting and northing.

use std::f64::consts::FRAC_PI_2;

use libm::{
    asin, asinh, atan, atan2, atanh, cos, cosh, exp, hypot, log, sin, sincos, sinh, tan, tanh,
};
use senc_model::plane::{Point, add, sub, times};

const RADIUS: f64 = senc_model::mercator::EQUATORIAL_RADIUS;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const ECCENTRICITY: f64 = 0.081_819_190_842_621_5;
const E2: f64 = ECCENTRICITY * ECCENTRICITY;

/// Krüger's series for the transverse Mercator, in the third flattening.
const N: f64 = FLATTENING / (2.0 - FLATTENING);
const UTM_RADIUS: f64 = 0.9996 * RADIUS / (1.0 + N) * (1.0 + N * N * (0.25 + N * N / 64.0));
const FROM_SPHERE: [f64; 4] = [
    N * (0.5 + N * (-2.0 / 3.0 + N * (5.0 / 16.0 + N * 41.0 / 180.0))),
    N * N * (13.0 / 48.0 + N * (-0.6 + N * 557.0 / 1440.0)),
    N * N * N * (61.0 / 240.0 - N * 103.0 / 140.0),
    N * N * N * N * 49_561.0 / 161_280.0,
];
const TO_SPHERE: [f64; 4] = [
    N * (0.5 + N * (-2.0 / 3.0 + N * (37.0 / 96.0 - N / 360.0))),
    N * N * (1.0 / 48.0 + N * (1.0 / 15.0 - N * 437.0 / 1440.0)),
    N * N * N * (17.0 / 480.0 - N * 37.0 / 840.0),
    N * N * N * N * 4397.0 / 161_280.0,
];

/// A projection about the meridian 0, without false easting or northing.
#[derive(Debug, PartialEq)]
pub(super) enum Method {
    Degrees,
    WebMercator,
    Mercator,
    Utm,
    /// Lambert's conformal conic: the cone's constant, and the radii of the equator and the origin.
    Conic {
        cone: f64,
        equator: f64,
        origin: f64,
    },
    /// Lambert's azimuthal equal-area: the sine and cosine of the origin's authalic latitude, and
    /// the metres east and north to a unit of the authalic sphere.
    EqualArea {
        origin: (f64, f64),
        metres: Point,
    },
}

impl Method {
    /// From the latitudes of the origin and the standard parallels, in degrees.
    pub(super) fn conic(origin: f64, parallels: [f64; 2]) -> Self {
        let isometric = |degrees: f64| to_ellipsoid(asinh(tan(degrees.to_radians())));
        let ([first, second], radii) = (parallels.map(isometric), parallels.map(parallel_radius));
        let cone = log(radii[0] / radii[1]) / (second - first);
        let equator = radii[0] * exp(cone * first) / cone;
        Self::Conic { cone, equator, origin: equator * exp(-cone * isometric(origin)) }
    }

    pub(super) fn equal_area(latitude: f64) -> Self {
        let origin = sincos(asin(zone_area(sin(latitude.to_radians())) / zone_area(1.0)));
        let east = parallel_radius(latitude) / origin.1;
        Self::EqualArea { origin, metres: [east, RADIUS * RADIUS * zone_area(1.0) / 2.0 / east] }
    }

    /// Whether meridians and parallels are upright straight lines.
    pub(super) fn is_cylindrical(&self) -> bool {
        matches!(self, Self::Degrees | Self::WebMercator | Self::Mercator)
    }

    pub(super) fn forward(&self, [lon, rise]: Point) -> Point {
        match *self {
            Self::Degrees => [lon.to_degrees(), atan(sinh(rise)).to_degrees()],
            Self::WebMercator => times([lon, rise], RADIUS),
            Self::Mercator => times([lon, to_ellipsoid(rise)], RADIUS),
            Self::Utm => {
                let rise = to_ellipsoid(rise);
                let sphere = [atanh(sin(lon) / cosh(rise)), atan2(sinh(rise), cos(lon))];
                times(add(sphere, kruger(&FROM_SPHERE, sphere)), UTM_RADIUS)
            }
            Self::Conic { cone, equator, origin } => {
                let (radius, (sin, cos)) =
                    (equator * exp(-cone * to_ellipsoid(rise)), sincos(cone * lon));
                [radius * sin, origin - radius * cos]
            }
            Self::EqualArea { origin: (sin0, cos0), metres } => {
                let (sin_lat, cos_lat) = sincos(asin(zone_area(tanh(rise)) / zone_area(1.0)));
                let factor = (2.0 / (1.0 + sin0 * sin_lat + cos0 * cos_lat * cos(lon))).sqrt();
                let north = cos0 * sin_lat - sin0 * cos_lat * cos(lon);
                times([metres[0] * cos_lat * sin(lon), metres[1] * north], factor)
            }
        }
    }

    /// A place off the map gives angles on its edge, never NaN.
    pub(super) fn inverse(&self, [x, y]: Point) -> Point {
        match *self {
            Self::Degrees => [x.to_radians(), asinh(tan(y.clamp(-90.0, 90.0).to_radians()))],
            Self::WebMercator => [x / RADIUS, y / RADIUS],
            Self::Mercator => [x / RADIUS, to_sphere(y / RADIUS)],
            Self::Utm => {
                let grid = [x, y].map(|metres| (metres / UTM_RADIUS).clamp(-FRAC_PI_2, FRAC_PI_2));
                let [east, north] = sub(grid, kruger(&TO_SPHERE, grid));
                [atan2(sinh(east), cos(north)), to_sphere(atanh(sin(north) / cosh(east)))]
            }
            Self::Conic { cone, equator, origin } => {
                let rise = log(equator / hypot(x, origin - y)) / cone;
                [atan2(x, origin - y) / cone, to_sphere(rise)]
            }
            Self::EqualArea { origin: (sin0, cos0), metres } => {
                let [x, y] = [x / metres[0], y / metres[1]];
                let chord = hypot(x, y).max(1e-15);
                let (sin, cos) = sincos(2.0 * asin((chord / 2.0).min(1.0)));
                let authalic = cos * sin0 + y * sin * cos0 / chord;
                let newton = |sine: f64, _| {
                    let slope = 2.0 * (1.0 - E2) / (1.0 - E2 * sine * sine).powi(2);
                    sine - (zone_area(sine) - authalic * zone_area(1.0)) / slope
                };
                let rise = atanh((0..3).fold(authalic, newton).clamp(-1.0, 1.0));
                [atan2(x * sin, chord * cos0 * cos - y * sin0 * sin), rise]
            }
        }
    }
}

/// The ellipsoid's isometric latitude, from the sphere's.
fn to_ellipsoid(rise: f64) -> f64 {
    rise - ECCENTRICITY * atanh(ECCENTRICITY * tanh(rise))
}

/// Each round gains two digits.
fn to_sphere(rise: f64) -> f64 {
    (0..5).fold(rise, |guess, _| rise + ECCENTRICITY * atanh(ECCENTRICITY * tanh(guess)))
}

fn parallel_radius(degrees: f64) -> f64 {
    let (sin, cos) = sincos(degrees.to_radians());
    RADIUS * cos / (1.0 - E2 * sin * sin).sqrt()
}

/// In proportion to the area between the equator and the latitude with this sine.
fn zone_area(sine: f64) -> f64 {
    (1.0 - E2) * (sine / (1.0 - E2 * sine * sine) + atanh(ECCENTRICITY * sine) / ECCENTRICITY)
}

fn kruger(terms: &[f64; 4], [east, north]: Point) -> Point {
    terms.iter().zip([2.0, 4.0, 6.0, 8.0]).fold([0.0; 2], |sum, (term, order)| {
        let ((sin, cos), growth) = (sincos(order * north), exp(order * east));
        let twice = [cos * (growth - 1.0 / growth), sin * (growth + 1.0 / growth)];
        add(sum, times(twice, term / 2.0))
    })
}
