//! Something that wants room on the chart, and the rules for who gives way to whom.

use senc_model::FeatureId;
use senc_model::plane::{self, Point, Rect};
use senc_preslib::internal::Pen;

use super::labels::Pending;
use crate::scene::{ItemSource, Sequence, Shape};

pub(super) struct Candidate {
    pub(super) anchor: Point,
    /// The room that it takes.
    pub(super) rect: Rect,
    pub(super) rank: Rank,
    /// Candidates with one key keep this many pixels apart.
    pub(super) spacing: Option<(u64, f64)>,
    pub(super) priority: u8,
    pub(super) sequence: Sequence,
    pub(super) source: ItemSource,
    pub(super) figure: Figure,
}

/// A candidate's claim to its room. The lower is the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub(super) role: Role,
    /// Which of a label's possible places it is: every first choice beats every second.
    pub(super) choice: u8,
    /// Higher for a deeper sounding, and for a label that matters less.
    pub(super) demerit: u32,
    /// A hash that settles ties alike in every view. The places of one label share it, and one of
    /// them at most is shown.
    pub(super) identity: u64,
}

/// From the strongest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    /// A leg or an arc: always shown, and in nothing's way.
    Line,
    /// A point's symbol, a danger, or a symbol of the display base: always shown.
    Mark,
    /// Gives way only to the same symbol on another piece of the area.
    AreaSymbol,
    /// The shoalest sounding for some way around. It gives way only to a shoaler one.
    Shoal,
    ImportantText,
    Text,
    Sounding,
    ContourLabel,
}

/// What to draw, left as light as it can be until the candidate has won.
pub(super) enum Figure {
    Shape(Shape),
    Line(Pen, Vec<Point>),
    /// A feature, and a place among its soundings.
    Sounding(FeatureId, u32),
    Label(Pending),
}

impl Candidate {
    /// The region in which its rivals have their boxes or their anchors.
    pub(super) fn zone(&self) -> Rect {
        self.rect.union(Rect::at(self.anchor).grown(self.spacing.map_or(0.0, |(_, pixels)| pixels)))
    }

    /// Whether it, or a label's halo, can leave ink in `sight`, or it is anchored there.
    pub(super) fn is_in_sight(&self, sight: Rect, ratio: f64) -> bool {
        self.rect.grown(2.0 * ratio).touches(&sight) || sight.holds(self.anchor)
    }

    pub(super) fn role(&self) -> Role {
        self.rank.role
    }

    pub(super) fn in_role(self, role: Role) -> Self {
        Self { rank: Rank { role, ..self.rank }, ..self }
    }

    /// Whether it leaves a weaker candidate no room.
    #[inline]
    pub(super) fn displaces(&self, other: &Self) -> bool {
        if let (Some((key, _)), Some((other_key, pixels))) = (self.spacing, other.spacing)
            && key == other_key
            && plane::distance(self.anchor, other.anchor) < pixels
        {
            return true;
        }
        self.rect.touches(&other.rect)
            && match (self.role(), other.role()) {
                (Role::Line, _) | (_, Role::AreaSymbol) => false,
                (role, Role::Shoal) => role == Role::Shoal,
                // An area's symbol is faint and open, and depths can be read through it.
                (Role::AreaSymbol, Role::Sounding | Role::ContourLabel) => false,
                // The standard sets a label beside or within its own feature's symbol.
                (Role::Mark | Role::AreaSymbol, _) => {
                    (self.source.sheet, self.source.rcid) != (other.source.sheet, other.source.rcid)
                }
                _ => true,
            }
    }
}
