//! What is in a ship's way along a route. Whatever the charts do not say is unknown, never clear.

mod depths;
mod finding;
mod judge;
mod leg;
mod limits;
mod overhead;
mod spans;
mod sweep;

use finding::{Finding, Kind, Verdict};
use judge::{Judge, Subject};
use leg::Leg;
use senc_charts::Error;
use senc_model::datums::{self, Measure};
use senc_model::mercator::{self, MAX_LATITUDE, WORLD};
use senc_model::plane::{self, Point};
use senc_model::units::{Metres, rounded};
use senc_model::{Header, Invalid, Level, geodesy, geojson};
use senc_store::internal::EntryInternals;
use serde_json::{Value, json};
use sweep::Sweep;

use crate::levels::LevelStatus;
use crate::{Conditions, Navigator};

/// In metres.
const LONGEST_ROUTE: f64 = 1_500_000.0;
/// Over this many metres, one scale serves for a whole leg.
const LONGEST_LEG: f64 = 1000.0;
/// A vertex within this many metres of a straight leg makes no turn.
const STRAIGHT: f64 = 0.02;

/// A track of rhumb lines.
#[derive(Clone, Debug)]
pub struct Route {
    /// At least two, all different from their neighbours. They run on past 180°.
    points: Vec<Point>,
}

impl Route {
    /// A route through longitudes and latitudes. It crosses 180° where that is the shorter way.
    pub fn new(positions: &[[f64; 2]]) -> Result<Self, Invalid> {
        let accepts = "two or more different positions, over at most 1500 km";
        let refuse = |found: String| Invalid::new("the route", found, accepts);
        let (mut points, mut length) = (Vec::<Point>::new(), 0.0);
        for &[lon, lat] in positions {
            if !(lon.abs() <= 360.0 && lat.abs() <= MAX_LATITUDE) {
                return Err(refuse(format!("{lon},{lat}")));
            }
            let mut next = mercator::to_world([lon, lat]);
            let Some(&last) = points.last() else {
                points.push(next);
                continue;
            };
            next[0] += ((last[0] - next[0]) / WORLD).round() * WORLD;
            let metres = geodesy::metres(last, next);
            length += metres;
            if length > LONGEST_ROUTE {
                return Err(refuse("a longer one".into()));
            } else if metres > STRAIGHT {
                let legs = (metres / LONGEST_LEG).ceil();
                points.extend(
                    (1..=legs as u32).map(|it| plane::between(last, next, f64::from(it) / legs)),
                );
            }
        }
        match points.len() {
            0 | 1 => Err(refuse("fewer".into())),
            _ => Ok(Self { points: straightened(&points) }),
        }
    }
}

/// Without the vertices that lie on the way between their neighbours, as an axis has at each mark.
fn straightened(points: &[Point]) -> Vec<Point> {
    const MOST_SKIPPED: usize = 32;
    let (mut kept, mut start) = (vec![points[0]], 0);
    for end in 2..points.len() {
        let chord = [points[start], points[end]];
        let unit = geodesy::metres_per_unit(chord[0])[0];
        let strays = |point: &Point| {
            plane::distance(geodesy::nearest(chord, *point).1, *point) * unit > STRAIGHT
        };
        if end - start > MOST_SKIPPED
            || plane::distance(chord[0], chord[1]) * unit > LONGEST_LEG
            || points[start + 1..end].iter().any(strays)
        {
            start = end - 1;
            kept.push(points[start]);
        }
    }
    kept.extend(points.last());
    kept
}

