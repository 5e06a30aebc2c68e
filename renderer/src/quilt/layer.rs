//! A sheet's cell and its portrayal, held only while they are worked on.
//!
//! A view can touch more cells than fit in memory. So a quilt keeps none but the last one that it
//! loaded, and goes back to the renderer's caches for the others.

use std::sync::Arc;

use senc_charts::chart::{Chart, Limits, Local, LocalBox, Outlines};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Feature, FeatureId, class};
use senc_preslib::internal::{Drawing, Instruction, Scales};
use senc_store::internal::EntryInternals;

use crate::quilt::context::{CellContext, CellPortrayer};
use crate::quilt::portrayal::{Part, Portrayal};
use crate::quilt::{Quilt, Sheet, Size, get_or_try};
use crate::{Error, Settings, View};

/// Beyond this scale denominator, even a cell near its own scale names its landmarks.
const LANDMARKS_FROM_SCALE: f64 = 60_000.0;
const CROWDED_FROM_SCALE: f64 = 25_000.0;

pub(crate) type Parts = (Arc<Chart>, Arc<Portrayal>);

pub(crate) struct Loaded<'a> {
    quilt: &'a Quilt<'a>,
    sheet: &'a Sheet<'a>,
    context: &'a CellContext,
    parts: Parts,
}

impl<'a> Quilt<'a> {
    /// A sheet's cell, or its overview if that serves.
    pub(crate) fn load<'s>(&'s self, sheet: &'s Sheet<'a>) -> Result<Loaded<'s>, Error> {
        let (entry, settings) = (sheet.entry, self.settings);
        let serves = |max_zoom| {
            settings.scamin
                && !(self.reads_originals && entry.header.product == senc_model::Product::S101)
                && sheet.scamin_scale == sheet.scale
                && self.view.zoom <= f64::from(max_zoom)
        };
        let overview = entry.contents().overview.filter(|overview| serves(overview.max_zoom));
        let object = overview.map_or(entry.cell(), |overview| overview.cell);
        let context =
            get_or_try(&sheet.context, || CellContext::new(self.inputs, entry, object, settings))?;
        let parts = match self.last_loaded.take().filter(|(rank, _)| *rank == sheet.rank) {
            Some((_, parts)) => parts,
            None => self.portrayed(self.inputs.loader().chart(entry, object)?, context),
        };
        self.last_loaded.replace(Some((sheet.rank, parts.clone())));
        Ok(Loaded { quilt: self, sheet, context, parts })
    }

    /// What stands on a sheet: all of its cell, or for a sketch its signposts, if it has any.
    pub(crate) fn load_standing<'s>(
        &'s self,
        sheet: &'s Sheet<'a>,
    ) -> Result<Option<Loaded<'s>>, Error> {
        if sheet.sketch.is_none() {
            return self.load(sheet).map(Some);
        }
        let signposts = get_or_try(&sheet.signposts, || {
            Ok(self.inputs.loader().signposts(sheet.entry)?.map(|(name, chart)| {
                let context = CellContext::alone(name);
                Box::new((self.portrayed(chart, &context), context))
            }))
        })?;
        Ok(signposts.as_deref().map(|(parts, context)| Loaded {
            quilt: self,
            sheet,
            context,
            parts: parts.clone(),
        }))
    }

    fn portrayed(&self, chart: Arc<Chart>, context: &CellContext) -> Parts {
        let key = (
            self.library().fingerprint(),
            context.object,
            self.settings.options.clone(),
            context.key(),
        );
        let portrayal = self.inputs.resources.portrayal(&key, chart.cell.features.len());
        (chart, portrayal)
    }
}

impl Loaded<'_> {
    pub(crate) fn layer(&self) -> Layer<'_> {
        let Self { quilt, sheet, context, parts: (chart, portrayal) } = self;
        Layer {
            transform: CellTransform::new(quilt.view, sheet, &chart.outlines),
            scamin_scale: if quilt.settings.scamin { sheet.scamin_scale as f32 } else { 0.0 },
            portrayer: CellPortrayer { inputs: quilt.inputs, cell: &chart.cell, context },
            settings: quilt.settings,
            sheet,
            chart,
            portrayal,
        }
    }
}

