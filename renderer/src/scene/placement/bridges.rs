//! Which clearances are written, and where, so that none is taken for that of another span.

use senc_model::clearance::Clearance;
use senc_model::plane::{Point, Rect};
use senc_model::{FeatureId, Level};
use senc_preslib::internal::{Align, TextStyle};

use super::gather::{Gatherer, Stand};
use super::places::{BESIDE, FURTHER_OFF, sides};
use crate::quilt::fine_print::FAR;
use crate::text::Block;

/// Beyond this scale denominator and their chart's, bridges have no names and few clearances.
pub(super) const ALL_LABELS_TO_SCALE: f64 = 15_000.0;
/// A span is then too small to be seen if it has less than this share of its label's length.
const SPECK: f64 = 0.3;
/// On a bridge that is this many times as long as a label, each is plainly beside its own arch.
const LONG_BRIDGE: f64 = 3.0;
/// In body sizes: the radius of an opening bridge's symbol.
const RING: f64 = 0.7;

impl Gatherer<'_, '_, '_> {
    /// The vertical clearance in metres, if a label in this style gives one that is known.
    pub(super) fn headroom(&self, stand: Stand, style: &TextStyle) -> Option<f64> {
        let is_weighed = style.is_important() && self.plot.quilt.settings.declutter;
        is_weighed.then(|| Clearance::of(self.plot.layer.chart.cell.feature(stand.id)).height)?
    }

    /// Whether the view is far off, and nobody has asked how high the bridges are.
    pub(super) fn has_few_clearances(&self) -> bool {
        let settings = self.plot.quilt.settings;
        settings.scamin
            && settings.options.ship.air_draught.is_none()
            && settings.options.levels.clearance == Level::CHARTED
            && self.plot.layer.is_zoomed_out(ALL_LABELS_TO_SCALE)
    }

    /// Whether a label is a clearance that is too long for its span.
    pub(super) fn is_stray_clearance(
        &self,
        stand: Stand,
        style: &TextStyle,
        block: &Block,
    ) -> bool {
        let (layer, share) = (&self.plot.layer, self.span(stand.id) / block.size[0]);
        let is_aside = || {
            layer.chart.structure(stand.id).is_some_and(|bridge| {
                let [width, height] = self.size_of(&bridge.pieces);
                bridge.aside.contains(&stand.id) && width.max(height) < LONG_BRIDGE * block.size[0]
            })
        };
        self.headroom(stand, style).is_some()
            && share < 1.0
            && (self.has_few_clearances() && (share < SPECK || layer.is_zoomed_out(FAR))
                || is_aside())
    }

    /// Alignments and offsets in body sizes: clear of the bridge's bold outline, or further off,
    /// clear of the boards on it too.
    pub(super) fn sides_of_span(&self, stand: Stand, block: &Block) -> Vec<([Align; 2], Point)> {
        let opens = Clearance::of(self.plot.layer.chart.cell.feature(stand.id)).opens;
        let least = if opens { RING } else { 0.0 };
        let half =
            self.size_of(&[stand.id]).map(|it| (it / 2.0 / block.em).clamp(least, FURTHER_OFF));
        let clear = |(align, side): ([Align; 2], Point)| {
            (align, [0, 1].map(|axis| side[axis] * (half[axis] + BESIDE / 2.0)))
        };
        // Off a bridge's end, the number would seem to be that of the next span.
        let bridge = self.plot.layer.chart.structure(stand.id);
        let [width, height] = self.size_of(bridge.map_or(&[stand.id][..], |it| &it.pieces));
        let near = sides(1.0).take(4).skip(if width > 1.5 * height { 2 } else { 0 });
        let further = sides(FURTHER_OFF).chain(sides(1.5 * FURTHER_OFF).take(4));
        near.map(clear).chain(further.filter(|_| !self.has_few_clearances())).collect()
    }

    /// The width and height of some features together, in device pixels.
    fn size_of(&self, features: &[FeatureId]) -> Point {
        let layer = &self.plot.layer;
        let corners = |id: &FeatureId| layer.chart.outlines.feature(*id).bounds.rect().corners();
        Rect::around(features.iter().flat_map(corners).map(|it| layer.transform.point(it))).size()
    }
}
