//! What is in a view: quilt the cells, portray their features, place symbols and labels, then
//! paint pixels or write a vector tile.
//!
//! A [`Renderer`] owns the caches. An [`Atlas`] is one version of a store, ready to draw. What it
//! draws depends on the cells, the library, the [`Settings`] and the [`View`], and nothing else.

mod answers;
mod atlas;
mod attachments;
mod budget;
mod cache;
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
mod gazetteers;
mod geodesy;
mod home;
mod interrupt;
mod layer;
mod lazy;
mod mercator;
mod names;
mod overlaps;
mod overlays;
mod parameters;
mod pick;
mod placement;
mod plane;
mod precedence;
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
pub use encode::{ImageFormat, Picture};
pub use error::{Error, Invalid};
pub use interrupt::Interrupt;
pub use parameters::Parameters;
pub use pick::PickOptions;
pub use renderer::{Config, Renderer};
pub use route::Route;
pub use settings::Settings;
pub use vector::TileSize;
pub use view::{MAX_ZOOM, Place, Tile, View};

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::{
    attachments::Attachment,
    budget::Reservation,
    encode::{gunzip, gzip},
    explain::{Explanation, Hidden, focus},
    figure::Figure,
    gauges::{BadFeed, GaugeTable, LevelStatus, Readings},
    mercator::MAX_LATITUDE,
    overlaps::Overlap,
    projection::Crs,
    purge::TileRange,
    raster::SpriteSheet,
    settings::Setting,
    text::DistanceField,
    vector::{VECTOR_LAYERS, VectorLayer},
    view::{LARGEST_SIDE, MOST_PIXELS},
    waterways::{DistanceUnit, Landmark, LandmarkKind, Location, Station, Waterway, Waterways},
};
