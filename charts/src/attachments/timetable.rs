//! One time schedule of a facility file: which hours of which days.

use jiff::civil::{Date, Weekday};

use super::xml::Element;

pub(super) const MINUTES_PER_DAY: u16 = 24 * 60;
const WEEKDAYS: [&str; 7] =
    ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timetable {
    /// Its first and last day, where it states them or its periods do.
    pub valid_from: Option<Date>,
    pub valid_until: Option<Date>,
    /// Its times are those without service.
    pub is_closure: bool,
    pub periods: Vec<Period>,
    /// Holidays and other days whose times replace those of the periods.
    pub exceptions: Vec<Exception>,
}

/// A run of days with one weekly pattern.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Period {
    pub from: Option<Date>,
    pub to: Option<Date>,
    /// It is a season: only the month and the day count.
    pub is_yearly: bool,
    pub days: Vec<Days>,
}

/// Days of the week that have the same times.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Days {
    pub weekdays: Vec<Weekday>,
    /// Public holidays have them too.
    pub holidays: bool,
    pub times: Vec<Times>,
    pub remark: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Exception {
    pub date: Date,
    pub times: Vec<Times>,
    pub remark: Option<String>,
}

/// From and to, in minutes on the clock after a day's midnight. A night ends after minute 1440.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Times {
    pub start: u16,
    pub end: u16,
}

impl Timetable {
    /// `None` if it has no days, or if any of it cannot be read: half a schedule would close a lock
    /// that is open.
    pub(super) fn read(schedule: &Element) -> Option<Self> {
        let within = |outer, inner| schedule.all(outer).flat_map(move |it| it.all(inner));
        let periods = within("regular_schedule", "period").map(Period::read);
        let mut periods: Vec<_> = periods.collect::<Option<_>>()?;
        let exceptions = within("individual_schedule", "day").map(Exception::read);
        let exceptions: Vec<_> = exceptions.collect::<Option<_>>()?;
        let [from, until] = schedule.all("valid").next().map_or(Some([None; 2]), dates)?;
        let seasons: Vec<_> = periods.iter().map(|it| it.is_season(&periods, from)).collect();
        periods.iter_mut().zip(seasons).for_each(|(it, is_yearly)| it.is_yearly = is_yearly);
        let ends = |end: fn(&Period) -> Option<Date>| {
            let of_exceptions = exceptions.iter().map(|it| Some(it.date));
            let all: Option<Vec<_>> = periods.iter().map(end).chain(of_exceptions).collect();
            all.unwrap_or_default().into_iter()
        };
        let valid_from = from.or_else(|| ends(|it| it.from).min());
        let valid_until = until.or_else(|| ends(|it| it.to).max());
        let has_days = !periods.is_empty() || !exceptions.is_empty();
        has_days.then_some(Self { valid_from, valid_until, is_closure: false, periods, exceptions })
    }

    pub(super) fn is_in_force(&self, day: Date) -> bool {
        is_between(day, self.valid_from, self.valid_until)
    }

    /// The times within one day, with the end of the night before.
    pub(super) fn times_on(&self, day: Date) -> Vec<Times> {
        // An exception gives all of its day, so only another exception's night runs into it.
        let eve =
            day.yesterday().ok().filter(|it| !self.is_exception(day) || self.is_exception(*it));
        let nights = eve.into_iter().flat_map(|eve| self.starting_on(eve));
        let nights =
            nights.map(|it| Times { start: 0, end: it.end.saturating_sub(MINUTES_PER_DAY) });
        let own = self.starting_on(day).into_iter();
        let own = own.map(|it| Times { end: it.end.min(MINUTES_PER_DAY), ..it });
        nights.chain(own).filter(|it| it.start < it.end).collect()
    }

    pub(super) fn has_times(&self) -> bool {
        self.periods.iter().flat_map(|it| &it.days).any(|it| !it.times.is_empty())
            || self.exceptions.iter().any(|it| !it.times.is_empty())
    }

    fn is_exception(&self, day: Date) -> bool {
        self.exceptions.iter().any(|it| it.date == day)
    }

    fn starting_on(&self, day: Date) -> Vec<Times> {
        if !self.is_in_force(day) {
            return Vec::new();
        } else if self.is_exception(day) {
            let exceptions = self.exceptions.iter().filter(|it| it.date == day);
            return exceptions.flat_map(|it| it.times.iter().copied()).collect();
        }
        // A summer's times go before those of the whole year.
        let periods = || self.periods.iter().filter(|it| it.holds(day));
        let shortest = periods().map(Period::length).min();
        let days = periods().filter(|it| Some(it.length()) == shortest).flat_map(|it| &it.days);
        let days = days.filter(|it| it.weekdays.contains(&day.weekday()));
        days.flat_map(|it| it.times.iter().copied()).collect()
    }
}

