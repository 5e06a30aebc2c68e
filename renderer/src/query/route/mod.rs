//! Routes, and what a ship meets along them.

mod json;
mod words;

pub(crate) use self::json::to_geojson;
use jiff::civil::Date;
use senc_model::{Header, LevelChoice, Ship};
use senc_navigation::check::{self, Cause, FindingKind, Opening, Passage, PlacedFinding, Verdict};
use senc_navigation::levels::LevelStatus;
use senc_navigation::route::{self, BadRoute, LONGEST_ROUTE};
use senc_navigation::waterways::Waterway;

use super::{FeatureRef, refusals};
use crate::error::{Error, Invalid};
use crate::quilt::Inputs;
use crate::settings::Settings;

/// A track of rhumb lines.
#[derive(Clone, Debug)]
pub struct Route(route::Route);

impl Route {
    /// A route through longitudes and latitudes. It crosses 180° where that is the shorter way.
    pub fn new(positions: &[[f64; 2]]) -> Result<Self, Invalid> {
        route::Route::new(positions).map(Self).map_err(|fault| {
            let found = match fault {
                BadRoute::OffTheMap([lon, lat]) => format!("{lon},{lat}"),
                BadRoute::TooLong => "a longer one".into(),
                BadRoute::TooShort => "fewer".into(),
            };
            let km = LONGEST_ROUTE / 1000.0;
            Invalid::new(
                "the route",
                found,
                format!("two or more different positions, over at most {km} km"),
            )
        })
    }

    pub(crate) fn along(waterway: &Waterway, from_km: f64, to_km: f64) -> Result<Self, Invalid> {
        Self::new(&waterway.axis(from_km, to_km).map_err(refusals::no_axis)?)
    }
}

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
    date: Date,
    ship: Ship,
    level_choice: LevelChoice,
    level_status: Option<LevelStatus>,
    cells: Vec<Header>,
}

/// One thing in a ship's way.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// What sort of thing it is.
    pub kind: FindingKind,
    /// Whether the ship can pass it.
    pub verdict: Verdict,
    /// For people, in English. The wording can change between releases.
    pub message: String,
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
    cause: Cause,
    passage: Option<Passage>,
    openings: Vec<Opening>,
}

pub(crate) fn report(
    inputs: &Inputs,
    route: &Route,
    settings: &Settings,
) -> Result<RouteReport, Error> {
    let (conditions, catalogue) = (settings.conditions(), inputs.catalogue());
    let report = check::check(&inputs.navigator, &route.0, &conditions)?;
    let finding = |PlacedFinding { finding, position, waterway, km, openings }| Finding {
        kind: finding.kind(),
        verdict: finding.verdict,
        message: words::message(&finding, catalogue),
        distance: finding.span[0],
        extent: finding.span[1] - finding.span[0],
        position,
        margin: finding.margin,
        feature: finding.feature.map(|it| FeatureRef::new(catalogue, &it.cell, it.rcid, it.class)),
        name: finding.name,
        waterway,
        km,
        cause: finding.cause,
        passage: finding.passage,
        openings,
    };
    Ok(RouteReport {
        verdict: report.verdict,
        length: report.length,
        findings: report.findings.into_iter().map(finding).collect(),
        date: conditions.date,
        ship: conditions.ship,
        level_choice: conditions.levels,
        level_status: report.levels,
        cells: report.cells,
    })
}
