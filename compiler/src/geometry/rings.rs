//! Joining an area's edges into rings, and sorting those into outer rings and holes.

use rustc_hash::FxHashMap;
use senc_model::plane::{Rect, between};
use senc_model::{EdgeUse, Position, Ring};

use crate::geometry::{Plane, Side};

/// An edge of an area, as its producer gives it.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) edge: EdgeUse,
    /// It is said to bound a hole.
    pub(crate) inner: bool,
}

/// Joined steps, which should end where they start.
pub(crate) struct Loop {
    pub(crate) edges: Vec<EdgeUse>,
    inner: bool,
}

impl Loop {
    /// From its end to its start, if it is open.
    pub(crate) fn gap(&self, plane: &Plane) -> Option<[Position; 2]> {
        let gap = [plane.ends(self.edges.last()?)[1], plane.ends(self.edges.first()?)[0]];
        (gap[0] != gap[1]).then_some(gap)
    }
}

/// Joins steps in the given order where that works, and by their ends where it does not.
pub(crate) fn chain(plane: &Plane, steps: &[Step]) -> Vec<Loop> {
    let mut pool = Pool { plane, steps, taken: vec![false; steps.len()], by_end: None };
    let mut loops = Vec::new();
    for (first, step) in steps.iter().enumerate() {
        if std::mem::replace(&mut pool.taken[first], true) {
            continue;
        }
        let mut ring = Loop { edges: vec![step.edge], inner: step.inner };
        pool.extend(&mut ring, first);
        if ring.gap(plane).is_some() {
            // An open ring may also go on before its first step.
            reverse(&mut ring.edges);
            pool.extend(&mut ring, first);
            reverse(&mut ring.edges);
        }
        loops.push(ring);
    }
    loops
}

struct Pool<'a> {
    plane: &'a Plane,
    steps: &'a [Step],
    taken: Vec<bool>,
    /// The steps that start (false) or end (true) at each node; made when order first fails.
    by_end: Option<FxHashMap<(Position, bool), Vec<usize>>>,
}

impl Pool<'_> {
    fn extend(&mut self, ring: &mut Loop, mut last: usize) {
        while let Some([end, _]) = ring.gap(self.plane) {
            let Some((next, backwards)) = self.follower(last, end) else { return };
            let edge = self.steps[next].edge;
            ring.edges.push(EdgeUse { reversed: edge.reversed != backwards, ..edge });
            (self.taken[next], last) = (true, next);
        }
    }

    /// A free step that goes on from `end`, and whether it must be turned round for that.
    fn follower(&mut self, last: usize, end: Position) -> Option<(usize, bool)> {
        let Self { plane, steps, taken, by_end } = self;
        let next = last + 1;
        if taken.get(next) == Some(&false) && plane.ends(&steps[next].edge)[0] == end {
            return Some((next, false));
        }
        let by_end = by_end.get_or_insert_with(|| {
            let mut by_end = FxHashMap::<_, Vec<_>>::default();
            for (index, step) in steps.iter().enumerate().rev() {
                for key in plane.ends(&step.edge).into_iter().zip([false, true]) {
                    by_end.entry(key).or_default().push(index);
                }
            }
            by_end
        });
        [false, true].into_iter().find_map(|backwards| {
            let waiting = by_end.get_mut(&(end, backwards))?;
            let free = std::iter::from_fn(|| waiting.pop()).find(|&index| !taken[index])?;
            Some((free, backwards))
        })
    }
}

fn reverse(edges: &mut [EdgeUse]) {
    edges.reverse();
    edges.iter_mut().for_each(|step| step.reversed ^= true);
}

/// Each outer ring with its holes, the area on their right; and whether a hole fitted in none.
/// Where a ring lies decides what it is, since producers get usage and direction wrong.
pub(crate) fn nest(plane: &Plane, loops: Vec<Loop>) -> (Vec<Ring>, bool) {
    let measured = loops.into_iter().map(|ring| (plane.area(&ring.edges).0, ring));
    let mut loops: Vec<_> = measured.filter(|(area, _)| *area != 0.0).collect();
    loops.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let mut polygons: Vec<Vec<(Rect, Ring)>> = Vec::new();
    let mut orphans = false;
    for (area, Loop { mut edges, inner }) in loops {
        let extent = plane.chain_extent(&edges);
        let within = |(around, ring): &(Rect, Ring)| {
            around.touches(&extent) && encloses(plane, ring, &edges)
        };
        // A ring in a hole is an island; one that calls itself a hole is spared that search.
        let parent = (polygons.iter())
            .rposition(|rings| within(&rings[0]) && (inner || !rings[1..].iter().any(within)));
        if parent.is_none() && inner && area < 0.0 && !polygons.is_empty() {
            orphans = true;
            continue;
        }
        let hole = parent.is_some();
        if hole != (area < 0.0) {
            reverse(&mut edges);
        }
        let ring = (extent, Ring { hole, edges: edges.into() });
        match parent {
            Some(parent) => polygons[parent].push(ring),
            None => polygons.push(vec![ring]),
        }
    }
    (polygons.into_iter().flatten().map(|(_, ring)| ring).collect(), orphans)
}

/// Judged by the first segment of the smaller ring that does not run along the larger.
fn encloses(plane: &Plane, larger: &Ring, smaller: &[EdgeUse]) -> bool {
    let segments = smaller.iter().flat_map(|step| plane.segments(step.edge));
    let mut sides = segments.map(|[a, b]| plane.side(&larger.edges, between(a, b, 0.5)));
    sides.find(|side| *side != Side::Boundary) != Some(Side::Outside)
}
