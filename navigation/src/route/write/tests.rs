use std::io::Write;
use std::process::{Command, Stdio};

use senc_model::geodesy;

use super::*;
use crate::fixtures::assert_near;
use crate::route::Route;
use crate::route::read::from_file;

/// It crosses 180°, and its text would break out of careless markup.
fn plan() -> Plan {
    let waypoint = |position, speed| Waypoint {
        position,
        name: Some("Sluis \"Olen\" </name>\u{1}\u{ffff}".into()),
        description: Some("one\r\ntwo & ]]>".into()),
        eta: Some("2026-05-01T08:00:00.75Z".parse().unwrap()),
        speed,
    };
    Plan {
        name: "Liège <&> 'Genk'\0".into(),
        description: "<b>blocked</b>".into(),
        waypoints: vec![
            waypoint([179.991_234_567, -16.8], None),
            waypoint([179.999_999_999, -16.801_234_567], Some(12.0)),
            waypoint([180.01, -16.8], Some(20.0)),
            Waypoint { position: [180.02, -16.81], speed: Some(f64::NAN), ..Waypoint::default() },
        ],
        marks: vec![waypoint([-180.005, -16.8], None)],
    }
}

#[test]
fn both_formats_read_back_to_the_same_route() {
    let plan = plan();
    let planned = Route::new(&Vec::from_iter(plan.waypoints.iter().map(|it| it.position))).unwrap();
    for file in [to_gpx(&plan), to_rtz(&plan)] {
        let read = from_file(file.as_bytes(), None).unwrap();
        assert_eq!(read.name(), Some("Liège <&> 'Genk'"));
        assert_eq!(read.points.len(), planned.points.len());
        for (read, planned) in read.points.iter().zip(&planned.points) {
            assert_near(geodesy::metres(*read, *planned), 0.0, 0.001);
        }
        assert!(file.contains(r#"lat="-16.80123457" lon="-180.00000000""#), "{file}");
        assert!(file.contains("one two &amp; ]]&gt;"), "{file}");
    }
}

#[test]
fn rtz_has_the_schedule_and_gpx_the_marks() {
    let (rtz, gpx) = (to_rtz(&plan()), to_gpx(&plan()));
    let read = from_file(rtz.as_bytes(), None).unwrap();
    assert_near(read.speed_at(100.0).unwrap(), 12.0, 0.001);
    assert_near(read.speed_at(1500.0).unwrap(), 20.0, 0.001);
    assert_eq!(read.speed_at(2500.0), None);
    assert!(rtz.contains(r#"waypointId="1" etd="2026-05-01T08:00:00Z""#), "{rtz}");
    assert!(rtz.contains(r#"waypointId="2" eta="2026-05-01T08:00:00Z""#), "{rtz}");
    assert!(gpx.contains(r#"<wpt lat="-16.80000000" lon="179.99500000">"#), "{gpx}");
    assert!(!rtz.contains("179.995"), "{rtz}");
}

#[test]
fn rtz_validates_against_its_schema() {
    let Some(schema) = senc_testkit::shared("ris/routes/schema/rtz-1.2.xsd") else { return };
    let Some(xmllint) = senc_testkit::program("xmllint") else { return };
    let stuck = Plan { waypoints: vec![Waypoint::default()], ..Plan::default() };
    for file in [to_rtz(&plan()), to_rtz(&stuck)] {
        let mut command = Command::new(&xmllint);
        command.args(["--nonet", "--noout", "--schema"]).arg(&schema).arg("-");
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdin.take().unwrap().write_all(file.as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success(), "{}\n{file}", String::from_utf8_lossy(&output.stderr));
    }
}
