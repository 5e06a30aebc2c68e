//! The symbols that share a position, which stay or go together, and who gives way to whom.

use std::ops::Range;

use senc_model::plane::{self, Point, Rect};

use super::importance::{Importance, Kind};
use crate::quilt::Size;
use crate::quilt::margins::RIVALRY;

/// Sites that are fewer pixels apart than this are a blot, however small their symbols.
pub(super) const LEAST_GAP: f64 = 6.5;
/// Near a chart's own scale, things this many pixels apart were meant to share a position.
pub(super) const ONE_SPOT: f64 = 1.0;

#[derive(Clone)]
pub(crate) struct Site {
    pub(crate) at: Point,
    /// Around its symbols, without the flares of its lights.
    pub(crate) rect: Rect,
    pub(crate) size: Size,
    /// The rank of its sheet.
    pub(crate) sheet: usize,
    /// Its places among the features of the [`Thinning`](super::Thinning).
    pub(crate) features: Range<usize>,
    /// That of the most important thing here. Buoyage decides over what else it carries.
    pub(crate) importance: Importance,
    /// The first colour of a lateral mark, or of a red or green light.
    pub(crate) side: Option<u32>,
    /// A hash that settles ties alike in every view.
    pub(crate) identity: u64,
}

impl Site {
    /// The lower is the stronger.
    pub(super) fn rank(&self) -> (Importance, u64) {
        (self.importance, self.identity)
    }

    pub(crate) fn is_prohibition(&self) -> bool {
        self.importance == Importance::Prohibition
    }

    pub(super) fn kind(&self) -> Kind {
        self.importance.kind()
    }

    /// Whether a site must go if this one stays.
    pub(super) fn displaces(&self, other: &Self, ratio: f64) -> bool {
        let pixels = plane::distance(self.at, other.at) / ratio;
        // A mark with a side may yet move away from the one that it stands for.
        let leeway = if self.side.is_some() { (LEAST_GAP - ONE_SPOT) / 2.0 } else { 0.0 };
        if pixels > RIVALRY - leeway
            || self.rank() >= other.rank()
            || other.importance == Importance::Signpost
        {
            return false;
        }
        let is_overview = other.size.is_overview();
        let may_replace = match (self.kind(), other.kind()) {
            (own, other) if own == other && own != Kind::Furniture => true,
            (_, Kind::Furniture) => {
                is_overview || pixels > ONE_SPOT || other.importance >= Importance::Fixture
            }
            // From afar, a light or a board beside a buoy is one mark with it.
            (Kind::Buoyage | Kind::Light, Kind::Light | Kind::Notice) => {
                is_overview && pixels < LEAST_GAP
            }
            _ => false,
        };
        may_replace
            && match self.is_opposite(other) {
                // A channel keeps both its sides. Its buoys are moved apart, if they can be.
                true if self.kind() == Kind::Buoyage && other.kind() == Kind::Buoyage => {
                    pixels < ONE_SPOT
                }
                true => pixels < LEAST_GAP,
                false => pixels < LEAST_GAP || self.claim().touches(&other.claim()),
            }
    }

    /// Whether they mark different sides.
    pub(super) fn is_opposite(&self, other: &Self) -> bool {
        self.side.zip(other.side).is_some_and(|(own, other)| own != other)
    }

    /// The room in which it suffers no other symbol.
    fn claim(&self) -> Rect {
        let share = match (self.importance, self.kind(), self.size) {
            (Importance::Fixture | Importance::Mooring, ..) => return Rect::at(self.at),
            (_, _, Size::Small) => 1.3,
            (_, Kind::Notice, _) | (_, _, Size::Reduced) => 1.0,
            // Near its own scale, a chart loses only what would be half hidden.
            (_, Kind::Buoyage | Kind::Light, _) => 0.45,
            _ => 0.7,
        };
        Rect::at(self.rect.centre()).grown_by(plane::times(self.rect.size(), share / 2.0))
    }
}
