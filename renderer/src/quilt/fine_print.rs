//! What would only blur the marks of a chart that is seen from far off.

use senc_model::class::*;
use senc_model::{Feature, FeatureId, attribute};

use super::layer::Layer;

/// The scale denominators from which things go, where they are beyond the chart's own too.
pub(crate) const FAR: f64 = 30_000.0;
pub(crate) const FURTHER: f64 = 60_000.0;
/// From this range in nautical miles, S-52 draws a circle around a light.
pub(crate) const MAJOR_RANGE: f64 = 10.0;
/// No town is this many times as long as it is wide.
const OFFCUT: f64 = 30.0;

impl Layer<'_> {
    #[inline]
    pub(crate) fn is_fine_print(&self, id: FeatureId) -> bool {
        let (class, cell) = (self.chart.limits[id.index()].class, &self.chart.cell);
        let is_beyond = |scale| self.settings.scamin && self.is_zoomed_out(scale);
        let site = || cell.resolve(&cell.feature(id).colocated).chain([cell.feature(id)]);
        let is_on_a_lateral_mark = || site().any(|it| it.class.is_lateral_mark());
        // Coloured sectors reach less far than white ones, and must stay or go with them.
        let is_major = |it: &Feature| {
            it.class == LANDMARK || it.class == LIGHT && it.light_range() >= MAJOR_RANGE
        };
        let is_overview = self.sheet.size.is_overview();
        // The topmark of these says where the safe water is.
        let is_told_by_its_top = |it: &Feature| {
            matches!(
                it.class,
                CARDINAL_BUOY | CARDINAL_BEACON | ISOLATED_DANGER_BUOY | ISOLATED_DANGER_BEACON
            )
        };
        match class {
            NAVIGATION_LINE => is_overview && is_beyond(0.0),
            FAIRWAY | RECOMMENDED_TRACK | CABLE_AREA | ANCHOR_BERTH | INLAND_ANCHOR_BERTH => {
                is_overview && is_beyond(FAR)
            }
            LIGHT if is_beyond(FAR) && !site().any(is_major) => {
                let has_sectors =
                    cell.feature(id).attributes.known(attribute::SECTOR_START).is_some();
                let is_extra = has_sectors || is_on_a_lateral_mark();
                match is_beyond(FURTHER) {
                    true => is_extra || is_overview && site().any(|it| it.class.is_buoyage()),
                    false => is_extra && is_overview,
                }
            }
            BUILT_UP_AREA => self.settings.declutter && self.is_offcut(id),
            LIGHT | NOTICE_MARK => false,
            _ if class.is_aid() && !class.is_buoyage() && is_beyond(FAR) => {
                is_on_a_lateral_mark()
                    || is_overview
                        && site().any(|it| it.class.is_buoyage())
                        && !site().any(is_told_by_its_top)
            }
            _ => false,
        }
    }

    /// Whether an area is the sliver that is left where a cell's straight border cuts it off.
    fn is_offcut(&self, id: FeatureId) -> bool {
        let [width, height] = self.chart.outlines.feature(id).bounds.rect().size();
        width.max(height) > OFFCUT * width.min(height)
    }
}
