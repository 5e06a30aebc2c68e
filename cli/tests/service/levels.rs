//! Gauge feeds, surveys and MIOs, mostly on the demo chart.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::Value;

use crate::nts::eventually;
use crate::publisher::Publisher;
use crate::support::{Service, senc, write_base};

const STATUS: &str = "senc-water-level";
const BELOW_THE_LOCK: &str = "/image.png?waterway=Wend&km=2.7&zoom=17&size=256x256";
const ABOVE_THE_LOCK: &str = "/image.png?waterway=Wend&km=7.5&zoom=17&size=256x256";

fn serve(feed: &str) -> (tempfile::TempDir, Service) {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("gauges.csv");
    std::fs::write(&file, feed).unwrap();
    let flags = ["--gauge-interval".as_ref(), "1".as_ref(), "--gauges".as_ref(), file.as_os_str()];
    let service = Service::start(flags);
    (folder, service)
}

#[test]
fn the_bridges_of_a_waterway_follow_the_live_level_of_their_pound() {
    let (_folder, service) = serve("gauge;level\nWendmouth;4\nAlder Lock Lower;4\n");
    let bridges = |level| {
        service.get(&format!("/waterways/Wend?clearance_level={level}")).json()["bridges"].take()
    };
    let (charted, live) = (bridges("0"), bridges("live"));
    let level = live[0]["clearance_level"].as_f64().unwrap();
    let [before, after] = [&charted, &live].map(|it| it[0]["clearance"].as_f64().unwrap());
    assert!(level > 0.5 && (before - level - after).abs() < 0.011, "{charted} {live}");
    let [lon, lat] = [0, 1].map(|axis| live[0]["position"][axis].as_f64().unwrap());
    let here =
        service.get(&format!("/locate?lon={}&lat={lat}&clearance_level=live", lon + 0.001)).json();
    assert!(
        ["ascending", "descending"].iter().any(|way| here[way]["bridge"]["clearance"] == after),
        "{here}"
    );
}

#[test]
fn live_levels_draw_as_the_same_fixed_ones_and_stop_at_the_lock() {
    // Both read 1.5 m below their charted references.
    let (_folder, service) = serve("gauge;level\nWendmouth;-1,0\nAlder Lock Lower;-70 cm\n");
    let live = service.get(&format!("{BELOW_THE_LOCK}&water_level=live"));
    assert_eq!(live.header(STATUS), "live");
    assert_eq!(
        live.picture(),
        service.get(&format!("{BELOW_THE_LOCK}&water_level=-1.5")).picture()
    );
    assert_ne!(live.picture(), service.get(BELOW_THE_LOCK).picture());

    let above = service.get(&format!("{ABOVE_THE_LOCK}&water_level=live"));
    assert_eq!(above.header(STATUS), "charted");
    assert_eq!(above.picture(), service.get(ABOVE_THE_LOCK).picture());
    let whole = service.get("/image.png?waterway=Wend&km=5&zoom=14&water_level=live");
    assert_eq!(whole.header(STATUS), "partial");
}

#[test]
fn a_route_check_takes_the_level_between_two_gauges() {
    // Clearances lose nothing at km 0.2 and 0.94 m at km 4.9, so 0.5 m at the bridge.
    let (_folder, service) = serve("gauge,level\nWendmouth,2.0\nXXWEN00001G000100049,3.24\n");
    let check = |stretch: &str| {
        let ship = "beam=4&draught=1&air_draught=8.8&clearance_level=live";
        service.get(&format!("/route-check?waterway=Wend&{stretch}&{ship}")).json()
    };
    let answer = check("from_km=2.6&to_km=2.8");
    assert_eq!((&answer["verdict"], &answer["levels"]), (&"blocked".into(), &"live".into()));
    let features = answer["features"].as_array().unwrap();
    let bridge = features.iter().find(|it| it["properties"]["kind"] == "clearance").unwrap();
    assert_eq!(bridge["properties"]["clearance"], 8.59);

    let above = check("from_km=7.5&to_km=7.7");
    assert_eq!((&above["verdict"], &above["levels"]), (&"unknown".into(), &"charted".into()));
}

