//! Finding the charts of a store: `/areas`, and places by their coordinates.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::json;

use crate::support::{sea, serve};

fn water(name: &str, west: f64, east: f64) -> Chart {
    let mut chart = Chart::new(name);
    let limits = || rectangle(west, 51.0, east, 51.1);
    chart.add(Feature::area("M_COVR", limits()).with("CATCOV=1"));
    chart.add(Feature::area("DEPARE", limits()).with("DRVAL1=5"));
    chart
}

#[test]
fn cells_that_lie_together_are_one_area_across_180_degrees_too() {
    let cells =
        [("XX5EAST1", 179.8, 179.95), ("XX5WEST1", -179.9, -179.8), ("XX5ALONE", 10.0, 10.1)];
    let (_folder, service) = serve(cells.map(|(name, west, east)| water(name, west, east)), &[]);
    let areas = service.get("/areas").json()["features"].clone();
    assert_eq!(areas.as_array().unwrap().len(), 2);
    assert_eq!(areas[0]["bbox"], json!([179.8, 51.0, 180.2, 51.1]));
    assert_eq!(areas[0]["properties"]["cells"], 2);
    assert_eq!(areas[1]["properties"]["names"], json!(["XX5ALONE"]));
}

#[test]
fn coordinates_that_are_charted_only_with_the_latitude_first_are_offered_so() {
    let (_folder, service) = serve([sea()], &[]);
    let found = |query: &str| {
        let found = service.get(&format!("/search?q={query}")).json();
        Vec::from_iter(
            found["features"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it["geometry"]["coordinates"].clone()),
        )
    };
    assert_eq!(found("51.05,4.05"), [json!([4.05, 51.05]), json!([51.05, 4.05])]);
    assert_eq!(found("4.05,51.05"), [json!([4.05, 51.05])]);
    assert_eq!(found("51.05E+4.05N"), [json!([51.05, 4.05])]);
}

#[test]
fn a_position_tells_a_place_from_its_namesake() {
    let mut chart = sea();
    for at in [[4.02, 51.02], [4.08, 51.08]] {
        chart.add(Feature::point("SEAARE", at).with("OBJNAM=Roads"));
    }
    let (_folder, service) = serve([chart], &[]);
    let voyage = |to| service.get(&format!("/voyage?from=4.05,51.05&to={to}&draught=1")).json();
    assert_eq!(voyage("Roads")["parameter"], "to");
    let end = &voyage("Roads@4.0801,51.08")["to"];
    assert_eq!([&end["name"], &end["position"]], [&json!("Roads"), &json!([4.08, 51.08])]);
}
