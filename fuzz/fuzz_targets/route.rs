//! Any bytes as a GPX or RTZ file, or a zip of them.
#![no_main]

use std::io::{Cursor, Write};

use senc_fuzz::seed;
use senc_navigation::route::{Plan, Waypoint, read, to_gpx, to_rtz};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

fn seeds() -> [Vec<u8>; 3] {
    let waypoint = |position| Waypoint { position, speed: Some(12.0), ..Waypoint::default() };
    let waypoints = [[4.0, 51.0], [4.1, 51.1], [4.2, 51.0]].map(waypoint).into();
    let plan = Plan { name: "A & B".into(), waypoints, ..Plan::default() };
    let rtz = to_rtz(&plan).replacen("Loxodrome", "Orthodrome\" portsideXTD=\"0.1", 1);
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("a.rtz", SimpleFileOptions::default()).expect("a zip can be begun");
    zip.write_all(rtz.as_bytes()).expect("a zip can be written");
    [to_gpx(&plan).into(), rtz.into(), zip.finish().expect("a zip can be ended").into_inner()]
}

libfuzzer_sys::fuzz_target!(init: seed("route", seeds()), |file: &[u8]| {
    if let Ok(route) = read::from_file(file, Some("1")) {
        assert!(route.speed_at(0.0).is_none_or(|speed| speed > 0.0 && speed.is_finite()));
    }
});
