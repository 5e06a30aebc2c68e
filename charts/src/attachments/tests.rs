//! Operating hours, from the facility file to the answer at one moment.

use jiff::civil::date;
use jiff::tz::TimeZone;

use super::schedule::Schedule;
use super::{Hours, Service, ZoneSource};

const WEEK: &str = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";
const YEAR: &str = "<valid><from>2026-01-01</from><to>2026-12-31</to></valid>";

fn frame(times: &str) -> String {
    let (start, end) = times.split_once('-').unwrap();
    format!("<time_frame><start>{start}</start><end>{end}</end></time_frame>")
}

fn period([from, to]: [&str; 2], days: &str, times: &str) -> String {
    format!(
        "<regular_schedule><period><from>{from}</from><to>{to}</to><days_with_common_schedule>\
        <name_of_days>{days}</name_of_days>{}</days_with_common_schedule></period></regular_schedule>",
        frame(times)
    )
}

fn weekly(days: &str, times: &str) -> String {
    period(["2026-01-01", "2026-12-31"], days, times)
}

fn exception(day: &str, times: &str) -> String {
    let times = frame(times);
    format!("<individual_schedule><day><date>{day}</date>{times}</day></individual_schedule>")
}

fn read(code: &str, parts: &[&str]) -> Option<Hours> {
    let parts = parts.concat();
    let xml = format!("<facility><id>{code}</id><time_schedule>{parts}</time_schedule></facility>");
    Schedule::read(&xml).unwrap().hours()
}

fn belgian(parts: &[&str]) -> Hours {
    read("BEABC00001L000100010", parts).unwrap()
}

/// Each arrival, with `open` or the moment of opening.
#[track_caller]
fn assert_serves(hours: &Hours, arrivals: &[(&str, &str)]) {
    for (arrival, opening) in arrivals {
        let expected = match *opening {
            "open" => Service::Open,
            moment => Service::OpensAt(moment.parse().unwrap()),
        };
        assert_eq!(hours.service(arrival.parse().unwrap(), None), expected, "{arrival}");
    }
}

#[test]
fn hours_follow_the_local_clock_through_summer_time() {
    assert_serves(
        &belgian(&[YEAR, &weekly(WEEK, "06:00-22:00")]),
        &[
            ("2026-03-28T05:00Z", "open"),
            ("2026-03-28T21:00Z", "2026-03-29T04:00Z"),
            ("2026-10-24T20:00Z", "2026-10-25T05:00Z"),
        ],
    );
}

#[test]
fn the_zone_is_the_given_one_or_the_countrys_or_utc() {
    let times = weekly(WEEK, "06:00-22:00");
    let (known, unknown) = (belgian(&[&times]), read("XX", &[&times]).unwrap());
    let sources = [known.zone(Some(&TimeZone::UTC)), known.zone(None), unknown.zone(None)];
    assert_eq!(
        sources.map(|it| it.1),
        [ZoneSource::Given, ZoneSource::Country, ZoneSource::Default]
    );
    let (at, six) = ("2026-01-05T05:30Z".parse().unwrap(), "2026-01-05T06:00Z".parse().unwrap());
    assert_eq!(known.service(at, Some(&TimeZone::UTC)), Service::OpensAt(six));
    assert_eq!(unknown.service(at, None), Service::OpensAt(six));
}

#[test]
fn a_night_runs_past_midnight_but_not_into_a_holiday() {
    assert_serves(
        &belgian(&[
            YEAR,
            &weekly("Friday", "21:00-05:00"),
            &exception("2026-01-17", "00:00-00:00"),
        ]),
        &[
            ("2026-01-10T04:59+01", "open"),
            ("2026-01-10T05:00+01", "2026-01-16T21:00+01"),
            ("2026-01-17T01:00+01", "2026-01-23T21:00+01"),
        ],
    );
}

#[test]
fn a_whole_day_can_be_written_in_four_ways() {
    for times in ["00:00-24:00", "00:00-23:59", "00:00:00-23:59:59", "07:00-07:00"] {
        let moments = [("2026-06-01T23:59:30+02", "open"), ("2026-06-02T00:00+02", "open")];
        assert_serves(&belgian(&[YEAR, &weekly(WEEK, times)]), &moments);
    }
}

#[test]
fn a_summer_goes_before_the_whole_year() {
    let summer = period(["2026-05-01", "2026-09-30"], "Sunday", "10:00-18:00");
    assert_serves(
        &belgian(&[YEAR, &weekly("Sunday", "07:00-13:00"), &summer]),
        &[("2026-04-26T08:00+02", "open"), ("2026-05-03T08:00+02", "2026-05-03T10:00+02")],
    );
}

#[test]
fn overlapping_periods_of_many_years_are_seasons() {
    let summer = period(["2012-03-01", "2027-10-31"], WEEK, "00:00-24:00");
    let hours = belgian(&[&summer, &period(["2012-11-01", "2027-02-28"], WEEK, "07:00-19:00")]);
    let nights = [("2024-07-01T03:00+02", "open"), ("2024-02-29T03:00+01", "2024-02-29T07:00+01")];
    assert_serves(&hours, &nights);
    assert_eq!(hours.valid_until(), Some(date(2027, 10, 31)));
}

#[test]
fn a_schedule_says_nothing_outside_its_validity() {
    let hours = belgian(&[YEAR, &weekly(WEEK, "06:00-22:00")]);
    let service = |at: &str| hours.service(at.parse().unwrap(), None);
    assert_eq!(service("2025-12-31T12:00Z"), Service::NotInForce);
    for at in ["2026-12-31T22:30+01", "2027-06-01T12:00Z", "9999-12-30T00:00Z"] {
        assert_eq!(service(at), Service::Expired(date(2026, 12, 31)));
    }
    let shut = belgian(&[YEAR, &weekly(WEEK, "00:00-00:00")]);
    assert_eq!(shut.service("2026-06-01T12:00Z".parse().unwrap(), None), Service::Never);
}

#[test]
fn a_closure_leaves_the_rest_of_the_day() {
    assert_serves(
        &belgian(&["<type>Non-operation</type>", YEAR, &weekly(WEEK, "12:00-13:00")]),
        &[("2026-01-05T11:59+01", "open"), ("2026-01-05T12:00+01", "2026-01-05T13:00+01")],
    );
}

#[test]
fn a_schedule_that_cannot_be_read_whole_gives_no_hours() {
    let faults = [weekly("Monday", "06:00-25:00"), weekly("Maandag", "06:00-22:00")];
    for fault in faults.into_iter().chain([exception("Easter", "06:00-22:00")]) {
        assert!(read("BE", &[YEAR, &weekly("Sunday", "06:00-22:00"), &fault]).is_none(), "{fault}");
    }
}
