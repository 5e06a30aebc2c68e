//! The periods of limitations, and which message counts.

use jiff::Timestamp;
use senc_model::ObjectId;

use super::*;

fn message(serial: u32, subject: &str, limitation: &str) -> String {
    format!(
        "<RIS_Message><identification><country_code>BE</country_code>
         <date_issue>2026-01-01T09:00:00+01:00</date_issue></identification>
         <ftm><nts_number><organisation>De Vaart</organisation><year>2026</year><number>7</number>
         <serial_number>{serial}</serial_number></nts_number><subject_code>{subject}</subject_code>
         <validity_period><date_start>2026-01-01+01:00</date_start></validity_period>
         <object><geo_object><id>BEXXX00001LOCKS00010</id><type_code>LCK</type_code>
         <coordinate><lat>51 13.500 N</lat><long>004 32.250 E</long></coordinate></geo_object>
         <limitation>{limitation}</limitation></object></ftm></RIS_Message>"
    )
}

fn limitation(content: &str) -> Limitation {
    let messages = Messages::read(message(0, "ANNOUN", content).as_bytes()).unwrap();
    assert_eq!(messages.faults, []);
    messages.notices[0].parts[0].limitations[0].clone()
}

/// From `date_start date_end time_start time_end interval_code`, with `-` for one that is left out.
fn period(fields: &str) -> String {
    let names = ["date_start", "date_end", "time_start", "time_end", "interval_code"];
    let given = names.into_iter().zip(fields.split(' ')).filter(|it| it.1 != "-");
    let elements = String::from_iter(given.map(|(name, text)| format!("<{name}>{text}</{name}>")));
    format!("<limitation_period>{elements}</limitation_period>")
}

fn closure(periods: &str) -> Limitation {
    limitation(&format!("{periods}<limitation_code>OBSTRU</limitation_code>"))
}

fn time(text: &str) -> Timestamp {
    format!("2026-{}Z", text.replace(' ', "T")).parse().unwrap()
}

/// The first few, in UTC.
fn spells(next: impl Fn(Timestamp) -> Option<Spell>, count: usize) -> Vec<String> {
    let all = std::iter::successors(next(time("01-01 00:00")), |it| {
        next(it[1]).filter(|_| it[1] != Timestamp::MAX)
    });
    let word = |it: Timestamp| {
        if it == Timestamp::MAX { "open".into() } else { it.strftime("%m-%d %H:%M").to_string() }
    };
    all.take(count).map(|it| it.map(word).join(" to ")).collect()
}

#[test]
fn periods_are_in_local_time_also_when_the_clocks_change() {
    for (fields, expected) in [
        (
            "2026-03-02+01:00 2026-03-04+01:00 08:00:00 17:00:00 CON",
            &["03-02 07:00 to 03-04 16:00"][..],
        ),
        ("2026-03-02+01 2026-03-02+01 - - -", &["03-01 23:00 to 03-02 23:00"]),
        ("2026-03-02 - 08:00:00 - CON", &["03-02 07:00 to open"]),
        ("2026-03-02 9999-12-31 - - CON", &["03-01 23:00 to open"]),
        // Summer time starts on Sunday the 29th.
        (
            "2026-03-28+01:00 2026-03-29+01:00 21:00:00 05:00:00 DAY",
            &["03-28 20:00 to 03-29 03:00", "03-29 19:00 to 03-30 03:00"],
        ),
        (
            "2026-03-27 2026-03-30 08:00:00 16:00:00 WRK",
            &["03-27 07:00 to 03-27 15:00", "03-30 06:00 to 03-30 14:00"],
        ),
        ("2026-06-01 2026-06-10 00:00:00 23:59:00 WKN", &["06-05 22:00 to 06-07 22:00"]),
        (
            "2026-06-01 2026-06-10 09:00:00 10:00:00 WED",
            &["06-03 07:00 to 06-03 08:00", "06-10 07:00 to 06-10 08:00"],
        ),
    ] {
        let closed = closure(&period(fields));
        assert_eq!(spells(|it| closed.spell(it), 5), expected, "{fields}");
    }
}

#[test]
fn daytime_follows_the_sun_and_fog_is_a_condition() {
    // Near Antwerp, the longest day is from 05:26 to 22:01.
    let day = closure(&period("2026-06-21 2026-06-21 - - DTI"));
    let times = ["06-21 03:15", "06-21 03:35", "06-21 19:50", "06-21 20:10"];
    assert_eq!(times.map(|it| day.holds(time(it))), [false, true, true, false]);
    assert!(!day.is_conditional() && closure(&period("2026-06-21 - - - RVI")).is_conditional());
}

