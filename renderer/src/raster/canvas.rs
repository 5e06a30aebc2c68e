//! The pixels of a view, and the ways of laying colour on them.

use std::ops::Range;

use memchr::memchr;
use senc_model::plane::floor;
use senc_preslib::internal::Rgb;

use super::fill::Filler;
use super::sprites::Sprite;
use crate::Picture;
use crate::scene::{Clip, Paths};
use crate::text::Mask;

/// Premultiplied RGBA, with red in the lowest byte.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pixel(pub(super) u32);

impl Pixel {
    pub(super) fn opaque(Rgb([red, green, blue]): Rgb) -> Self {
        Self(u32::from_le_bytes([red, green, blue, 255]))
    }

    /// The pixel at `weight` parts in 256 of its strength.
    #[inline]
    pub(super) fn faded(self, weight: u32) -> Self {
        const EVEN: u32 = 0x00ff_00ff;
        let scale = |pair: u32| (pair & EVEN) * weight + 0x0080_0080;
        Self((scale(self.0) >> 8) & EVEN | scale(self.0 >> 8) & !EVEN)
    }

    #[inline]
    pub(super) fn over(self, under: u32) -> u32 {
        const EVEN: u32 = 0x00ff_00ff;
        let rest = 255 - (self.0 >> 24);
        // Exact division by 255, so that opaque stays opaque and no channel overflows.
        let scale = |pair: u32| {
            let product = (pair & EVEN) * rest + 0x0080_0080;
            product + ((product >> 8) & EVEN)
        };
        self.0 + ((scale(under) >> 8) & EVEN | scale(under >> 8) & !EVEN)
    }
}

pub(super) struct Canvas {
    /// Its top left pixel on the plane.
    pub(super) origin: [i64; 2],
    pub(super) width: usize,
    pub(super) height: usize,
    pixels: Vec<u32>,
}

impl Canvas {
    pub(super) fn new(origin: [i64; 2], size: [u32; 2]) -> Self {
        let [width, height] = size.map(|side| side as usize);
        Self { origin, width, height, pixels: vec![0; width * height] }
    }

    pub(super) fn into_picture(self) -> Picture {
        Picture::new([self.width as u32, self.height as u32], self.pixels)
    }

    /// Whether any pixel has no colour yet.
    pub(super) fn has_gaps(&self) -> bool {
        self.pixels.chunks(256).any(|chunk| chunk.iter().fold(false, |any, it| any | (*it == 0)))
    }

    /// Takes over the pixels of a canvas whose every pixel is either opaque or blank.
    pub(super) fn cover_with(&mut self, upper: &Self) {
        for (own, upper) in self.pixels.iter_mut().zip(&upper.pixels) {
            *own = if *upper == 0 { *own } else { *upper };
        }
    }

    #[inline]
    pub(super) fn row(&mut self, row: usize) -> &mut [u32] {
        &mut self.pixels[row * self.width..][..self.width]
    }

    /// Hands over each part of a row's span that the stencil leaves open, with its first column.
    #[inline]
    fn open(
        &mut self,
        row: usize,
        span: Range<usize>,
        stencil: Option<&Stencil>,
        mut paint: impl FnMut(usize, &mut [u32]),
    ) {
        let pixels = self.row(row);
        Stencil::openings(stencil, row, span).for_each(|it| paint(it.start, &mut pixels[it]));
    }

    #[inline]
    pub(super) fn fill(
        &mut self,
        row: usize,
        span: Range<usize>,
        pixel: Pixel,
        stencil: Option<&Stencil>,
    ) {
        self.open(row, span, stencil, |_, pixels| match pixel.0 >> 24 {
            255 => fill_opaque(pixels, pixel.0),
            _ => pixels.iter_mut().for_each(|under| *under = pixel.over(*under)),
        });
    }

    /// Covers a span with a sprite that repeats from the origin of the plane.
    pub(super) fn tile(
        &mut self,
        row: usize,
        span: Range<usize>,
        tile: &Sprite,
        stencil: Option<&Stencil>,
    ) {
        let (left, height) = (self.origin[0], tile.pixels.len() / tile.width);
        let tile_row = (self.origin[1] + row as i64).rem_euclid(height as i64) as usize;
        let source = &tile.pixels[tile_row * tile.width..][..tile.width];
        if source.iter().all(|pixel| pixel.0 == 0) {
            return;
        }
        self.open(row, span, stencil, |column, pixels| {
            let skip = (left + column as i64).rem_euclid(tile.width as i64) as usize;
            for (under, pixel) in
                pixels.iter_mut().zip(source[skip..].iter().chain(source.iter().cycle()))
            {
                if pixel.0 != 0 {
                    *under = pixel.over(*under);
                }
            }
        });
    }

