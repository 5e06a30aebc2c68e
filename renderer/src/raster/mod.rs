//! Painting a scene as pixels.
//!
//! Artwork and glyphs are rasterised once, by resvg and tiny-skia, and then copied. Fills and
//! lines have painters of their own, which work in plane coordinates and never clip a shape, so
//! that a pixel's value does not depend on which view it is in.

mod canvas;
pub(crate) mod dashes;
mod fill;
mod sheet;
mod sprites;
mod stroke;

use std::ops::Range;
use std::sync::Arc;

use canvas::{Canvas, Pixel, Stencil};
use dashes::Course;
use fearless_simd::Level;
use fill::Filler;
use rustc_hash::FxHashMap;
use senc_charts::interrupt;
use senc_model::plane::{self, Point};
use senc_preslib::internal::{Colour, LineId, PatternId, Pen, Rgb, Rules, SimplePen};
pub use sheet::SpriteSheet;
use sprites::Sprite;
pub(crate) use sprites::{Art, Sprites, pattern_steps};
use stroke::Stroker;

use crate::quilt::Size;
use crate::scene::{Item, Scene, Shape};
use crate::text::Label;
use crate::{Error, Picture};

/// The marks of line styles turn in steps of this many degrees, so that few sprites serve.
const MARK_TURN_STEP: f64 = 5.0;
/// In pixels: wide enough that no line shows between the letters of a label.
pub(crate) const HALO: f64 = 1.5;

pub(crate) fn paint(scene: &Scene, all_sprites: &Sprites) -> Result<Picture, Error> {
    let view = &scene.style.view;
    let mut canvas = Canvas::new(view.origin, view.size);
    if !scene.items.is_empty() {
        let mut filler = Filler::new(&canvas);
        let stencils: Vec<Stencil> = scene
            .clips
            .iter()
            .map(|clip| Stencil::new(clip, &scene.paths, &canvas, &mut filler))
            .collect();
        let stroker = Stroker::new(Level::new(), &canvas);
        let mut painter = Painter {
            scene,
            all_sprites,
            library: scene.style.library(),
            canvas: &mut canvas,
            filler,
            stroker,
            sprites: FxHashMap::default(),
        };
        // The backdrop is nearly always hidden. So the opaque fills above it go first, and it is
        // painted only if they leave a gap.
        let backdrop =
            scene.items.iter().take_while(|it| it.source.rcid.is_none() && it.priority == 0);
        let (backdrop, chart) = scene.items.split_at(backdrop.count());
        let is_opaque = |item: &&Item| matches!(item.shape, Shape::Fill(_, 0, _));
        let (ground, rest) = chart.split_at(chart.iter().take_while(is_opaque).count());
        let paint = |painter: &mut Painter, items: &[Item]| {
            let stencil = |item: &Item| item.clip.map(|clip| &stencils[clip]);
            items
                .chunk_by(Item::is_same_stroke)
                .try_for_each(|it| painter.paint(it, stencil(&it[0])))
        };
        paint(&mut painter, ground)?;
        if !backdrop.is_empty() && painter.canvas.has_gaps() {
            let ground = std::mem::replace(painter.canvas, Canvas::new(view.origin, view.size));
            paint(&mut painter, backdrop)?;
            painter.canvas.cover_with(&ground);
        }
        paint(&mut painter, rest)?;
    }
    let picture = canvas.into_picture();
    Ok(match scene.style.background {
        Some(Rgb(colour)) => picture.laid_over_colour(colour),
        None => picture,
    })
}

struct Painter<'a> {
    scene: &'a Scene,
    all_sprites: &'a Sprites,
    library: &'a Rules,
    canvas: &'a mut Canvas,
    filler: Filler,
    stroker: Stroker,
    /// The sprites used so far, by their turn in degrees; cheaper to ask than the shared cache.
    sprites: FxHashMap<(Art, Size, u16), Arc<Sprite>>,
}

