//! Smooth shapes and text on a finished chart. Places are device pixels from the top left; widths
//! and sizes are pixels before the ratio.

use senc_model::plane::{Point, Rect};
use senc_preslib::internal::{LibraryInternals, Palette};
use tiny_skia::Color;

use super::canvas::Canvas;
use crate::quilt::Resources;
use crate::text::{Block, Label};

pub(super) struct Brush<'a> {
    canvas: &'a mut dyn Canvas,
    size: [u32; 2],
    resources: &'a Resources,
    palette: Palette,
    pub(super) ratio: f64,
}

pub(super) fn with_opacity(mut colour: Color, opacity: f64) -> Color {
    colour.apply_opacity(opacity as f32);
    colour
}

impl<'a> Brush<'a> {
    pub(super) fn new(
        (canvas, size): (&'a mut dyn Canvas, [u32; 2]),
        resources: &'a Resources,
        palette: Palette,
        ratio: f64,
    ) -> Self {
        Self { canvas, size, resources, palette, ratio }
    }

    pub(super) fn rect(&self) -> Rect {
        Rect { min: [0.0; 2], max: self.size.map(f64::from) }
    }

    /// The user's colour, or else that of a token in the colour table.
    pub(super) fn colour(&self, own: Option<[u8; 3]>, token: &str) -> Color {
        let library = &self.resources.library;
        let of_token = || {
            library.rules().rgb(library.rules().colour(token).unwrap_or_default(), self.palette).0
        };
        let [red, green, blue] = own.unwrap_or_else(of_token);
        Color::from_rgba8(red, green, blue, 255)
    }

    /// The colour of text and outlines.
    pub(super) fn ink(&self) -> Color {
        self.colour(None, "UINFD")
    }

    /// The colour behind them.
    pub(super) fn paper(&self) -> Color {
        self.colour(None, "UIBCK")
    }

    pub(super) fn fill(&mut self, rings: &[impl AsRef<[Point]>], colour: Color) {
        self.canvas.fill(&Vec::from_iter(rings.iter().map(AsRef::as_ref)), colour);
    }

    pub(super) fn stroke(
        &mut self,
        lines: &[impl AsRef<[Point]>],
        closed: bool,
        width: f64,
        colour: Color,
    ) {
        if width > 0.0 {
            self.canvas.stroke(
                &Vec::from_iter(lines.iter().map(AsRef::as_ref)),
                closed,
                width * self.ratio,
                colour,
            );
        }
    }

    /// A filled outline with a light rim, which sets it apart from chart symbols.
    pub(super) fn badge(&mut self, outline: &[Point], colour: Color) {
        self.stroke(&[outline], true, 3.5, self.paper());
        self.fill(&[outline], colour);
        self.stroke(&[outline], true, 1.0, self.ink());
    }

    /// Lays text out in lines of at most `widest` device pixels.
    pub(super) fn measure(&self, text: &str, bold: bool, size: f64, widest: f64) -> Block {
        self.resources.fonts.caption(text, bold, size * self.ratio, widest)
    }

    pub(super) fn write(
        &mut self,
        block: &Block,
        top_left: Point,
        colour: Color,
        halo: Option<Color>,
    ) {
        let halo = halo.map(|it| (it, 1.5 * self.ratio));
        self.canvas.write(&self.resources.fonts, &Label::of_caption(block, top_left), colour, halo);
    }
}
