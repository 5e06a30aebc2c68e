//! What a brush draws on: pixels, or a page of a PDF. All is in device pixels.

use senc_model::plane::Point;
use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, PixmapPaint, Stroke,
    Transform,
};

use super::brush::with_opacity;
use crate::pdf::{Ink, Page};
use crate::text::{Fonts, Label, Mask};

pub(super) trait Canvas {
    /// Even-odd.
    fn fill(&mut self, rings: &[&[Point]], colour: Color);
    fn stroke(&mut self, lines: &[&[Point]], closed: bool, width: f64, colour: Color);
    /// A halo has its colour and its width.
    fn write(&mut self, fonts: &Fonts, label: &Label, colour: Color, halo: Option<(Color, f64)>);
}

impl Canvas for Pixmap {
    fn fill(&mut self, rings: &[&[Point]], colour: Color) {
        if let Some(path) = path(rings, true) {
            self.fill_path(&path, &paint(colour), FillRule::EvenOdd, Transform::identity(), None);
        }
    }

    fn stroke(&mut self, lines: &[&[Point]], closed: bool, width: f64, colour: Color) {
        let stroke = Stroke {
            width: width as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        if let Some(path) = path(lines, closed) {
            self.stroke_path(&path, &paint(colour), &stroke, Transform::identity(), None);
        }
    }

    fn write(&mut self, fonts: &Fonts, label: &Label, colour: Color, halo: Option<(Color, f64)>) {
        let spread = halo.map_or(0, |it| it.1.round() as usize);
        let ink = fonts.ink(label, spread);
        if let Some((halo, _)) = halo {
            stamp(self, &ink.halo, label.pivot(), halo);
        }
        stamp(self, &ink.letters, label.pivot(), colour);
    }
}

impl Canvas for Page<'_, '_> {
    fn fill(&mut self, rings: &[&[Point]], colour: Color) {
        self.fill_rings(rings, ink(colour));
    }

    fn stroke(&mut self, lines: &[&[Point]], closed: bool, width: f64, colour: Color) {
        self.stroke_lines(lines, closed, width, ink(colour));
    }

    fn write(&mut self, fonts: &Fonts, label: &Label, colour: Color, halo: Option<(Color, f64)>) {
        self.text(fonts, label, ink(colour), halo.map(|it| (ink(it.0), it.1)));
    }
}

fn ink(colour: Color) -> Ink {
    let bytes = colour.to_color_u8();
    Ink([bytes.red(), bytes.green(), bytes.blue()], colour.alpha())
}

fn stamp(pixmap: &mut Pixmap, mask: &Mask, pivot: [i64; 2], colour: Color) {
    let Some(mut sprite) = Pixmap::new(mask.width as u32, mask.rows().count() as u32) else {
        return;
    };
    for (pixel, coverage) in sprite.pixels_mut().iter_mut().zip(&mask.coverage) {
        *pixel = with_opacity(colour, f64::from(*coverage) / 255.0).premultiply().to_color_u8();
    }
    let [x, y] = [0, 1].map(|axis| (pivot[axis] + mask.origin[axis]) as i32);
    pixmap.draw_pixmap(x, y, sprite.as_ref(), &PixmapPaint::default(), Transform::identity(), None);
}

fn paint(colour: Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color(colour);
    paint
}

fn path(lines: &[&[Point]], closed: bool) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for line in lines {
        let mut points = line.iter().map(|point| point.map(|it| it as f32));
        let Some([x, y]) = points.next() else { continue };
        builder.move_to(x, y);
        points.for_each(|[x, y]| builder.line_to(x, y));
        if closed {
            builder.close();
        }
    }
    builder.finish()
}
