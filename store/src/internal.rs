//! For senc's own crates. Nothing here is part of the API, and all of it can change in any release.

use senc_model::{Cell, ObjectId};

use crate::backend::Access;
pub use crate::entry::{Contents, Derived, Overview, Signposts, StoredFile, Unknown};
pub use crate::format::Format;
pub use crate::gc::{Collected, Retention};
use crate::manifest::Shards;
pub use crate::sketch::{Ground, Sketch};
pub use crate::store::Head;
pub use crate::upgrade::{Recompiled, Recompiler, UpgradeStep, Upgraded};
pub use crate::verify::{Audit, Damage, Part};
pub use crate::version::Edit;
pub use crate::writer::Writer;
use crate::{Change, Entry, Error, Snapshot, Store};

/// More methods of [`Store`].
pub trait StoreInternals {
    /// Calls `tell` once for each fault that it works around, such as a lost manifest.
    fn warning_by(self, tell: impl Fn(&str) + Send + Sync + 'static) -> Store;
    /// A stored file, checked against its name.
    fn get(&self, id: ObjectId) -> Result<Vec<u8>, Error>;
    /// Loads a compiled cell, with every reference inside it checked.
    fn cell(&self, id: ObjectId) -> Result<Cell, Error>;
    /// The newest version. While that is still `known`, the many spares are not listed.
    fn head(&self, known: Head) -> Result<Head, Error>;
    /// One version, which takes from another what the two have in common. That saves reading those
    /// entries, and holding them twice.
    fn snapshot_beside(&self, version: u64, other: &Snapshot) -> Result<Snapshot, Error>;
    /// Starts writing, once any garbage collection has ended.
    fn writer(&self) -> Result<Writer, Error>;
    /// Drops what is past the retention, once all writers have ended. The index of the versions
    /// that stay is restored from its spares first, and nothing is dropped if that fails.
    fn collect_garbage(&self, retention: Retention) -> Result<Collected, Error>;
    /// What a garbage collection would drop now.
    fn garbage(&self, retention: Retention) -> Result<Collected, Error>;
    /// Reads every file of every version, and all other objects. It writes nothing, so it can run
    /// beside anything.
    fn verify(&self) -> Result<Audit, Error>;
    /// Brings every version to the newest format, or goes on where an earlier run was stopped.
    fn upgrade(
        &self,
        compiler: &dyn Recompiler,
        progress: &(dyn Fn(UpgradeStep) + Sync),
    ) -> Result<Upgraded, Error>;
}

impl StoreInternals for Store {
    fn warning_by(self, tell: impl Fn(&str) + Send + Sync + 'static) -> Store {
        Store::warning_by(self, tell)
    }

    fn get(&self, id: ObjectId) -> Result<Vec<u8>, Error> {
        Ok(self.object(id)?.content)
    }

    fn cell(&self, id: ObjectId) -> Result<Cell, Error> {
        Store::cell(self, id)
    }

    fn head(&self, known: Head) -> Result<Head, Error> {
        Store::head(self, known)
    }

    fn snapshot_beside(&self, version: u64, other: &Snapshot) -> Result<Snapshot, Error> {
        Store::snapshot_beside(self, version, other)
    }

    fn writer(&self) -> Result<Writer, Error> {
        Writer::new(self, Access::Shared)
    }

    fn collect_garbage(&self, retention: Retention) -> Result<Collected, Error> {
        Store::collect_garbage(self, retention)
    }

    fn garbage(&self, retention: Retention) -> Result<Collected, Error> {
        Store::garbage(self, retention)
    }

    fn verify(&self) -> Result<Audit, Error> {
        Store::verify(self)
    }

    fn upgrade(
        &self,
        compiler: &dyn Recompiler,
        progress: &(dyn Fn(UpgradeStep) + Sync),
    ) -> Result<Upgraded, Error> {
        Store::upgrade(self, compiler, progress)
    }
}

/// More methods of [`Snapshot`].
pub trait SnapshotInternals {
    /// A hash of its number, its log entry and its cells. Unlike the number, it tells the version
    /// from one that a restored or rebuilt store has in its place.
    fn id(&self) -> ObjectId;
    /// The format of its manifest.
    fn format(&self) -> Format;
    /// A hash of its cells alone. Stores that were compiled alike agree on it.
    fn fingerprint(&self) -> ObjectId;
    /// The fingerprint that it had before it was upgraded, if it was.
    fn former_fingerprint(&self) -> Option<ObjectId>;
    /// What publishing the edits after this version would change.
    fn preview(&self, edits: Vec<Edit>) -> Vec<Change>;
}

impl SnapshotInternals for Snapshot {
    fn id(&self) -> ObjectId {
        self.id
    }

    fn format(&self) -> Format {
        self.format
    }

    fn fingerprint(&self) -> ObjectId {
        fingerprint(&self.manifest.shards)
    }

    fn former_fingerprint(&self) -> Option<ObjectId> {
        self.manifest.superseded.as_ref().map(|it| fingerprint(&it.shards))
    }

    fn preview(&self, edits: Vec<Edit>) -> Vec<Change> {
        Snapshot::preview(self, edits)
    }
}

/// More methods of [`Entry`].
pub trait EntryInternals {
    /// Its compiled cell.
    fn cell(&self) -> ObjectId;
    /// Its objects, and the facts that spare loading them.
    fn contents(&self) -> &Contents;
    /// The same, to change.
    fn contents_mut(&mut self) -> &mut Contents;
    /// Whether it charts any water or land, and not just marks or soundings.
    fn has_ground(&self) -> bool;
    /// Whether it has water, and gives the depth of none of it or of less than a quarter.
    fn lacks_depths(&self) -> bool;
}

impl EntryInternals for Entry {
    fn cell(&self) -> ObjectId {
        self.contents.cell
    }

    fn contents(&self) -> &Contents {
        &self.contents
    }

    fn contents_mut(&mut self) -> &mut Contents {
        &mut self.contents
    }

    fn has_ground(&self) -> bool {
        Entry::has_ground(self)
    }

    fn lacks_depths(&self) -> bool {
        Entry::lacks_depths(self)
    }
}

fn fingerprint(shards: &Shards) -> ObjectId {
    ObjectId::of_all(shards.values().copied())
}
