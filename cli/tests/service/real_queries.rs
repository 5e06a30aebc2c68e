//! Picks, kilometres and route checks on real charts, against values read from the charts.

use serde_json::{Value, json};

use crate::kilometres::{locate, search};
use crate::pick::{pick, said};
use crate::route_check::check;
use crate::support::{Service, senc};

const SHIP: &str = "length=85&beam=9.5&draught=2.5&air_draught=6.8";

pub(crate) fn serve_set(path: &str) -> Option<Service> {
    let charts = senc_testkit::shared(&format!("charts/{path}"))?;
    Some(Service::spawn(senc().arg("serve").arg(charts).stderr(std::process::Stdio::null())))
}

/// The properties of the findings of a kind.
fn of_kind<'a>(answer: &'a Value, kind: &str) -> Vec<&'a Value> {
    let all = answer["features"].as_array().unwrap().iter().map(|feature| &feature["properties"]);
    all.filter(|finding| finding["kind"] == kind).collect()
}

fn stretch(service: &Service, waterway: &str, [from, to]: [f64; 2], ship: &str) -> Value {
    service
        .get(&format!("/route-check?waterway={waterway}&from_km={from}&to_km={to}&{ship}"))
        .json()
}

/// A few metres of track from a position.
fn through(service: &Service, [lon, lat]: [f64; 2], ship: &str) -> Value {
    check(service, &[[lon, lat], [lon + 0.00003, lat - 0.00001]], ship)
}

#[track_caller]
fn assert_near(value: &Value, expected: f64, tolerance: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() <= tolerance, "{value} is not {expected}");
}

#[track_caller]
fn assert_mark(service: &Service, waterway: &str, km: f64, position: [f64; 2], code: &str) {
    let found = locate(service, position);
    assert_eq!(found["waterway"], waterway);
    assert_near(&found["km"], km, 0.001);
    for query in [code, &format!("{waterway}+km+{km}")] {
        let mark = &search(service, query)[0];
        assert_eq!(mark["properties"]["code"], code);
        (0..2).for_each(|axis| {
            assert_near(&mark["geometry"]["coordinates"][axis], position[axis], 6e-6)
        });
    }
}

#[test]
fn flemish_waterways_have_their_kilometres_locks_and_bridges() {
    let Some(service) = serve_set("be-flanders") else { return };
    assert_mark(&service, "Albertkanaal", 120.0, [4.53535, 51.22751], "BEWJG020470000001200");
    let canal = service.get("/waterways/albertkanaal").json();
    assert_eq!(canal["ranges"], json!([{ "from": 87.6, "to": 129.2, "unit": "km" }]));
    let bridges = canal["bridges"].as_array().unwrap().iter();
    let named: Vec<_> = bridges.filter(|it| it["name"] == "Brug Schoten Hoogmolenbrug").collect();
    let [bridge] = named[..] else { panic!("{named:?}") };
    assert_eq!([&bridge["clearance"], &bridge["width"], &bridge["km"]], [7.47, 49.8, 123.442]);
    let locks = canal["locks"].as_array().unwrap().iter();
    assert_eq!(
        locks.map(|it| it["chambers"].as_array().unwrap().len()).collect::<Vec<_>>(),
        [3, 3]
    );
    assert!(!canal["gauges"].to_string().contains("Kleine Nete"));
    assert_eq!(canal["gauges"].as_array().unwrap().len(), 2);
    // The marks of another river lie nearest to this axis, with values from 1.3 to 4.2.
    let refusal = service.get("/image.png?waterway=Netekanaal&km=2").json();
    assert_eq!(refusal["accepts"], "0 to 0.1 or 11.5 to 15.2 on \"Netekanaal\"");
    assert_eq!(search(&service, "hoogmol")[0]["properties"]["name"], "Brug Schoten Hoogmolenbrug");

    let picked = pick(&service, [4.49076, 51.24001], "zoom=18");
    assert_eq!(said(&picked[0], "Vertical clearance"), "7.47 m");
    assert_eq!(said(&picked[0], "Vertical datum"), "Mean lower low water");
    assert!(service.get(picked[0]["files"][0]["url"].as_str().unwrap()).picture().width() > 100);
    let schedule = "/files/7V7ALBK1/BEWJG02047L010701198Wijnegem2015.xml";
    assert!(service.get(schedule).text().starts_with("This schedule expired on 2015-12-31."));
    let in_its_year = service.get(&format!("{schedule}?date=2015-12-31")).text();
    assert!(!in_its_year.contains("expired") && in_its_year.contains("2015-01-02: 06:00 to 24:00"));
}

