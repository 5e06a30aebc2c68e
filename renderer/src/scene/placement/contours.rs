//! The depths that are written on contours.

use senc_charts::chart::Stratum;
use senc_model::plane;
use senc_preslib::internal::{Digits, EdgeSet, Instruction};

use super::candidate::Role;
use super::gather::{Gatherer, Stand};
use crate::Error;
use crate::quilt::Size;
use crate::scene::plot::Plot;
use crate::scene::selection;

/// Pixels between the labels of one contour, and the shortest contour that gets one.
const STRIDE: f64 = 420.0;
const SHORTEST: f64 = 90.0;
/// Pixels between equal labels of different contours.
const SPACING: f64 = 100.0;

impl Gatherer<'_, '_, '_> {
    pub(super) fn contour_labels(&mut self) -> Result<(), Error> {
        let Plot { quilt, layer, .. } = self.plot;
        if !quilt.settings.may_label_contours() {
            return Ok(());
        }
        for id in self.plot.features(Stratum::Depths, 0.0) {
            let length = f64::from(layer.chart.outlines.feature(id).length) * quilt.view.scale;
            if length < SHORTEST * quilt.view.ratio {
                continue;
            }
            for (place, drawing) in layer.drawings(id)? {
                if let Instruction::ContourLabel(digits, edges) = &drawing.instruction {
                    let stand =
                        Stand { id, place, drawing, at: self.plot.anchor(id), size: Size::Full };
                    self.label_contour(stand, digits, edges)?;
                }
            }
        }
        Ok(())
    }

    fn label_contour(
        &mut self,
        stand: Stand,
        digits: &Digits,
        edges: &EdgeSet,
    ) -> Result<(), Error> {
        let (chart, transform) = (self.plot.layer.chart, self.plot.layer.transform);
        let (feature, ratio) = (chart.cell.feature(stand.id), transform.view.ratio);
        let (window, pixel) = (transform.window(self.plot.rect), ratio / transform.view.scale);
        let mut selected = selection(edges);
        for chain in chart.outlines.chains_in(stand.id, &feature.geometry, window) {
            let total: f64 = chain.stretches().map(|(_, (_, length))| length).sum();
            if total < SHORTEST * pixel {
                continue;
            }
            // Labels stand in the middle of equal strides.
            let stride = total / (total / (STRIDE * pixel)).ceil();
            let labels_before = |distance: f64| plane::round(distance / stride);
            let mut end = 0.0;
            for (edge_place, step) in (chain.first_place..).zip(chain.steps) {
                let (start, edge) = (end, chart.outlines.edge(step.edge));
                end += f64::from(edge.length);
                if edge.bounds.beyond(&window) != 0 || !selected(edge_place, step) {
                    continue;
                }
                for label in labels_before(start)..labels_before(end) {
                    let distance = (label as f64 + 0.5) * stride - start;
                    let at =
                        chart.outlines.along(step, distance, &window).map(|it| transform.point(it));
                    if let Some(at) = at
                        && self.plot.owns(feature.class, at)?
                    {
                        let mut candidate = self.number(Stand { at, ..stand }, digits);
                        candidate.rank.role = Role::ContourLabel;
                        candidate.rect = candidate.rect.grown(3.0 * ratio);
                        candidate.spacing = Some((digits.tenths as u64, SPACING * ratio));
                        self.out.push(candidate);
                    }
                }
            }
        }
        Ok(())
    }
}
