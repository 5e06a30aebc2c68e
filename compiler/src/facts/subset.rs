//! The cells stored for each draft: the whole, its coverage, its gazetteer and its overview.

use senc_model::{
    Attribute, Attributes, Cell, Edge, EdgeId, EdgeUse, Edges, Feature, FeatureId, Geometry,
    Relation, Ring, Vertex, WaterwayPart, attribute, class, scale_at_zoom,
};

use crate::draft::Draft;
use crate::facts::classes;
use crate::geometry::{mercator_y, rings};

/// The size in pixels up to which a cell is drawn from its overview.
const OVERVIEW_PIXELS: f64 = 512.0;
const HIGHEST_OVERVIEW_ZOOM: f64 = 20.0;

pub(crate) fn whole(draft: &Draft) -> Cell {
    let ids: Vec<_> = draft.features().map(|(id, _)| Some(id)).collect();
    let mut cell = cut(draft, draft.features.clone(), &ids, u8::MAX);
    cell.originals.clone_from(&draft.originals);
    cell
}

/// The M_COVR areas with data; failing those the outline of the skin; failing that the box. Where
/// the skin fills only part of the M_COVR areas, its outline follows them, flagged as skin.
pub(crate) fn coverage(draft: &Draft) -> Cell {
    let stated = draft.features.iter().filter(|feature| classes::is_coverage(feature));
    let mut areas: Vec<Feature> = stated.cloned().collect();
    let is_stated = !areas.is_empty();
    if !is_stated || !is_filled(draft, &areas) {
        areas.extend(skin_outline(draft).into_iter().map(|outline| {
            let mut area = covering(outline);
            area.skin = is_stated;
            area
        }));
    }
    if areas.is_empty() { bounding_box(draft) } else { cut(draft, areas, &[], u8::MAX) }
}

/// Whether the skin is as large as these areas, slivers apart.
fn is_filled(draft: &Draft, areas: &[Feature]) -> bool {
    const SLIVERS: f64 = 1e-4;
    let size = |area: &Feature| draft.plane.area(area.geometry.edge_uses()).0;
    let skin = draft.features.iter().filter(|feature| is_skin_area(feature));
    skin.map(size).sum::<f64>() >= (1.0 - SLIVERS) * areas.iter().map(size).sum::<f64>()
}

/// By its class, since not all producers put such areas into group 1.
fn is_skin_area(feature: &Feature) -> bool {
    feature.class.is_skin() && matches!(feature.geometry, Geometry::Area(_))
}

fn covering(geometry: Geometry) -> Feature {
    let mut feature = Feature::default();
    feature.class = class::META_COVERAGE;
    feature.attributes =
        Attributes::from_iter([(attribute::COVERAGE_CATEGORY, senc_model::Value::Integer(1))]);
    feature.geometry = geometry;
    feature
}

/// One area bounded by the edges that only one area of the skin uses. Where those do not close,
/// the skin's own areas.
fn skin_outline(draft: &Draft) -> Vec<Geometry> {
    let skin = || draft.features.iter().filter(|it| is_skin_area(it)).map(|it| &it.geometry);
    let mut sides = vec![0i32; draft.edges.len()];
    for step in skin().flat_map(Geometry::edge_uses) {
        sides[step.edge.index()] += if step.reversed { -1 } else { 1 };
    }
    let outer = || sides.iter().enumerate().filter(|(_, side)| **side != 0);
    let steps: Vec<_> = outer()
        .map(|(index, side)| EdgeUse {
            edge: EdgeId::new(index),
            reversed: *side < 0,
            masked: false,
        })
        .map(|edge| rings::Step { edge, inner: false })
        .collect();
    let loops = rings::chain(&draft.plane, &steps);
    // An outer edge with skin on both sides lies where areas overlap, or meet without sharing.
    let tangled =
        outer().any(|(index, _)| draft.edges[index].left.and(draft.edges[index].right).is_some());
    if steps.is_empty() || tangled || loops.iter().any(|ring| ring.gap(&draft.plane).is_some()) {
        return skin().cloned().collect();
    }
    vec![Geometry::Area(rings::nest(&draft.plane, loops).0.into())]
}

