//! Reading and writing objects, and publishing versions.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::Arc;

use jiff::Timestamp;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::backend::{Backend, Folder, Memory};
use crate::object::{seal, unseal};
use crate::version::{Manifest, shard_of};
use crate::{Cell, Edit, Entry, Error, LogEntry, ObjectId, Snapshot};

/// The file whose presence makes a folder a store.
const MARKER: &str = "senc-store";

/// A handle on a store; cheap to clone.
#[derive(Clone)]
pub struct Store {
    backend: Arc<dyn Backend>,
}

impl Store {
    /// Opens an existing store.
    pub fn open(location: impl AsRef<Path>) -> Result<Self, Error> {
        let location = location.as_ref();
        let store = Self { backend: Arc::new(Folder(location.to_owned())) };
        match store.read(MARKER)? {
            Some(_) => Ok(store),
            None => Err(Error::NotAStore { location: location.display().to_string() }),
        }
    }

    /// Opens a store, making it first if the folder is absent or empty.
    pub fn create(location: impl AsRef<Path>) -> Result<Self, Error> {
        let location = location.as_ref();
        let store = Self { backend: Arc::new(Folder(location.to_owned())) };
        let names = store.backend.list("").map_err(store.io(""))?;
        if !names.iter().any(|name| name == MARKER) {
            if names.iter().any(|name| !name.starts_with('.') && name != "lost+found") {
                return Err(Error::Occupied { location: location.display().to_string() });
            }
            store.write(MARKER, ObjectId::of(&[]), &[])?;
        }
        Self::open(location)
    }

    /// An empty store that lives as long as its handles.
    pub fn in_memory() -> Self {
        Self { backend: Arc::new(Memory::default()) }
    }

    /// Stores a file. Storing it again costs only its hash.
    pub fn put(&self, content: &[u8]) -> Result<ObjectId, Error> {
        let id = ObjectId::of(content);
        let key = id.key();
        if !self.backend.contains(&key).map_err(self.io(&key))? {
            self.write(&key, id, content)?;
        }
        Ok(id)
    }

    /// A stored file, checked against its name.
    pub fn get(&self, id: ObjectId) -> Result<Vec<u8>, Error> {
        let key = id.key();
        match self.read(&key)? {
            Some((found, content)) if found == id => Ok(content),
            Some(_) => Err(self.corrupt(&key, "it holds another object")),
            None => Err(self.corrupt(&key, "it is missing")),
        }
    }

    /// Stores a compiled cell.
    pub fn put_cell(&self, cell: &Cell) -> Result<ObjectId, Error> {
        self.put(&encode(cell))
    }

    /// The name that a compiled cell has in any store.
    pub fn cell_id(cell: &Cell) -> ObjectId {
        ObjectId::of(&encode(cell))
    }

    /// Loads a compiled cell, with every reference inside it checked.
    pub fn cell(&self, id: ObjectId) -> Result<Cell, Error> {
        let key = id.key();
        let mut cell: Cell = self.decode(&key, &self.get(id)?)?;
        cell.validate().map_err(|cause| self.corrupt(&key, cause))?;
        Ok(cell)
    }

    /// The numbers of all versions, oldest first.
    pub fn versions(&self) -> Result<Vec<u64>, Error> {
        let names = self.backend.list("versions").map_err(self.io("versions"))?;
        let mut versions: Vec<u64> = names.iter().filter_map(|name| name.parse().ok()).collect();
        versions.sort_unstable();
        Ok(versions)
    }

    /// The newest version; an empty one if nothing is published yet.
    pub fn latest(&self) -> Result<Snapshot, Error> {
        self.versions()?.last().map_or_else(|| Ok(Snapshot::default()), |&last| self.snapshot(last))
    }

    /// One version.
    pub fn snapshot(&self, version: u64) -> Result<Snapshot, Error> {
        let mut snapshot = Snapshot { manifest: self.manifest(version)?, ..Snapshot::default() };
        for &shard in snapshot.manifest.shards.values() {
            let entries: Vec<Arc<Entry>> = self.decode(&shard.key(), &self.get(shard)?)?;
            let named = entries.into_iter().map(|entry| (entry.header.name.clone(), entry));
            snapshot.entries.extend(named);
        }
        Ok(snapshot)
    }

    /// Every version, newest first.
    pub fn log(&self) -> Result<Vec<LogEntry>, Error> {
        self.versions()?.into_iter().rev().map(|version| Ok(self.manifest(version)?.log)).collect()
    }

    /// Publishes the version after `parent` in one atomic step, or returns `None` when the edits
    /// change nothing. Fails with [`Error::Conflict`] if `parent` is no longer the newest.
    pub fn publish(&self, parent: &Snapshot, edits: Vec<Edit>) -> Result<Option<Snapshot>, Error> {
        let mut next = parent.clone();
        let changes: Vec<_> = edits.into_iter().filter_map(|edit| next.apply(edit)).collect();
        if changes.is_empty() {
            return Ok(None);
        }
        let touched: BTreeSet<u8> = changes.iter().map(|change| shard_of(&change.cell)).collect();
        for shard in touched {
            let entries = next.entries().filter(|entry| shard_of(&entry.header.name) == shard);
            let id = self.put(&encode(&entries.collect::<Vec<_>>()))?;
            next.manifest.shards.insert(shard, id);
        }
        let version = parent.version() + 1;
        let now = Timestamp::now();
        let applied = Timestamp::from_second(now.as_second()).unwrap_or(now);
        next.manifest.log = LogEntry { version, applied, changes };
        let content = encode(&next.manifest);
        if self.write(&version_key(version), ObjectId::of(&content), &content)? {
            Ok(Some(next))
        } else {
            Err(Error::Conflict { version })
        }
    }

    fn manifest(&self, version: u64) -> Result<Manifest, Error> {
        let key = version_key(version);
        let (_, content) = self.read(&key)?.ok_or(Error::NoSuchVersion { version })?;
        self.decode(&key, &content)
    }

    fn read(&self, key: &str) -> Result<Option<(ObjectId, Vec<u8>)>, Error> {
        let stored = self.backend.read(key).map_err(self.io(key))?;
        stored.map(|stored| unseal(&self.backend.place(key), &stored)).transpose()
    }

    fn write(&self, key: &str, id: ObjectId, content: &[u8]) -> Result<bool, Error> {
        seal(id, content).and_then(|sealed| self.backend.create(key, &sealed)).map_err(self.io(key))
    }

    fn decode<T: DeserializeOwned>(&self, key: &str, content: &[u8]) -> Result<T, Error> {
        postcard::from_bytes(content)
            .map_err(|error| self.corrupt(key, format!("it does not decode ({error})")))
    }

    fn corrupt(&self, key: &str, cause: impl Into<String>) -> Error {
        Error::Corrupt { place: self.backend.place(key), cause: cause.into() }
    }

    fn io(&self, key: &str) -> impl FnOnce(std::io::Error) -> Error {
        move |source| Error::Io { place: self.backend.place(key), source }
    }
}

fn version_key(version: u64) -> String {
    format!("versions/{version:010}")
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("the model holds only sequences of known length")
}
