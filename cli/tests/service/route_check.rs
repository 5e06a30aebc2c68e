//! `/route-check` on cells written for the purpose.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::support::{Service, serve};

const SHIP: &str = "length=100&beam=10&draught=2.5&air_draught=6";
/// 1,264 m eastwards. A thousandth of a degree is 70.2 m east, and 111.2 m north.
const TRACK: [[f64; 2]; 2] = [[4.001, 51.0], [4.019, 51.0]];

/// An area across the whole canal.
fn across(class: &str, west: f64, east: f64) -> Feature {
    Feature::area(class, rectangle(west, 50.999, east, 51.001))
}

fn cell(name: &str, features: impl IntoIterator<Item = Feature>) -> Chart {
    let mut chart = Chart::new(name).inland("2.4").scale(5_000);
    for feature in features {
        chart.add(feature);
    }
    chart
}

fn water(west: f64, east: f64, depth: f64) -> [Feature; 2] {
    [
        across("M_COVR", west, east).with("CATCOV=1"),
        across("DEPARE", west, east).with(format!("DRVAL1={depth}")),
    ]
}

/// 3 m deep.
fn canal(features: impl IntoIterator<Item = Feature>) -> Chart {
    cell("XX7CANAL", water(4.0, 4.02, 3.0).into_iter().chain(features))
}

pub(crate) fn check(service: &Service, track: &[[f64; 2]], query: &str) -> Value {
    let body = json!({ "type": "LineString", "coordinates": track }).to_string();
    let reply = service.send("POST", &format!("/route-check?{query}"), &[], body.as_bytes());
    assert_eq!(reply.status, 200, "{}", reply.text());
    reply.json()
}

/// The verdict, then each finding's kind, verdict and whole metres.
fn summary(service: &Service, track: &[[f64; 2]], query: &str) -> String {
    let answer = check(service, track, query);
    let word = |value: &Value| value.as_str().unwrap().to_owned();
    let findings = answer["features"].as_array().unwrap().iter().map(|feature| {
        let it = &feature["properties"];
        format!(
            "{} {} {:.0}",
            word(&it["kind"]),
            word(&it["verdict"]),
            it["distance"].as_f64().unwrap()
        )
    });
    [word(&answer["verdict"])].into_iter().chain(findings).collect::<Vec<_>>().join(", ")
}

#[test]
fn water_level_and_draught_decide_what_is_a_shoal() {
    let (_folder, service) = serve([canal([])], &[]);
    assert_eq!(summary(&service, &TRACK, SHIP), "clear");
    assert_eq!(summary(&service, &TRACK, "beam=10&draught=3"), "clear");
    assert_eq!(summary(&service, &TRACK, "beam=10&draught=3.01"), "blocked, shoal blocked 0");
    let low = check(&service, &TRACK, &format!("{SHIP}&water_level=-0.6"));
    let shoal = &low["features"][0]["properties"];
    assert_eq!([&shoal["depth"], &shoal["margin"], &shoal["extent"]], [2.4, -0.1, 1263.6]);
}

#[test]
fn an_unstated_size_is_never_clear() {
    let bridge = across("bridge", 4.005, 4.0052).with("VERCLR=9");
    let (_folder, service) = serve([canal([bridge])], &[]);
    assert_eq!(summary(&service, &TRACK, "beam=10&air_draught=6"), "unknown, size unknown 0");
    assert_eq!(summary(&service, &TRACK, "draught=2&air_draught=6"), "unknown, size unknown 0");
    assert_eq!(summary(&service, &TRACK, "beam=10&draught=2"), "unknown, clearance unknown 281");
}

#[test]
fn the_whole_beam_is_swept_whatever_the_display_hides() {
    // 4.4 m, 3.3 m and 5.6 m beside the track.
    let rock = Feature::point("UWTROC", [4.003, 51.00004]).with_all(["VALSOU=2", "SCAMIN=500"]);
    let sounding = Feature::soundings([[4.004, 50.99997, 2.4], [4.005, 51.0, 2.6]]);
    let pile = Feature::point("PILPNT", [4.006, 51.00005]);
    let wreck = Feature::point("WRECKS", [4.007, 51.0]).with("VALSOU=");
    let deep = Feature::point("OBSTRN", [4.008, 51.0]).with("VALSOU=2.6");
    let gone = Feature::point("PILPNT", [4.009, 51.0]).with("DATEND=20200101");
    let (_folder, service) = serve([canal([rock, sounding, pile, wreck, deep, gone])], &[]);
    let expected = "blocked, danger blocked 140, shoal blocked 211, danger unknown 421";
    assert_eq!(summary(&service, &TRACK, SHIP), expected);
    let hidden = format!("{SHIP}&category=base&hide=depths&cells=XX7OTHER&safety_contour=1");
    assert_eq!(summary(&service, &TRACK, &hidden), expected);
    assert_eq!(summary(&service, &TRACK, "beam=6&draught=2.5"), "unknown, danger unknown 421");
}

