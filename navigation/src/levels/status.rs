//! Saying how much of a view has live levels, and how much fell back to charted values.

use senc_model::clearance::Clearance;
use senc_model::{Feature, Geometry, Level, LevelChoice, attribute, class};

use super::Gauged;

/// Where the levels of an answer came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LevelStatus {
    /// The gauges, for every depth and clearance in it.
    Live,
    /// The gauges for some, and the chart for the others.
    Partial,
    /// The chart alone: no usable reading reaches it.
    Charted,
}

impl LevelStatus {
    /// The word for it in headers and documents.
    pub fn name(self) -> &'static str {
        match self {
            Self::Live => "live",
            Self::Partial => "partial",
            Self::Charted => "charted",
        }
    }

    /// The status of two parts of an answer together.
    pub fn and(self, other: Self) -> Self {
        if self == other { self } else { Self::Partial }
    }

    /// `None` if no live level bears on the feature.
    pub fn of(
        feature: &Feature,
        choice: LevelChoice,
        gauged: impl FnOnce() -> Gauged,
    ) -> Option<Self> {
        let is_depth = matches!(feature.geometry, Geometry::Area(_))
            && matches!(
                feature.class,
                class::DEPTH_AREA | class::INLAND_DEPTH_AREA | class::DREDGED_AREA
            );
        let [some, all] = if is_depth && choice.water == Level::Live {
            let Gauged { levels, throughout } = gauged();
            let elevated = feature.attributes.number(attribute::FIRST_ELEVATION).is_some();
            [levels, throughout].map(|it| it.water.is_some() || elevated && it.surface.is_some())
        } else if choice.clearance == Level::Live && Clearance::of(feature).height.is_some() {
            let Gauged { levels, throughout } = gauged();
            [levels, throughout].map(|it| it.clearance.is_some())
        } else {
            return None;
        };
        Some(match (some, all) {
            (true, true) => Self::Live,
            (false, false) => Self::Charted,
            _ => Self::Partial,
        })
    }
}
