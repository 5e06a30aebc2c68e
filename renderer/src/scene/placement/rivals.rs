//! Finding a candidate's stronger rivals by place.
//!
//! Each batch of candidates gets a tree of boxes, and a tree of anchors for each kind that keeps
//! apart from its like. A node knows its strongest candidate that may still be in each round, so a
//! search skips a crowd that has lost as quickly as one that is far off.

use std::ops::Range;

use rustc_hash::FxHashMap;
use senc_model::plane::Rect;

use super::candidate::{Candidate, Rank, Role};
use crate::quilt::margins::MOST_ROUNDS;

const LEAF: usize = 16;

#[derive(Default)]
pub(super) struct Rivals {
    by_box: Vec<usize>,
    by_anchor: FxHashMap<u64, Vec<usize>>,
    pub(super) nodes: Vec<Node>,
    /// The candidates of each leaf lie together, the strongest first.
    pub(super) members: Vec<Member>,
    /// How many candidates have been added.
    count: usize,
}

pub(super) struct Node {
    pub(super) room: Rect,
    /// By round: the strongest candidate below that is not known to be out by then.
    pub(super) strongest: [Option<Rank>; MOST_ROUNDS],
    pub(super) below: Below,
}

#[derive(Clone)]
pub(super) enum Below {
    Nodes([usize; 2]),
    Members(Range<usize>),
}

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) candidate: usize,
    pub(super) rank: Rank,
    /// Its box, or its anchor.
    pub(super) room: Rect,
}

impl Rivals {
    /// Adds the candidates that it does not have yet.
    pub(super) fn catch_up(&mut self, candidates: &[Candidate]) {
        if self.count == candidates.len() {
            return;
        }
        let new = (self.count..).zip(&candidates[self.count..]);
        let new = new.filter(|(_, it)| it.role() != Role::Trace);
        self.count = candidates.len();
        let member =
            |candidate: usize, room| Member { candidate, rank: candidates[candidate].rank, room };
        let root = self.plant(new.clone().map(|(index, it)| member(index, it.rect)));
        self.by_box.extend(root);
        let mut keyed = Vec::from_iter(new.filter_map(|(index, it)| Some((it.spacing?.0, index))));
        keyed.sort_unstable();
        for alike in keyed.chunk_by(|a, b| a.0 == b.0) {
            let anchors = alike.iter().map(|&(_, it)| member(it, Rect::at(candidates[it].anchor)));
            let root = self.plant(anchors);
            self.by_anchor.entry(alike[0].0).or_default().extend(root);
        }
    }

    /// The trees of the anchors of those with a key; without one, those of all boxes.
    pub(super) fn roots(&self, key: Option<u64>) -> &[usize] {
        match key {
            Some(key) => self.by_anchor.get(&key).map_or(&[], Vec::as_slice),
            None => &self.by_box,
        }
    }

    /// The root of a new tree, unless that would be empty.
    fn plant(&mut self, members: impl Iterator<Item = Member>) -> Option<usize> {
        let first = self.members.len();
        self.members.extend(members);
        (first < self.members.len()).then(|| self.grow(first..self.members.len()))
    }

    /// Makes the node for some members, and those below it.
    fn grow(&mut self, range: Range<usize>) -> usize {
        let members = &mut self.members[range.clone()];
        let (room, strongest, below) = if members.len() <= LEAF {
            let room = members.iter().fold(Rect::EMPTY, |all, it| all.union(it.room));
            members.sort_unstable_by_key(|it| it.rank);
            (room, members.first().map(|it| it.rank), Below::Members(range))
        } else {
            // By their centres: wide labels in a heap must still be parted from top to bottom.
            let [width, height] = Rect::around(members.iter().map(|it| it.room.centre())).size();
            let axis = usize::from(height > width);
            let centre = |it: &Member| it.room.min[axis] + it.room.max[axis];
            let half = members.len() / 2;
            members.select_nth_unstable_by(half, |a, b| centre(a).total_cmp(&centre(b)));
            let middle = range.start + half;
            let halves = [self.grow(range.start..middle), self.grow(middle..range.end)];
            let [one, other] = halves.map(|half| &self.nodes[half]);
            let strongest = one.strongest[0].into_iter().chain(other.strongest[0]).min();
            (one.room.union(other.room), strongest, Below::Nodes(halves))
        };
        self.nodes.push(Node { room, strongest: [strongest; MOST_ROUNDS], below });
        self.nodes.len() - 1
    }
}
