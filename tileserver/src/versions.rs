//! The versions of the store that are being served, and the taking up of new ones. A restored or
//! rebuilt store gives old numbers to other charts, so a version is known by its manifest.

use std::sync::{Arc, PoisonError, RwLock};
use std::time::{Duration, Instant};

use senc_model::ObjectId;
use senc_preslib::Library;
use senc_preslib::internal::LibraryInternals;
use senc_renderer::internal::{AtlasInternals, RendererInternals};
use senc_renderer::{Atlas, Renderer};
use senc_store::internal::{Head, SnapshotInternals, StoreInternals};
use senc_store::{Error, Snapshot, Store};
use tokio::sync::Mutex;
use tokio::task::spawn_blocking;

use crate::cache::Cache;
use crate::pin::pins_other_cells;
use crate::problem::Problem;

const POLL_EVERY: Duration = Duration::from_millis(500);
const OLDER_VERSIONS_KEPT: u64 = 8;
/// How long an older version stays open without a request.
const KEPT_IDLE: Duration = Duration::from_secs(300);

pub(crate) struct Versions {
    store: Store,
    /// The version to serve in place of the newest.
    chosen: Option<u64>,
    /// A request takes its own handle, so it sees one version from start to end.
    current: RwLock<Current>,
    /// The other versions that requests have named.
    others: Cache<OtherKey, Arc<Other>>,
    last_poll: Mutex<Poll>,
}

#[derive(Clone)]
struct Current {
    atlas: Arc<Atlas>,
    head: Head,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct OtherKey {
    /// The store's head when the version was opened.
    head: Head,
    version: u64,
    library: ObjectId,
}

struct Other {
    atlas: Arc<Atlas>,
    last_used: RwLock<Instant>,
}

impl Other {
    fn mark_used(&self) -> Arc<Atlas> {
        *self.last_used.write().unwrap_or_else(PoisonError::into_inner) = Instant::now();
        self.atlas.clone()
    }

    fn is_idle(&self) -> bool {
        self.last_used.read().unwrap_or_else(PoisonError::into_inner).elapsed() > KEPT_IDLE
    }
}

/// One check of the store for a change.
struct Poll {
    began: Instant,
    fault: Option<String>,
}

impl Versions {
    pub(crate) fn new(renderer: Renderer, chosen: Option<u64>) -> Result<Self, Error> {
        let warn = |cause: &str| tracing::warn!(?cause, "the store needs a repair");
        let store = renderer.store().clone().warning_by(warn);
        let snapshot = chosen.map_or_else(|| store.latest(), |version| store.snapshot(version))?;
        let atlas = Arc::new(renderer.atlas(snapshot));
        Ok(Self {
            store,
            chosen,
            current: RwLock::new(Current { atlas, head: Head::default() }),
            others: Cache::new(OLDER_VERSIONS_KEPT, |_, _| 1),
            last_poll: Mutex::new(Poll { began: Instant::now(), fault: None }),
        })
    }

    pub(crate) fn current(&self) -> Arc<Atlas> {
        self.current_with_head().atlas
    }

