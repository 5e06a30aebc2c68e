//! What lies on each side of an edge, and which depth contour runs along it.

use senc_model::plane::{Point, Rect, between, sub};
use senc_model::{EdgeId, EdgeUse, Feature, FeatureId, Geometry, class};

use super::{Index, classes};
use crate::draft::Draft;
use crate::geometry::Plane;

/// How far beside an edge to look, in grid units: past rounding, then past a sliver.
const REACHES: [f64; 2] = [2.0, 20.0];

pub(super) fn assign(draft: &mut Draft) {
    claim_shared(draft);
    find_unshared_skin(draft);
    find_unshared_contours(draft);
}

/// For each edge, whether the cell's data ends there.
pub(super) fn on_limit(draft: &Draft) -> Vec<bool> {
    let mut on_limit = coverage_edges(draft);
    on_limit.iter_mut().zip(&draft.edges).for_each(|(limit, edge)| *limit |= edge.is_border());
    on_limit
}

/// The edges of the coverage areas, but for those between two of them.
fn coverage_edges(draft: &Draft) -> Vec<bool> {
    let mut flags = vec![false; draft.edges.len()];
    let areas = draft.features.iter().filter(|feature| classes::is_coverage(feature));
    areas
        .flat_map(|area| area.geometry.edge_uses())
        .for_each(|step| flags[step.edge.index()] ^= true);
    flags
}

/// Of two areas on one side, a depth area wins, and then one of group 1.
fn claim(area: &Feature) -> (bool, bool) {
    (area.class.is_depth_area(), area.skin)
}

fn claim_shared(Draft { features, edges, .. }: &mut Draft) {
    for (index, feature) in features.iter().enumerate() {
        let id = FeatureId::new(index);
        let is_skin = feature.class.is_skin() && matches!(feature.geometry, Geometry::Area(_));
        for step in feature.geometry.edge_uses() {
            let edge = &mut edges[step.edge.index()];
            if is_skin {
                let side = if step.reversed { &mut edge.left } else { &mut edge.right };
                if side.is_none_or(|held| claim(feature) > claim(&features[held.index()])) {
                    *side = Some(id);
                }
            } else if feature.class == class::DEPTH_CONTOUR {
                edge.contour.get_or_insert(id);
            }
        }
    }
}

/// Fills the empty side of an edge that its neighbour duplicates instead of sharing.
fn find_unshared_skin(draft: &mut Draft) {
    let (on_coverage, skin) =
        (coverage_edges(draft), Index::of_areas(draft, senc_model::Class::is_skin));
    let Draft { features, edges, plane, .. } = draft;
    for (index, edge) in edges.iter_mut().enumerate() {
        if !edge.is_border() || on_coverage[index] {
            continue;
        }
        let own = edge.left.or(edge.right);
        let (empty, leftwards) =
            if edge.left.is_none() { (&mut edge.left, 1.0) } else { (&mut edge.right, -1.0) };
        *empty = REACHES.iter().find_map(|reach| {
            let point = beside(plane, EdgeId::new(index), reach * leftwards)?;
            let around = skin.near(Rect::at(point)).filter(|&id| {
                Some(id) != own && plane.covers(&features[id.index()].geometry, point)
            });
            around.min_by_key(|id| std::cmp::Reverse(claim(&features[id.index()])))
        });
    }
}

/// The point at a distance to the left of the middle of an edge's longest segment.
fn beside(plane: &Plane, edge: EdgeId, distance: f64) -> Option<Point> {
    let length = |[a, b]: &[Point; 2]| sub(*b, *a).iter().map(|side| side * side).sum::<f64>();
    let [a, b] = plane.segments(edge).max_by(|one, other| length(one).total_cmp(&length(other)))?;
    let ([x, y], [east, north]) = (between(a, b, 0.5), sub(b, a));
    let factor = distance / length(&[a, b]).sqrt();
    Some([x - north * factor, y + east * factor])
}

/// Gives an edge of the skin the contour that runs along it on an edge of its own.
fn find_unshared_contours(Draft { edges, plane, .. }: &mut Draft) {
    let reach = REACHES[0];
    let contours = edges.iter().enumerate().filter_map(|(index, edge)| {
        let id = EdgeId::new(index);
        Some((plane.edge_extent(id), (id, edge.contour?)))
    });
    let contours = Index::new(contours);
    for (index, edge) in edges.iter_mut().enumerate() {
        if edge.contour.is_some() || edge.left.or(edge.right).is_none() {
            continue;
        }
        let along = |segment: Option<[Point; 2]>, share| {
            let point = segment.map(|[a, b]| between(a, b, share))?;
            let mut near = contours.near(Rect::at(point).grown(reach));
            let step = |edge| EdgeUse { edge, reversed: false, masked: false };
            near.find(|&(edge, _)| plane.passes(&step(edge), point, reach))
                .map(|(_, contour)| contour)
        };
        let segments = || plane.segments(EdgeId::new(index));
        let middle = (plane.span(EdgeId::new(index)).len() - 1) / 2;
        edge.contour = along(segments().nth(middle), 0.5).filter(|_| {
            along(segments().next(), 0.25).is_some()
                && along(segments().next_back(), 0.75).is_some()
        });
    }
}
