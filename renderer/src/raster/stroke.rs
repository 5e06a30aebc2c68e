//! Anti-aliased lines with round ends and joints.
//!
//! A pixel's coverage follows from its distance to the nearest segment. All segments of one pen
//! gather in one mask before any colour is laid, so that joints and crossings are no darker.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x8, u8x16, u32x8, u64x2};
use senc_model::plane::{Point, floor, round};

use super::canvas::{Canvas, Pixel, Stencil};

/// The levels of coverage above none. More would not show, and would swell the palette.
const LEVELS: u32 = 8;
/// The pixels of a row that are worked out together.
const LANES: usize = 8;
/// Segments wait until there are this many, to share the choice of instructions.
const BATCH: usize = 256;

pub(super) struct Stroker {
    level: Level,
    origin: [i64; 2],
    width: usize,
    height: usize,
    waiting: Vec<Segment>,
    /// Row by row, in groups of `LANES` pixels with a byte each.
    coverage: Vec<u64>,
    /// The row and the place in it of each group that has any coverage.
    inked: Vec<[u16; 2]>,
}

struct Segment {
    ends: [Point; 2],
    /// How far from the line a pixel's centre can be, and still get ink.
    reach: f32,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Stroker {
    pub(super) fn new(level: Level, canvas: &Canvas) -> Self {
        let Canvas { origin, width, height, .. } = *canvas;
        Self {
            level,
            origin,
            width,
            height,
            waiting: Vec::with_capacity(BATCH),
            coverage: vec![0; width.div_ceil(LANES) * height],
            inked: Vec::with_capacity(4096),
        }
    }

    #[inline]
    pub(super) fn segment(&mut self, [from, to]: [Point; 2], width: f64) {
        let reach = width / 2.0 + 0.5;
        // The pixels whose centres may lie within reach, along one axis.
        let within = |axis: usize, side: usize| {
            let (low, high) =
                if from[axis] < to[axis] { (from[axis], to[axis]) } else { (to[axis], from[axis]) };
            let index =
                |value: f64| (round(value) - self.origin[axis]).clamp(0, side as i64) as usize;
            index(low - reach)..index(high + reach)
        };
        let (rows, columns) = (within(1, self.height), within(0, self.width));
        if !rows.is_empty() && !columns.is_empty() {
            self.waiting.push(Segment { ends: [from, to], reach: reach as f32, rows, columns });
            if self.waiting.len() == BATCH {
                self.cover_waiting();
            }
        }
    }

    fn cover_waiting(&mut self) {
        dispatch!(self.level, simd => self.cover(simd));
        self.waiting.clear();
    }

    #[inline(always)]
    fn cover<S: Simd>(&mut self, simd: S) {
        let groups_per_row = self.width.div_ceil(LANES);
        let lanes: f32x8<S> = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0].simd_into(simd);
        for &Segment { ends: [from, to], reach, ref rows, ref columns } in &self.waiting {
            let [dx, dy] = [(to[0] - from[0]) as f32, (to[1] - from[1]) as f32];
            let inverse = 1.0 / (dx * dx + dy * dy + 1e-9);
            // Whole pixels and the fraction are kept apart, so that rounding is the same in every view.
            let whole = from.map(floor);
            let fraction = [0, 1].map(|axis| (from[axis] - whole[axis] as f64) as f32 - 0.5);
            let [left, top] = [0, 1].map(|axis| (self.origin[axis] - whole[axis]) as i32);
            let slanted = columns.len() > 2 * LANES && dy.abs() > 1.0;
            let (run, slack) = (dx / dy, reach / (dy.abs() * inverse.sqrt()) + 1.0);
            for row in rows.clone() {
                let y = top.wrapping_add(row as i32) as f32 - fraction[1];
                let mut span = columns.clone();
                if slanted {
                    let column = |x: f32| {
                        (x as i64 - i64::from(left)).clamp(columns.start as i64, columns.end as i64)
                            as usize
                    };
                    span = column(y * run - slack - 1.0)..column(y * run + slack + 2.0);
                }
                for group in span.start / LANES..span.end.div_ceil(LANES) {
                    let x = lanes + left.wrapping_add((group * LANES) as i32) as f32 - fraction[0];
                    let along = ((x * dx + y * dy) * inverse).max(0.0).min(1.0);
                    let [ex, ey] = [x - along * dx, -(along * dy) + y];
                    let ink = (-(ex * ex + ey * ey).sqrt() + reach).max(0.0).min(1.0);
                    // Adding 2²³ rounds to a whole number and leaves it in the low bits.
                    let levels = (ink * LEVELS as f32 + 8_388_608.0).bitcast::<u32x8<S>>();
                    let (low, high) = simd.split_u32x8(levels);
                    let levels = low.narrow(high).narrow(low.narrow(high));
                    let cell = &mut self.coverage[row * groups_per_row + group];
                    let before = *cell;
                    let bytes = u64x2::splat(simd, before).bitcast::<u8x16<S>>();
                    *cell = bytes.max(levels).bitcast::<u64x2<S>>()[0];
                    // Whether a group is new is as good as random, so it is not worth a branch.
                    let kept = self.inked.len() + usize::from((before == 0) & (*cell != 0));
                    self.inked.push([row as u16, group as u16]);
                    self.inked.truncate(kept);
                }
            }
        }
    }

