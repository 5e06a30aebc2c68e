//! Symbols, depths and labels in a vector tile.

use std::ptr;

use rustc_hash::{FxHashMap, FxHashSet};
use senc_model::plane::{self, Point, Rect};
use senc_preslib::internal::Align;

use super::{Kind, Writer};
use crate::raster::Art;
use crate::scene::{Item, Scene, Shape};
use crate::text::{BASELINE, Label};

/// By row and column of a label's box.
const ANCHORS: [[&str; 3]; 3] = [
    ["top-left", "top", "top-right"],
    ["left", "center", "right"],
    ["bottom-left", "bottom", "bottom-right"],
];

/// A style needs one layer for the symbols that turn with the map and another for those that stay
/// upright. A third, beneath both, keeps the order of overlaps between kinds and between tiles.
#[derive(Clone, Copy)]
pub(super) enum Stance {
    Beneath,
    /// By degrees clockwise from north.
    Turned(i64),
    Upright,
}

/// The upright symbols that a client would wrongly draw over a later one of their priority: one
/// that is turned, belongs to another tile, or is itself among them.
pub(super) fn covered(scene: &Scene) -> FxHashSet<*const Item> {
    let unit = scene.style.artwork_unit();
    let mut covered = FxHashSet::default();
    for items in scene.items.chunk_by(|a, b| a.priority == b.priority) {
        let mut covers: Vec<Rect> = Vec::new();
        for item in items.iter().rev() {
            let Shape::Symbol(symbol, at, turn) = item.shape else { continue };
            let [left, top, right, bottom] = scene.style.library().symbols()[symbol]
                .extent
                .map(|side| f64::from(side) * unit * item.size.of_symbols());
            let extent = Rect { min: [left, top], max: [right, bottom] };
            if let Some(turn) = turn {
                let corners = extent.corners().map(|corner| plane::turned(corner, turn.into()));
                covers.push(Rect::around(corners).moved(at));
            } else if !scene.style.view.rect().holds(at) {
                covers.push(extent.moved(at));
            } else if covers.iter().any(|cover| cover.touches(&extent.moved(at))) {
                covers.push(extent.moved(at));
                covered.insert(ptr::from_ref(item));
            }
        }
    }
    covered
}

impl Writer<'_> {
    pub(super) fn stance(&self, item: &Item, turn: Option<f32>) -> Stance {
        match turn {
            Some(turn) => Stance::Turned(plane::round(turn.into())),
            None if self.covered.contains(&ptr::from_ref(item)) => Stance::Beneath,
            None => Stance::Upright,
        }
    }

    /// One sprite at some places. Those beyond the tile stay, for clients that cut at its edge.
    pub(super) fn symbol(&mut self, item: &Item, art: Art, places: &[Point], stance: Stance) {
        let (library, points) = (self.scene.style.library(), self.cutter.points(places));
        self.add(Kind::Symbols, item, points, art.artwork(library).colour, |tags| {
            tags.text("symbol", &art.name(library));
            if item.size.is_overview() && matches!(art, Art::Symbol(_)) {
                tags.unsigned("percent", (100.0 * item.size.of_symbols()).round() as u64);
            }
            match stance {
                Stance::Turned(degrees) => {
                    tags.unsigned("rotation", degrees.rem_euclid(360) as u64)
                }
                Stance::Beneath => tags.unsigned("beneath", 1),
                Stance::Upright => {}
            }
        });
    }

    /// Each depth as a number, and their digits as symbols. A feature's equal digits share one
    /// multipoint, which keeps a field of soundings small.
    pub(super) fn depths(&mut self, items: &[Item]) {
        let library = self.scene.style.library();
        let (mut digits, mut known) =
            (Vec::<(&Item, Art, Vec<Point>)>::new(), FxHashMap::default());
        for item in items {
            let Shape::Number(number, at) = &item.shape else { continue };
            for &symbol in &number.symbols {
                let key = (item.source.sheet, item.source.rcid, symbol);
                let index = *known.entry(key).or_insert_with(|| {
                    digits.push((item, Art::Digit(symbol), Vec::new()));
                    digits.len() - 1
                });
                digits[index].2.push(*at);
            }
            if self.scene.rect.holds(*at) {
                let colour = number.symbols.last().and_then(|it| library.symbols()[*it].colour);
                let hundredths = number.tenths * 10 + i32::from(number.hundredths);
                let (point, depth) = (self.cutter.points(&[*at]), f64::from(hundredths) / 100.0);
                self.add(Kind::Depths, item, point, colour, |tags| {
                    tags.real("depth", depth);
                    tags.text("text", &depth.to_string());
                });
            }
        }
        digits
            .iter()
            .for_each(|(item, art, places)| self.symbol(item, *art, places, Stance::Upright));
    }

    /// The point lies on the label's box, on the side of its feature. So no client needs offsets,
    /// and between two zooms the label stays next to its feature.
    pub(super) fn label(&mut self, item: &Item, label: &Label) {
        let block = &label.block;
        let column = match label.align {
            Align::Start => 0,
            Align::Middle => 1,
            Align::End => 2,
        };
        let halves = 2.0 * (label.anchor[1] - label.top_left[1]) / block.size[1];
        let row = if label.turn == 0.0 { plane::round(halves).clamp(0, 2) as usize } else { 1 };
        // The painter puts the box and the first baseline on whole pixels.
        let ([left, top], ascent) =
            (label.top_left.map(|it| plane::round(it) as f64), BASELINE * block.em);
        let top_left = [left, top + ascent.round() - ascent];
        let at = [(0, column), (1, row)]
            .map(|(axis, halves)| top_left[axis] + block.size[axis] * halves as f64 / 2.0);
        if self.scene.rect.holds(at) {
            let point = self.cutter.points(&[at]);
            let points = plane::round(block.em / self.scene.style.point_size) as u64;
            self.add(Kind::Labels, item, point, Some(label.colour), |tags| {
                tags.text("text", &block.text);
                tags.text("anchor", ANCHORS[row][column]);
                tags.real("size", (block.em * 100.0).round() / 100.0);
                tags.unsigned("points", points);
                tags.unsigned("weight", if block.bold { 700 } else { 400 });
                tags.unsigned("text_group", label.group.into());
                if label.turn != 0.0 {
                    tags.unsigned("rotation", plane::round(label.turn).rem_euclid(360) as u64);
                }
            });
        }
    }
}