fn bounding_box(draft: &Draft) -> Cell {
    let mut cell = Cell::default();
    cell.header = draft.header.clone();
    let extent = draft.extent();
    if !extent.is_empty() {
        // The margin gives a lone point an area, and keeps every point off the boundary.
        let ([west, south], [east, north]) =
            (extent.min.map(|v| v - 1.0), extent.max.map(|v| v + 1.0));
        let corners = [[west, south], [west, north], [east, north], [east, south], [west, south]];
        let vertices =
            corners.map(|corner| Vertex { position: draft.plane.position(corner), zoom: 0 });
        let edge = cell.edges.push(Edge::default(), vertices);
        let edges = [EdgeUse { edge, reversed: false, masked: false }].into();
        cell.features.push(covering(Geometry::Area([Ring { hole: false, edges }].into())));
    }
    cell
}

/// What search and the waterway network need, so that neither loads whole cells.
pub(crate) fn gazetteer(draft: &Draft) -> Cell {
    let (mut features, mut ids) = (Vec::new(), Vec::new());
    for feature in &draft.features {
        let listed = listing(draft, feature);
        ids.push(listed.is_some().then(|| FeatureId::new(features.len())));
        features.extend(listed);
    }
    cut(draft, features, &ids, u8::MAX)
}

/// The parts of a waterway whole. Of anything else that has a name: that name, and one position.
fn listing(draft: &Draft, feature: &Feature) -> Option<Feature> {
    const NAMES: [Attribute; 3] =
        [attribute::NAME, attribute::NATIONAL_NAME, attribute::LOCATION_CODE];
    let whole = WaterwayPart::of(feature).is_some();
    if !whole && NAMES.iter().all(|name| feature.attributes.text(*name).is_none()) {
        return None;
    }
    let mut listed = Feature::default();
    (listed.rcid, listed.class) = (feature.rcid, feature.class);
    let kept = feature.attributes.iter().filter(|(code, _)| whole || NAMES.contains(code));
    listed.attributes = kept.map(|(code, value)| (code, value.clone())).collect();
    if whole || matches!(feature.geometry, Geometry::Point(..)) {
        listed.geometry = feature.geometry.clone();
    }
    let members = feature.relations.iter().map(|it| &draft.features[it.target.index()]);
    listed.anchor = feature.anchor.or_else(|| members.filter_map(|member| member.anchor).next());
    listed.relations = feature.relations.clone();
    Some(listed)
}

/// What can show up to the zoom at which the cell is small, and that zoom; unless it saves little.
pub(crate) fn overview(draft: &Draft, whole: &Cell, landmarks: &[f32]) -> Option<(Cell, u8)> {
    let bounds = draft.bounds();
    let degrees =
        (bounds.east - bounds.west).max(mercator_y(bounds.north) - mercator_y(bounds.south));
    let zoom = libm::log2(OVERVIEW_PIXELS / 256.0 * 360.0 / degrees)
        .floor()
        .clamp(0.0, HIGHEST_OVERVIEW_ZOOM);
    let scale = scale_at_zoom(zoom, bounds.centre()[1]);
    let mut kept = vec![false; draft.features.len()];
    let mut waiting: Vec<FeatureId> = draft
        .features()
        .filter(|(id, feature)| {
            can_show(feature, scale)
                || names_a_lock(draft, feature)
                || landmarks[id.index()] > 0.0
                || scale <= Feature::LASTING_SCALE && feature.lasts()
        })
        .map(|(id, _)| id)
        .collect();
    while let Some(id) = waiting.pop() {
        if !std::mem::replace(&mut kept[id.index()], true) {
            let feature = &draft.features[id.index()];
            let edges = feature.geometry.edge_uses().map(|step| &draft.edges[step.edge.index()]);
            let beside = edges.flat_map(|edge| [edge.left, edge.right, edge.contour]).flatten();
            beside.filter(|id| !kept[id.index()]).for_each(|id| waiting.push(id));
            waiting.extend(
                [&feature.beneath, &feature.colocated, &feature.meta].into_iter().flatten(),
            );
            waiting.extend(feature.relations.iter().map(|relation| relation.target));
        }
    }
    let (mut features, mut ids) = (Vec::new(), Vec::new());
    for (feature, kept) in draft.features.iter().zip(kept) {
        ids.push(kept.then(|| FeatureId::new(features.len())));
        features.extend(kept.then(|| feature.clone()));
    }
    let cell = cut(draft, features, &ids, zoom as u8);
    (2 * weight(&cell) <= weight(whole)).then_some((cell, zoom as u8))
}

