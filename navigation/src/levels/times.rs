//! The time of a reading, as feeds and spreadsheets spell it.

use jiff::Timestamp;
use jiff::civil::{Date, Time};
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;

use super::document::Dialect;
use super::fault::Expected;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    DayFirst,
    MonthFirst,
}

/// Reads the times of one document.
pub(super) struct Clock<'a> {
    dialect: &'a Dialect,
    /// What its dates show, if they agree.
    shown_order: Option<DateOrder>,
    pub(super) has_guessed_order: bool,
    pub(super) has_assumed_utc: bool,
}

impl<'a> Clock<'a> {
    pub(super) fn new<'t>(dialect: &'a Dialect, times: impl Iterator<Item = &'t str>) -> Self {
        let mut orders = Vec::from_iter(
            times.filter_map(|it| order_of(numbers(it.split([' ', 'T', ',']).next()?)?)),
        );
        orders.dedup();
        let shown_order = if let [only] = orders[..] { Some(only) } else { None };
        Self { dialect, shown_order, has_guessed_order: false, has_assumed_utc: false }
    }

    pub(super) fn read(&mut self, text: &str) -> Result<Timestamp, Expected> {
        let time = match text.parse::<i64>() {
            Ok(seconds @ 1_000_000_000..10_000_000_000) => Timestamp::from_second(seconds).ok(),
            Ok(millis @ 1_000_000_000_000..10_000_000_000_000) => {
                Timestamp::from_millisecond(millis).ok()
            }
            _ => {
                let text = text.replace(" UTC", "Z").replace(" +", "+").replace(", ", " ");
                let (day, clock) = text.split_once(['T', ' ']).unwrap_or((&text, "00:00"));
                let day = self.date(day)?;
                let (time, zone) =
                    time_and_zone(&clock.trim().to_ascii_uppercase()).ok_or(Expected::Time)?;
                let zone = zone.or_else(|| self.dialect.zone.clone());
                self.has_assumed_utc |= zone.is_none();
                zone.unwrap_or(TimeZone::UTC).to_timestamp(day.to_datetime(time)).ok()
            }
        };
        time.ok_or(Expected::Time)
    }

    fn date(&mut self, text: &str) -> Result<Date, Expected> {
        let [year, month, day] = match numbers(text).ok_or(Expected::Time)? {
            all @ [1000..=9999, ..] => all,
            all @ [first, second, year @ 1000..=9999] => {
                // Dots are the way of countries that put the day first.
                let known =
                    self.dialect.date_order.or(text.contains('.').then_some(DateOrder::DayFirst));
                let either = (first == second).then_some(DateOrder::DayFirst);
                let order = known.or(order_of(all)).or(self.shown_order).or(either);
                self.has_guessed_order |= known.is_none() && order.is_some();
                match order.ok_or(Expected::DateOrder)? {
                    DateOrder::DayFirst => [year, second, first],
                    DateOrder::MonthFirst => [year, first, second],
                }
            }
            _ => return Err(Expected::Time),
        };
        let date = || Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok();
        date().ok_or(Expected::Time)
    }
}

fn numbers(date: &str) -> Option<[i16; 3]> {
    let parts = date.split(['-', '.', '/']).map(|part| part.parse().ok());
    parts.collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn order_of(date: [i16; 3]) -> Option<DateOrder> {
    match date {
        [13..=31, _, 1000..=9999] => Some(DateOrder::DayFirst),
        [_, 13..=31, 1000..=9999] => Some(DateOrder::MonthFirst),
        _ => None,
    }
}

/// Reads `9:30`, `9:30 PM`, `21:30:05.2Z` or `21:30+02:00[EUROPE/BRUSSELS]`.
fn time_and_zone(text: &str) -> Option<(Time, Option<TimeZone>)> {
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
        "" => None,
        "Z" => Some(TimeZone::UTC),
        _ => Some(DateTimeParser::new().parse_time_zone(offset).ok()?),
    };
    Some((time.with().hour(hour).build().ok()?, zone))
}
