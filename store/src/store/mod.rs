//! Opening a store, and reading its objects and versions.

mod index;

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub use index::Head;
pub(crate) use index::StoredManifest;
use senc_model::{Cell, ObjectId};

use crate::backend::{Backend, Folder, Memory};
use crate::cache::Cache;
use crate::entry::Entry;
use crate::error::Error;
use crate::format::Format;
use crate::format::envelope::{Unsealed, seal, unseal};
use crate::layout::{MARKER, ObjectKey};
use crate::manifest::{LogEntry, shard_of};
use crate::version::Snapshot;

/// A handle on a store; cheap to clone. Every call may block.
#[derive(Clone)]
pub struct Store {
    pub(crate) backend: Arc<dyn Backend>,
    pub(crate) cache: Option<Arc<Cache>>,
    /// Its user holds the store's lock, so it may put back files that it finds lost.
    pub(crate) is_locked: bool,
    pub(crate) warnings: Option<Arc<dyn Fn(String) + Send + Sync>>,
}

impl Store {
    fn new(backend: Arc<dyn Backend>) -> Self {
        Self { backend, cache: None, is_locked: false, warnings: None }
    }

    /// Opens the store in a folder.
    pub fn open(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_in(Arc::new(Folder::new(folder.as_ref())))
    }

    /// Opens the store in a folder, making it first if the folder is absent or empty.
    pub fn create(folder: impl AsRef<Path>) -> Result<Self, Error> {
        Self::create_in(Arc::new(Folder::new(folder.as_ref())))
    }

    /// Opens the store that a backend holds.
    pub fn open_in(backend: Arc<dyn Backend>) -> Result<Self, Error> {
        let store = Self::new(backend);
        match store.read(MARKER) {
            // A damaged or lost marker loses nothing, and must not bar the way to a repair.
            Ok(Some(_)) | Err(Error::Corrupt { .. }) => Ok(store),
            Ok(None) if store.has_a_version()? => Ok(store),
            Ok(None) => Err(Error::NotAStore { location: store.backend.place("") }),
            Err(error) => Err(error),
        }
    }

    /// Opens the store that a backend holds, making it first if the backend is empty.
    pub fn create_in(backend: Arc<dyn Backend>) -> Result<Self, Error> {
        let store = Self::new(backend);
        let names = store.backend.list("").map_err(store.io(""))?;
        if names.iter().all(|name| name.starts_with('.') || name == "lost+found") {
            let marker = store.seal(MARKER, Format::NEWEST, &[])?;
            store.backend.create(MARKER, &marker).map_err(store.io(MARKER))?;
            store.backend.sync("").map_err(store.io(""))?;
        }
        Self::open_in(store.backend).map_err(|error| match error {
            Error::NotAStore { location } => Error::Occupied { location },
            other => other,
        })
    }

    /// An empty store that lives as long as its handles.
    pub fn in_memory() -> Self {
        Self::create_in(Arc::new(Memory::default())).expect("memory is empty and cannot fail")
    }

    /// Keeps up to `bytes` of the objects that it reads in a local folder.
    #[must_use]
    pub fn cached(self, folder: impl Into<PathBuf>, bytes: u64) -> Self {
        Self { cache: Some(Arc::new(Cache::new(folder.into(), bytes))), ..self }
    }

