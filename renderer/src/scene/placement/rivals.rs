//! Finding a candidate's stronger rivals by place.
//!
//! Each batch of candidates gets a tree of boxes. A node knows its strongest candidate that may
//! still be in each round, so a search skips a crowd that has lost as quickly as one that is far off.

use std::ops::Range;

use senc_model::plane::Rect;

use super::candidate::{Candidate, Rank, Role};
use crate::quilt::margins::MOST_ROUNDS;

const LEAF: usize = 16;

#[derive(Default)]
pub(super) struct Rivals {
    pub(super) roots: Vec<usize>,
    pub(super) nodes: Vec<Node>,
    /// The candidates of each leaf lie together, the strongest first.
    pub(super) members: Vec<Member>,
    /// How many candidates have been added.
    count: usize,
}

pub(super) struct Node {
    claim: Claim,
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
    claim: Claim,
}

/// The room that one candidate or several claim.
#[derive(Clone, Copy)]
struct Claim {
    boxes: Rect,
    /// Around the anchors of those that keep apart from their like.
    anchors: Rect,
    /// A bit for each of their keys.
    keys: u64,
}

/// Where the rivals of a candidate are sought.
#[derive(Clone, Copy)]
pub(super) enum Zone {
    /// Their boxes touch this.
    Boxes(Rect),
    /// They keep apart from their like, and their anchors lie in this; and they may have this key.
    Anchors(Rect, u64),
}

impl Rivals {
    /// Adds the candidates that it does not have yet.
    pub(super) fn catch_up(&mut self, candidates: &[Candidate]) {
        let (first, new) = (self.members.len(), (self.count..).zip(&candidates[self.count..]));
        self.members.extend(new.filter(|(_, it)| it.role() != Role::Trace).map(|(index, it)| {
            let anchors = it.spacing.map_or(Rect::EMPTY, |_| Rect::at(it.anchor));
            Member {
                candidate: index,
                rank: it.rank,
                claim: Claim {
                    boxes: it.rect,
                    anchors,
                    keys: it.spacing.map_or(0, |(key, _)| bit(key)),
                },
            }
        }));
        self.count = candidates.len();
        if first < self.members.len() {
            let root = self.grow(first..self.members.len());
            self.roots.push(root);
        }
    }

    /// Makes the node for some members, and those below it.
    fn grow(&mut self, range: Range<usize>) -> usize {
        let members = &mut self.members[range.clone()];
        let (claim, strongest, below) = if members.len() <= LEAF {
            let claim = members.iter().fold(Claim::EMPTY, |all, it| all.union(it.claim));
            members.sort_unstable_by_key(|it| it.rank);
            (claim, members.first().map(|it| it.rank), Below::Members(range))
        } else {
            // By their centres: wide labels in a heap must still be parted from top to bottom.
            let [width, height] =
                Rect::around(members.iter().map(|it| it.claim.boxes.centre())).size();
            let axis = usize::from(height > width);
            let centre = |it: &Member| it.claim.boxes.min[axis] + it.claim.boxes.max[axis];
            let half = members.len() / 2;
            members.select_nth_unstable_by(half, |a, b| centre(a).total_cmp(&centre(b)));
            let middle = range.start + half;
            let halves = [self.grow(range.start..middle), self.grow(middle..range.end)];
            let [one, other] = halves.map(|half| &self.nodes[half]);
            let strongest = one.strongest[0].into_iter().chain(other.strongest[0]).min();
            (one.claim.union(other.claim), strongest, Below::Nodes(halves))
        };
        self.nodes.push(Node { claim, strongest: [strongest; MOST_ROUNDS], below });
        self.nodes.len() - 1
    }
}

impl Node {
    pub(super) fn reaches(&self, zone: &Zone) -> bool {
        self.claim.reaches(zone)
    }
}

impl Member {
    pub(super) fn reaches(&self, zone: &Zone) -> bool {
        self.claim.reaches(zone)
    }
}

impl Claim {
    const EMPTY: Self = Self { boxes: Rect::EMPTY, anchors: Rect::EMPTY, keys: 0 };

    fn union(self, other: Self) -> Self {
        Self {
            boxes: self.boxes.union(other.boxes),
            anchors: self.anchors.union(other.anchors),
            keys: self.keys | other.keys,
        }
    }

    #[inline]
    fn reaches(&self, zone: &Zone) -> bool {
        match zone {
            Zone::Boxes(rect) => self.boxes.touches(rect),
            Zone::Anchors(rect, key) => self.keys & bit(*key) != 0 && self.anchors.touches(rect),
        }
    }
}

fn bit(key: u64) -> u64 {
    1 << (key % 64)
}
