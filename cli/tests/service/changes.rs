//! `/changes` and `updates_since`.

use image::RgbaImage;
use senc_writer::{Feature, rectangle};
use serde_json::{Value, json};

use crate::support::{Service, sea};
use crate::workplace::*;

const MOVED: [[f64; 2]; 2] = [[4.02, 51.08], [4.03, 51.08]];
const SOUNDINGS: [[f64; 2]; 2] = [[4.02, 51.06], [4.03, 51.06]];
const WRECK: [f64; 2] = [4.05, 51.07];
const NEW: [f64; 2] = [4.06, 51.08];

/// Version 2 moves, inserts and deletes; 3 renames one buoy; 4 re-issues the cell; 5 adds another.
fn served() -> (Workplace, Service) {
    let (place, mut chart) = (Workplace::new(), sea());
    let soundings = |second: f64| {
        Feature::soundings([0, 1].map(|at| [SOUNDINGS[at][0], SOUNDINGS[at][1], [7.0, second][at]]))
    };
    let buoy = chart.add(Feature::point("BOYSAW", MOVED[0]));
    let depths = chart.add(soundings(7.5));
    let wreck = chart.add(Feature::point("WRECKS", WRECK));
    let area = chart.add(Feature::area("ACHARE", rectangle(4.07, 51.06, 4.09, 51.08)));
    place.compile(&chart.base().unwrap());
    chart.change(buoy, |buoy| buoy.shaped_like(Feature::point("", MOVED[1])));
    chart.change(depths, |depths| depths.shaped_like(soundings(6.5)));
    [wreck, area].into_iter().for_each(|feature| chart.remove(feature));
    chart.add(Feature::point("BOYISD", NEW));
    chart.add(Feature::line("CBLSUB", [[4.01, 51.05], [4.05, 51.05]]));
    place.compile(&chart.update().unwrap());
    chart.change(buoy, |buoy| buoy.with("OBJNAM=Fairway"));
    place.compile(&chart.update().unwrap());
    place.compile(&chart.base().unwrap());
    place.compile(&speck(1));
    let service = place.serve("");
    (place, service)
}

#[test]
fn changes_list_each_feature_with_what_it_was() {
    let (_place, service) = served();
    let changes = service.get("/changes?from=1&to=2").json();
    let features = changes["features"].as_array().unwrap();
    let describe = |it: &Value| {
        format!("{} {}", it["properties"]["change"], it["properties"]["class"]).replace('"', "")
    };
    assert_eq!(
        Vec::from_iter(features.iter().map(describe)).join(", "),
        "inserted BOYISD, inserted CBLSUB, modified BOYSAW, modified SOUNDG, deleted WRECKS, deleted ACHARE"
    );
    assert_eq!(features[2]["properties"]["before"]["geometry"]["coordinates"], json!(MOVED[0]));
    let cut = service.get("/changes?from=1&to=2&limit=1").json();
    assert_eq!((&cut["truncated"], &cut["cells"]), (&json!(true), &changes["cells"]));
    assert_eq!(service.get("/changes?from=3&to=4").json()["features"], json!([]));
    assert_eq!(service.get("/changes").json()["cells"][0]["name"], "XX5S0001");
    assert_eq!(service.get("/changes?from=5").json()["tiles"], json!([]));
    assert_eq!(service.get("/changes?from=x").json()["parameter"], "from");
    assert_eq!(service.get("/changes?to=6").status, 404);
}

#[test]
fn ranges_hold_every_tile_that_differs_and_spare_those_far_away() {
    let (_place, service) = served();
    let listed = |changes: &Value, z: u64, x: u64, y: u64| {
        let within =
            |range: &Value, at| (range[0].as_u64()..=range[1].as_u64()).contains(&Some(at));
        let mut ranges = changes["tiles"].as_array().unwrap().iter();
        ranges.any(|range| range["z"] == z && within(&range["x"], x) && within(&range["y"], y))
    };
    let mut differing = 0;
    for to in [2, 3] {
        let changes = service.get(&format!("/changes?to={to}")).json();
        // A row of tiles right across the cell, through the buoys.
        for x in 66_990..67_025 {
            for y in [43_832, 43_833] {
                let etag = |version| {
                    let path = format!("/v/{version}/tiles/day/all/17/{x}/{y}.png");
                    service.get(&path).header("etag").to_owned()
                };
                let differs = etag(to - 1) != etag(to);
                assert!(!differs || listed(&changes, 17, x, y), "{to}: {x}/{y}");
                differing += usize::from(differs);
            }
        }
        assert!(listed(&changes, 0, 0, 0));
        assert_eq!(listed(&changes, 17, 67_014, 43_833), to == 2);
    }
    assert!(differing >= 3, "{differing}");
}

#[test]
fn updates_since_marks_what_changed_and_nothing_else() {
    let (_place, service) = served();
    let image = |[lon, lat]: [f64; 2], query: &str| -> RgbaImage {
        service.get(&format!("/image.png?center={lon},{lat}&zoom=15&size=80x80&{query}")).picture()
    };
    let is_marked = |at, since: u64| image(at, &format!("updates_since={since}")) != image(at, "");
    for at in [MOVED[0], MOVED[1], SOUNDINGS[1], WRECK, NEW, [4.07, 51.07], [4.03, 51.05]] {
        assert!(is_marked(at, 1), "{at:?}");
        assert_eq!(is_marked(at, 2), at == MOVED[1], "{at:?}");
        assert!(!is_marked(at, 3) && !is_marked(at, 9), "{at:?}");
    }
    assert!(!is_marked(SOUNDINGS[0], 1) && !is_marked(crate::support::BUOY, 1));
    // At zoom 9 the new cable is shorter than one repeat of its line style.
    let cable = "/image.png?center=4.035,51.05&zoom=9&size=4x4";
    assert!(service.get(&format!("{cable}&updates_since=1")).body != service.get(cable).body);
    let text = |tile| service.get(&format!("/tiles/day/all/11/{tile}.mvt?updates_since=1")).text();
    let tiles = ["1046/685", "1047/684", "1047/685"].map(text).concat();
    for symbol in ["CHRVID01", "CHRVID02", "CHRVDEL1", "CHRVDEL2"] {
        assert!(tiles.contains(symbol), "{symbol}");
    }
}

#[test]
fn updates_since_a_collected_version_names_the_parameter() {
    let (place, service) = served();
    place.run("gc --keep 2 --keep-days 0", 0);
    let reply = service.get("/tiles/day/all/9/261/171.png?updates_since=1");
    assert_eq!((reply.status, &reply.json()["parameter"]), (400, &json!("updates_since")));
}
