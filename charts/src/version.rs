//! One version of a store, indexed by place.

use std::sync::{Arc, OnceLock};

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use rustc_hash::FxHashMap;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::Rect;
use senc_model::units::METRES_PER_NAUTICAL_MILE;
use senc_model::{Bounds, ObjectId};
use senc_store::internal::EntryInternals;
use senc_store::{Entry, Snapshot};

use crate::Loader;
use crate::budget::Reservation;

/// With its sketch and its place in the index. Versions that share it count it twice.
const BYTES_PER_ENTRY: usize = 1536;

/// The cells of one version. None is loaded until it is asked for.
pub struct Charts {
    pub loader: Loader,
    snapshot: Snapshot,
    /// Each cell, by the box in which it can leave ink.
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, Arc<Entry>>>,
    /// By the compiled cell. Finding it out takes a count of its sketch's pixels.
    lacks_depths: FxHashMap<ObjectId, OnceLock<bool>>,
    /// For S-101 cells, by the compiled cell.
    usages: FxHashMap<ObjectId, OnceLock<u8>>,
    pub has_overlays: bool,
    _room: Reservation,
}

/// The box of the world in which a cell can leave ink, given that lights draw lines to their range.
pub fn reach(entry: &Entry, full_sectors: bool) -> Rect {
    let miles = entry.contents().direction_range.max(if full_sectors {
        entry.contents().sector_range
    } else {
        0.0
    });
    let latitude = entry.bounds.north.abs().max(entry.bounds.south.abs());
    let units = f64::from(miles) * METRES_PER_NAUTICAL_MILE * mercator::units_per_metre(latitude);
    mercator::world_rect(&entry.bounds).grown(units.min(mercator::WORLD / 8.0))
}

impl Charts {
    pub fn new(loader: Loader, snapshot: Snapshot) -> Self {
        let boxed = |entry: &Arc<Entry>| {
            let rect = reach(entry, true);
            GeomWithData::new(Rectangle::from_corners(rect.min, rect.max), entry.clone())
        };
        let has_overlays = snapshot.entries().any(|entry| entry.header.is_overlay());
        let index = RTree::bulk_load(snapshot.entries().map(boxed).collect());
        let room = loader.budget().reserve(snapshot.entries().len() * BYTES_PER_ENTRY);
        let lacks_depths = snapshot.entries().map(|it| (it.cell(), OnceLock::new())).collect();
        let s101 = snapshot.entries().filter(|it| it.header.product == senc_model::Product::S101);
        let usages = s101.map(|it| (it.cell(), OnceLock::new())).collect();
        Self { _room: room, index, lacks_depths, usages, has_overlays, loader, snapshot }
    }

    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    pub(crate) fn lacks_depths(&self, entry: &Entry) -> bool {
        let count = || entry.lacks_depths();
        self.lacks_depths.get(&entry.cell()).map_or_else(count, |it| *it.get_or_init(count))
    }

    /// Where the usage band by which an S-101 cell is ranked is kept, once it is known.
    pub(crate) fn s101_usage(&self, entry: &Entry) -> Option<&OnceLock<u8>> {
        self.usages.get(&entry.cell())
    }

    /// The box around all its cells, if it has any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.snapshot.entries().map(|entry| entry.bounds).reduce(|a, b| Bounds {
            west: a.west.min(b.west),
            south: a.south.min(b.south),
            east: a.east.max(b.east),
            north: a.north.max(b.north),
        })
    }

    /// The cells near a box of the world, each with the shift east that brings it there: the world
    /// repeats on both sides of 180°.
    pub fn cells_near(&self, rect: Rect) -> impl Iterator<Item = (&Arc<Entry>, f64)> {
        let laps =
            (rect.min[0] / WORLD).floor() as i32 - 1..=(rect.max[0] / WORLD).floor() as i32 + 1;
        laps.map(|lap| f64::from(lap) * WORLD).flat_map(move |shift| {
            let rect = rect.moved([-shift, 0.0]);
            let found =
                self.index.locate_in_envelope_intersecting(AABB::from_corners(rect.min, rect.max));
            found.map(move |boxed| (&boxed.data, shift))
        })
    }
}
