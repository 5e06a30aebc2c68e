//! From a way through doors to a track: few waypoints, and turns that a long ship can make.

use rustc_hash::FxHashSet;
use senc_model::plane::{self, Point};

use super::allowance::Halt;
use super::segment::{self, Frame};
use super::waters::Waters;

/// A waypoint is worth this many metres of fairway: near a barrier, and in open water.
const WAYPOINT: f64 = 6.0;
const OPEN_WAYPOINT: f64 = 70.0;
/// A turn costs its square in radians, times this many ship's lengths.
const TURN: f64 = 1.5;
/// What a metre costs by which the bow or the stern would swing into a barrier at a turn.
const OVERHANG: f64 = 4.0;
/// A ship is taken to be this many metres long, at least.
const SHORTEST_SHIP: f64 = 30.0;
/// Turns that cost less than this many metres are left as they are.
const SLIGHT: f64 = 12.0;

/// `length` is the ship's, in metres.
pub(super) fn track(
    waters: &mut Waters,
    way: &[Point],
    length: Option<f64>,
) -> Result<Vec<Point>, Halt> {
    let mut way = way.to_vec();
    way.dedup();
    // A second pass starts its legs at other places than the first, and so finds more.
    for _ in 0..2 {
        way = straightened(waters, &way)?;
    }
    let mut track =
        Track { waters, points: way, length: length.unwrap_or(0.0), tried: FxHashSet::default() };
    for _ in 0..4 {
        if !track.ease()? {
            break;
        }
    }
    Ok(track.points)
}

/// With each leg as long as it can be without costing more than the legs that it replaces.
fn straightened(waters: &mut Waters, way: &[Point]) -> Result<Vec<Point>, Halt> {
    let mut costs = vec![0.0];
    for leg in way.array_windows() {
        let cost = waters.cost(*leg, f64::INFINITY)?.unwrap_or(0.0);
        costs.push(costs[costs.len() - 1] + cost + WAYPOINT);
    }
    let (mut kept, mut from) = (vec![way[0]], 0);
    while from + 1 < way.len() {
        let mut pays = |to: usize| {
            let most = costs[to] - costs[from] - WAYPOINT;
            Ok::<_, Halt>(waters.cost([way[from], way[to]], most)?.is_some())
        };
        let (mut good, mut bad, mut stride) = (from + 1, way.len(), 1);
        while good + 1 < bad {
            let to =
                if bad == way.len() { (good + stride).min(bad - 1) } else { good.midpoint(bad) };
            if pays(to)? {
                (good, stride) = (to, stride * 2);
            } else {
                bad = to;
            }
        }
        kept.push(way[good]);
        from = good;
    }
    Ok(kept)
}

struct Track<'w, 'a> {
    waters: &'w mut Waters<'a>,
    points: Vec<Point>,
    /// The ship's, in metres.
    length: f64,
    /// Waypoints with their neighbours. Another try would come to the same.
    tried: FxHashSet<([u64; 2], Vec<[u64; 2]>)>,
}

impl Track<'_, '_> {
    /// Moves, splits or drops each waypoint at which the turn is awkward. False if none changed.
    fn ease(&mut self) -> Result<bool, Halt> {
        let (mut index, mut changed) = (1, false);
        while index + 1 < self.points.len() {
            let count = self.points.len();
            let around = &self.points[index.saturating_sub(2)..count.min(index + 3)];
            let around = Vec::from_iter(around.iter().map(|it| it.map(f64::to_bits)));
            if self.tried.insert((self.points[index].map(f64::to_bits), around)) {
                changed |= self.improve(index)?;
            }
            index += usize::from(self.points.len() >= count);
        }
        Ok(changed)
    }

