//! `/voyage` on cells written for the purpose, in metres east and north of 4° E, 51° N.

use senc_writer::{Chart, Feature};
use serde_json::Value;

use crate::route_check::check;
use crate::support::{Service, senc, serve, write_base};

const BARGE: &str = "length=100&beam=10&draught=2.5&air_draught=6";
const METRES_PER_DEGREE: [f64; 2] = [70_197.7, 111_248.3];

fn at([east, north]: [f64; 2]) -> [f64; 2] {
    [4.0 + east / METRES_PER_DEGREE[0], 51.0 + north / METRES_PER_DEGREE[1]]
}

fn block(class: &str, [west, east]: [f64; 2], [south, north]: [f64; 2]) -> Feature {
    Feature::area(class, [[west, south], [west, north], [east, north], [east, south]].map(at))
}

/// Water of 4 m, with more on top of it.
fn water(
    name: &str,
    along: [f64; 2],
    across: [f64; 2],
    more: impl IntoIterator<Item = Feature>,
) -> Chart {
    let mut chart = Chart::new(name).inland("2.4").scale(5_000);
    chart.add(block("M_COVR", along, across).with("CATCOV=1"));
    chart.add(block("DEPARE", along, across).with("DRVAL1=4"));
    chart.extend(more);
    chart
}

/// 3 km long and 100 m wide.
fn canal(more: impl IntoIterator<Item = Feature>) -> Chart {
    let banks = [[-80.0, -50.0], [50.0, 80.0]].map(|bank| block("LNDARE", [0.0, 3000.0], bank));
    water("XX7CANAL", [0.0, 3000.0], [-80.0, 80.0], banks.into_iter().chain(more))
}

/// Two chambers of 150 m at 1,400 m: the northern 16 m wide, the southern 10.3 m.
fn lock() -> Vec<Feature> {
    let along = [1400.0, 1550.0];
    let walls = [[-50.0, -30.3], [-20.0, 14.0], [30.0, 50.0]].map(|it| block("LNDARE", along, it));
    let chambers = [
        block("lokbsn", along, [14.0, 30.0]).with_all(["OBJNAM=Big", "horcll=140", "horclw=15"]),
        block("lokbsn", along, [-30.3, -20.0]).with_all([
            "OBJNAM=Small",
            "horcll=140",
            "horclw=10.2",
        ]),
    ];
    let gate =
        |x, sides: [f64; 2]| Feature::line("gatcon", sides.map(|y| at([x, y]))).with("CATGAT=4");
    let gates = along.into_iter().flat_map(|x| [gate(x, [14.0, 30.0]), gate(x, [-30.3, -20.0])]);
    walls.into_iter().chain(chambers).chain(gates).collect()
}

pub(crate) struct Trip(pub(crate) Value);

impl Trip {
    /// Holds every track against the route check.
    #[track_caller]
    pub(crate) fn new(service: &Service, places: &str, ship: &str) -> Self {
        let reply = service.get(&format!("/voyage?{places}&{ship}"));
        assert_eq!(reply.status, 200, "{places}&{ship}: {}", reply.text());
        let trip = Self(reply.json());
        if trip.0["distance"] != 0.0 {
            assert_ne!(
                check(service, &trip.track(), ship)["verdict"],
                "blocked",
                "{places}&{ship}"
            );
        }
        trip
    }

    pub(crate) fn track(&self) -> Vec<[f64; 2]> {
        serde_json::from_value(self.0["features"][0]["geometry"]["coordinates"].clone()).unwrap()
    }

    pub(crate) fn events(&self) -> Vec<&Value> {
        self.0["features"].as_array().unwrap()[1..].iter().map(|it| &it["properties"]).collect()
    }

    pub(crate) fn of_kind(&self, kind: &str) -> Vec<&Value> {
        self.events().into_iter().filter(|it| it["kind"] == kind).collect()
    }

    pub(crate) fn is_blocked(&self) -> bool {
        self.0["verdict"] == "blocked"
    }

