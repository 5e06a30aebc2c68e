//! The readings and forecasts of one gauge, and its value at a time.

use jiff::{SignedDuration, Timestamp};

use senc_model::units::rounded;

use super::GaugeFault;

/// Clocks differ a little. A reading further ahead than this is not one of now.
const CLOCK_SKEW: SignedDuration = SignedDuration::from_mins(10);
/// Rivers are forecast day by day. Values further apart than this are not joined.
const LONGEST_GAP: SignedDuration = SignedDuration::from_hours(25);
const SURGE_LASTS: SignedDuration = SignedDuration::from_hours(24);
/// What loggers write for a gap, such as -999 cm, in metres.
const NO_VALUE: [f64; 5] = [-9.99, -99.99, -999.0, -999.99, -9999.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub metres: f64,
    pub time: Timestamp,
    pub origin: Origin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Measured,
    Forecast,
    /// A predicted high or low water.
    Turn,
}

/// By time: what was measured, and the forecasts for later.
#[derive(Clone, Debug, Default)]
pub(super) struct Series(Vec<Reading>);

impl Series {
    /// Of two values for one time, the later in the list counts.
    ///
    /// Wind keeps the water off its prediction for hours. So forecasts are shifted by as much as the
    /// last measurement was off, which fades in a day.
    pub(super) fn new(mut all: Vec<Reading>) -> Self {
        all.retain(|it| !NO_VALUE.iter().any(|none| (it.metres - none).abs() < 1e-6));
        all.reverse();
        all.sort_by_key(|it| it.time);
        let (mut measured, mut forecasts): (Vec<_>, Vec<_>) =
            all.into_iter().partition(|it| it.origin == Origin::Measured);
        measured.dedup_by_key(|it| it.time);
        forecasts.dedup_by_key(|it| it.time);
        let forecasts = Self(forecasts);
        let Some(&last) = measured.last() else { return forecasts };
        let surge = forecasts.between(last.time).map_or(0.0, |it| last.metres - it.metres);
        measured.extend(forecasts.0.into_iter().filter(|it| it.time > last.time).map(|it| {
            let faded = it.time.duration_since(last.time).div_duration_f64(SURGE_LASTS).min(1.0);
            Reading { metres: rounded(it.metres + surge * (1.0 - faded), 4), ..it }
        }));
        Self(measured)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn reaches_beyond(&self, now: Timestamp) -> bool {
        self.0.last().is_some_and(|it| it.time.duration_since(now) > CLOCK_SKEW)
    }

    /// The newest measurement that is not in the future, however old.
    pub(super) fn newest(&self, now: Timestamp) -> Option<Reading> {
        let past =
            &self.0[..self.0.partition_point(|it| it.time.duration_since(now) <= CLOCK_SKEW)];
        past.iter().rfind(|it| it.origin == Origin::Measured).copied()
    }

    /// That measurement while it is fresh, and else what was forecast for now.
    pub(super) fn current(
        &self,
        now: Timestamp,
        max_age: SignedDuration,
    ) -> Result<Reading, GaugeFault> {
        let newest = self.newest(now);
        let fresh = newest.filter(|it| now.duration_since(it.time) <= max_age);
        // In steps, so that replicas agree and tiles can be kept.
        let step = Timestamp::from_second(now.as_second() / 300 * 300).unwrap_or(now);
        let forecast = || self.between(step).filter(|it| it.origin != Origin::Measured);
        fresh.or_else(forecast).ok_or(match (newest, self.0.first()) {
            (Some(_), _) => GaugeFault::Stale,
            (None, Some(first)) if first.origin == Origin::Measured => GaugeFault::Future,
            (None, Some(_)) => GaugeFault::NoForecast,
            (None, None) => GaugeFault::NoReading,
        })
    }

    /// Between the values around a time, or else the last before it while that is fresh.
    pub(super) fn at(
        &self,
        time: Timestamp,
        max_age: SignedDuration,
    ) -> Result<Reading, GaugeFault> {
        let last = || self.newest(time).filter(|it| time.duration_since(it.time) <= max_age);
        let fault = if self.is_empty() { GaugeFault::NoReading } else { GaugeFault::NoForecast };
        self.between(time).or_else(last).ok_or(fault)
    }

    fn between(&self, time: Timestamp) -> Option<Reading> {
        let next = self.0.partition_point(|it| it.time < time);
        let after = *self.0.get(next)?;
        if after.time == time {
            return Some(after);
        }
        let before = self.0[next.checked_sub(1)?];
        let gap = after.time.duration_since(before.time);
        let share = time.duration_since(before.time).div_duration_f64(gap);
        let share = match after.origin {
            Origin::Turn => (1.0 - libm::cos(share * std::f64::consts::PI)) / 2.0,
            _ => share,
        };
        let metres = rounded(before.metres + (after.metres - before.metres) * share, 2);
        (gap <= LONGEST_GAP).then_some(Reading { metres, time, ..after })
    }
}
