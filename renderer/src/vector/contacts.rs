//! Finding the sides of a polygon that meet.
//!
//! Sides that follow one another lie close together, so they are boxed in groups as they come, and
//! a side is held against a whole group at once. That needs no sorting.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, i16x16};

use super::polygons::{Ring, Vertex, sides, turn};

pub(super) const LANES: usize = 16;

/// All the sides of some rings, in their order.
pub(super) struct Sides {
    pub(super) ends: Vec<[Vertex; 2]>,
    /// By side: the one that follows it in its ring.
    pub(super) next: Vec<u32>,
}

/// The least x and y, then the greatest. A tile's coordinates fit with room to spare.
type Boxes = [[i16; LANES]; 4];
const NO_BOXES: Boxes =
    [[i16::MAX; LANES], [i16::MAX; LANES], [i16::MIN; LANES], [i16::MIN; LANES]];

impl Sides {
    pub(super) fn of(rings: &[Ring]) -> Self {
        let count = rings.iter().map(Vec::len).sum();
        let mut all = Self { ends: Vec::with_capacity(count), next: Vec::with_capacity(count) };
        for ring in rings {
            let first = all.ends.len() as u32;
            all.ends.extend(sides(ring));
            all.next.extend((first + 1..all.ends.len() as u32).chain([first]));
        }
        all
    }

    /// The pairs that have any point in common, other than the joint of two neighbours.
    pub(super) fn contacts(&self) -> Vec<[usize; 2]> {
        self.contacts_of(&vec![u16::MAX; self.ends.len().div_ceil(LANES)])
    }

    /// The same, for pairs with a suspect. Each group of sides has a bit for each that is one.
    pub(super) fn contacts_of(&self, suspects: &[u16]) -> Vec<[usize; 2]> {
        dispatch!(Level::new(), simd => self.search(simd, suspects))
    }

    #[inline(always)]
    fn search<S: Simd>(&self, simd: S, suspects: &[u16]) -> Vec<[usize; 2]> {
        let mut groups = vec![NO_BOXES; suspects.len()];
        // By group: a bit for each side that the next one simply continues. Most touch nothing else.
        let mut continued = vec![0u16; suspects.len()];
        for (side, &[[a, b], [_, c]]) in self.ends.array_windows().enumerate() {
            let is_plain = (self.next[side] as usize == side + 1) & !folds_back([a, b], [b, c]);
            continued[side / LANES] |= u16::from(is_plain) << (side % LANES);
        }
        for (group, sides) in groups.iter_mut().zip(self.ends.chunks(LANES)) {
            for (lane, [a, b]) in sides.iter().enumerate() {
                let bounds = [a.x.min(b.x), a.y.min(b.y), a.x.max(b.x), a.y.max(b.y)];
                (0..4).for_each(|column| group[column][lane] = bounds[column] as i16);
            }
        }
        let mut around_groups = vec![NO_BOXES; groups.len().div_ceil(LANES)];
        for (number, group) in groups.iter().enumerate() {
            for (column, around) in around_groups[number / LANES].iter_mut().enumerate() {
                let all = i16x16::from_slice(simd, &group[column]);
                around[number % LANES] =
                    if column < 2 { all.reduce_min() } else { all.reduce_max() };
            }
        }
        let lane_of =
            |boxes: &Boxes, lane: usize| boxes.each_ref().map(|column| column[lane % LANES]);
        let mut found = Vec::new();
        for (own, group) in groups.iter().enumerate().filter(|(own, _)| suspects[*own] != 0) {
            let bounds = lane_of(&around_groups[own / LANES], own);
            for (block, around) in around_groups.iter().enumerate() {
                for near in lanes(touching(simd, around, bounds)).map(|it| block * LANES + it) {
                    // Of two suspects, the later one finds the earlier.
                    let wanted = if near < own { u16::MAX } else { !suspects[near] };
                    if wanted == 0 && near != own {
                        continue;
                    }
                    let reaching = touching(simd, group, lane_of(around, near)) & suspects[own];
                    for lane in lanes(reaching) {
                        let below = u16::from(near == own) * ((1 << lane) - 1);
                        let earlier = below & !(continued[own] & (1 << lane) >> 1);
                        let others = touching(simd, &groups[near], lane_of(group, lane));
                        for other in lanes(others & (wanted | earlier)) {
                            let pair = [near * LANES + other, own * LANES + lane];
                            if self.meet(pair) {
                                found.push(pair);
                            }
                        }
                    }
                }
            }
        }
        found
    }

    /// For sides whose boxes touch.
    #[inline]
    fn meet(&self, [first, second]: [usize; 2]) -> bool {
        let ([a, b], [c, d]) = (self.ends[first], self.ends[second]);
        if self.next[first] as usize == second || self.next[second] as usize == first {
            return folds_back([a, b], [c, d]);
        }
        (turn(a, b, c) * turn(a, b, d) <= 0) & (turn(c, d, a) * turn(c, d, b) <= 0)
    }
}

/// Whether two sides with a joint run opposite ways.
#[inline]
fn folds_back([a, b]: [Vertex; 2], [c, d]: [Vertex; 2]) -> bool {
    let ([x, y], [other_x, other_y]) = ([b.x - a.x, b.y - a.y], [d.x - c.x, d.y - c.y]);
    (x * other_y == y * other_x) & (x * other_x + y * other_y < 0)
}

/// A bit for each of the boxes that touches one more.
#[inline(always)]
fn touching<S: Simd>(simd: S, boxes: &Boxes, [left, top, right, bottom]: [i16; 4]) -> u16 {
    let across = i16x16::from_slice(simd, &boxes[0]).simd_le(right)
        & i16x16::from_slice(simd, &boxes[2]).simd_ge(left);
    let down = i16x16::from_slice(simd, &boxes[1]).simd_le(bottom)
        & i16x16::from_slice(simd, &boxes[3]).simd_ge(top);
    (across & down).to_bitmask() as u16
}

#[inline(always)]
fn lanes(mut bits: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lane
    })
}
