//! How clients get charts: tiles, images and their descriptions over HTTP.
//!
//! The server holds no state of its own. Every answer follows from the store and the request, so
//! any replica gives the same bytes.

mod answer;
mod app;
mod config;
mod connections;
mod export;
mod feed;
mod gate;
mod metrics;
mod pin;
mod pool;
mod positions;
mod problem;
mod public_url;
mod request;
mod routes;
mod rules;
mod server;
mod versions;

pub use config::Config;
pub use public_url::PublicUrl;
pub use server::{Error, Server};

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::export::{Destination, Export, ExportError, Exported, Shard, merge};
pub use self::feed::{Feed, FeedError};