/// Sweeps the ship's beam along a route, and gives a GeoJSON FeatureCollection of what it meets.
/// Of the conditions, only the ship, the water levels, the date and `prefer` count.
pub fn check(
    navigator: &Navigator,
    route: &Route,
    conditions: &Conditions,
) -> Result<Value, Error> {
    let judge = Judge::new(conditions);
    let legs = Leg::along(&route.points, judge.beam.unwrap_or(0.0));
    let length = legs.last().map_or(0.0, Leg::end);
    let mut sweep = Sweep::new(navigator, conditions, &judge);
    for leg in &legs {
        sweep.add(leg)?;
    }
    let (levels, gauging) =
        (sweep.levels, navigator.gauging(conditions.levels, conditions.readings)?);
    let (mut findings, cells) = sweep.finish();
    findings.extend(unstated(conditions).map(|finding| finding.over([0.0, length])));
    let findings = finding::merged(findings);
    let verdict = match findings.iter().map(|finding| finding.verdict).max() {
        None | Some(Verdict::Notice) => "clear",
        Some(worst) => worst.name(),
    };
    let waterways = navigator.waterways()?;
    let features = findings.into_iter().map(|finding| {
        let distance = finding.span[0];
        let leg = &legs[legs.partition_point(|leg| leg.end() < distance).min(legs.len() - 1)];
        let at = leg.point(distance);
        let gauged = gauging.as_ref().map(|it| it.at(mercator::to_position(at)));
        let openings =
            openings(navigator, &judge.at(conditions, gauged.unwrap_or_default()), &finding, at)?;
        let mut properties = finding.into_json();
        if let Some(openings) = openings {
            properties["openings"] = openings;
        }
        if let Some(location) = waterways.locate(mercator::to_position(at)) {
            properties["waterway"] = location.waterway.name().into();
            properties["km"] = json!(location.km.map(|km| rounded(km, 3)));
        }
        Ok(geojson::point_feature(at, properties))
    });
    let (ship, metres) = (conditions.ship, |size: Option<Metres>| size.map(Metres::get));
    let mut answer = json!({
        "type": "FeatureCollection",
        "verdict": verdict,
        "length": rounded(length, 1),
        "date": conditions.date,
        "ship": {
            "length": metres(ship.length),
            "beam": metres(ship.beam),
            "draught": metres(ship.draught),
            "air_draught": metres(ship.air_draught),
        },
        "water_level": level(conditions.levels.water),
        "clearance_level": level(conditions.levels.clearance),
        "levels": levels.map(LevelStatus::name),
        "cells": cells.into_iter().map(consulted).collect::<Vec<_>>(),
    });
    answer["features"] = features.collect::<Result<_, Error>>()?;
    Ok(answer)
}

/// The other ways through, near something that may stop the ship.
fn openings(
    navigator: &Navigator,
    judge: &Judge,
    finding: &Finding,
    at: Point,
) -> Result<Option<Value>, Error> {
    let detour = finding.detour.filter(|_| finding.verdict > Verdict::Notice);
    let source = finding
        .source
        .as_ref()
        .and_then(|it| Some((it, navigator.charts.snapshot().entry(&it.cell)?)));
    let Some((part, (source, entry))) = detour.zip(source) else { return Ok(None) };
    let chart = &navigator.charts.loader.chart(entry, entry.cell())?;
    Ok(judge.openings(&Subject { chart, id: source.id, shift: source.shift }, part, at))
}

/// What the request leaves open for the whole route.
fn unstated(conditions: &Conditions) -> impl Iterator<Item = Finding> {
    let gaps = [
        (
            conditions.ship.beam.is_none(),
            Kind::Size,
            "no beam is given: only the track itself is checked",
        ),
        (
            conditions.ship.draught.is_none(),
            Kind::Size,
            "no draught is given: only water that dries is found",
        ),
    ];
    let open = gaps.into_iter().filter(|(open, ..)| *open);
    open.map(|(_, kind, message)| Finding::new(kind, Verdict::Unknown, message))
}

fn level(level: Level) -> Value {
    level.fixed().map_or_else(|| "live".into(), Value::from)
}

fn consulted(header: &Header) -> Value {
    json!({
        "name": header.name,
        "edition": header.edition,
        "update": header.update,
        "issued": header.issued,
        "scale": header.scale,
        "sounding_datum": datums::of_cell(header, Measure::Depth),
        "vertical_datum": datums::of_cell(header, Measure::Height),
    })
}