    /// The kind of what stops the ship, and its margin.
    #[track_caller]
    pub(crate) fn stop(&self) -> (&str, Option<f64>) {
        let last = self.events().pop().unwrap();
        assert_eq!([&self.0["verdict"], &last["verdict"]], ["blocked"; 2]);
        (last["kind"].as_str().unwrap(), last["margin"].as_f64())
    }

    pub(crate) fn number(&self, name: &str) -> f64 {
        self.0[name].as_f64().unwrap()
    }

    /// The metres north at which the track passes some metres east.
    fn north_at(&self, east: f64) -> f64 {
        let lon = at([east, 0.0])[0];
        let track = self.track();
        let [from, to] =
            track.array_windows().find(|[a, b]| (a[0] <= lon) != (b[0] <= lon)).unwrap();
        (from[1] + (to[1] - from[1]) * (lon - from[0]) / (to[0] - from[0]) - 51.0)
            * METRES_PER_DEGREE[1]
    }
}

fn place(metres: [f64; 2]) -> String {
    let [lon, lat] = at(metres);
    format!("{lon},{lat}")
}

#[track_caller]
fn trip(service: &Service, [from, to]: [[f64; 2]; 2], query: &str) -> Trip {
    Trip::new(
        service,
        &format!("from={}&to={}", place(from), place(to)),
        &format!("{BARGE}&{query}"),
    )
}

const EASTWARDS: [[f64; 2]; 2] = [[100.0, 0.0], [2900.0, 0.0]];

#[test]
fn an_empty_canal_is_one_leg_at_the_given_speed() {
    let (_folder, service) = serve([canal([])], &[]);
    let trip = trip(&service, EASTWARDS, "speed=10&depart=2027-03-01T06:00:00%2B01:00");
    assert_eq!((trip.track().len(), &trip.0["verdict"]), (2, &"clear".into()));
    assert_eq!((trip.number("distance").round(), trip.number("duration")), (2800.0, 1008.0));
    assert_eq!(
        (&trip.0["arrival"], trip.number("least_depth")),
        (&"2027-03-01T05:16:48Z".into(), 4.0)
    );
}

#[test]
fn the_chamber_that_fits_is_taken_and_each_has_a_verdict() {
    let low = block("bridge", [1555.0, 1565.0], [14.0, 30.0]).with_all(["VERCLR=5", "OBJNAM=Tail"]);
    let (_folder, service) = serve([canal(lock().into_iter().chain([low]))], &[]);
    // It has 15 cm on each side.
    let tall = trip(&service, EASTWARDS, "");
    let [lock] = tall.events()[..] else { panic!("{}", tall.0) };
    assert_eq!([&lock["kind"], &lock["chamber"], &tall.0["verdict"]], ["lock", "Small", "clear"]);
    let big = lock["chambers"].as_array().unwrap().iter().find(|it| it["name"] == "Big").unwrap();
    assert_eq!((&big["verdict"], &big["clearance"]), (&"blocked".into(), &5.0.into()));

    let wide = trip(&service, EASTWARDS, "beam=12&air_draught=4.5");
    assert_eq!(wide.of_kind("lock")[0]["chamber"], "Big");
    assert_eq!((wide.of_kind("bridge").len(), wide.number("least_clearance")), (1, 5.0));
    assert_eq!(wide.0["least_clearance_at"]["name"], "Tail");
    // It is lined up for half its length before the gates.
    assert!((wide.north_at(1350.0) - 22.0).abs() < 4.0, "{}", wide.north_at(1350.0));

    assert_eq!(trip(&service, EASTWARDS, "length=145&air_draught=4").stop(), ("lock", Some(-5.0)));
    assert!(trip(&service, EASTWARDS, "beam=12&air_draught=4.5&via=Small").is_blocked());
    let avoiding = trip(&service, EASTWARDS, "air_draught=4&avoid=Big");
    assert_eq!(avoiding.of_kind("lock")[0]["chamber"], "Small");
}

