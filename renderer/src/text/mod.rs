//! Fonts, and the laying out of labels.

mod caption;
mod distance_fields;
mod glyphs;
mod ink;
mod runs;
mod turned;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use distance_fields::DistanceField;
use glyphs::Glyphs;
pub(crate) use glyphs::Mask;
pub(crate) use runs::Run;
use senc_charts::cache::Cache;
use senc_model::plane::Point;
use senc_preslib::internal::{Align, Colour, TextStyle};
use skrifa::instance::{LocationRef, Size};
use skrifa::{FontRef, MetadataProvider};

use crate::Error;

/// In body sizes: the height of a line, and where its baseline lies below its top.
pub(crate) const LINE_HEIGHT: f64 = 1.1;
pub(crate) const BASELINE: f64 = 0.85;
/// In body sizes: the longest line of a label that may wrap, and of any label.
const WRAP_AT: f64 = 9.0;
const WIDEST: f64 = 14.0;
const MOST_LINES: usize = 4;
/// In body sizes: the room for a character that no font has.
const MISSING_ADVANCE: f64 = 0.6;
/// S-52's text group of light descriptions.
const LIGHT_DESCRIPTIONS: u8 = 23;
/// The regular and the bold face come before the user's.
const BUNDLED_FACES: usize = 2;

/// A label in its place.
#[derive(Clone)]
pub(crate) struct Label {
    pub(crate) block: Block,
    pub(crate) colour: Colour,
    pub(crate) group: u8,
    pub(crate) anchor: Point,
    pub(crate) top_left: Point,
    /// How its lines line up.
    pub(crate) align: Align,
    /// Degrees clockwise about the centre of its block.
    pub(crate) turn: f64,
    /// It needs a halo to stand out, unlike lettering on a board.
    pub(crate) halo: bool,
}

/// Text broken into lines.
#[derive(Clone)]
pub(crate) struct Block {
    /// The lines, parted by line feeds.
    pub(crate) text: String,
    /// The body size in pixels.
    pub(crate) em: f64,
    pub(crate) bold: bool,
    pub(crate) size: Point,
}

pub(crate) struct Fonts {
    /// Regular, bold, then the user's.
    faces: Vec<Face>,
    glyphs: Glyphs,
    inks: Cache<ink::InkKey, Arc<ink::Ink>>,
}

struct Face {
    data: Arc<dyn AsRef<[u8]> + Send + Sync>,
    shaper: harfrust::Font,
    /// Nearly every label is Latin, and planning costs more than shaping.
    latin_plan: OnceLock<harfrust::ShapePlan>,
    /// The advances of the first characters of Unicode, in body sizes.
    advances: Vec<Option<f32>>,
}

impl Face {
    fn new(data: Arc<dyn AsRef<[u8]> + Send + Sync>) -> Option<Self> {
        let font = FontRef::from_index((*data).as_ref(), 0).ok()?;
        let advances = advances(&font, '\0'..'\u{180}');
        let shaper = harfrust::Font::new(data.clone(), 0)?;
        Some(Self { shaper, latin_plan: OnceLock::new(), advances, data })
    }

    fn font(&self) -> Option<FontRef<'_>> {
        FontRef::from_index((*self.data).as_ref(), 0).ok()
    }

    /// `None` if it lacks the character.
    fn advance(&self, character: char) -> Option<f32> {
        match self.advances.get(character as usize) {
            Some(known) => *known,
            None => advances(&self.font()?, [character].into_iter()).pop()?,
        }
    }
}

fn advances(font: &FontRef, characters: impl Iterator<Item = char>) -> Vec<Option<f32>> {
    let (map, metrics) =
        (font.charmap(), font.glyph_metrics(Size::unscaled(), LocationRef::default()));
    let units = f32::from(font.metrics(Size::unscaled(), LocationRef::default()).units_per_em);
    characters.map(|character| Some(metrics.advance_width(map.map(character)?)? / units)).collect()
}