/// A loaded sheet as a view sees it.
pub(crate) struct Layer<'a> {
    pub(crate) sheet: &'a Sheet<'a>,
    pub(crate) chart: &'a Chart,
    pub(crate) transform: CellTransform,
    /// The denominator to hold against SCAMIN; 0 when SCAMIN is off.
    pub(crate) scamin_scale: f32,
    pub(crate) portrayer: CellPortrayer<'a>,
    pub(super) settings: &'a Settings,
    portrayal: &'a Portrayal,
}

impl<'a> Layer<'a> {
    pub(crate) fn is_landmark(&self, id: FeatureId) -> bool {
        self.sheet.is_landmark(self.chart.limits[id.index()], self.settings)
    }

    /// Whether a drawing that was made for a feature shows in this view.
    pub(crate) fn shows(&self, id: FeatureId, drawing: &Drawing) -> bool {
        let (limits, catalogue) =
            (self.chart.limits[id.index()], self.portrayer.inputs.catalogue());
        (!limits.dated
            || senc_model::dates::in_force(self.chart.cell.feature(id), self.settings.date))
            && self.sheet.shows_at_its_scale(limits, drawing, self.settings)
            && self.settings.lets_through(catalogue, limits.class, drawing)
    }

    /// Whether a feature shows only because it [lasts](Feature::lasts).
    pub(crate) fn outlasts_scamin(&self, id: FeatureId) -> bool {
        let limits = self.chart.limits[id.index()];
        self.scamin_scale > limits.smallest_scale && self.sheet.keeps(limits, self.settings)
    }

    /// Whether the chart is generalised, and beyond both this scale denominator and its own.
    pub(crate) fn is_zoomed_out(&self, scale: f64) -> bool {
        self.settings.declutter && self.sheet.scale > scale.max(self.chart.cell.header.scale.into())
    }

    /// Whether the chart is generalised, and at a scale where even one made for it is crowded.
    pub(crate) fn is_far(&self) -> bool {
        self.settings.declutter && self.sheet.scale > CROWDED_FROM_SCALE
    }

    /// Drops the features that are known to draw nothing of a part in this view.
    pub(crate) fn sift(&self, features: &mut Vec<FeatureId>, part: Part) {
        let category = self.settings.fullest_category();
        features.retain(|id| !self.portrayal.is_blank(*id, part, category));
    }

