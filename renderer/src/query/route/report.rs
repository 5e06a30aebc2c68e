//! What a ship meets along a route, with words and times.

use std::time::Duration;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use senc_model::{Header, LevelChoice, Ship};
use senc_navigation::check::{
    self, Cause, FindingKind, Opening, Passage, PlacedFinding, Spot, Verdict,
};
use senc_navigation::levels::{LevelStatus, Readings};
use senc_navigation::timetable::{self, Call, Timetable};
use senc_navigation::voyage;
use senc_navigation::waterways::Waterway;
use senc_navigation::{Conditions, Health};

use super::causes::Speaker;
use super::{Pace, Route};
use crate::error::Error;
use crate::locale::Locale;
use crate::query::{FeatureRef, refusals};
use crate::quilt::Inputs;
use crate::settings::{Settings, SettingsInternals};

/// What a ship meets along a [`Route`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RouteReport {
    /// The worst of the findings'. It is [`Verdict::Clear`] if there are only notices.
    pub verdict: Verdict,
    /// The route's length in metres.
    pub length: f64,
    /// Each thing once, in the order of the route.
    pub findings: Vec<Finding>,
    /// The time that it takes, with locks and waiting.
    pub duration: Duration,
    /// When the ship gets to its end, if it does and a departure is known.
    pub arrival: Option<Timestamp>,
    /// The least of the depths that are known.
    pub least_depth: Option<Least>,
    /// The least of the clearances that are known.
    pub least_clearance: Option<Least>,
    /// The bridges that the ship passes with nothing to note.
    pub(super) cleared: Vec<Finding>,
    /// The line that was steered, where the route was not given.
    pub(super) track: Option<Vec<[f64; 2]>>,
    pub(super) pace: Pace,
    pub(super) timetable: Timetable,
    pub(super) date: Date,
    pub(super) ship: Ship,
    pub(super) level_choice: LevelChoice,
    pub(super) level_status: Option<LevelStatus>,
    /// Of the gauges and of the notices, as far as they count.
    pub(super) health: [Option<Health>; 2],
    pub(super) cells: Vec<Header>,
    pub(super) locale: Locale,
}

/// The least depth or clearance along a route, and where the ship first meets it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Least {
    /// At the level of the day.
    pub metres: f64,
    /// The metres from the start of the route.
    pub distance: f64,
    /// Longitude and latitude.
    pub position: [f64; 2],
    /// The name of the feature, or of its bridge or lock.
    pub name: Option<String>,
    /// The waterway at `position`.
    pub waterway: Option<String>,
    /// The kilometre of that waterway.
    pub km: Option<f64>,
}

/// One thing in a ship's way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What sort of thing it is.
    pub kind: FindingKind,
    /// Whether the ship can pass it.
    pub verdict: Verdict,
    /// For people, in the settings' `locale`. The wording can change between releases.
    pub message: String,
    /// What decides its verdict, as a word that never changes, such as `unknown-clearance`.
    pub code: &'static str,
    /// The metres from the start of the route to where the ship first meets it.
    pub distance: f64,
    /// The metres for which it goes on.
    pub extent: f64,
    /// The longitude and latitude of the track at `distance`.
    pub position: [f64; 2],
    /// The room to spare in metres, which is negative where the ship does not fit.
    pub margin: Option<f64>,
    /// The feature that it is about. A gap in the charts has none.
    pub feature: Option<FeatureRef>,
    /// The name of that feature, or of the bridge or lock that it is part of.
    pub name: Option<String>,
    /// The waterway at `position`.
    pub waterway: Option<String>,
    /// The kilometre of that waterway, or its mile where the chart counts in miles.
    pub km: Option<f64>,
    /// When the ship gets there, if a departure is known.
    pub eta: Option<Timestamp>,
    /// The id of the Notice to Skippers that it is about.
    pub notice: Option<String>,
    /// Whether it is about a bridge.
    pub is_bridge: bool,
    /// The part of the message that decides the verdict.
    pub(super) crux: String,
    pub(super) is_in_a_lock: bool,
    pub(super) call: Call,
    /// The last is the worst.
    pub(super) causes: Vec<Cause>,
    pub(super) passage: Option<Passage>,
    /// Each with why it is not clear.
    pub(super) openings: Vec<(Opening, Option<String>)>,
    pub(super) chambers: Vec<(Opening, Option<String>)>,
}

pub(crate) fn report(
    inputs: &Inputs,
    route: &Route,
    settings: &Settings,
    pace: &Pace,
) -> Result<RouteReport, Error> {
    with_notices(settings, pace, |pace, conditions| {
        let report = check::check(&inputs.navigator, &route.0, conditions)?;
        let planned = |distance| pace.speed.or_else(|| route.0.speed_at(distance));
        let speed = |distance| planned(distance).unwrap_or(pace.usual_speed());
        let timed = timetable::timed(&inputs.navigator, report, conditions, &pace.timing(&speed))?;
        Ok(RouteReport::new((inputs, settings), timed, conditions, pace))
    })
}

