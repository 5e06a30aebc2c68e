//! One version of a store, indexed for drawing.

use senc_model::Bounds;
use senc_store::Snapshot;
use serde_json::Value;

use super::Renderer;
use crate::query::{pick, search};
use crate::quilt::{Quilt, Sources};
use crate::scene::Scene;
use crate::{Error, PickOptions, Picture, Route, Settings, Tile, TileSize, View, raster, vector};

/// The sides, in pixels, between which a view is painted in parts.
const LARGEST_PART: u32 = 1024;
const SMALLEST_PART: f64 = 256.0;

/// A version of a store that can be drawn.
pub struct Atlas {
    renderer: Renderer,
    pub(crate) sources: Sources,
}

impl Atlas {
    pub(super) fn new(renderer: Renderer, snapshot: Snapshot) -> Self {
        Self { sources: Sources::new(renderer.resources.clone(), snapshot), renderer }
    }

    /// The version that it draws.
    pub fn snapshot(&self) -> &Snapshot {
        self.sources.charts().snapshot()
    }

    /// The renderer that made it.
    pub fn renderer(&self) -> &Renderer {
        &self.renderer
    }

    /// The box around all its cells, if it has any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.sources.charts().bounds()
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
        let quilt = Quilt::new(&self.sources, view, settings);
        match Scene::compose(&quilt, view.rect()) {
            Err(Error::TooDense) if f64::from(side) > SMALLEST_PART * view.ratio => Ok(None),
            scene => raster::paint(&scene?, &self.renderer.sprites).map(Some),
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
        let quilt = Quilt::new(&self.sources, &view, settings);
        vector::encode(&Scene::compose(&quilt, view.rect().grown(vector::BUFFER))?)
    }

    /// The quilted features themselves as a Mapbox vector tile, with a layer for each class.
    pub fn data_tile(
        &self,
        tile: Tile,
        size: TileSize,
        settings: &Settings,
    ) -> Result<Vec<u8>, Error> {
        vector::encode_data(&Quilt::new(&self.sources, &size.view(tile), settings))
    }

    /// A GeoJSON FeatureCollection of the features at a pixel of a view, topmost first. Those that
    /// the settings switch off come after those that show; those that the scale hides are left out.
    pub fn pick(
        &self,
        view: &View,
        pixel: [f64; 2],
        settings: &Settings,
        options: &PickOptions,
    ) -> Result<Value, Error> {
        pick::pick(&self.sources, view, pixel, settings, options)
    }

    /// A GeoJSON FeatureCollection of up to `limit` features in which each word of the query starts
    /// a word, best first. The first call reads the gazetteer of every cell.
    pub fn search(&self, query: &str, limit: usize) -> Result<Value, Error> {
        Ok(search::to_json(
            &self.sources.navigator.names()?.search(query, limit),
            self.sources.catalogue(),
        ))
    }

    /// Sweeps the ship's beam along a route, and gives a GeoJSON FeatureCollection of what it meets.
    /// Of the settings, only the ship, the water levels, the date and `prefer` count.
    pub fn check_route(&self, route: &Route, settings: &Settings) -> Result<Value, Error> {
        Ok(senc_navigation::check::check(&self.sources.navigator, route, &settings.conditions())?)
    }
}
