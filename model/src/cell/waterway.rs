//! The features that a waterway is made of, which a gazetteer keeps whole.

use crate::{Feature, attribute, class};

/// What a feature is to a waterway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WaterwayPart {
    /// Its centre line.
    Axis,
    /// A kilometre or mile mark, installed or not.
    DistanceMark,
    /// A lock basin, or a ship lift.
    Chamber,
    /// A part of a basin that can be used alone.
    ChamberPart,
    /// A lock's gate.
    LockGate,
    /// A bridge, or a piece of one.
    Bridge,
    /// A water level gauge.
    Gauge,
}

impl WaterwayPart {
    /// What the feature is to a waterway, if anything.
    pub fn of(feature: &Feature) -> Option<Self> {
        const LOCK_GATE: [u32; 1] = [4];
        const SHIP_LIFTS: [u32; 3] = [1, 3, 4];
        let is = |category, choices| feature.attributes.has_any(category, choices);
        Some(match feature.class {
            class::WATERWAY_AXIS => Self::Axis,
            class::DISTANCE_MARK | class::INLAND_DISTANCE_MARK => Self::DistanceMark,
            class::LOCK_BASIN | class::INLAND_LOCK_BASIN => Self::Chamber,
            class::EXCEPTIONAL_STRUCTURE
                if is(attribute::EXCEPTIONAL_STRUCTURE_CATEGORY, &SHIP_LIFTS) =>
            {
                Self::Chamber
            }
            class::LOCK_BASIN_PART => Self::ChamberPart,
            class::GATE | class::INLAND_GATE if is(attribute::GATE_CATEGORY, &LOCK_GATE) => {
                Self::LockGate
            }
            class::BRIDGE | class::INLAND_BRIDGE => Self::Bridge,
            class::WATERWAY_GAUGE => Self::Gauge,
            _ => return None,
        })
    }
}