#[test]
fn the_outside_of_a_turn_is_swept() {
    let pile = Feature::point("PILPNT", [4.01004, 50.99997]);
    let (_folder, service) = serve([canal([pile])], &[]);
    let turn = [[4.001, 51.0], [4.01, 51.0], [4.01, 51.0008]];
    assert_eq!(summary(&service, &turn, SHIP), "blocked, danger blocked 632");
}

#[test]
fn gaps_holes_and_unknown_depths_are_unknown() {
    let holed = across("DEPARE", 4.0, 4.005).hole(rectangle(4.002, 51.00002, 4.003, 51.0005));
    let first = [across("M_COVR", 4.0, 4.005).with("CATCOV=1"), holed.with("DRVAL1=3")];
    let second = [
        across("M_COVR", 4.006, 4.02).with("CATCOV=1"),
        across("UNSARE", 4.006, 4.01),
        across("DEPARE", 4.01, 4.015).with_all(["DRVAL1=", "DRVAL2=5"]),
    ];
    let (_folder, service) = serve([cell("XX7WEST1", first), cell("XX7EAST1", second)], &[]);
    let expected = "unknown, no-data unknown 70, no-data unknown 281, no-data unknown 351, \
                    no-data unknown 632, no-data unknown 983";
    assert_eq!(summary(&service, &TRACK, SHIP), expected);
    assert_eq!(
        summary(&service, &[[9.0, 9.0], [9.000001, 9.0]], SHIP),
        "unknown, no-data unknown 0"
    );
}

#[test]
fn a_border_between_cells_is_no_gap_but_their_outer_limit_is() {
    let cells = [cell("XX7WEST1", water(4.0, 4.01, 3.0)), cell("XX7EAST1", water(4.01, 4.02, 3.0))];
    let (_folder, service) = serve(cells, &[]);
    assert_eq!(summary(&service, &[[4.0095, 50.9993], [4.0105, 51.0007]], SHIP), "clear");
    let skirting = [[4.001, 51.00098], [4.019, 51.00098]];
    assert_eq!(summary(&service, &skirting, SHIP), "unknown, no-data unknown 0");
}

#[test]
fn the_best_cell_counts_with_its_bathymetry_and_overlays() {
    let coarse = cell("XX6ROUGH", water(4.0, 4.02, 1.0)).usage(6);
    let fine = cell("XX7CLOSE", water(4.0, 4.015, 2.0));
    let survey = cell("XXB7DEEP", water(4.0, 4.01, 4.0)).bathymetric().overlay(7, 9);
    let buoys = cell("XXLBUOYS", [Feature::point("boylat", [4.003, 51.0])]).overlay(7, 9);
    let (_folder, service) = serve([coarse, fine, survey, buoys], &[]);
    let with =
        |draught| summary(&service, &TRACK, &format!("beam=10&draught={draught}&bathymetry=off"));
    assert_eq!(with(2.5), "blocked, danger blocked 140, shoal blocked 632");
    assert_eq!(with(1.5), "blocked, danger blocked 140, shoal blocked 983");
}

#[test]
fn what_is_overhead_is_blocked_unknown_or_must_open() {
    let cable = |at| Feature::line("CBLOHD", [[at, 50.999], [at, 51.001]]);
    let overhead = [
        across("bridge", 4.002, 4.0022).with_all(["CATBRG=1", "VERCLR=6.2", "HORCLR=30"]),
        cable(4.004).with("VERCLR="),
        across("bridge", 4.006, 4.0062).with_all(["CATBRG=5", "VERCCL=3"]),
        across("bridge", 4.008, 4.0082).with_all(["CATBRG=4", "VERCCL=3"]),
        across("bridge", 4.01, 4.0102).with_all(["CATBRG=4", "VERCCL=3", "VERCOP=5"]),
        across("gatcon", 4.012, 4.0121).with_all(["VERCLR=999", "HORCLR=12"]),
        across("bridge", 4.014, 4.0142).with_all(["VERCLR=9", "HORCLR=9"]),
        across("bridge", 4.016, 4.0162).with_all(["VERCLR=9", "HORCLR=0"]),
    ];
    let (_folder, service) = serve([canal(overhead)], &[]);
    let rest = "clearance unknown 211, opening notice 351, opening unknown 491, \
                clearance blocked 632, clearance unknown 772, size blocked 913, size unknown 1053";
    assert_eq!(summary(&service, &TRACK, SHIP), format!("blocked, {rest}"));
    let high_water = summary(&service, &TRACK, &format!("{SHIP}&clearance_level=0.3"));
    assert_eq!(high_water, format!("blocked, clearance blocked 70, {rest}"));
}