impl Painter<'_> {
    /// Paints one item, or several strokes of one pen.
    fn paint(&mut self, items: &[Item], stencil: Option<&Stencil>) -> Result<(), Error> {
        interrupt::check()?;
        match &items[0].shape {
            Shape::Fill(colour, transparency, rings) => {
                let pixel = self.pixel(*colour).faded(64 * (4 - u32::from(*transparency)));
                let canvas = &mut *self.canvas;
                self.filler.spans(&self.scene.paths, rings, |row, span| {
                    canvas.fill(row, span, pixel, stencil)
                });
            }
            Shape::Pattern(pattern, rings) => self.pattern(*pattern, rings, stencil)?,
            Shape::Stroke(Pen::Simple(pen), _) => self.simple_lines(*pen, items, stencil),
            Shape::Stroke(Pen::Complex(style), _) => self.styled_lines(*style, items, stencil)?,
            Shape::Symbol(symbol, at, turn) => self.stamp(
                (Art::Symbol(*symbol), items[0].size),
                *at,
                turn.map_or(0.0, f64::from),
                stencil,
            )?,
            Shape::Number(digits, at) => {
                for symbol in &digits.symbols {
                    self.stamp((Art::Digit(*symbol), Size::Full), *at, 0.0, stencil)?;
                }
            }
            Shape::Label(label) => self.label(label),
        }
        Ok(())
    }

    fn pixel(&self, colour: Colour) -> Pixel {
        Pixel::opaque(self.library.rgb(colour, self.scene.style.colouring))
    }

    fn sprite(&mut self, (art, size): (Art, Size), turn: f64) -> Result<Arc<Sprite>, Error> {
        let turn = plane::round(turn).rem_euclid(360) as u16;
        if let Some(sprite) = self.sprites.get(&(art, size, turn)) {
            return Ok(sprite.clone());
        }
        let (view, style) = (&self.scene.style.view, &self.scene.style);
        let sprite = self.all_sprites.get(
            art,
            style.colouring,
            style.symbol_scale * size.of_symbols(),
            view.ratio,
            turn,
        )?;
        self.sprites.insert((art, size, turn), sprite.clone());
        Ok(sprite)
    }

    fn stamp(
        &mut self,
        art: (Art, Size),
        at: Point,
        turn: f64,
        stencil: Option<&Stencil>,
    ) -> Result<(), Error> {
        let sprite = self.sprite(art, turn)?;
        let corner = [0, 1].map(|axis| plane::round(at[axis] - sprite.pivot[axis]));
        self.canvas.blit(corner, sprite.width, &sprite.pixels, stencil, |under, pixels| {
            under.iter_mut().zip(pixels).for_each(|(under, it)| *under = it.over(*under));
        });
        Ok(())
    }

    fn pattern(
        &mut self,
        pattern: PatternId,
        rings: &Range<usize>,
        stencil: Option<&Stencil>,
    ) -> Result<(), Error> {
        let tile = self.sprite((Art::Pattern(pattern), Size::Full), 0.0)?;
        let canvas = &mut *self.canvas;
        self.filler
            .spans(&self.scene.paths, rings, |row, span| canvas.tile(row, span, &tile, stencil));
        Ok(())
    }

    fn simple_lines(&mut self, pen: SimplePen, items: &[Item], stencil: Option<&Stencil>) {
        let view = &self.scene.style.view;
        let width = items[0].size.of_line(pen.width) * view.ratio;
        let course =
            Course { runs: runs(self.scene, items), sight: view.rect().grown(width + 1.0) };
        course.segments((pen.dashing, width), view, |ends| self.stroker.segment(ends, width));
        let pixel = self.pixel(pen.colour);
        self.stroker.flush(self.canvas, pixel, stencil);
    }

    fn styled_lines(
        &mut self,
        id: LineId,
        items: &[Item],
        stencil: Option<&Stencil>,
    ) -> Result<(), Error> {
        let (style, unit) = (&self.library.lines()[id], self.scene.style.artwork_unit());
        let (scene, sight) = (self.scene, self.scene.padded());
        let course = || Course { runs: runs(scene, items), sight };
        for dashes in style.dashes.chunk_by(|a, b| a.colour == b.colour) {
            course().dashes((style, unit), dashes, |dash, ends| {
                self.stroker.segment(ends, f64::from(dash.width) * unit);
            });
            let pixel = self.pixel(dashes[0].colour);
            self.stroker.flush(self.canvas, pixel, stencil);
        }
        for (index, at, degrees) in course().marks((style, unit)) {
            let art = Art::Mark(id, index);
            self.stamp(
                (art, Size::Full),
                at,
                (degrees / MARK_TURN_STEP).round() * MARK_TURN_STEP,
                stencil,
            )?;
        }
        Ok(())
    }

    fn label(&mut self, label: &Label) {
        let halo = (HALO * self.scene.style.view.ratio).round() as usize;
        let (ink, pivot) = (self.scene.style.fonts.ink(label, halo), label.pivot());
        let corner = [0, 1].map(|axis| pivot[axis] + ink.letters.origin[axis]);
        if let Some(backing) = self.scene.style.halo.filter(|_| label.halo) {
            let shades = [0, 128, 224, 224].map(|weight| Pixel::opaque(backing).faded(weight));
            self.canvas.lay_mask(corner, &ink.halo, |coverage| shades[usize::from(coverage) >> 6]);
        }
        let colour =
            Pixel::opaque(self.library.rgb(label.colour, self.scene.style.colouring.of_text()));
        let shade = |coverage: u8| colour.faded((u32::from(coverage) * 9 / 8 + 16).min(256) & !31);
        self.canvas.lay_mask(corner, &ink.letters, shade);
    }
}

pub(crate) fn runs<'a>(
    scene: &'a Scene,
    items: &'a [Item],
) -> impl Iterator<Item = (&'a crate::scene::Run, &'a [Point])> {
    let lines = items.iter().filter_map(|item| {
        if let Shape::Stroke(_, lines) = &item.shape { Some(lines) } else { None }
    });
    lines.flat_map(|lines| scene.paths.runs(scene.paths.get(lines)))
}
