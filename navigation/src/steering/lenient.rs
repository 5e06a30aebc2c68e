//! For a ship that has no way, the one on which it lacks least.

use ordered_float::OrderedFloat;
use senc_model::plane::Point;

use super::allowance::Halt;
use super::effect::{self, Leniency};
use super::search::{Outcome, Search};
use super::{NoCourse, Pilot};
use crate::check::PlacedFinding;

/// How often a way that lacks less is looked for, and in how many steps each time.
const TRIES: usize = 8;
const STEPS: usize = 60_000;

pub(super) struct Way {
    /// What had to be overlooked.
    pub(super) leniency: Leniency,
    pub(super) points: Vec<Point>,
    /// The shoal or the limit at which the ship lacks most, if only such are in its way.
    pub(super) worst: Option<PlacedFinding>,
    /// It is sure that every way leaves the charts.
    pub(super) is_disjoint: bool,
}

/// `strict` is how the ship's own search ended. `None` if land parts the ends.
pub(super) fn way(
    pilot: &Pilot,
    strict: Outcome,
    ends: [Point; 2],
) -> Result<Option<Way>, NoCourse> {
    let mut halted = None;
    for leniency in [Leniency::Limits(f64::INFINITY), Leniency::Beam, Leniency::Gaps] {
        match search(pilot, strict, ends, leniency, usize::MAX) {
            Ok(Some(points)) => {
                let is_disjoint = leniency == Leniency::Gaps && halted.is_none();
                let way = Way { leniency, points, worst: None, is_disjoint };
                let is_measured = leniency < Leniency::Beam && !pilot.orders.goes_on;
                return Ok(Some(if is_measured {
                    bettered(pilot, strict, ends, way)?
                } else {
                    way
                }));
            }
            Ok(None) => {}
            // A search that overlooks more may find a way at once.
            Err(halt @ Halt::OutOfMemory(_)) => halted = Some(halt),
            Err(halt) => return Err(halt.into()),
        }
    }
    halted.map_or(Ok(None), |halt| Err(halt.into()))
}

/// A search prefers a short bar to a long channel that is nearly deep enough. A skipper who asks
/// how much to unload does not. So all that lacks as much as the worst is closed, while a way is left.
fn bettered(
    pilot: &Pilot,
    strict: Outcome,
    ends: [Point; 2],
    mut way: Way,
) -> Result<Way, NoCourse> {
    way.worst = worst(pilot, &way.points)?;
    for _ in (0..TRIES).take_while(|_| !pilot.allowance.is_half_time()) {
        let leniency = way.worst.as_ref().map(|it| Leniency::Limits(effect::lack(&it.finding)));
        let Some(leniency) = leniency.filter(|it| *it < way.leniency) else { break };
        match search(pilot, strict, ends, leniency, STEPS) {
            Ok(Some(points)) => {
                way = Way { leniency, worst: worst(pilot, &points)?, points, ..way }
            }
            Ok(None) | Err(Halt::OutOfMemory(_)) => break,
            Err(halt) => return Err(halt.into()),
        }
    }
    Ok(way)
}

/// Where the ship lacks most along a line; of equals, the first.
pub(super) fn worst(pilot: &Pilot, line: &[Point]) -> Result<Option<PlacedFinding>, NoCourse> {
    let measured = pilot.blocks(line)?.into_iter().filter(|it| it.finding.margin.is_some());
    Ok(measured.min_by_key(|it| it.finding.margin.map(OrderedFloat)))
}

/// It starts from the end that is shut in, where there is least water to try in vain.
fn search(
    pilot: &Pilot,
    strict: Outcome,
    [from, to]: [Point; 2],
    leniency: Leniency,
    most_steps: usize,
) -> Result<Option<Vec<Point>>, Halt> {
    let mut waters = pilot.waters(leniency, pilot.orders.avoided)?;
    if !waters.is_free(from)? || !waters.is_free(to)? {
        return Ok(None);
    }
    let mut search = match strict {
        Outcome::GoalShutIn => Search::backwards(&mut waters, from, to)?,
        _ => Search::new(&mut waters, from, to)?,
    };
    Ok(search.hurry(&mut waters, most_steps, pilot.orders.allowed)?.then(|| search.way()))
}
