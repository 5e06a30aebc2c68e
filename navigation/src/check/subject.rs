//! A feature that the ship touches.

use jiff::civil::Date;
use senc_charts::chart::{Chart, LocalBox, Stratum};
use senc_model::clearance::Clearance;
use senc_model::{Feature, FeatureId, geodesy};

#[derive(Clone, Copy)]
pub(crate) struct Subject<'a> {
    pub(crate) chart: &'a Chart,
    pub(crate) id: FeatureId,
    /// Whole turns of the world eastwards.
    pub(crate) shift: f64,
}

impl<'a> Subject<'a> {
    pub(crate) fn feature(&self) -> &'a Feature {
        self.chart.cell.feature(self.id)
    }

    pub(crate) fn is_in_force(&self, date: Date) -> bool {
        !self.chart.limits[self.id.index()].dated
            || senc_model::dates::in_force(self.feature(), date)
    }

    /// The lines and areas of its cell whose boxes are within some metres of its own, in order.
    pub(super) fn neighbours(&self, metres: f64) -> impl Iterator<Item = Self> + use<'a> {
        let (this, outlines) = (*self, &self.chart.outlines);
        let reach = metres / geodesy::metres_per_unit(self.chart.anchor(self.id))[0];
        let window = LocalBox::around(outlines.feature(self.id).bounds.rect().grown(reach));
        let mut near = self.chart.index.search(&[Stratum::Shapes], &window, 0.0);
        near.sort_unstable();
        near.into_iter().map(move |id| Self { id, ..this })
    }

    /// The span of this piece's bridge that opens, or else the highest.
    pub(crate) fn best_span(&self) -> Option<Self> {
        let pieces = self.chart.structure(self.id)?.pieces.iter().map(|&id| Self { id, ..*self });
        let merit = |piece: &Self| {
            let Clearance { opens, height, .. } = Clearance::of(piece.feature());
            (opens, height.map(ordered_float::OrderedFloat))
        };
        pieces.max_by_key(merit)
    }
}
