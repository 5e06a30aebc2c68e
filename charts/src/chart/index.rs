//! Finding a cell's features by place, without visiting those that the scale hides.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::ControlFlow;

use rstar::{AABB, RStarInsertionStrategy, RTree, RTreeObject, RTreeParams};
use senc_model::{Cell, FeatureId, Geometry, class};

use super::{Limits, Local, LocalBox, Outlines};

/// Features that searches tend to want, or to skip, together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stratum {
    /// Depth areas and contours: most of a cell's features, and seldom labelled.
    Depths,
    /// Other lines and areas.
    Shapes,
    Points,
    /// The same features as `Shapes`, by their anchors alone.
    ShapeAnchors,
}

pub struct Index(Vec<Group>);

/// The features of one stratum with a like SCAMIN and size, which a search can skip as one.
struct Group {
    stratum: Stratum,
    /// The most that any of them has.
    size: u32,
    smallest_scale: f32,
    tree: RTree<Indexed, WideNodes>,
}

#[derive(Clone, Copy, Debug)]
struct Indexed {
    feature: FeatureId,
    bounds: LocalBox,
    /// The largest scale denominator at which it may show.
    smallest_scale: f32,
}

/// The trees are only ever loaded in bulk, and wide nodes make them shallow.
struct WideNodes;

impl RTreeParams for WideNodes {
    const MIN_SIZE: usize = 4;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 1;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

impl Index {
    pub(super) fn new(cell: &Cell, outlines: &Outlines, limits: &[Limits]) -> Self {
        let mut all = Vec::with_capacity(cell.features.len());
        for (index, (feature, limits)) in cell.features.iter().zip(limits).enumerate() {
            let stratum = match (&feature.geometry, feature.class) {
                (Geometry::None | Geometry::Soundings(_), _) => continue,
                (Geometry::Point(..), _) => Stratum::Points,
                (_, class::DEPTH_AREA | class::INLAND_DEPTH_AREA | class::DEPTH_CONTOUR) => {
                    Stratum::Depths
                }
                _ => Stratum::Shapes,
            };
            let smallest_scale = match feature.may_outlast_scamin() {
                true => f32::INFINITY,
                false if limits.lasts => {
                    limits.smallest_scale.max(senc_model::Feature::LASTING_SCALE as f32)
                }
                false => limits.smallest_scale.max(limits.landmark_scale),
            };
            let feature = FeatureId::new(index);
            let outline = outlines.feature(feature);
            if outline.bounds != LocalBox::EMPTY {
                all.push((stratum, Indexed { feature, bounds: outline.bounds, smallest_scale }));
            }
            if stratum == Stratum::Shapes {
                let bounds = LocalBox::at(outline.anchor);
                all.push((Stratum::ShapeAnchors, Indexed { feature, bounds, smallest_scale }));
            }
        }
        Self::of(all)
    }

    fn of(features: Vec<(Stratum, Indexed)>) -> Self {
        let mut groups = BTreeMap::<_, Vec<Indexed>>::new();
        for (stratum, it) in features {
            // Within a factor of 4 in scale, and of 16 in size.
            let scales = (it.smallest_scale as u32).checked_ilog(4);
            let sizes = it.size().checked_ilog(16);
            groups.entry((stratum, scales, sizes)).or_default().push(it);
        }
        let group = |((stratum, ..), members): ((_, _, _), Vec<Indexed>)| Group {
            stratum,
            size: members.iter().map(Indexed::size).fold(0, u32::max),
            smallest_scale: members.iter().map(|it| it.smallest_scale).fold(0.0, f32::max),
            tree: RTree::bulk_load_with_params(members),
        };
        Self(groups.into_iter().map(group).collect())
    }

    pub(super) fn bytes(&self) -> usize {
        // A leaf takes as much room as an inner node, and there are a quarter as many of those at most.
        let nodes: usize = self.0.iter().map(|group| group.tree.size() * 5 / 4).sum();
        size_of_val(&self.0[..]) + nodes * size_of::<rstar::RTreeNode<Indexed>>()
    }

    /// The features whose boxes touch a window and that may show at a scale, in no set order.
    pub fn search(&self, strata: &[Stratum], window: &LocalBox, scale: f32) -> Vec<FeatureId> {
        self.search_larger(0, strata, window, scale)
    }

    /// The same, for features at least `size` world units wide or high.
    pub fn search_larger(
        &self,
        size: u32,
        strata: &[Stratum],
        window: &LocalBox,
        scale: f32,
    ) -> Vec<FeatureId> {
        let may_hold = |it: &&Group| {
            it.size >= size && it.smallest_scale >= scale && strata.contains(&it.stratum)
        };
        let (window, mut found) =
            (AABB::from_corners(window.min, window.max), Vec::with_capacity(512));
        for group in self.0.iter().filter(may_hold) {
            _ = group.tree.locate_in_envelope_intersecting_int(window, |it| {
                if it.smallest_scale >= scale && it.size() >= size {
                    found.push(it.feature);
                }
                ControlFlow::<Infallible>::Continue(())
            });
        }
        found
    }
}

impl Indexed {
    /// Its longer side, in world units.
    fn size(&self) -> u32 {
        let LocalBox { min, max } = self.bounds;
        min[0].abs_diff(max[0]).max(min[1].abs_diff(max[1]))
    }
}

impl RTreeObject for Indexed {
    type Envelope = AABB<Local>;

    fn envelope(&self) -> Self::Envelope {
        AABB::from_corners(self.bounds.min, self.bounds.max)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn feature() -> impl Strategy<Value = Indexed> {
        let corner = || prop_oneof![-900..900, any::<i32>()];
        ([corner(), corner()], [0..400i32, 0..400], 0..40u8).prop_map(|(min, sides, scale)| {
            Indexed {
                feature: FeatureId::new(0),
                bounds: LocalBox { min, max: [0, 1].map(|it| min[it].saturating_add(sides[it])) },
                smallest_scale: scale.into(),
            }
        })
    }

    proptest! {
        #[test]
        fn a_search_finds_what_a_scan_finds(
            mut features in prop::collection::vec(feature(), 0..600),
            wanted in feature(),
        ) {
            (0..).zip(&mut features).for_each(|(id, it)| it.feature = FeatureId::new(id));
            let scanned = features.iter().filter(|it| {
                it.bounds.beyond(&wanted.bounds) == 0
                    && it.size() >= wanted.size()
                    && it.smallest_scale >= wanted.smallest_scale
            });
            let scanned = Vec::from_iter(scanned.map(|it| it.feature));
            let index = Index::of(features.iter().map(|it| (Stratum::Shapes, *it)).collect());
            let Indexed { bounds, smallest_scale, .. } = wanted;
            let mut found =
                index.search_larger(wanted.size(), &[Stratum::Shapes], &bounds, smallest_scale);
            found.sort_unstable();
            prop_assert_eq!(found, scanned);
        }
    }
}
