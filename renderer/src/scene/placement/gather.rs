//! Collecting the candidates whose anchors lie in some part of the plane.

use std::hash::BuildHasher;
use std::num::NonZeroU32;

use rustc_hash::FxBuildHasher;
use senc_charts::chart::{SLACK, Stratum};
use senc_charts::interrupt;
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, Geometry, Product, class};
use senc_preslib::internal::{
    Category, Digits, Drawing, Instruction, Length, Pen, Scales, SymbolId,
};

use super::candidate::{Candidate, Figure, Rank, Role};
use super::repeats;
use crate::Error;
use crate::quilt::layer::Layer;
use crate::quilt::{Quilt, Sheet};
use crate::scene::{self, ItemSource, Sequence, Shape};

/// The same area symbol keeps this many pixels from itself.
const SYMBOL_SPACING: f64 = 96.0;

/// A part of the plane, and what is gathered there.
#[derive(Clone, Copy)]
pub(super) enum Plot {
    /// What stands at a feature's anchor, and soundings.
    Anchors(Rect),
    /// What large areas and long contours repeat in one square of their grid.
    Repeats(Rect),
}

/// Adds the candidates of one sheet.
pub(super) fn plot(
    quilt: &Quilt,
    sheet: &Sheet,
    plot: Plot,
    out: &mut Vec<Candidate>,
) -> Result<(), Error> {
    let (Plot::Anchors(rect) | Plot::Repeats(rect)) = plot;
    let is_idle = matches!(plot, Plot::Repeats(_)) && !repeats::are_possible(quilt, sheet);
    if sheet.sketch.is_some() || !sheet.bounds.touches(&rect) || is_idle {
        return Ok(());
    }
    // With this margin, a sheet that hides all of the plot surrounds each of its points.
    let around = rect.grown(1.0 + 2.0 * SLACK * quilt.view.scale);
    let Some(hiding) = quilt.hiding(sheet, around)? else { return Ok(()) };
    let (first, loaded) = (out.len(), quilt.load(sheet)?);
    let mut gatherer = Gatherer { quilt, layer: loaded.layer(), rect, hiding, out };
    match plot {
        Plot::Anchors(_) => {
            gatherer.anchored()?;
            gatherer.soundings()?;
        }
        Plot::Repeats(_) => repeats::gather(&mut gatherer)?,
    }
    if let Some(neighbours) = quilt.neighbours(sheet, around)? {
        for candidate in out.split_off(first) {
            if quilt.admits(sheet, &neighbours, candidate.source.class, candidate.anchor)? {
                out.push(candidate);
            }
        }
    }
    Ok(())
}

/// The digits of a sounding that has won its place.
pub(super) fn sounding(
    quilt: &Quilt,
    sheet: usize,
    id: FeatureId,
    index: u32,
    at: Point,
) -> Result<Option<Shape>, Error> {
    let loaded = quilt.load(&quilt.sheets[sheet])?;
    let layer = loaded.layer();
    let (feature, options) = (layer.chart.cell.feature(id), &quilt.settings.options);
    let sounding = feature.geometry.soundings().get(index as usize);
    Ok(sounding.map(|it| Shape::Number(layer.portrayer.sounding(feature, it, options), at)))
}

pub(super) struct Gatherer<'a, 'out> {
    pub(super) quilt: &'a Quilt<'a>,
    pub(super) layer: Layer<'a>,
    pub(super) rect: Rect,
    hiding: Vec<&'a Sheet<'a>>,
    pub(super) out: &'out mut Vec<Candidate>,
}

impl Gatherer<'_, '_> {
    /// Whether a point is in this plot, and not under a finer cell.
    pub(super) fn owns(&self, point: Point) -> bool {
        self.rect.holds(point) && !self.quilt.is_hidden(point, &self.hiding)
    }

    /// The features that touch the plot, or just those anchored in it. Depth areas and contours
    /// are left out unless they can matter.
    pub(super) fn features(&self, anchors: bool, contours: bool) -> Vec<FeatureId> {
        let options = &self.quilt.settings.options;
        let depths = contours || options.info_marks || self.quilt.library().marks_depths();
        let strata: &[Stratum] = match anchors {
            true => &[Stratum::Depths, Stratum::Points, Stratum::ShapeAnchors],
            false => &[Stratum::Depths, Stratum::Shapes],
        };
        let strata = &strata[usize::from(!depths)..];
        let (window, scale) = (self.layer.transform.window(self.rect), self.layer.scamin_scale);
        // Only what is larger than a square repeats. A turned box can measure √2 times as much.
        let least_size = if anchors || contours {
            0
        } else {
            (self.rect.size()[0] / self.quilt.view.scale / 2.0) as u32
        };
        self.layer.chart.index.search_larger(least_size, strata, &window, scale)
    }

