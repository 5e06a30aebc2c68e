//! One sheet in one rectangle of the plane, as thinning and placement search it.

use senc_charts::chart::{SLACK, Stratum};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Class, FeatureId, class};
use senc_preslib::internal::{Category, Drawing, Instruction, Scales, SymbolId};

use crate::Error;
use crate::quilt::fine_print::FAR;
use crate::quilt::layer::Layer;
use crate::quilt::overlays::Neighbours;
use crate::quilt::portrayal::Part;
use crate::quilt::{Quilt, Sheet};

pub(super) struct Plot<'a, 'q> {
    pub(super) quilt: &'a Quilt<'q>,
    pub(super) layer: Layer<'a>,
    pub(super) rect: Rect,
    sheet: &'a Sheet<'q>,
    hiding: Vec<&'a Sheet<'q>>,
    neighbours: Option<Neighbours<'a, 'q>>,
}

impl<'a, 'q> Plot<'a, 'q> {
    /// Loads the sheet and hands its plot to `search`, unless nothing of it can stand there.
    pub(super) fn visit(
        quilt: &Quilt<'q>,
        sheet: &Sheet<'q>,
        rect: Rect,
        search: impl FnOnce(&Plot<'_, 'q>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if !sheet.bounds.grown(1.0).touches(&rect) || !quilt.is_marked(sheet) {
            return Ok(());
        }
        let around = around(quilt, rect);
        let Some(hiding) = quilt.hiding(sheet, around)? else { return Ok(()) };
        let neighbours =
            if sheet.sketch.is_some() { None } else { quilt.neighbours(sheet, around)? };
        let Some(loaded) = quilt.load_standing(sheet)? else { return Ok(()) };
        search(&Plot { quilt, layer: loaded.layer(), rect, sheet, hiding, neighbours })
    }

    /// The same, for more about features that an earlier plot has found. This one owns no point.
    pub(super) fn revisit(
        quilt: &Quilt<'q>,
        sheet: &Sheet<'q>,
        search: impl FnOnce(&Plot<'_, 'q>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(loaded) = quilt.load_standing(sheet)? else { return Ok(()) };
        let (rect, hiding) = (Rect::EMPTY, Vec::new());
        search(&Plot { quilt, layer: loaded.layer(), rect, sheet, hiding, neighbours: None })
    }

    /// Whether a point is in this plot, and no other cell takes the place of that class there.
    pub(super) fn owns(&self, class: Class, point: Point) -> Result<bool, Error> {
        if !self.rect.holds(point) || self.quilt.is_hidden(point, &self.hiding) {
            return Ok(false);
        }
        let admits = |neighbours| self.quilt.admits(self.sheet, neighbours, class, point);
        self.neighbours.as_ref().map_or(Ok(true), admits)
    }

    /// Whether no other cell hides the sheet at a point, which may lie beyond the plot.
    pub(super) fn shows_at(&self, point: Point) -> Result<bool, Error> {
        let hiding = self.quilt.hiding(self.sheet, around(self.quilt, Rect::at(point)))?;
        Ok(hiding.is_some_and(|hiding| !self.quilt.is_hidden(point, &hiding)))
    }

    /// Its features of a stratum that are at least that many pixels across. Depth areas and contours
    /// come with the shapes, if they can have symbols or text.
    pub(super) fn features(&self, stratum: Stratum, least_size: f64) -> Vec<FeatureId> {
        let options = &self.quilt.settings.options;
        let has_depths = matches!(stratum, Stratum::Shapes | Stratum::ShapeAnchors)
            && (options.info_marks || options.date_marks || self.quilt.library().marks_depths());
        let strata = &[stratum, Stratum::Depths][..1 + usize::from(has_depths)];
        let (window, scale) = (self.layer.transform.window(self.rect), self.layer.scamin_scale);
        let least_size = (least_size / self.quilt.view.scale) as u32;
        self.layer.chart.index.search_larger(least_size, strata, &window, scale)
    }

    /// Those of them that may draw something at their anchors.
    pub(super) fn anchored(&self, stratum: Stratum, least_size: f64) -> Vec<FeatureId> {
        let mut features = self.features(stratum, least_size);
        self.layer.sift(&mut features, Part::Anchored);
        features
    }

    pub(super) fn class(&self, id: FeatureId) -> Class {
        self.layer.chart.limits[id.index()].class
    }

    pub(super) fn anchor(&self, id: FeatureId) -> Point {
        self.layer.transform.vertex(self.layer.chart.outlines.feature(id).anchor)
    }

    /// A feature's drawings that stand at its anchor in this view, each with its place among them all.
    pub(super) fn standing(
        &self,
        id: FeatureId,
    ) -> Result<impl Iterator<Item = (usize, &'a Drawing)> + Clone + use<'a>, Error> {
        use Instruction::{ContourLabel, Fill, Pattern, Soundings, Stroke, Symbol, Text};
        let (class, is_far_off) = (self.class(id), self.quilt.is_far_off(self.sheet));
        let is_landmark = is_far_off && self.layer.is_landmark(id);
        // The rings of opening bridges would run together along a town's canals.
        let is_bare = matches!(class, class::BRIDGE | class::INLAND_BRIDGE)
            && self.layer.sheet.size.is_overview()
            && self.quilt.settings.scamin
            && self.layer.is_zoomed_out(FAR);
        self.layer.drawings_where(id, move |drawing| match drawing.instruction {
            Fill(..) | Pattern(_) | Stroke(..) | Soundings | ContourLabel(..) => false,
            Symbol(..) if is_bare => false,
            _ if !is_far_off || is_landmark || drawing.display.scales != Scales::OfFeature => true,
            Text(_) => false,
            _ => class.is_hazard() || class.is_aid() || drawing.display.category == Category::Base,
        })
    }

    /// The box of a symbol around its pivot, with `unit` pixels to a millimetre.
    pub(super) fn extent(&self, symbol: SymbolId, turn: f32, unit: f64) -> Rect {
        let [left, top, right, bottom] = self.quilt.library().symbols()[symbol]
            .extent
            .map(|side| f64::from(side) / 100.0 * unit);
        let upright = Rect { min: [left, top], max: [right, bottom] };
        match turn == 0.0 {
            true => upright,
            false => Rect::around(upright.corners().map(|it| plane::turned(it, f64::from(turn)))),
        }
    }
}

/// With this margin, a sheet that hides all of a rectangle surrounds each of its points.
fn around(quilt: &Quilt, rect: Rect) -> Rect {
    rect.grown(1.0 + 2.0 * SLACK * quilt.view.scale)
}
