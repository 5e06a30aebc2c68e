//! The candidates for a label: one for each of its places.

use std::sync::Arc;

use senc_charts::chart::name;
use senc_model::class;
use senc_model::plane::{self, Point, Rect};
use senc_preslib::internal::{Align, Instruction, Text, TextStyle};

use super::candidate::{Candidate, Figure, Manner, Piece};
use super::claims::key_of;
use super::deferred::Waiting;
use super::gather::{Gatherer, Stand};
use super::places::{Place, reach_along, reach_around};
use crate::Error;
use crate::quilt::{Size, margins};
use crate::scene::TEXT_PRIORITY;
use crate::text::{Block, Label};

/// A town that is more pixels across than this needs no dot.
const LARGEST_DOTTED_TOWN: f64 = 40.0;
/// The pixels that a label keeps free around it, across and down: near its chart's scale, and in an
/// overview.
const AIR: [Point; 2] = [[2.0, 0.0], [5.0, 2.0]];
/// What the label of a mark adds to that.
const MARGIN: f64 = 9.0;
/// Over banks and gates, and under marks.
const PIN_PRIORITY: u8 = 8;

/// A label in one of its possible places.
#[derive(Clone)]
pub(super) struct Pending {
    block: Arc<Block>,
    style: TextStyle,
    anchor: Point,
    top_left: Point,
    align: Align,
    turn: f32,
}

/// A label's text as it is laid out, its places, and the symbol that marks its spot.
struct Setting {
    places: Vec<Place>,
    block: Block,
    pin: Option<Candidate>,
}

impl Pending {
    pub(super) fn set(&self) -> Label {
        let &Self { anchor, top_left, align, turn, style: TextStyle { colour, group, .. }, .. } =
            self;
        Label {
            block: (*self.block).clone(),
            colour,
            group,
            anchor,
            top_left,
            align,
            turn: turn.into(),
            halo: true,
        }
    }
}

