//! A cell made ready to draw: projected once, with boxes and indexes.

mod coverage;
mod index;
mod kin;
mod outlines;
mod soundings;

pub(crate) use coverage::{Coverage, Relation};
pub(crate) use index::{Index, Stratum};
pub(crate) use kin::name;
pub(crate) use outlines::{Local, LocalBox, Outlines};
use senc_store::{Bounds, Cell, Feature, FeatureId, Geometry, attribute, class};
pub(crate) use soundings::Soundings;

pub(crate) struct Chart {
    pub(crate) cell: Cell,
    pub(crate) outlines: Outlines,
    pub(crate) index: Index,
    pub(crate) soundings: Soundings,
    /// By feature: what decides its visibility before it is portrayed.
    pub(crate) limits: Vec<Limits>,
    /// The lights that may draw a line as long as their range.
    pub(crate) beams: Vec<FeatureId>,
    /// Each feature that another points to, and that other; sorted.
    parents: Vec<[FeatureId; 2]>,
}

#[derive(Clone, Copy)]
pub(crate) struct Limits {
    /// The largest scale denominator at which the feature shows (SCAMIN).
    pub(crate) smallest_scale: f32,
    pub(crate) dated: bool,
}

impl Chart {
    pub(crate) fn new(cell: Cell, bounds: &Bounds) -> Self {
        let outlines = Outlines::new(&cell, bounds);
        let limits: Vec<Limits> = cell.features.iter().map(Limits::of).collect();
        let beams = (0..cell.features.len()).map(FeatureId::new).filter(|&id| {
            let feature = cell.feature(id);
            let has = |attribute| feature.attributes.known(attribute).is_some();
            feature.class == class::LIGHT
                && (has(attribute::ORIENTATION) || has(attribute::SECTOR_START))
        });
        Self {
            index: Index::new(&cell, &outlines, &limits),
            soundings: Soundings::new(&cell, &outlines, &limits),
            beams: beams.collect(),
            parents: kin::parents(&cell),
            outlines,
            limits,
            cell,
        }
    }

    /// An estimate of its size in memory.
    pub(crate) fn bytes(&self) -> usize {
        let feature = |feature: &Feature| {
            let geometry = match &feature.geometry {
                Geometry::Soundings(soundings) => soundings.len() * 64,
                geometry => geometry.edge_uses().count() * 8,
            };
            360 + feature.attributes.iter().len() * 40 + geometry
        };
        let edges = self.cell.edges.len() * 96 + self.cell.edges.vertex_count() * 19;
        edges + self.cell.features.iter().map(feature).sum::<usize>()
    }
}

impl Limits {
    fn of(feature: &Feature) -> Self {
        // Hiding the skin of the earth would leave holes in the chart.
        let scamin = feature
            .attributes
            .number(attribute::MINIMUM_SCALE)
            .filter(|scale| !feature.skin && *scale > 0.0);
        Self {
            smallest_scale: scamin.map_or(f32::INFINITY, |scale| scale as f32),
            dated: senc_preslib::has_dates(feature),
        }
    }
}
