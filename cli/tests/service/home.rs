//! Where maps open, and the longitudes that they send.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::Value;

use crate::support::{BUOY, Service, sea, serve};

fn water(name: &str, limits: [[f64; 2]; 4]) -> Chart {
    let mut chart = Chart::new(name).usage(3).scale(90_000);
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("DEPARE", limits).with("DRVAL1=20"));
    chart
}

/// The zoom at which maps open, having checked that they open on water.
#[track_caller]
fn opening_zoom(service: &Service) -> Value {
    let centre = service.get("/tiles/day/standard.json").json()["center"].take();
    let style = service.get("/styles/day/standard.json").json();
    assert_eq!(style["center"].as_array().unwrap()[..], centre.as_array().unwrap()[..2]);
    let found = service.get(&format!("/pick?lon={}&lat={}", centre[0], centre[1])).json();
    assert_eq!(found["features"][0]["properties"]["class"], "DEPARE", "at {centre}");
    centre[2].clone()
}

#[test]
fn map_of_both_sides_of_180_opens_there() {
    let east = water("XX3EAST1", rectangle(178.0, 51.0, 180.0, 52.0));
    let (_folder, service) =
        serve([east, water("XX3WEST1", rectangle(-180.0, 51.0, -178.0, 52.0))], &[]);
    assert_eq!(opening_zoom(&service), 6);
}

#[test]
fn map_opens_neither_between_charts_nor_in_a_hole() {
    let (_folder, service) =
        serve([sea(), water("XX3FAROF", rectangle(-77.0, 38.0, -76.0, 39.0))], &[]);
    assert_eq!(opening_zoom(&service), 2);

    let (limits, hole) = (rectangle(4.0, 51.0, 5.0, 52.0), rectangle(4.2, 51.2, 4.8, 51.8));
    let mut ring = Chart::new("XX3RING1");
    ring.add(Feature::area("M_COVR", limits).hole(hole).with("CATCOV=1"));
    ring.add(Feature::area("M_COVR", hole).with("CATCOV=2"));
    ring.add(Feature::area("DEPARE", limits).hole(hole).with("DRVAL1=20"));
    let (_folder, service) = serve([ring], &[]);
    assert_eq!(opening_zoom(&service), 8);
}

#[test]
fn any_copy_of_the_world_gives_the_same_answer() {
    let (_folder, service) = serve([sea()], &[]);
    for laps in [-2.0, -1.0, 1.0, 5.0] {
        let place = format!("lon={}&lat={}", BUOY[0] + 360.0 * laps, BUOY[1]);
        let found = service.get(&format!("/pick?{place}")).json();
        assert_eq!(found["features"][0]["properties"]["class"], "BOYLAT");
        let [here, there] = [format!("lon={}&lat={}", BUOY[0], BUOY[1]), place]
            .map(|place| service.get(&format!("/locate?{place}")).status);
        assert_eq!(there, here);
    }
    assert_eq!(service.get("/pick?lon=inf&lat=51").status, 400);
}
