//! The pixels of labels, which are kept: a name comes again in the next tile, zoom and palette.

use std::sync::Arc;

use senc_charts::cache::Cache;
use senc_model::plane::{self, round};

use super::{Fonts, Label, Mask};

/// A label's letters, and the same spread into a halo. Their origin counts from [`Label::pivot`].
pub(crate) struct Ink {
    pub(crate) letters: Mask,
    pub(crate) halo: Mask,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct InkKey {
    text: String,
    bold: bool,
    halo: usize,
    /// The bits of the body size, the alignment and the turn.
    numbers: [u64; 3],
}

pub(super) fn cache(bytes: u64) -> Cache<InkKey, Arc<Ink>> {
    Cache::new(bytes, 256 << 10, |it| 2 * (size_of::<Mask>() + it.letters.coverage.len()))
}

impl Fonts {
    /// With a halo of that many pixels.
    pub(crate) fn ink(&self, label: &Label, halo: usize) -> Arc<Ink> {
        let block = &label.block;
        let numbers = [block.em, label.align.fraction(), label.turn].map(f64::to_bits);
        let key = InkKey { text: block.text.clone(), bold: block.bold, halo, numbers };
        self.inks.get_with(&key, || {
            let letters = if label.turn == 0.0 {
                self.rasterise(label, halo)
            } else {
                self.rasterise_turned(label, halo).unwrap_or_default()
            };
            Arc::new(Ink { halo: letters.spread(halo), letters })
        })
    }
}

impl Label {
    /// The pixel that its ink is measured from: its top left, or its centre if it is turned.
    pub(crate) fn pivot(&self) -> [i64; 2] {
        let share = if self.turn == 0.0 { 0.0 } else { 0.5 };
        plane::add(self.top_left, plane::times(self.block.size, share)).map(round)
    }
}
