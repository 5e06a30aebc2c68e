//! Finds a track through the water that a ship can use, from the charts alone.
//!
//! `effect` says what each feature means to the ship, by the route check's own judgement. `stack`,
//! `outlines`, `buoyage` and `walls` turn the charts into lines, `waters` sorts those into squares,
//! and `search` goes from door to door. `smooth` makes a track of that way, and `hull` and the route
//! check have the last word. Where there is no way, `lenient` finds the one that lacks least, `stop`
//! says why it ends, and `lack` by how much. `detours` steers again where notices or the tide hold the
//! ship up.

mod allowance;
mod buoyage;
mod detours;
mod effect;
mod ends;
mod hull;
mod lack;
mod lenient;
mod outlines;
mod reader;
mod search;
mod segment;
pub(crate) mod shortcut;
mod smooth;
mod square;
mod stack;
mod stop;
mod walls;
mod waters;

pub(crate) use allowance::Allowance;
pub use allowance::{Halt, LONGEST_SEARCH};
pub(crate) use detours::{Sailing, sail};
use effect::Leniency;
pub use ends::FURTHEST_MOVE;
use reader::Reader;
pub(crate) use reader::{Disc, Helm};
use search::{Outcome, Search};
use senc_model::plane::{self, Point};
use senc_model::units::Metres;
use senc_model::{geodesy, mercator};
use waters::Waters;

use crate::check::{self, Cause, Finding, PlacedFinding, Report, Verdict};
use crate::route::{BadRoute, Route};

/// How often a track that the ship turns out not to fit is searched again, round that place.
const RETRIES: usize = 10;

/// Where a track is to go.
pub(crate) struct Orders<'a> {
    pub(crate) helm: Helm<'a>,
    /// The start, any places on the way, and the end.
    pub(crate) places: &'a [Point],
    /// Whether the place of this index is a town or a water, of which any part will do.
    pub(crate) is_wide: &'a dyn Fn(usize) -> bool,
    pub(crate) avoided: &'a [Disc],
    /// Whether the track may pass a point.
    pub(crate) allowed: &'a dyn Fn(Point) -> bool,
    /// Whether the way beyond what stops the ship is wanted.
    pub(crate) goes_on: bool,
}

#[derive(Clone)]
pub(crate) struct Course {
    /// As far as the ship gets. It may be one point.
    pub(crate) track: Vec<Point>,
    /// The check of that track, if it has any length.
    pub(crate) report: Option<Report>,
    /// The places of the orders, moved into the water.
    pub(crate) places: Vec<Point>,
    /// For each, whether the ship can lie there.
    pub(crate) are_usable: Vec<bool>,
    pub(crate) stop: Option<Stop>,
}

#[derive(Clone)]
pub(crate) struct Stop {
    pub(crate) finding: PlacedFinding,
    /// What lies beyond it, if the ship lacks more there.
    pub(crate) worse: Option<PlacedFinding>,
    /// How a ship that got past it would go on, to the next of the places. Empty if none could.
    pub(crate) beyond: Vec<Point>,
}

pub(crate) enum NoCourse {
    Halt(Halt),
    /// No water is charted near the place of this index.
    Dry(usize),
    TooLong,
}

impl<T: Into<Halt>> From<T> for NoCourse {
    fn from(halt: T) -> Self {
        Self::Halt(halt.into())
    }
}

/// The orders, with what carrying them out may take.
struct Pilot<'a> {
    orders: &'a Orders<'a>,
    allowance: &'a Allowance,
}

fn steer(orders: &Orders, allowance: &Allowance) -> Result<Course, NoCourse> {
    let pilot = Pilot { orders, allowance };
    let mut waters = pilot.waters(Leniency::Strict, orders.avoided)?;
    let places = (0..orders.places.len()).map(|index| ends::afloat(&pilot, &mut waters, index));
    let places = places.collect::<Result<Vec<_>, _>>()?;
    Ok(pilot.steer(waters, places, true)?.expect("a course that says why it ends is always given"))
}

