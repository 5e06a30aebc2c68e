//! Voyages on real charts: trips that ships make, and properties of random ones.

use serde_json::Value;

use crate::real_queries::serve_set;
use crate::support::Service;
use crate::voyages::Trip;

const BARGE: &str = "length=110&beam=11.4&draught=3.2";
const YACHT: &str = "length=11&beam=3.6&draught=1.8&air_draught=15";
/// Two buoyed channels of the Waddenzee.
const BOONTJES: [f64; 2] = [5.3742, 53.1085];
const BLAUWE_SLENK: [f64; 2] = [5.3070, 53.2051];

fn passes_near(trip: &Trip, [lon, lat]: [f64; 2], metres: f64) -> bool {
    let local = |at: [f64; 2]| {
        [(at[0] - lon) * lat.to_radians().cos(), at[1] - lat].map(|it| it * 111_200.0)
    };
    trip.track().array_windows().any(|leg: &[_; 2]| {
        let [x, y] = senc_model::geodesy::nearest(leg.map(local), [0.0; 2]).1;
        x.hypot(y) < metres
    })
}

#[test]
fn a_barge_makes_its_daily_trip_on_the_albert_canal() {
    let Some(service) = serve_set("be-flanders") else { return };
    let ends = "from=Albertkanaal@129&to=Albertkanaal@88";
    let trip = Trip::new(&service, ends, &format!("{BARGE}&air_draught=6.7"));
    assert!(!trip.is_blocked() && trip.track().len() < 60, "{}", trip.0);
    assert!((40_800.0..41_200.0).contains(&trip.number("distance")));
    assert_eq!((trip.of_kind("lock").len(), trip.number("least_depth")), (2, 3.4));
    let tall = Trip::new(&service, ends, &format!("{BARGE}&air_draught=9.5"));
    assert_eq!(tall.stop(), ("bridge", Some(-0.4)));

    let found = service.get("/search?q=wijnegem+lock").json();
    assert_eq!(found["features"][0]["properties"]["name"], "Wijnegem sluis");

    let stretch = |query: &str| {
        let path = format!("/route-check?waterway=Albertkanaal&{BARGE}&{query}");
        let answer = service.get(&path).json();
        let all = answer["features"].as_array().unwrap().iter().map(|it| it["properties"].clone());
        (answer["verdict"].clone(), Vec::from_iter(all))
    };
    let whole = "from_km=129&to_km=88&air_draught=6.7";
    let (verdict, findings) = stretch(whole);
    assert!(verdict == "unknown" && findings.len() <= 30, "{findings:?}");
    assert_eq!(stretch(&format!("{whole}&track=axis")).0, "blocked");

    // A bridge of 9.1 m spans Olen's three chambers.
    let (verdict, findings) = stretch("from_km=96.5&to_km=95&air_draught=12");
    let [lock] = &Vec::from_iter(findings.iter().filter(|it| it["kind"] == "lock"))[..] else {
        panic!("{findings:?}")
    };
    let chambers = lock["chambers"].as_array().unwrap().iter().map(|it| &it["verdict"]);
    assert_eq!(Vec::from_iter(chambers.chain([&verdict])), ["blocked"; 4]);
    assert!(findings.iter().all(|it| it["kind"] != "shoal"), "{findings:?}");
}

#[test]
fn a_waterway_that_the_charts_do_not_join_is_a_gap() {
    let Some(service) = serve_set("be-flanders") else { return };
    let trip = Trip::new(
        &service,
        "from=Albertkanaal@110&to=Netekanaal@13",
        "length=38&beam=5&draught=1.5&air_draught=4",
    );
    assert_eq!(trip.stop().0, "no-data");
}

