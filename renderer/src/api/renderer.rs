//! The long-lived part of drawing: the store, the library, the fonts and the caches.

use std::path::PathBuf;
use std::sync::Arc;

use senc_charts::Loader;
use senc_charts::budget::{Budget, Share};
use senc_preslib::Library;
use senc_store::{Snapshot, Store};

use super::Atlas;
use crate::Error;
use crate::locale::Locales;
use crate::quilt::Resources;
use crate::raster::Sprites;
use crate::scene::placement::Recent;
use crate::text::Fonts;

/// How to set a [`Renderer`] up.
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// The presentation library.
    pub library: Arc<Library>,
    /// Font files for scripts beyond the bundled Latin, Greek and Cyrillic.
    pub fonts: Vec<PathBuf>,
    /// Files of further languages for the setting `locale`, each named like `hu.txt`.
    pub translations: Vec<PathBuf>,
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
            translations: Vec::new(),
            memory: 384 << 20,
            release_memory: || (),
        }
    }
}

/// Draws any version of one store. Clones share their caches.
#[derive(Clone)]
pub struct Renderer {
    pub(crate) resources: Resources,
    pub(crate) sprites: Arc<Sprites>,
    pub(super) placements: Arc<Recent>,
}

impl Renderer {
    /// Fails if a font or a translation cannot be read.
    pub fn new(store: Store, config: Config) -> Result<Self, Error> {
        let budget = Budget::new(config.memory, config.release_memory);
        let fonts = Fonts::load(&config.fonts, budget.of(Share::Glyphs))?;
        let mut resources = Resources::new(Loader::new(store, budget), config.library, fonts);
        resources.locales = Locales::load(&config.translations)?.into();
        Ok(Self::with(resources))
    }

    pub(crate) fn with(resources: Resources) -> Self {
        let budget = resources.loader.budget();
        Self {
            sprites: Arc::new(Sprites::new(resources.library.clone(), budget.of(Share::Sprites))),
            placements: Arc::new(Recent::new(budget.of(Share::Placements))),
            resources,
        }
    }

    /// Indexes a version for drawing. No cell is loaded until a view needs it.
    pub fn atlas(&self, snapshot: Snapshot) -> Atlas {
        Atlas::new(self.clone(), snapshot)
    }

    /// The store that it draws from.
    pub fn store(&self) -> &Store {
        self.resources.loader.store()
    }

    /// The library that it draws by.
    pub fn library(&self) -> &Arc<Library> {
        &self.resources.library
    }
}