#[test]
fn locks_and_speed_limits_take_their_time() {
    let limit = block("lg_vsp", [2000.0, 2500.0], [-50.0, 50.0]).with("lg_spd=6");
    let (_folder, service) = serve([canal(lock().into_iter().chain([limit]))], &[]);
    let trip = trip(&service, EASTWARDS, "speed=18&lock_time=20&depart=2027-03-01T06:00:00Z");
    let expected = (trip.number("distance") - 500.0) / 5.0 + 300.0 + 1200.0;
    assert!((trip.number("duration") - expected).abs() < 2.0, "{}", trip.0);
    assert!(trip.of_kind("lock")[0]["eta"].as_str().unwrap().starts_with("2027-03-01T06:04:2"));
}

#[test]
fn a_ship_waits_for_a_lock_to_be_worked() {
    let folder = tempfile::tempdir().unwrap();
    write_base(&mut canal(lock().into_iter().map(|it| it.with("TXTDSC=HOURS.XML"))), folder.path());
    let schedule = "<facility><id>BEABC00001LOCKS00010</id><time_schedule><regular_schedule><period>\
        <from>2027-01-01</from><to>2027-12-31</to><days_with_common_schedule>\
        <name_of_days>Monday Tuesday</name_of_days>\
        <time_frame><start>06:00</start><end>22:00</end></time_frame>\
        </days_with_common_schedule></period></regular_schedule></time_schedule></facility>";
    std::fs::write(folder.path().join("HOURS.XML"), schedule).unwrap();
    let service = Service::spawn(senc().arg("serve").arg(folder.path()));
    let leaving = |time: &str| {
        let trip = trip(&service, EASTWARDS, &format!("speed=18&lock_time=20&depart={time}"));
        let arrival = trip.0["arrival"].as_str().unwrap()[..16].to_owned();
        (trip.of_kind("lock")[0]["hours"].as_str().unwrap().to_owned(), arrival)
    };
    // The 1st of March is a Monday, and Brussels is an hour ahead. A ship that is let in is let out.
    for (depart, hours, arrival) in [
        ("2027-03-01T20:50Z", "open", "2027-03-01T21:19"),
        ("2027-03-01T21:00Z", "closed", "2027-03-02T05:25"),
        ("2027-03-01T21:00Z&time_zone=UTC", "open", "2027-03-01T21:29"),
        ("2028-03-01T02:00Z", "expired", "2028-03-01T02:29"),
    ] {
        assert_eq!(leaving(depart), (hours.into(), arrival.into()), "{depart}");
    }
}

#[test]
fn a_span_of_unknown_height_is_no_way_past_a_low_bridge() {
    let piece = |sides| block("bridge", [1500.0, 1515.0], sides).with("OBJNAM=High Street");
    let pier = block("PYLONS", [1500.0, 1515.0], [-5.0, 5.0]);
    let bridge = [piece([-50.0, 0.0]), piece([0.0, 50.0]).with("VERCLR=6.5"), pier];
    let (_folder, service) = serve([canal(bridge)], &[]);
    let passing = trip(&service, EASTWARDS, "");
    assert_eq!(
        (&passing.0["verdict"], &passing.of_kind("bridge")[0]["margin"]),
        (&"clear".into(), &0.5.into())
    );
    let stopped = trip(&service, EASTWARDS, "clearance_level=0.8");
    assert_eq!(stopped.stop(), ("bridge", Some(-0.3)));
    assert!((1380.0..1400.0).contains(&stopped.number("distance")), "{}", stopped.0);
}

#[test]
fn what_stops_a_ship_is_named_with_what_it_lacks() {
    let bar =
        |sides, depth| block("DEPARE", [1500.0, 1600.0], sides).with(format!("DRVAL1={depth}"));
    let (_folder, service) = serve([canal([bar([-50.0, 10.0], 1.0), bar([10.0, 50.0], 2.3)])], &[]);
    assert_eq!(trip(&service, EASTWARDS, "").stop(), ("shoal", Some(-0.2)));
    assert!(!trip(&service, EASTWARDS, "water_level=0.2").is_blocked());
    let too_deep = trip(&service, EASTWARDS, "draught=4.5");
    assert_eq!((too_deep.stop().0, too_deep.number("distance")), ("shoal", 0.0));

    let jaws = [[-50.0, 12.0], [20.05, 50.0]].map(|sides| block("LNDARE", [1500.0, 1550.0], sides));
    let (_folder, service) = serve([canal(jaws)], &[]);
    assert_eq!(trip(&service, EASTWARDS, "").stop(), ("size", Some(-2.0)));

    let (_folder, service) =
        serve([canal([block("DAMCON", [1500.0, 1510.0], [-80.0, 80.0])])], &[]);
    assert!(trip(&service, EASTWARDS, "").is_blocked());
}

