//! The land beside the river: Wendham and its harbour, villages, roads, woods and a lake.

use super::bridges::{ARCHED, BASCULE};
use super::course::{Course, Ground, blob, block, degrees, steps};
use super::described;
use super::terrain::{self, HARBOUR, HARBOUR_ENTRANCE, QUAY_OFFSET, TOWN_QUAY, noise};
use crate::{Chart, Feature};

/// Class, centre, radii and attributes.
const PATCHES: [(&str, Ground, [f64; 2], &str); 9] = [
    ("BUAARE", [430.0, -560.0], [300.0, 240.0], "OBJNAM=Wendmouth; CATBUA=3"),
    ("BUAARE", [3900.0, 1180.0], [230.0, 170.0], "OBJNAM=Alder; CATBUA=3"),
    ("BUAARE", [6450.0, 420.0], [240.0, 170.0], "OBJNAM=Highfield; CATBUA=3"),
    ("LAKARE", [5250.0, -700.0], [420.0, 190.0], "OBJNAM=Heron Mere"),
    ("LAKARE", [1500.0, 1900.0], [230.0, 130.0], ""),
    ("LNDRGN", [1250.0, -230.0], [330.0, 200.0], "CATLND=2; SCAMIN=45000"),
    ("VEGATN", [5200.0, 500.0], [230.0, 420.0], "CATVEG=6; SCAMIN=45000"),
    ("VEGATN", [2800.0, 2100.0], [700.0, 380.0], "CATVEG=6; SCAMIN=45000"),
    ("VEGATN", [3700.0, -1500.0], [600.0, 330.0], "CATVEG=6; SCAMIN=45000"),
];

pub(super) fn add(chart: &mut Chart, course: &Course) {
    for (class, centre, radii, attributes) in PATCHES {
        let ring = blob(centre, radii).into_iter().map(degrees);
        chart.add(described(Feature::area(class, ring), attributes));
    }
    town(chart, course);
    harbour(chart, course);
    for side in [-1.0, 1.0] {
        for (upstream, end) in [(ARCHED, 72.0 - side * 6.0), (BASCULE, 190.0)] {
            let drift = |out: f64| (out - end) * (0.12 + 0.07 * noise([out / 700.0, upstream]));
            let bridgehead = course.ground([upstream, side * end]);
            let path = steps(end, 2900.0, 50.0).map(|out| {
                degrees([bridgehead[0] + drift(out), bridgehead[1] + side * (out - end)])
            });
            chart.add(Feature::line("ROADWY", path).with("CATROD=2").with("SCAMIN=90000"));
        }
    }
}

fn town(chart: &mut Chart, course: &Course) {
    // Each half of the town is a lobe that rests on its bank.
    let lobe = |centre: f64, length: f64, bank: f64, depth: f64| -> Vec<_> {
        let rim = |angle: f64| {
            let (sine, cosine) = libm::sincos(angle.to_radians());
            let reach = 1.0 + 0.25 * sine * noise([angle / 22.0, bank]);
            [centre + cosine * length * reach, bank + sine.abs().sqrt() * depth * reach]
        };
        steps(0.0, 180.0, 4.0).map(rim).collect()
    };
    let north = lobe(2800.0, 440.0, 250.0, 330.0);
    let old_town =
        [[2390.0, 140.0], [2490.0, 125.0], [2495.0, 84.0], [2800.0, 84.0], [2800.0, 250.0]];
    let north: Vec<_> = north.into_iter().chain(old_town).collect();
    chart.add(course.area("BUAARE", &north, "OBJNAM=Wendham; CATBUA=4"));
    chart.add(course.area("BUAARE", &lobe(2760.0, 300.0, -125.0, -260.0), "CATBUA=4"));
    let landmarks = [
        ([2600.0, 230.0], "CATLMK=17; FUNCTN=20; OBJNAM=St Nicholas"),
        ([3190.0, 330.0], "CATLMK=3"),
        ([6250.0, -270.0], "CATLMK=18; OBJNAM=Alder Mill"),
    ];
    for (spot, kind) in landmarks {
        chart.add(course.point("LNDMRK", spot, &format!("{kind}; CONVIS=1; SCAMIN=30000")));
    }
}

fn harbour(chart: &mut Chart, course: &Course) {
    let [[lower, upper], [near, far]] = HARBOUR;
    let quay = [
        [TOWN_QUAY[0], terrain::banks(TOWN_QUAY[0])[1] + 20.0],
        [TOWN_QUAY[0], QUAY_OFFSET],
        [lower, QUAY_OFFSET],
        [lower, far],
        [2990.0, far],
        [2990.0, 160.0],
        [3015.0, 160.0],
        [3015.0, far],
        [upper, far],
        [upper, near],
        [HARBOUR_ENTRANCE[1], near],
        [HARBOUR_ENTRANCE[1], QUAY_OFFSET],
        [TOWN_QUAY[1], QUAY_OFFSET],
    ];
    chart.add(course.line("SLCONS", &quay, "CATSLC=6; WATLEV=2; SCAMIN=22000"));
    let basin = block([lower, upper], [near, 160.0]);
    chart.add(course.area("hrbbsn", &basin, "OBJNAM=Wendham Harbour; SCAMIN=12000").masked());
    for upstream in steps(3035.0, 3119.0, 28.0) {
        let pontoon = block([upstream, upstream + 3.0], [178.0, far - 1.0]);
        chart.add(course.area("PONTON", &pontoon, "SCAMIN=12000"));
    }
    for upstream in [2925.0, 3020.0, 3115.0] {
        let shed = block([upstream, upstream + 65.0], [78.0, 98.0]);
        chart.add(course.area("BUISGL", &shed, "FUNCTN=15; CONVIS=1; SCAMIN=12000"));
    }
    let town_quay = [[2530.0, QUAY_OFFSET - 1.0], [2650.0, QUAY_OFFSET - 1.0]];
    chart.extend([
        course.line("berths", &town_quay, "OBJNAM=Town Quay; SCAMIN=8000"),
        course.point("HRBFAC", [3078.0, 236.0], "CATHAF=5; OBJNAM=Wendham Marina; SCAMIN=12000"),
        course.point("termnl", [2910.0, 236.0], "cathaf=10; OBJNAM=North Wharf; SCAMIN=12000"),
        course.point("CRANES", [2960.0, 228.0], "SCAMIN=8000"),
    ]);
}
