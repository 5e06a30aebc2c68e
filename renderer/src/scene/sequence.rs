//! The painting order of items that share a priority, a kind of shape and a cell.

use std::cmp::Reverse;

use senc_model::FeatureId;
use senc_preslib::internal::{Colour, Dashing, Pen};

/// The lower is painted first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sequence {
    /// The land and the water of a cell whose water is joined.
    Ground,
    /// Other areas are painted as they come.
    Area,
    /// Strokes of one pen sort together, so that they are painted as one and their joints do not
    /// show. `pass` keeps a feature's casing under its core.
    Stroke { pass: u16, pen: PenOrder },
    /// What stands at a point. No field depends on the view, so neighbouring tiles agree.
    Point {
        tier: Tier,
        feature: FeatureId,
        /// Its place among the feature's drawings.
        drawing: u16,
        /// Orders the pieces of one drawing.
        piece: u32,
    },
    /// The mark on what an update has changed.
    Update,
    /// A gauge and what it reads.
    Reading,
    /// The pin of a notice, by its place in [`Scene::notices`](super::Scene::notices).
    Notice(usize),
}

/// What lies on what, of the things at one point. From the bottom up.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Tier {
    Flare,
    /// In a generalised chart, all that is not a mark or a danger.
    Furniture,
    /// There, a danger's large symbol must not hide the buoy that marks it.
    Danger,
    Mark,
}

/// Wide lines go under narrow ones, and line styles over both.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum PenOrder {
    Simple(Reverse<u8>, Colour, Dashing),
    Styled(u32),
}

impl Sequence {
    pub(crate) fn stroke(pass: usize, pen: Pen) -> Self {
        let pen = match pen {
            Pen::Simple(pen) => PenOrder::Simple(Reverse(pen.width), pen.colour, pen.dashing),
            Pen::Complex(line) => PenOrder::Styled(line.index() as u32),
        };
        Self::Stroke { pass: pass as u16, pen }
    }
}
