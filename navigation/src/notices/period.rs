//! When a limitation holds, in local time.

use jiff::civil::{Date, Weekday};
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::sun;

pub(super) const DAY: i64 = 86_400;
/// The next spell is sought this many days ahead, which takes in every season.
const DAYS_AHEAD: usize = 400;

/// From a start to an end, which is [`Timestamp::MAX`] until further notice.
pub type Spell = [Timestamp; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Period {
    pub zone: TimeZone,
    pub first_day: Date,
    /// If it repeats, the last day on which it starts.
    pub last_day: Option<Date>,
    pub hours: Hours,
    pub repeat: Repeat,
    /// It holds no longer than this.
    pub withdrawn: Option<Timestamp>,
    pub is_end_estimated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hours {
    /// Seconds on the clock from midnight. An end beyond 24 hours is on a later day.
    Clock([i64; 2]),
    /// At this longitude and latitude.
    Daylight([f64; 2]),
    Darkness([f64; 2]),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Repeat {
    /// From its start on the first day to its end on the last.
    Never,
    On {
        days: Weekdays,
        /// Only in every so many days, and in every so many weeks.
        every: [i64; 2],
        except: Vec<Date>,
    },
    /// Within the same span as `Never`, by this interval code or rule, which senc cannot follow.
    Unknown(String),
}

/// A bit for each, from Monday.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Weekdays(pub(super) u8);

impl Weekdays {
    pub const ALL: Self = Self(0b111_1111);

    pub fn has(self, day: Weekday) -> bool {
        self.0 >> day.to_monday_zero_offset() & 1 == 1
    }
}

impl Period {
    /// In the one form that all editions give for the same times.
    pub(super) fn tidied(mut self) -> Self {
        let is_daily = self.repeat == Repeat::weekly(Weekdays::ALL);
        match (&mut self.hours, &self.repeat) {
            (Hours::Clock([from, to]), Repeat::On { .. }) if is_daily && *to - *from >= DAY => {
                self.repeat = Repeat::Never;
            }
            (Hours::Clock([_, to @ 0]), Repeat::Never | Repeat::Unknown(_)) => {
                (*to, self.last_day) = (DAY, self.last_day.and_then(|it| it.yesterday().ok()));
            }
            _ => {}
        }
        self
    }

    pub(crate) fn repeats(&self) -> bool {
        matches!(self.repeat, Repeat::On { .. })
    }

    pub(super) fn is_conditional(&self) -> bool {
        matches!(self.repeat, Repeat::Unknown(_))
    }

    /// From the start on its first day to the end of its last.
    pub fn span(&self) -> Option<Spell> {
        let end = self.last_day.map_or(Some(Timestamp::MAX), |day| Some(self.hours_on(day)?[1]))?;
        Some([self.hours_on(self.first_day)?[0], end.min(self.withdrawn.unwrap_or(end))])
    }

    /// Its first spell that ends after a time.
    pub(super) fn spell(&self, after: Timestamp) -> Option<Spell> {
        let [start, end] = self.span().filter(|[start, end]| start < end && after < *end)?;
        if !self.repeats() {
            return Some([start, end]);
        }
        let length = if let Hours::Clock([_, to]) = self.hours { to } else { DAY };
        let earliest = after.checked_sub(SignedDuration::from_secs(length)).ok()?;
        let days = days_from(self.zone.to_datetime(earliest).date().max(self.first_day));
        let days = days.take_while(|day| self.last_day.is_none_or(|last| *day <= last));
        let mut spells =
            days.filter(|day| self.falls_on(*day)).filter_map(|day| self.hours_on(day));
        spells.find(|it| after < it[1]).map(|it| [it[0], it[1].min(end)]).filter(|it| it[0] < it[1])
    }

    /// Whether it repeats, and starts on this day.
    pub(super) fn falls_on(&self, day: Date) -> bool {
        let Repeat::On { days, every, except } = &self.repeat else { return false };
        let since = day.duration_since(self.first_day).as_secs() / DAY;
        let week = (since + i64::from(self.first_day.weekday().to_monday_zero_offset())) / 7;
        since >= 0
            && self.last_day.is_none_or(|last| day <= last)
            && days.has(day.weekday())
            && [since % every[0], week % every[1]] == [0, 0]
            && !except.contains(&day)
    }

    fn hours_on(&self, day: Date) -> Option<Spell> {
        Some(match self.hours {
            Hours::Clock([from, to]) => {
                [clock(&self.zone, day, from)?, clock(&self.zone, day, to)?]
            }
            Hours::Daylight(at) => sun::rise_and_set(day, at)?,
            Hours::Darkness(at) => {
                [sun::rise_and_set(day, at)?[1], sun::rise_and_set(day.tomorrow().ok()?, at)?[0]]
            }
        })
    }
}

impl Repeat {
    pub(super) fn weekly(days: Weekdays) -> Self {
        Self::On { days, every: [1, 1], except: Vec::new() }
    }
}

/// When a zone's clocks show some seconds past the midnight that starts a day.
pub(super) fn clock(zone: &TimeZone, day: Date, seconds: i64) -> Option<Timestamp> {
    let time = day.at(0, 0, 0, 0).checked_add(SignedDuration::from_secs(seconds)).ok()?;
    zone.to_timestamp(time).ok()
}

pub(super) fn days_from(first: Date) -> impl Iterator<Item = Date> {
    std::iter::successors(Some(first), |day| day.tomorrow().ok()).take(DAYS_AHEAD)
}

/// The first of some spells, with those that follow it without a break.
pub(super) fn joined(after: Timestamp, next: impl Fn(Timestamp) -> Option<Spell>) -> Option<Spell> {
    let [start, mut end] = next(after)?;
    for _ in 0..2 * DAYS_AHEAD {
        match next(end).filter(|it| it[0] <= end) {
            Some([_, later]) => end = later,
            None => return Some([start, end]),
        }
    }
    Some([start, Timestamp::MAX])
}

/// The first spell without service that ends after a time, on the days that opening hours name.
pub(crate) fn off_hours(open: &[&Period], after: Timestamp) -> Option<Spell> {
    let zone = &open.first()?.zone;
    let next_open = |after| open.iter().filter_map(|it| it.spell(after)).min();
    let first_day = open.iter().map(|it| it.first_day).min()?;
    joined(after, |after| {
        let days = days_from(zone.to_datetime(after).date().max(first_day));
        days.filter(|day| open.iter().any(|it| it.falls_on(*day))).find_map(|day| {
            let (mut from, midnight) = (clock(zone, day, 0)?.max(after), clock(zone, day, DAY)?);
            while from < midnight {
                match next_open(from) {
                    Some([start, end]) if start <= from => from = end,
                    next => return Some([from, next.map_or(midnight, |it| it[0].min(midnight))]),
                }
            }
            None
        })
    })
}
