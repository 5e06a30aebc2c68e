//! All the library's artwork on one picture, for clients that draw vector tiles.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::sync::Arc;

use senc_preslib::internal::{LibraryInternals, Rules};

use super::sprites::{Art, Sprite, Sprites};
use crate::settings::SettingsInternals;
use crate::{Error, Picture, Settings};

/// Large symbols at a high pixel ratio would make a sheet of hundreds of megabytes.
const MOST_MAGNIFICATION: f64 = 3.0;

/// The sprites that vector tiles name in their `symbol` field.
#[non_exhaustive]
pub struct SpriteSheet {
    /// The sheet.
    pub picture: Picture,
    /// Its pixels to a pixel of the chart.
    pub ratio: f64,
    /// Each sprite's name, and its left, top, width and height. A symbol's pivot is its centre.
    pub sprites: Vec<(String, [usize; 4])>,
}

impl Art {
    /// A symbol, a line style and a pattern can share a name, so the last two get an ending.
    pub(crate) fn name(self, library: &Rules) -> Cow<'_, str> {
        let name = &self.artwork(library).name;
        match self {
            Self::Symbol(_) | Self::Digit(_) => name.into(),
            Self::Mark(_, index) => format!("{name}-{}", index + 1).into(),
            Self::Pattern(_) => format!("{name}-pattern").into(),
        }
    }

    fn all(library: &Rules) -> impl Iterator<Item = Self> {
        let symbols = library.symbols().iter().map(|(id, artwork)| {
            let digit = ["SOUND", "SAFCON"].iter().any(|prefix| artwork.name.starts_with(prefix));
            if digit { Self::Digit(id) } else { Self::Symbol(id) }
        });
        let marks = (library.lines().iter())
            .flat_map(|(id, line)| (0..line.marks.len() as u16).map(move |it| Self::Mark(id, it)));
        symbols.chain(marks).chain(library.patterns().iter().map(|(id, _)| Self::Pattern(id)))
    }
}

/// A sprite with the margin that centres its pivot.
struct Padded {
    art: Art,
    sprite: Arc<Sprite>,
    margin: [usize; 2],
    size: [usize; 2],
}

impl Sprites {
    /// The names of the sprites that are patterns.
    pub(crate) fn pattern_sprites(&self) -> Vec<String> {
        let patterns = self.library.rules().patterns().iter();
        patterns.map(|(id, _)| Art::Pattern(id).name(self.library.rules()).into_owned()).collect()
    }

    /// Draws the sheet in the settings' colour table and symbol scale.
    pub(crate) fn sprite_sheet(
        &self,
        settings: &Settings,
        ratio: u8,
    ) -> Result<SpriteSheet, Error> {
        let scale = settings.symbol_scale.get();
        let ratio = f64::from(ratio.max(1)).min(MOST_MAGNIFICATION / scale);
        let mut all = Vec::new();
        for art in Art::all(self.library.rules()) {
            let sprite = self.get(art, settings.colouring(), scale, ratio, 0)?;
            let own = [sprite.width, sprite.pixels.len() / sprite.width];
            let lopsided = [0, 1].map(|axis| match art {
                Art::Pattern(_) => 0,
                _ => own[axis] as isize - (2.0 * sprite.pivot[axis]).round() as isize,
            });
            let margin = lopsided.map(|pixels| pixels.max(0).unsigned_abs());
            let size = [0, 1].map(|axis| own[axis] + lopsided[axis].unsigned_abs());
            all.push(Padded { art, sprite, margin, size });
        }
        all.sort_by_key(|padded| Reverse(padded.size[1]));
        let (corners, [width, height]) = shelve(&all);
        let (mut pixels, mut sprites) = (vec![0; width * height], Vec::new());
        for (Padded { art, sprite, margin, size }, [left, top]) in all.iter().zip(corners) {
            for (y, row) in (top + margin[1]..).zip(sprite.pixels.chunks_exact(sprite.width)) {
                let places = &mut pixels[y * width + left + margin[0]..];
                places.iter_mut().zip(row).for_each(|(place, pixel)| *place = pixel.0);
            }
            sprites
                .push((art.name(self.library.rules()).into_owned(), [left, top, size[0], size[1]]));
        }
        sprites.sort();
        Ok(SpriteSheet {
            picture: Picture::new([width as u32, height as u32], pixels),
            ratio,
            sprites,
        })
    }
}

/// Lays sprites of falling height out in rows. Gives their corners, and the size of the whole.
fn shelve(all: &[Padded]) -> (Vec<[usize; 2]>, [usize; 2]) {
    let area: usize = all.iter().map(|padded| padded.size[0] * padded.size[1]).sum();
    let width = all.iter().map(|padded| padded.size[0]).fold(area.isqrt().max(1), usize::max);
    let (mut corners, mut next, mut bottom) = (Vec::new(), [0, 0], 1);
    for Padded { size, .. } in all {
        if next[0] + size[0] > width {
            next = [0, bottom];
        }
        corners.push(next);
        bottom = bottom.max(next[1] + size[1]);
        next[0] += size[0];
    }
    (corners, [width, bottom])
}
