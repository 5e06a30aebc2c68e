//! Where a ship does not fit, the way on which it lacks least: the top of the arch, the deepest gap.
//!
//! A lenient search only comes near that. So each such place is searched again with all that lacks
//! as much closed, until no way is left.

use senc_model::plane::{Point, Rect};

use super::effect::Leniency;
use super::search::{Outcome, Search};
use super::{NoCourse, Pilot, metres, point_at, smooth};

/// A better way may leave the line this many metres before such a place, and go this far aside.
pub(super) const APPROACH: f64 = 150.0;
const ASIDE: f64 = 400.0;
/// How often one place is searched again.
const TRIES: usize = 12;

/// Unless the orders are to go on, only up to the first place that stops the ship.
pub(super) fn lessened(pilot: &Pilot, line: &[Point]) -> Result<Vec<Point>, NoCourse> {
    let mut places: Vec<[f64; 2]> = Vec::new();
    for ([from, to], _) in lacks(pilot, line)? {
        match places.last_mut() {
            Some(last) if from - APPROACH <= last[1] => last[1] = last[1].max(to + APPROACH),
            _ => places.push([from - APPROACH, to + APPROACH]),
        }
    }
    let (mut better, mut done) = (Vec::new(), 0.0);
    for [from, to] in places {
        let (way, is_passed) = through(pilot, part(line, [from, to]))?;
        better.extend(part(line, [done, from]).into_iter().chain(way));
        done = to;
        if !is_passed && !pilot.orders.goes_on {
            break;
        }
    }
    better.extend(part(line, [done, metres(line)]));
    better.dedup();
    Ok(better)
}

/// With whether the ship turns out to fit.
fn through(pilot: &Pilot, mut way: Vec<Point>) -> Result<(Vec<Point>, bool), NoCourse> {
    let (from, to, around) = (way[0], way[way.len() - 1], Rect::around(way.iter().copied()));
    for _ in 0..TRIES {
        let worst = lacks(pilot, &way)?.into_iter().map(|it| it.1).reduce(f64::max);
        let Some(worst) = worst else { return Ok((way, true)) };
        let mut waters = pilot.waters(Leniency::Limits(worst), pilot.orders.avoided)?;
        let around = around.grown(ASIDE / waters.sizes(from)?.unit);
        if !waters.is_free(from)? || !waters.is_free(to)? {
            break;
        }
        let mut search = Search::new(&mut waters, from, to)?;
        if search.run(&mut waters, |at| around.holds(at))? != Outcome::Arrived {
            break;
        }
        way = smooth::track(&mut waters, &search.way(), pilot.length())?;
    }
    Ok((way, false))
}

/// The spans of a line on which the ship does not fit, with the metres that it lacks.
fn lacks(pilot: &Pilot, line: &[Point]) -> Result<Vec<([f64; 2], f64)>, NoCourse> {
    let blocks = pilot.blocks(line)?.into_iter().map(|it| it.finding);
    Ok(blocks.map(|it| (it.span, super::effect::lack(&it))).collect())
}

/// From some metres along a line to some more.
pub(super) fn part(line: &[Point], span: [f64; 2]) -> Vec<Point> {
    let [(first, start), (last, end)] = span.map(|distance| point_at(line, distance));
    [&[start], &line[first..last.max(first)], &[end]].concat()
}
