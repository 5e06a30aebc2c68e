//! Gauges as PEGELONLINE, EuRIS, NOAA and water messages publish them, and forecasts.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::nts::{Office, eventually};
use crate::publisher::Publisher;
use crate::support::{Service, write_base};
use crate::voyages::Trip;

fn gauge(service: &Service, name: &str, time: &str) -> Value {
    let all = || service.get(&format!("/gauges?time={time}")).json();
    let find = || all().as_array().unwrap().iter().find(|it| it["gauge"] == name).cloned();
    eventually(|| find().is_some());
    find().unwrap()
}

/// It answers with the recorded reply that a path starts with.
fn recordings() -> Option<Publisher> {
    let folder = senc_testkit::shared("ris/gauges")?;
    Some(Publisher::start(move |question| {
        (
            200,
            std::fs::read_to_string(folder.join(question.path[1..].split('?').next().unwrap()))
                .unwrap(),
        )
    }))
}

#[test]
fn pegelonline_gives_levels_from_the_published_references() {
    let Some(publisher) = recordings() else { return };
    let (mut chart, folder) = (Chart::new("XX7RHEIN").inland("2.4"), tempfile::tempdir().unwrap());
    chart.add(Feature::area("M_COVR", rectangle(7.76, 50.08, 7.77, 50.09)).with("CATCOV=1"));
    chart.add(Feature::line("wtwaxs", [[7.765, 50.08], [7.765, 50.09]]).with("OBJNAM=Rhein"));
    for (latitude, km) in
        [(50.08, "wtwdis=545.6"), (50.085, "wtwdis=546.156"), (50.09, "wtwdis=546.712")]
    {
        chart.add(
            Feature::point("dismar", [7.765, latitude]).with_all(["CATDIS=1", "hunits=3", km]),
        );
    }
    write_base(&mut chart, folder.path());
    let service = publisher.subscriber(&[
        folder.path().to_str().unwrap(),
        "--gauges=@/pegelonline/stations-excerpt.json",
        "--gauges=@/pegelonline/bridge-clearance.json",
    ]);
    let then = "2026-10-23T13:10Z";
    // It reads 26 cm, and its GlW is 77 cm and its HSW 640 cm.
    let kaub = gauge(&service, "KAUB", then);
    assert_eq!(
        [&kaub["km"], &kaub["water_level"], &kaub["clearance_level"]],
        [546.23, -0.51, -6.14]
    );
    // Kaub's first series is its discharge, and the dam's is in metres.
    assert_eq!(
        ["KAUB", "EDERTALSPERRE"].map(|it| gauge(&service, it, then)["reading"].take()),
        [0.26, 219.48]
    );
    assert_eq!(gauge(&service, "HANAU BRÜCKE DFH", "2023-07-26T18:00Z")["clearance"], 7.15);
}

#[test]
fn noaa_is_read_by_its_request_and_its_errors_are_told() {
    let Some(publisher) = recordings() else { return };
    let request = "datum=MLLW&time_zone=gmt&units";
    let service = publisher.subscriber(&[
        &format!("--gauges=@/noaa/9447130-water-level-mllw.json?{request}=metric"),
        "--gauges=@/noaa/9447130-station.json",
        &format!("--gauges=@/noaa/8679598-predictions.json?station=8679598&{request}=english"),
        &format!("--gauges=@/noaa/9999531-error.json?{request}=metric"),
        "--gauges=@/noaa/1612480-water-level.json",
    ]);
    let seattle = gauge(&service, "Seattle", "2015-01-01T00:06Z");
    assert_eq!([&seattle["reading"], &seattle["datum"]], [&json!(1.718), &json!("MLLW")]);
    // Half-way between 3.471 and 3.831 feet.
    let predicted = gauge(&service, "8679598", "2021-01-01T00:30Z");
    assert_eq!([&predicted["reading"], &predicted["forecast"]], [&json!(1.11), &json!(true)]);
    let feeds = service.get("/feeds").json();
    for (index, words) in [(3, "No data was found"), (4, "units must be metric or english")] {
        assert!(feeds[index]["problem"].as_str().unwrap().contains(words), "{feeds}");
    }
}

