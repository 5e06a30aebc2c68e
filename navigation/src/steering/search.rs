//! The cheapest way from door to door (A*).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;
use senc_model::geodesy;
use senc_model::plane::{self, Point};

use super::allowance::Halt;
use super::square::Door;
use super::waters::{SquareId, Waters};

/// Few ways are all fairway, so the rest of one is guessed this much dearer than a straight line.
/// The search is then far smaller, and its way at most that much dearer than the best.
const GUESS: f64 = 1.15;
/// Enough to get past a square's side, in world units.
const NUDGE: f64 = 0.01;
/// The steps that a search takes without coming nearer, before it doubts that there is a way.
const PATIENCE: usize = 10_000;
/// With its places in the map, the heap and two lists.
const BYTES_PER_STOP: usize = 160;

type StopId = usize;

/// A place on the side of a square, or an end.
struct Stop {
    at: Point,
    squares: [SquareId; 2],
    cost: f64,
    before: Option<StopId>,
    is_settled: bool,
}

/// What one step of a search came to.
pub(super) enum Step {
    /// The way to this point is now known.
    Reached(Point),
    Arrived,
    /// No more water can be reached.
    Exhausted,
}

pub(super) struct Search {
    goal: Point,
    has_arrived: bool,
    /// The metres in a world unit, or fewer, between the ends.
    unit: f64,
    /// The start and the goal come first.
    stops: Vec<Stop>,
    by_place: FxHashMap<[u64; 2], StopId>,
    by_square: FxHashMap<SquareId, Rc<[StopId]>>,
    waiting: BinaryHeap<Reverse<(OrderedFloat<f64>, StopId)>>,
}

const START: StopId = 0;
const GOAL: StopId = 1;

impl Search {
    pub(super) fn new(waters: &mut Waters, start: Point, goal: Point) -> Result<Self, Halt> {
        waters.open_up(goal)?;
        waters.open_up(start)?;
        let mut end = |at, cost| {
            let squares = [waters.locate(at)?; 2];
            Ok::<_, Halt>(Stop { at, squares, cost, before: None, is_settled: false })
        };
        Ok(Self {
            stops: vec![end(start, 0.0)?, end(goal, f64::INFINITY)?],
            unit: geodesy::metres_per_unit(start)[1].min(geodesy::metres_per_unit(goal)[1]),
            by_place: FxHashMap::default(),
            by_square: FxHashMap::default(),
            waiting: BinaryHeap::from([Reverse((OrderedFloat(0.0), START))]),
            has_arrived: false,
            goal,
        })
    }

    /// Whether there is a way. A long search also tries from the goal, since that may lie in a
    /// harbour that is soon searched, while the start has a whole sea.
    pub(super) fn run(
        &mut self,
        waters: &mut Waters,
        allowed: impl Fn(Point) -> bool,
    ) -> Result<bool, Halt> {
        let (mut back, mut is_cut_off) = (None::<Self>, false);
        let (mut nearest, mut steps_since) = (f64::MAX, 0usize);
        loop {
            match self.step(waters, &allowed)? {
                Step::Arrived => return Ok(true),
                Step::Exhausted => return Ok(false),
                Step::Reached(at) if plane::distance(at, self.goal) < nearest => {
                    (nearest, steps_since) = (plane::distance(at, self.goal), 0);
                }
                Step::Reached(_) => steps_since += 1,
            }
            if steps_since < PATIENCE || !steps_since.is_multiple_of(2) {
                continue;
            } else if is_cut_off {
                return Ok(false);
            }
            let back = match &mut back {
                Some(back) => back,
                None => back.insert(Self::new(waters, self.goal, self.stops[START].at)?),
            };
            is_cut_off =
                !back.has_arrived && matches!(back.step(waters, &allowed)?, Step::Exhausted);
        }
    }

    /// Goes on from the most promising stop, unless that is not `allowed`.
    pub(super) fn step(
        &mut self,
        waters: &mut Waters,
        allowed: impl Fn(Point) -> bool,
    ) -> Result<Step, Halt> {
        let from = loop {
            let Some(Reverse((_, id))) = self.waiting.pop() else { return Ok(Step::Exhausted) };
            if id == GOAL {
                self.has_arrived = true;
                return Ok(Step::Arrived);
            } else if !self.stops[id].is_settled && (id == START || allowed(self.stops[id].at)) {
                break id;
            }
        };
        self.stops[from].is_settled = true;
        let Stop { at, squares, cost, .. } = self.stops[from];
        for &square in &squares[..if squares[0] == squares[1] { 1 } else { 2 }] {
            let unit = waters.square(square).sizes.unit;
            for &to in self.stops_of(waters, square)?.iter() {
                let next = &self.stops[to];
                if next.is_settled || cost + plane::distance(at, next.at) * unit >= next.cost {
                    continue;
                }
                let step = waters.cost_in(square, [at, next.at])?;
                if let Some(cost) = step.map(|it| cost + it).filter(|it| *it < next.cost) {
                    let rest = plane::distance(next.at, self.goal) * self.unit * GUESS;
                    self.waiting.push(Reverse((OrderedFloat(cost + rest), to)));
                    (self.stops[to].cost, self.stops[to].before) = (cost, Some(from));
                }
            }
        }
        Ok(Step::Reached(at))
    }