fn can_show(feature: &Feature, scale: f64) -> bool {
    feature.minimum_scale().is_none_or(|minimum| minimum >= scale)
        || feature.may_outlast_scamin()
        // Whether a cell has fairways decides how its dangers are drawn.
        || feature.is_fairway()
}

fn names_a_lock(draft: &Draft, feature: &Feature) -> bool {
    let mut members = feature.relations.iter().map(|it| &draft.features[it.target.index()]);
    feature.class == class::AGGREGATION && members.any(|it| it.class.is_chamber())
}

/// Roughly the bytes that a cell takes.
fn weight(cell: &Cell) -> usize {
    let soundings = cell.features.iter().map(|feature| feature.geometry.soundings().len());
    4 * cell.edges.vertex_count()
        + 14 * (cell.edges.len() + soundings.sum::<usize>())
        + 50 * cell.features.len()
}

/// A cell of these features and the edges that they use. `ids` gives the new id of each feature
/// of the draft; a fact about one that has none is dropped.
fn cut(draft: &Draft, mut features: Vec<Feature>, ids: &[Option<FeatureId>], max_zoom: u8) -> Cell {
    let mut cell = Cell::default();
    if max_zoom == u8::MAX && features.len() == draft.features.len() {
        cell.edges = Edges::with_capacity(draft.zooms.len());
    }
    let renamed = |id: FeatureId| *ids.get(id.index())?;
    let mut edges = vec![None; draft.edges.len()];
    let mut copy = |step: &mut EdgeUse| {
        let old = step.edge;
        step.edge = *edges[old.index()].get_or_insert_with(|| {
            let mut edge = draft.edges[old.index()];
            for fact in [&mut edge.left, &mut edge.right, &mut edge.contour] {
                *fact = fact.and_then(renamed);
            }
            let vertices =
                draft.plane.positions(old).iter().zip(&draft.zooms[draft.plane.span(old)]);
            let vertices = vertices.map(|(&position, &zoom)| Vertex { position, zoom });
            cell.edges.push(edge, vertices.filter(|vertex| vertex.zoom <= max_zoom))
        });
    };
    for feature in &mut features {
        match &mut feature.geometry {
            Geometry::Line(chains) => chains.iter_mut().flatten().for_each(&mut copy),
            Geometry::Area(rings) => {
                rings.iter_mut().flat_map(|ring| &mut ring.edges).for_each(&mut copy);
            }
            _ => {}
        }
        for fact in [&mut feature.beneath, &mut feature.colocated, &mut feature.meta] {
            if fact.iter().any(|&id| renamed(id) != Some(id)) {
                *fact = fact.iter().copied().filter_map(renamed).collect();
            }
        }
        feature.relations = (feature.relations.iter())
            .filter_map(|relation| {
                Some(Relation { target: renamed(relation.target)?, ..*relation })
            })
            .collect();
    }
    cell.header = draft.header.clone();
    cell.features = features;
    cell
}
