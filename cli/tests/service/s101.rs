//! Every question that is asked of a chart, asked of an S-101 cell.

use senc_writer::{Chart, Feature, File, Handle, rectangle};
use serde_json::{Value, json};

use crate::pick::{pick, said};
use crate::route_check::check;
use crate::support::sea;
use crate::voyages::Trip;
use crate::workplace::Workplace;

const NAME: &str = "101XX00SEA";
const BUOY: [f64; 2] = [4.02, 51.02];
const ODDITY: [f64; 2] = [4.03, 51.08];

/// The water of [`sea`], 12 m deep, with a bridge of 9 m across it.
fn chart() -> (Chart, Handle) {
    let (mut chart, limits) = (Chart::new(NAME).s101("2.0"), rectangle(4.0, 51.0, 4.1, 51.1));
    let scales = ["optimumDisplayScale=20000", "minimumDisplayScale=90000"];
    chart.add(Feature::area("DataCoverage", limits).with_all(scales));
    chart.add(Feature::area("DepthArea", limits).with("depthRangeMinimumValue=12"));
    let span = Feature::area("SpanFixed", rectangle(4.08, 51.0, 4.0803, 51.1));
    let span = chart.add(span.with("verticalClearanceFixed.verticalClearanceValue=9"));
    chart.add(Feature::collection("Bridge", [span]).with("featureName.name=Long Bridge"));
    chart.add(Feature::point("SeaMonster", ODDITY).with("appetite=large"));
    let light = chart.add(Feature::point("LightAllAround", BUOY).with("colour=3"));
    let buoy = Feature::point("LateralBuoy", BUOY).slave(light).with_all([
        "categoryOfLateralMark=1",
        "colour=3",
        "topmark.topmarkDaymarkShape=5",
        "featureName.name=North Bank",
        "featureName.language=eng",
        "featureName[2].name=Noordbank",
        "featureName[2].language=nld",
    ]);
    let buoy = chart.add(buoy);
    (chart, buoy)
}

fn place_with(files: impl IntoIterator<Item = File>) -> Workplace {
    let place = Workplace::new();
    files.into_iter().for_each(|file| place.compile(&file));
    place
}

fn place() -> Workplace {
    place_with(chart().0.base())
}

#[test]
fn dump_and_pick_give_each_feature_once_in_its_own_words() {
    let place = place();
    assert_eq!(place.json("cells", 0)[0]["product"], "S-101");
    let dump = place.json(&format!("dump {NAME}"), 0);
    let kind = |it: &Value| it["properties"]["type"].as_str().unwrap().to_owned();
    assert_eq!(
        Vec::from_iter(dump["features"].as_array().unwrap().iter().map(kind)).join(" "),
        "DataCoverage DepthArea SpanFixed Bridge SeaMonster LightAllAround LateralBuoy"
    );
    let service = place.serve("");
    let picked = pick(&service, BUOY, "zoom=16");
    let types = Vec::from_iter(picked.iter().map(|it| &it["type"]));
    assert_eq!(types[..3], ["LateralBuoy", "LightAllAround", "DepthArea"]);
    let buoy = &picked[0];
    assert_eq!([&buoy["class"], &buoy["name"]], ["BOYLAT", "North Bank"]);
    assert_eq!(buoy["attributes"]["topmark"], json!({ "topmarkDaymarkShape": 5 }));
    assert_eq!(buoy["associations"][0]["type"], "LightAllAround");
    assert_eq!(said(buoy, "Colour"), "red");
    assert_eq!(pick(&service, BUOY, "zoom=16&language=national")[0]["name"], "Noordbank");
    let oddity = &pick(&service, ODDITY, "zoom=16")[0];
    assert_eq!((&oddity["type"], said(oddity, "Appetite")), (&json!("SeaMonster"), "large"));
}

