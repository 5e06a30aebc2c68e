//! Locks and bridges as `/waterways`, `/locate` and `/search` give them.

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::kilometres::{at, locate, piece, search};
use crate::real_queries::serve_set;
use crate::support::{Service, senc, serve, write_base};

/// From one kilometre to another, and between two distances north of the axis in metres.
fn block(class: &str, [from, to]: [f64; 2], [south, north]: [f64; 2], attributes: &str) -> Feature {
    let latitude = |metres: f64| 51.0 + metres / 111_248.0;
    let outline = rectangle(at(from)[0], latitude(south), at(to)[0], latitude(north));
    Feature::area(class, outline).with_all(attributes.split("; "))
}

/// The axis runs over the island of a lock at km 1, and under the pier of a bridge at km 2.
fn canal() -> Chart {
    let mut chart = piece("XX7LOCKS", 0.0, 4.0);
    let (basin, head) = ([0.95, 1.05], [1.06, 1.07]);
    let lock = [
        block(
            "lokbsn",
            basin,
            [5.0, 17.0],
            "OBJNAM=Oak north chamber; horcll=95; horclw=12; PICREP=gone.jpg",
        ),
        block("lokbsn", basin, [-25.0, -5.0], "OBJNAM=Oak south chamber; horcll=95; horclw=20"),
        block("gatcon", [0.948, 0.95], [5.0, 17.0], "CATGAT=4; VERCLR=5.5"),
        block("gatcon", [0.948, 0.95], [-25.0, -5.0], "CATGAT=4"),
        block("bridge", head, [5.0, 17.0], "CATBRG=1; VERCLR=8; OBJNAM=Oak Bridge opening 1"),
        block("bridge", head, [-5.0, 5.0], "CATBRG=1"),
        block("bridge", head, [-25.0, -5.0], "CATBRG=1; VERCLR=7; OBJNAM=Oak Bridge opening 2"),
    ];
    let members = lock.map(|it| chart.add(it));
    chart.add(
        Feature::collection("C_AGGR", members).with_all(["OBJNAM=Ash Lock", "TXTDSC=oak.xml"]),
    );
    let bridge = [
        block("bridge", [2.0, 2.01], [-30.0, 4.0], "CATBRG=1"),
        block("bridge", [2.0, 2.01], [4.0, 44.0], "CATBRG=1; VERCLR=8.24; HORCLR=40"),
    ];
    let members = bridge.map(|it| chart.add(it));
    chart.add(Feature::collection("C_AGGR", members).with("OBJNAM=Mill Bridge"));
    let decks = [
        block("bridge", [3.0, 3.01], [-30.0, 30.0], "CATBRG=1; VERCLR=9"),
        block("bridge", [3.02, 3.03], [-30.0, 30.0], "CATBRG=1"),
    ];
    let members = decks.map(|it| chart.add(it));
    chart.add(Feature::collection("C_AGGR", members).with("OBJNAM=Twin Bridge"));
    chart
}

/// Some fields of each item.
fn table(items: &Value, fields: &[&str]) -> Value {
    let row = |item: &Value| Value::from_iter(fields.iter().map(|it| item[it].clone()));
    items.as_array().unwrap().iter().map(row).collect()
}

fn named<'a>(items: &'a Value, name: &str) -> &'a Value {
    let found = Vec::from_iter(items.as_array().unwrap().iter().filter(|it| it["name"] == name));
    assert_eq!(found.len(), 1, "{name} in {items}");
    found[0]
}

#[test]
fn a_bridge_has_the_clearance_of_its_navigable_spans_at_the_given_level() {
    let (_folder, service) = serve([canal()], &[]);
    let bridges = |query: &str| {
        let canal = service.get(&format!("/waterways/canaldelile?{query}")).json();
        table(&canal["bridges"], &["name", "clearance"])
    };
    // A deck of unknown height behind a known one could be the lower.
    assert_eq!(
        bridges(""),
        json!([["Oak Bridge", 7.0], ["Mill Bridge", 8.24], ["Twin Bridge", null]])
    );
    assert_eq!(bridges("clearance_level=0.5")[1], json!(["Mill Bridge", 7.74]));
    let [lon, lat] = at(1.5);
    let here = service.get(&format!("/locate?lon={lon}&lat={lat}&clearance_level=-1")).json();
    assert_eq!(
        ["descending", "ascending"].map(|way| &here[way]["bridge"]["clearance"]),
        [8.0, 9.24]
    );
    let found = search(&service, "mill");
    assert_eq!(found.len(), 1);
    assert_eq!([&found[0]["properties"]["kind"], &found[0]["properties"]["class"]], ["bridge"; 2]);
    assert!(found[0]["geometry"]["coordinates"][1].as_f64().unwrap() > 51.0001);
}

