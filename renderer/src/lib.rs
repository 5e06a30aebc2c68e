//! What is in a view: quilt the cells, portray their features, place symbols and labels, then
//! paint pixels or write a vector tile.
//!
//! A [`Renderer`] owns the caches. An [`Atlas`] is one version of a store, ready to draw. What it
//! draws depends on the cells, the library, the [`Settings`] and the [`View`], and nothing else.
//! It also says what is at a spot, where a name or a kilometre is, and whether a ship can pass.
//!
//! ```
//! use senc_renderer::{Config, ImageFormat, Place, Renderer, Settings, Verdict, View};
//!
//! # use senc_compiler::{Options, Source, compile};
//! # use senc_writer::demo;
//! # let store = senc_store::Store::in_memory();
//! # let files: Vec<Source> = demo::exchange_set()?.into_iter().map(Source::from).collect();
//! # compile(&files, &store, &Options::default(), &|_| {})?;
//! // `store` holds the demo chart. `Store::open` opens one that `senc compile` has made.
//! let snapshot = store.latest()?;
//! let atlas = Renderer::new(store, Config::default())?.atlas(snapshot);
//! let mut settings = Settings::default();
//! settings.set("draught", "9")?;
//!
//! let lock = atlas.station("Wend", 5.06)?;
//! let view = View::image(Place::Range(lock.position, 500.0), [400, 300], 1.0, 0.0)?;
//! let png = atlas.paint(&view, &settings)?.encode(ImageFormat::Png)?;
//! assert!(png.starts_with(b"\x89PNG"));
//!
//! let report = atlas.route_report(&atlas.route_along("Wend", 4.0, 5.0)?, &settings)?;
//! assert_eq!(report.verdict, Verdict::Blocked);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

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

mod locale;
mod pdf;
mod query;

mod api;

pub mod internal;

pub use api::{Atlas, Config, Renderer};
pub use encode::{ImageFormat, Picture};
pub use error::{Error, Invalid};
pub use query::FeatureRef;
pub use query::pick::{AttachedFile, Fact, PickOptions, PickedFeature};
pub use query::route::{
    Finding, Least, Pace, Route, RouteReport, Voyage, VoyagePlace, VoyageRequest,
};
pub use query::search::{SearchKind, SearchResult};
pub use query::waterways::{Location, Waterway};
pub use senc_charts::interrupt::Interrupt;
pub use senc_model::mercator::MAX_ZOOM;
pub use senc_navigation::check::{FindingKind, Verdict};
pub use senc_navigation::waterways::{DistanceUnit, Station, Stretch};
pub use settings::Settings;
pub use view::parameters::Parameters;
pub use view::tile_size::TileSize;
pub use view::{Place, Tile, View};

/// Checks the manual's code.
#[cfg(doctest)]
#[doc = include_str!("../../docs/reference/library.md")]
struct Manual;
