//! What an operator can choose about a server.

use std::num::NonZero;

use senc_renderer::Parameters;
use senc_styles::Profiles;

/// How to set a [`Server`](crate::Server) up.
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// The settings that requests start from.
    pub defaults: Parameters,
    /// The profiles that requests can name.
    pub profiles: Profiles,
    /// Serve this version of the store instead of following the newest.
    pub version: Option<u64>,
    /// The bytes of finished tiles to keep.
    pub tile_cache: u64,
    /// How many tiles are drawn at once.
    pub threads: NonZero<usize>,
    /// How many requests may wait to be drawn. Further ones get status 503.
    pub queue: usize,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            defaults: Parameters::default(),
            profiles: Profiles::default(),
            version: None,
            tile_cache: 128 << 20,
            threads: std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN),
            queue: 1024,
        }
    }
}
