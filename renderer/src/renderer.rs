//! The long-lived part of drawing: the store, the library, the fonts and the caches.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use senc_preslib::{Artwork, Drawing, Library, Options, Palette, Rgb};
use senc_store::{Cell, Entry, ObjectId, Snapshot, Store};

use crate::budget::{Budget, Reservation, Share};
use crate::cache::Cache;
use crate::chart::{Border, BorderKey, Chart, Coverage};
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
    /// The bytes that its caches, its indexes and the views in hand may take together.
    pub memory: u64,
    /// Called when much memory has just been freed, for an allocator that would hold on to it.
    pub release_memory: fn(),
}

impl Default for Config {
    fn default() -> Self {
        Self {
            library: Library::built_in(),
            fonts: Vec::new(),
            memory: 384 << 20,
            release_memory: || (),
        }
    }
}

/// Draws any version of one store. Clones share their caches.
#[derive(Clone)]
pub struct Renderer {
    store: Store,
    budget: Arc<Budget>,
    pub(crate) library: Arc<Library>,
    pub(crate) fonts: Arc<Fonts>,
    pub(crate) sprites: Arc<Sprites>,
    /// By the stored coverage, and whether its cell has ground.
    coverages: Cache<(ObjectId, bool), Arc<Coverage>>,
    pub(crate) borders: Cache<BorderKey, Arc<Border>>,
}

/// The library, the cell, the options and what else its portrayal depends on.
pub(crate) type PortrayalKey = (ObjectId, ObjectId, Options, Vec<ObjectId>);

/// The drawings of each feature of a cell under one set of options. A feature is portrayed when a
/// view first needs it, so that new settings cost only what they show.
pub(crate) type Portrayal = [OnceLock<Box<[Drawing]>>];

/// A slot, and room for the two drawings of a typical feature.
pub(crate) const BYTES_PER_PORTRAYAL: usize =
    size_of::<OnceLock<Box<[Drawing]>>>() + 2 * size_of::<Drawing>();

impl Renderer {
    /// Fails if a font file cannot be read.
    pub fn new(store: Store, config: Config) -> Result<Self, Error> {
        let budget = Arc::new(Budget::new(config.memory, config.release_memory));
        Ok(Self {
            store,
            fonts: Arc::new(Fonts::load(&config.fonts, budget.of(Share::Glyphs))?),
            sprites: Arc::new(Sprites::new(config.library.clone(), budget.of(Share::Sprites))),
            library: config.library,
            coverages: Cache::new(budget.of(Share::Coverages), 4 << 20, |it| it.bytes()),
            borders: Cache::new(budget.of(Share::Borders), 1 << 20, |it| it.bytes()),
            budget,
        })
    }

    /// Makes room in its budget for something that the caller holds, such as a large picture.
    #[doc(hidden)]
    pub fn reserve(&self, bytes: usize) -> Reservation {
        self.budget.reserve(bytes)
    }

    /// A renderer for another library, which shares the cells and fonts that this one has loaded.
    #[doc(hidden)]
    pub fn with_library(&self, library: Arc<Library>) -> Self {
        let sprites = Arc::new(Sprites::new(library.clone(), self.budget.of(Share::Sprites)));
        Self { library, sprites, ..self.clone() }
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
    #[doc(hidden)]
    pub fn fingerprint(&self) -> ObjectId {
        ObjectId::of(
            format!("{}{:?}", self.library.fingerprint(), self.fonts.fingerprints()).as_bytes(),
        )
    }

    /// A piece of the library's artwork on its own, and its pivot in pixels from the top left.
    #[doc(hidden)]
    pub fn artwork(
        &self,
        artwork: &Artwork,
        palette: Palette,
        ratio: f64,
    ) -> Result<(Picture, [f64; 2]), Error> {
        self.sprites.picture(artwork, palette, ratio)
    }

    /// The colour of the halo around labels, if they have one.
    #[doc(hidden)]
    pub fn halo(&self, settings: &Settings) -> Option<Rgb> {
        // Deep water is the palest shade by day and the darkest by night, the opposite of text.
        let colour = self.library.colour("DEPDW").filter(|_| settings.text_halo)?;
        Some(self.library.rgb(colour, settings.palette))
    }

    /// The cell or the overview of an entry.
    pub(crate) fn chart(&self, entry: &Entry, object: ObjectId) -> Result<Arc<Chart>, Error> {
        let load = || Ok(Arc::new(Chart::new(self.cell(entry, object)?, &entry.bounds)));
        self.budget.charts.try_get_with(&object, load)
    }

    pub(crate) fn coverage(&self, entry: &Entry) -> Result<Arc<Coverage>, Error> {
        let load = || Ok(Arc::new(Coverage::new(self.cell(entry, entry.coverage)?, entry)));
        self.coverages.try_get_with(&(entry.coverage, entry.has_ground()), load)
    }

    pub(crate) fn portrayal(&self, key: &PortrayalKey, features: usize) -> Arc<Portrayal> {
        self.budget.portrayals.get_with(key, || (0..features).map(|_| OnceLock::new()).collect())
    }

    /// One of an entry's cells, from the store.
    pub(crate) fn cell(&self, entry: &Entry, object: ObjectId) -> Result<Cell, Error> {
        self.store.cell(object).map_err(|source| Error::unloadable(entry, source))
    }
}