#[test]
fn search_data_tiles_explain_and_export_know_it() {
    let (mut chart, buoy) = chart();
    let place = place_with(chart.base());
    let service = place.serve("");
    for name in ["Noordbank", "Long%20Bridge"] {
        let found = service.get(&format!("/search?q={name}")).json();
        assert_eq!(found["features"].as_array().unwrap().len(), 1, "{found}");
    }
    let data = service.get("/data/10/523/342.mvt").text();
    assert!(data.contains("BOYLAT") && data.contains("LateralBuoy"));
    let path = format!("/explain?cell={NAME}&rcid={}&points=paper", buoy.rcid());
    assert!(service.get(&path).json()["drawings"].to_string().contains("SY(TOPMAR"));
    let hidden = service.get(&format!("{path}&hide=BOYLAT")).json();
    assert_eq!(hidden["drawings"][0]["hidden"]["by"], "setting");
    assert_eq!(place.json("export --zoom 12 --out sea.pmtiles", 0)["tiles"], 6);
}

#[test]
fn a_span_stops_a_tall_ship_under_the_name_of_its_bridge() {
    let place = place();
    let service = place.serve("");
    let ship = |air: u8| format!("length=50&beam=8&draught=3&air_draught={air}");
    let answer = check(&service, &[[4.07, 51.05], [4.09, 51.05]], &ship(10));
    let finding = &answer["features"][0]["properties"];
    assert_eq!([&finding["name"], &finding["verdict"]], ["Long Bridge", "blocked"]);
    let trip = |air| Trip::new(&service, "from=4.07,51.05&to=4.09,51.05", &ship(air));
    assert_eq!(trip(10).stop(), ("bridge", Some(-1.0)));
    assert_eq!((trip(8).is_blocked(), trip(8).number("least_clearance")), (false, 9.0));
}

#[test]
fn changes_and_diff_tell_what_an_update_does() {
    let (mut chart, buoy) = chart();
    let base = chart.base().unwrap();
    chart.change(buoy, |it| it.with_all(["colour=4", "categoryOfLateralMark=2"]));
    let place = place_with([base, chart.update().unwrap()]);
    let changes = place.serve("").get("/changes").json();
    let [changed] = &changes["features"].as_array().unwrap()[..] else { panic!("{changes}") };
    assert_eq!(changed["properties"]["type"], "LateralBuoy");
    assert!(changed.to_string().contains("Colour: red → green"), "{changed}");
    let report = place.json("diff --out out --old-version 1 --new-version 2", 1);
    assert_eq!(report["changes"][0]["class"], "BOYLAT");
}

#[test]
fn it_wins_over_s57_of_its_scale_and_not_over_a_finer_chart() {
    let top = |scale, query| {
        let place = place_with([chart().0.base().unwrap(), sea().scale(scale).base().unwrap()]);
        let service = place.serve("");
        let cell = pick(&service, [4.05, 51.05], &format!("zoom=14&{query}"))[0]["cell"].clone();
        let tile = |query: &str| service.get(&format!("/tiles/day/all/14/8376/5480.png?{query}"));
        assert!(tile(query).body == tile(&format!("cells={}", cell.as_str().unwrap())).body);
        cell
    };
    assert_eq!([top(20_000, ""), top(15_000, ""), top(50_000, "")], [NAME; 3]);
    assert_eq!([top(10_000, ""), top(20_000, "prefer=XX5TEST1")], ["XX5TEST1"; 2]);
}

#[test]
fn zoomed_out_it_does_not_give_way_to_s57_of_its_band() {
    let place = place_with([chart().0.base().unwrap(), sea().scale(40_000).base().unwrap()]);
    let service = place.serve("");
    for zoom in 9..16 {
        assert_eq!(
            pick(&service, [4.05, 51.05], &format!("zoom={zoom}"))[0]["cell"],
            NAME,
            "{zoom}"
        );
    }
}

#[test]
fn a_store_of_format_1_says_how_to_make_room_for_it() {
    let (place, file) = (Workplace::new(), chart().0.base().unwrap());
    place.put("senc-store", &crate::released_stores::sample(1).join("store/senc-store"));
    place.compile(&sea().base().unwrap());
    place.deliver("new", &file);
    assert!(place.run("compile new", 1).concat().contains("run `senc upgrade` first"));
    place.run("upgrade", 0);
    place.run("compile new", 0);
}
