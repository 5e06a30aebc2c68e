//! Smooth shapes and text on a finished chart. Places are device pixels from the top left; widths
//! and sizes are pixels before the ratio.

use senc_model::plane::{Point, Rect};
use senc_preslib::internal::{LibraryInternals, Palette};
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke,
    Transform,
};

use crate::quilt::Resources;
use crate::text::{Block, Mask};

pub(super) struct Brush<'a> {
    pixmap: &'a mut Pixmap,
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
        pixmap: &'a mut Pixmap,
        resources: &'a Resources,
        palette: Palette,
        ratio: f64,
    ) -> Self {
        Self { pixmap, resources, palette, ratio }
    }

    pub(super) fn rect(&self) -> Rect {
        Rect { min: [0.0; 2], max: [self.pixmap.width(), self.pixmap.height()].map(f64::from) }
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
        if let Some(path) = path(rings, true) {
            self.pixmap.fill_path(
                &path,
                &paint(colour),
                FillRule::EvenOdd,
                Transform::identity(),
                None,
            );
        }
    }

    pub(super) fn stroke(
        &mut self,
        lines: &[impl AsRef<[Point]>],
        closed: bool,
        width: f64,
        colour: Color,
    ) {
        let stroke = Stroke {
            width: (width * self.ratio) as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        if let Some(path) = path(lines, closed).filter(|_| width > 0.0) {
            self.pixmap.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), None);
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
        let spread = (1.5 * self.ratio).round() as usize;
        let ink = self.resources.fonts.caption_ink(block, top_left, spread);
        if let Some(halo) = halo {
            self.stamp(&ink.spread(spread), halo);
        }
        self.stamp(&ink, colour);
    }

    fn stamp(&mut self, mask: &Mask, colour: Color) {
        let Some(mut sprite) = Pixmap::new(mask.width as u32, mask.rows().count() as u32) else {
            return;
        };
        for (pixel, coverage) in sprite.pixels_mut().iter_mut().zip(&mask.coverage) {
            *pixel = with_opacity(colour, f64::from(*coverage) / 255.0).premultiply().to_color_u8();
        }
        let ([x, y], paint) = (mask.origin.map(|side| side as i32), PixmapPaint::default());
        self.pixmap.draw_pixmap(x, y, sprite.as_ref(), &paint, Transform::identity(), None);
    }
}

fn paint(colour: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(colour);
    paint
}

fn path(lines: &[impl AsRef<[Point]>], closed: bool) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for line in lines {
        let mut points = line.as_ref().iter().map(|point| point.map(|it| it as f32));
        let Some([x, y]) = points.next() else { continue };
        builder.move_to(x, y);
        points.for_each(|[x, y]| builder.line_to(x, y));
        if closed {
            builder.close();
        }
    }
    builder.finish()
}
