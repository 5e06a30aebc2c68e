//! A line as runs of glyphs that know their text, for a format that embeds its fonts.

use std::ops::Range;
use std::sync::Arc;

use super::{Face, Fonts};

/// Of one face, from left to right. Lengths are in body sizes.
pub(crate) struct Run {
    pub(crate) face: usize,
    pub(crate) text: String,
    pub(crate) glyphs: Vec<Glyph>,
}

pub(crate) struct Glyph {
    pub(crate) id: u32,
    pub(crate) advance: f64,
    pub(crate) offset: [f64; 2],
    /// The bytes of the run's text that it stands for.
    pub(crate) text: Range<usize>,
}

impl Run {
    pub(crate) fn advance(&self) -> f64 {
        self.glyphs.iter().map(|it| it.advance).sum()
    }
}

impl Fonts {
    pub(crate) fn file(&self, face: usize) -> Arc<dyn AsRef<[u8]> + Send + Sync> {
        self.faces[face].data.clone()
    }

    pub(crate) fn shaped_runs(&self, line: &str, bold: bool) -> Vec<Run> {
        let run = |(face, text, direction): (usize, String, _)| {
            let buffer = self.faces[face].shape(&text, direction);
            let (infos, em) =
                (buffer.glyph_infos(), |units: i32| f64::from(units) / f64::from(Face::UNITS));
            let starts = || infos.iter().map(|it| it.cluster as usize);
            let glyphs = infos.iter().zip(starts()).zip(buffer.glyph_positions()).map(
                |((info, start), place)| Glyph {
                    id: info.glyph_id,
                    advance: em(place.x_advance),
                    offset: [place.x_offset, place.y_offset].map(em),
                    text: start..starts().filter(|it| *it > start).min().unwrap_or(text.len()),
                },
            );
            Run { face, glyphs: glyphs.collect(), text }
        };
        self.runs(line, bold).into_iter().map(run).collect()
    }
}
