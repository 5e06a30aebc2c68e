//! Glyphs as signed distance fields, from which MapLibre draws text at any size.

use senc_model::plane::{self, Point, Rect};
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, OutlinePen};

use super::Fonts;

// MapLibre fixes all of these: the body size, the margin, the distance that the values span, and
// the share of that span which lies inside the outline.
const EM: f32 = 24.0;
const MARGIN: i32 = 3;
const RADIUS: f64 = 8.0;
const CUTOFF: f64 = 0.25;
/// MapLibre blurs small text more than the painter does. This much more ink, in pixels, evens it.
const EMBOLDEN: f64 = 0.2;
const CHORDS_PER_CURVE: u8 = 5;

/// One glyph at a body size of 24 pixels.
#[derive(Default)]
#[non_exhaustive]
pub struct DistanceField {
    /// Row by row from the top, with a margin of 3 pixels. It is empty for a space.
    pub values: Vec<u8>,
    /// Width and height, without the margin.
    pub size: [u32; 2],
    /// How far right of the pen it starts.
    pub left: i32,
    /// How far above the baseline it starts.
    pub top: i32,
    /// How far it moves the pen.
    pub advance: u32,
}

impl Fonts {
    /// The glyph that labels use for a character, if any of the fonts has one.
    pub(crate) fn distance_field(&self, character: char, bold: bool) -> Option<DistanceField> {
        let (face, advance) = self.face_for(character, bold);
        let font = self.faces[face].font()?;
        let glyph = font.outline_glyphs().get(font.charmap().map(character)?)?;
        let mut outline = Outline::default();
        let settings = DrawSettings::unhinted(Size::new(EM), LocationRef::default());
        glyph.draw(settings, &mut outline).ok()?;
        let advance = (advance * f64::from(EM)).round() as u32;
        let bounds = Rect::around(outline.chords.iter().flatten().copied());
        if outline.chords.is_empty() || bounds.size().iter().any(|side| *side > f64::from(8.0 * EM))
        {
            return Some(DistanceField { advance, ..DistanceField::default() });
        }
        let [left, bottom] = bounds.min.map(|side| side.floor() as i32);
        let [right, top] = bounds.max.map(|side| side.ceil() as i32);
        let pixels = (bottom - MARGIN..top + MARGIN).rev().flat_map(|y| {
            (left - MARGIN..right + MARGIN).map(move |x| [x, y].map(|it| f64::from(it) + 0.5))
        });
        let value = |point| {
            (255.0 * (1.0 - CUTOFF - (outline.distance(point) - EMBOLDEN) / RADIUS)).round() as u8
        };
        let size = [right.abs_diff(left), top.abs_diff(bottom)];
        Some(DistanceField { values: pixels.map(value).collect(), size, left, top, advance })
    }
}

/// An outline as straight chords, with y running up.
#[derive(Default)]
struct Outline {
    chords: Vec<[Point; 2]>,
    start: Point,
    pen: Point,
}

impl Outline {
    /// Negative inside.
    fn distance(&self, point: Point) -> f64 {
        let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1];
        let (mut nearest, mut winding) = (f64::MAX, 0);
        for &[from, to] in &self.chords {
            let (step, apart) = (plane::sub(to, from), plane::sub(point, from));
            let along = (dot(apart, step) / dot(step, step)).clamp(0.0, 1.0);
            let gap = plane::sub(apart, plane::times(step, along));
            nearest = nearest.min(dot(gap, gap));
            if plane::crossing(from, to, 1, point[1]).is_some_and(|x| x > point[0]) {
                winding += if step[1] > 0.0 { 1 } else { -1 };
            }
        }
        if winding == 0 { nearest.sqrt() } else { -nearest.sqrt() }
    }

    fn line(&mut self, to: Point) {
        if to != self.pen {
            self.chords.push([self.pen, to]);
        }
        self.pen = to;
    }

    /// A Bézier curve from the pen, by De Casteljau's rule.
    fn curve(&mut self, controls: &[[f32; 2]]) {
        let controls = controls.iter().map(|control| control.map(f64::from));
        let controls: Vec<Point> = [self.pen].into_iter().chain(controls).collect();
        for chord in 1..=CHORDS_PER_CURVE {
            let (fraction, mut points) =
                (f64::from(chord) / f64::from(CHORDS_PER_CURVE), controls.clone());
            while points.len() > 1 {
                points =
                    points.windows(2).map(|it| plane::between(it[0], it[1], fraction)).collect();
            }
            self.line(points[0]);
        }
    }
}

impl OutlinePen for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.start = [x, y].map(f64::from);
        self.pen = self.start;
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.line([x, y].map(f64::from));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.curve(&[[x1, y1], [x, y]]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.curve(&[[x1, y1], [x2, y2], [x, y]]);
    }

    fn close(&mut self) {
        self.line(self.start);
    }
}
