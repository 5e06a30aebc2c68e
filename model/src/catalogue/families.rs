//! The families of classes that compiling, portrayal and checks must all treat alike.

use super::Class;
use super::class::*;

impl Class {
    /// Water with a range of depths: a depth area or a dredged area.
    pub fn is_depth_area(self) -> bool {
        matches!(self, DEPTH_AREA | INLAND_DEPTH_AREA | DREDGED_AREA)
    }

    /// Water of any depth, known or not.
    pub fn is_water(self) -> bool {
        self.is_depth_area() || self == UNSURVEYED_AREA
    }

    /// Its areas say what the surface of the earth is.
    pub fn is_skin(self) -> bool {
        self.is_water()
            || matches!(self, LAND_AREA | FLOATING_DOCK | HULK | PONTOON)
            || matches!(self, INLAND_FLOATING_DOCK | INLAND_HULK | INLAND_PONTOON)
    }

    /// A rock, a wreck or an obstruction.
    pub fn is_hazard(self) -> bool {
        matches!(self, ROCK | INLAND_ROCK | OBSTRUCTION | WRECK)
    }

    /// A buoy or a beacon of any kind.
    pub fn is_buoy_or_beacon(self) -> bool {
        (CARDINAL_BEACON..=SPECIAL_BEACON).contains(&self)
            || (CARDINAL_BUOY..=SPECIAL_BUOY).contains(&self)
            || matches!(self, INLAND_LATERAL_BEACON | INLAND_LATERAL_BUOY)
            || matches!(self, WATERWAY_BEACON | WATERWAY_BUOY)
    }

    /// A buoy, a beacon, a light vessel or a light float.
    pub fn is_buoyage(self) -> bool {
        self.is_buoy_or_beacon() || matches!(self, LIGHT_FLOAT | LIGHT_VESSEL)
    }

    /// An aid to navigation that a skipper sees: buoyage, a light, a topmark or a notice mark.
    pub fn is_aid(self) -> bool {
        self.is_buoyage()
            || matches!(self, LIGHT | NOTICE_MARK)
            || matches!(self, TOPMARK | INLAND_TOPMARK | DAYMARK | INLAND_DAYMARK)
    }

    /// A buoy or a beacon that marks a side of a channel, or its fork.
    pub fn is_lateral_mark(self) -> bool {
        matches!(self, LATERAL_BEACON | INLAND_LATERAL_BEACON | WATERWAY_BEACON)
            || matches!(self, LATERAL_BUOY | INLAND_LATERAL_BUOY | WATERWAY_BUOY)
    }

    /// A lock's chamber.
    pub fn is_chamber(self) -> bool {
        matches!(self, LOCK_BASIN | INLAND_LOCK_BASIN)
    }

    /// It describes the chart, and not the world.
    pub fn is_meta(self) -> bool {
        (META_ACCURACY..=META_VERTICAL_DATUM).contains(&self)
            || matches!(self, INLAND_META_BUOYAGE | INLAND_META_SOUNDING_DATUM)
            || self == INLAND_META_VERTICAL_DATUM
    }
}
