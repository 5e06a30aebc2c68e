//! `/waterways`, `/locate`, `/search` and images by kilometre, on cells written for the purpose.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::support::{Service, senc, serve, write_base};

/// Degrees of longitude in a kilometre at 51° N.
const KM: f64 = 1.0 / 70.198;

pub(crate) fn at(km: f64) -> [f64; 2] {
    [4.0 + km * KM, 51.0]
}

fn mark(place: f64, value: f64) -> Feature {
    Feature::point("dismar", at(place))
        .with_all(["CATDIS=1", "hunits=3"])
        .with(format!("wtwdis={value}"))
}

/// A piece of the Île canal, which runs east, with a mark at each whole kilometre.
pub(crate) fn piece(name: &str, from: f64, to: f64) -> Chart {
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
fn a_dock_or_a_branch_has_the_kilometre_of_its_mouth() {
    let [mut first, second, third] = canal();
    let north = |km, metres: f64| [at(km)[0], 51.0 + metres / 111_248.0];
    let mut axis = |name: &str, ends: [[f64; 2]; 2]| {
        first.add(Feature::line("wtwaxs", ends).with(format!("OBJNAM={name}")));
    };
    // A dock in the shape of a T, a creek whose axis stops at the bank, and a pond.
    axis("Canal de l'Île", [at(0.5), north(0.5, 400.0)]);
    axis("Timber dock", [north(0.2, 400.0), north(1.2, 400.0)]);
    axis("Creek", [north(3.0, -640.0), north(3.0, -40.0)]);
    axis("Pond", [north(3.0, 500.0), north(3.5, 500.0)]);
    let (_folder, service) = serve([first, second, third], &[]);
    let docked = locate(&service, north(1.1, 410.0));
    assert_eq!(
        [&docked["waterway"], &docked["km"], &docked["offset"]],
        [&json!("Canal de l'Île"), &json!(0.5), &json!(10.0)]
    );
    assert_eq!(
        [&docked["branch"]["name"], &docked["branch"]["distance"]],
        [&json!("Timber dock"), &json!(1000.0)]
    );
    assert_eq!(docked["ascending"]["lock"]["distance"], 2700.0);
    let creek = locate(&service, north(3.0, -600.0));
    assert_eq!([&creek["km"], &creek["branch"]["distance"]], [3.0, 600.0]);
    let pond = locate(&service, north(3.2, 500.0));
    assert_eq!(
        [&pond["waterway"], &pond["km"], &pond["branch"]],
        [&json!("Pond"), &Value::Null, &Value::Null]
    );
    assert_eq!(locate(&service, at(1.0))["branch"], Value::Null);
}

#[test]
fn a_stretch_has_a_line_either_way_but_not_across_a_gap() {
    let (_folder, service) = serve(canal(), &[]);
    let line = |query: &str| service.get(&format!("/waterways/canaldelile/line?{query}"));
    let reply = line("from_km=3.5&to_km=1");
    assert_eq!(reply.header("content-type"), "application/geo+json");
    let feature = reply.json();
    let properties = json!({ "waterway": "Canal de l'Île", "from_km": 3.5, "to_km": 1.0, "unit": "km", "length": 2500.0 });
    assert_eq!(
        [&feature["properties"], &feature["geometry"]["type"]],
        [&properties, &json!("LineString")]
    );
    let points = feature["geometry"]["coordinates"].as_array().unwrap();
    for (point, km) in [(&points[0], 3.5), (&points[points.len() - 1], 1.0)] {
        assert!((point[0].as_f64().unwrap() - at(km)[0]).abs() < 1e-6, "{point}");
    }
    for (query, parameter) in
        [("from_km=1&to_km=7", "to_km"), ("to_km=2", "from_km"), ("from_km=NaN&to_km=2", "from_km")]
    {
        assert_eq!(line(query).json()["parameter"], parameter, "{query}");
    }
    assert_eq!(service.get("/waterways/Nile/line?from_km=1&to_km=2").status, 404);
}

#[test]
fn search_finds_cells_and_coordinates_and_sorts_kilometres() {
    let (_folder, service) = serve([piece("XX7PART1", 0.0, 12.0)], &[]);
    let values = |query| {
        Vec::from_iter(
            search(&service, query).iter().map(|it| it["properties"]["km"].as_f64().unwrap()),
        )
    };
    assert_eq!(values("ile+km"), Vec::from_iter((0..=12).map(f64::from)));
    assert_eq!(values("km1"), [1.0, 10.0, 11.0, 12.0]);
    let cell = &search(&service, "xx7part")[0]["properties"];
    assert_eq!([&cell["kind"], &cell["name"]], ["cell", "XX7PART1"]);
    for query in ["4.5,51.25", "51%C2%B015%27N+4%C2%B030%27E"] {
        let found = &search(&service, query)[0];
        assert_eq!(found["properties"]["name"], "51.25000° N, 4.50000° E");
        assert_eq!(found["geometry"]["coordinates"], json!([4.5, 51.25]));
    }
    assert!(search(&service, "4.5,95.0").is_empty());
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
fn search_finds_a_kilometre_between_marks_and_a_town_before_its_namesakes() {
    let mut chart = piece("XX7PART1", 0.0, 2.0);
    chart.add(Feature::point("BUISGL", at(0.5)).with("OBJNAM=Anna"));
    chart.add(Feature::point("BUAARE", at(1.5)).with("OBJNAM=Anna"));
    let (_folder, service) = serve([chart], &[]);
    assert_eq!(search(&service, "anna")[0]["properties"]["class"], "BUAARE");
    let found = &search(&service, "canal+de+l'ile+1,25")[0];
    assert_eq!(found["properties"]["km"], 1.25);
    assert!((found["geometry"]["coordinates"][0].as_f64().unwrap() - at(1.25)[0]).abs() < 1e-5);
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
    let unmarked = image("waterway=canaldelile&km=3&bearing=fairway&highlight=off").picture();
    assert!(unmarked == image(&format!("{centre}&bearing=90")).picture());
    assert!(unmarked == image(&format!("{centre}&bearing=fairway")).picture());
    assert_eq!(image("center=9,9&zoom=9&bearing=fairway").json()["parameter"], "bearing");
    let flags =
        "render --waterway canaldelile --km 3 --bearing fairway --size 200x200 --out a.png --store";
    let status = senc().current_dir(&folder).args(flags.split(' ')).arg(store.path()).status();
    assert!(status.unwrap().success());
    assert_eq!(std::fs::read(folder.path().join("a.png")).unwrap(), upright.body);
}

#[test]
fn a_picture_of_a_place_marks_it_and_refuses_what_cannot_apply() {
    let service = Service::start([""; 0]);
    let picture = |query: &str| {
        service.get(&format!("/image.png?waterway=Wend&size=600x400&{query}")).picture()
    };
    let changed = |place: &str| {
        let (marked, plain) =
            (picture(place), picture(&format!("{place}&highlight=off&landmarks=on")));
        let spots = marked.enumerate_pixels().filter(|(x, y, it)| *it != plain.get_pixel(*x, *y));
        senc_model::plane::Rect::around(spots.map(|(x, y, _)| [x, y].map(f64::from)))
    };
    assert!(changed("km=3").grown(2.0).holds([300.0, 200.0]));
    // From one margin to the other; and upright when it is turned to the fairway.
    let (across, upright) =
        (changed("from_km=1&to_km=6"), changed("from_km=6&to_km=1&bearing=fairway"));
    assert!(across.min[0] < 50.0 && across.max[0] > 550.0, "{across:?}");
    assert!(upright.min[1] < 50.0 && upright.max[1] > 350.0, "{upright:?}");
    for (query, parameter) in [
        ("waterway=Wend&km=3&to_km=4", "the place"),
        ("waterway=Wend&from_km=3", "to_km"),
        ("waterway=Wend&from_km=3&to_km=30", "to_km"),
        ("from_km=3&to_km=4", "waterway"),
        ("center=2.5,54.7&zoom=14&highlight=on", "highlight"),
        ("waterway=Wend&km=3&highlight=red", "highlight"),
    ] {
        assert_eq!(
            service.get(&format!("/image.png?{query}")).json()["parameter"],
            parameter,
            "{query}"
        );
    }
}
