//! What real charts have by the hundred, and an overview must thin: bollards, stakes and rocks.

use super::course::{Course, steps};
use super::terrain::{self, HARBOUR, LOCK_GATES, LOCK_SIDES, QUAY_OFFSET, TOWN_QUAY, noise};
use crate::Chart;

/// Like many producers, this one gives them no SCAMIN.
pub(super) fn along_the_river(chart: &mut Chart, course: &Course) {
    let quay =
        steps(TOWN_QUAY[0] + 10.0, HARBOUR[0][0] - 10.0, 15.0).map(|it| [it, QUAY_OFFSET + 2.0]);
    let chamber = steps(LOCK_GATES[0] + 10.0, LOCK_GATES[1] - 10.0, 14.0)
        .flat_map(|upstream| LOCK_SIDES.map(|side| [upstream, side * 1.4]));
    chart.extend(quay.chain(chamber).map(|spot| course.point("MORFAC", spot, "CATMOR=5")));
    // Where barges wait for the lock.
    let berths = steps(3600.0, 4400.0, 25.0).chain(steps(5750.0, 6500.0, 25.0));
    let dolphins = berths.map(|upstream| [upstream, terrain::banks(upstream)[1] + 3.0]);
    chart.extend(dolphins.map(|spot| course.point("MORFAC", spot, "CATMOR=1")));
}

pub(super) fn in_the_estuary(chart: &mut Chart, course: &Course) {
    // Withies mark the swatchway behind Middle Sand.
    for upstream in steps(-4200.0, -2500.0, 85.0) {
        let spot = [upstream, 1330.0 + 60.0 * noise([upstream / 500.0, 3.0])];
        chart.add(course.point("BCNLAT", spot, "BCNSHP=2; CATLAM=1; SCAMIN=350000"));
    }
    for number in (0..24).map(f64::from) {
        let spot = [
            -7000.0 + 420.0 * noise([number * 7.0, 1.0]),
            2250.0 + 260.0 * noise([number * 7.0, 9.0]),
        ];
        let depth = 4.5 + 2.5 * noise([number * 7.0, 17.0]);
        chart.add(course.point(
            "UWTROC",
            spot,
            &format!("VALSOU={depth:.1}; WATLEV=3; SCAMIN=90000"),
        ));
    }
}
