//! A version's manifest: its line in the log, and the shards that hold its entries.

use std::collections::BTreeMap;

use jiff::Timestamp;
use senc_model::ObjectId;
use serde::{Deserialize, Serialize};

use crate::entry::Entry;

/// Entries are spread over this many objects, so that an update rewrites only its own share.
const SHARDS: u8 = 32;

pub(crate) fn shard_of(cell: &str) -> u8 {
    blake3::hash(cell.as_bytes()).as_bytes()[0] % SHARDS
}

/// The object of each shard, by its number.
pub(crate) type Shards = BTreeMap<u8, ObjectId>;

#[derive(Clone, Default)]
pub(crate) struct Manifest {
    pub(crate) log: LogEntry,
    pub(crate) shards: Shards,
    pub(crate) superseded: Option<Superseded>,
}

/// What a version consisted of before it was upgraded. Readers may hold that for a while.
#[derive(Clone)]
pub(crate) struct Superseded {
    pub(crate) at: Timestamp,
    pub(crate) shards: Shards,
}

/// One state of a cell in the newest format, which an upgrade has yet to put into manifests.
pub(crate) struct Rebuilt {
    pub(crate) entry: Entry,
    /// Why it was converted instead of compiled, if it was.
    pub(crate) refusal: Option<String>,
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
