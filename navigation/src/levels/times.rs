//! The time of a reading, as feeds and spreadsheets spell it.

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;

/// A time without an offset is UTC. An order of day and month that is in doubt is refused.
pub(super) fn read(text: &str) -> Option<Timestamp> {
    match text.parse::<i64>() {
        Ok(seconds @ 1_000_000_000..10_000_000_000) => return Timestamp::from_second(seconds).ok(),
        Ok(millis @ 1_000_000_000_000..10_000_000_000_000) => {
            return Timestamp::from_millisecond(millis).ok();
        }
        _ => {}
    }
    let text = text.trim_end_matches(" UTC").replace(" +", "+").replace(", ", " ");
    let (day, clock) = text.split_once(['T', ' ']).unwrap_or((&text, "00:00"));
    let (time, zone) = time_and_zone(&clock.trim().to_ascii_uppercase())?;
    zone.to_timestamp(date(day)?.to_datetime(time)).ok()
}

fn date(text: &str) -> Option<Date> {
    let parts = text.split(['-', '.', '/']).map(|part| part.parse::<i16>().ok());
    let [year, month, day] = match parts.collect::<Option<Vec<_>>>()?[..] {
        [year @ 1000..=9999, month, day] => [year, month, day],
        [day, month, year @ 1000..=9999] if text.contains('.') || day > 12 || day == month => {
            [year, month, day]
        }
        [month, day @ 13..=31, year @ 1000..=9999] => [year, month, day],
        _ => return None,
    };
    Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
}

/// Reads `9:30`, `9:30 PM`, `21:30:05.2Z` or `21:30+02:00[EUROPE/BRUSSELS]`.
fn time_and_zone(text: &str) -> Option<(Time, TimeZone)> {
    let (text, half_day) = match (text.strip_suffix("AM"), text.strip_suffix("PM")) {
        (Some(text), _) => (text, Some(0)),
        (_, Some(text)) => (text, Some(12)),
        _ => (text, None),
    };
    let text = text.split('[').next()?.trim_end();
    let (clock, offset) = text.split_at(text.find(['Z', '+', '-']).unwrap_or(text.len()));
    let padding = if clock.find(':')? == 1 { "0" } else { "" };
    let time: Time = [padding, clock].concat().parse().ok()?;
    let hour = half_day.map_or(time.hour(), |start| start + time.hour() % 12);
    let zone = match offset {
        "" | "Z" => TimeZone::UTC,
        _ => DateTimeParser::new().parse_time_zone(offset).ok()?,
    };
    Some((time.with().hour(hour).build().ok()?, zone))
}
