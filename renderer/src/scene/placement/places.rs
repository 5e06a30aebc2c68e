//! The places that a label may take: along its water, or else the standard's own and then others
//! around its anchor. None lets it stray from its feature.

use senc_model::plane::{self, Point, Rect};
use senc_model::{Geometry, class};
use senc_preslib::internal::{Align, TextStyle};

use super::course::Course;
use super::gather::{Gatherer, Stand};
use crate::quilt::{Size, margins};
use crate::text::Block;

/// A name follows a chamber, and any other water, that has at least this share of its length.
const SHORTEST_CHAMBER: f64 = 0.45;
const SHORTEST_WATER: f64 = 0.3;

/// The sides of an anchor, the best first, with the alignment that keeps a label on that side.
const SIDES: [([Align; 2], Point); 8] = [
    ([Align::Start, Align::Middle], [1.0, 0.0]),
    ([Align::End, Align::Middle], [-1.0, 0.0]),
    ([Align::Middle, Align::End], [0.0, -1.0]),
    ([Align::Middle, Align::Start], [0.0, 1.0]),
    ([Align::Start, Align::End], [0.7, -0.7]),
    ([Align::End, Align::Start], [-0.7, 0.7]),
    ([Align::Start, Align::Start], [0.7, 0.7]),
    ([Align::End, Align::End], [-0.7, -0.7]),
];
/// In body sizes: how far to a side a landmark's name stands, and a label that has no room nearer.
pub(super) const BESIDE: f64 = 0.7;
pub(super) const FURTHER_OFF: f64 = 1.8;

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// Of the block before it is turned.
    pub(super) rect: Rect,
    pub(super) align: Align,
    /// Degrees clockwise about its centre.
    pub(super) turn: f64,
}

impl Place {
    pub(super) fn corners(&self) -> [Point; 4] {
        let centre = self.rect.centre();
        let turned =
            |corner| plane::add(centre, plane::turned(plane::sub(corner, centre), self.turn));
        if self.turn == 0.0 { self.rect.corners() } else { self.rect.corners().map(turned) }
    }
}

