//! Making candidates of what stands at the anchors of features.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use senc_charts::chart::Stratum;
use senc_charts::interrupt;
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, Geometry, attribute, class};
use senc_preslib::internal::{Category, Digits, Drawing, Instruction, Length, Scales, SymbolId};

use super::candidate::{Candidate, Figure, Piece, Role};
use super::deferred::Deferred;
use crate::Error;
use crate::quilt::Size;
use crate::quilt::fine_print::FURTHER;
use crate::quilt::margins::{PIECE_SPACING, SPACING};
use crate::scene::plot::Plot;
use crate::scene::thinning::{DOT, Kept};
use crate::scene::{self, ItemSource, Sequence, Shape, Tier};

/// Beyond this scale denominator and their chart's, the symbols of areas would outweigh the marks.
const LARGE_AREA_SYMBOLS_TO_SCALE: f64 = 8000.0;
/// Beyond this scale denominator and its chart's, an area that is smaller than its symbol has none.
const AREA_SYMBOLS_TO_SCALE: f64 = 15_000.0;
/// A large symbol keeps this many pixels from an equal one, however small their areas.
const LEAST_SPACING: f64 = 96.0;
/// An arrow keeps this many pixels from an equal one. Each leg of a route still shows its direction.
const ARROW_SPACING: f64 = 160.0;

pub(super) struct Gatherer<'a, 'q, 'out> {
    pub(super) plot: &'a Plot<'a, 'q>,
    pub(super) out: &'out mut Vec<Candidate>,
    pub(super) deferred: &'out mut Deferred,
}

/// One drawing of a feature, at the point where it is to stand.
#[derive(Clone, Copy)]
pub(super) struct Stand<'a> {
    pub(super) id: FeatureId,
    /// Its place among the feature's drawings.
    pub(super) place: usize,
    pub(super) drawing: &'a Drawing,
    pub(super) at: Point,
    pub(super) size: Size,
}

impl<'a> Gatherer<'a, '_, '_> {
    /// Gives up once there are too many candidates, or nobody waits for them any more.
    pub(super) fn check_progress(&self) -> Result<(), Error> {
        scene::check_bytes(size_of_val(&self.out[..]))?;
        Ok(interrupt::check()?)
    }

    /// Puts forward all that a site draws.
    pub(super) fn site(&mut self, kept: &Kept, features: &[FeatureId]) -> Result<(), Error> {
        let (plot, at, size) = (self.plot, kept.site.at, kept.site.size);
        let mut dot = kept.is_dot.then(|| plot.quilt.library().symbols().find(DOT)).flatten();
        let (mut signs, mut beams) = (Vec::new(), Vec::new());
        for &id in features {
            let is_signpost = plot.is_signpost(id)?;
            for (place, drawing) in plot.standing(id)?.filter(|(_, it)| plot.is_on_site(id, it)) {
                let stand = Stand { id, place, drawing, at, size };
                match &drawing.instruction {
                    Instruction::Sign(sign) => signs.push((stand, &**sign)),
                    Instruction::Leg(.., Length::Millimetres(_)) | Instruction::Arc(..) => {
                        beams.push(stand)
                    }
                    Instruction::Symbol(..) if kept.is_dot => {
                        let stand = Stand { size: Size::Full, ..stand };
                        let dot = dot
                            .take()
                            .map(|dot| self.symbol(stand, dot, None).in_role(Role::Trace));
                        self.out.extend(dot);
                    }
                    _ => self.stand(stand, is_signpost)?,
                }
            }
        }
        self.signs(&signs, kept.site.is_prohibition());
        self.beams(&beams);
        self.check_progress()
    }

    /// Puts forward what lines and areas draw at their anchors, apart from their sites.
    pub(super) fn shapes(&mut self) -> Result<(), Error> {
        let plot = self.plot;
        for id in plot.anchored(Stratum::ShapeAnchors, 0.0) {
            let is_off_site = |drawing: &Drawing| !plot.is_on_site(id, drawing);
            if plot.standing(id)?.any(|(_, it)| is_off_site(it))
                && plot.owns(plot.class(id), plot.anchor(id))?
            {
                self.shape(id, plot.anchor(id), is_off_site)?;
            }
        }
        Ok(())
    }

