//! A feature that the ship touches.

use senc_charts::chart::Chart;
use senc_model::{Feature, FeatureId};

pub(super) struct Subject<'a> {
    pub(super) chart: &'a Chart,
    pub(super) id: FeatureId,
    /// Whole turns of the world eastwards.
    pub(super) shift: f64,
}

impl Subject<'_> {
    pub(super) fn feature(&self) -> &Feature {
        self.chart.cell.feature(self.id)
    }
}
