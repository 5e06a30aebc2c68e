//! Finding a cell's features by place, without visiting those that the scale hides.
//!
//! This is a packed R-tree. Unlike a general one it also prunes by SCAMIN and by size, and tests
//! all the children of a node at once. With rstar in its place, a PNG tile takes about 9% longer.

use senc_model::{Cell, FeatureId, Geometry, class};

use super::{Limits, LocalBox, Outlines};

/// Features that searches tend to want, or to skip, together.
#[derive(Clone, Copy)]
pub enum Stratum {
    /// Depth areas and contours: most of a cell's features, and seldom labelled.
    Depths,
    /// Other lines and areas.
    Shapes,
    Points,
    /// The same features as `Shapes`, by their anchors alone.
    ShapeAnchors,
}

const CHILDREN: usize = 8;

/// By stratum.
pub struct Index([Tree; 4]);

struct Tree {
    /// From the leaves up. The children of node `n` start at `n * CHILDREN` of the level below.
    levels: Vec<Vec<Node>>,
    features: Vec<FeatureId>,
}

/// What a search asks of a feature, or of the most that any feature below a node has.
#[derive(Clone, Copy, Debug)]
struct Extent {
    bounds: LocalBox,
    /// The longer side, in world units.
    size: f32,
    /// The largest scale denominator at which it may show.
    smallest_scale: f32,
}

/// The extents of its children, in columns.
struct Node {
    min: [[i32; CHILDREN]; 2],
    max: [[i32; CHILDREN]; 2],
    sizes: [f32; CHILDREN],
    smallest_scales: [f32; CHILDREN],
}

impl Index {
    pub(super) fn new(cell: &Cell, outlines: &Outlines, limits: &[Limits]) -> Self {
        let mut strata: [Vec<(Extent, FeatureId)>; 4] = Default::default();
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
                false => limits.smallest_scale,
            };
            let id = FeatureId::new(index);
            let outline = outlines.feature(id);
            let mut add = |stratum: Stratum, bounds: LocalBox| {
                let [width, height] = bounds.rect().size();
                let size = width.max(height) as f32;
                strata[stratum as usize].push((Extent { bounds, size, smallest_scale }, id));
            };
            add(stratum, outline.bounds);
            if let Stratum::Shapes = stratum {
                add(Stratum::ShapeAnchors, LocalBox::at(outline.anchor));
            }
        }
        Self(strata.map(Tree::new))
    }

    pub(super) fn bytes(&self) -> usize {
        let nodes = self.0.iter().flat_map(|tree| &tree.levels).map(|it| size_of_val(&it[..]));
        nodes.chain(self.0.iter().map(|tree| size_of_val(&tree.features[..]))).sum()
    }

    /// The features whose boxes touch a window and that may show at a scale, in no set order.
    pub fn search(&self, strata: &[Stratum], window: &LocalBox, scale: f32) -> Vec<FeatureId> {
        self.search_larger(0.0, strata, window, scale)
    }

    /// The same, for features at least `size` world units wide or high.
    pub fn search_larger(
        &self,
        size: f64,
        strata: &[Stratum],
        window: &LocalBox,
        scale: f32,
    ) -> Vec<FeatureId> {
        let wanted = Extent { bounds: *window, size: size as f32, smallest_scale: scale };
        let mut found = Vec::with_capacity(512);
        for tree in strata.iter().map(|stratum| &self.0[*stratum as usize]) {
            tree.collect(&tree.levels, 0, &wanted, &mut found);
        }
        found
    }
}

impl Tree {
    fn new(mut entries: Vec<(Extent, FeatureId)>) -> Self {
        entries.sort_by_cached_key(|(extent, _)| extent.packing_order());
        let (mut extents, features): (Vec<_>, _) = entries.into_iter().unzip();
        let mut levels: Vec<Vec<Node>> = Vec::new();
        while !extents.is_empty() && levels.last().is_none_or(|level| level.len() > 1) {
            levels.push(extents.chunks(CHILDREN).map(Node::new).collect());
            let around = |children: &[Extent]| children.iter().fold(Extent::NONE, Extent::union);
            extents = extents.chunks(CHILDREN).map(around).collect();
        }
        Self { levels, features }
    }

