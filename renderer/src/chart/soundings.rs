//! A cell's soundings one by one, and which of them survive thinning at each zoom.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use senc_store::{Cell, FeatureId, Geometry};

use super::{Limits, Local, LocalBox, Outlines};
use crate::MAX_ZOOM;

/// Thinned soundings are at least this many pixels apart, across or down.
const SPACING: [f64; 2] = [30.0, 22.0];

pub(crate) struct Spot {
    pub(crate) at: Local,
    pub(crate) feature: FeatureId,
    /// Its place among its feature's soundings.
    pub(crate) index: u32,
    depth: i32,
    smallest_scale: f32,
}

pub(crate) struct Soundings {
    /// In bands from north to south, and within each from west to east.
    spots: Vec<Spot>,
    /// Each band's first and last y, and its spots.
    bands: Vec<([i32; 2], Range<usize>)>,
    /// Beyond this denominator SCAMIN hides them all.
    smallest_scale: f32,
    /// By zoom, then by spot: the largest scale denominator among the shoaler spots that crowd it
    /// out, or 0. A spot only gives way to one that its SCAMIN lets show.
    crowded: [OnceLock<Box<[f32]>>; MAX_ZOOM as usize + 1],
}

impl Soundings {
    pub(super) fn new(cell: &Cell, outlines: &Outlines, limits: &[Limits]) -> Self {
        let mut project = outlines.projection(cell.header.grid);
        let mut spots = Vec::new();
        for (feature, (source, limits)) in cell.features.iter().zip(limits).enumerate() {
            if let Geometry::Soundings(soundings) = &source.geometry {
                spots.extend((0..).zip(soundings).map(|(index, sounding)| Spot {
                    at: project(sounding.position),
                    feature: FeatureId::new(feature),
                    index,
                    depth: sounding.depth,
                    smallest_scale: limits.smallest_scale,
                }));
            }
        }
        spots.shrink_to_fit();
        spots.sort_by_key(|spot| spot.at[1]);
        let band_size = (4 * spots.len().isqrt()).max(1);
        let mut bands = Vec::new();
        for (first, band) in (0..).step_by(band_size).zip(spots.chunks_mut(band_size)) {
            bands.push(([band[0].at[1], band[band.len() - 1].at[1]], first..first + band.len()));
            band.sort_by_key(|spot| spot.at[0]);
        }
        let smallest_scale = spots.iter().map(|spot| spot.smallest_scale).fold(0.0, f32::max);
        Self { spots, bands, smallest_scale, crowded: Default::default() }
    }

    /// With room for the thinning of half a dozen zooms.
    pub(super) fn bytes(&self) -> usize {
        self.spots.len() * (size_of::<Spot>() + 6 * size_of::<f32>())
    }

    /// The spots in a window that may show at a scale, each with its place in the cell's list.
    pub(crate) fn within(
        &self,
        window: LocalBox,
        scale: f32,
    ) -> impl Iterator<Item = (usize, &Spot)> {
        let bands = if scale <= self.smallest_scale { &self.bands[..] } else { &[] };
        let bands = bands
            .iter()
            .filter(move |([top, bottom], _)| *top <= window.max[1] && window.min[1] <= *bottom);
        let places = bands.flat_map(move |(_, band)| {
            let west_of =
                |x| band.start + self.spots[band.clone()].partition_point(|spot| spot.at[0] < x);
            west_of(window.min[0])..west_of(window.max[0])
        });
        places.map(|place| (place, &self.spots[place])).filter(move |(_, spot)| {
            (window.min[1]..=window.max[1]).contains(&spot.at[1]) && scale <= spot.smallest_scale
        })
    }

    /// Whether no shoaler sounding that shows at this scale stands too near at this zoom.
    pub(crate) fn survives(&self, place: usize, zoom: u8, scale: f32) -> bool {
        let zoom = zoom.min(MAX_ZOOM);
        let crowded = self.crowded[usize::from(zoom)].get_or_init(|| self.thin(zoom))[place];
        crowded == 0.0 || scale > crowded
    }

    /// Takes the spots shoalest first, and keeps each that has room.
    fn thin(&self, zoom: u8) -> Box<[f32]> {
        let spacing = SPACING.map(|pixels| (pixels as i64) << (MAX_ZOOM - zoom));
        let mut order: Vec<usize> = (0..self.spots.len()).collect();
        order.sort_by_key(|&place| (self.spots[place].depth, self.spots[place].at[1]));
        let mut crowded = vec![0.0f32; self.spots.len()].into_boxed_slice();
        // A square is as large as the spacing, so it holds at most one kept spot.
        let mut kept: FxHashMap<[i64; 2], &Spot> = FxHashMap::default();
        for place in order {
            let spot = &self.spots[place];
            let [column, row] =
                [0, 1].map(|axis| i64::from(spot.at[axis]).div_euclid(spacing[axis]));
            let around = (-1..=1).flat_map(|x| (-1..=1).map(move |y| [column + x, row + y]));
            let near = around.filter_map(|square| kept.get(&square)).filter(|other| {
                (0..2).all(|axis| i64::from(spot.at[axis].abs_diff(other.at[axis])) < spacing[axis])
            });
            crowded[place] = near.map(|other| other.smallest_scale).fold(0.0, f32::max);
            if crowded[place] == 0.0 {
                kept.insert([column, row], spot);
            }
        }
        crowded
    }
}