    /// Gives up once there are too many candidates, or nobody waits for them any more.
    fn check_progress(&self) -> Result<(), Error> {
        scene::check_bytes(size_of_val(&self.out[..]))?;
        Ok(interrupt::check()?)
    }

    fn anchored(&mut self) -> Result<(), Error> {
        for id in self.features(true, false) {
            if !self.layer.drawings(id)?.any(|(_, drawing)| stands(&drawing.instruction)) {
                continue;
            }
            let anchor = self.layer.transform.vertex(self.layer.chart.outlines.feature(id).anchor);
            if self.owns(anchor) {
                self.stand(id, anchor)?;
            }
        }
        Ok(())
    }

    /// Puts forward all that a feature draws at its anchor, as if that were at `at`.
    pub(super) fn stand(&mut self, id: FeatureId, at: Point) -> Result<(), Error> {
        let (view, unit) = (self.quilt.view, self.quilt.symbol_unit());
        let far_off = self.quilt.is_far_off(self.layer.sheet);
        let is_hazard = self.layer.chart.limits[id.index()].class.is_hazard();
        for (place, drawing) in self.layer.drawings(id)? {
            let needed = match drawing.instruction {
                Instruction::Text(_) if !self.quilt.settings.options.landmarks => false,
                _ if drawing.display.scales != Scales::OfFeature => true,
                Instruction::Text(_) => false,
                _ => is_hazard || drawing.display.category == Category::Base,
            };
            if far_off && !needed {
                continue;
            }
            let (pen, points) = match &drawing.instruction {
                Instruction::Symbol(symbol, turn) => {
                    let turn = turn.map(|degrees| view.on_screen(at, degrees.into()) as f32);
                    self.symbol(id, place, drawing, *symbol, at, turn);
                    continue;
                }
                Instruction::Sign(sign) => {
                    let turn =
                        sign.turn.map_or(0.0, |degrees| view.on_screen(at, degrees.into()) as f32);
                    self.sign((id, place, drawing), sign, turn, at);
                    continue;
                }
                Instruction::Depth(digits) => {
                    let candidate = self.number(id, place, drawing, digits, at);
                    self.out.push(candidate);
                    continue;
                }
                Instruction::Text(text) => {
                    self.label(id, place, drawing, text, at);
                    continue;
                }
                Instruction::Leg(pen, bearing, Length::Millimetres(length)) => {
                    (*pen, scene::leg(view, at, *bearing, f64::from(*length) * unit).to_vec())
                }
                Instruction::Arc(pen, radius, span) => {
                    (*pen, scene::arc(view, at, f64::from(*radius) * unit, *span).collect())
                }
                _ => continue,
            };
            let (pen, rect) = (Pen::Simple(pen), Rect::around(points.iter().copied()).grown(unit));
            let candidate = self.candidate(id, place, drawing, at, rect, Figure::Line(pen, points));
            let sequence = Sequence::stroke(place, pen);
            self.out.push(Candidate { sequence, ..candidate.in_role(Role::Line) });
        }
        self.check_progress()
    }

    /// A mark that is always shown. Other roles start from this.
    pub(super) fn candidate(
        &self,
        id: FeatureId,
        place: usize,
        drawing: &Drawing,
        anchor: Point,
        rect: Rect,
        figure: Figure,
    ) -> Candidate {
        let source = ItemSource::new(&self.layer, id, drawing.display.group);
        // Nothing here may depend on the view's edges or its pixel ratio.
        let world = self.quilt.view.to_world(anchor).map(|units| plane::round(units / 16.0));
        let identity = FxBuildHasher.hash_one((
            &self.layer.sheet.entry.header.name,
            source.rcid.map_or(0, NonZeroU32::get),
            place,
            world,
        ));
        Candidate {
            anchor,
            rect,
            rank: Rank { role: Role::Mark, choice: 0, demerit: 0, identity },
            spacing: None,
            priority: drawing.display.priority,
            sequence: Sequence::Point {
                over_lights: source.class != class::LIGHT,
                feature: id,
                drawing: place as u16,
                piece: (identity >> 32) as u32,
            },
            source,
            figure,
        }
    }