impl Period {
    fn read(period: &Element) -> Option<Self> {
        let [from, to] = dates(period)?;
        let days =
            period.all("days_with_common_schedule").map(Days::read).collect::<Option<_>>()?;
        Some(Self { from, to, is_yearly: false, days })
    }

    /// The format has no seasons. Producers write them as periods of many years that overlap, with
    /// the years of an earlier edition, or as a winter that ends before it starts.
    fn is_season(&self, all: &[Self], valid_from: Option<Date>) -> bool {
        let Some((from, to)) = self.from.zip(self.to) else { return false };
        let is_long = |it: &Self| (367..i64::MAX).contains(&it.length());
        let overlaps = |it: &&Self| is_long(it) && it.from <= self.to && self.from <= it.to;
        let is_outdated = |it: &Self| it.to.zip(valid_from).is_some_and(|(to, first)| to < first);
        to < from
            || all.iter().all(is_outdated)
            || (is_long(self) && all.iter().filter(overlaps).any(|it| it.season() != self.season()))
    }

    /// Its first and last month and day. One that ends with February does so in leap years too.
    fn season(&self) -> Option<[(i8, i8); 2]> {
        let [from, to] = [self.from?, self.to?].map(|it| (it.month(), it.day()));
        Some([from, if to == (2, 28) { (2, 29) } else { to }])
    }

    fn holds(&self, day: Date) -> bool {
        let today = (day.month(), day.day());
        match self.season().filter(|_| self.is_yearly) {
            Some([from, to]) if from <= to => from <= today && today <= to,
            Some([from, to]) => from <= today || today <= to,
            None => is_between(day, self.from, self.to),
        }
    }

    /// In days.
    fn length(&self) -> i64 {
        match self.from.zip(self.to) {
            Some((from, to)) if self.is_yearly => {
                i64::from(to.day_of_year() - from.day_of_year()).rem_euclid(366)
            }
            Some((from, to)) => to.duration_since(from).as_hours() / 24,
            None => i64::MAX,
        }
    }
}

impl Days {
    fn read(days: &Element) -> Option<Self> {
        let names =
            Vec::from_iter(days.all("name_of_days").map(|it| it.text.to_lowercase())).join(" ");
        let week = Weekday::Monday.cycle_forward().zip(WEEKDAYS);
        let weekdays: Vec<_> = week.filter(|it| names.contains(it.1)).map(|it| it.0).collect();
        let (holidays, times) = (names.contains("holiday"), times(days)?);
        (holidays || !weekdays.is_empty()).then(|| Self {
            weekdays,
            holidays,
            times,
            remark: remark(days),
        })
    }
}

impl Exception {
    fn read(day: &Element) -> Option<Self> {
        Some(Self { date: date(day.text_of("date")?)?, times: times(day)?, remark: remark(day) })
    }
}

fn is_between(day: Date, first: Option<Date>, last: Option<Date>) -> bool {
    first.is_none_or(|first| first <= day) && last.is_none_or(|last| day <= last)
}

fn remark(element: &Element) -> Option<String> {
    element.text_of("remark").filter(|it| !it.is_empty()).map(str::to_owned)
}

/// An element's `from` and `to`, each of which may be left out.
fn dates(element: &Element) -> Option<[Option<Date>; 2]> {
    let [from, to] = ["from", "to"].map(|end| match element.text_of(end) {
        None | Some("") => Some(None),
        Some(text) => date(text).map(Some),
    });
    Some([from?, to?])
}

fn date(text: &str) -> Option<Date> {
    text.get(..10)?.parse().ok()
}

fn times(day: &Element) -> Option<Vec<Times>> {
    let mut all = Vec::new();
    for frame in day.all("time_frame") {
        let (start, end) = (minutes(frame.text_of("start")?)?, minutes(frame.text_of("end")?)?);
        all.push(match (start, end) {
            // Producers give a day without service so. Any other time to itself is 24 hours.
            (0, 0) => continue,
            (_, end) if end == MINUTES_PER_DAY - 1 => Times { start, end: MINUTES_PER_DAY },
            _ if end <= start => Times { start, end: end + MINUTES_PER_DAY },
            _ => Times { start, end },
        });
    }
    Some(all)
}

/// Of `HH:MM`, with or without seconds.
fn minutes(time: &str) -> Option<u16> {
    let mut parts = time.split(':').map(|it| it.parse::<u8>().ok().map(u16::from));
    let (hours, minutes) = (parts.next()??, parts.next()??);
    Some(hours * 60 + minutes).filter(|all| minutes < 60 && *all <= MINUTES_PER_DAY)
}
