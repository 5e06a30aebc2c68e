//! The periods of edition 6.0, which are iCalendar events (RFC 5545).
//!
//! Daily and weekly rules are followed. Any other makes a period of [`Repeat::Unknown`].

use jiff::civil::{Date, DateTime, Time};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Span, SpanRelativeTo};
use senc_charts::attachments::time_zone;

use super::period::{DAY, Hours, Period, Repeat, Weekdays};

const WEEKDAYS: [&str; 7] = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"];
/// A `COUNT` is followed for this many days.
const LONGEST_COUNT: usize = 4000;

/// A content line: `NAME;PARAMETERS:VALUE`.
#[derive(Clone, Copy)]
struct Line<'a> {
    name: &'a str,
    zone: Option<&'a str>,
    value: &'a str,
}

/// `local` is the zone of times that name none. The error is the line at fault.
pub(super) fn periods(text: &str, local: &TimeZone) -> Result<Vec<Period>, String> {
    let lines = unfolded(text);
    let (mut events, mut is_in_a_zone) = (vec![Vec::new()], false);
    for line in lines.iter().filter_map(|it| Line::of(it)) {
        match (line.name, line.value) {
            ("BEGIN" | "END", "VTIMEZONE") => is_in_a_zone = line.name == "BEGIN",
            ("BEGIN", "VEVENT") => events.push(Vec::new()),
            _ => {
                events.last_mut().filter(|_| !is_in_a_zone).into_iter().for_each(|it| it.push(line))
            }
        }
    }
    events.retain(|it| it.iter().any(|line| line.name == "DTSTART"));
    if events.is_empty() {
        return Err(text.to_owned());
    }
    events.retain(|it| !it.iter().any(|line| (line.name, line.value) == ("STATUS", "CANCELLED")));
    let events = events.iter().map(|lines| event(lines, local));
    let events = events.collect::<Result<Vec<_>, Line>>();
    Ok(events.map_err(|it| format!("{}:{}", it.name, it.value))?.concat())
}

/// A line that starts with a space continues the one before, unless XML has only indented it.
fn unfolded(text: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for line in text.lines() {
        let name = line.trim_start().split_once([':', ';']).map(|it| it.0);
        let is_new =
            name.is_some_and(|it| it.len() > 2 && it.bytes().all(|it| it.is_ascii_uppercase()));
        match lines.last_mut() {
            Some(last) if line.starts_with([' ', '\t']) && !is_new => last.push_str(line.trim()),
            _ => lines.push(line.trim().to_owned()),
        }
    }
    lines
}

impl<'a> Line<'a> {
    fn of(text: &'a str) -> Option<Self> {
        let (head, value) = text.split_once(':')?;
        let mut parts = head.split(';');
        let name = parts.next()?;
        let zone = parts.find_map(|it| it.strip_prefix("TZID=")).map(|it| it.trim_matches('"'));
        Some(Self { name, zone, value })
    }

    /// The zone in which its value is written. Windows' names for zones stand for the local one.
    fn zone(self, local: &TimeZone) -> TimeZone {
        let named = || self.zone.and_then(time_zone).unwrap_or_else(|| local.clone());
        if self.value.ends_with('Z') { TimeZone::UTC } else { named() }
    }

    /// Its value on the clocks of a zone.
    fn time(self, zone: &TimeZone) -> Result<DateTime, Self> {
        let written: DateTime = self.value.trim_end_matches('Z').parse().map_err(|_| self)?;
        Ok(zone.to_datetime(self.zone(zone).to_timestamp(written).map_err(|_| self)?))
    }

    fn is_a_day(self) -> bool {
        !self.value.contains('T')
    }
}

