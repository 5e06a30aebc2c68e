//! Large areas and long lines repeat their symbols and names on a grid fixed to the world, so that a
//! view of any part of them says what they are.

use rustc_hash::FxHashSet;
use senc_charts::chart::Stratum;
use senc_model::plane::{self, Point, Rect, crossing};
use senc_model::{FeatureId, Geometry};

use super::gather::Gatherer;
use crate::Error;
use crate::quilt::margins::REPEAT_GRID;
use crate::quilt::{Quilt, Sheet};
use crate::scene::plot::Plot;
use crate::scene::{Paths, Tracer};

/// A repeat is at least this many pixels from the anchor.
const LEAST_GAP: f64 = 0.7 * REPEAT_GRID;
/// An area narrower than this, in pixels, does not repeat.
const NARROWEST: f64 = 8.0;

/// The squares of the grid that have been searched.
#[derive(Default)]
pub(super) struct Squares(FxHashSet<[i64; 2]>);

impl Squares {
    /// The unsearched squares whose repeats can stand in a rectangle. They now count as searched.
    pub(super) fn extend(&mut self, rect: Rect, ratio: f64) -> Vec<Rect> {
        let side = REPEAT_GRID * ratio;
        // A repeat can lie on the border of its square.
        let rect = rect.grown(1.0);
        let [[left, top], [right, bottom]] =
            [rect.min, rect.max].map(|at| at.map(|it| plane::floor(it / side)));
        let corners =
            (top..=bottom).flat_map(|row| (left..=right).map(move |column| [column, row]));
        let new = corners.filter_map(|corner| {
            let [min, max] = [0, 1].map(|far| corner.map(|it| (it + far) as f64 * side));
            let square = Rect { min, max };
            let is_reached = [0, 1].iter().any(|axis| centre_line(square, *axis).touches(&rect));
            (is_reached && self.0.insert(corner)).then_some(square)
        });
        new.collect()
    }
}

/// The line through a square's centre, two pixels thick along an axis.
fn centre_line(square: Rect, axis: usize) -> Rect {
    let (mut line, centre) = (square, square.centre()[axis]);
    (line.min[axis], line.max[axis]) = (centre - 1.0, centre + 1.0);
    line
}

/// Whether a sheet can repeat anything, as far as can be told without loading it.
pub(super) fn are_possible(quilt: &Quilt, sheet: &Sheet) -> bool {
    plane::distance(sheet.bounds.min, sheet.bounds.max) > LEAST_GAP * quilt.view.ratio
}

impl Gatherer<'_, '_, '_> {
    /// The plot is a square of the grid.
    pub(super) fn repeats(&mut self) -> Result<(), Error> {
        let (plot, gap) = (self.plot, LEAST_GAP * self.plot.quilt.view.ratio);
        // The diagonal of a box is up to √2 times its longer side.
        for id in plot.anchored(Stratum::Shapes, gap / std::f64::consts::SQRT_2) {
            if plot.standing(id)?.next().is_some()
                && !plot.rect.holds(plot.anchor(id))
                && let Some(at) = place_in_square(plot, id)
                && plane::distance(at, plot.anchor(id)) > gap
                && plot.owns(plot.class(id), at)?
            {
                self.shape(id, at, |_| true)?;
            }
        }
        Ok(())
    }
}

/// A point of an area or a line in the square: the middle of the longest stretch of the square's
/// two centre lines that lies in the area, or the line's crossing nearest the centre.
fn place_in_square(plot: &Plot, id: FeatureId) -> Option<Point> {
    let (chart, square) = (plot.layer.chart, plot.rect);
    let area = matches!(chart.cell.feature(id).geometry, Geometry::Area(_));
    let (centre, mut best) = (square.centre(), None::<(f64, Point)>);
    let mut paths = Paths::with_room_for(256);
    for axis in [1, 0] {
        // Only the edges that come near the line need their vertices.
        let line = centre_line(square, axis);
        let mut tracer =
            Tracer::new(&mut paths, &chart.cell, &chart.outlines, plot.layer.transform, line)
                .at_any_ratio();
        let traced = if area { tracer.rings(id) } else { tracer.lines_for(false, id, |_, _| true) };
        let pairs = paths.runs(paths.get(&traced)).flat_map(|(_, points)| points.windows(2));
        let mut crossings: Vec<f64> =
            pairs.filter_map(|pair| crossing(pair[0], pair[1], axis, centre[axis])).collect();
        crossings.sort_by(f64::total_cmp);
        for span in crossings.chunks_exact(if area { 2 } else { 1 }) {
            let [from, to] =
                [span[0].max(square.min[1 - axis]), span[span.len() - 1].min(square.max[1 - axis])];
            let mut at = centre;
            at[1 - axis] = from.midpoint(to);
            let merit = if area { to - from } else { -plane::distance(at, centre) };
            let fits = to - from >= if area { NARROWEST * plot.quilt.view.ratio } else { 0.0 };
            if fits && best.is_none_or(|(best, _)| merit > best) {
                best = Some((merit, at));
            }
        }
    }
    best.map(|(_, at)| at)
}
