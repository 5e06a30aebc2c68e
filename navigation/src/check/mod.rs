//! What is in a ship's way along a route. Whatever the charts do not say is unknown, never clear.

mod cause;
mod depths;
mod finding;
mod judge;
mod least;
mod leg;
mod leisure;
mod limits;
mod noticed;
mod openings;
mod overhead;
mod spans;
mod subject;
mod sweep;

pub use cause::{Bottom, Cause, Dimension, FindingKind, LegalSize, Restricted};
pub(crate) use finding::overall;
pub use finding::{ChartedFeature, Finding, Passage, Verdict};
pub(crate) use judge::{Judge, Role};
pub use least::Least;
use leg::Leg;
pub use noticed::{Doubt, Hindrance, Noticed, Ruling};
pub use openings::{Opening, Way};
use senc_charts::Error;
use senc_model::plane::Point;
use senc_model::{Header, Ship, mercator};
use senc_store::internal::EntryInternals;
pub(crate) use subject::Subject;
use sweep::Sweep;
pub(crate) use sweep::{NearCell, cells_at};

use crate::levels::LevelStatus;
use crate::route::Route;
use crate::{Conditions, Navigator};

/// What a ship meets along a route.
#[derive(Clone, Debug)]
pub struct Report {
    /// The worst of the findings'. Notices leave a route clear.
    pub verdict: Verdict,
    /// In metres.
    pub length: f64,
    /// How far the live levels that were asked for could be had.
    pub levels: Option<LevelStatus>,
    /// The cells that the ship touches, in the order in which it meets them.
    pub cells: Vec<Header>,
    /// In the order of the route.
    pub findings: Vec<PlacedFinding>,
    /// The bridges that the ship passes with nothing to note, in the same order.
    pub cleared: Vec<PlacedFinding>,
    /// Of those that are known.
    pub least_depth: Option<(Least, Spot)>,
    pub least_clearance: Option<(Least, Spot)>,
    /// What was checked, unless the ship does not move.
    pub(crate) route: Option<Route>,
}

/// A place on a route.
#[derive(Clone, Debug)]
pub struct Spot {
    /// Longitude and latitude.
    pub position: [f64; 2],
    pub waterway: Option<String>,
    pub km: Option<f64>,
}

/// A finding, with the place where the ship first meets it.
#[derive(Clone, Debug)]
pub struct PlacedFinding {
    pub finding: Finding,
    pub spot: Spot,
    /// The other ways through, if it may stop the ship.
    pub openings: Vec<Opening>,
    /// Of a lock: all of them.
    pub chambers: Vec<Opening>,
}

/// Sweeps the ship's beam along a route.
pub fn check(
    navigator: &Navigator,
    route: &Route,
    conditions: &Conditions,
) -> Result<Report, Error> {
    let judge = Judge::new(conditions);
    let legs = Leg::along(&route.points, &route.corridors, judge.beam.unwrap_or(0.0));
    let length = legs.last().map_or(0.0, Leg::end);
    let mut sweep = Sweep::new(navigator, conditions, &judge);
    for leg in &legs {
        sweep.add(leg)?;
    }
    let point = |distance: f64| {
        legs[legs.partition_point(|leg| leg.end() < distance).min(legs.len() - 1)].point(distance)
    };
    let place_least = |least: Option<Least>| {
        least.map(|it| Spot::at(navigator, point(it.distance)).map(|spot| (it, spot))).transpose()
    };
    let (least_depth, least_clearance) =
        (place_least(sweep.least_depth.take())?, place_least(sweep.least_clearance.take())?);
    let levels = sweep.levels;
    let (mut findings, cells) = sweep.finish();
    findings.extend(unstated(conditions.ship).map(|it| Finding::unknown(it).over([0.0, length])));
    let findings = finding::merged(findings);
    let verdict = finding::overall(&findings);
    let placed = findings.into_iter().map(|it| place(navigator, conditions, point(it.span[0]), it));
    let placed = placed.collect::<Result<Vec<_>, _>>()?.into_iter();
    let (cleared, findings) = placed.partition(|it| it.finding.verdict == Verdict::Clear);
    let cells = cells.into_iter().cloned().collect();
    let route = Some(route.clone());
    Ok(Report {
        verdict,
        length,
        levels,
        cells,
        findings,
        cleared,
        least_depth,
        least_clearance,
        route,
    })
}

