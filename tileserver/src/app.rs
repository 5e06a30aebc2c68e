//! What all requests share.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{SystemTime, UNIX_EPOCH};

use moka::future::Cache;
use senc_renderer::{Atlas, Invalid, Parameters, Renderer, Settings, Tile};

use crate::answer::Answer;
use crate::metrics::Metrics;
use crate::pool::{Lane, Pool};
use crate::routes::TileFormat;
use crate::versions::Versions;
use crate::{Config, Error};

const FAMILIAR_SETTINGS: u64 = 4096;

pub(crate) struct App {
    pub(crate) config: Config,
    pub(crate) versions: Versions,
    pub(crate) pool: Pool,
    /// Concurrent requests for one key share one render.
    pub(crate) tiles: Cache<TileKey, Answer>,
    /// Names this program with its fonts and defaults.
    program: String,
    /// Sprite sheets and ranges of glyphs.
    pub(crate) style_files: Cache<String, Vec<Answer>>,
    pub(crate) metrics: Metrics,
    /// It has been told to stop.
    pub(crate) stopping: AtomicBool,
    /// The default settings, read once a day since they hold the date.
    defaults: RwLock<Option<(u64, Settings)>>,
    /// The hashes of the settings that tiles have been drawn with.
    familiar: moka::sync::Cache<u64, ()>,
    hasher: RandomState,
}

/// All that a tile depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct TileKey {
    pub(crate) version: u64,
    pub(crate) library: senc_store::ObjectId,
    pub(crate) tile: Tile,
    pub(crate) format: TileFormat,
    pub(crate) settings: Arc<Settings>,
}

impl App {
    pub(crate) fn new(renderer: Renderer, config: Config) -> Result<Self, Error> {
        const KEY_AND_BOOKKEEPING: usize = 768;
        let weigh = |key: &TileKey, answer: &Answer| {
            // The allocator rounds a block up to the next of its sizes.
            let body = answer.len() + answer.len() / 8;
            u32::try_from(body + key.settings.heap_bytes() + KEY_AND_BOOKKEEPING)
                .unwrap_or(u32::MAX)
        };
        let app = Self {
            program: program(&renderer, &config),
            versions: Versions::new(renderer, config.version)?,
            pool: Pool::new(config.threads, config.queue, config.draw_timeout),
            tiles: Cache::builder().max_capacity(config.tile_cache).weigher(weigh).build(),
            metrics: Metrics::default(),
            stopping: AtomicBool::new(false),
            defaults: RwLock::new(None),
            familiar: moka::sync::Cache::new(FAMILIAR_SETTINGS),
            hasher: RandomState::new(),
            style_files: crate::routes::styles::cache(),
            config,
        };
        app.remember(&app.settings(&Parameters::default())?);
        Ok(app)
    }

    /// Names all that shapes a tile besides its URL. The library can change while the server runs.
    pub(crate) fn build(&self, atlas: &Atlas) -> String {
        let library = atlas.renderer().library().fingerprint().to_string();
        format!("{}{}", self.program, &library[..12])
    }

    /// The server's defaults, then the request's profile, then its own settings.
    pub(crate) fn settings(&self, parameters: &Parameters) -> Result<Settings, Invalid> {
        let mut settings = self.defaults()?;
        self.config.profiles.apply(parameters, &mut settings)?;
        settings.follow_gauges(|| self.config.feed.as_deref().map(crate::Feed::readings));
        Ok(settings)
    }

    fn defaults(&self) -> Result<Settings, Invalid> {
        const DAY: u64 = 24 * 60 * 60;
        let today =
            SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_secs() / DAY;
        if let Some((day, settings)) =
            &*self.defaults.read().unwrap_or_else(PoisonError::into_inner)
            && *day == today
        {
            return Ok(settings.clone());
        }
        let mut settings = Settings::default();
        self.config.profiles.apply(&self.config.defaults, &mut settings)?;
        *self.defaults.write().unwrap_or_else(PoisonError::into_inner) =
            Some((today, settings.clone()));
        Ok(settings)
    }

    /// Where a tile waits. A client whose settings are ever new holds up only its like.
    pub(crate) fn lane_for(&self, settings: &Settings) -> &Lane {
        self.pool.for_small_job(self.familiar.get(&self.hasher.hash_one(settings)).is_some())
    }

    /// Notes that something has been drawn with these settings.
    pub(crate) fn remember(&self, settings: &Settings) {
        self.familiar.get_with(self.hasher.hash_one(settings), || ());
    }
}

fn program(renderer: &Renderer, config: &Config) -> String {
    let mut hasher = blake3::Hasher::new();
    // Two builds of one version number can draw differently.
    let program = std::env::current_exe().and_then(std::fs::File::open);
    if program.and_then(|file| hasher.update_reader(file).map(drop)).is_err() {
        hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
    }
    hasher.update(
        format!(
            "{}{:?}{:?}",
            renderer.with_library(senc_preslib::Library::built_in()).fingerprint(),
            config.defaults,
            config.profiles
        )
        .as_bytes(),
    );
    hasher.finalize().to_hex()[..12].to_owned()
}
