//! Fills, lines, clips and text on one page, in pixels from its top left.

use krilla::color::rgb;
use krilla::geom::{Path, PathBuilder, Point as Spot, Transform};
use krilla::graphic::Graphic;
use krilla::num::NormalizedF32;
use krilla::paint::{Fill, FillRule, LineCap, LineJoin, Stroke};
use krilla::surface::Surface;
use krilla::text::{Font, GlyphId, KrillaGlyph};
use rustc_hash::FxHashMap;
use senc_model::plane::{self, Point, Rect};

use crate::raster::Art;
use crate::text::{BASELINE, Fonts, LINE_HEIGHT, Label, Run};

/// Red, green and blue, and an opacity.
#[derive(Clone, Copy)]
pub(crate) struct Ink(pub(crate) [u8; 3], pub(crate) f32);

/// What the pages of a document share.
#[derive(Default)]
pub(super) struct Assets {
    fonts: FxHashMap<usize, Option<Font>>,
    pub(super) artwork: FxHashMap<Art, Graphic>,
}

pub(crate) struct Page<'a, 'd> {
    pub(super) surface: Surface<'d>,
    pub(super) assets: &'a mut Assets,
    pub(super) unusable_font: Option<usize>,
}

impl Ink {
    pub(super) fn fill(self) -> Fill {
        let (Self([red, green, blue], opacity), rule) = (self, FillRule::EvenOdd);
        let opacity = NormalizedF32::new(opacity).unwrap_or(NormalizedF32::ONE);
        Fill { paint: rgb::Color::new(red, green, blue).into(), opacity, rule }
    }

    pub(super) fn stroke(self, width: f64) -> Stroke {
        let Fill { paint, opacity, .. } = self.fill();
        Stroke {
            paint,
            opacity,
            width: width as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        }
    }
}

impl<'a, 'd> Page<'a, 'd> {
    pub(super) fn new(surface: Surface<'d>, assets: &'a mut Assets) -> Self {
        Self { surface, assets, unusable_font: None }
    }

    pub(super) fn transformed<T>(
        &mut self,
        transform: Transform,
        draw: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.surface.push_transform(&transform);
        let outcome = draw(self);
        self.surface.pop();
        outcome
    }

    pub(super) fn clipped<T>(
        &mut self,
        clips: &[(Path, FillRule)],
        draw: impl FnOnce(&mut Self) -> T,
    ) -> T {
        clips.iter().for_each(|(path, rule)| self.surface.push_clip_path(path, rule));
        let outcome = draw(self);
        clips.iter().for_each(|_| self.surface.pop());
        outcome
    }

    /// Draws within a rectangle, whose top left is then the origin.
    pub(crate) fn within<T>(&mut self, rect: Rect, draw: impl FnOnce(&mut Self) -> T) -> T {
        let clip = Vec::from_iter(path([rect.corners()], true).map(|it| (it, FillRule::NonZero)));
        self.clipped(&clip, |page| page.transformed(placing(rect.min, 0.0, 1.0), draw))
    }

    pub(super) fn draw(&mut self, path: Option<Path>, fill: Option<Fill>, stroke: Option<Stroke>) {
        self.surface.set_fill(fill);
        self.surface.set_stroke(stroke);
        path.iter().for_each(|it| self.surface.draw_path(it));
    }

    pub(crate) fn fill_rings(&mut self, rings: &[&[Point]], ink: Ink) {
        self.draw(path(rings, true), Some(ink.fill()), None);
    }

    pub(crate) fn stroke_lines(&mut self, lines: &[&[Point]], closed: bool, width: f64, ink: Ink) {
        self.draw(path(lines, closed), None, Some(ink.stroke(width)));
    }

    /// A halo has its ink and its width. It is drawn as outlines, so that a reader finds the text once.
    pub(crate) fn text(
        &mut self,
        fonts: &Fonts,
        label: &Label,
        ink: Ink,
        halo: Option<(Ink, f64)>,
    ) {
        let (block, half) = (&label.block, plane::times(label.block.size, 0.5));
        let mut runs = Vec::new();
        for (row, line) in block.text.split('\n').enumerate() {
            let shaped = fonts.shaped_runs(line, block.bold);
            let width = shaped.iter().map(Run::advance).sum::<f64>() * block.em;
            let mut pen = [
                label.align.fraction() * (block.size[0] - width),
                (row as f64 * LINE_HEIGHT + BASELINE) * block.em,
            ];
            for run in shaped {
                let start = plane::sub(pen, half);
                pen[0] += run.advance() * block.em;
                runs.push((start, run));
            }
        }
        self.transformed(placing(plane::add(label.top_left, half), label.turn, 1.0), |page| {
            let halo = halo.map(|(ink, width)| (None, Some(ink.stroke(2.0 * width))));
            for (fill, stroke) in halo.into_iter().chain([(Some(ink.fill()), None)]) {
                let is_outlined = stroke.is_some();
                page.draw(None, fill, stroke);
                runs.iter()
                    .for_each(|(start, run)| page.run(fonts, (*start, block.em), run, is_outlined));
            }
        });
    }

    fn run(&mut self, fonts: &Fonts, ([x, y], em): (Point, f64), run: &Run, is_outlined: bool) {
        let font = self
            .assets
            .fonts
            .entry(run.face)
            .or_insert_with(|| Font::new(fonts.file(run.face).into(), 0));
        let Some(font) = font.clone() else {
            self.unusable_font = Some(run.face);
            return;
        };
        let glyphs = Vec::from_iter(run.glyphs.iter().map(|it| {
            let [advance, across, up] =
                [it.advance, it.offset[0], it.offset[1]].map(|it| it as f32);
            KrillaGlyph::new(GlyphId::new(it.id), advance, across, up, 0.0, it.text.clone(), None)
        }));
        self.surface.draw_glyphs(
            Spot::from_xy(x as f32, y as f32),
            &glyphs,
            font,
            &run.text,
            em as f32,
            is_outlined,
        );
    }
}

/// Scales, turns clockwise by some degrees, and moves to a point.
pub(super) fn placing([x, y]: Point, turn: f64, scale: f64) -> Transform {
    let [cos, sin] = plane::turned([scale, 0.0], turn).map(|it| it as f32);
    Transform::from_row(cos, sin, -sin, cos, x as f32, y as f32)
}

/// To a quarter of a pixel, which no printer can show and which takes few digits.
pub(super) fn path(
    lines: impl IntoIterator<Item = impl AsRef<[Point]>>,
    closed: bool,
) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for line in lines {
        let mut points =
            line.as_ref().iter().map(|point| point.map(|it| (it * 4.0).round() as f32 / 4.0));
        let Some([x, y]) = points.next() else { continue };
        builder.move_to(x, y);
        points.for_each(|[x, y]| builder.line_to(x, y));
        if closed {
            builder.close();
        }
    }
    builder.finish()
}
