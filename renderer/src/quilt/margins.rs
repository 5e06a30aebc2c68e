//! How far around a view its cells must be known. Thinning and placement keep within these bounds.

use std::ops::RangeInclusive;

use senc_model::plane::Point;

use crate::{Settings, View};

/// Placement settles rivalries in this many rounds, each of which looks one rival further.
pub(crate) const ROUNDS: usize = 3;
/// Up to a zoom, landmarks get more. They crowd there, and each that stays open keeps others out.
pub(crate) const MOST_ROUNDS: usize = 5;
/// The zooms at which towns crowd each other, and then the names and clearances of a lock.
const CROWDED_ZOOMS: [RangeInclusive<f64>; 2] = [0.0..=9.0, 14.0..=16.5];
/// The same for the thinning of symbols, whose rivals are at most [`RIVALRY`] pixels away.
pub(crate) const THINNING_ROUNDS: usize = 6;
pub(crate) const RIVALRY: f64 = 19.5;
/// Large areas repeat their symbols and names on a grid of this many pixels: once or twice on a screen.
pub(crate) const REPEAT_GRID: f64 = 768.0;
/// No symbol or label reaches further from its anchor, across and down, in pixels at scale 1.
const REACH: Point = [200.0, 88.0];
/// The most pixels that a label or a symbol keeps from its like.
pub(crate) const SPACING: f64 = REACH[0];
/// The same between the pieces of one thing in one cell, which needs no rounds.
pub(crate) const PIECE_SPACING: f64 = REPEAT_GRID / 2.0;

pub(crate) fn reach(view: &View, settings: &Settings) -> Point {
    let scale = settings.symbol_scale.get().max(settings.text_scale.get()).max(1.0);
    REACH.map(|pixels| pixels * scale * view.ratio)
}

pub(crate) fn rounds_for_landmarks(view: &View) -> usize {
    if CROWDED_ZOOMS.iter().any(|it| it.contains(&view.zoom)) { MOST_ROUNDS } else { ROUNDS }
}

/// How far beyond a view, in pixels, a feature can change what the view shows.
pub(crate) fn influence(view: &View, settings: &Settings) -> f64 {
    // Two more steps allow for the squares in which heaps are settled.
    let thinning = (THINNING_ROUNDS + 2) as f64 * RIVALRY;
    (2 * rounds_for_landmarks(view) + 1) as f64 * reach(view, settings)[0]
        + (REPEAT_GRID + thinning) * view.ratio
}
