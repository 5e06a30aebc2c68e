//! Shaping labels, and drawing them from glyphs that are rasterised once.

use std::sync::Arc;

use harfrust::{Buffer, Direction, ShapeOptions, ShapePlan, ShaperFont};
use senc_charts::cache::Cache;
use senc_model::plane::round;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{
    DrawSettings, Engine, HintingInstance, HintingOptions, OutlinePen, SmoothMode, Target,
};
use skrifa::{GlyphId, MetadataProvider};
use tiny_skia::{FillRule, PathBuilder, Transform};
use unicode_bidi::ParagraphBidiInfo;

use super::{BASELINE, Face, Fonts, LINE_HEIGHT, Label};

/// Glyphs are placed to this fraction of a pixel across, and to whole pixels down.
const SUBPIXELS: i64 = 3;
/// Sizes are kept to this fraction of a pixel.
const SIZE_STEPS: f64 = 4.0;

/// Coverage from 0 to 255 over a rectangle of pixels.
#[derive(Default)]
pub(crate) struct Mask {
    pub(crate) origin: [i64; 2],
    pub(crate) width: usize,
    pub(crate) coverage: Vec<u8>,
}

impl Mask {
    pub(crate) fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.coverage.chunks_exact(self.width.max(1))
    }

    /// The mask spread by some pixels each way. It must have that much margin.
    pub(crate) fn spread(&self, pixels: usize) -> Self {
        let mut coverage = self.coverage.clone();
        for step in [1, self.width].into_iter().cycle().take(2 * pixels) {
            let before = coverage.clone();
            let Some(shifted) = before.get(step..) else { break };
            coverage.iter_mut().zip(shifted).for_each(|(own, other)| *own = (*own).max(*other));
            coverage[step..]
                .iter_mut()
                .zip(&before)
                .for_each(|(own, other)| *own = (*own).max(*other));
        }
        Self { coverage, ..*self }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GlyphKey {
    face: usize,
    /// In [`SIZE_STEPS`] of a pixel.
    size: u32,
    glyph: u32,
    subpixel: u8,
}

pub(super) struct Glyphs {
    masks: Cache<GlyphKey, Arc<Mask>>,
    /// By face and size.
    hinters: Cache<(usize, u32), Option<Arc<HintingInstance>>>,
}

impl Glyphs {
    pub(super) fn new(bytes: u64) -> Self {
        Self {
            masks: Cache::new(bytes, 64 << 10, |mask| size_of::<Mask>() + mask.coverage.len()),
            hinters: Cache::counted(32),
        }
    }
}

impl Fonts {
    /// A level label's letters, from its top left, with a margin for its halo.
    pub(super) fn rasterise(&self, label: &Label, margin: usize) -> Mask {
        let block = &label.block;
        // Accents and descenders reach beyond the line's box.
        let margin = margin as i64 + (block.em * 0.25).ceil() as i64;
        let [width, height] = block.size.map(|side| (side.ceil() as i64 + 2 * margin) as usize);
        let mut mask = Mask { origin: [-margin; 2], width, coverage: vec![0; width * height] };
        let size = (block.em * SIZE_STEPS).round() as u32;
        for (row, line) in block.text.split('\n').enumerate() {
            let (glyphs, advance) = self.shape(line, block.bold);
            let indent = label.align.fraction() * (block.size[0] - advance * block.em);
            let baseline = (row as f64 * LINE_HEIGHT + BASELINE) * block.em;
            for (face, glyph, [x, y]) in glyphs {
                let steps = round((indent + x * block.em) * SUBPIXELS as f64);
                let key =
                    GlyphKey { face, size, glyph, subpixel: steps.rem_euclid(SUBPIXELS) as u8 };
                let ink = self
                    .glyphs
                    .masks
                    .get_with(&key, || Arc::new(self.draw(key).unwrap_or_default()));
                stamp(
                    &mut mask,
                    &ink,
                    [margin + steps.div_euclid(SUBPIXELS), margin + round(baseline - y * block.em)],
                );
            }
        }
        mask
    }

    /// Each glyph's face, id and place, and the line's advance, in body sizes.
    pub(super) fn shape(&self, line: &str, bold: bool) -> (Vec<(usize, u32, [f64; 2])>, f64) {
        let (mut glyphs, mut pen) = (Vec::with_capacity(line.len()), 0.0);
        for (index, run, direction) in self.runs(line, bold) {
            let buffer = self.faces[index].shape(&run, direction);
            let em = |units: i32| f64::from(units) / f64::from(Face::UNITS);
            for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
                glyphs.push((
                    index,
                    info.glyph_id,
                    [pen + em(position.x_offset), em(position.y_offset)],
                ));
                pen += em(position.x_advance);
            }
        }
        (glyphs, pen)
    }

    /// The stretches of a line that have one face and one direction, from left to right.
    pub(super) fn runs(&self, line: &str, bold: bool) -> Vec<(usize, String, Direction)> {
        let (bidi, mut runs) = (ParagraphBidiInfo::new(line, None), Vec::new());
        let (levels, stretches) =
            if line.is_empty() { Default::default() } else { bidi.visual_runs(0..line.len()) };
        for stretch in stretches {
            let (first, is_reversed) = (runs.len(), levels[stretch.start].is_rtl());
            let direction =
                if is_reversed { Direction::RightToLeft } else { Direction::LeftToRight };
            let letters =
                Vec::from_iter(line[stretch].chars().map(|it| (self.face_for(it, bold).0, it)));
            let by_face = letters.chunk_by(|a, b| a.0 == b.0);
            runs.extend(
                by_face.map(|run| (run[0].0, run.iter().map(|it| it.1).collect(), direction)),
            );
            if is_reversed {
                runs[first..].reverse();
            }
        }
        runs
    }

    fn draw(&self, GlyphKey { face, size, glyph, subpixel }: GlyphKey) -> Option<Mask> {
        let outlines = self.faces[face].font()?.outline_glyphs();
        // Light hinting puts x-heights and baselines on pixel rows, and leaves widths alone.
        let hinter = self.glyphs.hinters.get_with(&(face, size), || {
            let target = Target::Smooth {
                mode: SmoothMode::Light,
                symmetric_rendering: true,
                preserve_linear_metrics: true,
            };
            let options = HintingOptions { engine: Engine::Auto(None), target };
            let size = Size::new(size as f32 / SIZE_STEPS as f32);
            HintingInstance::new(&outlines, size, LocationRef::default(), options)
                .ok()
                .map(Arc::new)
        })?;
        let mut pen = Pen(PathBuilder::new());
        outlines
            .get(GlyphId::new(glyph))?
            .draw(DrawSettings::hinted(&hinter, false), &mut pen)
            .ok()?;
        let upright =
            Transform::from_row(1.0, 0.0, 0.0, -1.0, f32::from(subpixel) / SUBPIXELS as f32, 0.0);
        let path = pen.0.finish()?.transform(upright)?;
        let bounds = path.bounds().round_out().filter(|it| it.width().max(it.height()) < 4096)?;
        let mut mask = tiny_skia::Mask::new(bounds.width(), bounds.height())?;
        mask.fill_path(
            &path,
            FillRule::Winding,
            true,
            Transform::from_translate(-bounds.x() as f32, -bounds.y() as f32),
        );
        Some(Mask {
            origin: [bounds.x(), bounds.y()].map(i64::from),
            width: bounds.width() as usize,
            coverage: mask.take(),
        })
    }
}

