//! The documented items of `senc-renderer`.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use senc_preslib::Library;
use senc_renderer::{
    Atlas, Config, Error, ImageFormat, Invalid, MAX_ZOOM, Parameters, PickOptions, Picture, Place,
    Renderer, Route, Settings, Tile, TileSize, View,
};
use senc_store::{Bounds, Snapshot, Store};
use serde_json::Value;

fn atlas() {
    let _: fn(&Atlas) -> &Snapshot = Atlas::snapshot;
    let _: fn(&Atlas) -> &Renderer = Atlas::renderer;
    let _: fn(&Atlas) -> Option<Bounds> = Atlas::bounds;
    let _: fn(&Atlas, &View, &Settings) -> Result<Picture, Error> = Atlas::paint;
    let _: fn(&Atlas, Tile, TileSize, &Settings) -> Result<Vec<u8>, Error> = Atlas::vector_tile;
    let _: fn(&Atlas, Tile, TileSize, &Settings) -> Result<Vec<u8>, Error> = Atlas::data_tile;
    let _: fn(&Atlas, &View, [f64; 2], &Settings, &PickOptions<'_>) -> Result<Value, Error> =
        Atlas::pick;
    let _: fn(&Atlas, &Route, &Settings) -> Result<Value, Error> = Atlas::check_route;
    let _: fn(&Atlas, &str, usize) -> Result<Value, Error> = Atlas::search;
    implements!(Atlas: Send + Sync);
}

fn image_format() {
    let _: ImageFormat = ImageFormat::Png;
    let _: ImageFormat = ImageFormat::Webp;
    let _: ImageFormat = ImageFormat::Jpeg;
    let _: fn(&str) -> Option<ImageFormat> = ImageFormat::from_extension;
    let _: fn(ImageFormat) -> &'static str = ImageFormat::media_type;
    implements!(ImageFormat: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash);
}

fn picture() {
    let _: fn(&Picture) -> [u32; 2] = Picture::size;
    let _: fn(&Picture) -> bool = Picture::is_blank;
    let _: fn(&Picture) -> Vec<u8> = Picture::to_rgba;
    let _: fn(Picture, ImageFormat) -> Result<Vec<u8>, Error> = Picture::encode;
    implements!(Picture: Send + Sync + Clone + PartialEq + Eq);
}

fn error() {
    let _: fn(String, Arc<senc_store::Error>) -> Error =
        |cell, source| Error::Cell { cell, source };
    let _: fn(Arc<senc_store::Error>) -> Error = Error::Earlier;
    let _: fn(String, String) -> Error = |name, cause| Error::Artwork { name, cause };
    let _: fn(String, String) -> Error = |file, cause| Error::Font { file, cause };
    let _: Error = Error::TooDense;
    let _: fn(&'static str, String) -> Error = |format, cause| Error::Encoding { format, cause };
    implements!(Error: Send + Sync + Clone + Debug + std::error::Error + Display);
}

fn invalid() {
    let _: fn(Invalid) -> String = |it| it.parameter;
    let _: fn(Invalid) -> String = |it| it.value;
    let _: fn(Invalid) -> String = |it| it.accepts;
    implements!(Invalid: Send + Sync + Clone + Debug);
    implements!(Invalid: PartialEq + Eq + std::error::Error + Display);
}

fn parameters() {
    fn iter(it: &Parameters) -> impl DoubleEndedIterator<Item = (&str, &str)> + Send + Sync {
        Parameters::iter(it)
    }
    fn set(it: &mut Parameters, name: &str, value: impl AsRef<str>) {
        Parameters::set(it, name, value)
    }
    let _: for<'a> fn(&'a Parameters, &str) -> Option<&'a str> = Parameters::get;
    let _: fn(&Parameters) -> Result<View, Invalid> = Parameters::view;
    fn collect(pairs: Vec<(impl AsRef<str>, impl AsRef<str>)>) -> Parameters {
        Parameters::from_iter(pairs)
    }
    implements!(Parameters: Send + Sync + Clone + Debug + Default);
}

fn pick_options() {
    let _: fn(PickOptions<'_>) -> usize = |it| it.limit;
    let _: fn(PickOptions<'_>) -> bool = |it| it.whole_geometry;
    implements!(PickOptions<'_>: Default);
}

fn config() {
    let _: fn(Config) -> Arc<senc_preslib::Library> = |it| it.library;
    let _: fn(Config) -> Vec<PathBuf> = |it| it.fonts;
    let _: fn(Config) -> u64 = |it| it.memory;
    let _: fn(Config) -> fn() = |it| it.release_memory;
    implements!(Config: Send + Sync + Clone + Default);
}

fn renderer() {
    let _: fn(Store, Config) -> Result<Renderer, Error> = Renderer::new;
    let _: fn(&Renderer, Snapshot) -> Atlas = Renderer::atlas;
    let _: fn(&Renderer) -> &Store = Renderer::store;
    let _: fn(&Renderer) -> &Arc<Library> = Renderer::library;
    implements!(Renderer: Send + Sync + Clone);
}

fn route() {
    let _: fn(&[[f64; 2]]) -> Result<Route, Invalid> = Route::new;
    implements!(Route: Send + Sync + Clone + Debug);
}

fn settings() {
    let _: fn(&mut Settings, &str, &str) -> Result<(), Invalid> = Settings::set;
    implements!(Settings: Send + Sync + Clone + Debug + PartialEq + Eq + Hash + Default);
}

fn tile_size() {
    let _: TileSize = TileSize::Small;
    let _: TileSize = TileSize::Large;
    let _: fn(TileSize) -> u32 = TileSize::pixels;
    implements!(TileSize: Send + Sync + Clone + Copy + Debug);
    implements!(TileSize: Default + PartialEq + Eq + Hash + FromStr<Err = Invalid>);
}

const _: u8 = MAX_ZOOM;

fn place() {
    let _: fn([f64; 2], f64) -> Place = Place::Zoom;
    let _: fn([f64; 2], f64) -> Place = Place::Scale;
    let _: fn([f64; 2], f64) -> Place = Place::Range;
    let _: fn(senc_store::Bounds) -> Place = Place::Fit;
    implements!(Place: Send + Sync + Clone + Copy + Debug + PartialEq);
}

fn tile() {
    let _: fn(Tile) -> u8 = |it| it.z;
    let _: fn(Tile) -> u32 = |it| it.x;
    let _: fn(Tile) -> u32 = |it| it.y;
    let _: fn(u32, u32, u32) -> Result<Tile, Invalid> = Tile::new;
    implements!(Tile: Send + Sync + Clone + Copy + Debug + PartialEq + Eq + Hash);
}

fn view() {
    let _: fn(Tile, u8) -> View = View::tile;
    let _: fn(Place, [u32; 2], f64, f64) -> Result<View, Invalid> = View::image;
    let _: fn(&View) -> [u32; 2] = View::size;
    let _: fn(&View) -> f64 = View::zoom;
    let _: fn(&View, [f64; 2]) -> [f64; 2] = View::pixel;
    let _: fn(&View, [f64; 2]) -> [f64; 2] = View::position;
    implements!(View: Send + Sync + Clone + Copy + Debug + PartialEq);
}
