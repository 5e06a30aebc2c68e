//! One version of a store, indexed for drawing.

use std::sync::Arc;

use moka::sync::Cache;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use senc_store::{Bounds, Entry, ObjectId, Snapshot};

use crate::attachments::Summary;
use crate::gauges::Gauging;
use crate::lazy::Lazy;
use crate::mercator::{self, WORLD};
use crate::plane::Rect;
use crate::quilt::Quilt;
use crate::renderer::budgeted;
use crate::scene::{Earlier, Scene};
use crate::search::NameIndex;
use crate::{Error, Picture, Renderer, Settings, Tile, TileSize, View, Waterways, raster, vector};

/// A version of a store that can be drawn.
pub struct Atlas {
    pub(crate) renderer: Renderer,
    snapshot: Snapshot,
    /// Each cell, by the box in which it can leave ink.
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, Arc<Entry>>>,
    pub(crate) has_overlays: bool,
    /// The last few sets of readings, by their fingerprints.
    pub(crate) gaugings: Cache<ObjectId, Arc<Gauging>>,
    /// Whether two coverages of one usage band share more than a border.
    pub(crate) overlaps: Cache<[ObjectId; 2], bool>,
    pub(crate) waterways: Lazy<Waterways>,
    pub(crate) names: Lazy<NameIndex>,
    /// The versions that `updates_since` has named lately.
    pub(crate) earlier: Cache<u64, Arc<Earlier>>,
    pub(crate) summaries: Cache<ObjectId, Summary>,
}

impl Atlas {
    pub(crate) fn new(renderer: Renderer, snapshot: Snapshot) -> Self {
        let boxed = |entry: &Arc<Entry>| {
            let rect = crate::quilt::reach(entry, true);
            GeomWithData::new(Rectangle::from_corners(rect.min, rect.max), entry.clone())
        };
        let index = RTree::bulk_load(snapshot.entries().map(boxed).collect());
        let has_overlays = snapshot.entries().any(|entry| entry.header.is_overlay());
        Self {
            renderer,
            snapshot,
            index,
            has_overlays,
            gaugings: budgeted(3 << 20, |_| 1 << 19),
            overlaps: budgeted(8 << 20, |_| 0),
            waterways: Lazy::default(),
            names: Lazy::default(),
            earlier: Cache::new(4),
            summaries: budgeted(1 << 20, |_| 0),
        }
    }

    /// The version that it draws.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// The renderer that made it.
    pub fn renderer(&self) -> &Renderer {
        &self.renderer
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

    /// Paints a view.
    pub fn paint(&self, view: &View, settings: &Settings) -> Result<Picture, Error> {
        let quilt = Quilt::new(self, view, settings);
        raster::paint(&quilt, &Scene::compose(&quilt, view.rect())?)
    }

    /// The same portrayal as a Mapbox vector tile; no bytes where there is nothing to draw.
    pub fn vector_tile(
        &self,
        tile: Tile,
        size: TileSize,
        settings: &Settings,
    ) -> Result<Vec<u8>, Error> {
        let view = size.view(tile);
        let quilt = Quilt::new(self, &view, settings);
        vector::encode(&quilt, &Scene::compose(&quilt, view.rect().grown(vector::BUFFER))?)
    }

    /// The quilted features themselves as a Mapbox vector tile, with a layer for each class.
    pub fn data_tile(
        &self,
        tile: Tile,
        size: TileSize,
        settings: &Settings,
    ) -> Result<Vec<u8>, Error> {
        vector::encode_data(&Quilt::new(self, &size.view(tile), settings))
    }

    /// The cells near a box of the world, each with the shift east that brings it there: the world
    /// repeats on both sides of 180°.
    pub(crate) fn cells_near(&self, rect: Rect) -> impl Iterator<Item = (&Arc<Entry>, f64)> {
        let laps =
            (rect.min[0] / WORLD).floor() as i32 - 1..=(rect.max[0] / WORLD).floor() as i32 + 1;
        laps.map(|lap| f64::from(lap) * mercator::WORLD).flat_map(move |shift| {
            let rect = rect.moved([-shift, 0.0]);
            let found =
                self.index.locate_in_envelope_intersecting(AABB::from_corners(rect.min, rect.max));
            found.map(move |boxed| (&boxed.data, shift))
        })
    }
}
