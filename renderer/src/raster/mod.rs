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
use fill::Filler;
use rustc_hash::FxHashMap;
use senc_preslib::{Colour, Library, LineId, PatternId, Pen, SimplePen};
pub use sheet::SpriteSheet;
use sprites::Sprite;
pub(crate) use sprites::{Art, Sprites};
use stroke::Stroker;

use crate::plane::{self, Point};
use crate::quilt::Quilt;
use crate::scene::{Item, Scene, Shape};
use crate::text::Label;
use crate::{Error, Picture};

/// The marks of line styles turn in steps of this many degrees, so that few sprites serve.
const MARK_TURN_STEP: f64 = 5.0;

pub(crate) fn paint(quilt: &Quilt, scene: &Scene) -> Result<Picture, Error> {
    let view = quilt.view;
    let mut canvas = Canvas::new(view.origin, view.size);
    if !scene.items.is_empty() {
        let mut filler = Filler::new(&canvas);
        let stencils: Vec<Stencil> = scene
            .clips
            .iter()
            .map(|clip| Stencil::new(clip, &scene.paths, &canvas, &mut filler))
            .collect();
        let stroker = Stroker::new(&canvas);
        let mut painter = Painter {
            quilt,
            scene,
            library: quilt.library(),
            canvas: &mut canvas,
            filler,
            stroker,
            sprites: FxHashMap::default(),
        };
        let same_stroke = |a: &Item, b: &Item| {
            matches!((&a.shape, &b.shape), (Shape::Stroke(..), Shape::Stroke(..)))
                && (a.priority, a.source.sheet, a.sequence, a.clip)
                    == (b.priority, b.source.sheet, b.sequence, b.clip)
        };
        for items in scene.items.chunk_by(same_stroke) {
            painter.paint(items, items[0].clip.map(|clip| &stencils[clip]))?;
        }
    }
    Ok(canvas.into_picture())
}

struct Painter<'a> {
    quilt: &'a Quilt<'a>,
    scene: &'a Scene,
    library: &'a Library,
    canvas: &'a mut Canvas,
    filler: Filler,
    stroker: Stroker,
    /// The sprites used so far, by their turn in degrees; cheaper to ask than the shared cache.
    sprites: FxHashMap<(Art, u16), Arc<Sprite>>,
}