#[test]
fn flemish_routes_tell_blocked_from_unknown() {
    let Some(service) = serve_set("be-flanders") else { return };
    let bridge =
        |ship| stretch(&service, "Albertkanaal", [123.3, 123.6], &format!("{SHIP}&{ship}"));
    assert!(
        of_kind(&bridge("air_draught=7.47"), "clearance").iter().all(|it| it["class"] != "bridge")
    );
    let too_tall = bridge("air_draught=7.5");
    let low: Vec<_> =
        of_kind(&too_tall, "clearance").into_iter().filter(|it| it["class"] == "bridge").collect();
    assert_eq!(
        (low.len(), &low[0]["clearance"], &low[0]["verdict"]),
        (1, &json!(7.47), &json!("blocked"))
    );
    let lock_bridge = through(&service, [4.53723, 51.22692], &format!("{SHIP}&air_draught=7.1"));
    assert_eq!(of_kind(&lock_bridge, "clearance")[0]["clearance"], 7.0);
    let bascule = through(&service, [4.45129, 51.23745], &format!("{SHIP}&air_draught=8"));
    assert_eq!(of_kind(&bascule, "opening")[0]["message"], "bridge needs opening");
    let gate = through(&service, [4.53690, 51.11046], SHIP);
    assert_eq!(of_kind(&gate, "clearance")[0]["clearance"], 6.66);

    let push_tow = through(&service, [4.53621, 51.22686], &format!("{SHIP}&length=180"));
    let lock = of_kind(&push_tow, "lock")[0];
    assert_eq!(lock["verdict"], "blocked");
    assert_eq!(
        ["usable_length", "usable_width", "length", "width"].map(|it| &lock[it]),
        [135.0, 15.0, 200.0, 24.0]
    );

    let olen =
        stretch(&service, "Albertkanaal", [95.6, 96.0], &format!("{SHIP}&beam=0.1&track=axis"));
    let land = of_kind(&olen, "shoal")[0];
    assert_near(&land["extent"], 183.0, 3.0);
    assert_eq!(land["openings"].as_array().unwrap().len(), 3);
    let wijnegem =
        stretch(&service, "Albertkanaal", [120.05, 120.3], &format!("{SHIP}&track=axis"));
    let piece = of_kind(&wijnegem, "clearance")[0];
    assert_eq!([&piece["verdict"], &piece["openings"][0]["verdict"]], ["unknown", "clear"]);

    // This canal is 2.8 m deep, and only cables of unknown height cross it.
    let leie = |ship| {
        stretch(&service, "afleidingskanaalvandeleie", [14.0, 0.4], &format!("{SHIP}&{ship}"))
    };
    assert_eq!(
        [&leie("draught=2.8")["verdict"], &leie("draught=2.9")["verdict"]],
        ["unknown", "blocked"]
    );
    let unsurveyed = stretch(&service, "Boven-Zeeschelde", [7.4, 10.9], SHIP);
    assert_eq!(unsurveyed["verdict"], "unknown");
    assert_eq!(of_kind(&unsurveyed, "no-data")[0]["extent"], unsurveyed["length"]);
}

#[test]
fn the_danube_is_checked_against_its_bathymetry_and_its_overlay() {
    let Some(service) = serve_set("iehg-bienc-danube") else { return };
    assert_mark(&service, "Donau", 2025.0, [15.41086, 48.31144], "ATXXX000010000020250");
    assert_eq!(
        service.get("/waterways").json()[0]["ranges"],
        json!([{ "from": 2020.0, "to": 2030.0, "unit": "km" }])
    );
    let whole = stretch(&service, "Donau", [2030.0, 2020.0], SHIP);
    assert_eq!(whole["verdict"], "clear");
    let datum = |name| {
        let mut cells = whole["cells"].as_array().unwrap().iter();
        cells.find(|cell| cell["name"] == name).unwrap()["sounding_datum"].as_str().unwrap()
    };
    assert!(datum("2WB72020").contains("low water") && datum("2W7D2020").starts_with("Highest"));
    let low_water = stretch(&service, "Donau", [2030.0, 2020.0], &format!("{SHIP}&water_level=-1"));
    assert_eq!(of_kind(&low_water, "shoal")[0]["cell"], "2WB72020");
    let buoy = through(&service, [15.4098, 48.35608], SHIP);
    assert_eq!(of_kind(&buoy, "danger")[0]["cell"], "1SAD2020");
}

