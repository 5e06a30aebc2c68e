//! Choosing the few features that stand on a cell's sketch.

use std::collections::BTreeMap;

use senc_model::mercator::{self, WORLD};
use senc_model::{
    Attribute, Cell, Feature, FeatureId, Geometry, Spatial, Value, attribute, plane, scale_at_zoom,
};

use crate::draft::Draft;

/// A sketch is at most 64 pixels across, so more names than this would never have room.
const MOST_NAMES: usize = 6;
/// One danger stands for those in a square of this many pixels.
const DANGER_SPACING: f64 = 32.0;
/// All that the rules ask of a landmark, a danger or the water around it.
const KEPT: [Attribute; 13] = [
    attribute::WATER_LEVEL,
    attribute::INLAND_WATER_LEVEL,
    attribute::WRECK_CATEGORY,
    attribute::OBSTRUCTION_CATEGORY,
    attribute::SOUNDING_VALUE,
    attribute::SOUNDING_EXPOSITION,
    attribute::LEAST_DEPTH,
    attribute::NAME,
    attribute::NATIONAL_NAME,
    attribute::DATE_START,
    attribute::DATE_END,
    attribute::SEASON_START,
    attribute::SEASON_END,
];

/// The main landmarks and dangers as points, for a sketch of that zoom. A landmark's SCAMIN is its
/// [scale](Cell::landmark_scales), which a point could not tell.
pub(crate) fn signposts(draft: &Draft, scales: &[f32], zoom: u8) -> Option<Cell> {
    let mut cell = Cell::default();
    cell.header = draft.header.clone();
    for (id, scale) in landmarks(draft, scales, zoom) {
        let scamin = (attribute::MINIMUM_SCALE, Value::Integer(scale as i64));
        cell.features.push(as_point(&draft.features[id.index()], Some(scamin)));
    }
    for (danger, water) in dangers(draft, zoom) {
        let (mut danger, mut water) = (as_point(danger, None), as_point(water, None));
        danger.beneath = [FeatureId::new(cell.features.len())].into();
        (water.geometry, water.anchor) = (Geometry::None, None);
        cell.features.extend([water, danger]);
    }
    (!cell.features.is_empty()).then_some(cell)
}

/// The most notable first, and each name once.
fn landmarks(draft: &Draft, scales: &[f32], zoom: u8) -> Vec<(FeatureId, f64)> {
    let closest = scale_at_zoom(zoom.into(), draft.bounds().centre()[1]);
    let scales = draft.features().map(|(id, _)| (id, f64::from(scales[id.index()])));
    let mut all = Vec::from_iter(scales.filter(|(_, scale)| *scale >= closest));
    all.sort_by(|a, b| b.1.total_cmp(&a.1));
    let name = |id: FeatureId| draft.features[id.index()].attributes.text(attribute::NAME);
    let mut chosen: Vec<(FeatureId, f64)> = Vec::new();
    for (id, scale) in all {
        if chosen.len() < MOST_NAMES && chosen.iter().all(|other| name(other.0) != name(id)) {
            chosen.push((id, scale));
        }
    }
    chosen
}

/// In each square, the hazard that rises furthest from the deepest water around it, with that water.
fn dangers(draft: &Draft, zoom: u8) -> impl Iterator<Item = (&Feature, &Feature)> {
    let side = DANGER_SPACING * WORLD / f64::from(256u32 << zoom);
    let mut squares = BTreeMap::new();
    for hazard in draft.features.iter().filter(|it| it.class.is_hazard()) {
        let beneath = hazard.beneath.iter().map(|id| &draft.features[id.index()]);
        let depths =
            beneath.filter_map(|it| Some((it.attributes.number(attribute::LEAST_DEPTH)?, it)));
        let Some(((depth, water), anchor)) =
            depths.max_by(|a, b| a.0.total_cmp(&b.0)).zip(hazard.anchor)
        else {
            continue;
        };
        let rise = depth - hazard.least_depth_of_hazard();
        let world = mercator::to_world(draft.header.grid.degrees(anchor));
        let square = world.map(|units| plane::floor(units / side));
        if rise > squares.get(&square).map_or(0.0, |(most, _)| *most) {
            squares.insert(square, (rise, (hazard, water)));
        }
    }
    squares.into_values().map(|(_, danger)| danger)
}

fn as_point(feature: &Feature, added: Option<(Attribute, Value)>) -> Feature {
    let mut point = Feature::default();
    (point.rcid, point.class, point.anchor) = (feature.rcid, feature.class, feature.anchor);
    let kept = feature.attributes.iter().filter(|(code, _)| KEPT.contains(code));
    point.attributes = kept.map(|(code, value)| (code, value.clone())).chain(added).collect();
    point.geometry =
        feature.anchor.map_or(Geometry::None, |at| Geometry::Point(at, Spatial::default()));
    point
}
