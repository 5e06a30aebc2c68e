//! The long-lived part of drawing: the store, the library, the fonts and the caches.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use moka::sync::Cache;
use senc_preslib::{Artwork, Drawing, Library, Options, Palette, Rgb};
use senc_store::{Entry, ObjectId, Snapshot, Store};

use crate::chart::{Chart, Coverage};
use crate::raster::Sprites;
use crate::text::Fonts;
use crate::{Atlas, Error, Picture, Settings};

/// How to set a [`Renderer`] up.
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// The presentation library.
    pub library: Arc<Library>,
    /// Font files for scripts beyond the bundled Latin, Greek and Cyrillic.
    pub fonts: Vec<PathBuf>,
    /// The bytes that all its caches may hold together.
    pub memory: u64,
}

impl Default for Config {
    fn default() -> Self {
        Self { library: Library::built_in(), fonts: Vec::new(), memory: 384 << 20 }
    }
}

/// Draws any version of one store. Clones share their caches.
#[derive(Clone)]
pub struct Renderer {
    store: Store,
    /// The budget of all its caches, in bytes.
    memory: u64,
    pub(crate) library: Arc<Library>,
    pub(crate) fonts: Arc<Fonts>,
    pub(crate) sprites: Arc<Sprites>,
    charts: Cache<ObjectId, Arc<Chart>>,
    coverages: Cache<ObjectId, Arc<Coverage>>,
    /// By the cell, the options and what else its portrayal depends on.
    portrayals: Cache<(ObjectId, Options, Vec<ObjectId>), Arc<Portrayal>>,
}

/// The drawings of each feature of a cell under one set of options. A feature is portrayed when a
/// view first needs it, so that new settings cost only what they show.
pub(crate) type Portrayal = [OnceLock<Box<[Drawing]>>];

/// A slot, and room for the two drawings of a typical feature.
const BYTES_PER_PORTRAYAL: usize = size_of::<OnceLock<Box<[Drawing]>>>() + 2 * size_of::<Drawing>();

/// The percentage of the memory that painted artwork may take.
const SPRITE_SHARE: u64 = 5;

fn portrayal_cache<K: Eq + std::hash::Hash + Send + Sync + 'static>(
    memory: u64,
) -> Cache<K, Arc<Portrayal>> {
    budgeted(memory / 100 * 20, |it: &Arc<Portrayal>| it.len() * BYTES_PER_PORTRAYAL)
}

impl Renderer {
    /// Fails if a font file cannot be read.
    pub fn new(store: Store, config: Config) -> Result<Self, Error> {
        let share = |percent: u64| config.memory / 100 * percent;
        Ok(Self {
            store,
            memory: config.memory,
            fonts: Arc::new(Fonts::load(&config.fonts, share(2))?),
            sprites: Arc::new(Sprites::new(config.library.clone(), share(SPRITE_SHARE))),
            library: config.library,
            charts: budgeted(share(65), |chart: &Arc<Chart>| chart.bytes()),
            coverages: budgeted(share(8), |coverage: &Arc<Coverage>| coverage.bytes()),
            portrayals: portrayal_cache(config.memory),
        })
    }

    /// A renderer for another library, which shares the cells and fonts that this one has loaded.
    pub fn with_library(&self, library: Arc<Library>) -> Self {
        let sprites = Arc::new(Sprites::new(library.clone(), self.memory / 100 * SPRITE_SHARE));
        Self { library, sprites, portrayals: portrayal_cache(self.memory), ..self.clone() }
    }

    /// Indexes a version for drawing. No cell is loaded until a view needs it.
    pub fn atlas(&self, snapshot: Snapshot) -> Atlas {
        Atlas::new(self.clone(), snapshot)
    }

    /// The store that it draws from.
    pub fn store(&self) -> &Store {
        &self.store
    }

    /// The library that it draws by.
    pub fn library(&self) -> &Arc<Library> {
        &self.library
    }

    /// A hash of its library and its fonts.
    pub fn fingerprint(&self) -> ObjectId {
        ObjectId::of(
            format!("{}{:?}", self.library.fingerprint(), self.fonts.fingerprints()).as_bytes(),
        )
    }

    /// A piece of the library's artwork on its own, and its pivot in pixels from the top left.
    pub fn artwork(
        &self,
        artwork: &Artwork,
        palette: Palette,
        ratio: f64,
    ) -> Result<(Picture, [f64; 2]), Error> {
        self.sprites.picture(artwork, palette, ratio)
    }

    /// The colour of the halo around labels, if they have one.
    pub fn halo(&self, settings: &Settings) -> Option<Rgb> {
        // Deep water is the palest shade by day and the darkest by night, the opposite of text.
        let colour = self.library.colour("DEPDW").filter(|_| settings.text_halo)?;
        Some(self.library.rgb(colour, settings.palette))
    }

    /// The cell or the overview of an entry.
    pub(crate) fn chart(&self, entry: &Entry, object: ObjectId) -> Result<Arc<Chart>, Error> {
        let load = || Ok(Arc::new(Chart::new(self.store.cell(object)?, &entry.bounds)));
        self.charts.try_get_with(object, load).map_err(unloadable(entry))
    }

    pub(crate) fn coverage(&self, entry: &Entry) -> Result<Arc<Coverage>, Error> {
        let load = || Ok(Arc::new(Coverage::new(self.store.cell(entry.coverage)?, &entry.bounds)));
        self.coverages.try_get_with(entry.coverage, load).map_err(unloadable(entry))
    }

    pub(crate) fn portrayal(
        &self,
        object: ObjectId,
        features: usize,
        options: &Options,
        environs: Vec<ObjectId>,
    ) -> Arc<Portrayal> {
        let empty = || (0..features).map(|_| OnceLock::new()).collect();
        self.portrayals.get_with((object, options.clone(), environs), empty)
    }
}

fn unloadable(entry: &Entry) -> impl FnOnce(Arc<senc_store::Error>) -> Error {
    |source| Error::Cell { cell: entry.header.name.clone(), source }
}

/// A cache that holds at most `bytes`, and drops what was used longest ago.
pub(crate) fn budgeted<K, V>(bytes: u64, weigh: fn(&V) -> usize) -> Cache<K, V>
where
    K: Eq + std::hash::Hash + Send + Sync + 'static,
    V: Clone + Send + Sync + 'static,
{
    const BOOKKEEPING: usize = 256;
    Cache::builder()
        .max_capacity(bytes)
        .eviction_policy(moka::policy::EvictionPolicy::lru())
        .weigher(move |_, value| u32::try_from(weigh(value) + BOOKKEEPING).unwrap_or(u32::MAX))
        .build()
}