#[test]
fn a_lock_charted_with_placeholders_is_of_unknown_size() {
    let lock = across("lokbsn", 4.002, 4.004).with_all(["horcll=999", "horclw=999"]);
    let (_folder, service) = serve([canal([lock])], &[]);
    assert_eq!(summary(&service, &TRACK, SHIP), "unknown, lock unknown 70");
}

#[test]
fn locks_legal_limits_and_restrictions_are_listed() {
    let limits = [
        across("lokbsn", 4.002, 4.004).with_all(["horcll=110", "horclw=11", "HORLEN=130"]),
        across("lokbsn", 4.006, 4.008).with_all(["horcll=0", "horclw=0"]),
        across("lg_sdm", 4.01, 4.012).with_all(["lg_lgs=105", "lg_drt=2.8"]),
        across("resare", 4.014, 4.015).with("restrn=1"),
        across("resare", 4.016, 4.017).with_all(["restrn=7", "PERSTA=--0101", "PEREND=--0131"]),
    ];
    let (_folder, service) = serve([canal(limits)], &[]);
    assert_eq!(
        summary(&service, &TRACK, &format!("{SHIP}&date=2025-06-01")),
        "unknown, lock notice 70, lock unknown 351, size notice 632, restriction notice 913"
    );
    assert_eq!(
        summary(&service, &TRACK, &format!("{SHIP}&length=120&date=2025-01-15")),
        "blocked, lock blocked 70, lock unknown 351, size blocked 632, restriction notice 913, \
         restriction blocked 1053"
    );
}

#[test]
fn a_route_may_cross_180_degrees() {
    let pile = Feature::point("PILPNT", [180.005, 51.0]);
    let date_line = cell("XX7DATES", water(179.99, 180.01, 3.0).into_iter().chain([pile]));
    let (_folder, service) = serve([date_line], &[]);
    let westwards = [[-179.992, 51.0], [179.992, 51.0]];
    assert_eq!(summary(&service, &westwards, SHIP), "blocked, danger blocked 211");
}

#[test]
fn impossible_routes_are_refused() {
    let (_folder, service) = serve([canal([])], &[]);
    let line = |coordinates| format!(r#"{{"type":"LineString","coordinates":{coordinates}}}"#);
    for (query, body, parameter) in [
        ("beam=-3", line("[[4,51],[5,51]]"), "beam"),
        ("", line("[[4,51],[4,51]]"), "the route"),
        ("", line("[[0,0],[170,0],[0,0],[170,0]]"), "the route"),
        ("", line("[[4,51],[4,91]]"), "coordinates[1]"),
        ("", r#"{"type":"Point","coordinates":[4,51]}"#.into(), "the body"),
        ("", "{".into(), "the body"),
    ] {
        let reply = service.send("POST", &format!("/route-check?{query}"), &[], body.as_bytes());
        assert_eq!((reply.status, reply.json()["parameter"].as_str()), (400, Some(parameter)));
    }
    assert_eq!(service.send("POST", "/route-check", &[], &[b' '; (2 << 20) + 1]).status, 413);
}

#[test]
fn no_entry_board_does_not_soften_a_prohibition() {
    let board = |attributes: &[&str]| Feature::point("notmrk", [4.01, 51.0]).with_all(attributes);
    for (attributes, verdict) in
        [(&["catnmk=1"][..], "unknown"), (&["catnmk=1", "RESTRN=7"], "blocked")]
    {
        let (_folder, service) = serve([canal([board(attributes)])], &[]);
        assert_eq!(check(&service, &TRACK, SHIP)["verdict"], verdict);
    }
}

#[test]
fn cell_of_marks_or_of_part_of_the_ground_leaves_the_depths_under_it() {
    let buoys = [[4.0, 50.9995], [4.02, 51.0005]].map(|at| Feature::point("BOYLAT", at));
    let half = [
        across("M_COVR", 4.0, 4.02).with("CATCOV=1"),
        across("DEPARE", 4.0, 4.01).with("DRVAL1=5"),
    ];
    for (upper, first_shoal) in [(buoys, "shoal blocked 0"), (half, "shoal blocked 632")] {
        let (_folder, service) = serve([canal([]), cell("XX7UPPER", upper).scale(1_000)], &[]);
        assert_eq!(summary(&service, &TRACK, SHIP), "clear");
        let deep_ship = summary(&service, &TRACK, "beam=10&draught=4");
        assert_eq!(deep_ship, format!("blocked, {first_shoal}"));
    }
}
