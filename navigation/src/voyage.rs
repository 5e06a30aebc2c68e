//! A voyage between places, and a stretch of waterway that is steered like one.

use ordered_float::OrderedFloat;
use rstar::primitives::Line;
use rstar::{PointDistance, RTree};
use senc_model::geodesy;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point, Rect};

use crate::check::{self, Finding, PlacedFinding, Report, Verdict};
use crate::places::Place;
use crate::route::Route;
pub use crate::steering::shortcut::Shortcut;
use crate::steering::{self, Allowance, Disc, Helm, NoCourse, Orders, Sailing, shortcut};
pub use crate::steering::{FURTHEST_MOVE, Halt, LONGEST_SEARCH};
use crate::timetable::{self, Call, Pace, Timetable};
use crate::{Conditions, Navigator};

/// From place to place as the crow flies, in metres.
pub const LONGEST_VOYAGE: f64 = 1_000_000.0;
/// Places on the way, and places to avoid.
pub const MOST_PLACES: usize = 20;
/// A track keeps this many metres from a place to avoid, or only out of it if it is a lock chamber.
pub const AVOIDED_RADIUS: f64 = 200.0;
const AVOIDED_CHAMBER_RADIUS: f64 = 8.0;
/// A stretch is steered within this many metres of its axis.
const CORRIDOR: f64 = 1000.0;
/// Its ends may move this many metres to find water.
const ABEAM: f64 = 200.0;

/// Longitudes and latitudes.
pub type Track = Vec<[f64; 2]>;

pub struct Wish<'a> {
    /// The start, any places on the way, and the end.
    pub places: &'a [Place],
    pub avoided: &'a [Place],
    /// The metres that the ship would sail in the time that a lock takes.
    pub lock_cost: f64,
    pub pace: Pace<'a>,
}

pub struct Voyage {
    /// At least two positions, which are the same if the ship cannot leave.
    pub track: Track,
    /// Where there is no way, it is blocked, and its last finding stops the ship.
    pub report: Report,
    pub timetable: Timetable,
    /// The notices that it goes round.
    pub avoided: Vec<PlacedFinding>,
    /// What lies beyond that, if the ship lacks more there.
    pub worse: Option<PlacedFinding>,
    pub shortcut: Option<Shortcut>,
    pub places: Vec<Afloat>,
    /// For want of memory, the track may keep less to fairways.
    pub is_hurried: bool,
}

/// One of a voyage's places, in the water.
pub struct Afloat {
    pub position: [f64; 2],
    /// In metres.
    pub moved: f64,
    /// If not, it is only the nearest water of any depth.
    pub is_usable: bool,
    /// What keeps the ship from the place itself.
    pub obstacle: Option<Finding>,
}

#[derive(Debug)]
pub enum NoVoyage {
    Halt(Halt),
    /// No water is charted within [`FURTHEST_MOVE`] of the place of this index.
    Dry(usize),
    /// Longer than [`LONGEST_VOYAGE`].
    TooLong,
}

impl From<NoCourse> for NoVoyage {
    fn from(fault: NoCourse) -> Self {
        match fault {
            NoCourse::Halt(halt) => Self::Halt(halt),
            NoCourse::Dry(index) => Self::Dry(index),
            NoCourse::TooLong => Self::TooLong,
        }
    }
}

/// `wish` has at least two places.
pub fn plan(
    navigator: &Navigator,
    wish: &Wish,
    conditions: &Conditions,
) -> Result<Voyage, NoVoyage> {
    let places = unbroken(&Vec::from_iter(wish.places.iter().map(|it| it.position)));
    if steering::metres(&places) > LONGEST_VOYAGE {
        // The likelier slip is a place that lies nowhere.
        let is_uncharted = |at: &Point| {
            let reach = FURTHEST_MOVE / geodesy::metres_per_unit(*at)[0];
            navigator.charts.cells_near(Rect::at(*at).grown(reach)).next().is_none()
        };
        return Err(places.iter().position(is_uncharted).map_or(NoVoyage::TooLong, NoVoyage::Dry));
    }
    let avoided = wish.avoided.iter().map(|place| Disc {
        centre: beside(places[0], place.position),
        radius: if place.chamber { AVOIDED_CHAMBER_RADIUS } else { AVOIDED_RADIUS },
    });
    let helm = Helm { navigator, conditions, lock_cost: wish.lock_cost, bars: &[] };
    let orders = Orders {
        helm,
        places: &places,
        is_wide: &|index| wish.places[index].wide,
        avoided: &Vec::from_iter(avoided),
        allowed: &|_| true,
        goes_on: false,
    };
    let allowance = Allowance::new(navigator.charts.loader.budget());
    let Sailing { course, mut report, mut timetable, avoided, .. } =
        steering::sail(&orders, &wish.pace, &allowance)?;
    let is_hurried = allowance.has_hurried();
    let shortcut = match avoided.is_empty() {
        true => shortcut::find(&orders, &course, &allowance).map_err(NoVoyage::Halt)?,
        false => None,
    };

    let mut track = Vec::from_iter(course.track.into_iter().map(mercator::to_position));
    track.dedup();
    track.resize(track.len().max(2), track[0]);
    let worse = course.stop.and_then(|stop| {
        stop_at_the_end(&mut report, stop.finding, track[track.len() - 1]);
        timetable.calls.push(Call::default());
        stop.worse
    });
    let places = course.places.iter().zip(course.are_usable).zip(wish.places);
    let places = places.map(|((at, is_usable), asked)| afloat(helm, *at, is_usable, asked));
    let places = places.collect::<Result<_, _>>().map_err(NoVoyage::Halt)?;
    Ok(Voyage { track, report, timetable, avoided, worse, shortcut, places, is_hurried })
}