/// A stretch, steered through the locks and bridges that fit.
pub(crate) fn along(
    inputs: &Inputs,
    waterway: &Waterway,
    [from_km, to_km]: [f64; 2],
    settings: &Settings,
    pace: &Pace,
) -> Result<RouteReport, Error> {
    let axis = waterway.axis(from_km, to_km).map_err(refusals::no_axis)?;
    let (route, navigator) = (Route::new(&axis)?, &inputs.navigator);
    with_notices(settings, pace, |pace, conditions| {
        let speed = |_| pace.usual_speed();
        let timing = pace.timing(&speed);
        let (track, timed) =
            match voyage::along(navigator, &axis, (pace.lock_cost(), &timing), conditions)? {
                Some((track, report, timetable)) => (track, (report, timetable)),
                None => {
                    let report = check::check(navigator, &route.0, conditions)?;
                    (axis.clone(), timetable::timed(navigator, report, conditions, &timing)?)
                }
            };
        Ok(RouteReport {
            track: Some(track),
            ..RouteReport::new((inputs, settings), timed, conditions, pace)
        })
    })
}

/// A check has no times unless it is given a departure. But notices need one, so if there are any, it
/// leaves now.
fn with_notices(
    settings: &Settings,
    pace: &Pace,
    report: impl Fn(&Pace, &Conditions) -> Result<RouteReport, Error>,
) -> Result<RouteReport, Error> {
    pace.check()?;
    let is_timed = pace.depart.is_some() || settings.time.is_some() || settings.bulletin.is_some();
    let timed = if is_timed { pace.clone().leaving_by(settings.time()) } else { pace.clone() };
    let readings = readings(settings, &timed);
    report(&timed, &conditions(settings, pace, readings.as_ref()))
}

/// Those for the departure.
pub(super) fn readings(settings: &Settings, pace: &Pace) -> Option<Readings> {
    let readings = settings.readings.as_ref().filter(|_| settings.options.levels.is_live())?;
    Some(pace.depart.map_or_else(|| readings.clone(), |time| readings.on_the_way(time)))
}

/// `pace` is as it was given.
pub(super) fn conditions<'a>(
    settings: &'a Settings,
    pace: &Pace,
    readings: Option<&'a Readings>,
) -> Conditions<'a> {
    let conditions = settings.conditions();
    let day = pace.depart.map(|time| TimeZone::UTC.to_datetime(time).date());
    Conditions { date: day.unwrap_or(conditions.date), readings, ..conditions }
}

impl RouteReport {
    pub(super) fn new(
        (inputs, settings): (&Inputs, &Settings),
        (report, timetable): (check::Report, Timetable),
        conditions: &Conditions,
        pace: &Pace,
    ) -> Self {
        let locale = inputs.locale(settings);
        let speaker = Speaker { catalogue: inputs.catalogue(), locale: &locale };
        let time = |seconds| pace.depart.map(|depart| timetable::after(depart, seconds));
        let finding = |placed: PlacedFinding, call| {
            let eta = time(timetable.at(placed.finding.span[0]));
            Finding::new(&speaker, placed, call, eta)
        };
        let calls = timetable.calls.iter().cloned();
        Self {
            verdict: report.verdict,
            length: report.length,
            findings: report
                .findings
                .into_iter()
                .zip(calls)
                .map(|(it, call)| finding(it, call))
                .collect(),
            cleared: report.cleared.into_iter().map(|it| finding(it, Call::default())).collect(),
            duration: Duration::from_secs(timetable.duration().round() as u64),
            arrival: time(timetable.duration()).filter(|_| report.verdict != Verdict::Blocked),
            least_depth: report.least_depth.map(Least::new),
            least_clearance: report.least_clearance.map(Least::new),
            track: None,
            pace: pace.clone(),
            date: conditions.date,
            ship: conditions.ship,
            level_choice: conditions.levels,
            level_status: report.levels,
            cells: report.cells,
            health: [
                conditions.readings.map(|it| it.health),
                conditions.bulletin.map(|it| it.health),
            ],
            timetable,
            locale: locale.clone(),
        }
    }
}

impl Finding {
    pub(super) fn new(
        speaker: &Speaker,
        placed: PlacedFinding,
        call: Call,
        eta: Option<Timestamp>,
    ) -> Self {
        let PlacedFinding { finding, spot: Spot { position, waterway, km }, openings, chambers } =
            placed;
        let (catalogue, (code, crux)) = (speaker.catalogue, speaker.sentence(&finding.cause));
        let with_reasons = |openings: Vec<Opening>| {
            Vec::from_iter(openings.into_iter().map(|opening| {
                let reason = opening.reason.as_deref().map(|it| speaker.reason(it));
                (opening, reason)
            }))
        };
        Self {
            kind: finding.kind(),
            verdict: finding.verdict,
            message: speaker.message(&finding, call.service.as_ref()),
            code,
            crux,
            distance: finding.span[0],
            extent: finding.span[1] - finding.span[0],
            margin: finding.margin,
            notice: finding.noticed().map(|it| it.notice.id.clone()),
            is_bridge: finding.is_bridge(),
            is_in_a_lock: finding.is_in_a_lock,
            causes: finding.causes().cloned().collect(),
            feature: finding
                .feature
                .map(|it| FeatureRef::new(catalogue, &it.cell, it.rcid, it.class)),
            name: finding.name,
            passage: finding.passage,
            openings: with_reasons(openings),
            chambers: with_reasons(chambers),
            position,
            waterway,
            km,
            eta,
            call,
        }
    }
}

impl Least {
    fn new((least, Spot { position, waterway, km }): (check::Least, Spot)) -> Self {
        Self {
            metres: least.metres,
            distance: least.distance,
            name: least.name,
            position,
            waterway,
            km,
        }
    }
}
