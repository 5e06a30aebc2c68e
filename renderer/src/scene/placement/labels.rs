//! The candidates for a label: what it says, how much it matters, and how it keeps from its like.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use senc_model::plane::{self, Point, Rect};
use senc_model::{Geometry, attribute, class, names};
use senc_preslib::internal::{Align, Instruction, Text, TextStyle};

use super::candidate::{Candidate, Figure, Piece, Rank, Role};
use super::gather::{Gatherer, Stand};
use super::places::Place;
use crate::Error;
use crate::quilt::Size;
use crate::quilt::margins::{self, POINT_SPACING, SHAPE_SPACING};
use crate::scene::TEXT_PRIORITY;
use crate::text::{Block, Label};

/// Inland rows go down to 6 points, which no screen can show at one pixel to 0.32 mm.
const SMALLEST_POINTS: u8 = 9;
/// Equal clearances of one bridge are said once; those of the next bridge are said again.
const IMPORTANT_SPACING: f64 = 48.0;
/// Each with the key by which all of its kind keep that many pixels apart.
const KILOMETRES: (u64, f64) = (2, 90.0);
const CHAMBERS: (u64, f64) = (3, 40.0);
/// In pixels.
const SHORTEST_WATERWAY: f64 = 80.0;
/// A town that is more pixels across than this needs no dot.
const LARGEST_DOTTED_TOWN: f64 = 40.0;
/// The pixels that a label keeps free around it in an overview, across and down.
const AIR: Point = [5.0, 2.0];

/// Over banks and gates, and under marks.
const PIN_PRIORITY: u8 = 8;

/// A label in one of its possible places.
#[derive(Clone)]
pub(super) struct Pending {
    block: Rc<Block>,
    style: TextStyle,
    anchor: Point,
    top_left: Point,
    align: Align,
    turn: f32,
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

/// How a label stands among the others.
struct Claim {
    role: Role,
    merit: u32,
    spacing: Option<(u64, f64)>,
}

impl<'a> Gatherer<'a, '_, '_> {
    pub(super) fn label(
        &mut self,
        stand: Stand,
        text: &Text,
        is_signpost: bool,
    ) -> Result<(), Error> {
        let (quilt, fonts) = (self.plot.quilt, &self.plot.quilt.inputs.resources.fonts);
        let (mut style, ratio) = (text.style, quilt.view.ratio);
        // From this far off, a light's rhythm is only noise.
        if stand.size == Size::Small && self.plot.class(stand.id) == class::LIGHT {
            return Ok(());
        }
        let Some(content) = self.legible(stand, self.name_of_lock(stand).unwrap_or(&text.content))
        else {
            return Ok(());
        };
        if quilt.settings.declutter && self.plot.class(stand.id) == class::INLAND_DISTANCE_MARK {
            // The rows' thin magenta is lost on land.
            style.colour = quilt.library().colour("CHBLK").unwrap_or(style.colour);
        }
        let em = quilt.settings.label_millimetres(style.size.max(SMALLEST_POINTS))
            * quilt.view.pixels_per_millimetre();
        let mut block = fonts.lay_out(&content, &style, em);
        let in_one_line = (block.text.contains('\n') && self.may_follow_water(stand))
            .then(|| fonts.lay_out_unbroken(&content, &style, em));
        let (places, pin) = match self.places_along(stand, in_one_line.as_ref().unwrap_or(&block)) {
            Some(places) => {
                block = in_one_line.unwrap_or(block);
                (places, None)
            }
            // The stub of a waterway that leaves the chart would lend its name to the one that it joins.
            None if self.is_stub(stand) => return Ok(()),
            None => {
                let pin = if is_signpost { self.pin(stand)? } else { None };
                (self.places_around(stand, &style, &block, pin.is_some()), pin)
            }
        };
        let (block, claim) = (Rc::new(block), self.claim(stand, text, pin.is_some()));
        let air = if stand.size.is_overview() { AIR } else { [2.0, 0.0] }.map(|it| it * ratio);
        let reach = Rect::at(stand.at).grown_by(margins::reach(quilt.view, quilt.settings));
        for (choice, place) in (0..).zip(self.on_the_chart(stand, places)?) {
            let Place { rect: Rect { min: top_left, .. }, align, turn } = place;
            let label = Pending {
                block: block.clone(),
                style,
                anchor: stand.at,
                top_left,
                align,
                turn: turn as f32,
            };
            let rect = Rect::around(place.corners()).grown_by(air);
            let rect = Rect {
                min: [0, 1].map(|axis| rect.min[axis].max(reach.min[axis])),
                max: [0, 1].map(|axis| rect.max[axis].min(reach.max[axis])),
            };
            let mut candidate = self.candidate(stand, rect, Figure::Label(label));
            candidate.piece.priority = TEXT_PRIORITY;
            if let Some(pin) = &pin {
                let pin = Piece { priority: PIN_PRIORITY, ..pin.piece.clone() };
                candidate.piece.figure = Figure::Group(vec![pin, candidate.piece.clone()]);
            }
            candidate.rect = pin.as_ref().map_or(rect, |pin| rect.union(pin.rect));
            candidate.spine =
                (turn != 0.0 || pin.is_some()).then(|| Box::new(spine(place, air[1])));
            // Any place of a main town beats the best one of a village.
            let (choice, demerit) = match claim.role {
                Role::Landmark => {
                    (0, u32::MAX - claim.merit.min(1 << 26) * 32 - 31 + u32::from(choice))
                }
                _ => (choice, u32::MAX - claim.merit),
            };
            candidate.rank = Rank { role: claim.role, choice, demerit, ..candidate.rank };
            candidate.spacing = claim.spacing.map(|(key, pixels)| (key, pixels * ratio));
            self.out.push(candidate);
        }
        Ok(())
    }

