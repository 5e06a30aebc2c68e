//! What crosses the river: an arched bridge, a bascule bridge and a power line. A low bridge over
//! the Mill Cut sends tall ships the long way round.

use super::course::{Course, bearing, block, steps};
use super::river::location_code;
use super::terrain;
use crate::{Chart, Feature, Handle};

pub(super) const ARCHED: f64 = 2720.0;
pub(super) const BASCULE: f64 = 9.0;
pub(super) const POWER_LINE: f64 = 7600.0;
const MILL_BRIDGE: f64 = 6400.0;
const HALF_DECK: f64 = 8.0;
/// Each arch's sides, and the clearances of its pieces.
const ARCHES: [([f64; 2], &[f64]); 3] = [
    ([-78.0, -33.0], &[3.1, 5.4, 6.2, 5.4, 3.1]),
    ([-27.0, 27.0], &[4.2, 6.5, 7.9, 8.7, 9.1, 8.7, 7.9, 6.5, 4.2]),
    ([33.0, 66.0], &[3.4, 5.6, 3.4]),
];

pub(super) fn add(chart: &mut Chart, course: &Course) {
    arched(chart, course);
    bascule(chart, course);
    let middle = terrain::mill_cut_offset(MILL_BRIDGE);
    let deck = block([MILL_BRIDGE - 12.0, MILL_BRIDGE + 12.0], [middle - 42.0, middle + 42.0]);
    let low = "OBJNAM=Mill Bridge; CATBRG=1; VERCLR=4.5; HORCLR=60; SCAMIN=30000";
    chart.add(course.area("bridge", &deck, low));
    let masts = [[POWER_LINE, -130.0], [POWER_LINE, 130.0]];
    chart.add(course.line("cblohd", &masts, "CATCBL=1; VERCLR=19; SCAMIN=45000"));
    chart.extend(masts.map(|mast| course.point("PYLONS", mast, "CATPYL=1; SCAMIN=22000")));
}

fn arched(chart: &mut Chart, course: &Course) {
    let identity = identity("Wendham Bridge", ARCHED);
    let mut members = Vec::new();
    for ([left, right], clearances) in ARCHES {
        let width = (right - left) / clearances.len() as f64;
        let pieces = steps(left, right, width).zip(steps(left, right, width).skip(1));
        let pieces: Vec<Handle> = (pieces.zip(clearances))
            .map(|((from, to), clearance)| {
                let attributes = format!("CATBRG=1; VERCLR={clearance}; HORCLR={}", right - left);
                let joints =
                    [from, to].into_iter().filter(|at| (left + 1.0..right - 1.0).contains(at));
                let piece = joints.fold(span(course, ARCHED, [from, to], &attributes), |it, at| {
                    it.masked_along(
                        [-HALF_DECK, HALF_DECK].map(|end| course.at([ARCHED + end, at])),
                    )
                });
                chart.add(piece)
            })
            .collect();
        chart.add(Feature::collection("c_brga", pieces.iter().copied()));
        members.extend(pieces);
    }
    for sides in [[-33.0, -27.0], [27.0, 33.0]] {
        members.push(chart.add(pier(course, ARCHED, sides)));
    }
    // Keep between the diamonds, and steer for the yellow one.
    for (face, turn) in [(-HALF_DECK, 0.0), (HALF_DECK, 180.0)] {
        let side = -face.signum() * 16.0;
        for (across, category, function) in [(side, 12, 1), (0.0, 44, 4), (-side, 13, 1)] {
            let attributes = format!(
                "catnmk={category}; fnctnm={function}; ORIENT={}; SCAMIN=4000",
                bearing(ARCHED) + turn
            );
            members.push(chart.add(course.point("notmrk", [ARCHED + face, across], &attributes)));
        }
    }
    chart.add(super::described(Feature::collection("C_AGGR", members), &identity));
}

fn bascule(chart: &mut Chart, course: &Course) {
    let mut members = [
        span(course, BASCULE, [-190.0, -28.0], "CATBRG=1; VERCLR=5.2; HORCLR=90"),
        span(course, BASCULE, [-20.0, 20.0], "CATBRG=5; VERCCL=5.8; VERCOP=42; HORCLR=40"),
        span(course, BASCULE, [28.0, 190.0], "CATBRG=1; VERCLR=5.2; HORCLR=90"),
    ]
    .map(|span| chart.add(span))
    .to_vec();
    for sides in [[-28.0, -20.0], [20.0, 28.0]] {
        members.push(chart.add(pier(course, BASCULE, sides)));
    }
    let whole = Feature::collection("C_AGGR", members);
    chart.add(super::described(whole, &identity("Wendmouth Bridge", BASCULE)));
}

fn identity(name: &str, upstream: f64) -> String {
    format!("OBJNAM={name}; unlocd={}", location_code("B0001", upstream))
}

fn span(course: &Course, upstream: f64, sides: [f64; 2], attributes: &str) -> Feature {
    let deck = block([upstream - HALF_DECK, upstream + HALF_DECK], sides);
    let place = format!("hunits=3; wtwdis={}; SCAMIN=30000", upstream / 1000.0);
    course.area("bridge", &deck, &format!("{attributes}; {place}"))
}

fn pier(course: &Course, upstream: f64, sides: [f64; 2]) -> Feature {
    let base = block([upstream - HALF_DECK, upstream + HALF_DECK], sides);
    course.area("PYLONS", &base, "CATPYL=5; WATLEV=2; SCAMIN=22000")
}