#[test]
fn ships_on_the_waddenzee_follow_the_buoyed_channels() {
    let Some(service) = serve_set("nl-waddenzee") else { return };
    let ship = |draught| format!("length=60&beam=9&air_draught=15&draught={draught}");
    let ferry = Trip::new(&service, "from=Harlingen&to=West-Terschelling", &ship(2.0));
    assert!(!ferry.is_blocked() && passes_near(&ferry, BLAUWE_SLENK, 400.0), "{}", ferry.0);

    // The town's nearest basin has a turn that is too tight for this one.
    let barge = format!("{BARGE}&draught=2&air_draught=7");
    assert!(!Trip::new(&service, "from=Harlingen&to=5.307,53.2051", &barge).is_blocked());

    // This town's own point lies in a canal behind a shoal.
    assert!(!Trip::new(&service, "from=Den+Helder&to=4.8,52.98", &ship(3.0)).is_blocked());

    let ends = "from=4.785,52.962&to=5.405,53.177";
    let [shallow, deep] = [2.0, 3.8].map(|draught| Trip::new(&service, ends, &ship(draught)));
    assert!(!shallow.is_blocked() && passes_near(&shallow, BOONTJES, 300.0), "{}", shallow.0);
    assert!(!passes_near(&deep, BOONTJES, 1000.0) || deep.stop().0 == "shoal", "{}", deep.0);
}

#[test]
fn a_yacht_gets_out_of_annapolis_and_boston() {
    for (set, ends) in [
        ("noaa-chesapeake", "from=-76.485,38.976&to=-76.39,38.90"),
        ("noaa-boston", "from=-71.047,42.36&to=-70.91,42.315"),
    ] {
        let Some(service) = serve_set(set) else { return };
        let trip = Trip::new(&service, ends, YACHT);
        assert!(!trip.is_blocked() && trip.track().len() < 30, "{}", trip.0);
    }
}

/// Numbers from 0 to 1 that are the same in every run.
struct Dice(u64);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        low + (high - low) * (self.0 >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// `Trip::new` holds each track against the check. Gives how many of the larger ships got through.
fn try_random_trips(service: &Service, count: u64, place: impl Fn(&mut Dice) -> String) -> usize {
    let passes = |seed: &u64| {
        let dice = &mut Dice(*seed);
        let ends = format!("from={}&to={}", place(dice), place(dice));
        let large = [
            dice.between(10.0, 120.0),
            dice.between(3.0, 12.0),
            dice.between(0.8, 3.5),
            dice.between(3.0, 8.0),
        ];
        let small = large.map(|size| size * dice.between(0.4, 1.0));
        let ship = |[length, beam, draught, air]: [f64; 4]| {
            format!("length={length:.1}&beam={beam:.1}&draught={draught:.1}&air_draught={air:.1}")
        };
        let trip = Trip::new(service, &ends, &ship(large));
        let afloat = |end: &Value| format!("{},{}", end["position"][0], end["position"][1]);
        let same = format!("from={}&to={}", afloat(&trip.0["from"]), afloat(&trip.0["to"]));
        let smaller = Trip::new(service, &same, &ship(small));
        assert!(
            trip.is_blocked() || !smaller.is_blocked(),
            "{same}&{}: {}",
            ship(small),
            smaller.0["notes"]
        );
        !trip.is_blocked()
    };
    (1..=count).filter(passes).count()
}

#[test]
fn random_tracks_pass_the_check_and_a_smaller_ship_goes_where_a_larger_does() {
    let within = |[west, south, east, north]: [f64; 4]| {
        move |dice: &mut Dice| {
            format!("{:.5},{:.5}", dice.between(west, east), dice.between(south, north))
        }
    };
    let Some(canals) = serve_set("be-flanders") else { return };
    assert!(
        try_random_trips(&canals, 12, |dice| format!(
            "Albertkanaal@{:.2}",
            dice.between(88.0, 129.0)
        )) >= 6
    );
    for (set, bounds) in [
        ("nl-waddenzee", [5.15, 53.18, 5.38, 53.33]),
        ("noaa-boston", [-71.03, 42.30, -70.93, 42.36]),
    ] {
        let Some(service) = serve_set(set) else { return };
        assert!(try_random_trips(&service, 12, within(bounds)) >= 4, "{set}");
    }
}
