//! The part of a large line or area that lies around a spot. A depth area can be megabytes whole.

use senc_model::plane::{Point, Rect};
use senc_model::{FeatureId, Geometry, mercator};
use serde_json::{Value, json};

use crate::quilt::layer::Layer;
use crate::scene::{Paths, Tracer};

const MOST_VERTICES: usize = 200;
/// Pixels from the spot to each side of the cut.
const REACH: f64 = 256.0;

pub(super) fn is_large(layer: &Layer, id: FeatureId) -> bool {
    let mut vertices = 0;
    layer.chart.cell.feature(id).geometry.edge_uses().any(|step| {
        vertices += layer.chart.outlines.vertices(step.edge).0.len();
        vertices > MOST_VERTICES
    })
}

/// A GeoJSON geometry, simplified as it is drawn.
pub(super) fn around(layer: &Layer, id: FeatureId, spot: Point) -> Value {
    let (chart, view) = (layer.chart, layer.transform.view);
    let (mut paths, rect) = (Paths::with_room_for(256), Rect::at(spot).grown(REACH * view.ratio));
    let mut tracer = Tracer::new(&mut paths, &chart.cell, &chart.outlines, layer.transform, rect);
    let degrees = |point: &Point| mercator::to_position(view.to_world(*point));
    if !matches!(chart.cell.feature(id).geometry, Geometry::Area(_)) {
        let traced = tracer.lines(id, |_, _| true);
        let lines =
            paths.get(&traced).iter().flat_map(|path| runs_within(&paths.points(path), rect));
        let lines: Vec<Vec<_>> = lines.map(|line| line.iter().map(degrees).collect()).collect();
        return json!({ "type": "MultiLineString", "coordinates": lines });
    }
    let traced = tracer.rings(id);
    let mut polygons: Vec<Vec<Vec<_>>> = Vec::new();
    for path in paths.get(&traced) {
        let ring = rect.cut_ring(paths.points(path));
        // GeoJSON keeps the area on the left, S-57 on the right.
        let mut ring: Vec<_> = ring.iter().chain(ring.first()).rev().map(degrees).collect();
        ring.dedup();
        match polygons.last_mut() {
            _ if ring.len() < 4 => {}
            Some(polygon) if path.hole => polygon.push(ring),
            _ => polygons.push(vec![ring]),
        }
    }
    json!({ "type": "MultiPolygon", "coordinates": polygons })
}

/// The runs of a line's segments that reach into a rectangle.
fn runs_within(line: &[Point], rect: Rect) -> Vec<Vec<Point>> {
    let mut runs: Vec<Vec<Point>> = Vec::new();
    for pair in line.windows(2).filter(|pair| rect.clip(pair[0], pair[1]).is_some()) {
        match runs.last_mut().filter(|run| run.last() == Some(&pair[0])) {
            Some(run) => run.push(pair[1]),
            None => runs.push(pair.to_vec()),
        }
    }
    runs
}
