//! What portrayal needs from beyond a feature's own cell: live water levels, and the depths that
//! other cells show beneath it.

use senc_store::{Feature, Position, attribute};

use crate::options::{Level, Options};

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

/// How high the water stands at one place, in metres. Where a level is `None`, charted values hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Levels {
    /// Above the reference level of depths.
    pub water: Option<f64>,
    /// Above the reference level of clearances.
    pub clearance: Option<f64>,
    /// Above the datum of bottom elevations (`eleva1`, `eleva2`).
    pub surface: Option<f64>,
}

impl Levels {
    /// A charted depth as it is now.
    pub fn depth(&self, charted: f64) -> f64 {
        self.water.map_or(charted, |level| to_millimetres(charted + level))
    }

    /// A charted vertical clearance as it is now.
    pub fn headroom(&self, charted: f64) -> f64 {
        self.clearance.map_or(charted, |level| to_millimetres(charted - level).max(0.0))
    }

    /// The least and the greatest depth of an area, as far as they are known. The elevations of its
    /// bottom count where the surface's is known, and its charted depths otherwise.
    pub fn depth_range(&self, area: &Feature) -> [Option<f64>; 2] {
        let number = |attribute| area.attributes.number(attribute);
        let elevations = self.surface.and_then(|surface| {
            Some((
                surface,
                number(attribute::FIRST_ELEVATION)?,
                number(attribute::SECOND_ELEVATION),
            ))
        });
        match elevations {
            // Producers differ on which of the two is the higher.
            Some((surface, first, second)) => {
                [Some(first.max(second.unwrap_or(first))), second.map(|it| it.min(first))]
                    .map(|bottom| Some(to_millimetres(surface - bottom?)))
            }
            None => [attribute::LEAST_DEPTH, attribute::GREATEST_DEPTH]
                .map(|attribute| Some(self.depth(number(attribute)?))),
        }
    }
}

/// So that 1.7 and 0.3 make the 2 that a contour is compared with.
fn to_millimetres(metres: f64) -> f64 {
    (metres * 1000.0).round() / 1000.0
}

impl Options {
    /// Whether a level comes from the gauges.
    pub fn is_live(&self) -> bool {
        self.water_level == Level::Live || self.clearance_level == Level::Live
    }

    /// The levels that these options ask for. `gauged` is only called if one of them is live.
    pub fn levels(&self, gauged: impl FnOnce() -> Levels) -> Levels {
        let live = if self.is_live() { gauged() } else { Levels::default() };
        let choose = |level, live| match level {
            Level::CHARTED => None,
            Level::Fixed(metres) => Some(metres.get()),
            Level::Live => live,
        };
        Levels {
            water: choose(self.water_level, live.water),
            clearance: choose(self.clearance_level, live.clearance),
            surface: live.surface.filter(|_| self.water_level == Level::Live),
        }
    }
}
