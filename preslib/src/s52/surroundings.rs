//! What portrayal needs from beyond a feature's own cell: live water levels, and the depths that
//! other cells show beneath it.

use senc_model::{Feature, Levels, Position};

/// The answers of whoever knows the other cells and the gauges.
pub trait Surroundings {
    /// The gauges' levels over a feature of the cell: the least favourable, where they vary.
    fn levels(&self, feature: &Feature) -> Levels;

    /// The gauges' levels at one position of the cell.
    fn levels_at(&self, position: Position) -> Levels;

    /// The depth areas under the hazard that is portrayed, if any cell but its own has a say.
    fn beneath(&self) -> Option<&[Feature]>;
}

/// A cell on its own, with no gauges.
pub(crate) struct Alone;

impl Surroundings for Alone {
    fn levels(&self, _: &Feature) -> Levels {
        Levels::default()
    }

    fn levels_at(&self, _: Position) -> Levels {
        Levels::default()
    }

    fn beneath(&self) -> Option<&[Feature]> {
        None
    }
}
