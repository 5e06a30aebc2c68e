//! Splitting paths into the edges that they share.

use rustc_hash::{FxHashMap, FxHashSet};
use senc_model::Position;

/// A segment's ends, the lesser first.
pub(super) type Segment = [Position; 2];

pub(super) fn segment(pair: &[Position]) -> Segment {
    [pair[0].min(pair[1]), pair[0].max(pair[1])]
}

/// A line or a ring, with no vertex repeated at once. A ring ends where it starts.
pub(super) struct Path {
    pub(super) positions: Vec<Position>,
    pub(super) is_ring: bool,
}

/// The vertices at which edges must end.
pub(super) struct Network(FxHashSet<Position>);

impl Network {
    /// A vertex is a node unless it joins just two segments that the same paths use.
    pub(super) fn new<'a>(paths: impl Iterator<Item = &'a Path>) -> Self {
        let mut nodes = FxHashSet::default();
        let mut users = FxHashMap::<Segment, Vec<usize>>::default();
        for (index, Path { positions, is_ring }) in paths.enumerate() {
            positions
                .windows(2)
                .for_each(|pair| users.entry(segment(pair)).or_default().push(index));
            if !is_ring {
                nodes.extend(positions.first().into_iter().chain(positions.last()));
            }
        }
        let mut meeting = FxHashMap::<Position, Vec<&[usize]>>::default();
        for (ends, users) in &users {
            ends.iter().for_each(|end| meeting.entry(*end).or_default().push(users));
        }
        meeting.retain(|_, segments| !matches!(segments[..], [one, other] if one == other));
        nodes.extend(meeting.into_keys());
        Self(nodes)
    }

    /// A path's edges in order: the vertices in the direction that every user agrees on, and
    /// whether this path runs against it.
    pub(super) fn split(&self, path: &Path) -> Vec<(Vec<Position>, bool)> {
        let mut positions = path.positions.clone();
        if path.is_ring {
            positions.pop();
            // A ring that meets nothing starts at its least vertex, as its twins will.
            let start = (0..positions.len())
                .min_by_key(|&at| (!self.0.contains(&positions[at]), positions[at]));
            positions.rotate_left(start.unwrap_or(0));
            positions.extend(positions.first().copied());
        }
        let (mut edges, mut start) = (Vec::new(), 0);
        for end in 1..positions.len() {
            if end + 1 == positions.len() || self.0.contains(&positions[end]) {
                let mut edge = positions[start..=end].to_vec();
                let reversed = edge.iter().rev().lt(edge.iter());
                if reversed {
                    edge.reverse();
                }
                edges.push((edge, reversed));
                start = end;
            }
        }
        edges
    }
}
