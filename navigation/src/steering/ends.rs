//! Where a track starts and ends: in the nearest water that the ship can use.

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;
use senc_model::plane::{self, Point, Rect};

use super::allowance::Halt;
use super::effect::{Barrier, Effect};
use super::search::{Search, Step};
use super::segment::Frame;
use super::waters::{SquareId, Waters};

/// How far an end may move, in metres.
pub const FURTHEST_MOVE: f64 = 2000.0;
/// Water in which a ship cannot get this many metres from its place is only a hole in a shoal.
const HOLE: f64 = 250.0;
/// An end stays this many metres off the bank, if it can.
const OFF_THE_BANK: f64 = 3.0;

/// `None` if there is no such water near. Water that leads nowhere is the last choice. Of a wide
/// place, such as a town, that is any water which the ship could not leave.
pub(super) fn afloat(
    waters: &mut Waters,
    asked: Point,
    is_wide: bool,
    bound_for: Point,
) -> Result<Option<Point>, Halt> {
    let unit = waters.sizes(asked)?.unit;
    let mut pools = Pools { bound_for, is_wide, squares: FxHashSet::default() };
    let mut fallback = waters.is_free(asked)?.then_some(asked);
    let hole = if is_wide { FURTHEST_MOVE } else { HOLE };
    if fallback.is_some() && !pools.hold(waters, asked, asked, hole / unit)? {
        return Ok(fallback);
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
            if !pools.squares.contains(&door) && !pools.hold(waters, at, asked, furthest)? {
                return Ok(Some(at));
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
    bound_for: Point,
    is_wide: bool,
    squares: FxHashSet<SquareId>,
}

impl Pools {
    /// Whether the ship cannot get from a place to `reach` from a centre. Where a bridge or a lock
    /// is the cause, an exact place stands: the answer is that the ship is stopped.
    fn hold(
        &mut self,
        waters: &mut Waters,
        from: Point,
        centre: Point,
        reach: f64,
    ) -> Result<bool, Halt> {
        let mut search = Search::new(waters, from, self.bound_for)?;
        loop {
            match search.step(waters, |_| true)? {
                Step::Reached(at) if plane::distance(at, centre) < reach => {}
                Step::Reached(_) | Step::Arrived => return Ok(false),
                Step::Exhausted => break,
            }
        }
        let is_natural =
            |effect| !matches!(effect, Effect::Barrier(Barrier::Limit | Barrier::Avoided));
        let is_pool = self.is_wide
            || search
                .squares()
                .all(|id| waters.square(id).walls.iter().all(|it| is_natural(it.effect)));
        self.squares.extend(search.squares().filter(|_| is_pool));
        Ok(is_pool)
    }
}
