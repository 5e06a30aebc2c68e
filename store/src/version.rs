//! Versions: manifests that name the cells of a store at one moment.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::Timestamp;
use senc_model::ObjectId;
use serde::{Deserialize, Serialize};

use crate::Entry;

/// Entries are spread over this many objects, so that an update rewrites only its own share.
const SHARDS: u8 = 32;

pub(crate) fn shard_of(cell: &str) -> u8 {
    blake3::hash(cell.as_bytes()).as_bytes()[0] % SHARDS
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Manifest {
    pub(crate) log: LogEntry,
    pub(crate) shards: BTreeMap<u8, ObjectId>,
    /// The hash of the fields above, as they are stored.
    #[serde(skip)]
    pub(crate) id: ObjectId,
}

/// When a version was made, and what it changed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LogEntry {
    /// Its number, from 1.
    pub version: u64,
    /// When it was published.
    pub applied: Timestamp,
    /// The cells that differ from the version before.
    pub changes: Vec<Change>,
}

/// What a version did to one cell.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Change {
    /// The cell's name.
    pub cell: String,
    /// What happened to it.
    pub action: Action,
    /// Its edition afterwards, or when it was removed.
    pub edition: u32,
    /// Its last update afterwards, or when it was removed.
    pub update: u32,
}

/// The kinds of [`Change`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Action {
    /// The cell is new to the store.
    Added,
    /// It has further updates of the same edition.
    Updated,
    /// Another edition or an earlier state took its place.
    Replaced,
    /// It was withdrawn or cancelled.
    Removed,
    /// Its chart is the same, but its attached files, warnings or lag are not.
    Amended,
}

impl Action {
    /// The action as a lower-case word.
    pub fn name(self) -> &'static str {
        match self {
            Self::Added => "added",
            Self::Updated => "updated",
            Self::Replaced => "replaced",
            Self::Removed => "removed",
            Self::Amended => "amended",
        }
    }
}

/// One step from a version to the next.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Edit {
    /// Adds a cell, or replaces the one of that name.
    Put(Box<Entry>),
    /// Withdraws the cell of that name.
    Remove(String),
}

/// One version of a store. It never changes, whatever is published later.
#[derive(Clone, Default)]
pub struct Snapshot {
    pub(crate) manifest: Manifest,
    pub(crate) entries: BTreeMap<String, Arc<Entry>>,
}

impl Snapshot {
    /// The version's number; 0 for a store in which nothing is published yet.
    pub fn version(&self) -> u64 {
        self.manifest.log.version
    }

    /// A hash of its number, its log entry and its cells. Unlike the number, it tells the version
    /// from one that a restored or rebuilt store has in its place.
    #[doc(hidden)]
    pub fn id(&self) -> ObjectId {
        self.manifest.id
    }

    /// A hash of its cells alone. Stores that were compiled alike agree on it.
    #[doc(hidden)]
    pub fn fingerprint(&self) -> ObjectId {
        ObjectId::of(&Vec::from_iter(self.manifest.shards.values().flat_map(|shard| shard.0)))
    }

    /// When it was made, and what it changed.
    pub fn log(&self) -> &LogEntry {
        &self.manifest.log
    }

    /// Its cells, by name.
    pub fn entries(&self) -> impl ExactSizeIterator<Item = &Arc<Entry>> {
        self.entries.values()
    }

    /// The cell of that name, in any letter case.
    pub fn entry(&self, name: &str) -> Option<&Arc<Entry>> {
        self.entries.get(&name.to_ascii_uppercase())
    }

    /// The edits that give this version the cells of another.
    pub(crate) fn edits_towards(&self, other: &Self) -> Vec<Edit> {
        let gone = self.entries.keys().filter(|name| !other.entries.contains_key(*name));
        let puts = other.entries().map(|entry| Edit::Put(Box::new(Entry::clone(entry))));
        gone.cloned().map(Edit::Remove).chain(puts).collect()
    }

    /// What publishing the edits after this version would change.
    #[doc(hidden)]
    pub fn preview(&self, edits: Vec<Edit>) -> Vec<Change> {
        let mut next = self.clone();
        edits.into_iter().filter_map(|edit| next.apply(edit)).collect()
    }

    /// Applies an edit to the entries, and says what it changed, if anything.
    pub(crate) fn apply(&mut self, edit: Edit) -> Option<Change> {
        let (entry, action) = match edit {
            Edit::Remove(name) => (self.entries.remove(&name)?, Action::Removed),
            Edit::Put(entry) => {
                let new = Arc::<Entry>::from(entry);
                let action = match self.entries.insert(new.header.name.clone(), new.clone()) {
                    None => Action::Added,
                    Some(old) if old == new => return None,
                    Some(old) if old.cell == new.cell => Action::Amended,
                    Some(old)
                        if old.header.edition == new.header.edition
                            && old.header.update < new.header.update =>
                    {
                        Action::Updated
                    }
                    Some(_) => Action::Replaced,
                };
                (new, action)
            }
        };
        let header = &entry.header;
        let (edition, update) = (header.edition, header.update);
        Some(Change { cell: header.name.clone(), action, edition, update })
    }
}
