//! Where a track starts and ends: in the nearest water that the ship can use.

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;
use senc_model::plane::{self, Point, Rect};

use super::allowance::Halt;
use super::effect::{Barrier, Effect, Leniency};
use super::search::{Search, Step};
use super::segment::Frame;
use super::waters::{SquareId, Waters};
use super::{NoCourse, Pilot};

/// How far an end may move, in metres.
pub const FURTHEST_MOVE: f64 = 2000.0;
/// Water in which a ship cannot get this many metres from its place is only a hole in a shoal.
const HOLE: f64 = 250.0;
/// An end stays this many metres off the bank, if it can.
const OFF_THE_BANK: f64 = 3.0;

/// An end under a bridge or in a lock that the ship does not fit is first moved this many metres
/// towards the other, so that it comes out on that side.
const HINT: f64 = 30.0;

/// A place of the orders, in the water. Where it is closed to the ship, or no water near will take
/// the ship, any water serves, and the ship is stopped on its way there.
pub(super) fn afloat(pilot: &Pilot, strict: &mut Waters, index: usize) -> Result<Point, NoCourse> {
    let (places, is_wide) = (pilot.orders.places, (pilot.orders.is_wide)(index));
    let (mut asked, bound_for) = (places[index], places[if index == 0 { 1 } else { index - 1 }]);
    let mut is_closed = false;
    if !is_wide && !strict.is_free(asked)? {
        let unit = strict.sizes(asked)?.unit;
        let blocks = pilot.blocks(&[asked, plane::add(asked, [1.0 / unit, 0.0])])?;
        let mut blocks = blocks.iter().map(|it| &it.finding);
        let is_a_passage = blocks.clone().any(|it| it.is_bridge() || it.chamber().is_some());
        let is_on_the_way = (1..places.len() - 1).contains(&index);
        is_closed = blocks.any(|it| it.cause.is_a_rule()) || is_a_passage && is_on_the_way;
        if is_a_passage && !is_closed {
            asked = Frame::of([asked, bound_for]).point(HINT / unit);
        }
    }
    let end = End { asked, is_wide, bound_for };
    let found = match if is_closed { None } else { nearest_water(pilot, strict, end)? } {
        None => nearest_water(pilot, &mut pilot.waters(Leniency::Beam, &[])?, end)?,
        found => found,
    };
    found.ok_or(NoCourse::Dry(index))
}

#[derive(Clone, Copy)]
struct End {
    asked: Point,
    /// It is a town or a water.
    is_wide: bool,
    bound_for: Point,
}

/// `None` if there is none near. Water that leads nowhere is the last choice. Of a wide place, that
/// is any water which the ship could not leave.
fn nearest_water(pilot: &Pilot, waters: &mut Waters, end: End) -> Result<Option<Point>, Halt> {
    let End { asked, is_wide, .. } = end;
    let unit = waters.sizes(asked)?.unit;
    let mut pools = Pools::new(end);
    let mut fallback = waters.is_free(asked)?.then_some(asked);
    let hole = if is_wide { FURTHEST_MOVE } else { HOLE };
    if fallback.is_some() && !pools.hold(waters, asked, hole / unit)? {
        return Ok(fallback);
    }
    // A harbour behind a bar is still the place that was meant, and the sea beyond its mole is not.
    // A town's own point says less: it may lie in any canal.
    let mut harbour = None;
    if fallback.is_some() && !is_wide {
        let mut lenient = pilot.waters(Leniency::Beam, &[])?;
        let is_a_pond = Pools::new(end).hold(&mut lenient, asked, hole / unit)?;
        harbour = (!is_a_pond).then_some(lenient);
    }
    let furthest = FURTHEST_MOVE / unit;
    let mut seen = FxHashSet::default();
    let mut places = Vec::new();
    for reach in [furthest / 32.0, furthest / 8.0, furthest / 2.0, furthest] {
        for square in waters.squares_in(Rect::at(asked).grown(reach))? {
            if seen.insert(square) {
                places.extend(nearest_places(waters, square, asked));
            }
        }
        places.sort_by_key(|(at, _)| OrderedFloat(-plane::distance(*at, asked)));
        while let Some((at, door)) = places.pop_if(|(at, _)| plane::distance(*at, asked) <= reach) {
            if !waters.is_free(at)? {
                continue;
            }
            fallback = fallback.or(Some(at));
            if !pools.squares.contains(&door) && !pools.hold(waters, at, furthest)? {
                let land = harbour.as_mut().map(|it| it.contact([asked, at])).transpose()?;
                return Ok(Some(if land.flatten().is_some() { asked } else { at }));
            }
        }
    }
    Ok(fallback)
}

/// As near to a point as the ship gets from each door of a square.
fn nearest_places(waters: &Waters, id: SquareId, asked: Point) -> Vec<(Point, SquareId)> {
    let square = waters.square(id);
    let inner = square.rect.grown(-1.0);
    let nearest = [0, 1].map(|axis| asked[axis].clamp(inner.min[axis], inner.max[axis]));
    let off = OFF_THE_BANK / square.sizes.unit;
    let approach = |from: Point| match square.contact([from, nearest]) {
        Some((along, _)) => Frame::of([from, nearest]).point((along - off).max(0.0)),
        None => nearest,
    };
    waters.doors(id).iter().map(|door| (approach(door.at), id)).collect()
}

/// The waters found so far that land and shoals shut in.
struct Pools {
    end: End,
    squares: FxHashSet<SquareId>,
}

impl Pools {
    fn new(end: End) -> Self {
        Self { end, squares: FxHashSet::default() }
    }

    /// Whether the ship cannot get from a place to `reach` from the end. Where a bridge or a lock
    /// is the cause, an exact place stands: the answer is that the ship is stopped.
    fn hold(&mut self, waters: &mut Waters, from: Point, reach: f64) -> Result<bool, Halt> {
        let mut search = Search::new(waters, from, self.end.bound_for)?;
        loop {
            match search.step(waters, |_| true)? {
                Step::Reached(at) if plane::distance(at, self.end.asked) < reach => {}
                Step::Reached(_) | Step::Arrived => return Ok(false),
                Step::Exhausted => break,
            }
        }
        let is_natural =
            |effect| !matches!(effect, Effect::Barrier(Barrier::Limit | Barrier::Avoided));
        let mut walls = search.squares().flat_map(|id| waters.square(id).walls);
        let is_pool = self.end.is_wide || walls.all(|it| is_natural(it.effect));
        self.squares.extend(search.squares().filter(|_| is_pool));
        Ok(is_pool)
    }
}
