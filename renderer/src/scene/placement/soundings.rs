//! The candidates for soundings. Their digits are worked out only for those that win.

use senc_model::plane::{Point, Rect};
use senc_model::{FeatureId, Product};
use senc_preslib::internal::Instruction;

use super::candidate::{Figure, Role};
use super::gather::{Gatherer, Stand};
use crate::Error;
use crate::quilt::{Quilt, Size};
use crate::scene::Shape;
use crate::scene::plot::Plot;

impl Gatherer<'_, '_, '_> {
    pub(super) fn soundings(&mut self) -> Result<(), Error> {
        let Plot { quilt, layer, rect, .. } = self.plot;
        let (chart, view, settings) = (layer.chart, quilt.view, quilt.settings);
        if !settings.may_show_soundings() && !quilt.library().marks_depths() {
            return Ok(());
        }
        // Larger digits need the spacing of a lower zoom.
        let zoom = (view.zoom - libm::log2(settings.symbol_scale.get()) + 1e-9) as u8;
        let (unit, scale) = (quilt.symbol_unit(), layer.scamin_scale);
        for spot in
            chart.spots(layer.transform.window(*rect), scale, settings.declutter.then_some(zoom))
        {
            let (id, at) = (spot.feature, layer.transform.vertex(spot.at));
            if !self.plot.owns(self.plot.class(id), at)? {
                continue;
            }
            let mut drawings = layer.drawings(id)?;
            let Some((_, drawing)) =
                drawings.find(|(_, it)| it.instruction == Instruction::Soundings)
            else {
                continue;
            };
            let metres = chart.cell.header.grid.metres(spot.depth);
            // Room for the digits in millimetres, without yet spelling them.
            let half_width = if metres.abs() < 10.0 { 2.2 } else { 4.2 };
            let right = if chart.cell.header.product == Product::Bathymetric { 4.1 } else { 2.2 };
            let rect =
                Rect { min: [-half_width * unit, -1.5 * unit], max: [right * unit, 2.6 * unit] };
            let stand = Stand { id, place: 0, drawing, at, size: Size::Full };
            let mut candidate =
                self.candidate(stand, rect.moved(at), Figure::Sounding((id, spot.index), at));
            let shoalest =
                settings.declutter && chart.survives(&spot, zoom.saturating_sub(2), scale);
            candidate.rank.role = if shoalest { Role::Shoal } else { Role::Sounding };
            // In centimetres below a level that no drying height reaches.
            candidate.rank.demerit = ((metres + 1000.0) * 100.0) as u32;
            self.out.push(candidate);
            self.check_progress()?;
        }
        Ok(())
    }
}

/// The digits of one of a feature's soundings.
pub(super) fn digits(
    quilt: &Quilt,
    sheet: usize,
    (id, index): (FeatureId, u32),
    at: Point,
) -> Result<Option<Shape>, Error> {
    let loaded = quilt.load(&quilt.sheets[sheet])?;
    let layer = loaded.layer();
    let (feature, options) = (layer.chart.cell.feature(id), &quilt.settings.options);
    let sounding = feature.geometry.soundings().get(index as usize);
    Ok(sounding.map(|it| Shape::Number(layer.portrayer.sounding(feature, it, options), at)))
}
