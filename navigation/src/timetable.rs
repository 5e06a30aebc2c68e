//! When a ship gets where along a checked route.

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use senc_charts::Error;
use senc_charts::attachments::Service;

use crate::Navigator;
use crate::check::{Cause, Finding, FindingKind, Report};

/// A planned speed is looked up this often, in metres.
const STRIDE: f64 = 250.0;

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
    /// The seconds until a lock or a bridge is served.
    pub wait: f64,
    /// What its schedule says when the ship gets there, if it has one.
    pub service: Option<Service>,
}

impl Timetable {
    pub fn new(navigator: &Navigator, report: &Report, pace: &Pace) -> Result<Self, Error> {
        let findings = || report.findings.iter().map(|placed| &placed.finding);
        let limits = Vec::from_iter(findings().filter_map(|it| match &it.cause {
            Cause::Restricted(restricted) => Some((it.span, restricted.speed_limit?)),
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
                let call = if is_passed {
                    call(navigator, finding, seconds, pace)?
                } else {
                    Call::default()
                };
                seconds += call.wait;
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
    let Some((feature, now)) = finding.feature.as_ref().filter(|_| is_served).zip(now) else {
        return Ok(Call::default());
    };
    let service =
        navigator.hours(&feature.cell, feature.rcid)?.map(|it| it.service(now, pace.zone));
    let wait = match service {
        Some(Service::OpensAt(time)) => time.duration_since(now).as_secs_f64(),
        _ => 0.0,
    };
    Ok(Call { wait, service })
}

/// To the second.
pub fn after(start: Timestamp, seconds: f64) -> Timestamp {
    start.checked_add(SignedDuration::from_secs(seconds.round() as i64)).unwrap_or(Timestamp::MAX)
}
