//! Bringing a store to the newest format.
//!
//! First each state of each cell is rebuilt, beside other writers and unseen by readers. Then, with
//! the store to itself, the upgrade replaces the manifests. Every step leaves a sound store.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use jiff::Timestamp;
use rayon::prelude::*;
use senc_model::ObjectId;

use crate::backend::Access;
use crate::entry::{Entry, Revision};
use crate::error::Error;
use crate::format::{Format, decode_note, encode_note};
use crate::layout::{OBJECTS, ObjectKey, SPARES, UPGRADE, VERSIONS, spare_key, version_key};
use crate::manifest::{Manifest, Rebuilt, Superseded};
use crate::store::Store;
use crate::writer::Writer;

/// What an upgrade needs of the compiler.
pub trait Recompiler: Sync {
    /// Compiles an entry's stored sources, and stores the objects.
    fn compile(&self, store: &Store, writer: &Writer, entry: &Entry) -> Result<Recompiled, Error>;
    /// Whether a warning is about what was delivered with a cell, which its sources cannot tell.
    fn is_about_delivery(&self, warning: &str) -> bool;
}

/// What became of a cell's stored sources.
#[expect(clippy::exhaustive_enums, reason = "it compiles or it does not")]
pub enum Recompiled {
    /// The new entry.
    Compiled(Box<Entry>),
    /// Why there is none.
    Refused(String),
}

/// How far an upgrade has come.
#[derive(Clone, Copy, Debug)]
#[expect(clippy::exhaustive_enums, missing_docs, reason = "each variant says what its fields are")]
pub enum UpgradeStep<'a> {
    /// It has rebuilt `done` of `total` states of cells, the last being one of `cell`.
    Rebuilt { cell: &'a str, done: usize, total: usize },
    /// It waits for writers and garbage collection to end.
    Waiting,
    /// It has replaced `done` of `total` manifests.
    Replaced { done: usize, total: usize },
}

/// What an upgrade did.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Upgraded {
    /// The oldest format that it found.
    pub from: Format,
    /// The versions that it brought to the newest format.
    pub versions: Vec<u64>,
    /// How many states of cells it compiled, leaving out those that an earlier run had.
    pub compiled: usize,
    /// The states that the compiler refused, each with its cell and the warning that it now has.
    pub converted: BTreeSet<(String, Revision, String)>,
}

/// Rebuilt cells, by the keys of their notes.
type Notes = BTreeMap<String, Rebuilt>;

impl Store {
    pub(crate) fn upgrade(
        &self,
        compiler: &dyn Recompiler,
        progress: &(dyn Fn(UpgradeStep) + Sync),
    ) -> Result<Upgraded, Error> {
        let report = Upgraded::default();
        let mut upgrade = Upgrade { compiler, progress, report };
        let writer = upgrade.writer(self, Access::Shared)?;
        let (outdated, store) = (outdated(&writer.store)?, &writer.store);
        let marked = store.marked_format()?;
        if !outdated.is_empty() {
            upgrade.report.from = Format::One;
        } else if marked == Some(Format::NEWEST) && store.note_keys()?.is_empty() {
            return Ok(upgrade.report);
        } else {
            upgrade.report.from = marked.unwrap_or(Format::NEWEST);
        }
        upgrade.rebuild_cells(&writer, &outdated)?;
        drop(writer);
        let writer = upgrade.writer(self, Access::Exclusive)?;
        upgrade.replace_versions(&writer)?;
        Ok(upgrade.report)
    }

    /// The notes that can be read. The cell of any other is simply rebuilt again.
    pub(crate) fn upgrade_notes(&self) -> Result<Notes, Error> {
        let read = |key: String| match self.read(&key) {
            Err(Error::Corrupt { .. }) => Ok(None),
            read => Ok(read?.and_then(|file| Some((key, decode_note(&file.content).ok()?)))),
        };
        self.note_keys()?.into_par_iter().map(read).filter_map(Result::transpose).collect()
    }

    fn note_keys(&self) -> Result<Vec<String>, Error> {
        let files = self.backend.walk(UPGRADE).map_err(self.io(UPGRADE))?;
        Ok(files.into_iter().map(|(key, _)| key).collect())
    }
}

