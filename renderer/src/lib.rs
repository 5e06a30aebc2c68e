//! What is in a view: quilt the cells, portray their features, place symbols and labels, then
//! paint pixels or write a vector tile.
//!
//! A [`Renderer`] owns the caches. An [`Atlas`] is one version of a store, ready to draw. What it
//! draws depends on the cells, the library, the [`Settings`] and the [`View`], and nothing else.

// In the order of the pipeline: each imports only from those before it.
mod error;

mod settings;

mod view;

mod text;

mod quilt;

mod scene;

mod encode;

mod raster;

mod vector;

mod figure;

mod query;

mod api;

pub mod internal;

pub use api::{Atlas, Config, Renderer};
pub use encode::{ImageFormat, Picture};
pub use error::{Error, Invalid};
pub use query::FeatureRef;
pub use query::route::{Finding, Route, RouteReport};
pub use query::waterways::{Location, Waterway};
pub use query::pick::PickOptions;
pub use senc_charts::interrupt::Interrupt;
pub use senc_model::mercator::MAX_ZOOM;
pub use senc_navigation::check::{FindingKind, Verdict};
pub use senc_navigation::waterways::{DistanceUnit, Station, Stretch};
pub use settings::Settings;
pub use view::parameters::Parameters;
pub use view::tile_size::TileSize;
pub use view::{Place, Tile, View};
