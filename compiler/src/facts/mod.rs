//! What portrayal needs to know and no setting changes, worked out once per cell.

pub(crate) mod anchors;
pub(crate) mod classes;
mod sides;
pub(crate) mod signposts;
pub(crate) mod sketch;
pub(crate) mod subset;

use std::ops::ControlFlow;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;
use senc_model::plane::{Point, Rect};
use senc_model::{Class, Feature, FeatureId, Geometry, Position, class};

use crate::draft::Draft;
use crate::geometry::{Banded, rank_vertices};
use crate::limits;

pub(crate) fn derive(draft: &mut Draft) {
    sides::assign(draft);
    draft.zooms = rank_vertices(&draft.plane, &sides::on_limit(draft));
    let water = Index::of_areas(draft, senc_model::Class::is_water);
    let meta = Index::of_areas(draft, classes::is_inherited);
    let fairways = Index::of_areas(draft, |class| class == class::FAIRWAY);
    let mut banded = FxHashMap::default();
    let facts = draft.features.iter().zip(&draft.extents).map(|(feature, &extent)| {
        let anchor = anchors::anchor(&draft.plane, &feature.geometry, extent);
        let mut meta = inherited(draft, &meta, &mut banded, feature, anchor);
        if draft.header.product.is_inland() {
            meta.extend(under_hazard(draft, &fairways, feature, extent));
        }
        (anchor, under_hazard(draft, &water, feature, extent), meta.into())
    });
    let facts: Vec<_> = facts.collect();
    for (feature, facts) in draft.features.iter_mut().zip(facts) {
        (feature.anchor, feature.beneath, feature.meta) = facts;
    }
    colocate(&mut draft.features);
}

/// Things by their boxes.
pub(crate) struct Index<T>(RTree<GeomWithData<Rectangle<Point>, T>>);

impl<T: Copy + Ord> Index<T> {
    pub(crate) fn new(items: impl Iterator<Item = (Rect, T)>) -> Self {
        let boxes = items.map(|(extent, item)| {
            GeomWithData::new(AABB::from_corners(extent.min, extent.max).into(), item)
        });
        Self(RTree::bulk_load(boxes.collect()))
    }

    /// Those whose boxes meet a window, in their own order, which no library version changes.
    pub(crate) fn near(&self, window: Rect) -> impl Iterator<Item = T> {
        let mut found = Vec::new();
        let _: ControlFlow<()> = self.0.locate_in_envelope_intersecting_int(
            AABB::from_corners(window.min, window.max),
            |entry| {
                found.push(entry.data);
                ControlFlow::Continue(())
            },
        );
        found.sort_unstable();
        found.into_iter()
    }
}

impl Index<FeatureId> {
    fn of_areas(draft: &Draft, wanted: fn(Class) -> bool) -> Self {
        let areas = draft.features().filter(|(_, feature)| {
            wanted(feature.class) && matches!(feature.geometry, Geometry::Area(_))
        });
        Self::new(areas.map(|(id, _)| (draft.extents[id.index()], id)))
    }
}

/// The areas of an index that a feature touches, if it is a hazard.
fn under_hazard(
    draft: &Draft,
    areas: &Index<FeatureId>,
    feature: &Feature,
    extent: Rect,
) -> Box<[FeatureId]> {
    if !feature.class.is_hazard() || extent.is_empty() {
        return Box::default();
    }
    let touched = |id: &FeatureId| {
        draft.plane.touches(&feature.geometry, &draft.features[id.index()].geometry)
    };
    areas.near(extent).filter(touched).collect()
}

/// Every feature takes its compilation scale from around it; only some take anything else.
fn inherited<'a>(
    draft: &'a Draft,
    meta: &Index<FeatureId>,
    banded: &mut FxHashMap<FeatureId, Banded<'a>>,
    feature: &Feature,
    anchor: Option<Position>,
) -> Vec<FeatureId> {
    let place = match &feature.geometry {
        _ if classes::is_inherited(feature.class) || feature.class == class::META_COVERAGE => None,
        Geometry::Soundings(soundings) => soundings.get(0).map(|sounding| sounding.position),
        _ => anchor,
    };
    let Some(point) = place.map(|place| draft.plane.point(place)) else { return Vec::new() };
    let inherits = classes::inherits(feature);
    let applies = |id: &FeatureId| {
        let area = &draft.features[id.index()];
        let prepare = || Banded::new(&draft.plane, &area.geometry, draft.extents[id.index()]);
        (inherits || area.class == class::META_SCALE)
            && banded.entry(*id).or_insert_with(prepare).covers(point)
    };
    meta.near(Rect::at(point)).filter(applies).take(limits::NEIGHBOURS).collect()
}

fn colocate(features: &mut [Feature]) {
    let mut places = FxHashMap::<Position, Vec<FeatureId>>::default();
    for (index, feature) in features.iter().enumerate() {
        if let Geometry::Point(position, _) = feature.geometry {
            places.entry(position).or_default().push(FeatureId::new(index));
        }
    }
    for together in places.values() {
        for id in together {
            let others = together.iter().copied().filter(|other| other != id);
            features[id.index()].colocated = others.take(limits::NEIGHBOURS).collect();
        }
    }
}
