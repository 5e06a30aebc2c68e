//! Storing objects and publishing versions.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::sync::{Mutex, MutexGuard, PoisonError};

use jiff::Timestamp;
use rayon::prelude::*;
use senc_model::{Cell, ObjectId};

use crate::backend::{Access, Lock};
use crate::entry::Entry;
use crate::error::Error;
use crate::format::Format;
use crate::format::envelope::seal;
use crate::layout::{MARKER, ObjectKey, VERSIONS, spare_key, version_key};
use crate::manifest::{LogEntry, shard_of};
use crate::store::Store;
use crate::version::{Edit, Snapshot};

/// How often a change starts over because another writer published first.
const RETRIES: usize = 32;

/// The right to add to a store. Writers work side by side, but no garbage is collected while one
/// lives: whatever it has stored, or found stored, is still there when it publishes.
pub struct Writer {
    pub(crate) store: Store,
    pub(crate) format: Format,
    pub(crate) lock: Box<dyn Lock>,
    /// The folders with names that must reach the disk before the next manifest does.
    unsynced: Mutex<BTreeSet<String>>,
}

impl Writer {
    /// Waits for the lock. No upgrade can change the store's format while it is held.
    pub(crate) fn new(store: &Store, access: Access) -> Result<Self, Error> {
        let lock = store.backend.lock(access).map_err(store.io(""))?;
        let store = store.locked();
        Ok(Self { format: store.format()?, store, lock, unsynced: Mutex::default() })
    }

    /// The format that it writes.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Stores a file, unless a sound copy is there already. A damaged one is replaced.
    pub fn put(&self, content: &[u8]) -> Result<ObjectId, Error> {
        let id = ObjectId::of(content);
        // A file's content is the same in every format, so an older envelope serves too.
        self.ensure(&id.key(), Format::One..=self.format, id, content)?;
        Ok(id)
    }

    /// Stores a compiled cell.
    pub fn put_cell(&self, cell: &Cell) -> Result<ObjectId, Error> {
        self.put_encoded(&self.format.encode_cell(cell)?)
    }

    /// Stores a shard and its spare.
    pub(crate) fn put_shard<'a>(
        &self,
        entries: impl Iterator<Item = &'a Entry>,
    ) -> Result<ObjectId, Error> {
        let content = self.format.encode_shard(entries)?;
        let id = self.put_encoded(&content)?;
        self.ensure(&spare_key(&id.key()), self.format..=self.format, id, &content)?;
        Ok(id)
    }

    fn put_encoded(&self, content: &[u8]) -> Result<ObjectId, Error> {
        let id = ObjectId::of(content);
        self.ensure(&id.key(), self.format..=self.format, id, content)?;
        Ok(id)
    }

    /// Publishes the version after `parent` in one atomic step, or returns `None` when the edits
    /// change nothing. Fails with [`Error::Conflict`] if `parent` is no longer the newest.
    pub fn publish(&self, parent: &Snapshot, edits: Vec<Edit>) -> Result<Option<Snapshot>, Error> {
        if parent.format != self.format && !parent.manifest.shards.is_empty() {
            // The store was upgraded since the parent was read.
            return Err(Error::Conflict { version: parent.version() + 1 });
        }
        let mut next = parent.clone();
        let changes: Vec<_> = edits.into_iter().filter_map(|edit| next.apply(edit)).collect();
        if changes.is_empty() {
            return self.sync().map(|()| None);
        }
        let touched: BTreeSet<u8> = changes.iter().map(|change| shard_of(&change.cell)).collect();
        let write = |shard: u8| {
            let entries = next.entries().filter(|entry| shard_of(&entry.header.name) == shard);
            Ok((shard, self.put_shard(entries.map(|entry| &**entry))?))
        };
        let shards: Vec<_> = touched.into_par_iter().map(write).collect::<Result<_, Error>>()?;
        next.manifest.shards.extend(shards);
        let now = Timestamp::now();
        let applied = Timestamp::from_second(now.as_second()).unwrap_or(now);
        next.manifest.log = LogEntry { version: parent.version() + 1, applied, changes };
        next.manifest.superseded = None;
        let manifest = self.format.encode_manifest(&next.manifest);
        (next.id, next.format) = (ObjectId::of(&manifest), self.format);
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
        let sealed = store.seal(&key, self.format, manifest)?;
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

    /// Makes the marker give this format.
    pub(crate) fn mark(&self, format: Format) -> Result<(), Error> {
        self.ensure(MARKER, format..=format, ObjectId::of(&[]), &[])
    }

    /// Makes a key hold this content in one of these formats. It writes the last of them.
    pub(crate) fn ensure(
        &self,
        key: &str,
        formats: RangeInclusive<Format>,
        id: ObjectId,
        content: &[u8],
    ) -> Result<(), Error> {
        let store = &self.store;
        let sound = match store.read(key) {
            Err(error @ Error::Io { .. }) => return Err(error),
            read => {
                matches!(read, Ok(Some(file)) if file.id == id && formats.contains(&file.format))
            }
        };
        if !sound {
            let written = seal(*formats.end(), id, content)
                .and_then(|sealed| store.backend.replace(key, &sealed));
            written.map_err(store.io(key))?;
        }
        // Even a file that was there may have been left unsynced by a writer that was killed.
        self.rely_on(key);
        Ok(())
    }

    /// Has the next sync cover the name of this file.
    pub(crate) fn rely_on(&self, key: &str) {
        let folders = key.match_indices('/').map(|(end, _)| &key[..end]).chain([""]);
        self.unsynced().extend(folders.map(String::from));
    }

    fn unsynced(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.unsynced.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
