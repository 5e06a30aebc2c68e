//! How fast a ship goes and when it leaves, and how a request says so.

use std::time::Duration;

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use senc_charts::attachments::time_zone;
use senc_model::units::{METRES_PER_NAUTICAL_MILE, decimal};
use senc_navigation::timetable;

use crate::settings::read_time;
use crate::{Invalid, Parameters};

/// In km/h.
const DEFAULT_SPEED: f64 = 12.0;
const SPEEDS: std::ops::RangeInclusive<f64> = 0.5..=150.0;
const LONGEST_LOCK_TIME: Duration = Duration::from_hours(24);

/// What turns the distances of a route into times.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Pace {
    /// Over the ground, in km/h. Without it, a route file's own speeds count, or else 12 km/h.
    pub speed: Option<f64>,
    /// It takes the place of the settings' date. Without it a voyage leaves now, and a route check
    /// gives no times of day.
    pub depart: Option<Timestamp>,
    /// What each lock adds: 30 minutes by default.
    pub lock_time: Duration,
    /// That of the operating hours in the charts. Without it, that of their country.
    pub time_zone: Option<TimeZone>,
}

impl Default for Pace {
    fn default() -> Self {
        Self { speed: None, depart: None, lock_time: Duration::from_mins(30), time_zone: None }
    }
}

impl Pace {
    /// From `speed`, `depart`, `lock_time` and `time_zone`, as `/voyage` takes them. With any of
    /// those, it leaves now unless `depart` says otherwise.
    pub fn from_parameters(parameters: &Parameters) -> Result<Self, Invalid> {
        fn read<T>(
            parameters: &Parameters,
            name: &str,
            accepts: &str,
            parse: impl Fn(&str) -> Option<T>,
        ) -> Result<Option<T>, Invalid> {
            let read =
                |text: &str| parse(text.trim()).ok_or_else(|| Invalid::new(name, text, accepts));
            parameters.get(name).map(read).transpose()
        }
        let zone = read(parameters, "time_zone", "a zone such as Europe/Brussels", time_zone)?;
        let minutes = |text: &str| Duration::try_from_secs_f64(decimal(text)? * 60.0).ok();
        let pace = Self {
            speed: read(parameters, "speed", SPEED_ACCEPTS, speed)?,
            depart: read(parameters, "depart", DEPART_ACCEPTS, |text| {
                if text == "now" { Some(now()) } else { read_time(text, zone.as_ref()) }
            })?,
            lock_time: read(parameters, "lock_time", LOCK_TIME_ACCEPTS, minutes)?
                .unwrap_or(Self::default().lock_time),
            time_zone: zone,
        };
        pace.check()?;
        let is_timed =
            ["speed", "lock_time", "time_zone"].iter().any(|it| parameters.get(it).is_some());
        // The setting `time` says what now is.
        Ok(if is_timed && parameters.get("time").is_none_or(|it| it.trim() == "now") {
            pace.leaving_by(None)
        } else {
            pace
        })
    }

    /// Unless it has a departure, it leaves at that time, or else now.
    pub(super) fn leaving_by(self, time: Option<Timestamp>) -> Self {
        Self { depart: self.depart.or(time).or_else(|| Some(now())), ..self }
    }

    pub(super) fn check(&self) -> Result<(), Invalid> {
        if let Some(speed) = self.speed.filter(|speed| !SPEEDS.contains(speed)) {
            return Err(Invalid::new("speed", speed, SPEED_ACCEPTS));
        } else if self.lock_time > LONGEST_LOCK_TIME {
            return Err(Invalid::new(
                "lock_time",
                self.lock_time.as_secs_f64() / 60.0,
                LOCK_TIME_ACCEPTS,
            ));
        }
        Ok(())
    }

    pub(super) fn usual_speed(&self) -> f64 {
        self.speed.unwrap_or(DEFAULT_SPEED)
    }

    /// `speed` is in km/h, at some metres from the start.
    pub(super) fn timing<'a>(&'a self, speed: &'a dyn Fn(f64) -> f64) -> timetable::Pace<'a> {
        let lock_time = SignedDuration::from_secs_f64(self.lock_time.as_secs_f64());
        timetable::Pace { speed, depart: self.depart, lock_time, zone: self.time_zone.as_ref() }
    }

    /// The metres that the ship would sail in the time that a lock takes.
    pub(super) fn lock_cost(&self) -> f64 {
        self.usual_speed() / 3.6 * self.lock_time.as_secs_f64()
    }
}

const SPEED_ACCEPTS: &str = "0.5 to 150 km/h, such as 12, or knots, such as 6.5kn";
const DEPART_ACCEPTS: &str = "now, or a time such as 2027-03-01T06:00+01:00, which needs its offset unless it comes exactly once in time_zone";
const LOCK_TIME_ACCEPTS: &str = "minutes from 0 to 1440";

fn now() -> Timestamp {
    let now = Timestamp::now();
    Timestamp::from_second(now.as_second()).unwrap_or(now)
}

/// In km/h.
fn speed(text: &str) -> Option<f64> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let factor = match unit.to_ascii_lowercase().as_str() {
        "" | "km/h" | "kmh" | "kph" => 1.0,
        "kn" | "kt" | "kts" | "knots" => METRES_PER_NAUTICAL_MILE / 1000.0,
        _ => return None,
    };
    Some(decimal(number)? * factor).filter(|speed| SPEEDS.contains(speed))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pace(name: &str, value: &str) -> Result<Pace, Invalid> {
        Pace::from_parameters(&Parameters::from_iter([(name, value)]))
    }

    #[test]
    fn a_speed_is_read_as_people_type_it() {
        let speeds = ["12.5", "12,5", " 12.5 km/h", "10kn", "10 KN"]
            .map(|it| pace("speed", it).unwrap().speed);
        assert_eq!(speeds, [12.5, 12.5, 12.5, 18.52, 18.52].map(Some));
        for bad in ["", "0", "-3", "NaN", "inf", "12mph", "1e9", "fast"] {
            assert_eq!(pace("speed", bad).unwrap_err().accepts, SPEED_ACCEPTS, "{bad}");
        }
    }

    #[test]
    fn a_local_time_needs_a_zone_in_which_it_comes_once() {
        let depart = |text| {
            let pairs = [("depart", text), ("time_zone", "Europe/Brussels")];
            Pace::from_parameters(&Parameters::from_iter(pairs)).ok()?.depart
        };
        assert_eq!(depart("2027-07-01 06:00"), "2027-07-01T04:00Z".parse().ok());
        assert_eq!(depart("2027-07-01 06:00Z"), "2027-07-01T06:00Z".parse().ok());
        assert_eq!([depart("2027-03-28 02:30"), depart("2027-10-31 02:30")], [None; 2]);
    }

    #[test]
    fn an_offset_may_have_lost_its_plus_but_not_be_missing() {
        let expected = "2027-03-01T05:00:00Z".parse().ok();
        for text in ["2027-03-01T06:00:00+01:00", "2027-03-01T06:00:00 01:00", "2027-03-01 05:00Z"]
        {
            assert_eq!(pace("depart", text).unwrap().depart, expected, "{text}");
        }
        for bad in ["2027-03-01T06:00", "2027-03-01 06:00", "tomorrow"] {
            assert_eq!(pace("depart", bad).unwrap_err().accepts, DEPART_ACCEPTS, "{bad}");
        }
    }
}
