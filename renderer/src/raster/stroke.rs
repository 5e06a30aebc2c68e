//! Anti-aliased lines with round ends and joints.
//!
//! A pixel's coverage follows from its distance to the nearest segment. All segments of one pen
//! gather in one mask before any colour is laid, so that joints and crossings are no darker.

use std::ops::Range;

use super::canvas::{Canvas, Pixel, Stencil};
use crate::plane::{Point, floor, round};

/// The levels of coverage above none. More would not show, and would swell the palette.
const LEVELS: u32 = 8;
/// Pixels worked out together; the compiler turns each such loop into vector instructions.
const LANES: usize = 4;

pub(super) struct Stroker {
    origin: [i64; 2],
    width: usize,
    height: usize,
    /// Rows are padded, so that the last lanes of one need no care.
    stride: usize,
    coverage: Vec<u8>,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Stroker {
    pub(super) fn new(canvas: &Canvas) -> Self {
        let Canvas { origin, width, height, .. } = *canvas;
        let stride = (width + LANES).next_multiple_of(8);
        Self {
            origin,
            width,
            height,
            stride,
            coverage: vec![0; stride * height],
            rows: height..0,
            columns: width..0,
        }
    }

    #[inline]
    pub(super) fn segment(&mut self, from: Point, to: Point, width: f64) {
        let reach = width / 2.0 + 0.5;
        // The pixels whose centres may lie within reach, along one axis.
        let within = |axis: usize, side: usize| {
            let (low, high) =
                if from[axis] < to[axis] { (from[axis], to[axis]) } else { (to[axis], from[axis]) };
            let index =
                |value: f64| (round(value) - self.origin[axis]).clamp(0, side as i64) as usize;
            index(low - reach)..index(high + reach)
        };
        let rows = within(1, self.height);
        if rows.is_empty() {
            return;
        }
        let columns = within(0, self.width);
        if !columns.is_empty() {
            self.cover(from, to, reach as f32, rows, columns);
        }
    }

    fn cover(
        &mut self,
        from: Point,
        to: Point,
        reach: f32,
        rows: Range<usize>,
        columns: Range<usize>,
    ) {
        self.rows = self.rows.start.min(rows.start)..self.rows.end.max(rows.end);
        self.columns =
            self.columns.start.min(columns.start)..self.columns.end.max(columns.end + LANES);
        let [dx, dy] = [(to[0] - from[0]) as f32, (to[1] - from[1]) as f32];
        let inverse = 1.0 / (dx * dx + dy * dy + 1e-9);
        // Whole pixels and the fraction are kept apart, so that rounding is the same in every view.
        let whole = from.map(floor);
        let fraction = [0, 1].map(|axis| (from[axis] - whole[axis] as f64) as f32 - 0.5);
        let [left, top] = [0, 1].map(|axis| (self.origin[axis] - whole[axis]) as i32);
        let slanted = columns.len() > 2 * LANES && dy.abs() > 1.0;
        let (run, slack) = (dx / dy, reach / (dy.abs() * inverse.sqrt()) + 1.0);
        for row in rows {
            let y = top.wrapping_add(row as i32) as f32 - fraction[1];
            let mut span = columns.clone();
            if slanted {
                let column = |x: f32| {
                    (x as i64 - i64::from(left)).clamp(columns.start as i64, columns.end as i64)
                        as usize
                };
                span = column(y * run - slack - 1.0)..column(y * run + slack + 2.0);
            }
            let cells = &mut self.coverage[row * self.stride..][..self.stride];
            for column in span.step_by(LANES) {
                let first = left.wrapping_add(column as i32);
                let levels: [u8; LANES] = std::array::from_fn(|lane| {
                    let x = first.wrapping_add(lane as i32) as f32 - fraction[0];
                    let along = unit_clamp((x * dx + y * dy) * inverse);
                    let [ex, ey] = [x - along * dx, y - along * dy];
                    // Adding 2²³ rounds to a whole number and leaves it in the low bits.
                    (unit_clamp(reach - (ex * ex + ey * ey).sqrt()) * LEVELS as f32 + 8_388_608.0)
                        .to_bits() as u8
                });
                for (cell, level) in cells[column..column + LANES].iter_mut().zip(levels) {
                    *cell = (*cell).max(level);
                }
            }
        }
    }

    /// Lays a colour where segments have been drawn, and starts afresh.
    pub(super) fn flush(&mut self, canvas: &mut Canvas, colour: Pixel, stencil: Option<&Stencil>) {
        let shades: [Pixel; 16] =
            std::array::from_fn(|level| colour.faded((level as u32).min(LEVELS) * 256 / LEVELS));
        let columns = std::mem::replace(&mut self.columns, self.width..0);
        for row in std::mem::replace(&mut self.rows, self.height..0) {
            let (words, _) = self.coverage[row * self.stride..][..self.stride].as_chunks_mut::<8>();
            for (index, word) in
                words.iter_mut().enumerate().take(columns.end.div_ceil(8)).skip(columns.start / 8)
            {
                if u64::from_ne_bytes(*word) == 0 {
                    continue;
                }
                let (levels, start) = (std::mem::take(word), index * 8);
                canvas.open(
                    row,
                    start.min(self.width)..(start + 8).min(self.width),
                    stencil,
                    |column, pixels| {
                        for (under, level) in
                            pixels.iter_mut().zip(&levels[column.max(start) - start..])
                        {
                            *under = shades[usize::from(*level & 15)].over(*under);
                        }
                    },
                );
            }
        }
    }
}

/// Comparisons, unlike `f32::clamp`, become single vector instructions.
#[inline]
fn unit_clamp(value: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < 1.0 { value } else { 1.0 }
}