    pub(crate) fn warning_by(self, tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let told = Mutex::new(HashSet::new());
        let tell_once = move |warning: String| {
            if told.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.clone()) {
                tell(&warning);
            }
        };
        Self { warnings: Some(Arc::new(tell_once)), ..self }
    }

    /// A stored file, checked against its name.
    pub(crate) fn object(&self, id: ObjectId) -> Result<Unsealed, Error> {
        let key = id.key();
        let open = |stored: &[u8]| match unseal(&self.backend.place(&key), stored)? {
            file if file.id == id => Ok(file),
            _ => Err(self.corrupt(&key, "it holds another object")),
        };
        let cached = self.cache.as_ref().and_then(|cache| open(&cache.read(id).ok()?).ok());
        if let Some(file) = cached {
            return Ok(file);
        }
        let stored = self.backend.read(&key).map_err(self.io(&key))?;
        let stored = stored.ok_or_else(|| self.corrupt(&key, "it is missing"))?;
        let file = open(&stored)?;
        if let Some(cache) = &self.cache {
            // A full or read-only cache must not fail a read that succeeded.
            let _ = cache.write(id, &stored);
        }
        Ok(file)
    }

    pub(crate) fn cell(&self, id: ObjectId) -> Result<Cell, Error> {
        let Unsealed { format, content, .. } = self.object(id)?;
        format.decode_cell(&content).map_err(|cause| self.corrupt(&id.key(), cause))
    }

    /// The newest version; an empty one if nothing is published yet.
    pub fn latest(&self) -> Result<Snapshot, Error> {
        let mut newest = self.newest()?;
        while newest > 0 {
            match self.snapshot(newest) {
                // It was collected in the meantime, or a backup was restored.
                Err(Error::NoSuchVersion { .. }) if self.newest()? != newest => {
                    newest = self.newest()?;
                }
                outcome => return outcome,
            }
        }
        Ok(Snapshot::default())
    }

    /// One version.
    pub fn snapshot(&self, version: u64) -> Result<Snapshot, Error> {
        self.snapshot_beside(version, &Snapshot::default())
    }

    pub(crate) fn snapshot_beside(
        &self,
        version: u64,
        other: &Snapshot,
    ) -> Result<Snapshot, Error> {
        let StoredManifest { manifest, id, format } = self.manifest(version)?;
        let is_shared =
            |number: u8| other.manifest.shards.get(&number) == manifest.shards.get(&number);
        let shared = other.entries().filter(|entry| is_shared(shard_of(&entry.header.name)));
        let mut entries: Vec<Arc<Entry>> = shared.cloned().collect();
        for (_, &shard) in manifest.shards.iter().filter(|(number, _)| !is_shared(**number)) {
            entries.extend(match self.shard(shard) {
                // Garbage collection drops a manifest before its shards.
                Err(damage @ Error::Corrupt { .. }) => self.manifest(version).and(Err(damage)),
                read => read,
            }?);
        }
        let named = entries.into_iter().map(|entry| (entry.header.name.clone(), entry));
        Ok(Snapshot { entries: named.collect(), manifest, id, format })
    }

    /// Every version, newest first.
    pub fn log(&self) -> Result<Vec<LogEntry>, Error> {
        let manifests = self.versions()?.into_iter().rev().map(|version| self.manifest(version));
        let kept = manifests.filter(|read| !matches!(read, Err(Error::NoSuchVersion { .. })));
        kept.map(|manifest| Ok(manifest?.manifest.log)).collect()
    }

    /// For one who holds the lock. A copy in the cache says nothing of what the store holds.
    pub(crate) fn locked(&self) -> Self {
        Self { cache: None, is_locked: true, ..self.clone() }
    }

    pub(crate) fn warn(&self, warning: String) {
        if let Some(tell) = &self.warnings {
            tell(warning);
        }
    }

    /// Other programs' folders can have a `versions` too, so a manifest must be read to tell.
    fn has_a_version(&self) -> Result<bool, Error> {
        let foreign = [ErrorKind::NotADirectory, ErrorKind::IsADirectory];
        match self.versions().and_then(|all| all.last().map(|&it| self.manifest(it)).transpose()) {
            Ok(newest) => Ok(newest.is_some()),
            Err(Error::Io { source, .. }) if foreign.contains(&source.kind()) => Ok(false),
            Err(Error::Corrupt { .. } | Error::NoSuchVersion { .. }) => Ok(false),
            Err(error) => Err(error),
        }
    }

    pub(crate) fn read(&self, key: &str) -> Result<Option<Unsealed>, Error> {
        let stored = self.backend.read(key).map_err(self.io(key))?;
        stored.map(|stored| unseal(&self.backend.place(key), &stored)).transpose()
    }

    pub(crate) fn seal(&self, key: &str, format: Format, content: &[u8]) -> Result<Vec<u8>, Error> {
        seal(format, ObjectId::of(content), content).map_err(self.io(key))
    }

    pub(crate) fn corrupt(&self, key: &str, cause: impl ToString) -> Error {
        Error::Corrupt { place: self.backend.place(key), cause: cause.to_string() }
    }

    pub(crate) fn io(&self, key: &str) -> impl FnOnce(std::io::Error) -> Error {
        move |source| Error::Io { place: self.backend.place(key), source }
    }
}
