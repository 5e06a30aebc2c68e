use std::io::{Cursor, Write};

use proptest::prelude::*;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::*;
use crate::route::{BadRoute, Corridor};

/// Three legs of 702 m in a straight line.
const RTZ: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<route xmlns="http://www.cirm.org/RTZ/1/2" version="1.2">
<routeInfo routeName="Liège &amp; back"/>
<waypoints>
<defaultWaypoint><leg portsideXTD="0.5" starboardXTD="1"/></defaultWaypoint>
<waypoint id="7"><position lat="51" lon="4"/><leg geometryType="unused"/></waypoint>
<waypoint id="3"><position lat="51" lon="4.01"/></waypoint>
<waypoint id="5"><position lat="51" lon="4.02"/><leg portsideXTD="0"/></waypoint>
<waypoint id="1"><position lat="51" lon="4.03"/></waypoint>
</waypoints>
<schedules><schedule id="1"/><schedule id="2">
<manual><scheduleElement waypointId="3" speed="5"/><scheduleElement waypointId="1" speed="7"/></manual>
<calculated><sheduleElement waypointId="1" speed="10"/></calculated>
</schedule></schedules>
</route>"#;

const RTE: &str =
    r#"<rte><name>Out</name><rtept lat="51" lon="4"/><rtept lat="51" lon="4.01"/></rte>"#;
const TRK: &str = r#"<trk><name>Home</name><trkseg><trkpt lat="51" lon="4.01"/></trkseg>
<trkseg><trkpt lat="51.001" lon="4.005"/><trkpt lat="51" lon="4"/></trkseg></trk>"#;

fn read(file: impl AsRef<[u8]>) -> Result<Route, BadFile> {
    from_file(file.as_ref(), None)
}

fn fault(file: impl AsRef<[u8]>) -> Fault {
    read(file).unwrap_err().fault
}

fn gpx(content: &str) -> String {
    format!("<gpx>{content}</gpx>")
}