impl<'a> Pilot<'a> {
    fn waters(&self, leniency: Leniency, avoided: &[Disc]) -> Result<Waters<'a>, Halt> {
        Ok(Waters::new(Reader::new(self.orders.helm, leniency, avoided)?, self.allowance))
    }

    fn length(&self) -> Option<f64> {
        self.orders.helm.conditions.ship.length.map(Metres::get)
    }

    /// Between places that are afloat. Without a way, `None` unless it is to say why.
    fn steer(
        &self,
        mut waters: Waters<'a>,
        mut places: Vec<Point>,
        says_why: bool,
    ) -> Result<Option<Course>, NoCourse> {
        let mut avoided = self.orders.avoided.to_vec();
        // The course up to the first place that the ship did not fit.
        let mut stopped: Option<Course> = None;
        for _ in 0..=RETRIES {
            let Some(mut course) =
                self.course(&mut waters, &places, says_why && stopped.is_none())?
            else {
                break;
            };
            let Some((disc, finding)) = self.misfit(&mut waters, &course)? else {
                self.add_turns(&mut waters, &mut course)?;
                return Ok(Some(course));
            };
            avoided.push(disc);
            if stopped.is_none() {
                self.cut_short(&mut course, finding)?;
                stopped = Some(course);
            }
            drop(waters);
            waters = self.waters(Leniency::Strict, &avoided)?;
            // That may have shut a town's basin in, and its outer harbour will do.
            for index in (0..places.len()).filter(|it| (self.orders.is_wide)(*it)) {
                places[index] = ends::afloat(self, &mut waters, index)?;
            }
        }
        Ok(stopped.filter(|_| says_why))
    }

    /// One search from place to place, with the same choice.
    fn course(
        &self,
        waters: &mut Waters,
        places: &[Point],
        says_why: bool,
    ) -> Result<Option<Course>, NoCourse> {
        let (mut track, mut stop) = (vec![places[0]], None);
        for &[from, to] in places.array_windows() {
            let mut search = Search::new(waters, from, to)?;
            let outcome = match [waters.is_free(from)?, waters.is_free(to)?] {
                [false, _] => Outcome::StartShutIn,
                [true, false] => Outcome::GoalShutIn,
                [true, true] => search.run(waters, self.orders.allowed)?,
            };
            let way = if outcome == Outcome::Arrived {
                search.way()
            } else if says_why {
                let (way, found) = stop::find(self, waters, (&mut search, outcome), [from, to])?;
                stop = Some(found);
                way
            } else {
                return Ok(None);
            };
            track.extend(&smooth::track(waters, &way, self.length())?[1..]);
            if stop.is_some() {
                break;
            }
        }
        let are_usable = places.iter().map(|at| waters.is_free(*at)).collect::<Result<_, _>>()?;
        let report = self.check(&track)?;
        Ok(Some(Course { track, report, places: places.to_vec(), are_usable, stop }))
    }

    fn check(&self, track: &[Point]) -> Result<Option<Report>, NoCourse> {
        let Helm { navigator, conditions, .. } = self.orders.helm;
        match Route::new(&Vec::from_iter(track.iter().copied().map(mercator::to_position))) {
            Ok(route) => Ok(Some(check::check(navigator, &route, conditions)?)),
            Err(BadRoute::TooShort) => Ok(None),
            Err(_) => Err(NoCourse::TooLong),
        }
    }

    /// What stops the ship along a line.
    fn blocks(&self, line: &[Point]) -> Result<Vec<PlacedFinding>, NoCourse> {
        let findings = self.check(line)?.into_iter().flat_map(|it| it.findings);
        Ok(findings.filter(|it| it.finding.verdict == Verdict::Blocked).collect())
    }

    /// The first place at which the ship cannot follow a course, and a disc that would close it.
    fn misfit(
        &self,
        waters: &mut Waters,
        course: &Course,
    ) -> Result<Option<(Disc, PlacedFinding)>, NoCourse> {
        let findings = course.report.iter().flat_map(|report| &report.findings);
        if let Some(found) = findings.into_iter().find(|it| it.finding.verdict == Verdict::Blocked)
        {
            let centre = point_at(&course.track, found.finding.span[0]).1;
            return Ok(Some((Disc { centre, radius: 0.3 }, found.clone())));
        }
        let Some(length) = self.length() else { return Ok(None) };
        let Some(turn) = hull::first_tight_turn(waters, &course.track, length)? else {
            return Ok(None);
        };
        let (centre, distance) = (course.track[turn.index], metres(&course.track[..=turn.index]));
        let finding = Finding::new(Verdict::Blocked, Cause::TightTurn { longest: turn.longest });
        let finding = finding.margin(Some(turn.longest - length)).over([distance; 2]);
        Ok(Some((Disc { centre, radius: length / 4.0 }, self.place(centre, finding)?)))
    }

    fn add_turns(&self, waters: &mut Waters, course: &mut Course) -> Result<(), NoCourse> {
        let Course { track, report: Some(report), .. } = course else { return Ok(()) };
        for (index, is_in_doubt) in hull::turns_round(waters, track, self.length())? {
            let verdict = if is_in_doubt { Verdict::Unknown } else { Verdict::Notice };
            let finding = Finding::new(verdict, Cause::TurnsRound { is_in_doubt });
            report.add(self.place(track[index], finding.over([metres(&track[..=index]); 2]))?);
        }
        Ok(())
    }

    fn place(&self, at: Point, finding: Finding) -> Result<PlacedFinding, NoCourse> {
        let Helm { navigator, conditions, .. } = self.orders.helm;
        Ok(check::place(navigator, conditions, at, finding)?)
    }

    fn cut_short(&self, course: &mut Course, finding: PlacedFinding) -> Result<(), NoCourse> {
        let (next, end) = point_at(&course.track, finding.finding.span[0] - stop::SHORT);
        let mut beyond = course.track.split_off(next);
        let later = course.stop.take();
        beyond.extend(later.iter().flat_map(|stop| &stop.beyond));
        course.track.push(end);
        course.report = self.check(&course.track)?;
        let worse = later.map(|it| it.worse.unwrap_or(it.finding));
        course.stop = Some(Stop { finding, worse, beyond });
        Ok(())
    }
}

/// The length of a line.
pub(crate) fn metres(line: &[Point]) -> f64 {
    line.array_windows().map(|[from, to]| geodesy::rhumb_metres(*from, *to)).sum()
}

/// The point at some metres along a line, after the index of the next of the line's own points.
fn point_at(line: &[Point], distance: f64) -> (usize, Point) {
    let mut distance = distance.max(0.0);
    for (index, &[from, to]) in line.array_windows().enumerate() {
        let length = geodesy::rhumb_metres(from, to);
        if distance < length {
            return (index + 1, plane::between(from, to, distance / length));
        }
        distance -= length;
    }
    (line.len(), line[line.len() - 1])
}