#[test]
fn a_stale_reading_falls_back_and_a_fresh_one_replaces_the_cached_tile() {
    let (folder, service) = serve("gauge,level,time\nWendmouth,-1,2020-01-01T00:00:00Z\n");
    let tiles = service.get("/tiles/day/standard.json?water_level=live").json();
    let url = tiles["tiles"][0].as_str().unwrap().replace("{z}/{x}/{y}", "15/16612/10411");
    let stale = service.get(&url);
    assert_eq!(
        (stale.header(STATUS), stale.header("cache-control")),
        ("charted", "public, no-cache")
    );
    assert_eq!(service.get("/gauges").json()[0]["problem"], "its reading is stale");

    std::fs::write(folder.path().join("gauges.csv"), "gauge,level\nWendmouth,-1\n").unwrap();
    eventually(|| service.get("/gauges").json()[0]["problem"] == Value::Null);
    let fresh = service.get(&url);
    assert_ne!(fresh.header(STATUS), "charted");
    assert_ne!(fresh.header("etag"), stale.header("etag"));
}

#[test]
fn a_feed_at_a_url_places_a_gauge_that_the_chart_lacks() {
    let body = r#"{"gauges": [{"name": "Mill", "waterway": "wend", "km": 7, "level_cm": 250,
                   "depth_reference": 1.5}]}"#;
    let service = Publisher::start(|_| (200, body.into())).subscriber(&["--gauges", "@/levels"]);
    let gauge = &service.get("/gauges").json()[0];
    assert_eq!((&gauge["waterway"], &gauge["water_level"]), (&"Wend".into(), &1.0.into()));
}

#[test]
fn a_bad_row_is_a_warning_with_its_line() {
    let (_folder, service) = serve("gauge,level\nWendmouth,1\nHighfield,high\n");
    let warning = service.get("/feeds").json()[0]["warnings"][0].take();
    assert_eq!(warning, "line 3: \"level\" accepts a number, not \"high\"");
    assert_eq!(service.get("/gauges").json()[0]["water_level"], 0.5);
}

#[test]
fn a_table_in_its_own_words_asks_for_the_flags_that_it_needs() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "Meetpunt;Datum;Waterstand\nWendmouth;05/12/2026 13:00;1,25\n").unwrap();
    let run =
        senc().args(["serve", "--listen", "127.0.0.1:0", "--gauges"]).arg(file.path()).output();
    assert!(String::from_utf8(run.unwrap().stderr).unwrap().contains("--gauge-columns"));
    let flags = [
        "--gauge-columns=gauge=Meetpunt,time=Datum,level=Waterstand",
        "--gauge-date-order=dmy",
        "--gauge-time-zone=Europe/Brussels",
    ];
    let start = |count: usize| {
        Service::spawn(senc().args(["serve", "--gauges"]).arg(file.path()).args(&flags[..count]))
    };
    for (count, wanted) in [(1, "--gauge-date-order"), (2, "--gauge-time-zone")] {
        assert!(start(count).get("/feeds").text().contains(wanted));
    }
    let gauge = start(3).get("/gauges?time=2026-12-05T12:30Z").json()[0].take();
    assert_eq!((&gauge["time"], &gauge["reading"]), (&"2026-12-05T12:00:00Z".into(), &1.25.into()));
}

#[test]
fn a_measured_clearance_takes_the_place_of_the_charted_one() {
    let (_folder, service) = serve("gauge,waterway,km,measured_clearance\nBridge,Wend,2.7,8.25\n");
    assert_eq!(
        service.get("/waterways/Wend?clearance_level=live").json()["bridges"][1]["clearance"],
        8.25
    );
}