impl Face {
    pub(super) const UNITS: i32 = 4096;

    pub(super) fn shape(&self, text: &str, direction: Direction) -> Buffer {
        let font = ShaperFont::new(&self.shaper).with_scale(Self::UNITS);
        let mut buffer = Buffer::new();
        buffer.push_str(text);
        let mut options = ShapeOptions::new();
        buffer.set_direction(direction);
        if direction == Direction::LeftToRight
            && text.chars().all(|character| character < '\u{250}')
        {
            let latin = harfrust::Script::LATIN;
            buffer.set_script(Some(latin));
            let plan =
                || ShapePlan::new(&self.shaper, Direction::LeftToRight, Some(latin), None, &[]);
            options = options.plan(Some(self.latin_plan.get_or_init(plan)));
        } else {
            buffer.guess_segment_properties();
        }
        if harfrust::shape(&font, &mut buffer, options).is_err() {
            buffer.clear();
        }
        buffer
    }
}

fn stamp(mask: &mut Mask, ink: &Mask, at: [i64; 2]) {
    let [left, top] = [at[0] + ink.origin[0], at[1] + ink.origin[1]];
    let (skipped, left) = ((-left).max(0) as usize, left.max(0) as usize);
    let rows = mask.coverage.chunks_exact_mut(mask.width.max(1)).skip(top.max(0) as usize);
    for (cells, values) in rows.zip(ink.rows().skip((-top).max(0) as usize)) {
        for (cell, value) in cells.iter_mut().skip(left).zip(values.iter().skip(skipped)) {
            *cell = cell.saturating_add(*value);
        }
    }
}

pub(super) struct Pen(pub(super) PathBuilder);

impl OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