    /// Searches below one node of the last of these levels.
    fn collect(
        &self,
        levels: &[Vec<Node>],
        node: usize,
        wanted: &Extent,
        out: &mut Vec<FeatureId>,
    ) {
        let Some((level, below)) = levels.split_last() else { return };
        let mut matches = level[node].matches(wanted);
        while matches != 0 {
            let child = node * CHILDREN + matches.trailing_zeros() as usize;
            matches &= matches - 1;
            match below {
                [] => out.push(self.features[child]),
                _ => self.collect(below, child, wanted, out),
            }
        }
    }
}

impl Extent {
    /// No search finds it.
    const NONE: Self = Self { bounds: LocalBox::EMPTY, size: -1.0, smallest_scale: 0.0 };

    fn union(self, other: &Self) -> Self {
        Self {
            bounds: self.bounds.union(other.bounds),
            size: self.size.max(other.size),
            smallest_scale: self.smallest_scale.max(other.smallest_scale),
        }
    }

    /// Like scales together, then like sizes, then along a Z-order curve.
    fn packing_order(&self) -> (u32, u32, u64) {
        let exponent = |value: f32| value.to_bits() >> 23 & 0xff;
        let [x, y] = [0, 1].map(|axis| {
            let centre = self.bounds.min[axis].midpoint(self.bounds.max[axis]);
            let top_bits = u64::from(centre.abs_diff(i32::MIN) >> 8);
            // Leaves a gap after each bit.
            let steps = [(16, 0x0000_ffff_0000_ffff), (8, 0x00ff_00ff_00ff_00ff)];
            let finer = [(4, u64::MAX / 17), (2, u64::MAX / 5), (1, u64::MAX / 3)];
            steps.iter().chain(&finer).fold(top_bits, |bits, (by, kept)| (bits | bits << by) & kept)
        });
        (exponent(self.smallest_scale) / 2, exponent(self.size) / 4, y << 1 | x)
    }
}

impl Node {
    fn new(children: &[Extent]) -> Self {
        let all: [Extent; CHILDREN] =
            std::array::from_fn(|child| *children.get(child).unwrap_or(&Extent::NONE));
        Self {
            min: [0, 1].map(|axis| all.map(|child| child.bounds.min[axis])),
            max: [0, 1].map(|axis| all.map(|child| child.bounds.max[axis])),
            sizes: all.map(|child| child.size),
            smallest_scales: all.map(|child| child.smallest_scale),
        }
    }

    /// A bit for each child that may hold what is wanted.
    #[inline]
    fn matches(&self, wanted: &Extent) -> u32 {
        (0..CHILDREN).fold(0, |bits, child| {
            let touches = |axis: usize| {
                (self.min[axis][child] <= wanted.bounds.max[axis])
                    & (wanted.bounds.min[axis] <= self.max[axis][child])
            };
            let matches = touches(0)
                & touches(1)
                & (self.sizes[child] >= wanted.size)
                & (self.smallest_scales[child] >= wanted.smallest_scale);
            bits | u32::from(matches) << child
        })
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn extent() -> impl Strategy<Value = Extent> {
        ([-900..900, -900..900], [0..400i32, 0..400], 0..4u8).prop_map(|(min, sides, scale)| {
            Extent {
                bounds: LocalBox { min, max: [min[0] + sides[0], min[1] + sides[1]] },
                size: sides[0].max(sides[1]) as f32,
                smallest_scale: scale.into(),
            }
        })
    }

    proptest! {
        #[test]
        fn a_search_finds_what_a_scan_finds(
            extents in prop::collection::vec(extent(), 0..600),
            wanted in extent(),
        ) {
            let entries: Vec<_> = extents.into_iter().zip((0..).map(FeatureId::new)).collect();
            let scanned = entries.iter().filter(|(it, _)| {
                it.bounds.beyond(&wanted.bounds) == 0
                    && it.size >= wanted.size
                    && it.smallest_scale >= wanted.smallest_scale
            });
            let scanned: Vec<FeatureId> = scanned.map(|(_, id)| *id).collect();
            let (tree, mut found) = (Tree::new(entries), Vec::new());
            tree.collect(&tree.levels, 0, &wanted, &mut found);
            found.sort_unstable();
            prop_assert_eq!(found, scanned);
        }
    }
}
