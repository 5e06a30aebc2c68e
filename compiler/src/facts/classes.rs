//! The families of classes that the compiler treats alike.

use senc_model::{Class, Feature, attribute, class};

/// An area that says where the cell has data.
pub(crate) fn is_coverage(feature: &Feature) -> bool {
    const COVERED: u32 = 1;
    feature.class == class::META_COVERAGE
        && feature.attributes.choice(attribute::COVERAGE_CATEGORY) == Some(COVERED)
        && matches!(feature.geometry, senc_model::Geometry::Area(_))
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
    class.is_depth_area()
        || class.is_hazard()
        || class.is_aid()
        || matches!(class, class::DEPTH_CONTOUR | class::SOUNDING | class::WATERWAY_GAUGE)
        || matches!(class, class::BRIDGE | class::INLAND_BRIDGE)
        || feature.attributes.iter().any(measures)
}
