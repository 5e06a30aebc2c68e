//! Large areas repeat their symbols and names, and contours their depths, on a grid fixed to the
//! world, so that a view of any part of them says what they are.

use senc_model::plane::{self, Point, Rect, crossing};
use senc_model::{FeatureId, Geometry};
use senc_preslib::internal::{Digits, Drawing, EdgeSet, Instruction};

use super::candidate::Role;
use super::gather::Gatherer;
use crate::Error;
use crate::quilt::margins::REPEAT_GRID;
use crate::quilt::{Quilt, Sheet};
use crate::scene::{Paths, Tracer, selection};

/// Pixels between the labels of one contour, and the shortest contour that gets one.
const CONTOUR_STRIDE: f64 = 420.0;
const SHORTEST_LABELLED: f64 = 90.0;
/// An area narrower than this, in pixels, does not repeat.
const NARROWEST: f64 = 8.0;

/// Whether a sheet can repeat anything in a square, as far as can be told without loading it.
pub(super) fn are_possible(quilt: &Quilt, sheet: &Sheet) -> bool {
    let [width, height] = sheet.bounds.size();
    quilt.settings.may_label_contours() || width.max(height) > REPEAT_GRID * quilt.view.ratio / 2.0
}

pub(super) fn gather(gatherer: &mut Gatherer) -> Result<(), Error> {
    let chart = gatherer.layer.chart;
    let side = gatherer.rect.size()[0];
    for id in gatherer.features(false, gatherer.quilt.settings.may_label_contours()) {
        let outline = chart.outlines.feature(id);
        if f64::from(outline.length) * gatherer.quilt.view.scale
            < SHORTEST_LABELLED * gatherer.quilt.view.ratio
        {
            continue;
        }
        let mut stands = false;
        for (place, drawing) in gatherer.layer.drawings(id)? {
            match &drawing.instruction {
                Instruction::Symbol(..) | Instruction::Text(_) | Instruction::Depth(_) => {
                    stands = true
                }
                Instruction::ContourLabel(digits, edges) => {
                    label_contour(gatherer, id, (place, drawing), digits, edges)
                }
                _ => {}
            }
        }
        let [width, height] = plane::times(outline.bounds.rect().size(), gatherer.quilt.view.scale);
        let anchor = gatherer.layer.transform.vertex(outline.anchor);
        if stands
            && width.max(height) > side
            && !gatherer.rect.holds(anchor)
            && let Some(at) = place_in_square(gatherer, id)
            && plane::distance(at, anchor) > side * 0.75
            && gatherer.owns(at)
        {
            gatherer.stand(id, at)?;
        }
    }
    Ok(())
}

/// A point of an area or a line in the square: the middle of the longest stretch of the square's
/// two centre lines that lies in the area, or the line's crossing nearest the centre.
fn place_in_square(gatherer: &Gatherer, id: FeatureId) -> Option<Point> {
    let (chart, square) = (gatherer.layer.chart, gatherer.rect);
    let area = matches!(chart.cell.feature(id).geometry, Geometry::Area(_));
    let (centre, mut best) = (square.centre(), None::<(f64, Point)>);
    let mut paths = Paths::with_room_for(256);
    for axis in [1, 0] {
        // Only the edges that come near the line need their vertices.
        let mut line = square;
        (line.min[axis], line.max[axis]) = (centre[axis] - 1.0, centre[axis] + 1.0);
        let mut tracer =
            Tracer::new(&mut paths, &chart.cell, &chart.outlines, gatherer.layer.transform, line)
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
            let fits = to - from >= if area { NARROWEST * gatherer.quilt.view.ratio } else { 0.0 };
            if fits && best.is_none_or(|(best, _)| merit > best) {
                best = Some((merit, at));
            }
        }
    }
    best.map(|(_, at)| at)
}

fn label_contour(
    gatherer: &mut Gatherer,
    id: FeatureId,
    (place, drawing): (usize, &Drawing),
    digits: &Digits,
    edges: &EdgeSet,
) {
    let (chart, transform) = (gatherer.layer.chart, gatherer.layer.transform);
    let (window, pixel) =
        (transform.window(gatherer.rect), transform.view.ratio / transform.view.scale);
    let mut selected = selection(edges);
    for chain in chart.outlines.chains_in(id, &chart.cell.feature(id).geometry, window) {
        let total: f64 = chain.stretches().map(|(_, (_, length))| length).sum();
        if total < SHORTEST_LABELLED * pixel {
            continue;
        }
        // Labels stand in the middle of equal strides.
        let stride = total / (total / (CONTOUR_STRIDE * pixel)).ceil();
        let labels_before = |distance: f64| plane::round(distance / stride);
        let mut end = 0.0;
        for (edge_place, step) in (chain.first_place..).zip(chain.steps) {
            let (start, edge) = (end, chart.outlines.edge(step.edge));
            end += f64::from(edge.length);
            if edge.bounds.beyond(&window) != 0 || !selected(edge_place, step) {
                continue;
            }
            for label in labels_before(start)..labels_before(end) {
                let distance = (label as f64 + 0.5) * stride - start;
                let at =
                    chart.outlines.along(step, distance, &window).map(|it| transform.point(it));
                if let Some(at) = at.filter(|at| gatherer.owns(*at)) {
                    let mut candidate = gatherer.number(id, place, drawing, digits, at);
                    candidate.rank.role = Role::ContourLabel;
                    candidate.rect = Rect::grown(candidate.rect, 3.0 * transform.view.ratio);
                    candidate.spacing = Some((digits.tenths as u64, 100.0 * transform.view.ratio));
                    gatherer.out.push(candidate);
                }
            }
        }
    }
}