struct Upgrade<'a> {
    compiler: &'a dyn Recompiler,
    progress: &'a (dyn Fn(UpgradeStep) + Sync),
    report: Upgraded,
}

impl Upgrade<'_> {
    fn writer(&self, store: &Store, access: Access) -> Result<Writer, Error> {
        (self.progress)(UpgradeStep::Waiting);
        let mut writer = Writer::new(store, access)?;
        writer.format = Format::NEWEST;
        Ok(writer)
    }

    /// Sees to it that each state of a cell in these versions is stored in the newest format.
    fn rebuild_cells(&mut self, writer: &Writer, versions: &[Manifest]) -> Result<Notes, Error> {
        let store = &writer.store;
        let mut notes = store.upgrade_notes()?;
        // The garbage collection of an older release knows no notes, and drops what they name.
        let objects = store.backend.walk(OBJECTS).map_err(store.io(OBJECTS))?;
        let objects = HashSet::<_>::from_iter(objects.into_iter().map(|(key, _)| key));
        notes.retain(|_, it| it.entry.contents.compiled().all(|id| objects.contains(&id.key())));

        let mut waiting = BTreeMap::<String, Arc<Entry>>::new();
        for shard in shards_of(versions) {
            let states = store.shard(shard)?.into_iter().map(|entry| (note_key(&entry), entry));
            waiting.extend(states.filter(|(key, _)| !notes.contains_key(key)));
        }
        let (done, total) = (AtomicUsize::new(notes.len()), notes.len() + waiting.len());
        let rebuild = |(key, entry): (String, Arc<Entry>)| {
            let rebuilt = self.rebuild(writer, &entry)?;
            let note = store.seal(&key, Format::NEWEST, &encode_note(&rebuilt))?;
            store.backend.replace(&key, &note).map_err(store.io(&key))?;
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            (self.progress)(UpgradeStep::Rebuilt { cell: &entry.header.name, done, total });
            Ok((key, rebuilt))
        };
        let rebuilt: Notes =
            waiting.into_iter().par_bridge().map(rebuild).collect::<Result<_, Error>>()?;
        self.report.compiled += rebuilt.values().filter(|it| it.refusal.is_none()).count();
        notes.extend(rebuilt);
        Ok(notes)
    }

    fn rebuild(&self, writer: &Writer, old: &Entry) -> Result<Rebuilt, Error> {
        let cause = match self.compiler.compile(&writer.store, writer, old)? {
            Recompiled::Compiled(entry) => return Ok(Rebuilt { entry: *entry, refusal: None }),
            Recompiled::Refused(cause) => cause,
        };
        let mut entry = old.clone();
        let contents = &mut entry.contents;
        let overview = contents.overview.as_mut().map(|overview| &mut overview.cell);
        let cells = [&mut contents.cell, &mut contents.coverage, &mut contents.gazetteer];
        for id in cells.into_iter().chain(overview) {
            let cell = writer.store.cell(*id).map_err(|error| match error {
                Error::Corrupt { place, cause: damage } => {
                    let (name, revision) = (&old.header.name, old.revision());
                    let cause = format!(
                        "{damage}, and {name} at {revision} does not compile either ({cause}); \
                        `senc verify` names the versions to mend or drop before upgrading"
                    );
                    Error::Corrupt { place, cause }
                }
                other => other,
            })?;
            *id = writer.put_cell(&cell)?;
        }
        let refusal =
            format!("carried over as it was compiled, since it no longer compiles: {cause}");
        Ok(Rebuilt { entry, refusal: Some(refusal) })
    }

    /// The entry that takes the place of an old one.
    fn successor(&self, old: &Entry, rebuilt: &Rebuilt) -> Entry {
        let mut entry = rebuilt.entry.clone();
        entry.behind = old.behind;
        entry.contents.attachments.clone_from(&old.contents.attachments);
        if let Some(refusal) = &rebuilt.refusal {
            entry.warnings = old.warnings.iter().chain([refusal]).cloned().collect();
        } else {
            let is_about_delivery = |warning: &String| self.compiler.is_about_delivery(warning);
            entry.warnings.retain(|warning| !is_about_delivery(warning));
            entry.warnings.extend(old.warnings.iter().filter(|it| is_about_delivery(it)).cloned());
            entry.warnings.sort();
        }
        entry
    }

    /// The marker goes first, which shuts out older releases. The newest version goes last: until
    /// then writers keep to the old format, so a store whose newest version is upgraded has no other.
    fn replace_versions(&mut self, writer: &Writer) -> Result<(), Error> {
        let store = &writer.store;
        let versions = outdated(store)?;
        let notes = self.rebuild_cells(writer, &versions)?;
        for Rebuilt { entry, refusal } in notes.values() {
            entry.contents.compiled().for_each(|id| writer.rely_on(&id.key()));
            let converted = |warning| (entry.header.name.clone(), entry.revision(), warning);
            self.report.converted.extend(refusal.clone().map(converted));
        }
        let rewrite = |shard: ObjectId| {
            let old = store.shard(shard)?;
            let new =
                Vec::from_iter(old.iter().map(|it| self.successor(it, &notes[&note_key(it)])));
            Ok((shard, writer.put_shard(new.iter())?))
        };
        let shards: BTreeMap<_, _> =
            shards_of(&versions).into_par_iter().map(rewrite).collect::<Result<_, Error>>()?;
        writer.lock.check().map_err(store.io(""))?;
        writer.mark(Format::NEWEST)?;
        // Reading may have restored manifests from the spares that are about to go.
        writer.rely_on(&version_key(0));
        writer.sync()?;

        let total = versions.len();
        for old in versions {
            let new = old.shards.iter().map(|(number, shard)| (*number, shards[shard])).collect();
            let superseded = Some(Superseded { at: Timestamp::now(), shards: old.shards });
            self.report.versions.push(old.log.version);
            replace_manifest(writer, &Manifest { log: old.log, shards: new, superseded })?;
            (self.progress)(UpgradeStep::Replaced { done: self.report.versions.len(), total });
        }
        // A run that was killed may have left a manifest without its spare.
        writer.mend_index()?;
        store.backend.remove(&store.note_keys()?).map_err(store.io(UPGRADE))
    }
}