impl Gatherer<'_, '_, '_> {
    pub(super) fn may_follow_water(&self, stand: Stand) -> bool {
        use class::*;
        let class = self.plot.class(stand.id);
        self.plot.quilt.settings.declutter
            && (class.is_chamber()
                || matches!(
                    class,
                    LOCK_BASIN_PART | WATERWAY_AXIS | NAMED_WATER | HARBOUR_BASIN | FAIRWAY
                ))
    }

    /// Places along the water, if the feature is a stretch of it that runs one way.
    pub(super) fn places_along(&self, stand: Stand, block: &Block) -> Option<Vec<Place>> {
        let (feature, ratio) =
            (self.plot.layer.chart.cell.feature(stand.id), self.plot.quilt.view.ratio);
        let is_chamber = feature.class.is_chamber() || feature.class == class::LOCK_BASIN_PART;
        let [length, height] = block.size;
        let least = length * if is_chamber { SHORTEST_CHAMBER } else { SHORTEST_WATER };
        if !self.may_follow_water(stand) || self.span(stand.id) < least {
            return None;
        }
        let radius = (0.6 * length).max(if is_chamber { self.span(stand.id) / 2.0 } else { 0.0 });
        let course = Course::of(self.plot, stand.id, stand.at, radius.min(150.0 * ratio))?;
        let is_axis = matches!(feature.geometry, Geometry::Line(_));
        // Of a wide water, the circle holds one bank or none.
        let is_centred = plane::distance(course.centre, stand.at) < 0.4 * radius;
        let is_narrow = course.width < 0.5 * course.length && course.length >= least.min(radius);
        if !(is_narrow && (is_axis || is_centred) || is_chamber && is_centred) {
            return None;
        }
        // With its halo, a name would hide a chamber that is hardly wider.
        if feature.class.is_chamber() && course.width < 1.1 * height {
            return None;
        }
        let beside = course.width / 2.0 + height / 2.0 + if is_axis { 5.0 } else { 2.0 } * ratio;
        let has_room = if is_axis {
            stand.size == Size::Full && self.plot.layer.sheet.scale < 12_000.0
        } else {
            course.width > 1.3 * height
        };
        let slack = ((course.length - length) / 2.0).max(height);
        // Along the course and across it. A chamber's name keeps to the middle of its own chamber.
        let offsets: &[Point] = match (is_chamber, has_room) {
            (true, _) => &[0.0, 0.5, -0.5, 1.0, -1.0].map(|it| [it * slack, 0.0]),
            (false, true) => &[0.0, -1.0, 1.0].map(|it| [0.0, it * beside.min(height)]),
            (false, false) => &[[0.0, -beside], [0.0, beside]],
        };
        let place = |offset: &Point| {
            let centre = plane::add(course.centre, plane::turned(*offset, course.degrees));
            let rect = Rect::at(centre).grown_by(plane::times(block.size, 0.5));
            Place { rect, align: Align::Middle, turn: course.degrees }
        };
        let (room, near) = (self.room(stand), Rect::at(stand.at).grown(reach_along(block)));
        let fits = |it: &Place| {
            it.corners()
                .iter()
                .all(|corner| room.holds(*corner) && (is_chamber || near.holds(*corner)))
        };
        Some(Vec::from_iter(offsets.iter().map(place).filter(fits))).filter(|it| !it.is_empty())
    }

    /// Level places: the standard's own first, or for a landmark those on each side of its pin.
    pub(super) fn places_around(
        &self,
        stand: Stand,
        style: &TextStyle,
        block: &Block,
        is_pinned: bool,
    ) -> Vec<Place> {
        let room = self.room(stand);
        let place = |(align, offset): ([Align; 2], Point)| {
            let min = [0, 1].map(|axis| {
                let before = align[axis].fraction() * block.size[axis];
                // Whatever a rule asks for, a label stays within the reach that tiles allow for.
                (stand.at[axis] + offset[axis] * block.em - before)
                    .min(room.max[axis] - block.size[axis])
                    .max(room.min[axis])
            });
            Place {
                rect: Rect { min, max: plane::add(min, block.size) },
                align: align[0],
                turn: 0.0,
            }
        };
        // A label keeps as close to a smaller symbol, and a mark's closer still.
        let nearer = stand.size.of_symbols()
            * match self.plot.class(stand.id) {
                mark if mark.is_buoyage() && self.plot.quilt.settings.declutter => 0.75,
                class::LIGHT if self.plot.layer.is_far() || stand.size.is_overview() => 0.85,
                _ => 1.0,
            };
        // Set clear of the flare and a line higher or lower too, a description would be taken for
        // that of the next light.
        let is_light = self.plot.class(stand.id) == class::LIGHT && style.offset[0] > 1;
        let own = around(style, block.size[1] / block.em, nearer).into_iter().take(if is_light {
            2
        } else {
            4
        });
        let all: Vec<_> = if !self.plot.quilt.settings.declutter {
            own.take(1).collect()
        } else if is_pinned {
            sides(BESIDE).take(4).chain(sides(FURTHER_OFF).take(6)).collect()
        } else if self.plot.layer.is_landmark(stand.id) {
            let on_it = ([Align::Middle; 2], [0.0; 2]);
            let is_axis = self.plot.class(stand.id) == class::WATERWAY_AXIS;
            let (across, upright) = (sides(BESIDE).take(2), sides(BESIDE / 2.0).skip(2).take(2));
            (!is_axis).then_some(on_it).into_iter().chain(upright).chain(across).collect()
        } else if self.headroom(stand, style).is_some() {
            self.sides_of_span(stand, block)
        } else if style.is_important() && !stand.size.is_overview() {
            own.chain(sides(FURTHER_OFF)).collect()
        } else {
            own.collect()
        };
        let mut places = Vec::from_iter(all.into_iter().map(place));
        // The name of an area would seem to be that of its neighbour.
        let is_name = style.align[0] == Align::Middle && !style.is_important();
        if is_name
            && self.is_area(stand.id)
            && !stand.size.is_overview()
            && self.span(stand.id) > block.size[1]
        {
            let layer = &self.plot.layer;
            let is_inside = |it: &Place| {
                layer.chart.contains(stand.id, layer.transform.local(it.rect.centre()))
            };
            places = places[..1]
                .iter()
                .chain(places[1..].iter().filter(|it| is_inside(it)))
                .copied()
                .collect();
        }
        places
    }

    fn room(&self, stand: Stand) -> Rect {
        let quilt = self.plot.quilt;
        Rect::at(stand.at)
            .grown_by(margins::reach(quilt.view, quilt.settings))
            .grown(-2.0 * quilt.view.ratio)
    }
}

/// How far from its anchor a name may reach along its water.
pub(super) fn reach_along(block: &Block) -> f64 {
    0.85 * block.size[0] + 2.0 * block.size[1]
}

/// How far across and down the level places of any but important text reach from their anchor.
pub(super) fn reach_around(style: &TextStyle, block: &Block) -> Point {
    let ([x, y], [width, height]) = (style.offset.map(|it| f64::from(it).abs()), block.size);
    let down = ((y + 0.5) * block.em + height).max(FURTHER_OFF * block.em);
    [x.max(FURTHER_OFF) * block.em + width, down + height]
}

/// The alignments and offsets of all sides, that many body sizes off.
pub(super) fn sides(distance: f64) -> impl Iterator<Item = ([Align; 2], Point)> {
    SIDES.into_iter().map(move |(align, side)| (align, plane::times(side, distance)))
}

/// Alignments and offsets in body sizes, for a text that many body sizes high. `nearer` is a
/// factor on the offset of its style.
fn around(style: &TextStyle, height: f64, nearer: f64) -> [([Align; 2], Point); 4] {
    let ([across, down], [x, y]) = (style.align, style.offset.map(|it| f64::from(it) * nearer));
    let mirror = |align| match align {
        Align::Start => Align::End,
        Align::Middle => Align::Middle,
        Align::End => Align::Start,
    };
    let [first, up, below] =
        [0.0, -1.0, 1.0].map(|steps| (style.align, [x, y + steps * (height + 0.5)]));
    match (across, down) {
        (Align::Middle, _) => [first, up, below, ([Align::Start, Align::Middle], [1.0, 0.0])],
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