impl Fonts {
    pub(crate) fn load(files: &[PathBuf], cache_bytes: u64) -> Result<Self, Error> {
        let bundled = [notosans::REGULAR_TTF, notosans::BOLD_TTF];
        let mut faces: Vec<Face> =
            bundled.into_iter().filter_map(|data| Face::new(Arc::new(data))).collect();
        for file in files {
            let error = |cause: String| Error::Font { file: file.display().to_string(), cause };
            let data = std::fs::read(file).map_err(|cause| error(cause.to_string()))?;
            faces.push(
                Face::new(Arc::new(data))
                    .ok_or_else(|| error("it is not TrueType or OpenType".into()))?,
            );
        }
        Ok(Self {
            faces,
            glyphs: Glyphs::new(cache_bytes / 4),
            inks: ink::cache(cache_bytes / 4 * 3),
        })
    }

    /// The hashes of the user's fonts.
    pub(crate) fn fingerprints(&self) -> Vec<senc_model::ObjectId> {
        self.faces[BUNDLED_FACES..]
            .iter()
            .map(|face| senc_model::ObjectId::of((*face.data).as_ref()))
            .collect()
    }

    /// The first face that has a character, and its advance there in body sizes.
    fn face_for(&self, character: char, bold: bool) -> (usize, f64) {
        let own = usize::from(bold);
        let mut faces = [own].into_iter().chain(BUNDLED_FACES..self.faces.len());
        let found =
            faces.find_map(|face| Some((face, f64::from(self.faces[face].advance(character)?))));
        found.unwrap_or((own, MISSING_ADVANCE))
    }

    /// How many of a text's letters no face has.
    pub(crate) fn count_missing(&self, text: &str) -> usize {
        let is_known = |it: char| self.faces.iter().any(|face| face.advance(it).is_some());
        text.chars().filter(|it| !it.is_ascii() && it.is_alphanumeric() && !is_known(*it)).count()
    }

    fn width(&self, text: &str, bold: bool) -> f64 {
        text.chars().map(|character| self.face_for(character, bold).1).sum()
    }

    /// As [`Fonts::lay_out`], in as few lines as may be.
    pub(crate) fn lay_out_unbroken(&self, content: &str, style: &TextStyle, em: f64) -> Block {
        let mut style = *style;
        style.wrap = false;
        self.lay_out(content, &style, em)
    }

    /// Breaks text into lines and measures it. Advances suffice for that: most candidates lose
    /// their place, and only the winners are shaped.
    pub(crate) fn lay_out(&self, content: &str, style: &TextStyle, em: f64) -> Block {
        let bold = style.weight >= 6;
        // A light's description, such as "Fl(2) 10s 12m", is kept on one line if it can be.
        let limit = if style.wrap && style.group != LIGHT_DESCRIPTIONS { WRAP_AT } else { WIDEST };
        let space = self.width(" ", bold);
        let (mut text, mut lines, mut line, mut widest) = (String::new(), 1, 0.0, 0.0f64);
        let words = content
            .split(|it: char| it.is_whitespace() || it.is_control())
            .filter(|it| !it.is_empty());
        'words: for word in words {
            let mut breaks = line > 0.0 && line + space + self.width(word, bold) > limit;
            if line > 0.0 && !breaks {
                text.push(' ');
                line += space;
            }
            for character in word.chars() {
                let advance = self.face_for(character, bold).1;
                if std::mem::take(&mut breaks) || line + advance > WIDEST {
                    if lines == MOST_LINES {
                        text.push('…');
                        widest = widest.max(line + self.width("…", bold));
                        break 'words;
                    }
                    text.push('\n');
                    (lines, line) = (lines + 1, 0.0);
                }
                text.push(character);
                line += advance;
                widest = widest.max(line);
            }
        }
        Block { text, em, bold, size: [widest * em, lines as f64 * LINE_HEIGHT * em] }
    }
}
