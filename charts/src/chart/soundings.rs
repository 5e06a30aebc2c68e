//! A cell's soundings by place, and which of them survive thinning at each zoom.
//!
//! A survey has millions. So the index keeps a number for each and nothing more, and positions are
//! projected when they are asked for.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::{Mutex, OnceLock, PoisonError};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use senc_model::mercator::MAX_ZOOM;
use senc_model::{Cell, FeatureId, Position};

use super::{Chart, Limits, Local, LocalBox, Outlines};

/// Thinned soundings are at least this many pixels apart, across or down.
const SPACING: [i64; 2] = [30, 22];

/// One sounding in this many has its x kept, so that a band is searched without projecting any.
const STRIDE: usize = 16;

/// One sounding.
#[derive(Clone, Copy)]
pub struct Spot {
    pub at: Local,
    pub feature: FeatureId,
    /// Its place among its feature's soundings.
    pub index: u32,
    /// In the cell's units.
    pub depth: i32,
    /// Its place in [`Sorted::numbers`].
    place: u32,
}

pub struct Soundings {
    /// The sounding features, each with the number of its first sounding in the cell.
    features: Vec<(u32, FeatureId)>,
    count: usize,
    /// Most views show none, so they are sorted when one first does.
    sorted: OnceLock<Sorted>,
    /// Beyond this denominator SCAMIN hides them all.
    smallest_scale: f32,
    /// By zoom.
    thinned: [OnceLock<Thinning>; MAX_ZOOM as usize + 1],
    /// The places of the spots, shoalest first. Thinning needs much memory for a while, so the
    /// lock also keeps it to one zoom at a time.
    shoalest_first: Mutex<Vec<u32>>,
}

struct Sorted {
    /// In bands from north to south, and within each from west to east.
    numbers: Vec<u32>,
    bands: Vec<Band>,
}

struct Band {
    /// Its first and last y.
    rows: [i32; 2],
    /// Its part of [`Sorted::numbers`].
    places: Range<u32>,
    /// The x of every [`STRIDE`]th of them.
    columns: Box<[i32]>,
}

impl Band {
    /// The places of its soundings in a window, and of a few to either side.
    fn places_near(&self, window: &LocalBox) -> Range<u32> {
        if self.rows[0] > window.max[1] || window.min[1] > self.rows[1] {
            return Range::default();
        }
        let [first, past] =
            [window.min[0], window.max[0]].map(|x| self.columns.partition_point(|it| *it < x));
        let place =
            |stride: usize| (self.places.start + (stride * STRIDE) as u32).min(self.places.end);
        place(first.saturating_sub(1))..place(past)
    }
}

/// Which spots have room at one zoom.
struct Thinning {
    /// A bit for each place.
    kept: Vec<u64>,
    /// The spots whose rivals are hidden by SCAMIN before they are: each one's place, and the scale
    /// denominator beyond which it has room. Sorted.
    outlasting: Vec<(u32, f32)>,
}

impl Soundings {
    pub(super) fn new(cell: &Cell, limits: &[Limits]) -> Self {
        let (mut features, mut count, mut smallest_scale) = (Vec::new(), 0, 0.0f32);
        for (index, (feature, limits)) in cell.features.iter().zip(limits).enumerate() {
            if !feature.geometry.soundings().is_empty() {
                features.push((count, FeatureId::new(index)));
                count += feature.geometry.soundings().len() as u32;
                smallest_scale = smallest_scale.max(limits.smallest_scale);
            }
        }
        let (sorted, thinned, shoalest_first) = Default::default();
        Self { features, count: count as usize, sorted, smallest_scale, thinned, shoalest_first }
    }

    /// With room for the orders by place and by depth, and for the thinning of every zoom.
    pub(super) fn bytes(&self) -> usize {
        self.count * (2 * size_of::<u32>() + self.thinned.len() / 8)
            + self.count / STRIDE * size_of::<i32>()
    }

    fn sort(&self, cell: &Cell, outlines: &Outlines) -> Sorted {
        let mut project = outlines.projection(cell.header.grid);
        let points = cell.features.iter().flat_map(|feature| feature.geometry.soundings().points());
        let mut sorted = Vec::with_capacity(self.count);
        sorted.extend(points.map(|(position, _)| project(*position)[1]).zip(0u32..));
        sorted.sort_unstable();
        let band_size = (4 * sorted.len().isqrt()).max(1);
        let (mut numbers, mut bands) = (Vec::with_capacity(sorted.len()), Vec::new());
        for band in sorted.chunks(band_size) {
            let first = numbers.len();
            numbers.extend(band.iter().map(|(_, number)| *number));
            let mut x = |number: &u32| project(find(cell, &self.features, *number).position)[0];
            numbers[first..].sort_by_cached_key(&mut x);
            bands.push(Band {
                rows: [band[0].0, band[band.len() - 1].0],
                places: first as u32..numbers.len() as u32,
                columns: numbers[first..].iter().step_by(STRIDE).map(x).collect(),
            });
        }
        Sorted { numbers, bands }
    }
}

struct Found {
    feature: FeatureId,
    index: u32,
    position: Position,
    depth: i32,
}

