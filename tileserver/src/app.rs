//! What all requests share.

use std::sync::Arc;

use moka::future::Cache;
use senc_renderer::{Invalid, Parameters, Renderer, Settings, Tile};

use crate::answer::Answer;
use crate::pool::Pool;
use crate::routes::TileFormat;
use crate::versions::Versions;
use crate::{Config, Error};

pub(crate) struct App {
    pub(crate) config: Config,
    pub(crate) versions: Versions,
    pub(crate) pool: Pool,
    /// Concurrent requests for one key share one render.
    pub(crate) tiles: Cache<TileKey, Answer>,
    /// Names this program with its library and defaults: all that shapes a tile besides its URL.
    pub(crate) build: String,
}

/// All that a tile depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct TileKey {
    pub(crate) version: u64,
    pub(crate) tile: Tile,
    pub(crate) format: TileFormat,
    pub(crate) settings: Arc<Settings>,
}

impl App {
    pub(crate) fn new(renderer: Renderer, config: Config) -> Result<Self, Error> {
        const KEY_AND_BOOKKEEPING: usize = 768;
        let weigh = |key: &TileKey, answer: &Answer| {
            u32::try_from(answer.len() + key.settings.heap_bytes() + KEY_AND_BOOKKEEPING)
                .unwrap_or(u32::MAX)
        };
        let app = Self {
            build: build(&renderer, &config),
            versions: Versions::new(renderer, config.version)?,
            pool: Pool::new(config.threads, config.queue),
            tiles: Cache::builder().max_capacity(config.tile_cache).weigher(weigh).build(),
            config,
        };
        app.settings(&Parameters::default())?;
        Ok(app)
    }

    /// The server's defaults, then the request's profile, then its own settings.
    pub(crate) fn settings(&self, parameters: &Parameters) -> Result<Settings, Invalid> {
        let mut settings = Settings::default();
        self.config.profiles.apply(&self.config.defaults, &mut settings)?;
        self.config.profiles.apply(parameters, &mut settings)?;
        Ok(settings)
    }
}

fn build(renderer: &Renderer, config: &Config) -> String {
    let mut hasher = blake3::Hasher::new();
    // Two builds of one version number can draw differently.
    let program = std::env::current_exe().and_then(std::fs::File::open);
    if program.and_then(|file| hasher.update_reader(file).map(drop)).is_err() {
        hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
    }
    hasher.update(
        format!("{}{:?}{:?}", renderer.fingerprint(), config.defaults, config.profiles).as_bytes(),
    );
    hasher.finalize().to_hex()[..12].to_owned()
}
