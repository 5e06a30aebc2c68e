//! Drawing a label at an angle. There are few such, so their glyphs are not kept.

use senc_model::plane::{self, Rect};
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::DrawSettings;
use skrifa::{GlyphId, MetadataProvider};
use tiny_skia::{FillRule, PathBuilder, Transform};

use super::glyphs::Pen;
use super::{BASELINE, Fonts, LINE_HEIGHT, Label, Mask};

impl Fonts {
    /// As [`Fonts::rasterise`], from its centre. `None` if it leaves no ink.
    pub(super) fn rasterise_turned(&self, label: &Label, margin: usize) -> Option<Mask> {
        let (block, mut text) = (&label.block, PathBuilder::new());
        let [left, top] = plane::times(block.size, -0.5);
        for (row, line) in block.text.split('\n').enumerate() {
            let (glyphs, advance) = self.shape(line, block.bold);
            let start = left + label.align.fraction() * (block.size[0] - advance * block.em);
            let baseline = top + (row as f64 * LINE_HEIGHT + BASELINE) * block.em;
            for (face, glyph, [x, y]) in glyphs {
                let [x, y] = [start + x * block.em, baseline - y * block.em].map(|it| it as f32);
                let outline = self.outline(face, glyph, block.em);
                let placed = outline
                    .and_then(|it| it.transform(Transform::from_row(1.0, 0.0, 0.0, -1.0, x, y)));
                placed.iter().for_each(|path| text.push_path(path));
            }
        }
        let corners = Rect::at([0.0; 2]).grown_by([-left, -top]).grown(block.em / 4.0).corners();
        let reach = Rect::around(corners.map(|it| plane::turned(it, label.turn))).max;
        let reach = reach.map(|it| it.ceil() as i64 + margin as i64);
        let mut mask = tiny_skia::Mask::new(2 * reach[0] as u32, 2 * reach[1] as u32)?;
        let [cos, sin] = plane::turned([1.0, 0.0], label.turn).map(|it| it as f32);
        let turn = Transform::from_row(cos, sin, -sin, cos, reach[0] as f32, reach[1] as f32);
        mask.fill_path(&text.finish()?, FillRule::Winding, true, turn);
        let origin = reach.map(|it| -it);
        Some(Mask { origin, width: mask.width() as usize, coverage: mask.take() })
    }

    fn outline(&self, face: usize, glyph: u32, em: f64) -> Option<tiny_skia::Path> {
        let (outlines, mut pen) =
            (self.faces[face].font()?.outline_glyphs(), Pen(PathBuilder::new()));
        let settings = DrawSettings::unhinted(Size::new(em as f32), LocationRef::default());
        outlines.get(GlyphId::new(glyph))?.draw(settings, &mut pen).ok()?;
        pen.0.finish()
    }
}