/// A rule on the way to the place is worth telling before the land under it, which of a town is no news.
fn afloat(helm: Helm, at: Point, is_usable: bool, asked: &Place) -> Result<Afloat, Halt> {
    let position = mercator::to_position(at);
    let moved = geodesy::metres(at, beside(at, asked.position));
    let route = Route::new(&[position, asked.position]).ok().filter(|_| moved > 0.0);
    let report = route.map(|it| check::check(helm.navigator, &it, helm.conditions)).transpose()?;
    let findings = report.into_iter().flat_map(|it| it.findings).map(|it| it.finding);
    let obstacle = findings
        .filter(|it| {
            it.verdict == Verdict::Blocked
                && (it.margin.is_some() || it.cause.is_a_rule() || !asked.wide)
        })
        .max_by_key(|it| {
            (it.cause.is_a_rule(), OrderedFloat(it.span[1]), OrderedFloat(-it.span[0]))
        });
    Ok(Afloat { position, moved, is_usable, obstacle })
}

fn stop_at_the_end(report: &mut Report, mut stop: PlacedFinding, end: [f64; 2]) {
    let [from, to] = stop.finding.span;
    (stop.finding.span, stop.spot.position) = ([report.length, report.length + to - from], end);
    report.verdict = Verdict::Blocked;
    report.findings.push(stop);
}

/// A track from one end of an axis to the other. Where the ship does not fit, it takes the way that
/// lacks least, so that a check of it lists all that is in the way. `None` if no water joins them.
pub fn along(
    navigator: &Navigator,
    axis: &[[f64; 2]],
    (lock_cost, pace): (f64, &Pace),
    conditions: &Conditions,
) -> Result<Option<(Track, Report, Timetable)>, Halt> {
    let axis = unbroken(axis);
    let lines =
        RTree::bulk_load(axis.array_windows().map(|[from, to]| Line::new(*from, *to)).collect());
    let reach = CORRIDOR / geodesy::metres_per_unit(axis[0])[0];
    let allowed =
        |at: Point| lines.nearest_neighbor(at).is_some_and(|it| it.distance_2(&at) < reach * reach);
    let (helm, places) =
        (Helm { navigator, conditions, lock_cost, bars: &[] }, [axis[0], axis[axis.len() - 1]]);
    let orders = Orders {
        helm,
        places: &places,
        is_wide: &|_| false,
        avoided: &[],
        allowed: &allowed,
        goes_on: true,
    };
    let allowance = Allowance::new(navigator.charts.loader.budget());
    let Sailing { course, report, timetable, .. } = match steering::sail(&orders, pace, &allowance)
    {
        Ok(sailing) => sailing,
        Err(NoCourse::Halt(halt)) => return Err(halt),
        Err(NoCourse::Dry(_) | NoCourse::TooLong) => return Ok(None),
    };
    let mut points = course.track;
    let mut is_changed = false;
    if let Some(stop) = course.stop {
        if stop.beyond.is_empty() {
            return Ok(None);
        }
        points.extend(stop.beyond);
        is_changed = true;
    }
    // An end that was moved out of a shoal would leave that shoal unchecked.
    let is_far = |end: usize| geodesy::metres(places[end], course.places[end]) > ABEAM;
    if is_far(0) {
        points.splice(0..0, axis[..=nearest(&axis, course.places[0])].iter().copied());
    }
    if is_far(1) {
        points.extend(&axis[nearest(&axis, course.places[1])..]);
    }
    let track = Vec::from_iter(points.into_iter().map(mercator::to_position));
    let Ok(route) = Route::new(&track) else { return Ok(None) };
    let (report, timetable) = match is_changed || is_far(0) || is_far(1) || course.report.is_none()
    {
        true => timetable::timed(
            navigator,
            check::check(navigator, &route, conditions)?,
            conditions,
            pace,
        )?,
        false => (report, timetable),
    };
    Ok(Some((track, report, timetable)))
}

fn nearest(line: &[Point], point: Point) -> usize {
    (0..line.len()).min_by_key(|it| OrderedFloat(plane::distance(line[*it], point))).unwrap_or(0)
}

/// As points of the world that run on past 180°.
fn unbroken(positions: &[[f64; 2]]) -> Vec<Point> {
    let points =
        positions.iter().scan(None, |last, position| {
            Some(*last.insert(
                last.map_or_else(|| mercator::to_world(*position), |it| beside(it, *position)),
            ))
        });
    points.collect()
}

/// A position, on the same side of 180° as a point.
pub fn beside(point: Point, position: [f64; 2]) -> Point {
    let [x, y] = mercator::to_world(position);
    [x + ((point[0] - x) / WORLD).round() * WORLD, y]
}