    /// Puts forward some of what a line or an area draws at its anchor, as if that were at `at`.
    pub(super) fn shape(
        &mut self,
        id: FeatureId,
        at: Point,
        wanted: impl Fn(&Drawing) -> bool,
    ) -> Result<(), Error> {
        let (size, is_signpost) = (self.plot.layer.sheet.size, self.plot.is_signpost(id)?);
        let layer = &self.plot.layer;
        let is_quiet = self.is_area(id)
            && (layer.is_far() || layer.is_zoomed_out(LARGE_AREA_SYMBOLS_TO_SCALE));
        // A caution's ring would be wider than the canal that it lies in.
        let is_caution = self.plot.class(id) == class::CAUTION_AREA
            && layer.chart.cell.header.product.is_inland();
        let is_bare = is_quiet
            && !is_signpost
            && (is_caution || size.is_overview() && layer.is_zoomed_out(FURTHER));
        let is_spare = self.has_longer_piece_near(id, at)?;
        let is_wanted = |it: &Drawing| wanted(it) && !(is_spare && is_alike_on_every_piece(it));
        for (place, drawing) in self.plot.standing(id)?.filter(|(_, it)| is_wanted(it)) {
            let is_symbol = matches!(drawing.instruction, Instruction::Symbol(..));
            if is_bare && is_symbol && drawing.display.category != Category::Base {
                continue;
            }
            let size = if is_quiet && is_symbol { Size::Small } else { size };
            self.stand(Stand { id, place, drawing, at, size }, is_signpost)?;
        }
        self.check_progress()
    }