#[test]
fn the_way_that_lacks_least_is_named_and_so_is_worse_beyond() {
    let shoal = |along, sides, depth| block("DEPARE", along, sides).with(format!("DRVAL1={depth}"));
    // A short bar south of an island, and a long channel north of it that is nearly deep enough.
    let features = [
        block("LNDARE", [500.0, 2000.0], [-10.0, 10.0]),
        shoal([1000.0, 1010.0], [-50.0, -10.0], 1.5),
        shoal([600.0, 1900.0], [10.0, 50.0], 2.3),
    ];
    let (_folder, service) = serve([canal(features)], &[]);
    let stopped = trip(&service, EASTWARDS, "");
    assert_eq!((stopped.stop(), &stopped.0["worse"]), (("shoal", Some(-0.2)), &Value::Null));

    let bridge = |x: f64, height| {
        block("bridge", [x, x + 10.0], [-50.0, 50.0]).with(format!("VERCLR={height}"))
    };
    let bridges = [bridge(500.0, 5.9), bridge(1500.0, 4.0), bridge(2500.0, 5.0)];
    let (_folder, service) = serve([canal(bridges)], &[]);
    let stopped = trip(&service, EASTWARDS, "");
    assert_eq!(stopped.stop(), ("bridge", Some(-0.1)));
    assert_eq!(stopped.0["worse"]["properties"]["margin"], -2.0);
    for format in ["gpx", "rtz"] {
        let ends = format!("from={}&to={}", place(EASTWARDS[0]), place(EASTWARDS[1]));
        let file = service.get(&format!("/voyage?{ends}&{BARGE}&format={format}")).text();
        assert!(file.contains("BLOCKED: 4.0") && file.matches("BLOCKED").count() > 1, "{file}");
    }
    // From under the last bridge, on whichever side the ship is bound.
    for east in [2000.0, 2900.0] {
        let leaving = trip(&service, [[2505.0, 0.0], [east, 0.0]], "");
        assert!(!leaving.is_blocked(), "{}", leaving.0);
        assert_eq!(leaving.0["from"]["obstacle"], "bridge with a clearance of 5 m");
    }
}

#[test]
fn a_span_of_known_height_is_taken_though_its_width_is_unknown() {
    let piece = |sides| {
        block("bridge", [1500.0, 1515.0], sides).with_all(["OBJNAM=High Street", "HORCLR="])
    };
    let pier = block("PYLONS", [1500.0, 1515.0], [22.0, 26.0]);
    let bridge = [piece([-50.0, 24.0]), piece([24.0, 50.0]).with("VERCLR=6.5"), pier];
    let (_folder, service) = serve([canal(bridge)], &[]);
    assert_eq!(trip(&service, EASTWARDS, "").number("least_clearance"), 6.5);
    let straight = check(&service, &EASTWARDS.map(at), BARGE);
    assert_eq!(straight["features"][0]["properties"]["message"], "bridge of unknown clearance");
}

#[test]
fn an_end_leaves_a_hole_in_a_shoal_but_not_a_harbour_behind_its_mole() {
    let ring = |class, east| {
        let walls = [
            ([2900.0, 2950.0], [-100.0, 100.0]),
            ([2950.0, east], [-100.0, -50.0]),
            ([2950.0, east], [50.0, 100.0]),
        ];
        let walls = walls.map(|(along, across)| block(class, along, across).with("DRVAL1=2"));
        let bar = block("DEPARE", [east - 50.0, east], [-50.0, 50.0]).with("DRVAL1=2");
        serve([sea(walls.into_iter().chain([bar]))], &[])
    };
    let ends = [[100.0, 0.0], [2980.0, 0.0]];
    let (_folder, service) = ring("DEPARE", 3150.0);
    assert!((80.0..100.0).contains(&trip(&service, ends, "").0["to"]["moved"].as_f64().unwrap()));
    let (_folder, service) = ring("LNDARE", 3150.0);
    assert_eq!(trip(&service, ends, "").stop(), ("shoal", Some(-0.5)));
}