#[test]
fn a_tide_station_gives_open_water_its_level() {
    let publisher = Publisher::start(|_| {
        let metadata = json!({ "id": "1", "name": "Roads", "lat": "54.7", "lon": "2.45" });
        (
            200,
            json!({ "metadata": metadata, "data": [{ "t": "2026-06-10 12:00", "v": "2.000" }] })
                .to_string(),
        )
    });
    let service =
        publisher.subscriber(&["--gauges=@/datagetter?datum=MLLW&time_zone=gmt&units=metric"]);
    assert_eq!(gauge(&service, "Roads", "2026-06-10T12:00Z")["water_level"], 2.0);
    let picture = |level: &str| {
        service.get(&format!("/image.png?center=2.47,54.7&zoom=14&size=256x256&time=2026-06-10T12:00Z&water_level={level}")).picture()
    };
    assert!(picture("live") == picture("2") && picture("live") != picture("0"));
}

#[test]
fn euris_is_read_page_by_page_from_one_host() {
    let Some(folder) = senc_testkit::shared("ris/gauges/euris") else { return };
    let publisher = Publisher::start(move |question| {
        let (file, next) = match question.path.as_str() {
            "/first" => ("lsd", json!("/second")),
            "/astray" => ("lsd", json!("/astray")),
            _ => ("wal", Value::Null),
        };
        let mut page: Value = serde_json::from_slice(
            &std::fs::read(folder.join(format!("timeseries-{file}.json"))).unwrap(),
        )
        .unwrap();
        page["nextPageLink"] = next;
        (200, page.to_string())
    });
    let service = publisher.subscriber(&["--gauges=@/first", "--gauges=@/astray"]);
    let nijmegen = gauge(&service, "Nijmegen haven", "2026-06-04T05:00Z");
    assert_eq!([&nijmegen["reading"], &nijmegen["datum"]], [&json!(5.42), &json!("NAP")]);
    assert!(service.get("/feeds").json()[1]["problem"].as_str().unwrap().contains("next page"));
}

#[test]
fn a_voyage_meets_the_level_that_is_forecast_for_its_hour() {
    let measures = [(false, 2, 230), (true, 8, 230), (true, 10, 530)].map(|(is_forecast, hour, level)| {
        format!(
            "<measure><predicted>{is_forecast}</predicted><measure_code>WAL</measure_code><value>{level}</value>\
             <unit>cm</unit><measuredate>2026-06-10T{hour:02}:00:00Z</measuredate></measure>"
        )
    });
    let message = format!(
        "<RIS_Message><identification><date_issue>2026-06-10T02:00:00Z</date_issue></identification><wrm>\
         <validity_period><date_start>2026-06-10</date_start></validity_period><geo_object>\
         <id>XXWEN00001G000100049</id><name>Alder Lock Lower</name><type_code>GAU</type_code></geo_object>\
         <reference_code>ZPG</reference_code>{}</wrm></RIS_Message>",
        measures.concat()
    );
    let office = Office::open(None, &[message]);
    let halfway = gauge(&office.service, "Alder Lock Lower", "2026-06-10T09:00Z");
    assert_eq!([&halfway["reading"], &halfway["clearance_level"]], [3.8, 1.5]);
    // Wendham Bridge has 9.1 m at a reading of 2.3 m, and is 1.7 km from the start.
    let trip = |speed: u32| {
        let ship =
            format!("length=40&beam=5&draught=1&air_draught=8&clearance_level=live&speed={speed}");
        Trip(
            office
                .service
                .get(&format!("/voyage?from=Wend@1&to=Wend@3&{ship}&depart=2026-06-10T08:00Z"))
                .json(),
        )
    };
    assert_eq!([12, 1].map(|speed| trip(speed).is_blocked()), [false, true]);
}