fn event<'a>(lines: &[Line<'a>], local: &TimeZone) -> Result<Vec<Period>, Line<'a>> {
    let line = |name| lines.iter().copied().find(|it| it.name == name);
    let Some(first) = line("DTSTART") else { return Ok(Vec::new()) };
    let zone = if line("RRULE").is_some() { first.zone(local) } else { local.clone() };
    let start = first.time(&zone)?;
    let length = match (line("DTEND"), line("DURATION")) {
        (Some(end), _) => Some((end, end.time(&zone)?.duration_since(start))),
        (None, Some(length)) => {
            let span = length.value.parse::<Span>().map_err(|_| length)?;
            Some((
                length,
                span.to_duration(SpanRelativeTo::days_are_24_hours()).map_err(|_| length)?,
            ))
        }
        (None, None) => None,
    };
    let length = match length {
        Some((line, length)) if !length.is_positive() => return Err(line),
        length => length.map(|it| it.1),
    };
    let times = |name: &'static str| {
        let all = lines.iter().filter(move |it| it.name == name);
        let all = all.flat_map(|it| it.value.split(',').map(|value| Line { value, ..*it }));
        all.map(|it| it.time(&zone)).collect::<Result<Vec<_>, _>>()
    };
    let once = |start: DateTime| {
        let end = length.map(|it| start.checked_add(it)).transpose().map_err(|_| first)?;
        Ok(Period {
            zone: zone.clone(),
            first_day: start.date(),
            last_day: end.map(DateTime::date),
            hours: Hours::Clock([seconds(start.time()), end.map_or(DAY, |it| seconds(it.time()))]),
            repeat: Repeat::Never,
            withdrawn: None,
            is_end_estimated: false,
        })
    };
    let mut periods = vec![once(start)?];
    if let Some(rule) = line("RRULE") {
        let except = times("EXDATE")?.into_iter().map(DateTime::date).collect();
        repeat(&mut periods[0], rule, length, except)?;
    }
    for extra in times("RDATE")? {
        periods.push(once(extra)?);
    }
    Ok(periods.into_iter().map(Period::tidied).collect())
}

fn repeat<'a>(
    period: &mut Period,
    rule: Line<'a>,
    length: Option<SignedDuration>,
    except: Vec<Date>,
) -> Result<(), Line<'a>> {
    let parts = Vec::from_iter(rule.value.split(';').filter_map(|it| it.split_once('=')));
    let part = |name| parts.iter().find(|it| it.0 == name).map(|it| it.1);
    let number = |name| {
        let number = |text: &str| text.parse::<u16>().ok().filter(|it| *it > 0).ok_or(rule);
        part(name).map(number).transpose()
    };
    let Hours::Clock([from, _]) = period.hours else { return Ok(()) };
    period.last_day = match part("UNTIL").map(|value| Line { value, ..rule }) {
        Some(until) => {
            let time = until.time(&period.zone)?;
            let is_in_time = until.is_a_day() || seconds(time.time()) >= from;
            Some(if is_in_time {
                time.date()
            } else {
                time.date().yesterday().map_err(|_| rule)?
            })
        }
        None => None,
    };
    let to = length.map_or(DAY, |it| from + it.as_secs());
    period.hours = Hours::Clock([from, to]);
    let interval = i64::from(number("INTERVAL")?.unwrap_or(1));
    let bit = |day: &str| Some(1 << WEEKDAYS.iter().position(|it| *it == day)?);
    let days = part("BYDAY").map(|it| it.split(',').try_fold(0, |all, day| Some(all | bit(day)?)));
    let own_day = 1 << period.first_day.weekday().to_monday_zero_offset();
    let known = ["FREQ", "UNTIL", "COUNT", "INTERVAL", "BYDAY", "WKST"];
    let pattern = match part("FREQ").filter(|_| parts.iter().all(|it| known.contains(&it.0))) {
        Some("DAILY") => days.unwrap_or(Some(Weekdays::ALL.0)).zip(Some([interval, 1])),
        Some("WEEKLY") => days.unwrap_or(Some(own_day)).zip(Some([1, interval])),
        _ => None,
    };
    let Some((days, every)) = pattern.map(|(days, every)| (Weekdays(days), every)) else {
        period.repeat = Repeat::Unknown(rule.value.to_owned());
        return Ok(());
    };
    period.repeat = Repeat::On { days, every, except: Vec::new() };
    if let Some(count) = number("COUNT")? {
        let all = std::iter::successors(Some(period.first_day), |day| day.tomorrow().ok());
        let mut all = all.take(LONGEST_COUNT).filter(|day| period.falls_on(*day));
        period.last_day = all.nth(usize::from(count) - 1);
    }
    period.repeat = Repeat::On { days, every, except };
    Ok(())
}

pub(super) fn seconds(time: Time) -> i64 {
    time.duration_since(Time::midnight()).as_secs()
}
