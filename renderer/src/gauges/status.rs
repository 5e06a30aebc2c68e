//! Saying how much of a view has live levels, and how much fell back to charted values.

use senc_preslib::{Clearance, Level};
use senc_store::{Feature, Geometry, attribute, class};

use super::Gauged;
use crate::chart::Stratum;
use crate::quilt::Quilt;
use crate::{Atlas, Error, Settings, View};

/// Where the levels of an answer came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LevelStatus {
    /// The gauges, for every depth and clearance in it.
    Live,
    /// The gauges for some, and the chart for the others.
    Partial,
    /// The chart alone: no usable reading reaches it.
    Charted,
}

impl LevelStatus {
    /// The word for it in headers and documents.
    pub fn name(self) -> &'static str {
        ["live", "partial", "charted"][self as usize]
    }

    /// The status of two parts of an answer together.
    pub(crate) fn and(self, other: Self) -> Self {
        if self == other { self } else { Self::Partial }
    }

    /// `None` if no live level bears on the feature.
    pub(crate) fn of(
        feature: &Feature,
        settings: &Settings,
        gauged: impl FnOnce() -> Gauged,
    ) -> Option<Self> {
        let is_depth = matches!(feature.geometry, Geometry::Area(_))
            && matches!(
                feature.class,
                class::DEPTH_AREA | class::INLAND_DEPTH_AREA | class::DREDGED_AREA
            );
        let options = &settings.options;
        let [some, all] = if is_depth && options.water_level == Level::Live {
            let Gauged { levels, throughout } = gauged();
            let elevated = feature.attributes.number(attribute::FIRST_ELEVATION).is_some();
            [levels, throughout].map(|it| it.water.is_some() || elevated && it.surface.is_some())
        } else if options.clearance_level == Level::Live && Clearance::of(feature).height.is_some()
        {
            let Gauged { levels, throughout } = gauged();
            [levels, throughout].map(|it| it.clearance.is_some())
        } else {
            return None;
        };
        Some([Self::Charted, Self::Partial, Self::Live][usize::from(some) + usize::from(all)])
    }
}

impl Atlas {
    /// Where the depths and clearances of a view come from; `None` unless a level is `live`.
    #[doc(hidden)]
    pub fn level_status(
        &self,
        view: &View,
        settings: &Settings,
    ) -> Result<Option<LevelStatus>, Error> {
        if !settings.options.is_live() {
            return Ok(None);
        }
        let (quilt, rect, mut status) = (Quilt::new(self, view, settings), view.rect(), None);
        for sheet in quilt.sheets.iter().filter(|sheet| sheet.bounds.touches(&rect)) {
            if sheet.sketch.is_some() {
                status = status.into_iter().chain([LevelStatus::Charted]).reduce(LevelStatus::and);
                continue;
            }
            if quilt.hiding(sheet, rect)?.is_none() {
                continue;
            }
            let loaded = quilt.load(sheet)?;
            let layer = loaded.layer();
            let strata = [Stratum::Depths, Stratum::Shapes];
            let near =
                layer.chart.index.search(&strata, &layer.lens.window(rect), layer.scamin_scale);
            let parts = layer.chart.cell.resolve(&near);
            let parts =
                parts.filter_map(|it| LevelStatus::of(it, settings, || layer.site.gauged(it)));
            status = parts.chain(status).reduce(LevelStatus::and);
        }
        // A view with nothing that a level bears on has not fallen back, unless there is no feed.
        let idle =
            if settings.readings.is_none() { LevelStatus::Charted } else { LevelStatus::Live };
        Ok(Some(status.unwrap_or(idle)))
    }
}
