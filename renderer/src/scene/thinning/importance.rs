//! What a skipper needs most, of the things that stand at points.

use senc_model::{Feature, attribute, class};
use senc_preslib::internal::{Category, Drawing};

use crate::quilt::fine_print::MAJOR_RANGE;

/// From the most important.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Importance {
    /// Those in safe water first, and then the shoalest.
    Danger {
        is_expected: bool,
        centimetres: i32,
    },
    /// A cardinal, isolated danger or junction mark.
    Junction,
    MajorLight,
    LitLateral,
    Prohibition,
    LitBuoyage,
    Lateral,
    Buoyage,
    /// A red or a green one, which marks a side of an entrance.
    SideLight,
    Light,
    Obligation,
    Information,
    /// The spot that the name of a town or a lock marks. It never gives way.
    Signpost,
    /// Bridges, gates, signals and other things of the display base or of its rank.
    Structure,
    Other,
    /// A pile or an islet. This and the next can shrink to a dot.
    Fixture,
    /// A bollard, a dolphin or a pier, which an overview can do without.
    Mooring,
}

/// A mark or a danger is left out only for one of its own kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Danger,
    Buoyage,
    Light,
    Notice,
    Furniture,
}

/// CATLAM and catlam: preferred channels, forks, turns and junctions.
const JUNCTIONS: [u32; 8] = [3, 4, 9, 10, 17, 18, 19, 20];
/// COLOUR.
const RED_AND_GREEN: [u32; 2] = [3, 4];
/// CATMOR.
const MOORING_BUOY: u32 = 7;

impl Importance {
    /// Of a feature that has this drawing, at a place where there is a light or not.
    pub(super) fn of(feature: &Feature, drawing: &Drawing, is_lit: bool) -> Self {
        use class::*;
        let has = |attribute, values: &[u32]| feature.attributes.has_any(attribute, values);
        let is_base = drawing.display.category == Category::Base;
        match feature.class {
            hazard if hazard.is_hazard() => Self::Danger {
                is_expected: !is_base,
                centimetres: (feature.least_depth_of_hazard() * 100.0) as i32,
            },
            CARDINAL_BUOY | CARDINAL_BEACON | ISOLATED_DANGER_BUOY | ISOLATED_DANGER_BEACON => {
                Self::Junction
            }
            mark if mark.is_lateral_mark() => {
                let categories = [attribute::LATERAL_CATEGORY, attribute::INLAND_LATERAL_CATEGORY];
                match (categories.iter().any(|it| has(*it, &JUNCTIONS)), is_lit) {
                    (true, _) => Self::Junction,
                    (false, true) => Self::LitLateral,
                    (false, false) => Self::Lateral,
                }
            }
            mark if mark.is_buoyage() && is_lit => Self::LitBuoyage,
            mark if mark.is_buoyage() => Self::Buoyage,
            LIGHT if feature.light_range() >= MAJOR_RANGE => Self::MajorLight,
            LIGHT if has(attribute::COLOUR, &RED_AND_GREEN) => Self::SideLight,
            LIGHT => Self::Light,
            NOTICE_MARK => match feature.attributes.choice(attribute::NOTICE_MARK_FUNCTION) {
                Some(1) => Self::Prohibition,
                Some(4 | 5) => Self::Information,
                // Some producers leave the function out. The categories start with the prohibitions.
                None if is_prohibition(feature) => Self::Prohibition,
                _ => Self::Obligation,
            },
            MOORING_FACILITY if has(attribute::MOORING_CATEGORY, &[MOORING_BUOY]) => Self::Other,
            PILE | PYLON | LAND_AREA => Self::Fixture,
            MOORING_FACILITY | SHORELINE_CONSTRUCTION | INLAND_SHORELINE_CONSTRUCTION => {
                Self::Mooring
            }
            _ if is_base || drawing.display.priority >= 7 => Self::Structure,
            _ => Self::Other,
        }
    }

    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Danger { .. } => Kind::Danger,
            Self::Junction | Self::LitLateral | Self::LitBuoyage => Kind::Buoyage,
            Self::Lateral | Self::Buoyage => Kind::Buoyage,
            Self::MajorLight | Self::SideLight | Self::Light => Kind::Light,
            Self::Prohibition | Self::Obligation | Self::Information => Kind::Notice,
            Self::Signpost | Self::Structure | Self::Other | Self::Fixture | Self::Mooring => {
                Kind::Furniture
            }
        }
    }
}

fn is_prohibition(notice: &Feature) -> bool {
    notice
        .attributes
        .choice(attribute::NOTICE_MARK_CATEGORY)
        .is_some_and(|it| (1..=22).contains(&it))
}
