//! Finding the pixels of an area: those whose centres lie inside it, even-odd.
//!
//! Fills are not anti-aliased. Two areas that share an edge then share no pixel and leave none out,
//! so no seam shows, and every pixel of water has exactly a colour of the table.

use std::ops::Range;

use senc_model::plane::{Point, round};

use super::canvas::Canvas;
use crate::scene::Paths;

pub(super) struct Filler {
    origin: [i64; 2],
    width: usize,
    height: usize,
    words_per_row: usize,
    /// A bit for each pixel at which the outline is crossed an odd number of times. Toggling bits
    /// needs no sorting, and takes the segments in any order.
    crossings: Vec<u64>,
    /// Segments left of the canvas only decide whether a row starts inside. So each toggles just the
    /// row in which it begins and the one after its last.
    turns: Vec<bool>,
    touched: Range<usize>,
}

impl Filler {
    pub(super) fn new(canvas: &Canvas) -> Self {
        let Canvas { origin, width, height, .. } = *canvas;
        let words_per_row = width.div_ceil(64);
        Self {
            origin,
            width,
            height,
            words_per_row,
            crossings: vec![0; words_per_row * height],
            turns: vec![false; height + 1],
            touched: 0..0,
        }
    }

    /// Hands over each span of pixels inside the rings, with its row.
    pub(super) fn spans(
        &mut self,
        paths: &Paths,
        rings: &Range<usize>,
        mut paint: impl FnMut(usize, Range<usize>),
    ) {
        self.touched = self.height..0;
        for (_, points) in paths.runs(paths.get(rings)) {
            let Some((&first, rest)) = points.split_first() else { continue };
            let mut last = (first, self.row_below(first[1]));
            for &point in rest {
                let row = self.row_below(point[1]);
                // Always downwards, so that both areas of an edge get the very same crossings.
                if last.1 < row {
                    self.cross(last.0, point, last.1..row);
                } else if row < last.1 {
                    self.cross(point, last.0, row..last.1);
                }
                last = (point, row);
            }
        }
        let mut starts_inside = false;
        for row in self.touched.clone() {
            starts_inside ^= std::mem::take(&mut self.turns[row]);
            self.crossings[row * self.words_per_row] ^= u64::from(starts_inside);
            let mut start = None;
            for (index, word) in self.crossings[row * self.words_per_row..][..self.words_per_row]
                .iter_mut()
                .enumerate()
            {
                while *word != 0 {
                    let column = index * 64 + word.trailing_zeros() as usize;
                    *word &= *word - 1;
                    match start.take() {
                        Some(start) => paint(row, start..column),
                        None => start = Some(column),
                    }
                }
            }
            if let Some(start) = start {
                paint(row, start..self.width);
            }
        }
        self.turns[self.touched.end] = false;
    }

    /// The first row whose centre is below `y`, kept to the canvas.
    #[inline]
    fn row_below(&self, y: f64) -> usize {
        (round(y) - self.origin[1]).clamp(0, self.height as i64) as usize
    }

    #[inline]
    fn cross(&mut self, top: Point, bottom: Point, rows: Range<usize>) {
        let left = self.origin[0] as f64;
        let ([top_x, bottom_x], right) = ([top[0], bottom[0]], left + self.width as f64);
        if (top_x > right) & (bottom_x > right) {
            return;
        }
        self.touched = self.touched.start.min(rows.start)..self.touched.end.max(rows.end);
        if (top_x < left) & (bottom_x < left) {
            return [rows.start, rows.end].into_iter().for_each(|row| self.turns[row] ^= true);
        }
        let slope = (bottom[0] - top[0]) / (bottom[1] - top[1]);
        let mut centre = (self.origin[1] + rows.start as i64) as f64 - 0.5;
        for row in rows {
            centre += 1.0;
            let column =
                (round(top[0] + (centre - top[1]) * slope) - self.origin[0]).max(0) as usize;
            if column < self.width {
                self.crossings[row * self.words_per_row + column / 64] ^= 1 << (column % 64);
            }
        }
    }
}
