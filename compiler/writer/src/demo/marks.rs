//! The river's buoys, beacons and notice marks.

use super::add_equipped;
use super::bridges::POWER_LINE;
use super::course::{Course, Spot, bearing};
use super::terrain::{self, HARBOUR_ENTRANCE, QUAY_OFFSET};
use crate::Chart;

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;
const BUOYS: [f64; 7] = [550.0, 1150.0, 1750.0, 2250.0, 3550.0, 4150.0, 8250.0];

/// Distance, bank, and the attributes of each board on the post.
const NOTICES: [(f64, usize, &[&str]); 10] = [
    (380.0, LEFT, &["catnmk=32; fnctnm=2; INFORM=12"]),
    (1500.0, LEFT, &["catnmk=8; fnctnm=1; addmrk=2; INFORM=Gas pipe"]),
    (2400.0, LEFT, &["catnmk=39; fnctnm=3; INFORM=9.1", "catnmk=11; fnctnm=1"]),
    (2530.0, RIGHT, &["catnmk=72; fnctnm=5; addmrk=3", "catnmk=91; fnctnm=5"]),
    (3190.0, RIGHT, &["catnmk=6; fnctnm=1; addmrk=4"]),
    (
        3900.0,
        LEFT,
        &["catnmk=37; fnctnm=2; INFORM=VHF 20", "catnmk=33; fnctnm=2", "catnmk=3; fnctnm=1"],
    ),
    (4780.0, LEFT, &["catnmk=1; fnctnm=1"]),
    (5340.0, LEFT, &["catnmk=1; fnctnm=1", "catnmk=52; fnctnm=5"]),
    (7150.0, RIGHT, &["catnmk=42; fnctnm=3; disbk1=15"]),
    (POWER_LINE - 90.0, RIGHT, &["catnmk=51; fnctnm=5; addmrk=2; INFORM=19 m"]),
];

pub(super) fn add(chart: &mut Chart, course: &Course) {
    for (number, upstream) in (0..).zip(BUOYS) {
        for side in [LEFT, RIGHT] {
            buoy(chart, course, upstream, side, &(2 * number + 1 + side).to_string());
        }
    }
    for (upstream, colour) in [(HARBOUR_ENTRANCE[0] - 5.0, 3), (HARBOUR_ENTRANCE[1] + 5.0, 4)] {
        let beacon = format!("BCNSHP=1; catlam={}; COLOUR={colour}; SCAMIN=12000", 18 + colour);
        let light = format!("COLOUR={colour}; LITCHR=1; SCAMIN=12000");
        let parts = [("bcnlat", beacon.as_str()), ("LIGHTS", &light)];
        add_equipped(chart, course, [upstream, QUAY_OFFSET + 4.0], &parts);
    }
    for (upstream, side, boards) in NOTICES {
        let (outwards, impact) = if side == LEFT { (-14.0, 1) } else { (14.0, 2) };
        let post = [upstream, terrain::banks(upstream)[side] + outwards];
        for board in boards {
            let attributes = format!("{board}; dirimp={impact}; bnkwtw={}; SCAMIN=12000", side + 1);
            chart.add(course.point("notmrk", post, &attributes));
        }
    }
    let pipe = terrain::banks(1540.0).map(|bank| [1540.0, bank * 1.3]);
    chart.add(course.line("PIPSOL", &pipe, "PRODCT=2; SCAMIN=22000"));
    let call = format!("OBJNAM=1; COMCHA=20; TRAFIC=3; ORIENT={}; SCAMIN=12000", bearing(4000.0));
    chart.add(course.point("rdocal", [4000.0, 0.0], &call));
}

/// A buoy at the edge of the deep water. CEVNI has red cans by the right bank, green cones by the
/// left.
pub(super) fn buoy(chart: &mut Chart, course: &Course, upstream: f64, side: usize, name: &str) {
    let (category, colour, shape, topmark) =
        if side == RIGHT { (7, 3, 2, 5) } else { (8, 4, 1, 1) };
    let shared = format!("COLOUR={colour}; SCAMIN=30000");
    let hull = format!("OBJNAM={name}; catlam={category}; BOYSHP={shape}; marsys=11; {shared}");
    let topmark = format!("TOPSHP={topmark}; COLOUR={colour}; SCAMIN=12000");
    let light = format!("LITCHR=2; SIGGRP=(1); SIGPER=4; COLOUR={colour}; SCAMIN=12000");
    let parts = [("boylat", hull.as_str()), ("TOPMAR", &topmark), ("LIGHTS", &light)];
    add_equipped(chart, course, edge_of_deep_water(upstream, side, 2.4), &parts);
}

/// Where the water becomes shoaler than a depth, going from the middle of the channel to one side.
pub(super) fn edge_of_deep_water(upstream: f64, side: usize, depth: f64) -> Spot {
    let step = if side == RIGHT { 1.0 } else { -1.0 };
    let mut spot = [upstream, terrain::channel(upstream)];
    while terrain::depth(spot) > depth && spot[1].abs() < 1000.0 {
        spot[1] += step;
    }
    spot
}
