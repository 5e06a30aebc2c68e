//! Rebuilding rings that touch or cross themselves, as the even-odd rule fills them.
//!
//! Simplified charts have many such rings, each with only a few contacts. So unlike a general
//! overlay, this works on the strands between contacts, and never sorts the other vertices.

use std::cmp::Ordering;

use super::contacts::{LANES, Sides};
use super::polygons::{self, Ring, Vertex, doubled_area, surrounds, turn};

/// Rounding a crossing bends its sides, which may then cross others. It seldom goes on for long.
const MOST_ROUNDS: usize = 8;

/// Valid polygons, each outer ring followed by its holes. `None` if crossings keep coming.
pub(super) fn untangle(mut sides: Sides, mut contacts: Vec<[usize; 2]>) -> Option<Vec<Ring>> {
    let mut junctions = vec![false; sides.ends.len()];
    for _ in 0..MOST_ROUNDS {
        let bent;
        (sides, junctions, bent) = split(&sides, junctions, &contacts);
        if bent.iter().all(|group| *group == 0) {
            return nest(Graph::new(&sides, &junctions).rings(&sides)?);
        }
        contacts = sides.contacts_of(&bent);
    }
    None
}

/// Gives the sides a vertex wherever another meets them. Also gives, by side, whether it starts at
/// such a junction, and the sides that have been bent, as suspects.
fn split(
    sides: &Sides,
    mut starts_junction: Vec<bool>,
    contacts: &[[usize; 2]],
) -> (Sides, Vec<bool>, Vec<u16>) {
    let mut cuts = Vec::with_capacity(2 * contacts.len());
    for &pair in contacts {
        let mut join = |at: Vertex| {
            for side in pair {
                match sides.ends[side] {
                    [from, _] if at == from => starts_junction[side] = true,
                    [_, to] if at == to => starts_junction[sides.next[side] as usize] = true,
                    [from, to] => cuts.push((side, dot(from, to, at), [at.x, at.y])),
                }
            }
        };
        let [[a, b], [c, d]] = pair.map(|side| sides.ends[side]);
        let (before, after) = (turn(c, d, a), turn(c, d, b));
        if before * after < 0 && turn(a, b, c) * turn(a, b, d) < 0 {
            let fraction = before as f64 / (before - after) as f64;
            let along = |from: i32, to: i32| {
                from + senc_model::plane::round(f64::from(to - from) * fraction) as i32
            };
            let crossing = Vertex::new(along(a.x, b.x), along(a.y, b.y));
            join(crossing);
            continue;
        }
        for (end, [from, to]) in [(a, [c, d]), (b, [c, d]), (c, [a, b]), (d, [a, b])] {
            if turn(from, to, end) == 0 && dot(end, from, to) <= 0 {
                join(end);
            }
        }
    }
    cuts.sort_unstable();
    cuts.dedup();
    let count = sides.ends.len() + cuts.len();
    let mut parts = Sides { ends: Vec::with_capacity(count), next: Vec::with_capacity(count) };
    let (mut junctions, mut cuts, mut first) = (Vec::with_capacity(count), &cuts[..], 0);
    let mut bent = vec![0; count.div_ceil(LANES)];
    for (side, &[start, to]) in sides.ends.iter().enumerate() {
        let (mut from, first_part, mut is_bent) = (start, parts.ends.len(), false);
        junctions.push(starts_junction[side]);
        while let Some((&(_, _, [x, y]), rest)) = cuts.split_first().filter(|it| it.0.0 == side) {
            parts.ends.push([from, Vertex::new(x, y)]);
            junctions.push(true);
            is_bent |= turn(start, to, Vertex::new(x, y)) != 0;
            (from, cuts) = (Vertex::new(x, y), rest);
        }
        parts.ends.push([from, to]);
        if is_bent {
            (first_part..parts.ends.len())
                .for_each(|part| bent[part / LANES] |= 1 << (part % LANES));
        }
        if sides.next[side] as usize <= side {
            parts.next.extend((first + 1..parts.ends.len() as u32).chain([first]));
            // A ring's first vertex ends a strand too, so that no strand wraps around.
            junctions[first as usize] = true;
            first = parts.ends.len() as u32;
        }
    }
    (parts, junctions, bent)
}

/// Of the steps from `origin` to two vertices.
fn dot(origin: Vertex, a: Vertex, b: Vertex) -> i32 {
    (a.x - origin.x) * (b.x - origin.x) + (a.y - origin.y) * (b.y - origin.y)
}

/// One of the two ways along a strand of sides, which runs from a junction to the next.
#[derive(Clone, Copy)]
struct Way {
    from: Vertex,
    towards: Vertex,
    /// Twice its strand's number, and one more if it runs backwards.
    name: usize,
}

struct Graph {
    /// The first side of each strand, and lastly the number of sides.
    strands: Vec<usize>,
    /// By name: the next way clockwise around its junction. A strand that another cancels has none.
    clockwise: Vec<Option<usize>>,
}