#[test]
fn calendars_repeat_by_day_and_by_week() {
    let start =
        "DTSTART;TZID=Europe/Brussels:20260601T220000\nDTEND;TZID=Europe/Brussels:20260602T020000";
    for (rule, days) in [
        ("", &["06-01"][..]),
        (
            "RRULE:FREQ=DAILY;COUNT=3\nEXDATE;TZID=Europe/Brussels:20260602T220000",
            &["06-01", "06-03"],
        ),
        ("RRULE:FREQ=DAILY;INTERVAL=3;UNTIL=20260607T200000Z", &["06-01", "06-04", "06-07"]),
        (
            "RRULE:FREQ=WEEKLY;INTERVAL=2;BYDAY=MO,FR;UNTIL=20260620",
            &["06-01", "06-05", "06-15", "06-19"],
        ),
        ("RDATE;TZID=Europe/Brussels:20260709T220000", &["06-01", "07-09"]),
    ] {
        let closed = closure(&format!(
            "<limitation_period><calendar>BEGIN:VEVENT\n{start}\n{rule}\nEND:VEVENT</calendar></limitation_period>"
        ));
        let starts = spells(|it| closed.spell(it), 9).into_iter().map(|it| it[..11].to_owned());
        assert_eq!(
            Vec::from_iter(starts),
            Vec::from_iter(days.iter().map(|it| format!("{it} 20:00"))),
            "{rule}"
        );
    }
}

#[test]
fn service_hours_leave_the_rest_of_their_days_unserved() {
    let hours = period("2026-06-05 2026-06-06 06:00:00 22:00:00 DAY");
    let service = limitation(&format!("{hours}<limitation_code>SERVIC</limitation_code>"));
    let open = Vec::from_iter(&service.periods);
    assert_eq!(
        spells(|it| off_hours(&open, it), 5),
        ["06-04 22:00 to 06-05 04:00", "06-05 20:00 to 06-06 04:00", "06-06 20:00 to 06-06 22:00"]
    );
}

#[test]
fn the_highest_serial_counts_in_any_order_and_a_withdrawn_notice_does_not() {
    let counted = |all: &[(u32, &str)]| {
        let read = |(serial, subject): &(u32, &str)| {
            Messages::read(
                message(*serial, subject, "<limitation_code>CAUTIO</limitation_code>").as_bytes(),
            )
            .unwrap()
            .notices
        };
        let bulletin = Bulletin::new(all.iter().flat_map(read), ObjectId::default());
        assert!(bulletin.find("ftm-be-de_vaart-2026-7").is_some());
        Vec::from_iter(bulletin.notices().map(|it| it.serial))
    };
    assert_eq!(counted(&[(2, "ANNOUN"), (10, "ANNOUN"), (0, "ANNOUN")]), [10]);
    assert_eq!(counted(&[(1, "CANCEL"), (0, "ANNOUN")]), [0; 0]);
    assert_eq!(counted(&[(1, "CANCEL"), (2, "ANNOUN")]), [2]);
}

#[test]
fn a_message_with_a_bad_value_is_refused_with_its_line_and_element() {
    let sized = |value: &str, unit: &str| {
        format!(
            "<limitation_code>VESDRA</limitation_code><value>{value}</value><unit>{unit}</unit>"
        )
    };
    let timed = |fields| format!("{}<limitation_code>OBSTRU</limitation_code>", period(fields));
    for (content, element, flaw) in [
        (sized("deep", "cm"), "value", Flaw::NoNumber("deep".into())),
        (sized("NaN", "cm"), "value", Flaw::NoNumber("NaN".into())),
        (sized("3", "kW"), "unit", Flaw::NoUnit("kW".into())),
        (timed("2026-02-30"), "date_start", Flaw::NoDate("2026-02-30".into())),
        (timed("2026-02-03 2026-02-02"), "limitation_period", Flaw::EndsBeforeItStarts),
        (timed("2026-02-03 - 25:00:00"), "time_start", Flaw::NoTime("25:00:00".into())),
        (String::new(), "limitation", Flaw::Lacks("limitation_code")),
    ] {
        let messages = Messages::read(message(0, "ANNOUN", &content).as_bytes()).unwrap();
        assert_eq!(
            messages.faults,
            [BadMessage { line: 8, element: element.into(), flaw, is_refused: true }]
        );
        assert!(messages.notices.is_empty());
    }
}
