//! How a label is lettered, so that towns, waters and marks can be told apart at a glance.

use senc_model::FeatureId;
use senc_model::class::*;
use senc_preslib::internal::TextStyle;

use super::gather::{Gatherer, Stand};

/// Inland rows go down to 6 points, which no screen can show at one pixel to 0.32 mm.
const SMALLEST_POINTS: u8 = 9;
const BOLD: u8 = 6;
/// A main town is a landmark up to this scale denominator at least.
const MAIN_TOWN_SCALE: f32 = 5_000_000.0;

impl Gatherer<'_, '_, '_> {
    pub(super) fn lettering(&self, stand: Stand, mut style: TextStyle) -> TextStyle {
        let (quilt, class) = (self.plot.quilt, self.plot.class(stand.id));
        style.size = style.size.max(SMALLEST_POINTS);
        if !quilt.settings.declutter {
            return style;
        }
        // A colour that a rule chose on purpose stays.
        let is_black = quilt.library().token(style.colour) == "CHBLK";
        let ink = |token| quilt.library().colour(token).unwrap_or(style.colour);
        match class {
            // The rows' thin magenta is lost on land.
            INLAND_DISTANCE_MARK => style.colour = ink("CHBLK"),
            NAMED_WATER | WATERWAY_AXIS | HARBOUR_BASIN | RIVER | CANAL | LAKE | DOCK | FAIRWAY
                if is_black && !style.is_important() =>
            {
                style.colour = ink("WATER");
            }
            _ if self.is_main_town(stand.id) => style.weight = BOLD,
            _ if class.is_aid() && (stand.size.is_overview() || self.plot.layer.is_far()) => {
                style.size = SMALLEST_POINTS;
            }
            _ => {}
        }
        style
    }

    pub(super) fn is_main_town(&self, id: FeatureId) -> bool {
        let limits = self.plot.layer.chart.limits[id.index()];
        limits.class == BUILT_UP_AREA && limits.landmark_scale >= MAIN_TOWN_SCALE
    }
}
