//! The maritime ENC: the estuary with its sands, its buoyed channel and its lighthouse.

use super::contours::Soundings;
use super::course::{BREADTH, Course, Spot, blob, block, steps};
use super::marks::{LEFT, RIGHT, edge_of_deep_water};
use super::terrain::{self, HIGH_WATER, noise};
use super::{add_equipped, crowds};
use crate::{Chart, Feature};

const SEAWARD: f64 = -7600.0;
const LEVELS: [f64; 8] = [HIGH_WATER, 0.0, 2.0, 5.0, 10.0, 20.0, 30.0, 60.0];

/// Name, spot, CATCAM, colours, topmark and light.
const CARDINALS: [(&str, Spot, u8, &str, u8, &str); 3] = [
    ("West Middle", [-4750.0, 1150.0], 4, "6,2,6", 10, "LITCHR=4; SIGGRP=(9); SIGPER=15"),
    ("Long Sand", [-5200.0, -760.0], 1, "2,6", 13, "LITCHR=4; SIGGRP=(1)"),
    ("Outer Knoll", [-6000.0, 1400.0], 3, "6,2", 14, "LITCHR=25; SIGGRP=(6)(1); SIGPER=15"),
];
const NAMES: [(&str, Spot, &str); 5] = [
    ("SEAARE", [-3300.0, 880.0], "Middle Sand"),
    ("SEAARE", [-5000.0, -1380.0], "Long Sand"),
    ("SEAARE", [-6600.0, -2500.0], "Wend Bay"),
    ("LNDRGN", [-2300.0, -2350.0], "Gull Ness"),
    ("LNDRGN", [-1700.0, 1900.0], "North Marsh"),
];

pub(super) fn cell(course: &Course) -> Chart {
    let mut chart = Chart::new("XX4WEND1").usage(4).scale(45_000);
    let limit = block([SEAWARD, 0.0], [-BREADTH, BREADTH]);
    chart.add(course.area("M_COVR", &limit, "CATCOV=1").masked());
    chart.add(course.area("M_NSYS", &limit, "MARSYS=1").masked());
    // The rows close up towards the river's mouth.
    let columns: Vec<f64> = steps(SEAWARD, 0.0, 25.0).collect();
    let rows: Vec<f64> =
        steps(-1.0, 1.0, 0.007).map(|part| BREADTH * part * (0.2 + 0.8 * part.abs())).collect();
    let soundings = Soundings::new(&columns, &rows, |x, y| ([x, y], terrain::depth([x, y])));
    chart.extend(soundings.features(course, &LEVELS));
    chart.add(spot_depths(course));
    buoyage(&mut chart, course);
    lighthouse(&mut chart, course);
    crowds::in_the_estuary(&mut chart, course);
    for (class, spot, name) in NAMES {
        let patch = blob(spot, [250.0, 120.0]);
        chart.add(course.area(class, &patch, &format!("OBJNAM={name}; SCAMIN=120000")));
    }
    let anchorage = block([-6750.0, -6000.0], [-1150.0, -500.0]);
    chart.extend([
        course.area("ACHARE", &anchorage, "OBJNAM=Wend Roads; CATACH=1; SCAMIN=180000"),
        course.area("LNDRGN", &blob([-1250.0, 1250.0], [520.0, 300.0]), "CATLND=2; SCAMIN=90000"),
        course.point("WRECKS", [-6750.0, 780.0], "OBJNAM=Marigold; CATWRK=2; VALSOU=6.4; WATLEV=3"),
        course.point("WRECKS", [-2500.0, -640.0], "CATWRK=5; WATLEV=4; SCAMIN=90000"),
        course.point("UWTROC", [-4300.0, -2500.0], "VALSOU=; WATLEV=3; SCAMIN=90000"),
        course.point("PILBOP", [-7200.0, 450.0], "CATPIL=1; SCAMIN=90000"),
    ]);
    chart
}

