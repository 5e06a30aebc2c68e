//! Voyages and route checks that obey Notices to Skippers, on the demo and on the Albert Canal.

use jiff::Timestamp;
use serde_json::{Value, json};

use crate::nts::{ALDER_LOCK, Office, centimetres, daily, limitation, object, properties, stretch};
use crate::voyages::Trip;

const BOAT: &str = "length=40&beam=5&draught=1.5&air_draught=4";
const UP_THE_WEND: &str = "from=Wend@1&to=Wend@8";
const BARGE: &str = "length=110&beam=11.4&draught=3.2&air_draught=6.7";
const THROUGH_WIJNEGEM: &str = "from=Albertkanaal@123&to=Albertkanaal@117";
const CHAMBERS: [(&str, &str); 3] = [
    ("BEWJG02047LOKB101199", "Wijnegem duwvaartsas"),
    ("BEWJG02047LOKB201197", "Wijnegem middensas"),
    ("BEWJG02047LOKB301197", "Wijnegem noordersas"),
];

/// It leaves on 10 June 2026, at a time in UTC.
fn sail(office: &Office, query: &str, depart: &str) -> Trip {
    let reply = office.service.get(&format!("/voyage?{query}&depart=2026-06-10T{depart}Z"));
    assert_eq!(reply.status, 200, "{query}: {}", reply.text());
    Trip(reply.json())
}

fn time(value: &Value) -> Timestamp {
    value.as_str().unwrap().parse().unwrap()
}

#[test]
fn a_closed_chamber_leaves_the_others_and_a_closed_lock_holds_the_ship_for_its_hours() {
    let Some(charts) = senc_testkit::shared("charts/be-flanders") else { return };
    let office = Office::open(Some(&charts), &[]);
    let trip = |depart| sail(&office, &format!("{THROUGH_WIJNEGEM}&{BARGE}"), depart);
    let picture = || {
        let view = "center=4.5375,51.2272&zoom=16&size=400x300&notices=on&time=2026-06-10T08:00Z";
        office.service.get(&format!("/image.png?{view}")).picture()
    };
    let chamber = |trip: &Trip| trip.of_kind("lock")[0]["chamber"].as_str().unwrap().to_owned();
    let (free, open) = (trip("07:00"), picture());
    let (code, name) = CHAMBERS.into_iter().find(|it| it.1 == chamber(&free)).unwrap();
    let closed = daily("OBSTRU", ["08:00", "16:00"]);

    // A register's code has another locality and section than the chart's.
    office.publish("BE", &object(&code.replace("BEWJG02047", "BEANR02001"), name, "LKB", &closed));
    let (round, one) = (trip("07:00"), picture());
    assert!(chamber(&round) != name && round.track() != free.track() && !round.is_blocked());
    assert!((round.number("duration") - free.number("duration")).abs() < 60.0, "{}", round.0);
    assert_eq!(round.0["avoided"][0]["properties"]["notice"], "FTM-BE-TEST-2026-1");
    assert_eq!(trip("15:00").track(), free.track());

    // Registers have other words for the chambers, and give each the position of the middle one.
    let middle = "<coordinate><lat>51.2267</lat><long>4.5378</long></coordinate></geo_object>";
    let renamed = CHAMBERS.map(|(_, name)| {
        object("BEWJG02047L010501198", &name.replace("sas", "sluis"), "LKB", &closed)
            .replace("</geo_object>", middle)
    });
    let each = CHAMBERS.map(|(code, name)| object(code, name, "LKB", &closed)).concat();
    for places in
        [each, renamed.concat(), object("BEWJG02047LOCKS01198", "Sluis Wijnegem", "LCK", &closed)]
    {
        office.publish("BE", &places);
        let (held, all) = (trip("07:00"), picture());
        let after = time(&held.0["arrival"]).duration_since("2026-06-10T14:00Z".parse().unwrap());
        assert!(
            !held.is_blocked() && (0..free.number("duration") as i64).contains(&after.as_secs()),
            "{}",
            held.0
        );
        assert!(held.of_kind("closure")[0]["wait"].as_f64().unwrap() > 6.0 * 3600.0);
        assert_eq!(trip("14:00").number("duration"), free.number("duration"));
        assert!(open != one && one != all && all != open);
    }
}

