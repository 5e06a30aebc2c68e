//! Feeds, and the levels between their gauges on the canal of the waterways' tests.

use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use senc_model::{Levels, ObjectId};

use super::*;
use crate::fixtures::{assert_near, position};
use crate::waterways::tests::canal;

fn noon() -> Timestamp {
    "2025-06-01T12:00:00Z".parse().unwrap()
}

fn table(feed: &str, dialect: &Dialect) -> Result<GaugeTable, BadFeed> {
    GaugeTable::read(feed.as_bytes(), Provenance { saved: noon(), path: &[], query: &[] }, dialect)
}

fn readings(rows: &str) -> Readings {
    let feed = format!("gauge,waterway,km,depth_reference,level,time\n{rows}\n");
    let table = table(&feed, &Dialect::default()).unwrap();
    Readings::new(&[table], noon(), SignedDuration::from_hours(3))
}

/// Of gauges with a kilometre and a level, which are read at noon and have a reference of 2 m.
fn gauging(gauges: &[(f64, f64)]) -> Gauging {
    let row =
        |(km, level): &(f64, f64)| format!("at {km},Canal,{km},2,{},2025-06-01 12:00", level + 2.0);
    let readings = readings(&Vec::from_iter(gauges.iter().map(row)).join("\n"));
    Gauging::new(&readings, Arc::new(canal()), ObjectId::default())
}

fn water(gauging: &Gauging, km: f64) -> Option<f64> {
    gauging.at(position(km * 1000.0, 0.0)).water
}

#[test]
fn the_level_slopes_between_two_gauges_and_holds_beyond_them() {
    let gauging = gauging(&[(1.0, 1.0), (5.0, 0.0)]);
    assert_near(water(&gauging, 2.0).unwrap(), 0.75, 0.001);
    assert_eq!([0.5, 5.5].map(|km| water(&gauging, km)), [Some(1.0), Some(0.0)]);
}

#[test]
fn a_level_crosses_neither_a_lock_nor_a_gap_in_the_charts() {
    let both_sides = gauging(&[(1.0, 1.0), (9.0, -0.5)]);
    assert_eq!([5.5, 6.5, 15.0].map(|km| water(&both_sides, km)), [Some(1.0), Some(-0.5), None]);
    assert_eq!(water(&gauging(&[(1.0, 1.0)]), 6.5), None);
}

#[test]
fn a_level_holds_for_a_kilometre_from_the_axis() {
    let gauging = gauging(&[(1.0, 1.0)]);
    assert_eq!(gauging.at(position(1000.0, 900.0)).water, Some(1.0));
    assert_eq!(gauging.at(position(1000.0, 1100.0)), Levels::default());
}

#[test]
fn a_gauge_that_gives_no_level_says_why() {
    use GaugeFault::*;
    let waterways = canal();
    for (row, fault) in [
        ("a,Canal,1,2,3,2025-06-01 11:00", None),
        ("a,Rhine,1,2,3,2025-06-01 11:00", Some(UnknownWaterway)),
        ("a,Canal,,2,3,2025-06-01 11:00", Some(Unplaced)),
        ("a,Canal,1,2,,", Some(NoReading)),
        ("a,Canal,1,2,3,2025-06-01 08:59", Some(Stale)),
        ("a,Canal,1,2,3,2025-06-01 12:11", Some(Future)),
        ("a,Canal,1,2,300,2025-06-01 11:00", Some(NoReference)),
    ] {
        assert_eq!(readings(row).report(&waterways)[0].fault, fault, "{row}");
    }
}

#[test]
fn a_voyage_goes_by_a_reading_without_a_forecast_for_a_day() {
    let now = readings("a,Canal,1,2,3,2025-06-01 12:00");
    let fault = |hours| {
        now.on_the_way(noon() + SignedDuration::from_hours(hours)).report(&canal())[0].fault
    };
    assert_eq!([20, 30].map(fault), [None, Some(GaugeFault::NoForecast)]);
}

#[test]
fn readings_are_equal_if_they_draw_the_same_chart() {
    let first = readings("a,Canal,1,2,3,2025-06-01 11:00");
    assert_eq!(first, readings("a,Canal,1,2,3,2025-06-01 11:30"));
    for other in [
        "a,Canal,1,2,3.01,2025-06-01 11:00",
        "a,Canal,2,1,3,2025-06-01 11:00",
        "a,Canal,1,2,3,2025-06-01 08:00",
    ] {
        assert_ne!(first, readings(other), "{other}");
    }
}

