//! Something that wants room on the chart, and the rules for who gives way to whom.

use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, class};
use senc_preslib::internal::Pen;

use super::labels::Pending;
use crate::quilt::Size;
use crate::scene::{ItemSource, Sequence, Shape, Tier};

/// The most pixels by which the symbol of a label reaches from its anchor, at any `symbol_scale`.
const PIN: f64 = 48.0;

pub(super) struct Candidate {
    pub(super) anchor: Point,
    /// The room that it takes.
    pub(super) rect: Rect,
    /// A turned label takes only the room along this line, up to that many pixels from it. So does
    /// one with a pin, but only against symbols: other labels keep clear of the pin too.
    pub(super) spine: Option<Box<([Point; 2], f64)>>,
    pub(super) rank: Rank,
    /// Candidates with one key keep this many pixels apart; the fewer, if they differ.
    pub(super) spacing: Option<(u64, f64)>,
    /// It is shown only if none of the other places of its identity is. Those follow it directly.
    pub(super) stands_in: bool,
    pub(super) manner: Manner,
    pub(super) piece: Piece,
}

/// How a label gets on with symbols.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Manner {
    Plain,
    /// A mark's label would seem to belong to any other mark near it. So its box has a margin of
    /// this many pixels, which only the symbols of other sites must keep out of.
    Aloof(f32),
    /// It covers any but a mark's or a danger's.
    Insistent,
}

/// An item to be.
#[derive(Clone)]
pub(super) struct Piece {
    pub(super) priority: u8,
    pub(super) sequence: Sequence,
    pub(super) source: ItemSource,
    pub(super) size: Size,
    pub(super) figure: Figure,
}

/// A candidate's claim to its room. The lower is the stronger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Rank {
    pub(super) role: Role,
    /// Which of its possible places it is: every first choice beats every second.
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
    /// A leg, an arc or a dot: always shown, and in nothing's way.
    Trace,
    /// A symbol that thinning has left: always shown.
    Mark,
    /// The arcs of a light in an overview. They give way only to those of another light.
    Beacon,
    /// The boards of a notice mark.
    Boards,
    /// Gives way to the same symbol on another piece of the area, and to any that would hide it.
    AreaSymbol,
    /// The shoalest sounding for some way around. It gives way only to a shoaler one.
    Shoal,
    /// The name of a town, an island, a waterway or a lock in an overview. Nearer, a clearance that is too low.
    Landmark,
    ImportantText,
    Text,
    Sounding,
    ContourLabel,
}

/// What to draw, left as light as it can be until the candidate has won.
#[derive(Clone)]
pub(super) enum Figure {
    Shape(Shape),
    Line(Pen, Vec<Point>),
    /// A feature and a place among its soundings, and where that lies.
    Sounding((FeatureId, u32), Point),
    Label(Pending),
    /// Pieces that are shown together or not at all.
    Group(Vec<Piece>),
}

impl Candidate {
    /// Something that is always shown. Other roles start from this.
    pub(super) fn new(anchor: Point, rect: Rect, identity: u64, piece: Piece) -> Self {
        let rank = Rank { role: Role::Mark, choice: 0, demerit: 0, identity };
        Self {
            anchor,
            rect,
            spine: None,
            rank,
            spacing: None,
            stands_in: false,
            manner: Manner::Plain,
            piece,
        }
    }

    /// Room that is kept free for something which is drawn over the chart.
    pub(super) fn reserved(rect: Rect) -> Self {
        let source =
            ItemSource { sheet: usize::MAX, class: class::NEW_OBJECT, rcid: None, group: 0 };
        let (sequence, figure) = (Sequence::Area, Figure::Group(Vec::new()));
        Self::new(
            rect.centre(),
            rect,
            0,
            Piece { priority: 0, sequence, source, size: Size::Full, figure },
        )
    }

    /// Whether it, or a label's halo, can leave ink in `sight`, or it is anchored there.
    pub(super) fn is_in_sight(&self, sight: Rect, ratio: f64) -> bool {
        // A post or a pin runs from the anchor, and takes no room of its own.
        let ink = match self.piece.figure {
            Figure::Group(_) => self.rect.union(Rect::at(self.anchor).grown(PIN * ratio)),
            _ => self.rect,
        };
        ink.grown(2.0 * ratio).touches(&sight) || sight.holds(self.anchor)
    }

