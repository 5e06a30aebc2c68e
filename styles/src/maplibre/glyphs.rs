//! Ranges of glyphs, as the protocol buffers that MapLibre loads.

use prost::Message;
use senc_renderer::Renderer;
use senc_renderer::internal::{DistanceField, RendererInternals};

/// A range starts at a multiple of this.
pub const GLYPHS_PER_RANGE: u32 = 256;
/// MapLibre measures a glyph's top from a line above the baseline. With that line this many pixels
/// up, its text sits where the text of raster tiles does.
const ASCENT: i32 = 24;

/// The fonts that a style names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(clippy::exhaustive_enums, reason = "labels have two weights")]
pub enum Font {
    /// For labels of weight 400.
    Regular,
    /// For labels of weight 700.
    Bold,
}

impl Font {
    /// Both fonts.
    pub const ALL: [Self; 2] = [Self::Regular, Self::Bold];

    /// Its name in a style and in the URLs of its glyphs.
    pub fn name(self) -> &'static str {
        match self {
            Self::Regular => "Noto Sans Regular",
            Self::Bold => "Noto Sans Bold",
        }
    }
}

/// The glyphs of the characters from `first` on. Those that no font has are left out.
pub fn glyph_range(renderer: &Renderer, font: Font, first: u32) -> Vec<u8> {
    let last = first.saturating_add(GLYPHS_PER_RANGE - 1);
    let characters = (first..=last).filter_map(char::from_u32).filter(|it| !it.is_control());
    let glyphs = characters.filter_map(|character| {
        Some(Glyph::new(character, renderer.distance_field(character, font == Font::Bold)?))
    });
    let (name, range) = (font.name().to_owned(), format!("{first}-{last}"));
    Glyphs { stacks: vec![FontStack { name, range, glyphs: glyphs.collect() }] }.encode_to_vec()
}

/// The root message of MapLibre's `glyphs.proto`.
#[derive(Message)]
struct Glyphs {
    #[prost(message, repeated, tag = "1")]
    stacks: Vec<FontStack>,
}

#[derive(Message)]
struct FontStack {
    #[prost(string, required, tag = "1")]
    name: String,
    #[prost(string, required, tag = "2")]
    range: String,
    #[prost(message, repeated, tag = "3")]
    glyphs: Vec<Glyph>,
}

#[derive(Message)]
struct Glyph {
    #[prost(uint32, required, tag = "1")]
    id: u32,
    /// A signed distance field. A space has none.
    #[prost(bytes = "vec", optional, tag = "2")]
    bitmap: Option<Vec<u8>>,
    #[prost(uint32, required, tag = "3")]
    width: u32,
    #[prost(uint32, required, tag = "4")]
    height: u32,
    #[prost(sint32, required, tag = "5")]
    left: i32,
    #[prost(sint32, required, tag = "6")]
    top: i32,
    #[prost(uint32, required, tag = "7")]
    advance: u32,
}

impl Glyph {
    fn new(character: char, field: DistanceField) -> Self {
        let [width, height] = field.size;
        Self {
            id: character.into(),
            bitmap: Some(field.values).filter(|values| !values.is_empty()),
            width,
            height,
            left: field.left,
            top: field.top - ASCENT,
            advance: field.advance,
        }
    }
}