#[test]
fn a_bad_record_is_named_with_its_field_and_costs_no_other() {
    let fault = |feed: &str| table(feed, &Dialect::default()).unwrap().faults.pop();
    let (heading, text) = ("level".into(), "high".into());
    let unreadable = BadRecord::Unreadable { heading, text, expected: Expected::Number };
    assert_eq!(
        fault("gauge,level\na,1\nb,high\n"),
        Some((RecordPlace::Line(3), unreadable.clone()))
    );
    assert_eq!(
        fault(r#"[{"gauge":"b","level":"high"}]"#),
        Some((RecordPlace::Object(1), unreadable))
    );
    assert!(matches!(table("a,b\n1,2\n", &Dialect::default()), Err(BadFeed::NoHeadings(_))));
    let mixed = readings("a,Canal,1,2,high,2025-06-01 11:00\nb,Canal,9,2,3,2025-06-01 11:00");
    let faults = mixed.report(&canal()).into_iter().map(|it| it.fault);
    assert_eq!(Vec::from_iter(faults), [Some(GaugeFault::Unreadable), None]);
}

fn time(text: &str) -> Option<Timestamp> {
    times::Clock::new(&Dialect::default(), std::iter::empty()).read(text).ok()
}

#[test]
fn a_forecast_is_followed_between_its_values_and_not_beyond_them() {
    let at = |hour: i64, metres, origin| Reading {
        metres,
        time: noon() + SignedDuration::from_hours(hour),
        origin,
    };
    let level = |series: &series::Series, minutes| {
        let time = noon() + SignedDuration::from_mins(minutes);
        series.at(time, SignedDuration::from_hours(3)).map(|it| it.metres)
    };
    let river = series::Series::new(vec![
        at(0, 1.0, Origin::Measured),
        at(-60, 9.0, Origin::Forecast),
        at(8, 2.0, Origin::Forecast),
    ]);
    assert_eq!([120, 480].map(|it| level(&river, it)), [Ok(1.25), Ok(2.0)]);
    assert_eq!([-60, 481].map(|it| level(&river, it)), [Err(GaugeFault::NoForecast); 2]);
    // The wind holds the water 1 m under its prediction, and -999 cm is no reading.
    let windy = series::Series::new(vec![
        at(0, 1.0, Origin::Measured),
        at(1, -9.99, Origin::Measured),
        at(0, 2.0, Origin::Forecast),
        at(6, 3.0, Origin::Forecast),
        at(24, 3.0, Origin::Forecast),
    ]);
    assert_eq!([0, 360, 1440].map(|it| level(&windy, it)), [Ok(1.0), Ok(2.25), Ok(3.0)]);
    // A tide turns gently: a quarter of its rise comes in the first third of the time.
    let tide = series::Series::new(vec![at(0, 0.0, Origin::Turn), at(6, 4.0, Origin::Turn)]);
    assert_eq!([120, 180].map(|it| level(&tide, it)), [Ok(1.0), Ok(2.0)]);
}

#[test]
fn times_are_read_as_people_spell_them() {
    let expected: Timestamp = "2025-06-13T09:30:00Z".parse().unwrap();
    for text in [
        "2025-06-13T09:30:00.000Z",
        "2025-06-13 11:30 +0200",
        "2025-06-13T04:30-05",
        "2025-06-13T11:30:00+02:00[Europe/Brussels]",
        "2025/6/13 9:30 UTC",
        "13.06.2025, 09:30",
        "13/06/2025 9:30",
        "6/13/2025 9:30:00 am",
        "1749807000",
        "1749807000000",
    ] {
        assert_eq!(time(text), Some(expected), "{text}");
    }
    assert_eq!(time("6/13/2025 9:30 PM"), time("2025-06-13 21:30"));
    assert_eq!(time("6/13/2025 12:00 AM"), time("2025-06-13"));
    for text in ["05/06/2025 09:30", "2025-02-30", "2025-06-13 25:00", "2025-06-13 09:3", "today"] {
        assert_eq!(time(text), None, "{text}");
    }
}