#[test]
fn a_depth_area_that_runs_through_a_lock_has_the_level_of_each_side() {
    let Some(charts) = senc_testkit::shared("charts/be-flanders") else { return };
    let file = tempfile::NamedTempFile::new().unwrap();
    let rows = "Wijnegem EMT,,,4,3,3\nAbove,Albertkanaal,119.3,9,9.5,9\n";
    std::fs::write(
        &file,
        format!("gauge,waterway,km,depth_reference,level,clearance_reference\n{rows}"),
    )
    .unwrap();
    let service = Service::start([charts.as_path(), "--gauges".as_ref(), file.path()]);
    for (km, level) in [(123.0, -1.0), (121.0, -1.0), (118.5, 0.5)] {
        let view =
            format!("/image.png?waterway=Albertkanaal&km={km}&zoom=17&size=256x256&draught=2.8");
        let [live, fixed] = ["live".into(), level.to_string()]
            .map(|it| service.get(&format!("{view}&water_level={it}")));
        assert!(live.header(STATUS) == "live" && live.picture() == fixed.picture(), "km {km}");
    }
    // A bridge over a chamber has the higher water under it.
    let bridges =
        service.get("/waterways/Albertkanaal?clearance_level=live").json()["bridges"].take();
    let over_the_lock = bridges
        .as_array()
        .unwrap()
        .iter()
        .filter(|it| (119.8..119.9).contains(&it["km"].as_f64().unwrap()));
    let levels = Vec::from_iter(over_the_lock.map(|it| it["clearance_level"].as_f64()));
    assert!(!levels.is_empty() && levels.iter().all(|it| *it == Some(0.5)), "{levels:?}");
}

#[test]
fn the_example_library_names_and_draws_the_demos_mio() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../preslib/examples/wildlife");
    let (plain, styled) = (Service::start([""; 0]), Service::start(["--preslib", example]));
    let refuge = "/image.png?center=2.4542,54.7068&zoom=14&size=256x256";
    let draw = |service: &Service, words: &str| service.get(&format!("{refuge}{words}")).picture();
    assert_ne!(draw(&plain, ""), draw(&plain, "&mio=off"));
    assert_ne!(draw(&styled, ""), draw(&plain, ""));
    assert_eq!(draw(&styled, "&hide=refuge,haulot"), draw(&plain, "&mio=off"));
    assert_eq!(draw(&plain, "&hide=class:30300,class:30301"), draw(&plain, "&mio=off"));
}

#[test]
fn a_bottom_of_known_elevation_takes_its_depth_from_the_gauges_zero() {
    let (mut chart, limits) =
        (Chart::new("XX7CANAL").inland("2.5"), rectangle(4.0, 51.0, 4.01, 51.01));
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("depare", limits).with_all(["DRVAL1=5", "eleva1=101.2", "eleva2=100"]));
    chart.add(Feature::line("wtwaxs", [[4.005, 51.0], [4.005, 51.01]]).with("OBJNAM=Canal"));
    for (latitude, km) in [(51.0, "wtwdis=0"), (51.005, "wtwdis=0.556"), (51.01, "wtwdis=1.112")] {
        chart.add(
            Feature::point("dismar", [4.005, latitude]).with_all(["CATDIS=1", "hunits=3", km]),
        );
    }
    let (charts, feed) = (tempfile::tempdir().unwrap(), tempfile::NamedTempFile::new().unwrap());
    write_base(&mut chart, charts.path());
    std::fs::write(&feed, "gauge,waterway,km,zero,level\nMill,Canal,0.5,100.5,2.4\n").unwrap();
    let service = Service::start([charts.path(), "--gauges".as_ref(), feed.path()]);
    let query = "waterway=Canal&from_km=0.2&to_km=0.8&beam=5&draught=2&water_level=live";
    let answer = service.get(&format!("/route-check?{query}")).json();
    assert_eq!(answer["features"][0]["properties"]["depth"], 1.7, "{answer}");
}

#[test]
fn a_bathymetric_cell_refuses_an_update() {
    let (mut survey, folder) = (Chart::new("XXBCANAL").bathymetric(), tempfile::tempdir().unwrap());
    let area = survey.add(Feature::area("DEPARE", rectangle(4.0, 51.0, 4.01, 51.01)));
    write_base(&mut survey, folder.path());
    survey.change(area, |area| area.with("DRVAL1=3"));
    let update = survey.update().unwrap();
    std::fs::write(folder.path().join(update.name), update.content).unwrap();
    let store = tempfile::tempdir().unwrap();
    let run = senc().arg("compile").arg(folder.path()).arg("--store").arg(store.path()).output();
    let told = String::from_utf8(run.unwrap().stderr).unwrap();
    assert!(told.contains("XXBCANAL.001") && told.contains("only new editions"), "{told}");
}
