//! The river's axis, and the coordinates that follow it.

use super::described;
use super::terrain::{noise, ramp};
use crate::{Degrees, Feature};

/// Metres upstream from the mouth (negative at sea), and metres towards the right bank.
pub(super) type Spot = [f64; 2];
/// Metres east and north of the mouth. At sea it is the same as a [`Spot`].
pub(super) type Ground = [f64; 2];

/// Where the chart ends upstream.
pub(super) const LENGTH: f64 = 9000.0;
/// How far the chart reaches north and south of the mouth.
pub(super) const BREADTH: f64 = 3600.0;
/// On the Dogger Bank, where the demo hides no real land.
const MOUTH: Degrees = [2.5, 54.7];
const METRES_PER_DEGREE: [f64; 2] = [64_460.0, 111_320.0];
const STEP: f64 = 5.0;
/// The upstream heading at some distances, in degrees anticlockwise from east.
const HEADINGS: [[f64; 2]; 10] = [
    [350.0, 0.0],
    [1150.0, 42.0],
    [2350.0, -34.0],
    [3250.0, -34.0],
    [4600.0, 58.0],
    [5450.0, 58.0],
    [6900.0, -82.0],
    [7000.0, -82.0],
    [8300.0, 30.0],
    [8950.0, 0.0],
];

/// The axis, a point for every step.
pub(super) struct Course(Vec<Ground>);

impl Course {
    pub(super) fn new() -> Self {
        let mut at = [0.0, 0.0];
        let advance = |step: u32| {
            let (here, (north, east)) = (at, libm::sincos(heading((f64::from(step) + 0.5) * STEP)));
            at = [at[0] + east * STEP, at[1] + north * STEP];
            here
        };
        Self((0..=(LENGTH / STEP) as u32 + 1).map(advance).collect())
    }

    pub(super) fn ground(&self, [upstream, across]: Spot) -> Ground {
        if upstream <= 0.0 {
            return [upstream, across];
        }
        let step = ((upstream / STEP) as usize).min(self.0.len() - 2);
        let (from, to, part) = (self.0[step], self.0[step + 1], upstream / STEP - step as f64);
        let (north, east) = libm::sincos(heading(upstream));
        [
            from[0] + (to[0] - from[0]) * part - north * across,
            from[1] + (to[1] - from[1]) * part + east * across,
        ]
    }

    pub(super) fn at(&self, spot: Spot) -> Degrees {
        degrees(self.ground(spot))
    }

    pub(super) fn point(&self, class: &str, spot: Spot, attributes: &str) -> Feature {
        described(Feature::point(class, self.at(spot)), attributes)
    }

    pub(super) fn line(&self, class: &str, path: &[Spot], attributes: &str) -> Feature {
        described(Feature::line(class, path.iter().map(|spot| self.at(*spot))), attributes)
    }

    pub(super) fn area(&self, class: &str, ring: &[Spot], attributes: &str) -> Feature {
        described(Feature::area(class, ring.iter().map(|spot| self.at(*spot))), attributes)
    }
}

pub(super) fn degrees(ground: Ground) -> Degrees {
    [0, 1].map(|axis| MOUTH[axis] + ground[axis] / METRES_PER_DEGREE[axis])
}

/// In radians.
fn heading(upstream: f64) -> f64 {
    let turn =
        |pair: &[[f64; 2]]| (pair[1][1] - pair[0][1]) * ramp(upstream, pair[0][0], pair[1][0]);
    HEADINGS.windows(2).map(turn).sum::<f64>().to_radians()
}

/// How sharply the river turns, from -1 to 1. It is positive where the right bank is the inner one.
pub(super) fn bend(upstream: f64) -> f64 {
    libm::tanh((heading(upstream + 150.0) - heading(upstream - 150.0)) * 2.0)
}

/// The direction upstream, in degrees from north.
pub(super) fn bearing(upstream: f64) -> f64 {
    (90.0 - heading(upstream).to_degrees()).round()
}

/// Evenly spaced values, both ends included, about a step apart.
pub(super) fn steps(from: f64, to: f64, step: f64) -> impl DoubleEndedIterator<Item = f64> + Clone {
    let count = ((to - from).abs() / step).round().max(1.0) as u32;
    (0..=count).map(move |index| from + (to - from) * f64::from(index) / f64::from(count))
}

/// The corners of a box that lies along the river.
pub(super) fn block([lower, upper]: [f64; 2], [left, right]: [f64; 2]) -> [Spot; 4] {
    [[lower, left], [lower, right], [upper, right], [upper, left]]
}

/// A strip between two offsets that vary along the river.
pub(super) fn strip([lower, upper]: [f64; 2], sides: impl Fn(f64) -> [f64; 2]) -> Vec<Spot> {
    let side = |side: usize| steps(lower, upper, 20.0).map(move |upstream| (upstream, side));
    let outline = side(0).chain(side(1).rev());
    outline.map(|(upstream, side)| [upstream, sides(upstream)[side]]).collect()
}

/// An uneven oval.
pub(super) fn blob(centre: [f64; 2], radii: [f64; 2]) -> Vec<[f64; 2]> {
    let rim = |degrees: f64| {
        let (sine, cosine) = libm::sincos(degrees.to_radians());
        let reach = 1.0 + 0.3 * noise([centre[0] + cosine * 1.4, centre[1] + sine * 1.4]);
        [centre[0] + cosine * radii[0] * reach, centre[1] + sine * radii[1] * reach]
    };
    steps(0.0, 355.0, 5.0).map(rim).collect()
}
