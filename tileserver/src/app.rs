//! What all requests share.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, PoisonError, RwLock};
use std::time::{SystemTime, UNIX_EPOCH};

use senc_model::ObjectId;
use senc_preslib::internal::Colouring;
use senc_renderer::internal::{Live, SettingsInternals};
use senc_renderer::{Atlas, Invalid, Parameters, Renderer, Settings, Tile};
use senc_styles::internal::Font;

use crate::answer::Answer;
use crate::cache::Cache;
use crate::config::Config;
use crate::error::Error;
use crate::feed::Feed;
use crate::metrics::Metrics;
use crate::pin::Program;
use crate::pool::{Lane, Pool};
use crate::tileset::TileFormat;
use crate::versions::Versions;

/// How many different settings are remembered as having been drawn with.
const FAMILIAR_SETTINGS: usize = 4096;
/// The bytes that a cache entry takes beside its body and its settings.
const ENTRY_OVERHEAD: usize = 768;
const SPRITE_CACHE_BYTES: u64 = 12 << 20;
const GLYPH_CACHE_BYTES: u64 = 4 << 20;

pub(crate) struct App {
    pub(crate) config: Config,
    pub(crate) versions: Versions,
    pub(crate) pool: Pool,
    pub(crate) tiles: Cache<TileKey, Answer>,
    program: Program,
    pub(crate) sprites: Cache<SpriteKey, Sprites>,
    pub(crate) glyphs: Cache<GlyphKey, Answer>,
    pub(crate) metrics: Metrics,
    /// Whether the server has been told to stop.
    pub(crate) stopping: AtomicBool,
    /// The default settings, with the day for which they were made: they hold the date.
    defaults: RwLock<Option<(u64, Settings)>>,
    /// The hashes of the settings that tiles have been drawn with.
    familiar: quick_cache::sync::Cache<u64, ()>,
    hasher: RandomState,
}

/// All that a tile depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct TileKey {
    pub(crate) snapshot: ObjectId,
    pub(crate) library: ObjectId,
    pub(crate) tile: Tile,
    pub(crate) format: TileFormat,
    pub(crate) settings: Arc<Settings>,
}

/// All that a sprite sheet depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SpriteKey {
    pub(crate) library: ObjectId,
    pub(crate) colouring: Colouring,
    pub(crate) symbol_scale_bits: u64,
    pub(crate) ratio: u8,
}

/// The two files of a sprite sheet, which are made together.
#[derive(Clone)]
pub(crate) struct Sprites {
    pub(crate) index: Answer,
    pub(crate) picture: Answer,
}

/// A range of glyphs. The fonts do not change while the server runs.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct GlyphKey {
    pub(crate) font: Font,
    pub(crate) first: u32,
}

/// The bytes that an answer takes in a cache.
fn weight(answer: &Answer) -> usize {
    // The allocator rounds a block up to the next of its sizes.
    answer.len() + answer.len() / 8 + ENTRY_OVERHEAD
}

impl App {
    pub(crate) fn new(renderer: Renderer, config: Config) -> Result<Self, Error> {
        let metrics = Metrics::default();
        let app = Self {
            program: Program::new(&renderer, &config),
            versions: Versions::new(renderer, config.version)?,
            pool: Pool::new(config.threads, config.queue, config.draw_timeout, &metrics),
            tiles: Cache::new(config.tile_cache, |key, tile| {
                key.settings.heap_bytes() + weight(tile)
            }),
            metrics,
            stopping: AtomicBool::new(false),
            defaults: RwLock::new(None),
            familiar: quick_cache::sync::Cache::new(FAMILIAR_SETTINGS),
            hasher: RandomState::new(),
            sprites: Cache::new(SPRITE_CACHE_BYTES, |_, it| {
                weight(&it.index) + weight(&it.picture)
            }),
            glyphs: Cache::new(GLYPH_CACHE_BYTES, |_, range| weight(range)),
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
        if settings.needs_feeds() != [false; 2] {
            settings.follow(&self.live());
        }
        Ok(settings)
    }

    pub(crate) fn live(&self) -> Arc<Live> {
        self.config.feed.as_deref().map(Feed::live).unwrap_or_default()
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

    /// The lane for a tile. New settings are slow to draw with, so they have a lane of their own.
    pub(crate) fn lane_for(&self, settings: &Settings) -> &Lane {
        self.pool.for_small_job(self.familiar.get(&self.hasher.hash_one(settings)).is_some())
    }

    /// Notes that something has been drawn with these settings.
    pub(crate) fn remember(&self, settings: &Settings) {
        let hash = self.hasher.hash_one(settings);
        if self.familiar.get(&hash).is_none() {
            self.familiar.insert(hash, ());
        }
    }
}