#[test]
fn directions_target_groups_and_reduced_sizes_count_on_the_albert_canal() {
    let Some(charts) = senc_testkit::shared("charts/be-flanders") else { return };
    let office = Office::open(Some(&charts), &[]);
    // The canal falls towards Antwerp, where its kilometres are highest.
    let [up, down] =
        ["from=Albertkanaal@115&to=Albertkanaal@108", "from=Albertkanaal@108&to=Albertkanaal@115"];
    let is_blocked = |ends: &str, more: &str| {
        sail(&office, &format!("{ends}&{BARGE}{more}"), "07:00").is_blocked()
    };
    let publish =
        |limitation: &str| office.publish("BE", &stretch("BEXXX02000", [1090, 1140], limitation));
    let only_for = |group: &str, direction: &str| {
        let codes = format!(
            "<target_group_code>{group}</target_group_code><direction_code>{direction}</direction_code>"
        );
        limitation("OBSTRU", &format!("<target_group>{codes}</target_group>"))
    };
    publish(&only_for("ALL", "UPS"));
    assert_eq!([is_blocked(up, ""), is_blocked(down, "")], [true, false]);
    publish(&only_for("CDG", "ALL"));
    assert_eq!(
        ["&target_groups=COM,CDG", "&target_groups=COM", ""].map(|it| is_blocked(up, it)),
        [true, false, false]
    );
    assert_eq!(
        sail(&office, &format!("{up}&{BARGE}"), "07:00").of_kind("closure")[0]["verdict"],
        "unknown"
    );
    for (code, indication, [fits, stops]) in [
        ("VESDRA", "MAX", [320, 319]),
        ("AVADEP", "RED", [10, 300]),
        ("CLEHEI", "MAX", [700, 660]),
        ("CLEHEI", "RED", [1, 400]),
        ("VESLEN", "MAX", [11_000, 8500]),
    ] {
        for (value, expected) in [(fits, false), (stops, true)] {
            publish(&centimetres(code, value, indication));
            assert_eq!(is_blocked(up, ""), expected, "{code} {indication} {value}");
        }
    }
    publish(&[centimetres("AVADEP", 325, "MAX"), centimetres("CLEHEI", 150, "RED")].concat());
    let trip = sail(&office, &format!("{up}&{BARGE}"), "07:00");
    assert_eq!(["least_depth", "least_clearance"].map(|it| trip.number(it)), [3.25, 7.6]);
}

#[test]
fn a_ship_waits_or_goes_round_whichever_arrives_first() {
    let office = Office::open(None, &[]);
    let trip = |ship: &str| sail(&office, &format!("{UP_THE_WEND}&{ship}"), "08:00");
    let (short, long) = (trip(BOAT), trip(&BOAT.replace("air_draught=4", "air_draught=6")));
    assert!(long.number("distance") > short.number("distance") + 200.0);
    let bridges = short.of_kind("bridge");
    let low = bridges
        .iter()
        .find(|it| long.of_kind("bridge").iter().all(|own| own["name"] != it["name"]))
        .unwrap();
    let index = short.events().iter().position(|it| it == low).unwrap();
    let at = &short.0["features"][index + 1]["geometry"]["coordinates"];
    let close = |until: Timestamp| {
        let hours = daily("OBSTRU", ["06:00", &until.strftime("%H:%M").to_string()]);
        let place = object("XXWEN00002BRIDG00003", low["name"].as_str().unwrap(), "BRI", &hours);
        let position = format!(
            "<coordinate><lat>{}</lat><long>{}</long></coordinate></geo_object>",
            at[1], at[0]
        );
        office.publish("XX", &place.replace("</geo_object>", &position));
        trip(BOAT)
    };
    let waits = close(time(&low["eta"]) + jiff::SignedDuration::from_secs(61));
    assert_eq!((waits.track(), &waits.0["avoided"]), (short.track(), &json!([])));
    assert!(waits.of_kind("closure")[0]["wait"].as_f64().unwrap() > 0.0);
    let round = close(time(&low["eta"]) + jiff::SignedDuration::from_hours(2));
    assert!((round.number("duration") - long.number("duration")).abs() < 10.0, "{}", round.0);
    assert_eq!(round.0["avoided"][0]["properties"]["notice"], "FTM-XX-TEST-2026-1");
}

