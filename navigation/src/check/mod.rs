//! What is in a ship's way along a route. Whatever the charts do not say is unknown, never clear.

mod cause;
mod depths;
mod finding;
mod judge;
mod leg;
mod limits;
mod openings;
mod overhead;
mod spans;
mod subject;
mod sweep;

pub use cause::{Bottom, Cause, Dimension, FindingKind, LegalSize, Restricted};
pub use finding::{ChartedFeature, Finding, Passage, Verdict};
use judge::Judge;
use leg::Leg;
pub use openings::{Opening, Way};
use senc_charts::Error;
use senc_model::plane::Point;
use senc_model::{Header, Ship, mercator};
use senc_store::internal::EntryInternals;
use subject::Subject;
use sweep::Sweep;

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
}

/// A finding, with the place where the ship first meets it.
#[derive(Clone, Debug)]
pub struct PlacedFinding {
    pub finding: Finding,
    /// Longitude and latitude.
    pub position: [f64; 2],
    pub waterway: Option<String>,
    pub km: Option<f64>,
    /// The other ways through, if it may stop the ship.
    pub openings: Vec<Opening>,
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
    let levels = sweep.levels;
    let (mut findings, cells) = sweep.finish();
    findings.extend(unstated(conditions.ship).map(|it| Finding::unknown(it).over([0.0, length])));
    let findings = finding::merged(findings);
    let verdict = finding::overall(&findings);

    let gauging = navigator.gauging(conditions.levels, conditions.readings)?;
    let waterways = navigator.waterways()?;
    let place = |finding: Finding| {
        let distance = finding.span[0];
        let leg = &legs[legs.partition_point(|leg| leg.end() < distance).min(legs.len() - 1)];
        let at = leg.point(distance);
        let position = mercator::to_position(at);
        let gauged = gauging.as_ref().map(|it| it.at(position)).unwrap_or_default();
        let location = waterways.locate(position);
        Ok(PlacedFinding {
            openings: openings(navigator, &judge.at(conditions, gauged), &finding, at)?,
            waterway: location.map(|it| it.waterway.name().to_owned()),
            km: location.and_then(|it| it.km),
            position,
            finding,
        })
    };
    let findings = findings.into_iter().map(place).collect::<Result<_, Error>>()?;
    Ok(Report { verdict, length, levels, cells: cells.into_iter().cloned().collect(), findings })
}

fn openings(
    navigator: &Navigator,
    judge: &Judge,
    finding: &Finding,
    at: Point,
) -> Result<Vec<Opening>, Error> {
    let detour = finding.detour.filter(|_| finding.verdict > Verdict::Notice);
    let Some((part, feature)) = detour.zip(finding.feature.as_ref()) else { return Ok(Vec::new()) };
    let Some(entry) = navigator.charts.snapshot().entry(&feature.cell) else {
        return Ok(Vec::new());
    };
    let chart = &navigator.charts.loader.chart(entry, entry.cell())?;
    Ok(openings::near(judge, &Subject { chart, id: feature.id, shift: feature.shift }, part, at))
}

/// What the request leaves open for the whole route.
fn unstated(ship: Ship) -> impl Iterator<Item = Cause> {
    let sizes = [(ship.beam, Cause::NoBeamGiven), (ship.draught, Cause::NoDraughtGiven)];
    sizes.into_iter().filter(|(size, _)| size.is_none()).map(|(_, cause)| cause)
}
