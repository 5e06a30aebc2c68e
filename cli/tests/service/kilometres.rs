//! `/waterways`, `/locate`, `/search` and images by kilometre, on cells written for the purpose.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::support::{Service, senc, serve, write_base};

/// Degrees of longitude in a kilometre at 51° N.
const KM: f64 = 1.0 / 70.198;

fn at(km: f64) -> [f64; 2] {
    [4.0 + km * KM, 51.0]
}

fn mark(place: f64, value: f64) -> Feature {
    Feature::point("dismar", at(place))
        .with_all(["CATDIS=1", "hunits=3"])
        .with(format!("wtwdis={value}"))
}

/// A piece of the Île canal, which runs east, with a mark at each whole kilometre.
fn piece(name: &str, from: f64, to: f64) -> Chart {
    let (mut chart, [low, high]) = (Chart::new(name).inland("2.4"), [from.min(to), from.max(to)]);
    let limits = rectangle(at(low)[0], 50.999, at(high)[0], 51.001);
    chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
    chart.add(Feature::area("DEPARE", limits).with("DRVAL1=3"));
    chart.add(Feature::line("wtwaxs", [at(from), at(to)]).with("OBJNAM=Canal de l'Île"));
    for km in low.ceil() as u32..=high as u32 {
        chart.add(mark(km.into(), km.into()));
    }
    chart
}

/// Its second piece runs backwards, and its third lies beyond a gap.
fn canal() -> [Chart; 3] {
    let mut first = piece("XX7PART1", 0.0, 2.5);
    first.add(mark(0.5, 47.0));
    first.add(mark(1.3, 1.5).with("OBJNAM=Side dock km 1.5"));
    first.add(mark(1.6, 1.5).with("unlocd=XXABC000010000000099"));
    first.add(mark(1.8, 2.0).with("CATDIS=3"));
    let lock = rectangle(at(2.1)[0], 50.9999, at(2.3)[0], 51.0001);
    first.add(
        Feature::area("lokbsn", lock)
            .with_all(["OBJNAM=St. Anna lock", "NOBJNM=Écluse Sainte-Anne"]),
    );
    [first, piece("XX7PART2", 4.5, 2.5), piece("XX7PART3", 6.0, 8.0)]
}

pub(crate) fn locate(service: &Service, [lon, lat]: [f64; 2]) -> Value {
    service.get(&format!("/locate?lon={lon}&lat={lat}")).json()
}

pub(crate) fn search(service: &Service, query: &str) -> Vec<Value> {
    service.get(&format!("/search?q={query}")).json()["features"].as_array().unwrap().clone()
}

#[test]
fn kilometres_run_across_cells_past_stray_marks_and_stop_at_gaps() {
    let (_folder, service) = serve(canal(), &[]);
    let range = |from: f64, to: f64| json!({ "from": from, "to": to, "unit": "km" });
    let listed = json!([{ "name": "Canal de l'Île", "unit": "km", "ranges": [range(0.0, 4.0), range(6.0, 8.0)] }]);
    assert_eq!(service.get("/waterways").json(), listed);
    for km in [0.5, 1.3, 1.6, 1.8, 2.75, 7.5] {
        assert_eq!(locate(&service, at(km))["km"], km);
    }
    assert_eq!(locate(&service, at(4.4))["km"], Value::Null);
    let refusal = service.get("/image.png?waterway=canal+de+l+ile&km=5").json();
    assert_eq!(refusal["accepts"], "0 to 4 or 6 to 8 on \"Canal de l'Île\"");
    let across_the_gap = service.get("/route-check?waterway=canaldelile&from_km=1&to_km=7");
    assert_eq!(across_the_gap.json()["parameter"], "to_km");
    assert_eq!(
        service.get("/image.png?waterway=Nile&km=1").json()["accepts"],
        "one of \"Canal de l'Île\""
    );
    assert_eq!(service.get("/waterways/Nile").status, 404);
}

#[test]
fn a_fleet_is_located_in_order_with_the_next_lock_each_way() {
    let (_folder, service) = serve(canal(), &[]);
    let fleet = json!({ "type": "MultiPoint", "coordinates": [[at(1.0)[0], 51.0005], at(3.0), at(7.0), [9, 9]] });
    let found = service.send("POST", "/locate", &[], fleet.to_string().as_bytes()).json();
    assert_eq!(found[0]["offset"], 55.6);
    assert_eq!(
        found[0]["ascending"]["lock"],
        json!({ "name": "St. Anna lock", "km": 2.2, "distance": 1200.0 })
    );
    assert_eq!(found[1]["descending"]["lock"]["distance"], 800.0);
    // Another lock could lie in the gap.
    assert_eq!([&found[2]["descending"]["lock"], &found[3]["waterway"]], [&Value::Null; 2]);
}

#[test]
fn miles_stay_miles() {
    let mut chart = Chart::new("XX7MILES").inland("2.4");
    chart.add(Feature::line("wtwaxs", [at(0.0), at(1.609)]).with("OBJNAM=Ohio"));
    chart.add(mark(0.0, 600.0).with("hunits=5"));
    chart.add(mark(1.609, 601.0).with("hunits=5"));
    let (_folder, service) = serve([chart], &[]);
    let found = locate(&service, at(0.8045));
    assert_eq!([&found["km"], &found["unit"]], [&json!(600.5), &json!("mi")]);
}

#[test]
fn search_matches_the_start_of_any_word_in_either_language() {
    let (_folder, service) = serve(canal(), &[]);
    for query in ["anna", "LOCK+st", "ecluse", "sainte+ann", "sainteanne", "st.anna"] {
        assert_eq!(search(&service, query)[0]["properties"]["name"], "St. Anna lock", "{query}");
    }
    assert!(search(&service, "nna").is_empty() && search(&service, "...").is_empty());
    assert_eq!(search(&service, "ile+km+3")[0]["properties"]["km"], 3.0);
    assert_eq!(search(&service, "canal&limit=2").len(), 2);
    assert_eq!(service.get("/search").json()["parameter"], "q");
}

#[test]
fn a_kilometre_is_drawn_like_its_position_by_the_route_and_the_command() {
    let folder = tempfile::tempdir().unwrap();
    canal().iter_mut().for_each(|chart| write_base(chart, folder.path()));
    let store = tempfile::tempdir().unwrap();
    let service =
        Service::spawn(senc().arg("serve").arg(folder.path()).arg("--store").arg(store.path()));
    let image = |place: &str| service.get(&format!("/image.png?size=200x200&{place}"));
    let upright = image("waterway=canaldelile&km=3&bearing=fairway");
    let centre = format!("center={:.7},51&range=500", at(3.0)[0]);
    assert_eq!(upright.picture(), image(&format!("{centre}&bearing=90")).picture());
    assert_eq!(upright.picture(), image(&format!("{centre}&bearing=fairway")).picture());
    assert_eq!(image("center=9,9&zoom=9&bearing=fairway").json()["parameter"], "bearing");
    let flags =
        "render --waterway canaldelile --km 3 --bearing fairway --size 200x200 --out a.png --store";
    let status = senc().current_dir(&folder).args(flags.split(' ')).arg(store.path()).status();
    assert!(status.unwrap().success());
    assert_eq!(std::fs::read(folder.path().join("a.png")).unwrap(), upright.body);
}