fn spot_depths(course: &Course) -> Feature {
    let rows = || steps(200.0 - BREADTH, BREADTH - 200.0, 230.0);
    let grid = steps(SEAWARD + 200.0, -250.0, 290.0).flat_map(|x| rows().map(move |y| [x, y]));
    let scattered = grid.map(|[x, y]| [x + 120.0 * noise([x, y]), y + 100.0 * noise([y, x])]);
    let wet =
        scattered.map(|spot| (course.at(spot), terrain::depth(spot))).filter(|it| it.1 > -1.0);
    // Cut to decimetres, so that none is deeper than its depth area allows.
    let depths = wet.map(|([x, y], depth)| [x, y, (depth * 10.0).floor() / 10.0]);
    Feature::soundings(depths).with("SCAMIN=120000")
}

fn buoyage(chart: &mut Chart, course: &Course) {
    let mut add = |class, spot, hull: &str, topmark: &str, light: &str| {
        let [hull, topmark, light] = [(hull, 90_000), (topmark, 30_000), (light, 30_000)]
            .map(|(it, scale)| format!("{it}; SCAMIN={scale}"));
        add_equipped(
            chart,
            course,
            spot,
            &[(class, &hull), ("TOPMAR", &topmark), ("LIGHTS", &light)],
        );
    };
    for (pair, upstream) in (0..).zip([-3900.0, -2950.0, -2000.0, -1000.0]) {
        // Coming from the sea, the right bank is to port.
        for (side, category, colour, shape, topmark) in [(LEFT, 2, 4, 1, 1), (RIGHT, 1, 3, 2, 5)] {
            let number = 2 * pair + 1 + side;
            add(
                "BOYLAT",
                edge_of_deep_water(upstream, side, 8.5),
                &format!("OBJNAM=W{number}; CATLAM={category}; BOYSHP={shape}; COLOUR={colour}"),
                &format!("TOPSHP={topmark}; COLOUR={colour}"),
                &format!("LITCHR=2; SIGGRP=(1); SIGPER={}; COLOUR={colour}", 3 + pair),
            );
        }
    }
    for (name, spot, category, colours, topmark, light) in CARDINALS {
        let hull =
            format!("OBJNAM={name}; CATCAM={category}; BOYSHP=4; COLOUR={colours}; COLPAT=1");
        let topmark = format!("TOPSHP={topmark}; COLOUR=2");
        add("BOYCAR", spot, &hull, &topmark, &format!("{light}; COLOUR=1"));
    }
    let hull = "OBJNAM=Wend; BOYSHP=4; COLOUR=3,1; COLPAT=2";
    add("BOYSAW", [-6500.0, 0.0], hull, "TOPSHP=3; COLOUR=3", "LITCHR=7; SIGPER=8; COLOUR=1");
}

/// Its white sector leads in between the sands.
fn lighthouse(chart: &mut Chart, course: &Course) {
    let mut spot = [-2300.0, -900.0];
    while terrain::depth(spot) > HIGH_WATER - 0.4 {
        spot[1] -= 10.0;
    }
    let sectors = [(4, 80, 101), (1, 101, 112), (3, 112, 190)].map(|(colour, from, to)| {
        let rhythm = "LITCHR=8; SIGGRP=(2); SIGPER=10; HEIGHT=24; VALNMR=9";
        format!("COLOUR={colour}; SECTR1={from}; SECTR2={to}; {rhythm}; SCAMIN=180000")
    });
    let tower = ("LNDMRK", "OBJNAM=Gull Ness Light; CATLMK=17; FUNCTN=33; CONVIS=1; SCAMIN=180000");
    let parts: Vec<_> =
        [tower].into_iter().chain(sectors.iter().map(|it| ("LIGHTS", it.as_str()))).collect();
    add_equipped(chart, course, spot, &parts);
}

/// A Marine Information Overlay, with the codes of the example in `preslib/examples/wildlife`.
pub(super) fn wildlife(course: &Course) -> Chart {
    let mut chart = Chart::new("XXMM0WEN").mio().scale(45_000);
    let refuge = blob([-3250.0, 900.0], [850.0, 330.0]);
    chart.add(course.area("M_COVR", &refuge, "CATCOV=1").masked());
    chart.add(course.area("30300", &refuge, "OBJNAM=Middle Sand refuge; 30300=1"));
    chart.add(course.point("30301", [-2950.0, 760.0], "30301=140"));
    chart
}
