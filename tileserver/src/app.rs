//! What all requests share.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{SystemTime, UNIX_EPOCH};

use moka::future::Cache;
use senc_renderer::internal::SettingsInternals;
use senc_renderer::{Atlas, Invalid, Parameters, Renderer, Settings, Tile};

use crate::answer::Answer;
use crate::metrics::Metrics;
use crate::pin::Program;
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
    program: Program,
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
    /// The version, by its hash.
    pub(crate) snapshot: senc_model::ObjectId,
    pub(crate) library: senc_model::ObjectId,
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
            program: Program::new(&renderer, &config),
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

    /// Names all that shapes a tile besides its URL. The library and the charts can change
    /// while the server runs.
    pub(crate) fn build(&self, atlas: &Atlas) -> String {
        self.program.build(atlas)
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
