//! When a lock or a bridge is worked.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};

use super::timetable::{MINUTES_PER_DAY, Times, Timetable};

/// The next opening is sought this many days ahead, which takes in every season.
const DAYS_AHEAD: usize = 400;

/// The operating hours of a facility, in its local time.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hours {
    /// At least one. There is service when any gives it, and no closure takes it away.
    pub timetables: Vec<Timetable>,
    /// That of its country, if that is known and has only one.
    pub(super) local_zone: Option<TimeZone>,
}

/// What a ship that arrives at some moment finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Service {
    Open,
    OpensAt(Timestamp),
    /// The schedule's last day is past, or comes before the next opening.
    Expired(Date),
    /// The schedule starts later, or has a gap before the next opening.
    NotInForce,
    /// The schedule is in force, and gives no service for more than a year or none at all.
    Never,
}

/// Where the zone of a facility's hours comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ZoneSource {
    Given,
    /// Its ISRS code, or its cell's producer.
    Country,
    /// Neither, so it is UTC.
    Default,
}

impl Hours {
    /// The zone in which [`Hours::service`] reads the hours.
    pub fn zone(&self, given: Option<&TimeZone>) -> (TimeZone, ZoneSource) {
        match (given, &self.local_zone) {
            (Some(zone), _) => (zone.clone(), ZoneSource::Given),
            (None, Some(zone)) => (zone.clone(), ZoneSource::Country),
            (None, None) => (TimeZone::UTC, ZoneSource::Default),
        }
    }

    /// Its first day, if it has one.
    pub fn valid_from(&self) -> Option<Date> {
        self.governing().map(|it| it.valid_from).min()?
    }

    /// Its last day, if it has one.
    pub fn valid_until(&self) -> Option<Date> {
        self.governing().map(|it| it.valid_until).collect::<Option<Vec<_>>>()?.into_iter().max()
    }

    pub fn service(&self, at: Timestamp, zone: Option<&TimeZone>) -> Service {
        let (zone, _) = self.zone(zone);
        let today = zone.to_datetime(at).date();
        let days = std::iter::successors(Some(today), |day| day.tomorrow().ok());
        for day in days.take(DAYS_AHEAD) {
            if !self.governing().any(|it| it.is_in_force(day)) {
                return match self.valid_until().filter(|last| *last < day) {
                    _ if day > today && !self.governing().any(Timetable::has_times) => {
                        Service::Never
                    }
                    Some(last) => Service::Expired(last),
                    None => Service::NotInForce,
                };
            }
            let mut spells = self.open_on(day).into_iter().filter_map(|it| moments(it, day, &zone));
            if let Some([start, _]) = spells.find(|[start, end]| at < *end && start < end) {
                return if start <= at { Service::Open } else { Service::OpensAt(start) };
            }
        }
        Service::Never
    }

    /// Those that say when there is service; or the closures, if there are only closures.
    fn governing(&self) -> impl Iterator<Item = &Timetable> {
        let only_closures = self.has_only_closures();
        self.timetables.iter().filter(move |it| only_closures || !it.is_closure)
    }

    fn has_only_closures(&self) -> bool {
        self.timetables.iter().all(|it| it.is_closure)
    }

    /// By their starts.
    fn open_on(&self, day: Date) -> Vec<Times> {
        let times = |is_closure| {
            let timetables = self.timetables.iter().filter(move |it| it.is_closure == is_closure);
            timetables.flat_map(|it| it.times_on(day))
        };
        let all_day = self.has_only_closures().then_some(Times { start: 0, end: MINUTES_PER_DAY });
        let mut open: Vec<Times> = times(false).chain(all_day).collect();
        for closed in times(true) {
            let sides = |it: Times| {
                let before = Times { end: it.end.min(closed.start), ..it };
                [before, Times { start: it.start.max(closed.end), ..it }]
            };
            open = open.into_iter().flat_map(sides).filter(|it| it.start < it.end).collect();
        }
        open.sort_by_key(|it| it.start);
        open
    }
}

/// When the clock shows a start and an end. Of an hour that it shows twice, service has both.
fn moments(times: Times, day: Date, zone: &TimeZone) -> Option<[Timestamp; 2]> {
    let clock = |minutes: u16| {
        let time = day.at(0, 0, 0, 0).checked_add(SignedDuration::from_mins(minutes.into()));
        Some(zone.to_ambiguous_timestamp(time.ok()?))
    };
    Some([clock(times.start)?.compatible().ok()?, clock(times.end)?.later().ok()?])
}
