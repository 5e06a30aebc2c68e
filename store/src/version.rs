//! Versions: manifests that name the cells of a store at one moment.

use std::collections::BTreeMap;
use std::sync::Arc;

use senc_model::ObjectId;

use crate::entry::Entry;
use crate::format::Format;
use crate::manifest::{Action, Change, LogEntry, Manifest};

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
    /// The hash of the manifest as it is stored.
    pub(crate) id: ObjectId,
    pub(crate) format: Format,
    pub(crate) entries: BTreeMap<String, Arc<Entry>>,
}

impl Snapshot {
    /// The version's number; 0 for a store in which nothing is published yet.
    pub fn version(&self) -> u64 {
        self.manifest.log.version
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
    pub(crate) fn preview(&self, edits: Vec<Edit>) -> Vec<Change> {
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
                    Some(old) if old.contents.cell == new.contents.cell => Action::Amended,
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
