//! How clients get charts: tiles, images and their descriptions over HTTP.
//!
//! The server holds no state of its own. Every answer follows from the store and the request, so
//! any replica gives the same bytes.
//!
//! ```
//! use senc_renderer::Renderer;
//! use senc_store::Store;
//! use senc_tileserver::{Config, Server};
//! use tokio::net::TcpListener;
//!
//! # #[tokio::main]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! // For charts of your own, use `Store::open("folder")?`.
//! let renderer = Renderer::new(Store::in_memory(), senc_renderer::Config::default())?;
//! let mut config = Config::default();
//! config.defaults.set("safety_contour", "3");
//! let server = Server::new(renderer, config)?;
//!
//! let listener = TcpListener::bind("127.0.0.1:0").await?;
//! let address = listener.local_addr()?;
//! let (stop, stopped) = tokio::sync::oneshot::channel::<()>();
//! let running = tokio::spawn(server.run(listener, async { stopped.await.unwrap_or(()) }));
//!
//! let url = format!("http://{address}/tiles/day/standard/0/0/0.png");
//! let tile = ureq::get(url).call()?.body_mut().read_to_vec()?;
//! assert!(tile.starts_with(b"\x89PNG"));
//!
//! drop(stop);
//! running.await??;
//! # Ok(())
//! # }
//! ```

// Each module imports only from the groups before its own, or from those above it in its group.
mod answer;
mod error;
mod family;
mod feed;
mod markup;
mod positions;
mod problem;
mod public_url;
mod tileset;

mod cache;
mod config;
mod keys;
mod metrics;
mod pin;
mod pool;
mod versions;

mod app;
mod request;
mod routes;
mod rules;
mod slips;

mod export;
mod gate;

mod connections;
mod crew;
mod server;

pub mod internal;

pub use config::Config;
pub use error::Error;
pub use public_url::PublicUrl;
pub use server::Server;