    pub(super) fn role(&self) -> Role {
        self.rank.role
    }

    pub(super) fn in_role(self, role: Role) -> Self {
        Self { rank: Rank { role, ..self.rank }, ..self }
    }

    /// Whether anything but its like can leave it no room.
    pub(super) fn minds_overlaps(&self) -> bool {
        self.role() != Role::Beacon
    }

    /// Whether it leaves a weaker candidate no room.
    #[inline]
    pub(super) fn displaces(&self, other: &Self) -> bool {
        if let (Some((key, pixels)), Some((other_key, other_pixels))) =
            (self.spacing, other.spacing)
            && key == other_key
            && plane::distance(self.anchor, other.anchor) < pixels.min(other_pixels)
        {
            return true;
        }
        let [own, others] = [self, other].map(|it| (it.piece.source.sheet, it.piece.source.rcid));
        self.rect.touches(&other.rect)
            && other.minds_overlaps()
            && match (self.role(), other.role()) {
                (Role::Trace | Role::Beacon, _) => false,
                (_, Role::Boards) => self.rank.identity != other.rank.identity,
                (_, Role::AreaSymbol) if other.piece.size.is_overview() => {
                    own != others && self.core().touches(&other.core())
                }
                // The standard sets the symbols of areas with one anchor around each other.
                (_, Role::AreaSymbol) => {
                    let [width, height] = other.rect.size();
                    (f64::MIN_POSITIVE..width.min(height) / 3.0)
                        .contains(&plane::distance(self.anchor, other.anchor))
                }
                (role, Role::Shoal) => role == Role::Shoal,
                // An area's symbol is faint and open, and depths can be read through it.
                (Role::AreaSymbol, Role::Sounding | Role::ContourLabel | Role::Landmark) => false,
                (Role::Mark | Role::AreaSymbol, _) if other.manner == Manner::Insistent => {
                    !matches!(
                        self.piece.sequence,
                        Sequence::Point { tier: Tier::Flare | Tier::Furniture, .. }
                    )
                }
                (Role::Mark, _) if self.anchor != other.anchor && own != others => true,
                // The standard sets a label beside or within its own feature's symbol.
                (Role::Mark | Role::AreaSymbol, _) if own == others => false,
                _ => self.without_margin().touches(&other.without_margin()),
            }
            && self.comes_near(other)
    }

    fn without_margin(&self) -> Rect {
        match self.manner {
            Manner::Aloof(margin) => self.rect.grown(-f64::from(margin)),
            _ => self.rect,
        }
    }

    /// The middle of its box, with its anchor.
    fn core(&self) -> Rect {
        self.rect.grown_by(plane::times(self.rect.size(), -0.15)).union(Rect::at(self.anchor))
    }

    /// Whether two whose boxes touch come near each other, if one of them is turned.
    fn comes_near<'a>(&'a self, other: &'a Self) -> bool {
        let crosses = |([from, to], reach): &([Point; 2], f64), rect: Rect| {
            rect.grown(*reach).clip(*from, *to).is_some()
        };
        let spine = |label: &'a Self, rival: &Self| {
            let is_pinned = matches!(label.piece.figure, Figure::Group(_));
            label.spine.as_deref().filter(|_| !is_pinned || rival.role() < Role::Landmark)
        };
        match (spine(self, other), spine(other, self)) {
            (None, None) => true,
            (Some(spine), None) => crosses(spine, other.rect),
            (None, Some(spine)) => crosses(spine, self.rect),
            (Some((own, reach)), Some((others, other_reach))) => {
                gap(*own, *others) < reach + other_reach
            }
        }
    }
}

/// The least distance between two segments.
fn gap(one: [Point; 2], other: [Point; 2]) -> f64 {
    let to_segment = |(end, [from, to]): (Point, [Point; 2])| {
        let ([x, y], [across, down]) = (plane::sub(end, from), plane::sub(to, from));
        let along =
            (x * across + y * down) / (across * across + down * down).max(f64::MIN_POSITIVE);
        plane::distance(end, plane::between(from, to, along.clamp(0.0, 1.0)))
    };
    let ends = [(one[0], other), (one[1], other), (other[0], one), (other[1], one)];
    plane::meeting(one, other)
        .map_or_else(|| ends.map(to_segment).into_iter().fold(f64::MAX, f64::min), |_| 0.0)
}
