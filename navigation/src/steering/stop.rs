//! What stops a ship that has no way.
//!
//! A more lenient search finds the way that lacks least. The ship goes as far along that as its own
//! search came, and what it touches next is what stops it.

use rustc_hash::FxHashSet;
use senc_model::plane::{self, Point};
use senc_model::units::round_down;

use super::allowance::Halt;
use super::effect::{self, Barrier};
use super::search::{Outcome, Search, Step};
use super::segment::{self, Frame};
use super::waters::Waters;
use super::{Helm, NoCourse, Pilot, Stop, lack, lenient, metres, point_at, smooth};
use crate::check::{self, Cause, Finding, FindingKind, PlacedFinding, Verdict};

/// A track ends this many metres before what stops it.
pub(super) const SHORT: f64 = 2.0;
/// The check looks this many metres ahead, for the worst of a shoal or the end of a gap.
const LOOK_AHEAD: f64 = 30_000.0;

/// The way that the ship can go, and why it ends.
pub(super) fn find(
    pilot: &Pilot,
    strict: &mut Waters,
    (search, outcome): (&mut Search, Outcome),
    [from, to]: [Point; 2],
) -> Result<(Vec<Point>, Stop), NoCourse> {
    let dead_end = |search: &Search, cause| {
        let way = search.way_to_nearest();
        let finding = blocked(pilot, way[way.len() - 1], cause, None)?;
        Ok((way, Stop { finding, worse: None, beyond: Vec::new() }))
    };
    let Some(lenient::Way { leniency, points: whole, worst, is_disjoint }) =
        lenient::way(pilot, outcome, [from, to])?
    else {
        return dead_end(search, Cause::NoWaterway);
    };
    let (mut way, reached) = reach(pilot, strict, (search, outcome), &whole)?;
    // The last of that way is given up, in case there is a better approach.
    let cut = metres(&way) - lack::APPROACH;
    let mut rest = [&lack::part(&way, [cut, f64::INFINITY]), &whole[reached + 1..]].concat();
    way = lack::part(&way, [0.0, cut]);
    if !pilot.orders.goes_on {
        rest = lack::part(&rest, [0.0, LOOK_AHEAD]);
    }
    let rest =
        smooth::track(&mut pilot.waters(leniency, pilot.orders.avoided)?, &rest, pilot.length())?;
    let (rest, mut next) = (lack::lessened(pilot, &rest)?, 1);
    let mut barrier = Barrier::Shoal;
    while next < rest.len() && strict.is_free(way[way.len() - 1])? {
        let line = [way[way.len() - 1], rest[next]];
        if let Some((touch, touched)) = strict.contact(line)? {
            let short = SHORT / strict.sizes(touch)?.unit;
            way.push(Frame::of(line).point((plane::distance(line[0], touch) - short).max(0.0)));
            barrier = touched;
            break;
        }
        way.push(rest[next]);
        next += 1;
    }
    let ahead = [&way[way.len() - 1..], &rest[next..]].concat();
    let finding = cause(pilot, strict, &ahead, barrier)?;
    let mut worse = worst.filter(|it| effect::lack(&it.finding) > effect::lack(&finding.finding));
    if is_disjoint && barrier != Barrier::Uncharted && !pilot.orders.goes_on {
        // No smaller ship would get there either.
        let gap = pilot.check(&whole)?.into_iter().flat_map(|it| it.findings).find(is_gap);
        let Some(mut gap) = gap else { return dead_end(search, Cause::Disjoint) };
        (gap.finding.verdict, gap.finding.cause) = (Verdict::Blocked, Cause::Disjoint);
        worse = Some(gap);
    }
    Ok((way, Stop { finding, worse, beyond: ahead[1..].to_vec() }))
}

/// The ship's own way to the last point of a lenient way that it can get to, and that point's index.
fn reach(
    pilot: &Pilot,
    strict: &mut Waters,
    (search, mut outcome): (&mut Search, Outcome),
    lenient: &[Point],
) -> Result<(Vec<Point>, usize), Halt> {
    let mut shut_in = FxHashSet::default();
    for (index, &point) in lenient.iter().enumerate().rev().skip(1) {
        // The search gave up early, and may not have come to all the water that it could.
        if outcome == Outcome::GoalShutIn
            && search.way_to(strict, point)?.is_none()
            && !shut_in.contains(&strict.locate(point)?)
            && strict.is_free(point)?
        {
            let mut back = Search::backwards(strict, lenient[0], point)?;
            match back.run(strict, pilot.orders.allowed)? {
                Outcome::Arrived => return Ok((back.way(), index)),
                Outcome::StartShutIn => shut_in.extend(back.squares()),
                Outcome::GoalShutIn => {
                    while let Step::Reached(_) = search.step(strict, pilot.orders.allowed)? {}
                    outcome = Outcome::StartShutIn;
                }
            }
        }
        if let Some(way) = search.way_to(strict, point)? {
            return Ok((way, index));
        }
    }
    Ok((vec![lenient[0]], 0))
}