impl Gatherer<'_, '_, '_> {
    pub(super) fn label_or_defer(
        &mut self,
        stand: Stand,
        text: &Text,
        is_signpost: bool,
    ) -> Result<(), Error> {
        let Some(content) = self.wording(stand, text) else { return Ok(()) };
        let Stand { id, place, at, size, .. } = stand;
        match self.room_of_label(stand, text, &content).filter(|it| self.deferred.spares(*it)) {
            Some(room) => {
                let sheet = self.plot.layer.sheet.rank;
                let label = Waiting { sheet, id, place, at, size, is_signpost, room };
                self.deferred.add(key_of(text), label);
                Ok(())
            }
            None => self.label(stand, text, &content, is_signpost),
        }
    }

    pub(super) fn waiting_label(&mut self, label: &Waiting) -> Result<(), Error> {
        let &Waiting { id, place, at, size, is_signpost, room, .. } = label;
        let first = self.out.len();
        if let Some((_, drawing)) = self.plot.standing(id)?.find(|it| it.0 == place)
            && let Instruction::Text(text) = &drawing.instruction
            && let stand = (Stand { id, place, drawing, at, size })
            && let Some(content) = self.wording(stand, text)
        {
            self.label(stand, text, &content, is_signpost)?;
        }
        debug_assert!(self.out[first..].iter().all(|it| room.union(it.rect) == room));
        self.check_progress()
    }

    /// A box around all the places that a label can get, with their air and its pin. `None` if it cannot
    /// wait: its anchor is near, or it keeps apart from other texts than its own.
    fn room_of_label(&self, stand: Stand, text: &Text, content: &str) -> Option<Rect> {
        let (quilt, class) = (self.plot.quilt, self.plot.class(stand.id));
        if !self.deferred.spares(Rect::at(stand.at))
            || class.is_chamber()
            || matches!(class, class::INLAND_DISTANCE_MARK | class::LOCK_BASIN_PART)
            || text.style.is_important()
        {
            return None;
        }
        let style = self.lettering(stand, text.style);
        let (em, fonts) = (self.em(&style), &quilt.inputs.resources.fonts);
        let mut reach = reach_around(&style, &fonts.lay_out(content, &style, em));
        if self.may_follow_water(stand) {
            let along = reach_along(&fonts.lay_out_unbroken(content, &style, em));
            reach = reach.map(|it| it.max(along));
        }
        let air = (AIR[1][0] + MARGIN + 1.0) * quilt.view.ratio;
        let pin = if class == class::BUILT_UP_AREA { 2.0 * quilt.symbol_unit() } else { 0.0 };
        Some(Rect::at(stand.at).grown_by(reach.map(|it| (it + air).max(pin))))
    }

    /// The body size in device pixels.
    fn em(&self, style: &TextStyle) -> f64 {
        let quilt = self.plot.quilt;
        quilt.settings.label_millimetres(style.size) * quilt.view.pixels_per_millimetre()
    }

    fn label(
        &mut self,
        stand: Stand,
        text: &Text,
        content: &str,
        is_signpost: bool,
    ) -> Result<(), Error> {
        let quilt = self.plot.quilt;
        let (style, class) = (self.lettering(stand, text.style), self.plot.class(stand.id));
        let Some(Setting { places, block, pin }) =
            self.setting(stand, content, &style, is_signpost)?
        else {
            return Ok(());
        };
        let (block, claim) = (Arc::new(block), self.claim(stand, text, pin.is_some()));
        let places = self.on_fit_ground(stand, places, pin.is_some())?;
        let manner = if class.is_aid() {
            Manner::Aloof((MARGIN * quilt.view.ratio) as f32)
        } else {
            Manner::Plain
        };
        // Locks and bridges bristle with signals, and towns with spires. Rather than go without a
        // label, they cover some.
        let is_town = class == class::BUILT_UP_AREA && self.plot.layer.is_landmark(stand.id);
        let has_furniture = self.plot.layer.sheet.sketch.is_none();
        let insists = is_town
            || class.is_chamber() && quilt.settings.declutter
            || self.headroom(stand, &style).is_some() && !self.has_few_clearances();
        let insistent = places.iter().take(if insists && has_furniture { 4 } else { 0 });
        let all =
            places.iter().map(|it| (it, manner)).chain(insistent.map(|it| (it, Manner::Insistent)));
        for (choice, (&place, manner)) in (0..).zip(all) {
            let Place { rect: Rect { min: top_left, .. }, align, turn } = place;
            let label = Pending {
                block: block.clone(),
                style,
                anchor: stand.at,
                top_left,
                align,
                turn: turn as f32,
            };
            let candidate = self.in_place(stand, label, place, pin.as_ref());
            let spacing = claim.spacing.map(|(key, pixels)| (key, pixels * quilt.view.ratio));
            self.out.push(Candidate {
                rank: claim.rank(choice, candidate.rank.identity),
                spacing,
                manner,
                ..candidate
            });
        }
        Ok(())
    }

    /// Along its water if it can, and else level. `None` if it has no place at all.
    fn setting(
        &self,
        stand: Stand,
        content: &str,
        style: &TextStyle,
        is_signpost: bool,
    ) -> Result<Option<Setting>, Error> {
        let (quilt, fonts) = (self.plot.quilt, &self.plot.quilt.inputs.resources.fonts);
        let em = self.em(style);
        let in_one_line = |content: &str| fonts.lay_out_unbroken(content, style, em);
        let along = |(places, block)| Some(Setting { places, block, pin: None });
        let block = if self.plot.class(stand.id).is_chamber() && quilt.settings.declutter {
            let lock = self.name_of_lock(stand.id).and_then(|it| self.legible(stand, it));
            let lock = lock.as_deref().unwrap_or(content);
            let is_named = name(self.plot.layer.chart.cell.feature(stand.id)).is_some();
            match self.along_chamber(stand, if is_named { content } else { lock }, in_one_line) {
                None if self.speaks_for_its_lock(stand.id) => fonts.lay_out(lock, style, em),
                found => return Ok(found.and_then(along)),
            }
        } else {
            let block = fonts.lay_out(content, style, em);
            if self.is_stub(stand, &block) || self.is_stray_clearance(stand, style, &block) {
                return Ok(None);
            }
            let unbroken = (block.text.contains('\n') && self.may_follow_water(stand))
                .then(|| in_one_line(content));
            match self.places_along(stand, unbroken.as_ref().unwrap_or(&block)) {
                Some(places) => return Ok(along((places, unbroken.unwrap_or(block)))),
                None => block,
            }
        };
        let pin = if is_signpost { self.pin(stand)? } else { None };
        let places = self.places_around(stand, style, &block, pin.is_some());
        Ok(Some(Setting { places, block, pin }))
    }

    fn in_place(
        &self,
        stand: Stand,
        label: Pending,
        place: Place,
        pin: Option<&Candidate>,
    ) -> Candidate {
        let quilt = self.plot.quilt;
        let margin = if self.plot.class(stand.id).is_aid() { MARGIN } else { 0.0 };
        let air = AIR[usize::from(stand.size.is_overview())].map(|it| it + margin);
        let (air, ink) = (plane::times(air, quilt.view.ratio), Rect::around(place.corners()));
        let reach = Rect::at(stand.at).grown_by(margins::reach(quilt.view, quilt.settings));
        let rect = Rect {
            min: [0, 1].map(|axis| (ink.min[axis] - air[axis]).max(reach.min[axis])),
            max: [0, 1].map(|axis| (ink.max[axis] + air[axis]).min(reach.max[axis])),
        };
        let mut candidate = self.candidate(stand, rect, Figure::Label(label));
        candidate.piece.priority = TEXT_PRIORITY;
        candidate.spine =
            (place.turn != 0.0 || pin.is_some()).then(|| Box::new(spine(place, air[1])));
        if let Some(pin) = pin {
            let pieces = vec![
                Piece { priority: PIN_PRIORITY, ..pin.piece.clone() },
                candidate.piece.clone(),
            ];
            (candidate.piece.figure, candidate.rect) =
                (Figure::Group(pieces), rect.union(pin.rect));
        }
        candidate
    }

    /// Whether a waterway is shorter on the chart than its name, which would then run along the one
    /// that it joins; or in an overview, another water far shorter. From far enough, all are that short.
    fn is_stub(&self, stand: Stand, block: &Block) -> bool {
        const FAR_ENOUGH: f64 = 500_000.0;
        let (layer, quilt) = (&self.plot.layer, self.plot.quilt);
        let limits = layer.chart.limits[stand.id.index()];
        let least = if layer.sheet.scale > FAR_ENOUGH { 0.2 } else { 1.0 } * block.size[0];
        let is_short = match limits.class {
            // A waterway's landmark scale is that at which it is four pixels long.
            class::WATERWAY_AXIS => {
                4.0 * f64::from(limits.landmark_scale) / layer.sheet.scale * quilt.view.ratio
                    < least
            }
            class::NAMED_WATER if self.is_area(stand.id) && stand.size.is_overview() => {
                self.span(stand.id) < 0.6 * least
            }
            _ => false,
        };
        is_short && quilt.settings.declutter && layer.sheet.sketch.is_none()
    }

    /// The symbol that marks the spot of a signpost's label.
    fn pin(&self, stand: Stand) -> Result<Option<Candidate>, Error> {
        if self.plot.class(stand.id) == class::BUILT_UP_AREA {
            let is_small = self.span(stand.id) < LARGEST_DOTTED_TOWN * self.plot.quilt.view.ratio;
            let dot = self.plot.quilt.library().symbols().find("TWNDOT01").filter(|_| is_small);
            return Ok(dot.map(|dot| self.symbol(Stand { size: Size::Small, ..stand }, dot, None)));
        }
        let mut all =
            self.plot.standing(stand.id)?.map(|(place, drawing)| Stand { place, drawing, ..stand });
        Ok(all.find_map(|stand| match stand.drawing.instruction {
            Instruction::Symbol(symbol, turn) if self.is_pin(stand) => {
                let size = if self.plot.class(stand.id) == class::INLAND_DISTANCE_MARK {
                    Size::Reduced
                } else {
                    Size::Small
                };
                Some(self.symbol(Stand { size, ..stand }, symbol, turn))
            }
            _ => None,
        }))
    }
}

/// The line through the middle of a turned label, and how far its room reaches from that.
fn spine(place: Place, air: f64) -> ([Point; 2], f64) {
    let [length, height] = place.rect.size();
    let half = plane::turned([(length - height).max(0.0) / 2.0, 0.0], place.turn);
    (
        [-1.0, 1.0].map(|sign| plane::add(place.rect.centre(), plane::times(half, sign))),
        height / 2.0 + air,
    )
}