impl Report {
    /// Adds a finding that the sweep cannot make, after those that come no later.
    pub(crate) fn add(&mut self, new: PlacedFinding) {
        self.verdict = self.verdict.max(finding::overall([&new.finding]));
        let place = self.findings.partition_point(|it| it.finding.span[0] <= new.finding.span[0]);
        self.findings.insert(place, new);
    }

    /// For a ship that does not move.
    pub(crate) fn of_no_route() -> Self {
        let (levels, cells, findings, cleared, least_depth, least_clearance) = Default::default();
        Self {
            verdict: Verdict::Clear,
            length: 0.0,
            levels,
            cells,
            findings,
            cleared,
            least_depth,
            least_clearance,
            route: None,
        }
    }
}

impl Spot {
    pub(crate) fn at(navigator: &Navigator, point: Point) -> Result<Self, Error> {
        let position = mercator::to_position(point);
        let location = navigator.waterways()?.locate(position);
        let waterway = location.map(|it| it.waterway.name().to_owned());
        Ok(Self { position, waterway, km: location.and_then(|it| it.km) })
    }
}

pub(crate) fn place(
    navigator: &Navigator,
    conditions: &Conditions,
    at: Point,
    finding: Finding,
) -> Result<PlacedFinding, Error> {
    let spot = Spot::at(navigator, at)?;
    let (mut openings, mut chambers) = (Vec::new(), Vec::new());
    let (detour, is_lock) =
        (finding.detour.filter(|_| finding.verdict > Verdict::Notice), finding.chamber().is_some());
    if let Some(feature) = finding.feature.as_ref().filter(|_| detour.is_some() || is_lock)
        && let Some(entry) = navigator.charts.snapshot().entry(&feature.cell)
    {
        let gauging = navigator.gauging(conditions.levels, conditions.readings)?;
        let then = conditions.then(finding.span[0]);
        let gauged = gauging.map(|it| it.at_then(spot.position, then)).unwrap_or_default();
        let judge = Judge::new(conditions).at(conditions, gauged);
        let chart = &navigator.charts.loader.chart(entry, entry.cell())?;
        let subject = Subject { chart, id: feature.id, shift: feature.shift };
        openings
            .extend(detour.into_iter().flat_map(|part| openings::near(&judge, &subject, part, at)));
        chambers
            .extend(is_lock.then(|| openings::chambers(&judge, &subject)).into_iter().flatten());
    }
    Ok(PlacedFinding { finding, spot, openings, chambers })
}

/// Why a ship cannot pass a side span of unknown height: its bridge's highest span is too low.
pub(crate) fn main_span(
    navigator: &Navigator,
    conditions: &Conditions,
    side: &PlacedFinding,
) -> Result<Option<Finding>, Error> {
    let Some(feature) = side.finding.feature.as_ref().filter(|_| side.finding.is_bridge()) else {
        return Ok(None);
    };
    let Some(entry) = navigator.charts.snapshot().entry(&feature.cell) else { return Ok(None) };
    let gauging = navigator.gauging(conditions.levels, conditions.readings)?;
    let gauged = gauging.map(|it| it.at(side.spot.position)).unwrap_or_default();
    let judge = Judge::new(conditions).at(conditions, gauged);
    let chart = &navigator.charts.loader.chart(entry, entry.cell())?;
    let span = Subject { chart, id: feature.id, shift: feature.shift }.best_span();
    let finding = span.and_then(|span| judge.feature(Role::Overhead, &span));
    Ok(finding.filter(|it| it.verdict == Verdict::Blocked))
}

/// What the request leaves open for the whole route.
fn unstated(ship: Ship) -> impl Iterator<Item = Cause> {
    let sizes = [(ship.beam, Cause::NoBeamGiven), (ship.draught, Cause::NoDraughtGiven)];
    sizes.into_iter().filter(|(size, _)| size.is_none()).map(|(_, cause)| cause)
}