#[test]
fn a_long_way_round_is_explained() {
    let wall = block("LNDARE", [2900.0, 3100.0], [-1500.0, -1300.0]);
    let island = block("LNDARE", [2900.0, 3100.0], [-1200.0, 1300.0]);
    let bar = block("DEPARE", [2900.0, 3100.0], [-1300.0, -1200.0]).with("DRVAL1=2.2");
    let (_folder, service) = serve([sea([wall, island, bar])], &[]);
    let ends = [[2500.0, -1250.0], [3500.0, -1250.0]];
    let note = trip(&service, ends, "").0["notes"][0].as_str().unwrap().to_owned();
    assert!(note.starts_with("A way of 1.0 km is closed") && note.ends_with("0.3 m too little."));
    assert_eq!(trip(&service, ends, "draught=3.9").0["notes"][0], Value::Null);
}

#[test]
fn an_end_that_is_closed_by_law_is_not_moved_out() {
    let harbour = block("lg_sdm", [2700.0, 3000.0], [-50.0, 50.0]).with("lg_lgs=85");
    let (_folder, service) = serve([canal([harbour])], &[]);
    assert_eq!(trip(&service, EASTWARDS, "").stop(), ("size", Some(-15.0)));
    let from_the_quay = trip(&service, [[2900.0, 70.0], [100.0, 0.0]], "");
    assert_eq!(from_the_quay.0["from"]["obstacle"], "legal limits: length 85 m");
}

#[test]
fn turning_round_is_in_doubt_where_the_ends_sweep_unknown_water() {
    let sides = [[-50.0, -30.0], [30.0, 50.0]].map(|it| block("UNSARE", [0.0, 3000.0], it));
    let (_folder, service) = serve([canal(sides)], &[]);
    for (length, verdict) in [(50, "notice"), (80, "unknown")] {
        let query = format!("length={length}&via={}", place([1500.0, 0.0]));
        let trip = trip(&service, [[100.0, 0.0], [200.0, 0.0]], &query);
        assert_eq!(Vec::from_iter(trip.events().iter().map(|it| &it["verdict"])), [verdict]);
        assert_eq!(trip.0["verdict"] == "unknown", verdict == "unknown");
    }
}

#[test]
fn a_level_that_may_be_a_slip_is_pointed_out() {
    let bridge = block("bridge", [1500.0, 1510.0], [-50.0, 50.0]).with("VERCLR=6.2");
    let (_folder, service) = serve([canal([bridge])], &[]);
    let raised = trip(&service, EASTWARDS, "water_level=0,5");
    assert!(raised.0["notes"][0].as_str().unwrap().contains("Without clearance_level"));
    let notes =
        |query| check(&service, &raised.track(), &format!("{BARGE}&{query}"))["notes"].clone();
    assert_eq!(notes("water_level=0.5"), raised.0["notes"]);
    assert_eq!(notes("water_level=0.1&clearance_level=0.1"), Value::Array(Vec::new()));
    assert!(notes("clearance-level=0.5")[0].as_str().unwrap().contains("clearance_level"));
}

#[test]
fn a_seam_between_cells_is_crossed_and_a_gap_is_named() {
    let cells = |start| {
        [
            water("XX7WEST1", [0.0, 1500.0], [-50.0, 50.0], []),
            water("XX7EAST1", [start, 3000.0], [-50.0, 50.0], []),
        ]
    };
    for start in [1500.0, 1502.0] {
        let (_folder, service) = serve(cells(start), &[]);
        assert!(!trip(&service, EASTWARDS, "").is_blocked());
    }
    let (_folder, service) = serve(cells(1800.0), &[]);
    let stopped = trip(&service, EASTWARDS, "");
    assert_eq!(
        (stopped.stop().0, &stopped.events()[0]["message"]),
        ("no-data", &"there is no chart".into())
    );
    // No smaller ship would get there either.
    let [mut west, east] = cells(1800.0);
    west.add(block("bridge", [700.0, 710.0], [-50.0, 50.0]).with("VERCLR=5"));
    west.extend([[-50.0, -40.0], [40.0, 50.0]].map(|it| block("LNDARE", [0.0, 1500.0], it)));
    let (_folder, service) = serve([west, east], &[]);
    let stopped = trip(&service, EASTWARDS, "");
    assert_eq!(stopped.stop(), ("bridge", Some(-1.0)));
    assert!(stopped.0["worse"].to_string().contains("the charts have a gap"), "{}", stopped.0);
}