#[test]
fn an_arch_is_judged_by_the_pieces_under_the_beam() {
    let Some(service) = serve_set("iehg-test-2.1") else { return };
    // The crown has 8.4 m, and the piece 60 m north of this track has 8.2 m.
    let must_open = |ship| {
        let answer = check(
            &service,
            &[[-4.93, 14.4337], [-4.92, 14.4337]],
            &format!("draught=1&air_draught=8.3&{ship}"),
        );
        of_kind(&answer, "opening").len()
    };
    assert_eq!([must_open("beam=20"), must_open("beam=200")], [0, 1]);
    let names = service.get("/waterways").json();
    assert_eq!([0, 1, 2].map(|it| &names[it]["name"]), ["Argenau", "IENC alpha", "Indris"]);
}

#[test]
fn a_lock_has_the_schedules_that_point_to_it() {
    let Some(service) = serve_set("iehg-tisdge") else { return };
    let lock = |date| {
        pick(&service, [19.77016, 51.03766], date)
            .into_iter()
            .find(|it| it["class"] == "lokbsn")
            .unwrap()
    };
    assert_eq!(lock("date=2011-12-31")["files"][1]["expired"], false);
    let file = &lock("date=2012-01-01")["files"][1];
    assert_eq!(file["expired"], true);
    let text = service.get(file["url"].as_str().unwrap()).text();
    assert!(
        text.contains("Monday Tuesday Wednesday Thursday Friday: 00:00 to 07:59, 15:31 to 23:59"),
        "{text}"
    );
}

#[test]
fn every_hazard_and_special_area_of_the_alarm_cells_is_met() {
    let Some(charts) = senc_testkit::shared("charts/iho-s64/alarm-cells") else { return };
    let store = tempfile::tempdir().unwrap();
    let service = Service::spawn(senc().arg("serve").arg(charts).arg("--store").arg(store.path()));
    let mut met = 0;
    for cell in ["AA3NAVHZ", "AA3ARSPC"] {
        let dump = senc().args(["dump", cell, "--store"]).arg(store.path()).output().unwrap();
        for line in String::from_utf8(dump.stdout).unwrap().lines() {
            let feature: Value = serde_json::from_str(line).unwrap();
            let (it, mut first) = (&feature["properties"], &feature["geometry"]["coordinates"]);
            let class = it["class"].as_str().unwrap();
            if class.starts_with("M_") || ["DEPARE", "DEPCNT", "TOPMAR"].contains(&class) {
                continue;
            }
            while first[0].is_array() {
                first = &first[0];
            }
            let [lon, lat] = [0, 1].map(|axis| first[axis].as_f64().unwrap());
            let ship = "length=100&beam=20&draught=45&air_draught=90";
            let answer = check(&service, &[[lon - 0.0002, lat], [lon + 0.0002, lat]], ship);
            let is_it = |found: &Value| match class {
                "LNDARE" | "COALNE" => found["properties"]["message"] == "land",
                "DRGARE" | "SOUNDG" => found["properties"]["kind"] == "shoal",
                _ => found["properties"]["rcid"] == it["rcid"],
            };
            assert!(answer["features"].as_array().unwrap().iter().any(is_it), "{it} in {answer}");
            met += 1;
        }
    }
    assert_eq!(met, 145);
}

#[test]
fn dutch_legal_limits_count_and_marks_of_value_zero_do_not() {
    let Some(service) = serve_set("nl-waddenzee") else { return };
    let answer = through(&service, [6.93, 53.3128], &format!("{SHIP}&length=150"));
    let limits = of_kind(&answer, "size")[0];
    assert_eq!(limits["verdict"], "blocked");
    assert_eq!(
        ["length", "beam", "draught"].map(|it| &limits[format!("permitted_{it}")]),
        [143.5, 13.0, 5.0]
    );
    let waterways = service.get("/waterways").json();
    assert!(
        waterways.as_array().unwrap().iter().all(|it| it["ranges"][0]["from"] != 0.0),
        "{waterways}"
    );
    let marks = search(&service, "km+10");
    assert!(!marks.is_empty() && marks.iter().all(|it| it["properties"]["km"].is_null()));
}