    /// The drawings of a feature that show in this view, each with its place among them all.
    pub(crate) fn drawings(
        &self,
        id: FeatureId,
    ) -> Result<impl Iterator<Item = (usize, &'a Drawing)> + Clone + use<'a>, Error> {
        self.drawings_where(id, |_| true)
    }

    /// Those of them that pass a test, which is made first.
    #[inline]
    pub(crate) fn drawings_where<F: Fn(&Drawing) -> bool + Clone>(
        &self,
        id: FeatureId,
        wanted: F,
    ) -> Result<impl Iterator<Item = (usize, &'a Drawing)> + Clone + use<'a, F>, Error> {
        let Self { chart, portrayer, settings, .. } = *self;
        let (feature, limits) = (chart.cell.feature(id), chart.limits[id.index()]);
        let drawings: &[Drawing] = match self.portrayal.get(id) {
            _ if limits.dated && !senc_model::dates::in_force(feature, settings.date) => &[],
            Some(known) => known,
            None => self.portrayal.set(id, portrayer.portray(feature, &settings.options)?),
        };
        let (sheet, is_fine_print) = (self.sheet, self.is_fine_print(id));
        Ok(drawings.iter().enumerate().filter(move |(_, drawing)| {
            wanted(drawing)
                && !is_fine_print
                && sheet.shows_at_its_scale(limits, drawing, settings)
                && settings.lets_through(portrayer.inputs.catalogue(), limits.class, drawing)
        }))
    }
}

impl Sheet<'_> {
    /// Whether this is an overview that names a feature with these limits, whatever its SCAMIN.
    #[inline]
    fn is_landmark(&self, limits: Limits, settings: &Settings) -> bool {
        // A town that shows further out must not vanish for one zoom on the way in.
        let from = match limits.class {
            class::BUILT_UP_AREA => LANDMARKS_FROM_SCALE.min(limits.smallest_scale.into()),
            _ => LANDMARKS_FROM_SCALE,
        };
        self.scale <= f64::from(limits.landmark_scale)
            && (self.size.is_overview() || settings.declutter && self.scale > from)
            && settings.options.landmarks != Some(false)
    }

    /// Whether a feature with these limits is drawn whatever its SCAMIN, though without its text.
    #[inline]
    fn keeps(&self, limits: Limits, settings: &Settings) -> bool {
        // A river a few pixels wide would be all buoys.
        limits.lasts
            && (self.size != Size::Small || !limits.class.is_buoyage())
            && self.scale <= Feature::LASTING_SCALE
            && settings.declutter
            && settings.options.landmarks != Some(false)
    }

    /// Whether its scale lets a drawing show, of a feature with these limits.
    #[inline]
    pub(crate) fn shows_at_its_scale(
        &self,
        limits: Limits,
        drawing: &Drawing,
        settings: &Settings,
    ) -> bool {
        let within_scamin = !settings.scamin || self.scamin_scale as f32 <= limits.smallest_scale;
        let is_text = matches!(drawing.instruction, Instruction::Text(_));
        let is_overview = self.size.is_overview();
        match drawing.display.scales {
            // A town keeps its ground as well as its name.
            Scales::OfFeature if self.is_landmark(limits, settings) => {
                within_scamin && self.sketch.is_none()
                    || is_text
                    || limits.class == class::BUILT_UP_AREA
            }
            // Land has no SCAMIN, and its islets would be named at any scale.
            Scales::OfFeature if is_overview && is_text && limits.class == class::LAND_AREA => {
                false
            }
            Scales::OfFeature if !is_text && self.keeps(limits, settings) => true,
            // A signpost is a point that stands for a shape, and has only its name.
            Scales::OfFeature => within_scamin && limits.smallest_scale > 0.0,
            Scales::OfLandmark => {
                self.is_landmark(limits, settings) || settings.declutter && !is_overview
            }
            Scales::LargerThan(denominator) => self.scale <= f64::from(denominator),
            _ => true,
        }
    }
}

/// Takes a cell's outlines to the plane and back.
#[derive(Clone, Copy)]
pub(crate) struct CellTransform {
    pub(crate) view: View,
    origin: Point,
}

impl CellTransform {
    pub(crate) fn new(view: &View, sheet: &Sheet, outlines: &Outlines) -> Self {
        Self { view: *view, origin: plane::add(outlines.origin, [sheet.shift, 0.0]) }
    }

    #[inline]
    pub(crate) fn vertex(&self, local: Local) -> Point {
        self.point(local.map(f64::from))
    }

    #[inline]
    pub(crate) fn point(&self, local: Point) -> Point {
        self.view.to_plane(self.world(local))
    }

    #[inline]
    pub(crate) fn world(&self, local: Point) -> Point {
        plane::add(local, self.origin)
    }

    /// The points of a straight line of the cell, which a projection may bend.
    pub(crate) fn line(&self, ends: [Point; 2]) -> Vec<Point> {
        let mut points = Vec::new();
        self.trace_places(ends.into_iter().map(|end| self.world(end)), &mut points);
        points
    }

    /// Adds the points of a line through vertices.
    #[inline]
    pub(crate) fn trace(&self, vertices: impl Iterator<Item = Local>, out: &mut Vec<Point>) {
        self.trace_places(vertices.map(|vertex| self.world(vertex.map(f64::from))), out);
    }

    #[inline]
    fn trace_places(&self, places: impl Iterator<Item = Point>, out: &mut Vec<Point>) {
        match &self.view.projection {
            None => out.extend(places.map(|place| self.view.scaled_and_turned(place))),
            Some(projection) => projection.trace(places, out),
        }
    }

    pub(crate) fn local(&self, point: Point) -> Point {
        plane::sub(self.view.to_world(point), self.origin)
    }

    /// The box of the cell that holds a rectangle of the plane.
    pub(crate) fn window(&self, rect: Rect) -> LocalBox {
        LocalBox::around(self.view.world_rect(rect).moved(plane::times(self.origin, -1.0)))
    }
}