impl Graph {
    fn new(sides: &Sides, junctions: &[bool]) -> Self {
        let starts = (0..junctions.len()).filter(|side| junctions[*side]);
        let strands: Vec<usize> = starts.chain([junctions.len()]).collect();
        let mut ways = Vec::with_capacity(2 * strands.len());
        for (name, &[first, past]) in (0..).step_by(2).zip(strands.array_windows()) {
            let ([from, towards], [before, end]) = (sides.ends[first], sides.ends[past - 1]);
            ways.push(Way { from, towards, name });
            ways.push(Way { from: end, towards: before, name: name + 1 });
        }
        let mut clockwise = vec![None; ways.len()];
        ways.sort_unstable_by_key(|way| (i64::from(way.from.x) << 32) + i64::from(way.from.y));
        let mut kept = Vec::with_capacity(8);
        for junction in ways.chunk_by_mut(|a, b| a.from == b.from) {
            junction.sort_unstable_by(|a, b| by_angle(a, b).then(a.name.cmp(&b.name)));
            // Sides that lie on one another cancel in pairs, and both their ends keep the same one.
            let alike = junction.chunk_by(|a, b| a.towards == b.towards);
            kept.clear();
            kept.extend(alike.filter(|ways| ways.len() % 2 == 1).map(|ways| ways[0].name));
            for (name, next) in kept.iter().zip(kept.iter().cycle().skip(1)) {
                clockwise[*name] = Some(*next);
            }
        }
        Self { strands, clockwise }
    }

    /// By name: whether the fill lies on a way's right. Around a junction, that alternates.
    fn fills(&self, sides: &Sides) -> Vec<Option<bool>> {
        let (mut fills, mut waiting) = (vec![None; self.clockwise.len()], Vec::new());
        for seed in (0..fills.len()).step_by(2).filter(|name| self.clockwise[*name].is_some()) {
            if fills[seed].is_none() {
                waiting.push((seed, is_filled_on_the_right(sides, self.strands[seed / 2])));
            }
            while let Some((name, filled)) = waiting.pop() {
                if fills[name].is_none() {
                    fills[name] = Some(filled);
                    waiting.push((name ^ 1, !filled));
                    waiting.extend(self.clockwise[name].map(|next| (next, !filled)));
                }
            }
        }
        fills
    }

    /// Walks around each filled face, and parts the walk into rings where it touches itself.
    fn rings(&self, sides: &Sides) -> Option<Vec<Ring>> {
        let mut fills = self.fills(sides);
        let (mut rings, mut walk, mut passed) = (Vec::new(), Ring::new(), Vec::new());
        for first in 0..fills.len() {
            // It follows the ways with the fill on their left, and turns the rings round at the end.
            let mut name = first;
            while fills[name].take_if(|filled| !*filled).is_some() {
                let strand = &sides.ends[self.strands[name / 2]..self.strands[name / 2 + 1]];
                passed.push(walk.len());
                let end = if name % 2 == 0 {
                    walk.extend(strand.iter().map(|[from, _]| from));
                    strand.last()?[1]
                } else {
                    walk.extend(strand.iter().rev().map(|[_, to]| to));
                    strand.first()?[0]
                };
                if let Some(earlier) = passed.iter().rposition(|start| walk[*start] == end) {
                    rings.push(walk.drain(passed[earlier]..).rev().collect());
                    passed.truncate(earlier);
                }
                name = self.clockwise[name ^ 1]?;
            }
            if !walk.is_empty() {
                return None;
            }
        }
        Some(rings)
    }
}

/// Clockwise, for two ways from one junction.
fn by_angle(a: &Way, b: &Way) -> Ordering {
    let half = |way: &Way| (way.towards.y, way.towards.x) < (way.from.y, way.from.x);
    half(a).cmp(&half(b)).then_with(|| 0.cmp(&turn(a.from, a.towards, b.towards)))
}

/// Counts the sides that a ray from the middle of this one crosses, eastwards or else southwards.
fn is_filled_on_the_right(sides: &Sides, side: usize) -> bool {
    let [from, to] = sides.ends[side];
    let is_level = from.y == to.y;
    let turned = |it: Vertex| if is_level { Vertex::new(it.y, -it.x) } else { it };
    let [from, to] = [from, to].map(turned);
    let middle = Vertex::new(from.x + to.x, from.y + to.y);
    let all = sides.ends.iter().map(|ends| ends.map(turned));
    let is_filled_to_the_east = surrounds(all, middle);
    is_filled_to_the_east == (to.y < from.y)
}

/// Puts each hole behind the smallest outer ring around it.
fn nest(rings: Vec<Ring>) -> Option<Vec<Ring>> {
    let sized = rings.into_iter().map(|ring| (doubled_area(&ring), ring));
    let (mut outer, holes): (Vec<_>, Vec<_>) = sized.partition(|(area, _)| *area > 0);
    if holes.is_empty() {
        return Some(outer.into_iter().map(|(_, ring)| ring).collect());
    }
    outer.sort_by_key(|(area, _)| *area);
    let mut polygons: Vec<Vec<Ring>> = outer.into_iter().map(|(_, ring)| vec![ring]).collect();
    for (_, hole) in holes {
        let middle = Vertex::new(hole[0].x + hole[1].x, hole[0].y + hole[1].y);
        // What lies in none of the others lies in the largest.
        let (largest, others) = polygons.split_last_mut()?;
        let is_around = |polygon: &&mut Vec<Ring>| surrounds(polygons::sides(&polygon[0]), middle);
        others.iter_mut().find(is_around).unwrap_or(largest).push(hole);
    }
    Some(polygons.into_iter().flatten().collect())
}
