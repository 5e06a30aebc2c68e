//! A lock's or a bridge's operating hours as JSON.

use jiff::civil::{Date, Weekday};
use senc_charts::attachments::{Days, Exception, Hours, Period, Times, Timetable, ZoneSource};
use serde_json::{Value, json};

const MINUTES_PER_DAY: u16 = 24 * 60;

pub(super) fn hours_json(hours: &Hours, today: Date) -> Value {
    let (zone, source) = hours.zone(None);
    json!({
        "time_zone": zone.iana_name().filter(|_| source != ZoneSource::Default),
        "valid_from": hours.valid_from(),
        "valid_until": hours.valid_until(),
        "expired": hours.valid_until().is_some_and(|last_day| last_day < today),
        "schedules": Value::from_iter(hours.timetables.iter().map(timetable)),
    })
}

fn timetable(it: &Timetable) -> Value {
    json!({
        "valid_from": it.valid_from,
        "valid_until": it.valid_until,
        "closure": it.is_closure,
        "periods": Value::from_iter(it.periods.iter().map(period)),
        "exceptions": Value::from_iter(it.exceptions.iter().map(exception)),
    })
}

fn period(it: &Period) -> Value {
    let week = Value::from_iter(it.days.iter().map(days));
    json!({ "from": it.from, "to": it.to, "yearly": it.is_yearly, "week": week })
}

fn days(it: &Days) -> Value {
    let names = it.weekdays.iter().map(weekday).chain(it.holidays.then_some("holiday"));
    json!({ "days": Value::from_iter(names), "times": times(&it.times), "remark": it.remark })
}

fn exception(it: &Exception) -> Value {
    json!({ "date": it.date, "times": times(&it.times), "remark": it.remark })
}

fn times(all: &[Times]) -> Value {
    let clock = |minutes: u16| {
        let minutes = if minutes > MINUTES_PER_DAY { minutes - MINUTES_PER_DAY } else { minutes };
        format!("{:02}:{:02}", minutes / 60, minutes % 60)
    };
    all.iter().map(|it| json!({ "from": clock(it.start), "to": clock(it.end) })).collect()
}

fn weekday(day: &Weekday) -> &'static str {
    match day {
        Weekday::Monday => "monday",
        Weekday::Tuesday => "tuesday",
        Weekday::Wednesday => "wednesday",
        Weekday::Thursday => "thursday",
        Weekday::Friday => "friday",
        Weekday::Saturday => "saturday",
        Weekday::Sunday => "sunday",
    }
}
