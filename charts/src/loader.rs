//! Reading cells from a store, and keeping them within the budget.

use std::sync::Arc;

use senc_model::{Catalogue, Cell, ObjectId, Product};
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_store::{Entry, Store};

use crate::Error;
use crate::budget::{Budget, Share};
use crate::cache::Cache;
use crate::chart::{Border, BorderKey, Chart, Coverage};

/// Serves every version of one store. Clones share their caches.
#[derive(Clone)]
pub struct Loader {
    store: Store,
    budget: Arc<Budget>,
    catalogue: Arc<Catalogue>,
    /// By the stored cell; and for an overlay, by the catalogue that gave its values their types.
    charts: Cache<(ObjectId, Option<ObjectId>), Arc<Chart>>,
    /// By the stored coverage, and whether its cell has ground.
    coverages: Cache<(ObjectId, bool), Arc<Coverage>>,
    borders: Cache<BorderKey, Arc<Border>>,
}

impl Loader {
    pub fn new(store: Store, budget: Arc<Budget>) -> Self {
        let charts =
            Cache::keeping_outsized(budget.of(Share::Charts), |it: &Arc<Chart>| it.bytes());
        Self {
            store,
            catalogue: Arc::default(),
            charts: budget.make_elastic(Share::Charts, charts),
            coverages: Cache::new(budget.of(Share::Coverages), 4 << 20, |it| it.bytes()),
            borders: Cache::new(budget.of(Share::Borders), 1 << 20, |it| it.bytes()),
            budget,
        }
    }

    /// One that reads overlays by another catalogue, and shares the caches.
    #[must_use]
    pub fn with_catalogue(self, catalogue: Arc<Catalogue>) -> Self {
        Self { catalogue, ..self }
    }

    pub fn store(&self) -> &Store {
        &self.store
    }

    pub fn budget(&self) -> &Arc<Budget> {
        &self.budget
    }

    /// The cell or the overview of an entry.
    pub fn chart(&self, entry: &Entry, object: ObjectId) -> Result<Arc<Chart>, Error> {
        let load = || Ok(Arc::new(Chart::new(self.cell(entry, object)?, &entry.bounds)));
        let typed_by = (entry.header.product == Product::Mio).then(|| self.catalogue.fingerprint());
        self.charts.try_get_with(&(object, typed_by), load)
    }

    /// What stands on an entry's sketch, under a name of its own.
    pub fn signposts(&self, entry: &Entry) -> Result<Option<(ObjectId, Arc<Chart>)>, Error> {
        let Some(signposts) = &entry.contents().signposts else { return Ok(None) };
        let load = || {
            let cell = signposts.cell().map_err(|source| Error::unloadable(entry, source))?;
            Ok(Arc::new(Chart::of_signposts(cell, &entry.bounds)))
        };
        let name = ObjectId::of_all([entry.cell()]);
        Ok(Some((name, self.charts.try_get_with(&(name, None), load)?)))
    }

    pub fn coverage(&self, entry: &Entry) -> Result<Arc<Coverage>, Error> {
        let load =
            || Ok(Arc::new(Coverage::new(self.cell(entry, entry.contents().coverage)?, entry)));
        self.coverages.try_get_with(&(entry.contents().coverage, entry.has_ground()), load)
    }

    pub fn border(&self, key: &BorderKey, find: impl FnOnce() -> Border) -> Arc<Border> {
        self.borders.get_with(key, || Arc::new(find()))
    }

    /// One of an entry's cells, past the caches.
    pub(crate) fn cell(&self, entry: &Entry, object: ObjectId) -> Result<Cell, Error> {
        let mut cell =
            self.store.cell(object).map_err(|source| Error::unloadable(entry, source))?;
        cell.apply_catalogue(&self.catalogue);
        Ok(cell)
    }
}