#[test]
fn a_better_cell_opens_and_closes_the_water_of_a_coarser() {
    let bar = block("DEPARE", [1000.0, 2000.0], [-500.0, 500.0]).with("DRVAL1=1");
    let coarse =
        || water("XX6ROUGH", [0.0, 3000.0], [-500.0, 500.0], [bar.clone()]).usage(6).scale(50_000);
    let (_folder, service) =
        serve([coarse(), water("XX7CLOSE", [900.0, 2100.0], [200.0, 300.0], [])], &[]);
    assert!((205.0..295.0).contains(&trip(&service, EASTWARDS, "").north_at(1500.0)));
    let (_folder, service) =
        serve([coarse(), water("XX7CLOSE", [900.0, 1900.0], [200.0, 300.0], [])], &[]);
    assert_eq!(trip(&service, EASTWARDS, "").stop(), ("shoal", Some(-1.5)));
}

#[test]
fn a_long_ship_is_stopped_by_a_corner_that_a_short_one_takes() {
    let land = [
        block("LNDARE", [0.0, 980.0], [20.0, 1000.0]),
        block("LNDARE", [1020.0, 1100.0], [-20.0, 1000.0]),
        block("LNDARE", [0.0, 1100.0], [-100.0, -20.0]),
    ];
    let (_folder, service) = serve([water("XX7ELBOW", [0.0, 1100.0], [-100.0, 1000.0], land)], &[]);
    let ends = [[100.0, 0.0], [1000.0, 900.0]];
    assert_eq!(trip(&service, ends, "length=80").0["verdict"], "clear");
    let long = trip(&service, ends, "length=135");
    // The longest box of this beam is 93 m.
    assert!(matches!(long.stop(), ("size", Some(-50.0..-30.0))), "{}", long.0);
}

fn sea(more: impl IntoIterator<Item = Feature>) -> Chart {
    water("XX7BROAD", [0.0, 6000.0], [-1500.0, 1500.0], more)
}

#[test]
fn traffic_lanes_are_kept_in_both_directions() {
    let lane =
        |sides, heading| block("TSSLPT", [500.0, 5500.0], sides).with(format!("ORIENT={heading}"));
    let scheme = [
        lane([-600.0, -100.0], 90),
        lane([100.0, 600.0], 270),
        block("TSEZNE", [500.0, 5500.0], [-100.0, 100.0]),
    ];
    let (_folder, service) = serve([sea(scheme)], &[]);
    for north in [-300.0, 300.0] {
        let [west, east] = [[100.0, north], [5900.0, north]];
        assert!((-600.0..-100.0).contains(&trip(&service, [west, east], "").north_at(3000.0)));
        assert!((100.0..600.0).contains(&trip(&service, [east, west], "").north_at(3000.0)));
    }
}

#[test]
fn fairways_and_known_water_are_preferred_and_closed_water_is_never_entered() {
    let ends = [[100.0, 0.0], [5900.0, 0.0]];
    let passes = |feature: Feature, query: &str| {
        let (_folder, service) = serve([sea([feature])], &[]);
        trip(&service, ends, query).north_at(3000.0)
    };
    assert!((500.0..700.0).contains(&passes(block("FAIRWY", [300.0, 5700.0], [500.0, 700.0]), "")));
    let track = Feature::line("RECTRC", [[100.0, 0.0], [3000.0, -800.0], [5900.0, 0.0]].map(at));
    assert!((-840.0..-720.0).contains(&passes(track, "")));
    let patch = |class| block(class, [2500.0, 3500.0], [-200.0, 400.0]);
    for closed in [patch("UNSARE"), patch("resare").with("restrn=7")] {
        assert!(!(-205.0..405.0).contains(&passes(closed, "")));
    }
    let skiing = || patch("CTNARE").with("INFORM=Waterski");
    assert!(passes(skiing(), "").abs() < 1.0);
    assert!(passes(skiing(), &format!("avoid={}", place([3000.0, 0.0]))).abs() > 195.0);
    assert!(passes(skiing(), &format!("via={}", place([3010.0, 900.0]))) > 880.0);
}

