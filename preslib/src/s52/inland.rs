//! What an inland chart shows beyond its look-up rows.

use senc_model::{Class, attribute, class};

use crate::drawing::{Category, Instruction, group};
use crate::s52::case::Case;
use crate::s52::procedures;
use crate::s52::trace::holds;

const TOPMARKS: [Class; 4] =
    [class::TOPMARK, class::INLAND_TOPMARK, class::DAYMARK, class::INLAND_DAYMARK];

/// Simplified symbols that already are a picture of the topmark.
const SHAPED_AS_TOPMARK: [Class; 4] = [
    class::CARDINAL_BUOY,
    class::CARDINAL_BEACON,
    class::ISOLATED_DANGER_BUOY,
    class::ISOLATED_DANGER_BEACON,
];

/// Inland ECDIS section 1, 4.4 b puts these in the display base; their rows do not.
const DISPLAY_BASE: [Class; 16] = [
    class::CARDINAL_BEACON,
    class::ISOLATED_DANGER_BEACON,
    class::LATERAL_BEACON,
    class::SAFE_WATER_BEACON,
    class::SPECIAL_BEACON,
    class::CARDINAL_BUOY,
    class::INSTALLATION_BUOY,
    class::ISOLATED_DANGER_BUOY,
    class::LATERAL_BUOY,
    class::SAFE_WATER_BUOY,
    class::SPECIAL_BUOY,
    class::LIGHT,
    class::LIGHT_FLOAT,
    class::LIGHT_VESSEL,
    class::DAM,
    class::LOCK_BASIN,
];

/// The simplified table draws no topmarks, but on a river they are what tells marks apart.
pub(crate) fn keeps_topmark(case: &Case) -> bool {
    case.is_inland()
        && TOPMARKS.contains(&case.feature.class)
        && holds!(case, "simplified marks keep their topmarks", case.options.inland_topmarks)
        && !holds!(
            case,
            "the mark's own symbol shows this topmark",
            case.colocated().any(|mark| SHAPED_AS_TOPMARK.contains(&mark.class))
        )
}

/// Draws water of unknown depth in place of the row, whose grey or drying green would hide a river.
pub(crate) fn draws_unsurveyed_water(case: &mut Case) -> bool {
    let unknown = match case.feature.class {
        class::UNSURVEYED_AREA => true,
        class::DEPTH_AREA | class::INLAND_DEPTH_AREA => {
            let [least, greatest] = case.depth_range(case.feature);
            least.is_none() && greatest.is_none_or(|depth| depth > 0.0)
        }
        _ => false,
    };
    let drawn = case.is_inland()
        && case.is_area()
        && unknown
        && holds!(case, "water of unknown depth is drawn as water", case.options.unsurveyed_water);
    if drawn {
        case.fill("DEPVS");
        case.pattern("NODATA03");
    }
    drawn
}

pub(crate) fn widen_display_base(case: &mut Case) {
    if !case.is_inland() {
        return;
    }
    let class = case.feature.class;
    let mooring_buoy =
        class == class::MOORING_FACILITY && case.has(attribute::MOORING_CATEGORY, &[7]);
    let whole = DISPLAY_BASE.contains(&class)
        || TOPMARKS.contains(&class)
        || mooring_buoy
        || class.is_hazard() && procedures::endangers_fairway(case);
    for drawing in &mut case.drawings {
        let limit =
            class == class::FAIRWAY && matches!(drawing.instruction, Instruction::Stroke(..));
        // The mark of low accuracy has a switch of its own.
        if (whole || limit) && drawing.display.group != group::LOW_ACCURACY {
            drawing.display.category = Category::Base;
        }
    }
}