    /// Lays a colour where segments have been drawn, and starts afresh.
    pub(super) fn flush(&mut self, canvas: &mut Canvas, colour: Pixel, stencil: Option<&Stencil>) {
        self.cover_waiting();
        dispatch!(self.level, simd => self.lay(simd, canvas, colour, stencil));
        self.inked.clear();
    }

    #[inline(always)]
    fn lay<S: Simd>(
        &mut self,
        _: S,
        canvas: &mut Canvas,
        colour: Pixel,
        stencil: Option<&Stencil>,
    ) {
        let groups_per_row = self.width.div_ceil(LANES);
        let shade = |level: u8| colour.faded(u32::from(level) * (256 / LEVELS));
        for [row, group] in self.inked.iter().map(|place| place.map(usize::from)) {
            let levels =
                std::mem::take(&mut self.coverage[row * groups_per_row + group]).to_ne_bytes();
            let start = group * LANES;
            let span = start..self.width.min(start + LANES);
            for part in Stencil::openings(stencil, row, span) {
                let levels = &levels[part.start - start..];
                let pixels = &mut canvas.row(row)[part];
                match (pixels.first_chunk_mut::<LANES>(), levels.first_chunk::<LANES>()) {
                    // With a known length, the loop becomes vector instructions.
                    (Some(all), Some(levels)) => {
                        for (under, level) in all.iter_mut().zip(*levels) {
                            *under = shade(level).over(*under);
                        }
                    }
                    _ => pixels
                        .iter_mut()
                        .zip(levels)
                        .for_each(|(it, level)| *it = shade(*level).over(*it)),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use senc_preslib::internal::Rgb;

    use super::*;

    #[test]
    fn lines_are_the_same_whatever_the_processor_can_do() {
        let draw = |level| {
            let mut canvas = Canvas::new([1000, -50], [61, 40]);
            let mut stroker = Stroker::new(level, &canvas);
            for step in (0..600).map(f64::from) {
                let at = |step: f64| [990.0 + step * 7.3 % 80.0, -55.0 + step * step * 0.37 % 50.0];
                stroker.segment([at(step), at(step + 0.2)], 1.0 + step % 3.0);
            }
            stroker.flush(&mut canvas, Pixel::opaque(Rgb([200, 30, 90])), None);
            canvas.into_picture()
        };
        assert!(!draw(Level::baseline()).is_blank());
        assert!(draw(Level::new()) == draw(Level::baseline()));
    }
}
