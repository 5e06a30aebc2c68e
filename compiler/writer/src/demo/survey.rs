//! What lies over the river's chart: a fresh survey of its great bend, and the buoys laid after it.

use super::contours::Soundings;
use super::course::{Course, Spot, steps, strip};
use super::marks::{self, LEFT, RIGHT};
use super::terrain::{self, noise};
use crate::{Chart, Feature};

const SURVEYED: [f64; 2] = [5800.0, 6800.0];
/// The part of the river's width that the survey boat could reach.
const SWATHE: f64 = 0.84;

pub(super) fn bathymetry(course: &Course) -> Chart {
    let mut chart = Chart::new("XXBWEND1").bathymetric().scale(2000);
    let columns: Vec<f64> = steps(SURVEYED[0], SURVEYED[1], 5.0).collect();
    let rows: Vec<f64> = steps(-SWATHE, SWATHE, 0.06).collect();
    let soundings = Soundings::new(&columns, &rows, sample);
    let levels: Vec<f64> = steps(0.0, 9.0, 0.5).collect();
    chart.add(course.area("M_COVR", &soundings.limit(), "CATCOV=1"));
    chart.extend(soundings.features(course, &levels));
    let spots = steps(SURVEYED[0] + 25.0, SURVEYED[1] - 25.0, 50.0)
        .flat_map(|upstream| [-0.55, 0.0, 0.55].map(|side| sample(upstream, side)));
    let depths = spots.map(|(spot, depth)| [course.at(spot)[0], course.at(spot)[1], depth]);
    chart.add(Feature::soundings(depths).with("SCAMIN=8000"));
    chart
}

/// The spot at a part of the half width from the middle, and its depth now that dunes have formed.
fn sample(upstream: f64, side: f64) -> (Spot, f64) {
    let [left, right] = terrain::banks(upstream);
    let spot = [upstream, (left + right + side * (right - left)) / 2.0];
    let dunes = 0.13 * noise([upstream / 38.0, spot[1] / 22.0]);
    (spot, (terrain::depth(spot) * (0.97 + dunes)).max(0.1))
}

pub(super) fn overlay(course: &Course) -> Chart {
    let mut chart = Chart::new("XXAWEND1").inland("2.5").overlay(7, 9).scale(10_000);
    let reach = strip([SURVEYED[0] - 100.0, SURVEYED[1] + 100.0], |_| [-120.0, 120.0]);
    chart.add(course.area("M_COVR", &reach, "CATCOV=1").masked());
    for (upstream, side, name) in [(5950.0, LEFT, "A"), (6300.0, LEFT, "B"), (6650.0, RIGHT, "C")] {
        marks::buoy(&mut chart, course, upstream, side, name);
    }
    chart
}