#[test]
fn chambers_overrule_their_aggregation_and_have_their_own_clearances() {
    let (_folder, service) = serve([canal()], &[]);
    let lock = &service.get("/waterways/canaldelile?clearance_level=0.5").json()["locks"][0];
    assert_eq!(lock["name"], "Oak lock");
    assert_eq!(
        table(&lock["chambers"], &["name", "clearance", "unknown_overhead"]),
        json!([["Oak north chamber", 5.0, false], ["Oak south chamber", 6.5, false]])
    );
    assert_eq!([&lock["photographs"], &lock["hours"]], [&json!([]), &Value::Null]);
    assert!(search(&service, "ash").is_empty());
    let found = &search(&service, "oak+lock")[0]["properties"];
    assert_eq!([&found["kind"], &found["class"]], ["lock", "lokbsn"]);
}

#[test]
fn a_lock_has_the_hours_of_its_aggregation_and_a_fixed_bridge_over_it_has_none() {
    let folder = tempfile::tempdir().unwrap();
    write_base(&mut canal(), folder.path());
    let schedule = "<facility><id>ATABC00001LOCKS00010</id><time_schedule><regular_schedule><period>\
        <from>2030-01-01</from><to>2030-12-31</to><days_with_common_schedule>\
        <name_of_days>Friday Public Holidays</name_of_days>\
        <time_frame><start>21:00</start><end>05:00</end></time_frame>\
        </days_with_common_schedule></period></regular_schedule></time_schedule></facility>";
    std::fs::write(folder.path().join("OAK.XML"), schedule).unwrap();
    let service = Service::spawn(senc().arg("serve").arg(folder.path()));
    let canal = |date| service.get(&format!("/waterways/canaldelile?date={date}")).json();
    let (in_force, later) = (canal("2030-12-31"), canal("2031-01-01"));
    let hours = &in_force["locks"][0]["hours"];
    assert_eq!([&hours["expired"], &later["locks"][0]["hours"]["expired"]], [false, true]);
    assert_eq!(hours["time_zone"], "Europe/Vienna");
    assert_eq!(
        hours["schedules"][0]["periods"][0]["week"],
        json!([{ "days": ["friday", "holiday"], "times": [{ "from": "21:00", "to": "05:00" }], "remark": null }])
    );
    assert_eq!(in_force["bridges"][0]["hours"], Value::Null);
}

#[test]
fn flemish_locks_and_bridges_have_a_page_of_data_each() {
    let Some(service) = serve_set("be-flanders") else { return };
    let canal = service.get("/waterways/albertkanaal").json();
    for (name, km, clearance) in [
        ("Brug Olen Sluis", 95.905, 9.1),
        ("Brug Wijnegem Noordersluis", 119.854, 7.0),
        ("Brug Wijnegem Turnhoutse baan", 120.131, 8.24),
    ] {
        let bridge = named(&canal["bridges"], name);
        assert_eq!([&bridge["km"], &bridge["clearance"]], [km, clearance]);
        assert!(service.get(bridge["photographs"][0].as_str().unwrap()).picture().width() > 100);
    }
    let [olen, wijnegem] = ["Sluis Olen", "Wijnegem sluis"].map(|it| named(&canal["locks"], it));
    assert_eq!(table(&olen["chambers"], &["clearance"]), json!([[9.1], [9.1], [9.1]]));
    assert_eq!(table(&wijnegem["chambers"], &["clearance"]), json!([[7.0], [7.0], [7.0]]));
    assert_eq!(wijnegem["photographs"].as_array().unwrap().len(), 1);
    let hours = &wijnegem["hours"];
    assert_eq!([&hours["valid_until"], &hours["expired"]], [&json!("2015-12-31"), &json!(true)]);
    assert_eq!(hours["schedules"][0]["exceptions"][0]["times"], json!([]));
    let duffel = &service.get("/waterways/netekanaal").json()["locks"][0];
    assert_eq!(
        table(&duffel["chambers"], &["name", "clearance"]),
        json!([["Duffelsluis I", 6.66], ["Duffelsluis II", 6.66]])
    );

    let docked = locate(&service, [4.4489, 51.2401]);
    assert_eq!([&docked["km"], &docked["branch"]["distance"]], [126.227, 387.0]);
    for (query, class, rcid) in [("hoogmolenbrug", "bridge", 2936), ("sluis+olen", "lokbsn", 9888)]
    {
        let found = &search(&service, query)[0]["properties"];
        assert_eq!([&found["class"], &found["rcid"]], [&json!(class), &json!(rcid)]);
    }
    assert_eq!(search(&service, "turnhoutse").len(), 1);
    assert_eq!(search(&service, "km120")[0]["properties"]["code"], "BEWJG020470000001200");
}