fn zipped(files: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(content.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_leg_leads_to_its_waypoint_and_takes_the_defaults_that_it_does_not_state() {
    let corridor = |port| Corridor { port, starboard: 1852.0 };
    assert_eq!(read(RTZ).unwrap().corridors, [corridor(926.0), corridor(0.0), corridor(926.0)]);
}

#[test]
fn speeds_come_from_the_first_schedule_that_has_any() {
    let speeds =
        |file: &str| [0.0, 700.0, 705.0, 1500.0, 9000.0].map(|it| read(file).unwrap().speed_at(it));
    assert_eq!(speeds(RTZ), [Some(9.26), Some(9.26), None, Some(18.52), Some(18.52)]);
    // Nothing says which of two waypoints with one id is meant.
    assert_eq!(speeds(&RTZ.replace(r#"id="5""#, r#"id="3""#))[..3], [None; 3]);
}

#[test]
fn the_way_a_file_was_saved_makes_no_difference() {
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{RTZ}").encode_utf16().flat_map(order).collect()
    };
    let prefixed = RTZ.replace('<', "<r:").replace("<r:/", "</r:").replace("<r:?", "<?");
    let files: [Vec<u8>; 9] = [
        format!("\u{feff}\r\n{}", RTZ.replace('\n', "\r\n")).into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
        RTZ.chars().map(|latin| latin as u8).collect(),
        prefixed.replace("xmlns", "xmlns:r").into(),
        RTZ.replace("http://www.cirm.org/RTZ/1/2", "https://cirm.org/rtz-xml-schemas").into(),
        RTZ.replace(r#""51""#, "' +51.0 '").into(),
        zipped(&[("a/B.RTZ", RTZ), ("__MACOSX/a/._B.RTZ", "?"), ("note.xml", "<")]),
        zipped(&[("route.xml", RTZ)]),
    ];
    let expected = read(RTZ).unwrap();
    assert_eq!(expected.name(), Some("Liège & back"));
    for file in files {
        assert!(is_file(&file));
        assert_eq!(format!("{:?}", read(file).unwrap()), format!("{expected:?}"));
    }
}

#[test]
fn one_of_several_routes_must_be_chosen() {
    let names = vec![Some("Out".to_owned()), Some("Home".to_owned())];
    let zip = zipped(&[("a.gpx", &gpx(RTE)), ("b.gpx", &gpx(TRK))]);
    assert_eq!(from_file(&zip, Some("b.gpx")).unwrap().name(), Some("Home"));
    for file in [gpx(&[RTE, "<rte/>", TRK].concat()).into_bytes(), zip] {
        assert_eq!(fault(&file), Fault::WhichRoute { choice: None, names: names.clone() });
        let points = |choice| from_file(&file, Some(choice)).ok().map(|it| it.points.len());
        assert_eq!(
            ["1", "2", "home", "3", "Away"].map(points),
            [Some(2), Some(3), Some(3), None, None]
        );
    }
    assert!(from_file(gpx(&RTE.repeat(2)).as_bytes(), Some("Out")).is_err());
}

#[test]
fn a_file_without_one_whole_route_says_what_it_holds() {
    let loose = gpx(r#"<wpt lat="51" lon="4"/><wpt lat="51" lon="5"/>"#);
    assert_eq!(fault(loose), Fault::NoRouteInGpx { loose_waypoints: 2 });
    assert_eq!(fault("<kml/>"), Fault::OtherFormat { root: Some("kml".into()) });
    assert_eq!(fault("4,51"), Fault::OtherFormat { root: None });
    assert_eq!(fault(zipped(&[("a.txt", ""), ("b.txt", "")])), Fault::NoRouteInZip);
    assert_eq!(fault(gpx(RTE).repeat(2)), Fault::Repeated("gpx".into()));
    assert_eq!(fault(format!("<gpx>{RTE}")), Fault::CutShort("gpx".into()));
    assert_eq!(fault(gpx(&RTE.replace("4.01", "4"))), Fault::Route(BadRoute::TooShort));
    assert_eq!(fault(format!("<!DOCTYPE gpx [<!ENTITY a 'b'>]>{}", gpx(RTE))), Fault::Doctype);
    assert!(matches!(fault(&zipped(&[("a.rtz", RTZ)])[..100]), Fault::Zip(_)));
}

#[test]
fn a_bad_value_is_placed_by_file_line_and_waypoint() {
    for (good, field, found) in [
        (r#"lon="4.02""#, Field::Longitude, "4,02"),
        (r#"lon="4.02""#, Field::Longitude, "NaN"),
        (r#"portsideXTD="0""#, Field::PortLimit, "-1"),
        (r#"portsideXTD="0""#, Field::StarboardLimit, "185"),
        (r#"portsideXTD="0""#, Field::Geometry, "Spline"),
    ] {
        let file = RTZ.replace(good, &format!("{}='{found}'", field.name()));
        let place =
            Place { entry: Some("a.rtz".into()), line: Some(8), waypoint: Some("5".into()) };
        let expected = Fault::Value { field, found: found.into() }.at(place);
        assert_eq!(read(zipped(&[("a.rtz", &file)])).unwrap_err(), expected);
    }
}

#[test]
fn each_limit_is_kept() {
    let blank = " ".repeat(Limit::Bytes.most() / 2);
    let half = gpx(&[RTE, &blank].concat());
    let names = Vec::from_iter((0..=Limit::ZipEntries.most()).map(|it| it.to_string()));
    let points = r#"<rtept lat="1" lon="1"/>"#.repeat(Limit::Waypoints.most() + 1);
    for (limit, file) in [
        (Limit::Bytes, gpx(&blank.repeat(2)).into_bytes()),
        (Limit::UnzippedBytes, zipped(&[("a.gpx", &half), ("b.gpx", &half)])),
        (Limit::ZipEntries, zipped(&Vec::from_iter(names.iter().map(|it| (it.as_str(), ""))))),
        (Limit::Depth, "<a>".repeat(100_000).into()),
        (Limit::Elements, gpx(&"<a/>".repeat(Limit::Elements.most())).into()),
        (Limit::Waypoints, gpx(&format!("<rte>{points}</rte>")).into()),
    ] {
        assert_eq!(fault(file), Fault::Exceeds(limit));
    }
}

proptest! {
    #[test]
    fn a_damaged_file_is_refused_or_gives_a_sound_route(zip: bool, at: prop::sample::Index, byte: u8) {
        let mut file = if zip { zipped(&[("a.rtz", RTZ)]) } else { RTZ.into() };
        *at.get_mut(&mut file) = byte;
        if let Ok(route) = read(file) {
            prop_assert_eq!(route.corridors.len() + 1, route.points.len());
            prop_assert!(route.points.as_flattened().iter().all(|it| it.is_finite()));
        }
    }
}