/// In the route check's words, where it has any.
fn cause(
    pilot: &Pilot,
    strict: &mut Waters,
    ahead: &[Point],
    barrier: Barrier,
) -> Result<PlacedFinding, NoCourse> {
    let Helm { navigator, conditions, .. } = pilot.orders.helm;
    if barrier == Barrier::Avoided {
        return blocked(pilot, ahead[0], Cause::Avoided, None);
    }
    let (next, end) = point_at(ahead, LOOK_AHEAD);
    let report = pilot.check(&[&ahead[..next], &[end]].concat())?;
    let beam = strict.reader.beam();
    let near = report.into_iter().flat_map(|it| it.findings);
    let near = Vec::from_iter(near.filter(|it| it.finding.span[0] <= SHORT + 2.0 * beam + 20.0));
    let is_blocked = |it: &&PlacedFinding| it.finding.verdict == Verdict::Blocked;
    if barrier == Barrier::Uncharted {
        let mut gap = near
            .iter()
            .find(|it| is_gap(it))
            .cloned()
            .map_or_else(|| blocked(pilot, ahead[0], Cause::NoChart, None), Ok)?;
        gap.finding.verdict = Verdict::Blocked;
        return Ok(gap);
    }
    let is_limit = |it: &&PlacedFinding| {
        !matches!(it.finding.kind(), FindingKind::Shoal | FindingKind::Danger)
    };
    let measured = near.iter().filter(is_blocked).filter(|it| it.finding.margin.is_some());
    if let Some(found) = near
        .iter()
        .filter(is_blocked)
        .find(is_limit)
        .or(measured.clone().next().filter(|_| barrier == Barrier::Shoal))
    {
        return Ok(found.clone());
    }
    for side in near.iter().filter(|_| barrier == Barrier::Limit) {
        if let Some(finding) = check::main_span(navigator, conditions, side)? {
            return pilot.place(ahead[0], finding);
        }
    }
    match (narrowest(strict, ahead)?.filter(|width| *width < beam), near.iter().find(is_blocked)) {
        (Some(width), _) => blocked(pilot, ahead[0], Cause::Narrows { width }, Some(width - beam)),
        (None, Some(found)) => Ok(found.clone()),
        (None, None) => blocked(pilot, ahead[0], Cause::NoWaterway, None),
    }
}

fn is_gap(found: &PlacedFinding) -> bool {
    matches!(found.finding.cause, Cause::NoChart | Cause::BlankChart)
}

fn blocked(
    pilot: &Pilot,
    at: Point,
    cause: Cause,
    margin: Option<f64>,
) -> Result<PlacedFinding, NoCourse> {
    pilot.place(at, Finding::new(Verdict::Blocked, cause).margin(margin))
}

/// The least metres between the barriers on the two sides of the start of a line.
fn narrowest(strict: &mut Waters, line: &[Point]) -> Result<Option<f64>, Halt> {
    const REACH: f64 = 200.0;
    let unit = strict.sizes(line[0])?.unit;
    let walls = strict.barriers_near(line[0], (REACH + strict.reader.beam()) / unit)?;
    let width = |distance: f64| {
        let frame = Frame::of([point_at(line, distance).1, point_at(line, distance + 1.0).1]);
        let mut nearest = [f64::INFINITY; 2];
        for wall in walls.iter().map(|wall| frame.project(*wall)) {
            let side = usize::from(senc_model::geodesy::nearest(wall, [0.0; 2]).1[1] > 0.0);
            nearest[side] = nearest[side].min(segment::squared_distance(wall, [0.0; 2]).sqrt());
        }
        (nearest[0] + nearest[1]) * unit
    };
    let widths = (0..REACH.min(metres(line)) as u32).map(|distance| width(distance.into()));
    Ok(widths.reduce(f64::min).filter(|it| it.is_finite()).map(|it| round_down(it, 1)))
}
