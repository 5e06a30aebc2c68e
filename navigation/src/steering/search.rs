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
const PATIENCE: usize = 3_000;
/// The metres by which a search that is going well comes nearer in those steps.
const HEADWAY: f64 = 5_000.0;
/// No metre costs more than this.
const HASTIEST: f64 = 200.0;
/// With its places in the map, the heap and two lists.
const BYTES_PER_STOP: usize = 160;

type StopId = usize;
/// The guessed cost of the whole way through a stop; and where the line to it starts, unless that
/// has been measured.
type Waiting = (OrderedFloat<f64>, StopId, Option<(StopId, SquareId)>);

/// A place on the side of a square, or an end.
struct Stop {
    at: Point,
    squares: [SquareId; 2],
    /// What a metre costs there.
    rate: f64,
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

/// How a whole search ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Outcome {
    Arrived,
    /// All the water that the start leads to has been searched.
    StartShutIn,
    GoalShutIn,
}

pub(super) struct Search {
    goal: Point,
    has_arrived: bool,
    /// The ship will go from the goal to the start.
    is_backwards: bool,
    /// What a metre of the rest of the way is guessed to cost.
    guess: f64,
    /// The nearest that it has come to the goal, and the steps since.
    nearest: (f64, usize),
    /// The metres in a world unit, or fewer, between the ends.
    unit: f64,
    /// The start and the goal come first.
    stops: Vec<Stop>,
    by_place: FxHashMap<[u64; 2], StopId>,
    by_square: FxHashMap<SquareId, Rc<[StopId]>>,
    waiting: BinaryHeap<Reverse<Waiting>>,
}

const START: StopId = 0;
const GOAL: StopId = 1;

impl Search {
    pub(super) fn new(waters: &mut Waters, start: Point, goal: Point) -> Result<Self, Halt> {
        waters.open_up(goal)?;
        waters.open_up(start)?;
        let mut end = |at, cost| {
            let squares = [waters.locate(at)?; 2];
            Ok::<_, Halt>(Stop { at, squares, cost, rate: 1.0, before: None, is_settled: false })
        };
        Ok(Self {
            stops: vec![end(start, 0.0)?, end(goal, f64::INFINITY)?],
            unit: geodesy::metres_per_unit(start)[1].min(geodesy::metres_per_unit(goal)[1]),
            by_place: FxHashMap::default(),
            by_square: FxHashMap::default(),
            waiting: BinaryHeap::from([Reverse((OrderedFloat(0.0), START, None))]),
            has_arrived: false,
            is_backwards: false,
            guess: GUESS,
            nearest: (f64::MAX, 0),
            goal,
        })
    }

    /// One that starts where the ship is bound.
    pub(super) fn backwards(waters: &mut Waters, from: Point, to: Point) -> Result<Self, Halt> {
        Ok(Self { is_backwards: true, ..Self::new(waters, to, from)? })
    }

    /// A long search also tries from the goal, since that may lie in a harbour that is soon
    /// searched, while the start has a whole sea.
    pub(super) fn run(
        &mut self,
        waters: &mut Waters,
        allowed: impl Fn(Point) -> bool,
    ) -> Result<Outcome, Halt> {
        let (mut back, mut steps) = (None::<Self>, 0);
        loop {
            steps += 1;
            // A way that keeps less to the fairways is better than none.
            if steps % PATIENCE == 0 && waters.must_hurry() {
                self.guess_anew((self.guess * GUESS).min(HASTIEST));
            }
            match self.step(waters, &allowed)? {
                Step::Arrived => return Ok(Outcome::Arrived),
                Step::Exhausted => return Ok(Outcome::StartShutIn),
                Step::Reached(_) if self.nearest.1 < PATIENCE => continue,
                Step::Reached(_) => {}
            }
            let back = match &mut back {
                Some(back) => back,
                None => back.insert(Self::backwards(waters, self.stops[START].at, self.goal)?),
            };
            if !back.has_arrived && matches!(back.step(waters, &allowed)?, Step::Exhausted) {
                return Ok(Outcome::GoalShutIn);
            }
        }
    }

    /// Whether it finds a way. Before it takes a dear stretch, a search tries all cheaper water,
    /// which may be a whole sea. This one grows less choosy for as long as it makes no headway.
    pub(super) fn hurry(
        &mut self,
        waters: &mut Waters,
        most_steps: usize,
        allowed: impl Fn(Point) -> bool,
    ) -> Result<bool, Halt> {
        let mut left = plane::distance(self.stops[START].at, self.goal);
        for _ in 0..most_steps / PATIENCE {
            for _ in 0..PATIENCE {
                match self.step(waters, &allowed)? {
                    Step::Arrived => return Ok(true),
                    Step::Exhausted => return Ok(false),
                    Step::Reached(_) => {}
                }
            }
            let headway = (std::mem::replace(&mut left, self.nearest.0) - left) * self.unit;
            let change = if headway < HEADWAY { 2.0 } else { 0.5 };
            self.guess_anew((self.guess * change).clamp(GUESS, HASTIEST));
        }
        Ok(false)
    }

