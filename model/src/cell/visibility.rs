//! From how far off a feature can be seen. The compiler keeps in overviews what the renderer may
//! want there, so both must ask the same questions.

use crate::{Feature, Geometry, WaterwayPart, attribute, class};

/// S-52's range for a light that states none, in nautical miles.
const DEFAULT_RANGE: f64 = 9.0;
/// CATDIS: a mark that is not installed, as a board on the bank is.
const ON_THE_AXIS: [u32; 1] = [1];

impl Feature {
    /// The scale denominator up to which a generalised chart keeps what [lasts](Self::lasts).
    pub const LASTING_SCALE: f64 = 150_000.0;

    /// Whether a generalised chart would mislead without it, whatever its SCAMIN: a mark that shows
    /// the way, a bridge at sea, or water that is charted on top of land.
    pub fn lasts(&self) -> bool {
        use class::*;
        match self.class {
            LAKE | DOCK | CANAL | RIVER => matches!(self.geometry, Geometry::Area(_)),
            BRIDGE => !matches!(self.geometry, Geometry::Point(..)),
            SPECIAL_BEACON | SPECIAL_BUOY => false,
            other => other.is_buoyage(),
        }
    }

    /// The largest scale denominator at which it shows (SCAMIN). Producers write 0 for none, and
    /// hiding the skin of the earth would leave holes in the chart.
    pub fn minimum_scale(&self) -> Option<f64> {
        self.attributes.number(attribute::MINIMUM_SCALE).filter(|scale| !self.skin && *scale > 0.0)
    }

    /// Whether it can have drawings that ignore its SCAMIN: dangers, the safety contour, and the
    /// landmarks of a waterway.
    pub fn may_outlast_scamin(&self) -> bool {
        use class::*;
        let distance = || self.attributes.number(attribute::WATERWAY_DISTANCE);
        self.class.is_hazard()
            || self.class.is_depth_area()
            || matches!(self.class, META_COVERAGE | WATERWAY_AXIS | NAMED_WATER)
            || matches!(self.class, LOCK_BASIN | INLAND_LOCK_BASIN | LOCK_BASIN_PART | LOCK_AREA)
            || matches!(self.class, DISTANCE_MARK | INLAND_DISTANCE_MARK)
                && distance().is_some_and(|distance| distance.fract() == 0.0)
    }

    /// For a rock, a wreck or an obstruction: the depth to assume over it when ranking dangers.
    pub fn least_depth_of_hazard(&self) -> f64 {
        /// S-52's depth for a wreck that is not dangerous.
        const HARMLESS: f64 = 20.1;
        let has = |attribute, values: &[u32]| self.attributes.has_any(attribute, values);
        // CATOBS: foul ground. CATWRK: not dangerous.
        let is_harmless =
            || has(attribute::OBSTRUCTION_CATEGORY, &[7]) || has(attribute::WRECK_CATEGORY, &[1]);
        let unsounded = || if is_harmless() { HARMLESS } else { 0.0 };
        self.attributes.number(attribute::SOUNDING_VALUE).unwrap_or_else(unsounded)
    }

    /// Whether it is the area of a fairway.
    pub fn is_fairway(&self) -> bool {
        self.class == class::FAIRWAY && matches!(self.geometry, Geometry::Area(_))
    }

    /// Whether it is a distance mark on a waterway's axis.
    pub fn is_mark_on_axis(&self) -> bool {
        let categories =
            [attribute::DISTANCE_MARK_CATEGORY, attribute::INLAND_DISTANCE_MARK_CATEGORY];
        WaterwayPart::of(self) == Some(WaterwayPart::DistanceMark)
            && categories.iter().any(|category| self.attributes.has_any(*category, &ON_THE_AXIS))
    }

    /// Whether it is a light that may draw a line as long as its range.
    pub fn has_beam(&self) -> bool {
        let has = |attribute| self.attributes.known(attribute).is_some();
        self.class == class::LIGHT && (has(attribute::ORIENTATION) || has(attribute::SECTOR_START))
    }

    /// A light's range in nautical miles.
    pub fn light_range(&self) -> f64 {
        self.attributes.number(attribute::NOMINAL_RANGE).unwrap_or(DEFAULT_RANGE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Attribute, Value};

    fn distance_mark(attributes: &[(Attribute, i64)]) -> Feature {
        let attributes = attributes.iter().map(|(code, it)| (*code, Value::Integer(*it))).collect();
        Feature { class: class::INLAND_DISTANCE_MARK, attributes, ..Feature::default() }
    }

    #[test]
    fn a_scamin_of_zero_is_none() {
        let scale = |scamin| distance_mark(&[(attribute::MINIMUM_SCALE, scamin)]).minimum_scale();
        assert_eq!([scale(0), scale(22_000)], [None, Some(22_000.0)]);
    }

    #[test]
    fn either_category_puts_a_mark_on_the_axis() {
        for code in [attribute::DISTANCE_MARK_CATEGORY, attribute::INLAND_DISTANCE_MARK_CATEGORY] {
            let is_on_axis = |category| distance_mark(&[(code, category)]).is_mark_on_axis();
            assert_eq!([is_on_axis(1), is_on_axis(3)], [true, false]);
        }
    }
}
