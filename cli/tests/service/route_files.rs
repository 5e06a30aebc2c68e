//! GPX and RTZ files, posted to `/route-check`.

use std::fs;

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::route_check::check;
use crate::support::{Reply, Service, serve};

const SHIP: &str = "length=100&beam=10&draught=2.5&air_draught=6";

/// Water for 556 m to each side of 51° N, with one pile 111 m north of that and one 222 m south.
fn lake() -> Chart {
    let mut chart = Chart::new("XX7LAKE").inland("2.4").scale(5_000);
    let area = |class| Feature::area(class, rectangle(4.0, 50.995, 4.02, 51.005));
    chart.add(area("M_COVR").with("CATCOV=1"));
    chart.add(area("DEPARE").with("DRVAL1=3"));
    chart.add(Feature::point("PILPNT", [4.005, 51.001]).with("OBJNAM=North"));
    chart.add(Feature::point("PILPNT", [4.015, 50.998]).with("OBJNAM=South"));
    chart
}

/// Two legs eastwards over the lake, with a pile beside each.
fn rtz(default_leg: &str, second_leg: &str) -> String {
    format!(
        r#"<route version="1.2"><routeInfo routeName="Lake"/><waypoints>
        <defaultWaypoint><leg {default_leg}/></defaultWaypoint>
        <waypoint id="1"><position lat="51" lon="4.001"/></waypoint>
        <waypoint id="2"><position lat="51" lon="4.01"/></waypoint>
        <waypoint id="9"><position lat="51" lon="4.019"/><leg {second_leg}/></waypoint>
        </waypoints></route>"#
    )
}

fn post(service: &Service, query: &str, file: impl AsRef<[u8]>) -> Reply {
    service.send("POST", &format!("/route-check?{SHIP}&{query}"), &[], file.as_ref())
}

#[track_caller]
fn taken(reply: Reply) -> Value {
    assert_eq!(reply.status, 200, "{}", reply.text());
    reply.json()
}

#[track_caller]
fn refused(reply: Reply) -> String {
    assert_eq!(reply.status, 400, "{}", reply.text());
    reply.json()["detail"].as_str().unwrap().to_owned()
}

#[test]
fn a_file_is_checked_as_the_same_line_in_geojson_is() {
    let (_folder, service) = serve([lake()], &[]);
    let expected = check(&service, &[[4.001, 51.001], [4.019, 51.001]], SHIP);
    assert_eq!(expected["verdict"], "blocked");
    let points = r#"<rtept lat="51.001" lon="4.001"/><rtept lat="51.001" lon="4.019"/>"#;
    let route = format!("<gpx><rte>{points}</rte></gpx>");
    let track = format!("<gpx><trk><trkseg>{}</trkseg></trk></gpx>", points.replace("rte", "trk"));
    let rtz = rtz("", "").replace(r#"lat="51""#, r#"lat="51.001""#);
    for file in [route, track, rtz] {
        let answer = taken(post(&service, "", file));
        assert_eq!(
            [&answer["length"], &answer["features"]],
            [&expected["length"], &expected["features"]]
        );
    }
}

#[test]
fn cross_track_limits_widen_each_side_of_their_own_leg() {
    let (_folder, service) = serve([lake()], &[]);
    let met = |query, default_leg, second_leg| -> Value {
        let answer = taken(post(&service, query, rtz(default_leg, second_leg)));
        let findings = answer["features"].as_array().unwrap().iter().map(|it| &it["properties"]);
        findings.map(|it| it.get("name").unwrap_or(&it["kind"]).clone()).collect()
    };
    let both = "portsideXTD='0.13' starboardXTD='0.13'";
    assert_eq!(met("", both, ""), json!(["North", "South"]));
    assert_eq!(met("corridor=off", both, ""), json!([]));
    assert_eq!(met("", both, "starboardXTD='0.11'"), json!(["North"]));
    assert_eq!(met("", "portsideXTD='0.13'", ""), json!(["North"]));
    assert_eq!(met("", "", both), json!(["South"]));
    assert_eq!(met("", "", "portsideXTD='9'"), json!(["no-data"]));
}

#[test]
fn a_refusal_names_the_place_and_what_is_accepted() {
    let (_folder, service) = serve([lake()], &[]);
    let why = |query, file: &str| refused(post(&service, query, file));
    assert_eq!(
        why("", &rtz("", "portsideXTD='0,1'")),
        "portsideXTD of waypoint 9 on line 5 of the route file accepts nautical miles from 0 to 10, \
         such as 0.25, not \"0,1\""
    );
    let unclosed = why("", "<gpx>\n<rte>\n</gpx>");
    assert!(unclosed.starts_with("line 3 of the route file accepts well-formed XML"), "{unclosed}");
    assert!(why("", "<gpx><wpt lat='1' lon='1'/></gpx>").contains("only loose waypoints"));
    assert!(why("", "<kml/>").contains("GPX 1.0 or 1.1, RTZ 1.0 to 1.2"));
    assert!(why("", "4,51").contains("or a GPX or RTZ file"));
    assert!(why("route=Sea", &rtz("", "")).contains(r#"(1 "Lake"), not "Sea""#));
    assert!(why("corridor=wide", &rtz("", "")).contains("on or off"));
}

#[test]
fn real_files_are_taken_unless_their_track_is_in_doubt() {
    let Some(samples) = senc_testkit::shared("ris/routes") else { return };
    let (_folder, service) = serve([lake()], &[]);
    let length =
        |query, file: &[u8]| taken(post(&service, query, file))["length"].as_f64().unwrap();
    for folder in ["gpx", "rtz-real", "rtz-samples", "rtz-samples/faulty"] {
        let paths = fs::read_dir(samples.join(folder)).unwrap().map(|it| it.unwrap().path());
        for path in paths.filter(|it| it.is_file()) {
            let (name, file) =
                (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
            if name.contains("GeometryTypeError") {
                let why = refused(post(&service, "", file));
                assert!(why.starts_with("geometryType of waypoint 5 on line 25 "), "{why}");
            } else if name.contains("with_all_fields") || name.contains("is-a-zip") {
                assert!(refused(post(&service, "", &file)).starts_with("route accepts"), "{name}");
                assert!(length("route=2", &file) > 1000.0, "{name}");
            } else {
                assert!(length("", &file) > 1000.0, "{name}");
            }
        }
    }
    // The sum of GeographicLib's geodesics between its waypoints.
    let great_circle = fs::read(samples.join("rtz-real/great-circle.rtz")).unwrap();
    assert!((length("", &great_circle) - 728_703.9).abs() < 0.2);
}