#[test]
fn a_bridge_that_is_not_served_can_be_passed_beneath() {
    let office = Office::open(None, &[]);
    office.publish(
        "XX",
        &object("XXWEN00001BRIDG00000", "Wendmouth Bridge", "BRI", &limitation("NOSERV", "")),
    );
    let is_blocked = |height: u32| {
        sail(
            &office,
            &format!("from=2.495,54.7&to=Wend@1&length=20&beam=4&draught=1&air_draught={height}"),
            "08:00",
        )
        .is_blocked()
    };
    assert_eq!([5, 7].map(is_blocked), [false, true]);
}

#[test]
fn a_route_check_meets_a_notice_when_the_ship_gets_there() {
    let office = Office::open(None, &[]);
    let check = |depart: &str| {
        let query =
            format!("waterway=Wend&from_km=1&to_km=8&{BOAT}&speed=4&depart=2026-06-10T{depart}Z");
        office.service.get(&format!("/route-check?{query}")).json()
    };
    let closures = |answer: &Value| {
        properties(answer).into_iter().filter(|it| it["kind"] == "closure").count()
    };
    let duration = |depart| check(depart)["duration"].as_f64().unwrap();
    let free = duration("08:00");
    // The lock is an hour from the start.
    office.publish(
        "XX",
        &object(ALDER_LOCK, "Alder Lock", "LCK", &daily("OBSTRU", ["12:00", "13:00"])),
    );
    assert_eq!(["08:00", "11:30", "12:30"].map(|it| closures(&check(it))), [0, 1, 0]);
    assert!((1500.0..2100.0).contains(&(duration("11:30") - free)));
    office.publish(
        "XX",
        &object(ALDER_LOCK, "Alder Lock", "LCK", &daily("SERVIC", ["10:00", "18:00"])),
    );
    assert!((3300.0..3900.0).contains(&(duration("08:00") - free)) && duration("11:00") == free);
    office.publish(
        "XX",
        &stretch("XXWEN00001", [20, 30], &limitation("SPEED", "<value>2</value><unit>km/h</unit>")),
    );
    assert_eq!(duration("08:00") - free, 900.0);
    office.publish("XX", &stretch("XXWEN00001", [20, 30], &limitation("OBSTRU", "")));
    assert_eq!(check("08:00")["verdict"], "blocked");
}

#[test]
fn a_stretch_of_open_water_is_in_doubt_between_its_ends() {
    let office = Office::open(None, &[]);
    let ends =
        [2.40, 2.46].map(|it| format!("<coordinate><lat>54.7</lat><long>{it}</long></coordinate>"));
    let place = stretch("XXSEA00009", [10, 50], &limitation("OBSTRU", ""));
    office
        .publish("XX", &place.replace("</geo_object>", &format!("{}</geo_object>", ends.concat())));
    let trip = sail(&office, &format!("from=2.42,54.7&to=2.44,54.7&{BOAT}"), "08:00");
    assert_eq!([&trip.0["verdict"], &trip.of_kind("closure")[0]["verdict"]], ["unknown"; 2]);
    assert_eq!(office.service.get("/image.png?notice=FTM-XX-TEST-2026-1").status, 200);
}
