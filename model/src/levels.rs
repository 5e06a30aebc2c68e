//! How high the water stands, and what that makes of charted depths and clearances.

use crate::units::Metres;
use crate::{Feature, attribute};

/// The water's height above one of the chart's reference levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::exhaustive_enums, reason = "given or measured")]
pub enum Level {
    /// The same everywhere.
    Fixed(Metres),
    /// As the gauges read.
    Live,
}

impl Level {
    /// The reference level itself, at which charted values hold.
    pub const CHARTED: Self = Self::Fixed(Metres::ZERO);

    /// Its height in metres, unless that varies from place to place.
    pub fn fixed(self) -> Option<f64> {
        match self {
            Self::Fixed(metres) => Some(metres.get()),
            Self::Live => None,
        }
    }
}

/// The levels that a user asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct LevelChoice {
    /// Above the reference level of depths.
    pub water: Level,
    /// Above the reference level of clearances.
    pub clearance: Level,
}

impl Default for LevelChoice {
    fn default() -> Self {
        Self { water: Level::CHARTED, clearance: Level::CHARTED }
    }
}

impl LevelChoice {
    /// Whether a level comes from the gauges.
    pub fn is_live(&self) -> bool {
        self.water == Level::Live || self.clearance == Level::Live
    }

    /// The levels at one place. `gauged` is only called if one of them is live.
    pub fn resolve(&self, gauged: impl FnOnce() -> Levels) -> Levels {
        let live = if self.is_live() { gauged() } else { Levels::default() };
        let choose = |level, live| match level {
            Level::CHARTED => None,
            Level::Fixed(metres) => Some(metres.get()),
            Level::Live => live,
        };
        Levels {
            water: choose(self.water, live.water),
            clearance: choose(self.clearance, live.clearance),
            surface: live.surface.filter(|_| self.water == Level::Live),
        }
    }
}

/// How high the water stands at one place, in metres. Where a level is `None`, charted values hold.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[expect(clippy::exhaustive_structs, reason = "whoever makes levels must think of each")]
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
