//! When a ship gets where along a checked route, and what it finds there then.
//!
//! `meetings` finds the notices along the route, `hindrances` what they do to the ship, and `rulings`
//! whether they hold when it comes.

mod hindrances;
mod meetings;
mod rulings;

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use senc_charts::Error;
use senc_charts::attachments::Service;

use crate::check::{self, Cause, Finding, FindingKind, Hindrance, Report, Ruling};
use crate::{Conditions, Navigator};

/// A planned speed is looked up this often, in metres.
const STRIDE: f64 = 250.0;

#[derive(Clone, Copy)]
pub struct Pace<'a> {
    /// In km/h, at some metres from the start.
    pub speed: &'a dyn Fn(f64) -> f64,
    /// Without it, operating hours do not count.
    pub depart: Option<Timestamp>,
    pub lock_time: SignedDuration,
    /// Of operating hours, in place of their country's.
    pub zone: Option<&'a TimeZone>,
}

/// Times are seconds after departure.
#[derive(Clone, Debug, Default)]
pub struct Timetable {
    /// Metres from the start, each with the times at which the ship gets there and goes on.
    moments: Vec<(f64, [f64; 2])>,
    /// For each finding of the report.
    pub calls: Vec<Call>,
}

/// What happens at a finding.
#[derive(Clone, Debug, Default)]
pub struct Call {
    /// The seconds until a lock or a bridge is served, or a notice lets the ship go on.
    pub wait: f64,
    /// When that is, in seconds after departure.
    leaves: f64,
    /// What its schedule says when the ship gets there, if it has one.
    pub service: Option<Service>,
}

/// A report as it is for a ship that leaves at the pace's time: with the notices that it meets, and at
/// the levels that are forecast for when it gets to each place.
pub fn timed(
    navigator: &Navigator,
    report: Report,
    conditions: &Conditions,
    pace: &Pace,
) -> Result<(Report, Timetable), Error> {
    let changing = pace.depart.filter(|it| conditions.levels_change_after(*it));
    let (first, table) = rulings::obey(navigator, report, conditions, pace)?;
    let Some((depart, route)) = changing.zip(first.route.as_ref()) else {
        return Ok((first, table));
    };
    let clock = |distance| after(depart, table.at(distance));
    let conditions = Conditions { clock: Some(&clock), ..*conditions };
    let mut second = check::check(navigator, route, &conditions)?;
    let turns =
        first.findings.iter().filter(|it| matches!(it.finding.cause, Cause::TurnsRound { .. }));
    turns.for_each(|it| second.add(it.clone()));
    rulings::obey(navigator, second, &conditions, pace)
}

impl Timetable {
    fn new(navigator: &Navigator, report: &Report, pace: &Pace) -> Result<Self, Error> {
        let findings = || report.findings.iter().map(|placed| &placed.finding);
        let limits = Vec::from_iter(findings().filter_map(|it| match &it.cause {
            Cause::Restricted(restricted) => Some((it.span, restricted.speed_limit?)),
            Cause::Notice(noticed)
                if noticed.ruling == Ruling::InForce && noticed.doubt.is_none() =>
            {
                if let Hindrance::Speed(speed) = noticed.hindrance {
                    Some((it.span, speed))
                } else {
                    None
                }
            }
            _ => None,
        }));
        let strides = (0..(report.length / STRIDE) as u32).map(|it| f64::from(it) * STRIDE);
        let starts = findings().map(|it| it.span[0]).chain(limits.iter().map(|it| it.0[1]));
        let mut cuts = Vec::from_iter(strides.chain(starts).chain([0.0, report.length]));
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();

        let (mut table, mut ahead) = (Self::default(), findings().peekable());
        let (mut behind, mut seconds) = (0.0, 0.0);
        for distance in cuts {
            let middle = distance.midpoint(behind);
            let limits = limits.iter().filter(|([from, to], _)| (*from..*to).contains(&middle));
            let speed = limits.map(|it| it.1).fold((pace.speed)(middle), f64::min);
            seconds += (distance - behind) / (speed / 3.6);
            let arrival = seconds;
            while let Some(finding) = ahead.next_if(|it| it.span[0] <= distance) {
                // What stops the ship at the end of its track takes no time.
                let is_passed = distance < report.length;
                let mut call = if is_passed {
                    call(navigator, finding, seconds, pace)?
                } else {
                    Call::default()
                };
                seconds += call.wait;
                call.leaves = seconds;
                if is_passed && finding.kind() == FindingKind::Lock {
                    seconds += pace.lock_time.as_secs_f64();
                }
                table.calls.push(call);
            }
            table.moments.push((distance, [arrival, seconds]));
            behind = distance;
        }
        Ok(table)
    }

    /// Waiting included.
    pub fn duration(&self) -> f64 {
        self.moments.last().map_or(0.0, |(_, times)| times[1])
    }

    /// When the ship gets to some metres from the start.
    pub fn at(&self, distance: f64) -> f64 {
        let next = self.moments.partition_point(|(it, _)| *it < distance);
        match (next.checked_sub(1).map(|it| self.moments[it]), self.moments.get(next)) {
            (Some((from, [_, left])), Some((to, [arrived, _]))) => {
                left + (arrived - left) * (distance - from) / (to - from)
            }
            (None, _) => 0.0,
            (_, None) => self.duration(),
        }
    }
}

/// A bridge's hours matter only if it has to open.
fn call(
    navigator: &Navigator,
    finding: &Finding,
    seconds: f64,
    pace: &Pace,
) -> Result<Call, Error> {
    let is_served =
        matches!(finding.kind(), FindingKind::Lock | FindingKind::Opening) && !finding.is_in_a_lock;
    let now = pace.depart.map(|depart| after(depart, seconds));
    if let Some((noticed, now)) = finding.noticed().zip(now) {
        let wait = match (noticed.ruling, noticed.hindrance) {
            (Ruling::WaitsUntil(time), _) => time.duration_since(now).as_secs_f64().max(0.0),
            (Ruling::InForce, Hindrance::Delay(seconds)) if noticed.doubt.is_none() => seconds,
            _ => 0.0,
        };
        return Ok(Call { wait, ..Call::default() });
    }
    let Some((feature, now)) = finding.feature.as_ref().filter(|_| is_served).zip(now) else {
        return Ok(Call::default());
    };
    let service =
        navigator.hours(&feature.cell, feature.rcid)?.map(|it| it.service(now, pace.zone));
    let wait = match service {
        Some(Service::OpensAt(time)) => time.duration_since(now).as_secs_f64(),
        _ => 0.0,
    };
    Ok(Call { wait, service, ..Call::default() })
}

/// To the second.
pub fn after(start: Timestamp, seconds: f64) -> Timestamp {
    start.checked_add(SignedDuration::from_secs(seconds.round() as i64)).unwrap_or(Timestamp::MAX)
}
