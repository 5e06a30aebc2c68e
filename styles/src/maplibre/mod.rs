//! What MapLibre and QGIS need to draw our vector tiles: a style, its sprites and its glyphs.

mod glyphs;
mod style;

pub use glyphs::{Font, GLYPHS_PER_RANGE, glyph_range};
use senc_renderer::internal::SpriteSheet;
use serde_json::{Value, json};
pub use style::{Addresses, style};

/// The JSON half of a sprite sheet.
pub fn sprite_index(sheet: &SpriteSheet) -> Value {
    // Some clients refuse `2.0` for `2`, so a whole ratio is written without a fraction.
    let ratio =
        if sheet.ratio.fract() == 0.0 { json!(sheet.ratio as u8) } else { json!(sheet.ratio) };
    let entries = sheet.sprites.iter().map(|(name, [x, y, width, height])| {
        (
            name.as_str(),
            json!({ "x": x, "y": y, "width": width, "height": height, "pixelRatio": ratio }),
        )
    });
    entries.collect()
}
