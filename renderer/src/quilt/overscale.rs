//! How much larger than they were compiled for a view shows its charts.

use senc_model::plane;

use super::Quilt;
use crate::Error;

/// From this factor, an image or the viewer says so unasked. S-52 marks a cell from the same.
pub const NOTABLE_OVERSCALE: f64 = 2.0;

impl Quilt<'_> {
    /// The most by which a chart in view is enlarged. It is sampled on a grid of points, so that a
    /// coarse cell does not count where several finer ones together hide it.
    pub(crate) fn overscale(&self) -> Result<f64, Error> {
        const ACROSS: u32 = 16;
        let (rect, mut greatest) = (self.view.rect(), 1.0f64);
        if self.sheets.iter().all(|sheet| f64::from(sheet.entry.header.scale) <= sheet.scale) {
            return Ok(1.0);
        }
        for index in 0..ACROSS * ACROSS {
            let share = [index % ACROSS, index / ACROSS]
                .map(|it| (f64::from(it) + 0.5) / f64::from(ACROSS));
            let point = [0, 1].map(|axis| rect.min[axis] + share[axis] * rect.size()[axis]);
            let charts = self.sheets.iter().rev().filter(|sheet| !sheet.entry.header.is_overlay());
            for sheet in charts.filter(|sheet| sheet.bounds.holds(point)) {
                let world = plane::sub(self.view.to_world(point), [sheet.shift, 0.0]);
                if self.ground(sheet)?.surrounds(world) {
                    greatest = greatest.max(f64::from(sheet.entry.header.scale) / sheet.scale);
                    break;
                }
            }
        }
        Ok(greatest)
    }
}
