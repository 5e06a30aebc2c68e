//! What is in a view: quilt the cells, portray their features, place symbols and labels, then
//! paint pixels or write a vector tile.
//!
//! A [`Renderer`] owns the caches. An [`Atlas`] is one version of a store, ready to draw. What it
//! draws depends on the cells, the library, the [`Settings`] and the [`View`], and nothing else.

mod atlas;
mod attachments;
mod chart;
mod charted;
mod datums;
mod encode;
mod environs;
mod error;
mod explain;
mod figure;
mod filter;
mod gauges;
mod ground;
mod lazy;
mod mercator;
mod names;
mod overlays;
mod parameters;
mod pick;
mod placement;
mod plane;
mod projection;
mod purge;
mod quilt;
mod raster;
mod renderer;
mod route;
mod scene;
mod search;
mod settings;
mod text;
mod vector;
mod view;
mod waterways;

pub use atlas::Atlas;
pub use attachments::Attachment;
pub use encode::{ImageFormat, Picture, gunzip, gzip};
pub use error::{Error, Invalid};
pub use explain::{Explanation, Hidden, focus};
pub use figure::Figure;
pub use gauges::{BadFeed, GaugeTable, LevelStatus, Readings};
pub use parameters::Parameters;
pub use pick::PickOptions;
pub use projection::Crs;
pub use purge::TileRange;
pub use raster::SpriteSheet;
pub use renderer::{Config, Renderer};
pub use route::Route;
pub use settings::{Setting, Settings};
pub use text::DistanceField;
pub use vector::{TileSize, VECTOR_LAYERS, VectorLayer};
pub use view::{LARGEST_SIDE, MAX_ZOOM, Place, Tile, View};
pub use waterways::{DistanceUnit, Landmark, LandmarkKind, Location, Station, Waterway, Waterways};