/// The sounding that has a number.
#[inline]
fn find(cell: &Cell, features: &[(u32, FeatureId)], number: u32) -> Found {
    let (first, feature) = features[features.partition_point(|(first, _)| *first <= number) - 1];
    let index = number - first;
    let (position, depth) = cell.feature(feature).geometry.soundings().points()[index as usize];
    Found { feature, index, position, depth }
}

impl Chart {
    /// The soundings in a window that may show at a scale. With a zoom, only those that
    /// [survive](Chart::survives) there.
    pub fn spots(
        &self,
        window: LocalBox,
        scale: f32,
        zoom: Option<u8>,
    ) -> impl Iterator<Item = Spot> {
        let shows = scale <= self.soundings.smallest_scale;
        let bands = if shows { &self.sorted_soundings().bands[..] } else { &[] };
        let places = bands.iter().flat_map(move |band| band.places_near(&window));
        let survivors = places
            .filter(move |it| zoom.is_none_or(|zoom| self.thinning(zoom).has_room(*it, scale)));
        survivors.map(self.spot_reader()).filter(move |spot| {
            (window.min[0]..window.max[0]).contains(&spot.at[0])
                && (window.min[1]..=window.max[1]).contains(&spot.at[1])
                && scale <= self.scale_of(spot)
        })
    }

    /// Whether no shoaler sounding that shows at this scale stands too near at this zoom.
    pub fn survives(&self, spot: &Spot, zoom: u8, scale: f32) -> bool {
        self.thinning(zoom).has_room(spot.place, scale)
    }

    fn sorted_soundings(&self) -> &Sorted {
        self.soundings.sorted.get_or_init(|| self.soundings.sort(&self.cell, &self.outlines))
    }

    fn scale_of(&self, spot: &Spot) -> f32 {
        self.limits[spot.feature.index()].smallest_scale
    }

    /// Gives the spot at a place.
    fn spot_reader(&self) -> impl FnMut(u32) -> Spot {
        let mut project = self.outlines.projection(self.cell.header.grid);
        move |place| {
            let number = self.sorted_soundings().numbers[place as usize];
            let Found { feature, index, position, depth } =
                find(&self.cell, &self.soundings.features, number);
            Spot { at: project(position), feature, index, depth, place }
        }
    }

    fn thinning(&self, zoom: u8) -> &Thinning {
        let zoom = zoom.min(MAX_ZOOM);
        self.soundings.thinned[usize::from(zoom)].get_or_init(|| self.thin(zoom))
    }

    /// Takes the spots shoalest first, and keeps each that has room.
    fn thin(&self, zoom: u8) -> Thinning {
        let count = self.soundings.count;
        let mut order =
            self.soundings.shoalest_first.lock().unwrap_or_else(PoisonError::into_inner);
        let mut read = self.spot_reader();
        if order.is_empty() {
            let spots = (0..count as u32).map(&mut read);
            let mut keys = Vec::from_iter(spots.map(|spot| (spot.depth, spot.at[1], spot.place)));
            keys.sort_unstable();
            order.extend(keys.iter().map(|(.., place)| *place));
        }
        let spacing = SPACING.map(|pixels| pixels << (MAX_ZOOM - zoom));
        let square = |spot: &Spot| [0, 1].map(|it| i64::from(spot.at[it]).div_euclid(spacing[it]));
        let hash = |square: [i64; 2]| FxBuildHasher.hash_one(square);
        let mut thinning = Thinning { kept: vec![0; count.div_ceil(64)], outlasting: Vec::new() };
        // The places of the kept spots. A square is as large as the spacing, so it holds at most one.
        let (mut kept, reread) =
            (HashTable::<u32>::new(), std::cell::RefCell::new(self.spot_reader()));
        for &place in order.iter() {
            let spot = read(place);
            let ([column, row], own_scale) = (square(&spot), self.scale_of(&spot));
            // The largest SCAMIN among the kept spots that stand too near.
            let mut rivals_scale: Option<f32> = None;
            for near in
                [0, -1, 1].into_iter().flat_map(|x| [0, -1, 1].map(|y| [column + x, row + y]))
            {
                for other in kept.iter_hash(hash(near)).map(|other| read(*other)) {
                    if (0..2).all(|it| i64::from(spot.at[it].abs_diff(other.at[it])) < spacing[it])
                    {
                        let scale = self.scale_of(&other);
                        rivals_scale = Some(rivals_scale.map_or(scale, |it| it.max(scale)));
                    }
                }
                if rivals_scale.is_some_and(|it| it >= own_scale) {
                    break;
                }
            }
            if rivals_scale.is_none() {
                thinning.kept[place as usize / 64] |= 1 << (place % 64);
                let rehash = |other: &u32| hash(square(&reread.borrow_mut()(*other)));
                kept.insert_unique(hash([column, row]), place, rehash);
            } else if let Some(scale) = rivals_scale.filter(|it| *it < own_scale) {
                thinning.outlasting.push((place, scale));
            }
        }
        thinning.outlasting.sort_unstable_by_key(|(place, _)| *place);
        thinning
    }
}

impl Thinning {
    #[inline]
    fn has_room(&self, place: u32, scale: f32) -> bool {
        let outlasts = || {
            let found = self.outlasting.binary_search_by_key(&place, |(place, _)| *place);
            found.is_ok_and(|index| scale > self.outlasting[index].1)
        };
        self.kept[place as usize / 64] & 1 << (place % 64) != 0 || outlasts()
    }
}
