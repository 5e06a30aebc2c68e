//! Checking every stored file, and mending the manifests and shards from their spares.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::Arc;

use senc_model::ObjectId;

use crate::entry::Entry;
use crate::error::Error;
use crate::layout::{MARKER, OBJECTS, ObjectKey, spare_key, version_key};
use crate::store::Store;
use crate::writer::Writer;

/// What a check of a whole store found.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Audit {
    /// How many files were read.
    pub checked: usize,
    /// Those that are damaged or missing.
    pub damage: Vec<Damage>,
}

/// A stored file that cannot be used.
#[derive(Debug)]
#[non_exhaustive]
pub struct Damage {
    /// Where it is, and what is wrong with it.
    pub error: Error,
    /// What it held.
    pub part: Part,
    /// The versions that use it.
    pub versions: BTreeSet<u64>,
}

/// What a stored file is for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Part {
    /// The marker, a manifest, a shard, or a spare of these.
    Index,
    /// One of the objects that this cell compiles to.
    Compiled(Arc<Entry>),
    /// An object that a later release derived from a cell: the names of both.
    Unknown {
        /// The cell.
        cell: String,
        /// The object.
        name: String,
    },
    /// A source or an attached file of that name.
    File(String),
    /// Nothing: it is garbage.
    Unused,
}

impl fmt::Display for Part {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index => write!(out, "the index"),
            Self::Compiled(entry) => write!(out, "compiled cell {}", entry.header.name),
            Self::Unknown { cell, name } => write!(out, "object {name} of cell {cell}"),
            Self::File(name) => write!(out, "file {name}"),
            Self::Unused => write!(out, "an unused object"),
        }
    }
}

impl Audit {
    /// Counts a read, and keeps its failure if that is damage. An outage ends the check.
    fn note<T>(
        &mut self,
        read: Result<T, Error>,
        part: Part,
        versions: &BTreeSet<u64>,
    ) -> Result<Option<T>, Error> {
        self.checked += 1;
        match read {
            Ok(value) => return Ok(Some(value)),
            Err(error @ Error::Io { .. }) => return Err(error),
            Err(error) => self.damage.push(Damage { error, part, versions: versions.clone() }),
        }
        Ok(None)
    }
}

impl Store {
    pub(crate) fn verify(&self) -> Result<Audit, Error> {
        let store = Self { cache: None, warnings: None, ..self.clone() };
        let (mut audit, none) = (Audit::default(), BTreeSet::new());
        audit.note(store.verify_marker(), Part::Index, &none)?;
        let used = store.verify_versions(&mut audit)?;
        for (key, _) in store.backend.walk(OBJECTS).map_err(store.io(OBJECTS))? {
            if ObjectId::from_key(&key).is_some_and(|id| !used.contains(&id)) {
                audit.note(store.read(&key), Part::Unused, &none)?;
            }
        }
        // What garbage collection dropped in the meantime is not damage.
        let remaining = BTreeSet::from_iter(store.versions()?);
        audit.damage.retain(|it| it.versions.is_empty() || !it.versions.is_disjoint(&remaining));
        Ok(audit)
    }

    fn verify_marker(&self) -> Result<(), Error> {
        // An upgrade writes the marker first, so it is read last.
        let needed = if_sound(self.format_of_versions())?.flatten();
        let marker = self.read(MARKER)?.ok_or_else(|| self.corrupt(MARKER, "it is missing"))?;
        if needed > Some(marker.format) {
            return Err(self.corrupt(MARKER, "it gives an older format than the versions have"));
        }
        Ok(())
    }

    /// Checks all that the versions use, and says which objects those are.
    fn verify_versions(&self, audit: &mut Audit) -> Result<BTreeSet<ObjectId>, Error> {
        let mut shards = BTreeMap::<ObjectId, BTreeSet<u64>>::new();
        for version in self.versions()? {
            let (key, users) = (version_key(version), BTreeSet::from([version]));
            audit.note(self.read(&spare_key(&key)), Part::Index, &users)?;
            let manifest = self.manifest_without_spare(version).map_err(|error| match error {
                Error::NoSuchVersion { .. } => self.corrupt(&key, "it is missing"),
                other => other,
            });
            let manifest = match audit.note(manifest, Part::Index, &users)? {
                None => if_sound(self.manifest(version))?,
                sound => sound,
            };
            for id in manifest.into_iter().flat_map(|it| it.manifest.shards.into_values()) {
                shards.entry(id).or_default().extend(&users);
            }
        }
        let mut objects = BTreeMap::<ObjectId, (Part, BTreeSet<u64>)>::new();
        for (&shard, users) in &shards {
            audit.note(self.read(&spare_key(&shard.key())), Part::Index, users)?;
            let entries = match audit.note(self.shard_without_spare(shard), Part::Index, users)? {
                None => if_sound(self.shard(shard))?,
                sound => sound,
            };
            for entry in entries.unwrap_or_default() {
                let files = entry.contents.sources.iter().chain(&entry.contents.attachments);
                let files = files.map(|file| (file.object, Part::File(file.name.clone())));
                let compiled =
                    entry.contents.compiled().map(|id| (id, Part::Compiled(entry.clone())));
                let unknown = entry.contents.unknown.objects.iter().map(|(name, it)| {
                    (
                        it.object,
                        Part::Unknown { cell: entry.header.name.clone(), name: name.clone() },
                    )
                });
                for (id, part) in files.chain(compiled).chain(unknown) {
                    objects.entry(id).or_insert((part, BTreeSet::new())).1.extend(users);
                }
            }
        }
        for (&id, (part, users)) in &objects {
            let read = match part {
                Part::Compiled(_) => self.cell(id).map(drop),
                _ => self.object(id).map(drop),
            };
            audit.note(read, part.clone(), users)?;
        }
        Ok(shards.into_keys().chain(objects.into_keys()).collect())
    }
}

/// `None` for a file that is damaged, which the audit names. An outage is a failure.
fn if_sound<T>(read: Result<T, Error>) -> Result<Option<T>, Error> {
    match read {
        Err(error @ Error::Io { .. }) => Err(error),
        read => Ok(read.ok()),
    }
}

impl Writer {
    /// Rewrites each damaged or missing manifest or shard from its spare, and the reverse.
    pub fn mend_index(&self) -> Result<(), Error> {
        self.mark(self.store.marked_format()?.map_or(self.format, |it| it.max(self.format)))?;
        let mut shards = BTreeSet::new();
        for version in self.store.versions()? {
            let key = version_key(version);
            let first_is_sound = if_sound(self.store.manifest_without_spare(version))?.is_some();
            self.mend(&key, first_is_sound)?;
            let manifest = if_sound(self.store.manifest(version))?;
            shards.extend(manifest.into_iter().flat_map(|it| it.manifest.shards.into_values()));
        }
        for shard in shards {
            self.mend(&shard.key(), if_sound(self.store.shard_without_spare(shard))?.is_some())?;
        }
        self.sync()
    }

    fn mend(&self, key: &str, first_is_sound: bool) -> Result<(), Error> {
        let spare = spare_key(key);
        let (from, to) = if first_is_sound { (key, spare.as_str()) } else { (spare.as_str(), key) };
        let copy = if_sound(self.store.read(from))?.flatten();
        copy.map_or(Ok(()), |file| {
            self.ensure(to, file.format..=file.format, file.id, &file.content)
        })
    }
}