    fn guess_anew(&mut self, guess: f64) {
        let mut waiting = std::mem::take(&mut self.waiting).into_vec();
        for Reverse((whole, id, _)) in &mut waiting {
            *whole += self.rest(*id) * (guess / self.guess - 1.0);
        }
        (self.waiting, self.guess) = (waiting.into(), guess);
    }

    /// Goes on from the most promising stop, unless that is not `allowed`.
    pub(super) fn step(
        &mut self,
        waters: &mut Waters,
        allowed: impl Fn(Point) -> bool,
    ) -> Result<Step, Halt> {
        let Some(from) = self.settle_next(waters, allowed)? else { return Ok(Step::Exhausted) };
        if from == GOAL {
            self.has_arrived = true;
            return Ok(Step::Arrived);
        }
        let Stop { at, squares, cost, rate, .. } = self.stops[from];
        self.nearest = match plane::distance(at, self.goal) {
            left if left < self.nearest.0 => (left, 0),
            _ => (self.nearest.0, self.nearest.1 + 1),
        };
        for &square in &squares[..if squares[0] == squares[1] { 1 } else { 2 }] {
            let unit = waters.square(square).sizes.unit;
            for &to in self.stops_of(waters, square)?.iter() {
                let next = &self.stops[to];
                let guess = cost + plane::distance(at, next.at) * unit * rate.midpoint(next.rate);
                if !next.is_settled && guess < next.cost {
                    self.wait(to, guess, Some((from, square)));
                }
            }
        }
        Ok(Step::Reached(at))
    }

    /// Most lines lead to a stop that a better one reaches first. So a line waits with a guess of its
    /// cost, and is measured only when its turn comes.
    fn settle_next(
        &mut self,
        waters: &mut Waters,
        allowed: impl Fn(Point) -> bool,
    ) -> Result<Option<StopId>, Halt> {
        while let Some(Reverse((_, id, line))) = self.waiting.pop() {
            let Stop { at, cost: best, is_settled, .. } = self.stops[id];
            match line {
                _ if is_settled => {}
                None if id <= GOAL || allowed(at) => {
                    self.stops[id].is_settled = true;
                    return Ok(Some(id));
                }
                None => {}
                Some((from, square)) => {
                    let start = self.stops[from].at;
                    let line = if self.is_backwards { [at, start] } else { [start, at] };
                    let step = waters.cost_in(square, line)?;
                    if let Some(cost) =
                        step.map(|it| self.stops[from].cost + it).filter(|it| *it < best)
                    {
                        (self.stops[id].cost, self.stops[id].before) = (cost, Some(from));
                        self.wait(id, cost, None);
                    }
                }
            }
        }
        Ok(None)
    }

    fn wait(&mut self, id: StopId, cost: f64, line: Option<(StopId, SquareId)>) {
        self.waiting.push(Reverse((OrderedFloat(cost + self.rest(id)), id, line)));
    }

    /// The guessed cost from a stop to the goal.
    fn rest(&self, id: StopId) -> f64 {
        plane::distance(self.stops[id].at, self.goal) * self.unit * self.guess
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
            stops.push(self.stop(waters, &door, [square, across])?);
            if last_opening.replace(door.ends) == Some(door.ends) {
                continue;
            }
            let axis = usize::from(door.side % 2);
            let mut at = door.ends[0];
            while at[axis] < door.ends[1][axis] {
                let neighbour = waters.locate(beyond(&door, at))?;
                let rect = waters.square(neighbour).rect;
                for other in waters.doors(neighbour).to_vec() {
                    if other.side == (door.side + 2) % 4
                        && rect.size()[0] <= side
                        && (door.ends[0][axis]..=door.ends[1][axis]).contains(&other.at[axis])
                    {
                        stops.push(self.stop(waters, &other, [neighbour, square])?);
                    }
                }
                at[axis] = rect.max[axis];
            }
        }
        stops.sort_unstable();
        stops.dedup();
        waters.take(stops.len() * BYTES_PER_STOP / 2)?;
        Ok(self.by_square.entry(square).or_insert(stops.into()).clone())
    }

    /// The door is of the first square.
    fn stop(
        &mut self,
        waters: &mut Waters,
        door: &Door,
        squares: [SquareId; 2],
    ) -> Result<StopId, Halt> {
        let (at, count) = (door.at, self.stops.len());
        let id = *self.by_place.entry(at.map(f64::to_bits)).or_insert(count);
        if id == count {
            let rate = door.rate(&waters.zone(squares[0], at)?);
            self.stops.push(Stop {
                at,
                squares,
                rate,
                cost: f64::INFINITY,
                before: None,
                is_settled: false,
            });
        }
        Ok(id)
    }

    /// In the ship's direction, once the search has arrived.
    pub(super) fn way(&self) -> Vec<Point> {
        let mut way = self.way_back_from(GOAL);
        if self.is_backwards {
            way.reverse();
        }
        way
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
