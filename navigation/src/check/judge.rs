//! What each class of feature means to a ship that touches it.

use senc_model::units::{Metres, rounded};
use senc_model::{Feature, Levels, attribute, class};

use super::finding::{Finding, Verdict};
use super::subject::Subject;
use super::{depths, leisure, limits, overhead};
use crate::Conditions;

/// The ship and the water, in metres.
#[derive(Clone, Copy)]
pub(crate) struct Judge {
    pub(super) length: Option<f64>,
    pub(crate) beam: Option<f64>,
    pub(super) draught: Option<f64>,
    pub(super) air_draught: Option<f64>,
    pub(super) levels: Levels,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Depth,
    Land,
    /// A rock, a wreck or an obstruction, which may lie deep enough.
    Hazard,
    /// Something that stands or floats in the water.
    Structure,
    Overhead,
    Gate,
    Lock,
    LegalSize,
    Restriction,
}

impl Role {
    pub(crate) fn of(feature: &Feature) -> Option<Self> {
        use class::*;
        let has = |attribute| feature.attributes.get(attribute).is_some();
        Some(match feature.class {
            class if class.is_water() => Self::Depth,
            LAND_AREA | COASTLINE => Self::Land,
            class if class.is_hazard() => Self::Hazard,
            class if class.is_buoy_or_beacon() => Self::Structure,
            LIGHT_FLOAT | LIGHT_VESSEL | DAYMARK | INLAND_DAYMARK => Self::Structure,
            SHORELINE_CONSTRUCTION
            | INLAND_SHORELINE_CONSTRUCTION
            | MOORING_FACILITY
            | PYLON
            | PILE
            | DAM
            | DYKE
            | CAUSEWAY
            | DRY_DOCK
            | GRIDIRON
            | OFFSHORE_PLATFORM => Self::Structure,
            HULK | INLAND_HULK | PONTOON | INLAND_PONTOON | FLOATING_DOCK
            | INLAND_FLOATING_DOCK | FISHING_FACILITY | MARINE_FARM | LOG_POND | OIL_BARRIER
            | ICE_AREA | RAPIDS | WATERFALL => Self::Structure,
            BRIDGE
            | INLAND_BRIDGE
            | OVERHEAD_CABLE
            | INLAND_OVERHEAD_CABLE
            | OVERHEAD_PIPE
            | INLAND_OVERHEAD_PIPE
            | CONVEYOR
            | INLAND_CONVEYOR
            | CRANE
            | INLAND_CRANE => Self::Overhead,
            // A tunnel without a clearance is a road under the water.
            TUNNEL if has(attribute::VERTICAL_CLEARANCE) => Self::Overhead,
            GATE | INLAND_GATE => Self::Gate,
            LOCK_BASIN | INLAND_LOCK_BASIN | LOCK_BASIN_PART | EXCEPTIONAL_STRUCTURE => Self::Lock,
            PERMITTED_SIZE => Self::LegalSize,
            _ if leisure::is_zone(feature) => return None,
            RESTRICTED_AREA
            | INLAND_RESTRICTED_AREA
            | CAUTION_AREA
            | PRECAUTIONARY_AREA
            | MILITARY_AREA
            | SEAPLANE_AREA
            | ANCHORAGE
            | INLAND_ANCHORAGE
            | SEPARATION_ZONE
            | INSHORE_TRAFFIC_ZONE
            | OFFSHORE_PRODUCTION_AREA
            | SUBMARINE_LANE
            | DUMPING_GROUND
            | FERRY_ROUTE
            | INLAND_FERRY_ROUTE
            | PERMITTED_SPEED
            | NEW_OBJECT => Self::Restriction,
            NOTICE_MARK if limits::forbids_entry(feature) => Self::Restriction,
            _ if limits::restrictions(feature).next().is_some() => Self::Restriction,
            _ => return None,
        })
    }
}

impl Judge {
    pub(crate) fn new(conditions: &Conditions) -> Self {
        Self {
            length: conditions.ship.length.map(Metres::get),
            beam: conditions.ship.beam.map(Metres::get),
            draught: conditions.ship.draught.map(Metres::get),
            air_draught: conditions.ship.air_draught.map(Metres::get),
            levels: conditions.levels.resolve(Levels::default),
        }
    }

    /// The same ship, where the gauges give these levels.
    pub(crate) fn at(self, conditions: &Conditions, gauged: Levels) -> Self {
        Self { levels: conditions.levels.resolve(|| gauged), ..self }
    }

    /// `None` if the ship passes with nothing to note.
    pub(super) fn feature(&self, role: Role, subject: &Subject) -> Option<Finding> {
        self.bare(role, subject).map(|finding| finding.about(subject))
    }

    /// The same, without the feature's name and cell.
    pub(crate) fn bare(&self, role: Role, subject: &Subject) -> Option<Finding> {
        match role {
            Role::Depth => depths::water(self, subject),
            Role::Land => Some(depths::land()),
            Role::Hazard => depths::hazard(self, subject),
            Role::Structure => depths::structure(self, subject),
            Role::Overhead | Role::Gate => overhead::passage(self, subject, role),
            Role::Lock => limits::lock(self, subject),
            Role::LegalSize => Some(limits::legal_size(self, subject)),
            Role::Restriction => Some(limits::restriction(subject)),
        }
    }

    /// `depth` is in the cell's units.
    pub(crate) fn sounding(&self, subject: &Subject, depth: i32) -> Option<Finding> {
        depths::shoal(self, subject, subject.chart.cell.header.grid.metres(depth))
    }
}

/// What a limit leaves of room for a size, if both are known. Less than a millimetre is rounding.
pub(super) fn margin(limit: Option<f64>, size: Option<f64>) -> Option<f64> {
    Some(rounded(limit? - size?, 3))
}

/// `None` where the ship fits.
pub(super) fn verdict(margin: Option<f64>) -> Option<Verdict> {
    match margin {
        None => Some(Verdict::Unknown),
        Some(metres) => (metres < 0.0).then_some(Verdict::Blocked),
    }
}
