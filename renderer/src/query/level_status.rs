//! Saying how much of a view has live levels, and how much fell back to charted values.

use senc_charts::chart::Stratum;
use senc_navigation::levels::LevelStatus;

use crate::quilt::{Inputs, Quilt};
use crate::{Error, Settings, View};

/// Where the depths and clearances of a view come from; `None` unless a level is `live`.
pub(crate) fn level_status(
    inputs: &Inputs,
    view: &View,
    settings: &Settings,
) -> Result<Option<LevelStatus>, Error> {
    if !settings.options.levels.is_live() {
        return Ok(None);
    }
    let (quilt, rect, mut status) = (Quilt::new(inputs, view, settings), view.rect(), None);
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
            layer.chart.index.search(&strata, &layer.transform.window(rect), layer.scamin_scale);
        let corners = view.world_rect(rect).moved([-sheet.shift, 0.0]).corners();
        let parts = layer.chart.cell.resolve(&near);
        let parts = parts.filter_map(|it| {
            LevelStatus::of(it, settings.options.levels, || {
                layer.portrayer.gauged(it).unwrap_or_default().near(&corners)
            })
        });
        status = parts.chain(status).reduce(LevelStatus::and);
    }
    // A view with nothing that a level bears on has not fallen back, unless there is no feed.
    let idle = if settings.readings.is_none() { LevelStatus::Charted } else { LevelStatus::Live };
    Ok(Some(status.unwrap_or(idle)))
}