#[test]
fn a_buoyed_channel_is_followed_round_its_bend() {
    let marks =
        [500.0, 1500.0, 2300.0, 3000.0, 3700.0, 4500.0, 5500.0].into_iter().flat_map(|east| {
            let north = 800.0 - 0.32 * f64::abs(east - 3000.0);
            let buoy = |north, colour| Feature::point("BOYLAT", at([east, north])).with(colour);
            [buoy(north + 150.0, "COLOUR=3"), buoy(north - 150.0, "COLOUR=4")]
        });
    let (_folder, service) = serve([sea(marks)], &[]);
    let trip = trip(&service, [[100.0, 0.0], [5900.0, 0.0]], "");
    assert!(
        (660.0..940.0).contains(&trip.north_at(3000.0)) && trip.track().len() < 7,
        "{}",
        trip.0
    );
}

#[test]
fn an_end_on_land_moves_past_a_pond_to_the_water_and_says_so() {
    let land = block("LNDARE", [0.0, 6000.0], [0.0, 1500.0])
        .hole([[100.0, 500.0], [200.0, 500.0], [200.0, 600.0], [100.0, 600.0]].map(at));
    let (_folder, service) = serve([sea([land])], &[]);
    let trip = trip(&service, [[150.0, 450.0], [5000.0, -500.0]], "");
    assert!((455.0..470.0).contains(&trip.0["from"]["moved"].as_f64().unwrap()), "{}", trip.0);
    assert_eq!((&trip.0["to"]["moved"], &trip.0["verdict"]), (&0.0.into(), &"clear".into()));
    assert!(trip.0["notes"][0].as_str().unwrap().contains("is moved 4"));
}

#[test]
fn wires_at_one_crossing_are_one_finding_and_water_sports_are_none() {
    let wire = |x| Feature::line("cblohd", [[x, -80.0], [x, 80.0]].map(at));
    let area =
        |note| block("CTNARE", [2000.0, 2200.0], [-50.0, 50.0]).with(format!("INFORM={note}"));
    let features = [
        wire(500.0),
        wire(510.0),
        wire(560.0),
        wire(1500.0),
        area("Waterski"),
        area("Strong current"),
    ];
    let (_folder, service) = serve([canal(features)], &[]);
    let trip = trip(&service, EASTWARDS, "");
    assert_eq!(
        Vec::from_iter(trip.events().iter().map(|it| &it["kind"])),
        ["clearance", "clearance", "restriction"]
    );
    assert_eq!(trip.0["verdict"], "unknown");
    assert!(trip.0["notes"][0].as_str().unwrap().ends_with("of unknown clearance (2)."));
}

#[test]
fn a_voyage_may_cross_180_degrees() {
    let mut chart = Chart::new("XX5DATES").scale(20_000);
    let limits = senc_writer::rectangle(179.98, 51.0, 180.02, 51.02);
    chart.extend([
        Feature::area("M_COVR", limits).with("CATCOV=1"),
        Feature::area("DEPARE", limits).with("DRVAL1=9"),
        Feature::point("PILPNT", [180.0, 51.01]),
    ]);
    let (_folder, service) = serve([chart], &[]);
    let trip = Trip::new(&service, "from=-179.99,51.01&to=179.99,51.01", BARGE);
    assert!(trip.0["verdict"] == "clear" && (1400.0..1450.0).contains(&trip.number("distance")));
}