/// The old spare goes first. Otherwise a kill could leave one whose objects are later collected.
fn replace_manifest(writer: &Writer, manifest: &Manifest) -> Result<(), Error> {
    let (store, key) = (&writer.store, version_key(manifest.log.version));
    let (backend, spare) = (&store.backend, spare_key(&key));
    let sealed = store.seal(&key, Format::NEWEST, &Format::NEWEST.encode_manifest(manifest))?;
    writer.lock.check().map_err(store.io(""))?;
    backend.remove(std::slice::from_ref(&spare)).map_err(store.io(&spare))?;
    backend.sync(SPARES).map_err(store.io(SPARES))?;
    backend.replace(&key, &sealed).map_err(store.io(&key))?;
    backend.sync(VERSIONS).map_err(store.io(VERSIONS))?;
    backend.replace(&spare, &sealed).map_err(store.io(&spare))
}

/// The manifests that are not in the newest format, oldest first.
fn outdated(store: &Store) -> Result<Vec<Manifest>, Error> {
    let all = store.versions()?.into_par_iter().map(|version| store.manifest(version));
    let all: Vec<_> = all.collect::<Result<_, _>>()?;
    Ok(all.into_iter().filter(|it| it.format < Format::NEWEST).map(|it| it.manifest).collect())
}

fn shards_of(versions: &[Manifest]) -> BTreeSet<ObjectId> {
    versions.iter().flat_map(|manifest| manifest.shards.values().copied()).collect()
}

/// Entries that differ only in their attached files, warnings or lag share a note.
fn note_key(entry: &Entry) -> String {
    let sources = entry.contents.sources.iter();
    let sources = sources.flat_map(|file| [ObjectId::of(file.name.as_bytes()), file.object]);
    format!("{UPGRADE}/{}", ObjectId::of_all(sources.chain([entry.contents.cell])))
}
