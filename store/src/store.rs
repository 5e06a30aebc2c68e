//! Opening a store, and reading its objects and versions.

use std::collections::HashSet;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use senc_model::{Cell, ObjectId};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::backend::{Backend, Folder, Memory};
use crate::cache::Cache;
use crate::layout::{MARKER, ObjectKey};
use crate::object::{seal, unseal};
use crate::version::shard_of;
use crate::{Entry, Error, LogEntry, Snapshot};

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
            store.backend.create(MARKER, &store.seal(MARKER, &[])?).map_err(store.io(MARKER))?;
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

    /// Calls `tell` once for each fault that it works around, such as a lost manifest.
    #[doc(hidden)]
    #[must_use]
    pub fn warning_by(self, tell: impl Fn(&str) + Send + Sync + 'static) -> Self {
        let told = Mutex::new(HashSet::new());
        let tell_once = move |warning: String| {
            if told.lock().unwrap_or_else(PoisonError::into_inner).insert(warning.clone()) {
                tell(&warning);
            }
        };
        Self { warnings: Some(Arc::new(tell_once)), ..self }
    }

    /// A stored file, checked against its name.
    #[doc(hidden)]
    pub fn get(&self, id: ObjectId) -> Result<Vec<u8>, Error> {
        let key = id.key();
        let open = |stored: &[u8]| match unseal(&self.backend.place(&key), stored)? {
            (found, content) if found == id => Ok(content),
            _ => Err(self.corrupt(&key, "it holds another object")),
        };
        let cached = self.cache.as_ref().and_then(|cache| open(&cache.read(id).ok()?).ok());
        if let Some(content) = cached {
            return Ok(content);
        }
        let stored = self.backend.read(&key).map_err(self.io(&key))?;
        let stored = stored.ok_or_else(|| self.corrupt(&key, "it is missing"))?;
        let content = open(&stored)?;
        if let Some(cache) = &self.cache {
            // A full or read-only cache must not fail a read that succeeded.
            let _ = cache.write(id, &stored);
        }
        Ok(content)
    }

    /// The name that a compiled cell has in any store.
    #[doc(hidden)]
    pub fn cell_id(cell: &Cell) -> ObjectId {
        ObjectId::of(&encode_cell(cell))
    }

    /// Loads a compiled cell, with every reference inside it checked.
    #[doc(hidden)]
    pub fn cell(&self, id: ObjectId) -> Result<Cell, Error> {
        let key = id.key();
        let mut cell: Cell = self.decode(&key, &self.get(id)?)?;
        cell.validate().map_err(|cause| self.corrupt(&key, cause))?;
        Ok(cell)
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

    /// One version, which takes from another what the two have in common. That saves reading those
    /// entries, and holding them twice.
    #[doc(hidden)]
    pub fn snapshot_beside(&self, version: u64, other: &Snapshot) -> Result<Snapshot, Error> {
        let manifest = self.manifest(version)?;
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
        Ok(Snapshot { entries: named.collect(), manifest })
    }

    /// Every version, newest first.
    pub fn log(&self) -> Result<Vec<LogEntry>, Error> {
        let manifests = self.versions()?.into_iter().rev().map(|version| self.manifest(version));
        let kept = manifests.filter(|read| !matches!(read, Err(Error::NoSuchVersion { .. })));
        kept.map(|manifest| Ok(manifest?.log)).collect()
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

    pub(crate) fn read(&self, key: &str) -> Result<Option<(ObjectId, Vec<u8>)>, Error> {
        let stored = self.backend.read(key).map_err(self.io(key))?;
        stored.map(|stored| unseal(&self.backend.place(key), &stored)).transpose()
    }

    pub(crate) fn seal(&self, key: &str, content: &[u8]) -> Result<Vec<u8>, Error> {
        seal(ObjectId::of(content), content).map_err(self.io(key))
    }

    pub(crate) fn decode<T: DeserializeOwned>(
        &self,
        key: &str,
        content: &[u8],
    ) -> Result<T, Error> {
        postcard::from_bytes(content)
            .map_err(|error| self.corrupt(key, format!("it does not decode ({error})")))
    }

    pub(crate) fn corrupt(&self, key: &str, cause: impl Into<String>) -> Error {
        Error::Corrupt { place: self.backend.place(key), cause: cause.into() }
    }

    pub(crate) fn io(&self, key: &str) -> impl FnOnce(std::io::Error) -> Error {
        move |source| Error::Io { place: self.backend.place(key), source }
    }
}

pub(crate) fn encode(value: &impl Serialize) -> Vec<u8> {
    encode_within(value, 0)
}

pub(crate) fn encode_cell(cell: &Cell) -> Vec<u8> {
    encode_within(
        cell,
        5 * cell.edges.vertex_count() + 32 * cell.edges.len() + 256 * cell.features.len(),
    )
}

fn encode_within(value: &impl Serialize, likely_bytes: usize) -> Vec<u8> {
    postcard::to_extend(value, Vec::with_capacity(likely_bytes))
        .expect("the model holds only sequences of known length")
}
