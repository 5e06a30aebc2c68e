//! One version of a store, indexed for drawing.

use senc_model::plane::Rect;
use senc_model::{Bounds, geojson};
use senc_navigation::waterways::{self, Station};
use senc_store::Snapshot;
use serde_json::Value;

use super::Renderer;
use crate::query::pick::{self, PickedFeature};
use crate::query::route::{self, Pace, RouteReport, Voyage, VoyageRequest};
use crate::query::search::{self, SearchResult};
use crate::query::waterways::{Location, Waterway};
use crate::query::{notices, refusals};
use crate::quilt::{Inputs, Quilt};
use crate::scene::Scene;
use crate::scene::placement::Given;
use crate::{Error, PickOptions, Picture, Route, Settings, Tile, TileSize, View, raster, vector};

/// The sides, in pixels, between which a view is painted in parts.
const LARGEST_PART: u32 = 1024;
const SMALLEST_PART: f64 = 256.0;

/// A version of a store that can be drawn.
pub struct Atlas {
    renderer: Renderer,
    pub(crate) inputs: Inputs,
}

impl Atlas {
    pub(super) fn new(renderer: Renderer, snapshot: Snapshot) -> Self {
        Self { inputs: Inputs::new(renderer.resources.clone(), snapshot), renderer }
    }

    /// The version that it draws.
    pub fn snapshot(&self) -> &Snapshot {
        self.inputs.charts().snapshot()
    }

    /// The renderer that made it.
    pub fn renderer(&self) -> &Renderer {
        &self.renderer
    }

    /// The box around all its cells, if it has any.
    pub fn bounds(&self) -> Option<Bounds> {
        self.inputs.charts().bounds()
    }

    /// Paints a view.
    pub fn paint(&self, view: &View, settings: &Settings) -> Result<Picture, Error> {
        self.paint_around(view, settings, &[])
    }

    /// The same, with labels kept out of some parts of the view's plane.
    pub(crate) fn paint_around(
        &self,
        view: &View,
        settings: &Settings,
        reserved: &[Rect],
    ) -> Result<Picture, Error> {
        let whole = self.paint_at_once(view, settings, reserved)?;
        whole.map_or_else(|| self.paint_in_parts(view, settings, reserved), Ok)
    }

    /// `None` if the view is too large or too dense for that, and its halves may not be.
    fn paint_at_once(
        &self,
        view: &View,
        settings: &Settings,
        reserved: &[Rect],
    ) -> Result<Option<Picture>, Error> {
        let side = view.size[0].max(view.size[1]);
        if side > LARGEST_PART {
            return Ok(None);
        }
        let given = if reserved.is_empty() {
            Given::Neighbours(&self.renderer.placements)
        } else {
            Given::Reserved(reserved)
        };
        match Scene::compose_with(
            &Quilt::of_block(&self.inputs, view, settings).for_pixels(),
            view.rect(),
            given,
        ) {
            Err(Error::TooDense) if f64::from(side) > SMALLEST_PART * view.ratio => Ok(None),
            scene => raster::paint(&scene?, &self.renderer.sprites).map(Some),
        }
    }