impl Painter<'_> {
    /// Paints one item, or several strokes of one pen.
    fn paint(&mut self, items: &[Item], stencil: Option<&Stencil>) -> Result<(), Error> {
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
            Shape::Symbol(symbol, at, turn) => {
                self.stamp(Art::Symbol(*symbol), *at, f64::from(*turn), stencil)?
            }
            Shape::Number(digits, at) => {
                for symbol in &digits.symbols {
                    self.stamp(Art::Digit(*symbol), *at, 0.0, stencil)?;
                }
            }
            Shape::Label(label) => self.label(label),
        }
        Ok(())
    }

    fn pixel(&self, colour: Colour) -> Pixel {
        Pixel::opaque(self.library.rgb(colour, self.quilt.settings.palette))
    }

    /// Pixels to a hundredth of a millimetre of artwork.
    fn artwork_unit(&self) -> f64 {
        self.quilt.view.pixels_per_millimetre() * self.quilt.settings.symbol_scale.get() / 100.0
    }

    fn sprite(&mut self, art: Art, turn: f64) -> Result<Arc<Sprite>, Error> {
        let turn = plane::round(turn).rem_euclid(360) as u16;
        if let Some(sprite) = self.sprites.get(&(art, turn)) {
            return Ok(sprite.clone());
        }
        let (view, settings) = (self.quilt.view, self.quilt.settings);
        let sprite = self.quilt.atlas.renderer.sprites.get(
            art,
            settings.palette,
            settings.symbol_scale.get(),
            view.ratio,
            turn,
        )?;
        self.sprites.insert((art, turn), sprite.clone());
        Ok(sprite)
    }

    fn stamp(
        &mut self,
        art: Art,
        at: Point,
        turn: f64,
        stencil: Option<&Stencil>,
    ) -> Result<(), Error> {
        let sprite = self.sprite(art, turn)?;
        let corner = [0, 1].map(|axis| plane::round(at[axis] - sprite.pivot[axis]));
        self.canvas.blit(corner, sprite.width, &sprite.pixels, stencil, |pixel| pixel);
        Ok(())
    }

    fn pattern(
        &mut self,
        pattern: PatternId,
        rings: &Range<usize>,
        stencil: Option<&Stencil>,
    ) -> Result<(), Error> {
        let tile = self.sprite(Art::Pattern(pattern), 0.0)?;
        let canvas = &mut *self.canvas;
        self.filler
            .spans(&self.scene.paths, rings, |row, span| canvas.tile(row, span, &tile, stencil));
        Ok(())
    }

    fn simple_lines(&mut self, pen: SimplePen, items: &[Item], stencil: Option<&Stencil>) {
        let view = self.quilt.view;
        let width = f64::from(pen.width) * view.ratio;
        let sight = view.rect().grown(width + 1.0);
        let dashing = pen
            .dashing
            .on_off()
            .map(|it| it.map(|mm| f64::from(mm) * view.pixels_per_millimetre()));
        for (run, points) in runs(self.scene, items) {
            match dashing {
                None => {
                    points.windows(2).for_each(|pair| self.stroker.segment(pair[0], pair[1], width))
                }
                Some([on, off]) => {
                    // Round caps add half the width at each end.
                    let cap = width.min(on) / 2.0;
                    dashes::walk(run, points, sight, on + off, |stretch| {
                        if let Some([from, to]) = stretch.part(cap, on - cap) {
                            self.stroker.segment(from, to, width);
                        }
                    });
                }
            }
        }
        let pixel = self.pixel(pen.colour);
        self.stroker.flush(self.canvas, pixel, stencil);
    }

    fn styled_lines(
        &mut self,
        id: LineId,
        items: &[Item],
        stencil: Option<&Stencil>,
    ) -> Result<(), Error> {
        let (style, unit, scene) = (&self.library.lines()[id], self.artwork_unit(), self.scene);
        let pixels = |length: f32| f64::from(length) * unit;
        let (sight, repeat) = (scene.padded(self.quilt), pixels(style.repeat));
        for dashes in style.dashes.chunk_by(|a, b| a.colour == b.colour) {
            for (run, points) in runs(scene, items) {
                dashes::walk(run, points, sight, repeat, |stretch| {
                    for dash in dashes {
                        if let Some(ends) = stretch.part(pixels(dash.span[0]), pixels(dash.span[1]))
                        {
                            let [from, to] = ends.map(|end| {
                                plane::add(end, stretch.to_the_right(pixels(dash.offset)))
                            });
                            self.stroker.segment(from, to, pixels(dash.width));
                        }
                    }
                });
            }
            let pixel = self.pixel(dashes[0].colour);
            self.stroker.flush(self.canvas, pixel, stencil);
        }
        let mut stamps = Vec::new();
        for (run, points) in runs(scene, items) {
            dashes::walk(run, points, sight, repeat, |stretch| {
                for (index, mark) in style.marks.iter().enumerate() {
                    if let Some(at) = stretch.point(pixels(mark.at)) {
                        stamps.push((Art::Mark(id, index as u16), at, stretch.degrees()));
                    }
                }
            });
        }
        for (art, at, degrees) in stamps {
            self.stamp(art, at, (degrees / MARK_TURN_STEP).round() * MARK_TURN_STEP, stencil)?;
        }
        Ok(())
    }

    fn label(&mut self, label: &Label) {
        let halo = self.quilt.view.ratio.round().max(1.0) as usize;
        let ink = self.quilt.atlas.renderer.fonts.rasterise(label, halo);
        if let Some(backing) =
            self.quilt.atlas.renderer.halo(self.quilt.settings).filter(|_| label.halo)
        {
            let backing = Pixel::opaque(backing);
            let shade = |coverage| backing.faded([0, 96, 160, 160][usize::from(coverage) >> 6]);
            self.canvas.blit(
                ink.origin,
                ink.width,
                &ink.spread(halo).coverage,
                None,
                |coverage: u8| shade(coverage),
            );
        }
        let colour = self.pixel(label.colour);
        let shade = |coverage: u8| colour.faded((u32::from(coverage) * 9 / 8 + 16).min(256) & !31);
        self.canvas.blit(ink.origin, ink.width, &ink.coverage, None, shade);
    }
}

fn runs<'a>(
    scene: &'a Scene,
    items: &'a [Item],
) -> impl Iterator<Item = (&'a crate::scene::Run, &'a [Point])> {
    let lines = items.iter().filter_map(|item| {
        if let Shape::Stroke(_, lines) = &item.shape { Some(lines) } else { None }
    });
    lines.flat_map(|lines| scene.paths.runs(scene.paths.get(lines)))
}
