//! The versions of the store that are being served, and the taking up of new ones.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::Duration;

use moka::future::Cache;
use senc_preslib::Library;
use senc_renderer::{Atlas, Renderer};
use senc_store::ObjectId;

use crate::problem::Problem;

const POLL_EVERY: Duration = Duration::from_millis(500);
const OLDER_VERSIONS_KEPT: u64 = 8;
const KEPT_IDLE: Duration = Duration::from_secs(300);

pub(crate) struct Versions {
    pinned: bool,
    /// A request takes its own handle, so it sees one version from start to end.
    current: RwLock<Arc<Atlas>>,
    /// By version and library.
    others: Cache<(u64, ObjectId), Arc<Atlas>>,
}

impl Versions {
    pub(crate) fn new(renderer: Renderer, pinned: Option<u64>) -> Result<Self, senc_store::Error> {
        let store = renderer.store();
        let snapshot = pinned.map_or_else(|| store.latest(), |version| store.snapshot(version))?;
        Ok(Self {
            current: RwLock::new(Arc::new(renderer.atlas(snapshot))),
            others: Cache::builder()
                .max_capacity(OLDER_VERSIONS_KEPT)
                .time_to_idle(KEPT_IDLE)
                .build(),
            pinned: pinned.is_some(),
        })
    }

    pub(crate) fn current(&self) -> Arc<Atlas> {
        self.current.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) async fn get(&self, version: u64) -> Result<Arc<Atlas>, Problem> {
        let current = self.current();
        if current.snapshot().version() == version {
            return Ok(current);
        }
        let key = (version, current.renderer().library().fingerprint());
        if !self.others.contains_key(&key) {
            // Indexes are far larger than the rest of an atlas, so few may keep theirs.
            for (other, _) in self.others.iter().filter(|(_, atlas)| atlas.has_waterways()) {
                self.others.invalidate(&*other).await;
            }
        }
        self.others.try_get_with(key, open(current, version)).await.map_err(Arc::unwrap_or_clone)
    }

    /// Draws by this library from now on, and says whether it is another one.
    pub(crate) fn use_library(&self, library: Arc<Library>) -> bool {
        let old = self.current();
        if old.renderer().library().fingerprint() == library.fingerprint() {
            return false;
        }
        // A version that is taken up meanwhile is lost, and taken up again by the next poll.
        let atlas = old.renderer().with_library(library).atlas(old.snapshot().clone());
        *self.current.write().unwrap_or_else(PoisonError::into_inner) = Arc::new(atlas);
        self.others.invalidate_all();
        true
    }

    /// Takes up each new version, for as long as it is polled.
    pub(crate) async fn follow(&self) {
        let mut last_fault = String::new();
        loop {
            tokio::time::sleep(POLL_EVERY).await;
            self.others.run_pending_tasks().await;
            if self.pinned {
                continue;
            }
            match self.take_up_newest().await {
                Ok(()) => last_fault.clear(),
                Err(fault) if fault.to_string() == last_fault => {}
                Err(fault) => {
                    last_fault = fault.to_string();
                    tracing::warn!(cause = ?last_fault, "cannot look for a new version");
                }
            }
        }
    }

    async fn take_up_newest(&self) -> Result<(), Problem> {
        let store = self.current().renderer().store().clone();
        let newest = tokio::task::spawn_blocking(move || store.versions()).await??.pop();
        if let Some(version) = newest.filter(|newest| *newest > self.current().snapshot().version())
        {
            let atlas = open(self.current(), version).await?;
            let mut current = self.current.write().unwrap_or_else(PoisonError::into_inner);
            // If the library was edited meanwhile, the next poll opens the version again.
            if !Arc::ptr_eq(atlas.renderer().library(), current.renderer().library()) {
                return Ok(());
            }
            *current = atlas;
            tracing::info!(version, "serving a new version");
        }
        Ok(())
    }
}

async fn open(current: Arc<Atlas>, version: u64) -> Result<Arc<Atlas>, Problem> {
    let open = move || {
        let snapshot = current.renderer().store().snapshot_beside(version, current.snapshot())?;
        Ok(Arc::new(current.renderer().atlas(snapshot)))
    };
    tokio::task::spawn_blocking(open).await?
}
