//! A cell made ready to draw: projected once, with boxes and indexes.

mod border;
mod coverage;
mod index;
mod mosaic;
mod namesakes;
mod outlines;
mod relations;
mod soundings;
mod structure_names;
mod structures;

use std::sync::OnceLock;

pub use border::{Border, BorderKey, Frontier, Piece};
pub use coverage::{Coverage, Relation, SLACK};
pub use index::{Index, Stratum};
pub use namesakes::Namesakes;
pub use outlines::{Local, LocalBox, Outlines};
pub use relations::name;
use senc_model::plane::{Point, Rect};
use senc_model::{Bounds, Cell, Class, Feature, FeatureId, Geometry, Value, class, mercator};
pub use soundings::{Soundings, Spot};
use structures::Structures;
pub use structures::{Structure, StructureKind, is_navigable, span_merit};

pub struct Chart {
    pub cell: Cell,
    pub outlines: Outlines,
    pub index: Index,
    pub soundings: Soundings,
    pub namesakes: Namesakes,
    /// By feature: what decides its visibility before it is portrayed.
    pub limits: Vec<Limits>,
    /// The lights that may draw a line as long as their range.
    pub beams: Vec<FeatureId>,
    /// The axes of the waterways that are landmarks.
    pub waterways: Vec<FeatureId>,
    /// Its water and land meet edge to edge, and fill its coverage.
    pub is_mosaic: bool,
    /// Pairs of a feature and one that points to it, sorted.
    parents: Vec<(FeatureId, FeatureId)>,
    /// Few, and of no use to a tile, so they are found when first asked for.
    structures: OnceLock<Structures>,
}

#[derive(Clone, Copy)]
pub struct Limits {
    /// The largest scale denominator at which the feature shows (SCAMIN).
    pub smallest_scale: f32,
    /// The same for its name in an overview; 0 unless it is a [landmark](Cell::landmark_scales).
    pub landmark_scale: f32,
    /// Whether it [lasts](Feature::lasts) beyond its SCAMIN.
    pub lasts: bool,
    pub dated: bool,
    pub class: Class,
}

impl Chart {
    pub fn new(cell: Cell, bounds: &Bounds) -> Self {
        let outlines = Outlines::new(&cell, bounds);
        let unit = 1.0 / mercator::units_per_metre(bounds.centre()[1]);
        let landmarks = cell.landmark_scales(|id| {
            let LocalBox { min, max } = outlines.feature(id).bounds;
            let [min, max] = [min, max].map(|corner| corner.map(|it| f64::from(it) * unit));
            Rect { min, max }
        });
        let limits =
            cell.features.iter().zip(landmarks).map(|(it, scale)| Limits::of(it, scale)).collect();
        Self::with_limits(cell, outlines, limits)
    }

    /// From an entry's signposts, in which only a landmark has a SCAMIN: the scale of its name.
    pub fn of_signposts(cell: Cell, bounds: &Bounds) -> Self {
        let limits = cell.features.iter().map(|feature| match feature.minimum_scale() {
            Some(scale) => Limits { smallest_scale: 0.0, ..Limits::of(feature, scale as f32) },
            None => Limits::of(feature, 0.0),
        });
        let (outlines, limits) = (Outlines::new(&cell, bounds), limits.collect());
        Self::with_limits(cell, outlines, limits)
    }

    fn with_limits(cell: Cell, outlines: Outlines, limits: Vec<Limits>) -> Self {
        let ids = || (0..cell.features.len()).map(FeatureId::new);
        let is_waterway = |it: Limits| it.class == class::WATERWAY_AXIS && it.landmark_scale > 0.0;
        Self {
            index: Index::new(&cell, &outlines, &limits),
            soundings: Soundings::new(&cell, &limits),
            namesakes: Namesakes::new(&cell, &outlines),
            beams: ids().filter(|id| cell.feature(*id).has_beam()).collect(),
            waterways: ids().filter(|id| is_waterway(limits[id.index()])).collect(),
            is_mosaic: mosaic::is_mosaic(&cell),
            parents: relations::parents(&cell),
            structures: OnceLock::new(),
            outlines,
            limits,
            cell,
        }
    }

    /// Whether a feature is an area that holds a point, which is measured from the cell's centre.
    pub fn contains(&self, id: FeatureId, local: Point) -> bool {
        let geometry = &self.cell.feature(id).geometry;
        matches!(geometry, Geometry::Area(_)) && self.outlines.contains(id, geometry, local)
    }

    /// An estimate of its size in memory.
    pub fn bytes(&self) -> usize {
        (size_of::<Self>() + cell_bytes(&self.cell) + self.outlines.bytes())
            + (self.index.bytes() + self.soundings.bytes() + self.namesakes.bytes())
            + (size_of_val(&self.limits[..]) + size_of_val(&self.parents[..]))
    }
}

fn cell_bytes(cell: &Cell) -> usize {
    /// An edge, and the offsets of its vertices.
    const EDGE: usize = size_of::<senc_model::Edge>() + 24;
    /// A vertex's step from the one before, and its zoom.
    const VERTEX: usize = 5;
    /// What an allocator typically adds to a small block, or a list spends on pointing to it.
    const BLOCK: usize = 24;
    let attribute = |(_, value): (_, &Value)| match value {
        Value::Text(text) => 32 + BLOCK + text.len(),
        Value::List(_) => 32 + BLOCK,
        _ => 32,
    };
    let feature = |feature: &Feature| {
        let chains = feature.geometry.chains().map(|it| 2 * BLOCK + size_of_val(it));
        (size_of::<Feature>() + 2 * BLOCK + feature.geometry.soundings().bytes())
            + feature.attributes.iter().map(attribute).chain(chains).sum::<usize>()
    };
    let edges = cell.edges.len() * EDGE + cell.edges.vertex_count() * VERTEX;
    let originals = cell.originals.as_ref().map_or(0, |it| it.bytes());
    edges + originals + cell.features.iter().map(feature).sum::<usize>()
}

impl Limits {
    fn of(feature: &Feature, landmark_scale: f32) -> Self {
        Self {
            smallest_scale: feature.minimum_scale().map_or(f32::INFINITY, |scale| scale as f32),
            landmark_scale,
            lasts: feature.lasts(),
            dated: senc_model::dates::has_dates(feature),
            class: feature.class,
        }
    }
}