    /// Parts join without a seam, as tiles do, and only one at a time needs memory for its work.
    fn paint_in_parts(
        &self,
        view: &View,
        settings: &Settings,
        reserved: &[Rect],
    ) -> Result<Picture, Error> {
        let (mut picture, mut parts) = (Picture::blank(view.size), Vec::from(view.halves()));
        while let Some(part) = parts.pop() {
            let corner = [0, 1].map(|axis| (part.origin[axis] - view.origin[axis]) as usize);
            match self.paint_at_once(&part, settings, reserved)? {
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
        let (quilt, given) = (
            Quilt::of_block(&self.inputs, &view, settings),
            Given::Neighbours(&self.renderer.placements),
        );
        vector::encode(&Scene::compose_with(&quilt, view.rect().grown(vector::BUFFER), given)?)
    }

    /// The quilted features themselves as a Mapbox vector tile, with a layer for each class.
    pub fn data_tile(
        &self,
        tile: Tile,
        size: TileSize,
        settings: &Settings,
    ) -> Result<Vec<u8>, Error> {
        vector::encode_data(&Quilt::new(&self.inputs, &size.view(tile), settings).with_originals())
    }

    /// The features at a pixel of a view, topmost first. Those that the settings switch off come
    /// after those that show; those that the scale hides are left out.
    pub fn features_at(
        &self,
        view: &View,
        pixel: [f64; 2],
        settings: &Settings,
        options: &PickOptions,
    ) -> Result<Vec<PickedFeature>, Error> {
        pick::pick(&self.inputs, view, pixel, settings, options)
    }

    /// [`Atlas::features_at`] as a GeoJSON FeatureCollection.
    pub fn pick(
        &self,
        view: &View,
        pixel: [f64; 2],
        settings: &Settings,
        options: &PickOptions,
    ) -> Result<Value, Error> {
        let picked = self.features_at(view, pixel, settings, options)?;
        let notices = notices::pick(&self.inputs, view, pixel, settings, options.limit)?;
        let all = notices.into_iter().chain(picked.into_iter().map(PickedFeature::into_geojson));
        Ok(geojson::collection(all.take(options.limit)))
    }

    /// Up to `limit` features in which each word of the query starts a word, best first. Cell
    /// names and coordinates are found too. The first call reads the gazetteer of every cell.
    pub fn find(&self, query: &str, limit: usize) -> Result<Vec<SearchResult>, Error> {
        Ok(search::find(&self.inputs.navigator, self.inputs.catalogue(), query, limit)?)
    }

    /// [`Atlas::find`] as a GeoJSON FeatureCollection.
    pub fn search(&self, query: &str, limit: usize) -> Result<Value, Error> {
        Ok(search::to_geojson(&self.find(query, limit)?))
    }

    /// The waterways that have kilometres, by name. The first question about kilometres reads the
    /// gazetteer of every inland cell.
    pub fn waterways(&self) -> Result<Vec<Waterway>, Error> {
        Ok(self.inputs.navigator.waterways()?.iter().map(Waterway::of).collect())
    }

    /// Where a longitude and latitude lie on the nearest waterway, if its axis is within 2 km.
    pub fn locate(&self, position: [f64; 2]) -> Result<Option<Location>, Error> {
        Ok(self.inputs.navigator.waterways()?.locate(position).map(Location::of))
    }

    /// The place of a waterway's kilometre, or of its mile where the chart counts in miles. Case,
    /// accents and punctuation of the name do not matter. A name or a kilometre that the charts lack
    /// is an [`Error::Invalid`] that says which they have.
    pub fn station(&self, waterway: &str, km: f64) -> Result<Station, Error> {
        let station = self.waterway(waterway)?.station(km);
        Ok(station.map_err(|fault| refusals::out_of_range("km", fault))?)
    }

    /// The route along a waterway's axis between two kilometres of one [`Stretch`](crate::Stretch).
    /// It fails as [`Atlas::station`] does.
    pub fn route_along(&self, waterway: &str, from_km: f64, to_km: f64) -> Result<Route, Error> {
        Ok(Route::along(self.waterway(waterway)?, from_km, to_km)?)
    }

    fn waterway(&self, name: &str) -> Result<&waterways::Waterway, Error> {
        Ok(self.inputs.navigator.waterways()?.named(name).map_err(refusals::unknown_waterway)?)
    }

    /// Sweeps the ship's beam along a route, and gives what it meets. Of the settings, only the ship,
    /// the water levels, the date and `prefer` count.
    pub fn route_report(&self, route: &Route, settings: &Settings) -> Result<RouteReport, Error> {
        self.timed_report(route, settings, &Pace::default())
    }

    /// The same, for a speed and a departure.
    pub fn timed_report(
        &self,
        route: &Route,
        settings: &Settings,
        pace: &Pace,
    ) -> Result<RouteReport, Error> {
        route::report(&self.inputs, route, settings, pace)
    }

    /// The same for a stretch of waterway, which is steered through the chambers and spans that fit.
    /// It fails as [`Atlas::station`] does.
    pub fn stretch_report(
        &self,
        waterway: &str,
        kms: [f64; 2],
        settings: &Settings,
        pace: &Pace,
    ) -> Result<RouteReport, Error> {
        route::along(&self.inputs, self.waterway(waterway)?, kms, settings, pace)
    }

    /// Finds a track for the ship of the settings. That there is none is no error: the voyage is
    /// then blocked, and says by what.
    pub fn voyage(&self, request: &VoyageRequest, settings: &Settings) -> Result<Voyage, Error> {
        route::plan(&self.inputs, request, settings)
    }

    /// [`Atlas::route_report`] as a GeoJSON FeatureCollection.
    pub fn check_route(&self, route: &Route, settings: &Settings) -> Result<Value, Error> {
        Ok(self.route_report(route, settings)?.to_geojson())
    }
}
