//! Finding a candidate's stronger rivals by place.
//!
//! Each batch of candidates gets a tree of boxes. A node knows its strongest candidate that may
//! still be in each round, so a search skips a crowd that has lost as quickly as one that is far off.

use std::ops::Range;

use senc_model::plane::Rect;

use super::candidate::{Candidate, Role, Standing};
use crate::quilt::margins::ROUNDS;

const LEAF: usize = 12;

#[derive(Default)]
pub(super) struct Rivals {
    pub(super) roots: Vec<usize>,
    pub(super) nodes: Vec<Node>,
    /// The candidates of each leaf lie together.
    pub(super) members: Vec<Member>,
    /// How many candidates have been added.
    count: usize,
}

pub(super) struct Node {
    claim: Claim,
    /// By round: the strongest candidate below that is not known to be out by then.
    pub(super) strongest: [Option<Standing>; ROUNDS],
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
    pub(super) standing: Standing,
    claim: Claim,
}

/// The room that one candidate or several claim.
#[derive(Clone, Copy)]
struct Claim {
    boxes: Rect,
    /// Around the anchors of those that keep apart from their like.
    anchors: Rect,
}

/// Where the rivals of a candidate are sought.
#[derive(Clone, Copy)]
pub(super) enum Zone {
    /// Their boxes touch this.
    Boxes(Rect),
    /// They keep apart from their like, and their anchors lie in this.
    Anchors(Rect),
}

impl Rivals {
    /// Adds the candidates that it does not have yet.
    pub(super) fn catch_up(&mut self, candidates: &[Candidate]) {
        let (first, new) = (self.members.len(), (self.count..).zip(&candidates[self.count..]));
        self.members.extend(new.filter(|(_, it)| it.role() != Role::Line).map(|(index, it)| {
            let anchors = it.spacing.map_or(Rect::EMPTY, |_| Rect::at(it.anchor));
            Member {
                candidate: index,
                standing: it.standing,
                claim: Claim { boxes: it.rect, anchors },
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
        let empty = Claim { boxes: Rect::EMPTY, anchors: Rect::EMPTY };
        let claim = members.iter().fold(empty, |all, it| Claim {
            boxes: all.boxes.union(it.claim.boxes),
            anchors: all.anchors.union(it.claim.anchors),
        });
        let strongest = [members.iter().map(|it| it.standing).min(); ROUNDS];
        let below = if members.len() <= LEAF {
            Below::Members(range)
        } else {
            // By their centres: wide labels in a heap must still be parted from top to bottom.
            let [width, height] =
                Rect::around(members.iter().map(|it| it.claim.boxes.centre())).size();
            let centre = |it: &Member| it.claim.boxes.centre()[usize::from(height > width)];
            let half = members.len() / 2;
            members.select_nth_unstable_by(half, |a, b| centre(a).total_cmp(&centre(b)));
            let middle = range.start + half;
            Below::Nodes([self.grow(range.start..middle), self.grow(middle..range.end)])
        };
        self.nodes.push(Node { claim, strongest, below });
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
    #[inline]
    fn reaches(&self, zone: &Zone) -> bool {
        match zone {
            Zone::Boxes(rect) => self.boxes.touches(rect),
            Zone::Anchors(rect) => self.anchors.touches(rect),
        }
    }
}
