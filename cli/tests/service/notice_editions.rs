//! The official examples of Notices to Skippers, and one message in all three editions.

use serde_json::{Value, json};

use crate::nts::{self, Office, properties};
use crate::support::Service;

const TWINS: [(&str, &str); 3] = [
    ("4.0.4.0-hotfix", include_str!("../notices/4.0.xml")),
    ("5.0.5.0", include_str!("../notices/5.0.xml")),
    ("6.0.6.0", include_str!("../notices/6.0.xml")),
];

#[test]
fn a_message_means_the_same_in_every_edition() {
    let meanings = TWINS.map(|(edition, message)| {
        if let Some(schema) = senc_testkit::shared(&format!("ris/nts/xsd/nts-{edition}.xsd")) {
            nts::validate(message, &schema);
        }
        let office = Office::open(None, &[message.into()]);
        assert_eq!(office.service.get("/feeds").json()[0]["warnings"], json!([]), "{edition}");
        office.service.get("/notices?time=2026-06-10T21:30Z").json()["features"].take()
    });
    assert_eq!(meanings[0], meanings[1]);
    assert_eq!(meanings[0], meanings[2]);
    let [closure, limit] = [0, 1].map(|it| &meanings[0][it]["properties"]["places"][0]);
    assert_eq!(closure["charted_name"], "Alder Lock");
    let nights = &closure["limitations"][0];
    assert_eq!(
        [&nights["in_force"], &nights["periods"][0]["from"], &nights["periods"][0]["to"]],
        [&json!(true), &json!("22:00"), &json!("05:00")]
    );
    let draught = &limit["limitations"][0];
    assert_eq!([&draught["value"], &draught["periods"][0]["end"]], [&json!(2.1), &Value::Null]);
    assert_eq!(draught["target_groups"][0]["direction"], "upstream");
}

#[test]
fn every_official_example_loads_or_says_why_not() {
    let Some(folder) = senc_testkit::shared("ris/nts/examples-4.0") else { return };
    let files = std::fs::read_dir(&folder).unwrap().map(|it| it.unwrap().path());
    let mut files = Vec::from_iter(files.filter(|it| it.extension().is_some_and(|it| it == "xml")));
    files.sort();
    assert_eq!(files.len(), 21);
    for file in files {
        let service = Service::start(["--notices".as_ref(), file.as_os_str()]);
        let text = String::from_utf8_lossy(&std::fs::read(&file).unwrap()).into_owned();
        let values = |tag: &str| {
            Vec::from_iter(text.split(tag).skip(1).map(|it| it.split('<').next().unwrap()))
        };
        let first_day = &values("<date_start>")[0][..10];
        let notices = properties(&service.get(&format!("/notices?time={first_day}T12:00Z")).json());
        assert!(notices.iter().all(|it| it["placed"] == false && it["problem"].is_string()));
        let places = notices.iter().flat_map(|it| it["places"].as_array().unwrap());
        let limitations = places.flat_map(|it| it["limitations"].as_array().unwrap());
        let codes = Vec::from_iter(limitations.map(|it| it["limitation_code"].as_str().unwrap()));
        let (count, warning, expected) = match &file.file_name().unwrap().to_str().unwrap()[..2] {
            "15" => (1, Some("20 characters"), values("<limitation_code>")),
            // It is withdrawn.
            "16" => (0, None, vec![]),
            "17" => (1, None, vec!["ICE"]),
            "18" => (0, Some("20 characters"), vec![]),
            "19" => (0, Some("weather"), vec![]),
            _ => (1, None, values("<limitation_code>")),
        };
        assert_eq!((notices.len(), codes), (count, expected), "{file:?}");
        let told = service.get("/feeds").json()[0]["warnings"].to_string();
        assert!(warning.map_or(told == "[]", |it| told.contains(it)), "{file:?}: {told}");
        assert_eq!(service.get("/gauges").text().contains("OESTRICH"), text.contains("<wrm>"));
    }
}
