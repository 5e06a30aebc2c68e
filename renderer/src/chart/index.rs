//! Finding a cell's features by place, without visiting those that the scale hides.

use std::collections::BTreeMap;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{ParentNode, RTree, RTreeNode, RTreeObject};
use senc_store::{Cell, FeatureId, Geometry, class};

use super::{Limits, LocalBox, Outlines};
use crate::plane::Rect;

/// Features that searches tend to want, or to skip, together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stratum {
    /// Depth areas and contours: most of a cell's features, and seldom labelled.
    Depths,
    /// Other lines and areas.
    Shapes,
    Points,
    /// The same features as `Shapes`, by their anchors alone.
    ShapeAnchors,
}

type Boxed = GeomWithData<Rectangle<[f64; 2]>, FeatureId>;

/// A tree for each stratum and each octave of SCAMIN, with the octave's largest denominator.
pub(crate) struct Index(Vec<(Stratum, f32, RTree<Boxed>)>);

impl Index {
    pub(super) fn new(cell: &Cell, outlines: &Outlines, limits: &[Limits]) -> Self {
        let mut groups: BTreeMap<_, (f32, Vec<_>)> = BTreeMap::new();
        for (index, (feature, limits)) in cell.features.iter().zip(limits).enumerate() {
            let stratum = match (&feature.geometry, feature.class) {
                (Geometry::None | Geometry::Soundings(_), _) => continue,
                (Geometry::Point(..), _) => Stratum::Points,
                (_, class::DEPTH_AREA | class::INLAND_DEPTH_AREA | class::DEPTH_CONTOUR) => {
                    Stratum::Depths
                }
                _ => Stratum::Shapes,
            };
            let scale = match senc_preslib::may_outlast_scamin(feature) {
                true => f32::INFINITY,
                false => limits.smallest_scale,
            };
            let id = FeatureId::new(index);
            let outline = outlines.feature(id);
            let anchor = (stratum == Stratum::Shapes)
                .then_some((Stratum::ShapeAnchors, LocalBox::at(outline.anchor)));
            for (stratum, bounds) in [(stratum, outline.bounds)].into_iter().chain(anchor) {
                let group = groups.entry((stratum, (scale as u32).checked_ilog2())).or_default();
                let rect = bounds.rect();
                group.0 = group.0.max(scale);
                group.1.push(GeomWithData::new(Rectangle::from_corners(rect.min, rect.max), id));
            }
        }
        let trees =
            groups.into_iter().map(|(key, (scale, boxes))| (key.0, scale, RTree::bulk_load(boxes)));
        Self(trees.collect())
    }

    /// The features whose boxes touch a window and that may show at a scale, in no set order.
    pub(crate) fn search(
        &self,
        strata: &[Stratum],
        window: &LocalBox,
        scale: f32,
    ) -> Vec<FeatureId> {
        self.search_larger(0.0, strata, window, scale)
    }

    /// The same, for features at least `size` world units wide or high.
    pub(crate) fn search_larger(
        &self,
        size: f64,
        strata: &[Stratum],
        window: &LocalBox,
        scale: f32,
    ) -> Vec<FeatureId> {
        let search = Search { window: window.rect(), size };
        let mut found = Vec::new();
        for (stratum, smallest_scale, tree) in &self.0 {
            if strata.contains(stratum) && scale <= *smallest_scale {
                search.collect(tree.root(), &mut found);
            }
        }
        found
    }
}

struct Search {
    window: Rect,
    size: f64,
}

impl Search {
    fn collect(&self, parent: &ParentNode<Boxed>, found: &mut Vec<FeatureId>) {
        for child in parent.children() {
            let envelope = child.envelope();
            let rect = Rect { min: envelope.lower(), max: envelope.upper() };
            if rect.touches(&self.window) && rect.size().iter().any(|side| *side >= self.size) {
                match child {
                    RTreeNode::Leaf(boxed) => found.push(boxed.data),
                    RTreeNode::Parent(parent) => self.collect(parent, found),
                }
            }
        }
    }
}
