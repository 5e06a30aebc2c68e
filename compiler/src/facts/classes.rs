//! The families of classes that the compiler treats alike.

use senc_store::{Class, Feature, attribute, class};

pub(crate) fn is_depth_area(class: Class) -> bool {
    matches!(class, class::DEPTH_AREA | class::INLAND_DEPTH_AREA | class::DREDGED_AREA)
}

pub(crate) fn is_water(class: Class) -> bool {
    is_depth_area(class) || class == class::UNSURVEYED_AREA
}

pub(crate) fn is_skin(class: Class) -> bool {
    use class::*;
    is_water(class)
        || matches!(class, LAND_AREA | FLOATING_DOCK | HULK | PONTOON)
        || matches!(class, INLAND_FLOATING_DOCK | INLAND_HULK | INLAND_PONTOON)
}

pub(crate) fn is_hazard(class: Class) -> bool {
    matches!(class, class::ROCK | class::INLAND_ROCK | class::OBSTRUCTION | class::WRECK)
}

/// An area that says where the cell has data.
pub(crate) fn is_coverage(feature: &Feature) -> bool {
    const COVERED: u32 = 1;
    feature.class == class::META_COVERAGE
        && feature.attributes.choice(attribute::COVERAGE_CATEGORY) == Some(COVERED)
        && matches!(feature.geometry, senc_store::Geometry::Area(_))
}

/// A meta class whose attributes hold for the features within it.
pub(super) fn is_inherited(class: Class) -> bool {
    use class::*;
    matches!(class, META_SCALE | META_ACCURACY | META_QUALITY | META_RELIABILITY)
        || matches!(class, META_BUOYAGE | META_SOUNDING_DATUM | META_VERTICAL_DATUM)
        || matches!(
            class,
            INLAND_META_BUOYAGE | INLAND_META_SOUNDING_DATUM | INLAND_META_VERTICAL_DATUM
        )
}

/// Whether datums, buoyage or quality bear on a feature.
pub(super) fn inherits(feature: &Feature) -> bool {
    use attribute::*;
    let measures = |(code, _)| {
        matches!(code, VERTICAL_CLEARANCE | CLEARANCE_CLOSED | CLEARANCE_OPEN | SAFE_CLEARANCE)
            || matches!(code, LEAST_DEPTH | SOUNDING_VALUE)
    };
    let class = feature.class;
    is_depth_area(class)
        || is_hazard(class)
        || is_mark(class)
        || matches!(class, class::DEPTH_CONTOUR | class::SOUNDING | class::WATERWAY_GAUGE)
        || matches!(class, class::BRIDGE | class::INLAND_BRIDGE)
        || feature.attributes.iter().any(measures)
}

fn is_mark(class: Class) -> bool {
    use class::*;
    (CARDINAL_BEACON..=SPECIAL_BEACON).contains(&class)
        || (CARDINAL_BUOY..=SPECIAL_BUOY).contains(&class)
        || matches!(class, LIGHT | LIGHT_FLOAT | LIGHT_VESSEL | DAYMARK | TOPMARK | NOTICE_MARK)
        || matches!(
            class,
            INLAND_LATERAL_BEACON | INLAND_LATERAL_BUOY | WATERWAY_BEACON | WATERWAY_BUOY
        )
        || matches!(class, INLAND_DAYMARK | INLAND_TOPMARK)
}
