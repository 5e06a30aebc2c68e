//! Waiting or going round, whichever arrives first.
//!
//! A search knows no time. So its course is timed, and steered again without what held the ship up:
//! round a notice's site, or at the levels of the hour at which it met a shoal or a bridge.

use std::sync::Arc;

use jiff::Timestamp;
use ordered_float::OrderedFloat;
use senc_model::plane::Point;
use senc_model::{geodesy, mercator};

use super::effect::Leniency;
use super::{Allowance, Course, Halt, Helm, NoCourse, Orders, Pilot, steer};
use crate::Conditions;
use crate::check::{Cause, PlacedFinding, Report, Ruling, Verdict};
use crate::timetable::{self, Pace, Timetable};

/// How many other courses are tried.
const TRIES: usize = 12;
/// Courses that are stopped within this many metres of each other get equally far.
const AS_FAR: f64 = 500.0;

/// A course with its times.
#[derive(Clone)]
pub(crate) struct Sailing {
    pub(crate) course: Course,
    /// The course's, with the notices and the levels that the ship finds.
    pub(crate) report: Report,
    pub(crate) timetable: Timetable,
    /// What it goes round, as the course before it met that.
    pub(crate) avoided: Vec<PlacedFinding>,
    remedies: Vec<Remedy>,
}

#[derive(Clone, PartialEq)]
enum Remedy {
    Bars(Arc<[[Point; 2]]>),
    LevelsOf(Timestamp),
}

/// The course that arrives first. If a notice or a level stops it, it ends there unless the orders go on.
pub(crate) fn sail(
    orders: &Orders,
    pace: &Pace,
    allowance: &Allowance,
) -> Result<Sailing, NoCourse> {
    let mut best = Sailing::new(orders, steer(orders, allowance)?, pace)?;
    let (mut latest, mut tried) = (None::<Sailing>, Vec::new());
    for _ in (0..TRIES).take_while(|_| !allowance.is_half_time()) {
        // The way round one chamber can lead into the next, so a course that is no better is followed up.
        let next = latest.iter().chain([&best]).find_map(|from| {
            let mut all = from.troubles(orders.helm.conditions, pace).into_iter();
            all.find(|it| !tried.contains(&it.0)).map(|trouble| (from, trouble))
        });
        let Some((from, (remedy, obstacle))) = next else { break };
        tried.push(remedy.clone());
        latest = match from.with(remedy, obstacle, orders, pace, allowance) {
            Err(NoCourse::Halt(halt @ Halt::Charts(_))) => return Err(halt.into()),
            // The voyage stands without it.
            other => other.ok().flatten(),
        };
        if let Some(better) = latest.take_if(|it| it.demerit() < best.demerit()) {
            best = better;
        }
    }
    if let Some(obstacle) = best.blocking().filter(|_| !orders.goes_on).cloned() {
        // The shorter track is as the longer was, but for what lies beyond its end.
        Pilot { orders, allowance }.cut_short(&mut best.course, obstacle)?;
        best = Sailing { avoided: best.avoided, ..Sailing::new(orders, best.course, pace)? };
    }
    Ok(best)
}

impl Sailing {
    fn new(orders: &Orders, course: Course, pace: &Pace) -> Result<Self, NoCourse> {
        let Helm { navigator, conditions, .. } = orders.helm;
        let report = course.report.clone().unwrap_or_else(Report::of_no_route);
        let (report, timetable) = timetable::timed(navigator, report, conditions, pace)?;
        Ok(Self { course, report, timetable, avoided: Vec::new(), remedies: Vec::new() })
    }

    fn blocking(&self) -> Option<&PlacedFinding> {
        self.report.findings.iter().find(|it| it.finding.verdict == Verdict::Blocked)
    }

    /// The least is the best: it gets furthest, and then soonest.
    fn demerit(&self) -> impl Ord + use<> {
        let Course { track, places, stop, .. } = &self.course;
        let end = match self.blocking() {
            Some(obstacle) => Some(mercator::to_world(obstacle.spot.position)),
            None => stop.as_ref().and(track.last().copied()),
        };
        let short = end.map(|it| (geodesy::metres(it, places[places.len() - 1]) / AS_FAR) as u32);
        (short, self.blocking().is_some(), OrderedFloat(self.timetable.duration()))
    }

    /// What could be done about each thing that holds the ship up, the worst first.
    fn troubles(
        &self,
        conditions: &Conditions,
        pace: &Pace,
    ) -> Vec<(Remedy, Option<PlacedFinding>)> {
        let depart = pace.depart.filter(|it| conditions.levels_change_after(*it));
        let levels_at = |distance| {
            Some(Remedy::LevelsOf(timetable::after(depart?, self.timetable.at(distance))))
        };
        let calls = self.report.findings.iter().zip(&self.timetable.calls);
        let troubles = calls.filter_map(|(placed, call)| match placed.finding.noticed() {
            Some(noticed) if !noticed.bars.is_empty() => {
                let seconds =
                    if noticed.ruling == Ruling::Stops { f64::INFINITY } else { call.wait };
                (seconds > 0.0)
                    .then(|| (seconds, Remedy::Bars(noticed.bars.clone()), Some(placed.clone())))
            }
            None if placed.finding.verdict == Verdict::Blocked => {
                Some((f64::INFINITY, levels_at(placed.finding.span[0])?, None))
            }
            _ => None,
        });
        let stop = self.course.stop.as_ref().filter(|it| it.finding.finding.margin.is_some());
        let stop = stop.and_then(|_| Some((f64::INFINITY, levels_at(self.report.length)?, None)));
        let mut troubles = Vec::from_iter(troubles.chain(stop));
        troubles.sort_by(|a, b| b.0.total_cmp(&a.0));
        troubles.into_iter().map(|it| (it.1, it.2)).collect()
    }

    /// The course with one more remedy, if there is one.
    fn with(
        &self,
        remedy: Remedy,
        obstacle: Option<PlacedFinding>,
        orders: &Orders,
        pace: &Pace,
        allowance: &Allowance,
    ) -> Result<Option<Self>, NoCourse> {
        let remedies = [&self.remedies[..], &[remedy]].concat();
        let (mut bars, mut readings) = (Vec::new(), None);
        for remedy in &remedies {
            match remedy {
                Remedy::Bars(lines) => bars.extend_from_slice(lines),
                Remedy::LevelsOf(time) => {
                    readings = orders.helm.conditions.readings.map(|it| it.on_the_way(*time))
                }
            }
        }
        let own = orders.helm.conditions;
        let conditions = Conditions { readings: readings.as_ref().or(own.readings), ..*own };
        let helm = Helm { conditions: &conditions, bars: &bars, ..orders.helm };
        let again = Orders { helm, places: &self.course.places, is_wide: &|_| false, ..*orders };
        let pilot = Pilot { orders: &again, allowance };
        let waters = pilot.waters(Leniency::Strict, orders.avoided)?;
        let says_why = self.course.stop.is_some() || readings.is_some();
        let course = pilot.steer(waters, self.course.places.clone(), says_why)?;
        let is_barred = |it: &Course| {
            it.stop.as_ref().is_some_and(|it| it.finding.finding.cause == Cause::Avoided)
        };
        let Some(course) = course.filter(|it| !is_barred(it)) else { return Ok(None) };
        let avoided = self.avoided.iter().cloned().chain(obstacle).collect();
        Ok(Some(Self { avoided, remedies, ..Self::new(orders, course, pace)? }))
    }
}