    fn is_stub(&self, stand: Stand) -> bool {
        self.plot.class(stand.id) == class::WATERWAY_AXIS
            && self.plot.quilt.settings.declutter
            && stand.size != Size::Small
            && self.span(stand.id) < SHORTEST_WATERWAY * self.plot.quilt.view.ratio
    }

    /// For a chamber without a name: that of its lock.
    fn name_of_lock(&self, stand: Stand) -> Option<&'a str> {
        let chart = self.plot.layer.chart;
        let is_unnamed = || senc_charts::chart::name(chart.cell.feature(stand.id)).is_none();
        (self.plot.class(stand.id).is_chamber() && is_unnamed())
            .then(|| chart.structure_name(stand.id))?
    }

    /// The text; with the feature's other name, if the fonts lack letters of this one. `None` if
    /// it would be mostly empty boxes.
    fn legible<'t>(&self, stand: Stand, content: &'t str) -> Option<Cow<'t, str>> {
        let fonts = &self.plot.quilt.inputs.resources.fonts;
        let missing = fonts.count_missing(content);
        if missing == 0 {
            return Some(content.into());
        }
        let attributes = &self.plot.layer.chart.cell.feature(stand.id).attributes;
        let names = attributes.text(attribute::NAME).zip(attributes.text(attribute::NATIONAL_NAME));
        let swaps = names.into_iter().flat_map(|(one, other)| [(one, other), (other, one)]);
        let mut others = swaps.map(|(from, to)| content.replacen(from, to, 1));
        let other = others.find(|it| fonts.count_missing(it) < missing);
        other.map(Cow::from).or((2 * missing < content.chars().count()).then_some(content.into()))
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

    fn claim(&self, stand: Stand, text: &Text, is_pinned: bool) -> Claim {
        let (layer, id) = (&self.plot.layer, stand.id);
        let feature = layer.chart.cell.feature(id);
        let is_point = matches!(feature.geometry, Geometry::Point(..));
        let own = |pixels| Some((FxBuildHasher.hash_one(names::key(&text.content)), pixels));
        let named = || own(if is_point { POINT_SPACING } else { SHAPE_SPACING });
        let role = if text.style.is_important() { Role::ImportantText } else { Role::Text };
        let (merit, spacing) = match feature.class {
            _ if layer.is_landmark(id) => {
                let spacing =
                    if feature.class.is_chamber() && is_pinned { Some(CHAMBERS) } else { named() };
                let merit = layer.chart.limits[id.index()].landmark_scale as u32;
                return Claim { role: Role::Landmark, merit, spacing };
            }
            class::INLAND_DISTANCE_MARK if is_pinned => {
                let kilometre =
                    feature.attributes.number(attribute::WATERWAY_DISTANCE).unwrap_or(1.0);
                let steps = [5.0, 10.0, 50.0].into_iter().filter(|step| kilometre % step == 0.0);
                (165 + steps.count() as u32, Some(KILOMETRES))
            }
            class::LIGHT if is_point => (150, None),
            _ if is_point => (160, None),
            _ if text.style.is_important() => {
                (0, Some((FxBuildHasher.hash_one(&text.content), IMPORTANT_SPACING)))
            }
            lock if lock.is_chamber() && is_pinned => (180, Some(CHAMBERS)),
            lock if lock.is_chamber() || lock == class::LOCK_AREA => (180, named()),
            class::WATERWAY_AXIS => (170, named()),
            // The larger of two areas keeps its name.
            _ => ((layer.chart.outlines.feature(id).length as u32 | 1).ilog2(), named()),
        };
        Claim { role, merit, spacing }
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
