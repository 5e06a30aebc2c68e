//! Storing objects and publishing versions.

use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;
use rayon::prelude::*;
use senc_model::{Cell, ObjectId};

use crate::backend::{Access, Lock};
use crate::layout::{ObjectKey, VERSIONS, spare_key, version_key};
use crate::object::seal;
use crate::store::{encode, encode_cell};
use crate::version::shard_of;
use crate::{Edit, Error, LogEntry, Snapshot, Store};

/// How often a change starts over because another writer published first.
const RETRIES: usize = 32;

/// The right to add to a store. Writers work side by side, but no garbage is collected while one
/// lives: whatever it has stored, or found stored, is still there when it publishes.
pub struct Writer {
    pub(crate) store: Store,
    lock: Box<dyn Lock>,
    /// The folders with names that must reach the disk before the next manifest does.
    unsynced: Mutex<BTreeSet<String>>,
}

impl Store {
    /// Starts writing, once any garbage collection has ended.
    #[doc(hidden)]
    pub fn writer(&self) -> Result<Writer, Error> {
        let lock = self.backend.lock(Access::Shared).map_err(self.io(""))?;
        Ok(Writer { store: self.locked(), lock, unsynced: Mutex::default() })
    }
}

impl Writer {
    /// Stores a file, unless a sound copy is there already. A damaged one is replaced.
    pub fn put(&self, content: &[u8]) -> Result<ObjectId, Error> {
        let id = ObjectId::of(content);
        self.ensure(&id.key(), id, content)?;
        Ok(id)
    }

    /// Stores a compiled cell.
    pub fn put_cell(&self, cell: &Cell) -> Result<ObjectId, Error> {
        self.put(&encode_cell(cell))
    }

    /// Publishes the version after `parent` in one atomic step, or returns `None` when the edits
    /// change nothing. Fails with [`Error::Conflict`] if `parent` is no longer the newest.
    pub fn publish(&self, parent: &Snapshot, edits: Vec<Edit>) -> Result<Option<Snapshot>, Error> {
        let mut next = parent.clone();
        let changes: Vec<_> = edits.into_iter().filter_map(|edit| next.apply(edit)).collect();
        if changes.is_empty() {
            return self.sync().map(|()| None);
        }
        let touched: BTreeSet<u8> = changes.iter().map(|change| shard_of(&change.cell)).collect();
        let write = |shard: u8| {
            let entries = next.entries().filter(|entry| shard_of(&entry.header.name) == shard);
            let content = encode(&entries.collect::<Vec<_>>());
            let id = self.put(&content)?;
            self.ensure(&spare_key(&id.key()), id, &content)?;
            Ok((shard, id))
        };
        let shards: Vec<_> = touched.into_par_iter().map(write).collect::<Result<_, Error>>()?;
        next.manifest.shards.extend(shards);
        let now = Timestamp::now();
        let applied = Timestamp::from_second(now.as_second()).unwrap_or(now);
        next.manifest.log = LogEntry { version: parent.version() + 1, applied, changes };
        let manifest = encode(&next.manifest);
        next.manifest.id = ObjectId::of(&manifest);
        self.commit(next.version(), &manifest)?;
        Ok(Some(next))
    }

    /// Publishes the edits that `plan` makes for the newest version. Whenever another writer gets
    /// there first, `plan` is asked again.
    pub fn amend<E: From<Error>>(
        &self,
        mut plan: impl FnMut(&Snapshot) -> Result<Vec<Edit>, E>,
    ) -> Result<Option<Snapshot>, E> {
        let mut retries = 0;
        loop {
            let parent = self.store.latest()?;
            match self.publish(&parent, plan(&parent)?) {
                Err(Error::Conflict { .. }) if retries < RETRIES => retries += 1,
                outcome => return Ok(outcome?),
            }
        }
    }

    /// Publishes a new version with the cells of an old one, even if the newest is damaged.
    pub fn revert(&self, version: u64) -> Result<Option<Snapshot>, Error> {
        let old = self.store.snapshot(version)?;
        if let Err(Error::Corrupt { .. }) = self.store.latest() {
            let mut blank = Snapshot::default();
            blank.manifest.log.version = self.store.newest()?;
            return self.publish(&blank, blank.edits_towards(&old));
        }
        self.amend(|parent| Ok(parent.edits_towards(&old)))
    }

    /// Makes all that was stored so far survive a power cut. Publishing does this too.
    pub fn sync(&self) -> Result<(), Error> {
        let folders = std::mem::take(&mut *self.unsynced());
        let sync = |folder: &String| self.store.backend.sync(folder).map_err(self.store.io(folder));
        folders.par_iter().try_for_each(sync).inspect_err(|_| self.unsynced().extend(folders))
    }

    fn commit(&self, version: u64, manifest: &[u8]) -> Result<(), Error> {
        let (store, key) = (&self.store, version_key(version));
        let sealed = store.seal(&key, manifest)?;
        self.sync()?;
        // A number that garbage collection has freed must not be taken again, and a parent that a
        // restored backup lacks must not be built on.
        let overtaken = store.newest()? != version - 1;
        self.lock.check().map_err(store.io(""))?;
        if overtaken || !store.backend.create(&key, &sealed).map_err(store.io(&key))? {
            return Err(Error::Conflict { version });
        }
        for folder in [VERSIONS, ""] {
            store.backend.sync(folder).map_err(store.io(folder))?;
        }
        // The version stands without its spare.
        let spare = spare_key(&key);
        if let Err(error) = store.backend.replace(&spare, &sealed).map_err(store.io(&spare)) {
            store.warn(format!("{error}; `senc verify --repair` adds this spare"));
        }
        Ok(())
    }

    /// Makes a key hold this content.
    pub(crate) fn ensure(&self, key: &str, id: ObjectId, content: &[u8]) -> Result<(), Error> {
        let store = &self.store;
        let sound = match store.read(key) {
            Err(error @ Error::Io { .. }) => return Err(error),
            read => matches!(read, Ok(Some((found, _))) if found == id),
        };
        if !sound {
            let written = seal(id, content).and_then(|sealed| store.backend.replace(key, &sealed));
            written.map_err(store.io(key))?;
        }
        // Even a file that was there may have been left unsynced by a writer that was killed.
        let folders = key.match_indices('/').map(|(end, _)| &key[..end]).chain([""]);
        self.unsynced().extend(folders.map(String::from));
        Ok(())
    }

    fn unsynced(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.unsynced.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
