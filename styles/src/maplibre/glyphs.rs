//! Ranges of glyphs, as the protocol buffers that MapLibre loads.

use senc_renderer::Renderer;
use senc_renderer::internal::{DistanceField, RendererInternals};

/// The names of the fonts in a style: regular, then bold.
pub const FONTS: [&str; 2] = ["Noto Sans Regular", "Noto Sans Bold"];
/// A range starts at a multiple of this.
pub const GLYPHS_PER_RANGE: u32 = 256;
/// MapLibre measures a glyph's top from a line above the baseline. This far above, its lines of
/// text sit where the painter's do.
const ASCENT: i32 = 24;

/// The glyphs of the characters from `first` on. Those that no font has are left out.
pub fn glyph_range(renderer: &Renderer, bold: bool, first: u32) -> Vec<u8> {
    let last = first.saturating_add(GLYPHS_PER_RANGE - 1);
    let mut stack = Message::default();
    stack.bytes(1, FONTS[usize::from(bold)].as_bytes());
    stack.bytes(2, format!("{first}-{last}").as_bytes());
    for character in (first..=last).filter_map(char::from_u32).filter(|it| !it.is_control()) {
        if let Some(field) = renderer.distance_field(character, bold) {
            stack.bytes(3, &glyph(character, &field));
        }
    }
    let mut file = Message::default();
    file.bytes(1, &stack.0);
    file.0
}

fn glyph(character: char, field: &DistanceField) -> Vec<u8> {
    let zigzag = |number: i32| ((number << 1) ^ (number >> 31)).cast_unsigned();
    let mut glyph = Message::default();
    glyph.number(1, character.into());
    if !field.values.is_empty() {
        glyph.bytes(2, &field.values);
    }
    let [width, height] = field.size;
    let metrics = [width, height, zigzag(field.left), zigzag(field.top - ASCENT), field.advance];
    (3..).zip(metrics).for_each(|(tag, value)| glyph.number(tag, value));
    glyph.0
}

/// A protocol buffer being written.
#[derive(Default)]
struct Message(Vec<u8>);

impl Message {
    fn number(&mut self, tag: u32, value: u32) {
        self.varint(tag << 3);
        self.varint(value);
    }

    fn bytes(&mut self, tag: u32, bytes: &[u8]) {
        self.varint(tag << 3 | 2);
        self.varint(bytes.len() as u32);
        self.0.extend(bytes);
    }

    fn varint(&mut self, mut value: u32) {
        while value >= 0x80 {
            self.0.push(value as u8 | 0x80);
            value >>= 7;
        }
        self.0.push(value as u8);
    }
}