    /// Lays the pixels that `shade` makes of a mask, at a corner on the plane.
    pub(super) fn lay_mask(&mut self, corner: [i64; 2], mask: &Mask, shade: impl Fn(u8) -> Pixel) {
        self.blit(corner, mask.width, &mask.coverage, None, |under, coverage| {
            // Most of a label's box is blank, and more of a turned one's.
            let lay = |(under, coverage): (&mut u32, &u8)| *under = shade(*coverage).over(*under);
            let (whole, rest) = under.as_chunks_mut::<8>();
            let (groups, last) = coverage.as_chunks::<8>();
            for (under, group) in whole.iter_mut().zip(groups).filter(|it| *it.1 != [0; 8]) {
                under.iter_mut().zip(group).for_each(lay);
            }
            rest.iter_mut().zip(last).for_each(lay);
        });
    }

    /// Hands over the pixels under a rectangle of values at a corner on the plane, with those values.
    pub(super) fn blit<T>(
        &mut self,
        corner: [i64; 2],
        width: usize,
        values: &[T],
        stencil: Option<&Stencil>,
        lay: impl Fn(&mut [u32], &[T]),
    ) {
        let [left, top] = [corner[0] - self.origin[0], corner[1] - self.origin[1]];
        let [first, past] =
            [left, left + width as i64].map(|it| it.clamp(0, self.width as i64) as usize);
        if first == past {
            return;
        }
        for (row, source) in
            (top..self.height as i64).zip(values.chunks_exact(width)).filter(|(row, _)| *row >= 0)
        {
            self.open(row as usize, first..past, stencil, |column, pixels| {
                let values = &source[(column as i64 - left) as usize..][..pixels.len()];
                lay(pixels, values);
            });
        }
    }
}

/// Most spans are short, and overlapping the last stores costs less than a loop for the remainder.
#[inline]
fn fill_opaque(pixels: &mut [u32], pixel: u32) {
    if let Some(last) = pixels.last_chunk_mut::<8>() {
        *last = [pixel; 8];
        pixels.as_chunks_mut::<8>().0.fill([pixel; 8]);
    } else if let Some(last) = pixels.len().checked_sub(1) {
        (0..7).for_each(|index| pixels[index.min(last)] = pixel);
    }
}

/// A clip as the open spans of each row.
pub(super) struct Stencil {
    first_row: usize,
    /// By row: where its spans end in `spans`, after a leading 0.
    ends: Vec<usize>,
    spans: Vec<Range<usize>>,
}

impl Stencil {
    pub(super) fn new(clip: &Clip, paths: &Paths, canvas: &Canvas, filler: &mut Filler) -> Self {
        let [columns, rows] = [(0, canvas.width), (1, canvas.height)].map(|(axis, side)| {
            let index =
                |value: f64| (floor(value) - canvas.origin[axis]).clamp(0, side as i64) as usize;
            index(clip.bounds.min[axis])..index(clip.bounds.max[axis] + 1.0)
        });
        let mut open = vec![u8::from(clip.inside.is_none()); columns.len() * rows.len()];
        let opening = clip.inside.iter().flatten().map(|area| (area, 1));
        for (area, opens) in opening.chain(clip.outside.iter().map(|area| (area, 0))) {
            filler.spans(paths, area, |row, span| {
                if rows.contains(&row) {
                    let [from, to] = [span.start, span.end]
                        .map(|it| it.clamp(columns.start, columns.end) - columns.start);
                    open[(row - rows.start) * columns.len()..][from..to].fill(opens);
                }
            });
        }
        let mut stencil = Self { first_row: rows.start, ends: vec![0], spans: Vec::new() };
        for row in open.chunks_exact(columns.len().max(1)) {
            let mut end = 0;
            while let Some(start) = memchr(1, &row[end..]).map(|skipped| end + skipped) {
                end = memchr(0, &row[start..]).map_or(row.len(), |length| start + length);
                stencil.spans.push(columns.start + start..columns.start + end);
            }
            stencil.ends.push(stencil.spans.len());
        }
        stencil
    }

    /// The parts of a row's span that a stencil, if there is one, leaves open.
    #[inline]
    pub(super) fn openings(
        stencil: Option<&Self>,
        row: usize,
        span: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> {
        const WHOLE_ROW: &[Range<usize>] = std::slice::from_ref(&(0..usize::MAX));
        let open = stencil.map_or(WHOLE_ROW, |stencil| stencil.row(row)).iter();
        let parts = open.map(move |open| span.start.max(open.start)..span.end.min(open.end));
        parts.filter(|part| !part.is_empty())
    }

    fn row(&self, row: usize) -> &[Range<usize>] {
        match row.checked_sub(self.first_row).and_then(|row| self.ends.get(row..row + 2)) {
            Some(&[start, end]) => &self.spans[start..end],
            _ => &[],
        }
    }
}