    /// Whether a longer piece of the same thing is named near a point. Dangers and the
    /// chambers of a lock speak for themselves.
    fn has_longer_piece_near(&self, id: FeatureId, at: Point) -> Result<bool, Error> {
        let (plot, class) = (self.plot, self.plot.class(id));
        if !plot.quilt.settings.declutter || class.is_hazard() || class.is_chamber() {
            return Ok(false);
        }
        for &piece in plot.layer.chart.namesakes.longer_than(id) {
            if plane::distance(plot.anchor(piece), at) < PIECE_SPACING * plot.quilt.view.ratio
                && plot.standing(piece)?.next().is_some()
                && plot.shows_at(plot.anchor(piece))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn stand(&mut self, stand: Stand<'a>, is_signpost: bool) -> Result<(), Error> {
        match &stand.drawing.instruction {
            Instruction::Symbol(..) if is_signpost && self.is_pin(stand) => {}
            Instruction::Symbol(symbol, turn) => {
                let candidate = self.symbol(stand, *symbol, *turn);
                let candidate = self.as_area_symbol(stand, *symbol, candidate);
                self.out.extend(candidate);
            }
            Instruction::Depth(digits) => self.out.push(self.number(stand, digits)),
            Instruction::Text(text) => self.label_or_defer(stand, text, is_signpost)?,
            _ => {}
        }
        Ok(())
    }

    /// Whether a signpost's symbol only marks the spot for its label, and shows only with that.
    pub(super) fn is_pin(&self, stand: Stand) -> bool {
        stand.drawing.display.scales != Scales::OfFeature
            || self.plot.class(stand.id) == class::BUILT_UP_AREA
    }

    pub(super) fn unit(&self, size: Size) -> f64 {
        self.plot.quilt.symbol_unit() * size.of_symbols()
    }

    /// Something that is always shown.
    pub(super) fn candidate(&self, stand: Stand, rect: Rect, figure: Figure) -> Candidate {
        let (Stand { id, place, drawing, at, size }, Plot { quilt, layer, .. }) =
            (stand, self.plot);
        let source = ItemSource::new(layer, id, drawing.display.group);
        // Nothing here may depend on the view's edges or its pixel ratio.
        let world = quilt.view.to_world(at).map(|units| plane::round(units / 16.0));
        let rcid = source.rcid.map_or(0, |it| it.get());
        let identity = FxBuildHasher.hash_one((&layer.sheet.entry.header.name, rcid, place, world));
        let tier = match source.class {
            class::LIGHT => Tier::Flare,
            it if it.is_aid() || !quilt.settings.declutter => Tier::Mark,
            it if it.is_hazard() => Tier::Danger,
            _ => Tier::Furniture,
        };
        let sequence = Sequence::Point {
            tier,
            feature: id,
            drawing: place as u16,
            piece: (identity >> 32) as u32,
        };
        let piece = Piece { priority: drawing.display.priority, sequence, source, size, figure };
        Candidate::new(at, rect, identity, piece)
    }

    /// `turn` is in degrees from north.
    pub(super) fn symbol(&self, stand: Stand, symbol: SymbolId, turn: Option<f32>) -> Candidate {
        let (layer, anchor) = (&self.plot.layer, stand.at);
        let turn =
            turn.map(|degrees| self.plot.quilt.view.on_screen(anchor, degrees.into()) as f32);
        let extent = self.plot.extent(symbol, turn.unwrap_or(0.0), self.unit(stand.size));
        // Centred symbols sit off their pivots so as not to cover each other. That must not carry
        // one out of its area.
        let core = extent.moved(anchor).grown(-extent.size()[0].min(extent.size()[1]) / 6.0);
        let is_inside = |corner| layer.chart.contains(stand.id, layer.transform.local(corner));
        let strays = self.is_area(stand.id)
            && !extent.holds([0.0; 2])
            && !core.corners().into_iter().all(is_inside);
        let at = if strays { plane::sub(anchor, extent.centre()) } else { anchor };
        self.candidate(stand, extent.moved(at), Figure::Shape(Shape::Symbol(symbol, at, turn)))
    }

    pub(super) fn is_area(&self, id: FeatureId) -> bool {
        matches!(self.plot.layer.chart.cell.feature(id).geometry, Geometry::Area(_))
    }

    /// A feature's longer side, in device pixels.
    pub(super) fn span(&self, id: FeatureId) -> f64 {
        let [width, height] = self.plot.layer.chart.outlines.feature(id).bounds.rect().size();
        width.max(height) * self.plot.quilt.view.scale
    }

    /// Lets the symbol of an area or a line give way, unless it is a danger's or of the display base.
    /// In an overview, there is none for a shape that it would hide.
    fn as_area_symbol(
        &self,
        stand: Stand,
        symbol: SymbolId,
        candidate: Candidate,
    ) -> Option<Candidate> {
        let (feature, ratio) =
            (self.plot.layer.chart.cell.feature(stand.id), self.plot.quilt.view.ratio);
        let is_vital =
            feature.class.is_hazard() || stand.drawing.display.category == Category::Base;
        let is_line = matches!(feature.geometry, Geometry::Line(_));
        let may_repeat = self.is_area(stand.id) || is_line && stand.size.is_overview();
        if is_vital || !may_repeat {
            return Some(candidate);
        }
        let [width, height] = candidate.rect.size();
        if self.plot.layer.is_zoomed_out(AREA_SYMBOLS_TO_SCALE)
            && self.span(stand.id) < width.max(height)
        {
            return None;
        }
        let Figure::Shape(Shape::Symbol(.., turn)) = candidate.piece.figure else { return None };
        // Producers cut an area into pieces, and cells cut it again. Pieces have one class and name.
        // Without a name, only those that seem to adjoin are taken for pieces.
        let name = feature.attributes.text(attribute::NAME);
        let key = FxBuildHasher.hash_one((symbol, turn.map(|it| it as i32), feature.class, name));
        let adjoining = (LEAST_SPACING * ratio).min(2.5 * width).max(1.25 * self.span(stand.id));
        let most = if turn.is_some() { ARROW_SPACING } else { SPACING } * ratio;
        let spacing = Some((key, if name.is_some() { most } else { adjoining.min(most) }));
        Some(Candidate { spacing, ..candidate.in_role(Role::AreaSymbol) })
    }

    pub(super) fn number(&self, stand: Stand, digits: &Digits) -> Candidate {
        let stand = Stand { size: Size::Full, ..stand };
        let extents =
            digits.symbols.iter().map(|it| self.plot.extent(*it, 0.0, self.unit(stand.size)));
        let rect = extents.fold(Rect::EMPTY, Rect::union).moved(stand.at);
        self.candidate(stand, rect, Figure::Shape(Shape::Number(digits.clone(), stand.at)))
    }
}

/// Names and upright symbols are. Clearances and directions differ from piece to piece.
fn is_alike_on_every_piece(drawing: &Drawing) -> bool {
    match &drawing.instruction {
        Instruction::Text(text) => !text.style.is_important(),
        Instruction::Symbol(_, turn) => turn.is_none(),
        _ => false,
    }
}