    fn improve(&mut self, index: usize) -> Result<bool, Halt> {
        let [before, mut at, after] = [index - 1, index, index + 1].map(|it| self.points[it]);
        let is_awkward = turn_cost(self.waters, [before, at, after], self.length)? > SLIGHT;
        let mut best = (self.cost(index, &[at], f64::INFINITY)?.unwrap_or(f64::MAX), vec![at]);
        let mut offer = |track: &mut Self, points: &[Point]| {
            let cost = track.cost(index, points, best.0 - 1.0)?;
            Ok::<_, Halt>(cost.map(|cost| best = (cost, points.to_vec())).is_some())
        };
        if !offer(self, &[])? && is_awkward {
            let ship = self.length.max(SHORTEST_SHIP) / self.waters.sizes(at)?.unit;
            for stride in [0.6, 0.2, 0.06, 0.02].map(|lengths| lengths * ship) {
                let [into, out] = [[before, at], [at, after]].map(segment::direction);
                let inwards = segment::direction([into, out]);
                for (direction, sign) in
                    [into, out, inwards].into_iter().flat_map(|it| [(it, 1.0), (it, -1.0)])
                {
                    let moved = plane::add(at, plane::times(direction, sign * stride));
                    if offer(self, &[moved])? {
                        at = moved;
                    }
                }
            }
            let shorter = plane::distance(before, at).min(plane::distance(at, after));
            for cut in [2.0, 1.0, 0.5, 0.25].map(|lengths| (lengths * ship).min(0.4 * shorter)) {
                offer(self, &[before, after].map(|end| Frame::of([at, end]).point(cut)))?;
            }
        }
        let changed = best.1 != [self.points[index]];
        self.points.splice(index..=index, best.1);
        Ok(changed)
    }

    /// Of the legs and turns around a waypoint, with others in its place. `None` above `most`.
    fn cost(&mut self, index: usize, instead: &[Point], most: f64) -> Result<Option<f64>, Halt> {
        let before = &self.points[index.saturating_sub(2)..index];
        let after = &self.points[index + 1..self.points.len().min(index + 3)];
        let all = [before, instead, after].concat();
        let mut total = worth(self.waters, self.points[index])? * instead.len() as f64;
        for leg in all[before.len() - 1..=before.len() + instead.len()].array_windows() {
            let Some(cost) = self.waters.cost(*leg, most - total)? else { return Ok(None) };
            total += cost;
        }
        for corner in all.array_windows() {
            total += turn_cost(self.waters, *corner, self.length)?;
        }
        Ok((total <= most).then_some(total))
    }
}

fn worth(waters: &mut Waters, waypoint: Point) -> Result<f64, Halt> {
    let id = waters.locate(waypoint)?;
    let (room, sizes) = (waters.square(id).room(waypoint), waters.square(id).sizes);
    Ok(if room > sizes.radius + 0.99 * sizes.comfort { OPEN_WAYPOINT } else { WAYPOINT })
}

/// A ship turns about its middle, so half of it must fit beyond the corner on both courses.
fn turn_cost(
    waters: &mut Waters,
    [before, at, after]: [Point; 3],
    length: f64,
) -> Result<f64, Halt> {
    let turn = segment::turn(segment::direction([before, at]), segment::direction([at, after]));
    let id = waters.locate(at)?;
    let (room, sizes) = (waters.square(id).room(at), waters.square(id).sizes);
    let mut cost = TURN * length.max(SHORTEST_SHIP) * turn * turn;
    // The route check squares off the outside of a corner.
    let mitre = sizes.radius / libm::cos(turn.min(std::f64::consts::FRAC_PI_2) / 2.0);
    cost += 1000.0 * (mitre - room).max(0.0) * sizes.unit;
    let half = length / 2.0 / sizes.unit;
    for from in [before, after].into_iter().filter(|_| room < half + sizes.radius) {
        let tip = plane::add(at, plane::times(segment::direction([from, at]), half));
        if let Some((touch, _)) = waters.contact([at, tip])? {
            cost += OVERHANG * plane::distance(touch, tip) * sizes.unit * (10.0 * turn).min(1.0);
        }
    }
    Ok(cost)
}