    fn current_with_head(&self) -> Current {
        self.current.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(crate) async fn get(&self, version: u64) -> Result<Arc<Atlas>, Problem> {
        let Current { atlas: current, head } = self.current_with_head();
        if current.snapshot().version() == version {
            return Ok(current);
        }
        let key =
            OtherKey { head, version, library: current.renderer().library().rules().fingerprint() };
        if let Some(other) = self.others.get(&key) {
            return Ok(other.mark_used());
        }
        // An index of waterways is far larger than the rest of an atlas, so opening a version
        // closes those that have built one.
        self.others.retain(|other| !other.atlas.navigator().has_waterways());
        let store = self.store.clone();
        let opening = async move {
            let atlas = spawn_blocking(move || open(&store, version, current)).await??;
            Ok(Arc::new(Other { atlas, last_used: RwLock::new(Instant::now()) }))
        };
        Ok(self.others.get_or_compute(key, opening).await?.mark_used())
    }

    /// The version, unless the URL's `build` was handed out for other cells under its number.
    pub(crate) async fn get_pinned(
        &self,
        version: u64,
        build: Option<&str>,
    ) -> Result<Arc<Atlas>, Problem> {
        let fits = |atlas: &Atlas| !build.is_some_and(|it| pins_other_cells(it, atlas.snapshot()));
        let atlas = self.get(version).await?;
        if fits(&atlas) {
            return Ok(atlas);
        }
        // The URL may be from a replica that saw the store change first.
        self.poll().await;
        Some(self.get(version).await?).filter(|atlas| fits(atlas)).ok_or_else(|| {
            Problem::not_found(format!(
                "version {version} no longer has the charts that this URL pins: \
                 fetch the TileJSON or the style again"
            ))
        })
    }

    /// Draws by this library from now on, and says whether it differs from the last.
    pub(crate) fn use_library(&self, library: Arc<Library>) -> bool {
        let Current { atlas: old, head } = self.current_with_head();
        if old.renderer().library().rules().fingerprint() == library.rules().fingerprint() {
            return false;
        }
        // A version that is taken up meanwhile is lost, and taken up again by the next poll.
        let atlas = old.renderer().with_library(library).atlas(old.snapshot().clone());
        *self.current.write().unwrap_or_else(PoisonError::into_inner) =
            Current { atlas: Arc::new(atlas), head };
        self.others.clear();
        true
    }

    /// Takes up each change of the store, until this future is dropped.
    pub(crate) async fn follow(&self) {
        loop {
            tokio::time::sleep(POLL_EVERY).await;
            self.others.retain(|other| !other.is_idle());
            self.poll().await;
        }
    }

    /// Checks the store for a change. Callers that arrive together share one check, and a lasting
    /// fault is logged once.
    async fn poll(&self) {
        let asked = Instant::now();
        let mut last = self.last_poll.lock().await;
        if last.began > asked {
            return;
        }
        let began = Instant::now();
        let fault = self.take_up_change().await.err().map(|fault| fault.to_string());
        if let Some(cause) = fault.as_ref().filter(|_| fault != last.fault) {
            tracing::warn!(?cause, "cannot look for a new version");
        }
        *last = Poll { began, fault };
    }

    async fn take_up_change(&self) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        let (store, old) = (self.store.clone(), self.current_with_head());
        let head = spawn_blocking(move || store.head(old.head)).await??;
        // A store that is being swapped looks empty for a moment, which must not blank the map.
        if head.version == 0 && old.atlas.snapshot().version() > 0 {
            return Err("the store is gone or has no version, so the last one stays".into());
        }
        if head == old.head {
            return Ok(());
        }
        let (store, beside) = (self.store.clone(), old.atlas.clone());
        let version = self.chosen.unwrap_or(head.version);
        let atlas = spawn_blocking(move || open(&store, version, beside)).await??;
        let mut current = self.current.write().unwrap_or_else(PoisonError::into_inner);
        // If the library was edited meanwhile, the next poll opens the version again.
        if Arc::ptr_eq(atlas.renderer().library(), current.atlas.renderer().library()) {
            log_change(old.atlas.snapshot(), atlas.snapshot());
            *current = Current { atlas, head };
            self.others.clear();
        }
        Ok(())
    }
}

/// A version as the store has it now. It is `current` itself if nothing differs.
fn open(store: &Store, version: u64, current: Arc<Atlas>) -> Result<Arc<Atlas>, Error> {
    let snapshot = store.snapshot_beside(version, current.snapshot())?;
    if snapshot.id() == current.snapshot().id() {
        return Ok(current);
    }
    Ok(Arc::new(current.renderer().atlas(snapshot)))
}

fn log_change(old: &Snapshot, new: &Snapshot) {
    let (was, version) = (old.version(), new.version());
    if version > was {
        tracing::info!(version, "serving a new version");
    } else if version == was && new.former_fingerprint() == Some(old.fingerprint()) {
        tracing::info!(version, "serving the upgraded store");
    } else if new.id() != old.id() {
        tracing::warn!(version, was, "the store was restored or replaced: serving what it has now");
    }
}
