//! One version of a store, indexed for drawing.

use std::sync::Arc;

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use senc_store::{Bounds, Entry, ObjectId, Snapshot};

use crate::attachments::Summary;
use crate::cache::Cache;
use crate::gauges::Gauging;
use crate::lazy::Lazy;
use crate::mercator::{self, WORLD};
use crate::plane::Rect;
use crate::quilt::Quilt;
use crate::scene::{Earlier, Scene};
use crate::search::NameIndex;
use crate::{
    Error, Picture, Renderer, Reservation, Settings, Tile, TileSize, View, Waterways, raster,
    vector,
};

/// With its sketch and its place in the index. Versions that share it count it twice.
const BYTES_PER_ENTRY: usize = 1536;
/// The sides, in pixels, between which a view is painted in parts.
const LARGEST_PART: u32 = 1024;
const SMALLEST_PART: f64 = 256.0;

/// A version of a store that can be drawn.
pub struct Atlas {
    pub(crate) renderer: Renderer,
    snapshot: Snapshot,
    /// Each cell, by the box in which it can leave ink.
    index: RTree<GeomWithData<Rectangle<[f64; 2]>, Arc<Entry>>>,
    pub(crate) has_overlays: bool,
    /// The largest denominator among the cells' compilation scales.
    pub(crate) coarsest_scale: u32,
    /// The last few sets of readings, by their fingerprints.
    pub(crate) gaugings: Cache<ObjectId, Arc<Gauging>>,
    /// Whether two coverages of one usage band share more than a border.
    pub(crate) overlaps: Cache<[ObjectId; 2], bool>,
    pub(crate) waterways: Lazy<(Waterways, Reservation)>,
    pub(crate) names: Lazy<(NameIndex, Reservation)>,
    /// The versions that `updates_since` has named lately.
    pub(crate) earlier: Cache<u64, Arc<Earlier>>,
    pub(crate) summaries: Cache<ObjectId, Summary>,
    _room: Reservation,
}

impl Atlas {
    pub(crate) fn new(renderer: Renderer, snapshot: Snapshot) -> Self {
        let boxed = |entry: &Arc<Entry>| {
            let rect = crate::quilt::reach(entry, true);
            GeomWithData::new(Rectangle::from_corners(rect.min, rect.max), entry.clone())
        };
        let index = RTree::bulk_load(snapshot.entries().map(boxed).collect());
        let has_overlays = snapshot.entries().any(|entry| entry.header.is_overlay());
        let room = renderer.reserve(snapshot.entries().len() * BYTES_PER_ENTRY);
        Self {
            _room: room,
            coarsest_scale: snapshot.entries().map(|entry| entry.header.scale).max().unwrap_or(0),
            renderer,
            snapshot,
            index,
            has_overlays,
            gaugings: Cache::counted(4),
            overlaps: Cache::new(4 << 20, 1 << 10, |_| 0),
            waterways: Lazy::default(),
            names: Lazy::default(),
            earlier: Cache::counted(4),
            summaries: Cache::new(1 << 20, 1 << 20, |_| 0),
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

    /// Whether [`Atlas::waterways`] will answer at once.
    #[doc(hidden)]
    pub fn has_waterways(&self) -> bool {
        self.waterways.is_made()
    }

    /// Whether [`Atlas::search`] will answer at once.
    #[doc(hidden)]
    pub fn has_names(&self) -> bool {
        self.names.is_made()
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
        let whole = self.paint_at_once(view, settings)?;
        whole.map_or_else(|| self.paint_in_parts(view, settings), Ok)
    }

    /// `None` if the view is too large or too dense for that, and its halves may not be.
    fn paint_at_once(&self, view: &View, settings: &Settings) -> Result<Option<Picture>, Error> {
        let side = view.size[0].max(view.size[1]);
        if side > LARGEST_PART {
            return Ok(None);
        }
        let quilt = Quilt::new(self, view, settings);
        match Scene::compose(&quilt, view.rect()) {
            Err(Error::TooDense) if f64::from(side) > SMALLEST_PART * view.ratio => Ok(None),
            scene => raster::paint(&quilt, &scene?).map(Some),
        }
    }

    /// Parts join without a seam, as tiles do, and only one at a time needs memory for its work.
    fn paint_in_parts(&self, view: &View, settings: &Settings) -> Result<Picture, Error> {
        let (mut picture, mut parts) = (Picture::blank(view.size), Vec::from(view.halves()));
        while let Some(part) = parts.pop() {
            let corner = [0, 1].map(|axis| (part.origin[axis] - view.origin[axis]) as usize);
            match self.paint_at_once(&part, settings)? {
                Some(painted) => picture.paste(&painted, corner),
                None => parts.extend(part.halves()),
            }
        }
        Ok(picture)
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