    pub(super) fn extent(&self, symbol: SymbolId, turn: f32) -> Rect {
        let [left, top, right, bottom] = self.quilt.library().symbols()[symbol]
            .extent
            .map(|side| f64::from(side) / 100.0 * self.quilt.symbol_unit());
        let upright = Rect { min: [left, top], max: [right, bottom] };
        match turn == 0.0 {
            true => upright,
            false => {
                Rect::around(upright.corners().map(|corner| plane::turned(corner, f64::from(turn))))
            }
        }
    }

    fn symbol(
        &mut self,
        id: FeatureId,
        place: usize,
        drawing: &Drawing,
        symbol: SymbolId,
        anchor: Point,
        turn: Option<f32>,
    ) {
        let (chart, degrees) = (self.layer.chart, turn.unwrap_or(0.0));
        let (feature, extent) = (chart.cell.feature(id), self.extent(symbol, degrees));
        let area = matches!(feature.geometry, Geometry::Area(_));
        // Centred symbols sit off their pivots so as not to cover each other. That must not carry
        // one out of its area.
        let core = extent.moved(anchor).grown(-extent.size()[0].min(extent.size()[1]) / 6.0);
        let is_inside = |corner| chart.contains(id, self.layer.transform.local(corner));
        let strays = area && !extent.holds([0.0; 2]) && !core.corners().into_iter().all(is_inside);
        let at = if strays { plane::sub(anchor, extent.centre()) } else { anchor };
        let figure = Figure::Shape(Shape::Symbol(symbol, at, turn));
        let mut candidate = self.candidate(id, place, drawing, anchor, extent.moved(at), figure);
        let hazard = feature.class.is_hazard();
        if area && !hazard && drawing.display.category != Category::Base {
            let key = FxBuildHasher.hash_one((symbol, degrees as i32));
            candidate.rank.role = Role::AreaSymbol;
            candidate.spacing =
                Some((key, (SYMBOL_SPACING * self.quilt.view.ratio).min(4.0 * extent.size()[0])));
        }
        self.out.push(candidate);
    }

    pub(super) fn number(
        &self,
        id: FeatureId,
        place: usize,
        drawing: &Drawing,
        digits: &Digits,
        at: Point,
    ) -> Candidate {
        let extent = digits
            .symbols
            .iter()
            .map(|symbol| self.extent(*symbol, 0.0))
            .fold(Rect::EMPTY, Rect::union);
        self.candidate(
            id,
            place,
            drawing,
            at,
            extent.moved(at),
            Figure::Shape(Shape::Number(digits.clone(), at)),
        )
    }

    fn soundings(&mut self) -> Result<(), Error> {
        let (chart, view, settings) = (self.layer.chart, self.quilt.view, self.quilt.settings);
        if !settings.may_show_soundings() && !self.quilt.library().marks_depths() {
            return Ok(());
        }
        // Larger digits need the spacing of a lower zoom.
        let zoom = (view.zoom - libm::log2(settings.symbol_scale.get()) + 1e-9) as u8;
        let (unit, scale) = (self.quilt.symbol_unit(), self.layer.scamin_scale);
        let window = self.layer.transform.window(self.rect);
        for spot in chart.spots(window, scale, settings.declutter.then_some(zoom)) {
            let at = self.layer.transform.vertex(spot.at);
            if !self.owns(at) {
                continue;
            }
            let mut drawings = self.layer.drawings(spot.feature)?;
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
                Rect { min: [-half_width * unit, -1.5 * unit], max: [right * unit, 2.6 * unit] }
                    .moved(at);
            let figure = Figure::Sounding(spot.feature, spot.index);
            let mut candidate = self.candidate(spot.feature, 0, drawing, at, rect, figure);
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

/// Whether an instruction draws at a feature's anchor.
fn stands(instruction: &Instruction) -> bool {
    use Instruction::{ContourLabel, Fill, Pattern, Soundings, Stroke};
    !matches!(instruction, Fill(..) | Pattern(_) | Stroke(..) | Soundings | ContourLabel(..))
}
