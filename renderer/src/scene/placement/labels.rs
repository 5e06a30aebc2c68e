//! The places that a label may take: the standard's own first, then others around its anchor.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, Geometry, attribute, class};
use senc_preslib::internal::{Align, Drawing, Text, TextStyle};

use super::NAME_SPACING;
use super::candidate::{Candidate, Figure, Rank, Role};
use super::gather::Gatherer;
use crate::quilt::margins;
use crate::scene::TEXT_PRIORITY;
use crate::text::{Block, Label};

/// Inland rows go down to 6 points, which no screen can show at one pixel to 0.32 mm.
const SMALLEST_POINTS: u8 = 9;
/// Equal clearances of one bridge are said once; those of the next bridge are said again.
const IMPORTANT_SPACING: f64 = 48.0;
const KILOMETRE_SPACING: f64 = 90.0;

/// Alignments and offsets in body sizes, around the anchor at some distance.
const FURTHER_OFF: [([Align; 2], Point); 8] = [
    ([Align::Start, Align::Middle], [2.5, 0.0]),
    ([Align::End, Align::Middle], [-2.5, 0.0]),
    ([Align::Middle, Align::End], [0.0, -2.5]),
    ([Align::Middle, Align::Start], [0.0, 2.5]),
    ([Align::Start, Align::End], [2.0, -2.5]),
    ([Align::End, Align::Start], [-2.0, 2.5]),
    ([Align::Start, Align::Start], [2.0, 2.5]),
    ([Align::End, Align::End], [-2.0, -2.5]),
];

/// A label in one of its possible places.
pub(super) struct Pending {
    block: Rc<Block>,
    style: TextStyle,
    anchor: Point,
    top_left: Point,
    align: Align,
}

impl Pending {
    pub(super) fn set(&self) -> Label {
        Label {
            block: (*self.block).clone(),
            colour: self.style.colour,
            group: self.style.group,
            anchor: self.anchor,
            top_left: self.top_left,
            align: self.align,
            halo: true,
        }
    }
}

impl Gatherer<'_, '_> {
    pub(super) fn label(
        &mut self,
        id: FeatureId,
        place: usize,
        drawing: &Drawing,
        text: &Text,
        anchor: Point,
    ) {
        let (view, settings, style) = (self.quilt.view, self.quilt.settings, &text.style);
        let em = settings.label_millimetres(style.size.max(SMALLEST_POINTS))
            * view.pixels_per_millimetre();
        let block = Rc::new(self.quilt.inputs.resources.fonts.lay_out(&text.content, style, em));
        let (merit, spacing) = self.merit(id, text);
        let room =
            Rect::at(anchor).grown_by(margins::reach(view, settings)).grown(-2.0 * view.ratio);
        // A bridge's clearance is worth setting further off, clear of the boards on the bridge.
        let choices = match (settings.declutter, style.is_important()) {
            (false, _) => 1,
            (true, false) => 4,
            (true, true) => 12,
        };
        for (choice, (align, offset)) in
            (0..choices).zip(places(style, block.size[1] / em).into_iter().chain(FURTHER_OFF))
        {
            let corner = |axis: usize| {
                let before = align[axis].fraction() * block.size[axis];
                // Whatever a rule asks for, a label stays within the reach that tiles allow for.
                (anchor[axis] + offset[axis] * em - before)
                    .min(room.max[axis] - block.size[axis])
                    .max(room.min[axis])
            };
            let top_left = [corner(0), corner(1)];
            let rect = Rect { min: top_left, max: plane::add(top_left, block.size) }
                .grown_by([2.0 * view.ratio, 0.0]);
            let figure = Figure::Label(Pending {
                block: block.clone(),
                style: *style,
                anchor,
                top_left,
                align: align[0],
            });
            let candidate = self.candidate(id, place, drawing, anchor, rect, figure);
            self.out.push(Candidate {
                rank: Rank {
                    role: if style.is_important() { Role::ImportantText } else { Role::Text },
                    choice,
                    demerit: u32::from(u8::MAX - merit),
                    ..candidate.rank
                },
                spacing: spacing.map(|(key, pixels)| (key, pixels * view.ratio)),
                priority: TEXT_PRIORITY,
                ..candidate
            });
        }
    }

    /// How much a label deserves its place, and how it keeps apart from its like.
    fn merit(&self, id: FeatureId, text: &Text) -> (u8, Option<(u64, f64)>) {
        let feature = self.layer.chart.cell.feature(id);
        let own = |pixels| Some((FxBuildHasher.hash_one(&text.content), pixels));
        match (&feature.geometry, feature.class) {
            (_, class::INLAND_DISTANCE_MARK) if self.quilt.settings.options.landmarks => {
                let kilometre =
                    feature.attributes.number(attribute::WATERWAY_DISTANCE).unwrap_or(1.0);
                let roundness =
                    [5.0, 10.0, 50.0].into_iter().filter(|step| kilometre % step == 0.0).count();
                (
                    140 + roundness as u8,
                    Some((0, KILOMETRE_SPACING)).filter(|_| text.content.contains(' ')),
                )
            }
            (Geometry::Point(..), class::LIGHT) => (150, None),
            (Geometry::Point(..), _) => (160, None),
            _ if text.style.is_important() => (0, own(IMPORTANT_SPACING)),
            (_, class::INLAND_LOCK_BASIN | class::LOCK_BASIN | class::LOCK_AREA) => {
                (180, own(NAME_SPACING))
            }
            (_, class::WATERWAY_AXIS) => (170, own(NAME_SPACING)),
            // The larger of two areas keeps its name.
            _ => (
                (self.layer.chart.outlines.feature(id).length as u32 | 1).ilog2() as u8,
                own(NAME_SPACING),
            ),
        }
    }
}

/// Alignments and offsets in body sizes, for a text that many body sizes high.
fn places(style: &TextStyle, height: f64) -> [([Align; 2], Point); 4] {
    let ([across, down], [x, y]) = (style.align, style.offset.map(f64::from));
    let mirror = |align| match align {
        Align::Start => Align::End,
        Align::Middle => Align::Middle,
        Align::End => Align::Start,
    };
    let [first, up, below] =
        [0.0, -1.0, 1.0].map(|steps| (style.align, [x, y + steps * (height + 0.5)]));
    match (across, down) {
        (Align::Middle, _) => [first, up, below, (style.align, [x, y + 2.0 * (height + 0.5)])],
        (_, Align::Middle) => [first, ([mirror(across), down], [-x, y]), up, below],
        _ => {
            // The lower corner is where a light's flare points, so it is tried last.
            let flipped = if y == 0.0 { 0.3 } else { -y };
            [
                first,
                ([mirror(across), down], [-x, y]),
                ([across, mirror(down)], [x, flipped]),
                ([mirror(across), mirror(down)], [-x, flipped]),
            ]
        }
    }
}
