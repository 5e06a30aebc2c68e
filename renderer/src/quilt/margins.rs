//! How far around a view its cells must be known. Placement keeps within these bounds.

use senc_model::plane::Point;

use crate::{Settings, View};

/// Placement settles rivalries in this many rounds, each of which looks one rival further.
pub(crate) const ROUNDS: usize = 3;
/// Large areas repeat their symbols and names on a grid of this many pixels.
pub(crate) const REPEAT_GRID: f64 = 384.0;
/// No symbol or label reaches further from its anchor, across and down, in pixels at scale 1.
const REACH: Point = [200.0, 88.0];

pub(crate) fn reach(view: &View, settings: &Settings) -> Point {
    let scale = settings.symbol_scale.get().max(settings.text_scale.get()).max(1.0);
    REACH.map(|pixels| pixels * scale * view.ratio)
}

/// How far beyond a view, in pixels, a feature can change what the view shows.
pub(crate) fn influence(view: &View, settings: &Settings) -> f64 {
    (2 * ROUNDS + 1) as f64 * reach(view, settings)[0] + REPEAT_GRID * view.ratio
}