    /// A square's own doors, those of its smaller neighbours, and the goal if it is there.
    fn stops_of(&mut self, waters: &mut Waters, square: SquareId) -> Result<Rc<[StopId]>, Halt> {
        if let Some(stops) = self.by_square.get(&square) {
            return Ok(stops.clone());
        }
        let mut stops = Vec::from_iter((self.stops[GOAL].squares[0] == square).then_some(GOAL));
        let side = waters.square(square).rect.size()[0];
        let mut last_opening = None;
        for door in waters.doors(square).to_vec() {
            let across = waters.locate(beyond(&door, door.at))?;
            stops.push(self.stop(door.at, [square, across]));
            if last_opening.replace(door.ends) == Some(door.ends) {
                continue;
            }
            let axis = usize::from(door.side % 2);
            let mut at = door.ends[0];
            while at[axis] < door.ends[1][axis] {
                let neighbour = waters.locate(beyond(&door, at))?;
                let rect = waters.square(neighbour).rect;
                let facing = waters.doors(neighbour).iter().filter(|other| {
                    other.side == (door.side + 2) % 4
                        && rect.size()[0] <= side
                        && (door.ends[0][axis]..=door.ends[1][axis]).contains(&other.at[axis])
                });
                stops.extend(facing.map(|other| self.stop(other.at, [square, neighbour])));
                at[axis] = rect.max[axis];
            }
        }
        stops.sort_unstable();
        stops.dedup();
        waters.take(stops.len() * BYTES_PER_STOP / 2)?;
        Ok(self.by_square.entry(square).or_insert(stops.into()).clone())
    }

    fn stop(&mut self, at: Point, squares: [SquareId; 2]) -> StopId {
        *self.by_place.entry(at.map(f64::to_bits)).or_insert_with(|| {
            self.stops.push(Stop {
                at,
                squares,
                cost: f64::INFINITY,
                before: None,
                is_settled: false,
            });
            self.stops.len() - 1
        })
    }

    /// From the start to the goal, once the search has arrived.
    pub(super) fn way(&self) -> Vec<Point> {
        self.way_back_from(GOAL)
    }

    /// From the start to any point, if the search has come by it.
    pub(super) fn way_to(
        &self,
        waters: &mut Waters,
        at: Point,
    ) -> Result<Option<Vec<Point>>, Halt> {
        let id = waters.locate(at)?;
        let near = self.by_square.get(&id).into_iter().flat_map(|stops| stops.iter().copied());
        let near = near.chain((self.stops[START].squares[0] == id).then_some(START));
        let square = waters.square(id);
        let seen = near
            .filter(|it| self.stops[*it].is_settled && square.is_clear([self.stops[*it].at, at]));
        let best = seen.min_by_key(|it| OrderedFloat(self.stops[*it].cost));
        Ok(best.map(|stop| self.way_back_from(stop).into_iter().chain([at]).collect()))
    }

    /// From the start to where it came nearest to the goal.
    pub(super) fn way_to_nearest(&self) -> Vec<Point> {
        let settled = (0..self.stops.len()).filter(|it| self.stops[*it].is_settled);
        let nearest =
            settled.min_by_key(|it| OrderedFloat(plane::distance(self.stops[*it].at, self.goal)));
        self.way_back_from(nearest.unwrap_or(START))
    }

    /// The squares that it has entered.
    pub(super) fn squares(&self) -> impl Iterator<Item = SquareId> {
        self.by_square.keys().copied()
    }

    fn way_back_from(&self, last: StopId) -> Vec<Point> {
        let stops = std::iter::successors(Some(last), |stop| self.stops[*stop].before);
        let mut way = Vec::from_iter(stops.map(|stop| self.stops[stop].at));
        way.reverse();
        way
    }
}

/// A point of a door, moved just out of its square.
fn beyond(door: &Door, at: Point) -> Point {
    let outwards = [[0.0, -NUDGE], [NUDGE, 0.0], [0.0, NUDGE], [-NUDGE, 0.0]];
    plane::add(at, outwards[usize::from(door.side)])
}