#[test]
fn bad_places_speeds_and_formats_say_what_is_accepted() {
    let far = Feature::area("DEPARE", senc_writer::rectangle(40.0, 51.0, 40.1, 51.1));
    let mut far_off = Chart::new("XX5FAROF");
    far_off.add(far.with("DRVAL1=9"));
    let town = block("BUAARE", [0.0, 100.0], [50.0, 80.0]).with("OBJNAM=Wendham");
    let (_folder, service) = serve([canal([town]), far_off], &[]);
    let ends = format!("from={}&to={}", place(EASTWARDS[0]), place(EASTWARDS[1]));
    for (query, parameter, accepts) in [
        ("from=", "from", "LON,LAT"),
        ("to=Atlantis", "to", "LON,LAT"),
        ("via=4.01,51.2", "via", "within 2 km"),
        ("to=Wendam", "to", "such as \"Wendham\""),
        ("from=51,4.01", "from", "longitude comes first"),
        ("to=40.05,51.05", "to", "1000 km"),
        ("clearance-level=0.5", "the query", "clearance_level"),
        (&"&avoid=4,51".repeat(21), "avoid", "at most 20"),
        ("speed=0", "speed", "6.5kn"),
        ("depart=noon", "depart", "offset"),
        ("lock_time=-1", "lock_time", "minutes"),
        ("time_zone=Mars/Olympus", "time_zone", "Europe/Brussels"),
        ("format=kml", "format", "gpx"),
    ] {
        let reply = service.get(&format!("/voyage?{ends}&{query}"));
        assert_eq!((reply.status, &reply.json()["parameter"]), (400, &parameter.into()), "{query}");
        assert!(reply.json()["accepts"].as_str().unwrap().contains(accepts), "{}", reply.text());
    }
}

#[test]
fn a_voyage_in_each_format_passes_the_check_as_its_track_does() {
    let (_folder, service) = serve([canal(lock())], &[]);
    let query = format!("from={}&to={}&{BARGE}", place(EASTWARDS[0]), place(EASTWARDS[1]));
    let distance = service.get(&format!("/voyage?{query}")).json()["distance"].clone();
    for format in ["geojson", "gpx", "rtz"] {
        let file = service.get(&format!("/voyage?{query}&format={format}"));
        assert!(format == "geojson" || file.header("content-disposition").contains(format));
        let checked =
            service.send("POST", &format!("/route-check?{BARGE}"), &[], &file.body).json();
        assert_eq!((&checked["verdict"], &checked["distance"]), (&"clear".into(), &distance));
    }
}

#[test]
fn on_the_demo_a_tall_ship_goes_round_the_bend_and_a_low_one_takes_the_cut() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str| {
        let output = senc().args(arguments.split(' ')).current_dir(&folder).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    run("demo charts");
    run("compile charts --store store");
    let voyage =
        "voyage --store store --from Wend@1 --to Wend@8.5 --length 60 --beam 7 --draught 2";
    let [low, tall] = [4, 6].map(|metres| {
        Trip(
            serde_json::from_str(&run(&format!("{voyage} --air-draught {metres} --json"))).unwrap(),
        )
    });
    let bridges =
        |trip: &Trip| Vec::from_iter(trip.of_kind("bridge").iter().map(|it| it["name"].clone()));
    assert_eq!(bridges(&low), ["Wendham Bridge", "Mill Bridge"]);
    assert_eq!(bridges(&tall), ["Wendham Bridge"]);
    assert!(!tall.is_blocked() && tall.number("distance") > low.number("distance") + 100.0);

    for clock in ["2027-03-01T06:00+01:00", "2027-03-01T06:00 --time-zone Europe/Brussels"] {
        let table = run(&format!("{voyage} --air-draught 4 --water-level -0,1 --depart {clock}"));
        assert!(table.contains("03-01 06:0") && table.contains(" +01:00\n"), "{table}");
    }
    let table = run(&format!("{voyage} --air-draught 12 --out trip.gpx"));
    assert!(table.contains("is stopped at Wend 2.7 by Wendham Bridge"), "{table}");
    assert!(std::fs::read_to_string(folder.path().join("trip.gpx")).unwrap().contains("<rtept"));
}
