//! Compiling cells again from the sources that the store keeps: to revoke, repair and upgrade.

use std::collections::BTreeSet;

use senc_store::internal::{
    Audit, Edit, EntryInternals, Part, Recompiled, Recompiler, StoreInternals, Unknown,
    UpgradeStep, Upgraded, Writer,
};
use senc_store::{Entry, Revision, Snapshot, Store};

use crate::input::Input;
use crate::run::attachments;
use crate::run::history::Delivery;
use crate::run::job::Job;
use crate::{Error, Report};

/// Publishes a version in which the cell is back at an update of its edition, and marked as behind.
/// `None` if it is at that update already.
pub fn revoke(store: &Store, cell: &str, update: u32) -> Result<Option<Snapshot>, Error> {
    let writer = store.writer()?;
    writer.amend(|parent| {
        let refused = |cause: String| Error::Cell { cell: cell.to_owned(), cause };
        let current =
            parent.entry(cell).ok_or_else(|| refused("the store does not hold it".into()))?;
        let now = current.revision();
        if update == now.update {
            return Ok(Vec::new());
        }
        let Some(revoked) = now.update.checked_sub(update) else {
            return Err(refused(format!("it has no update {update}: it is at {now}")));
        };
        let sources = &current.contents().sources;
        let kept = &sources[..sources.len().saturating_sub(revoked as usize)];
        // The entry of that time has the attached files of that time, and the base before a re-issue.
        let then = entry_at(store, current, Revision { update, ..now })?;
        let mut earlier = match then
            .filter(|then| kept.is_empty() || then.contents().sources == kept)
        {
            Some(then) => then,
            None if kept.is_empty() => {
                return Err(refused(format!("its base is a re-issue from after update {update}")));
            }
            None => {
                let mut shortened = Entry::clone(current);
                shortened.header.update = update;
                let contents = shortened.contents_mut();
                contents.sources = kept.to_vec();
                // What a later release derived is of the revoked state.
                contents.unknown = Unknown::default();
                shortened
            }
        };
        earlier.behind = current.behind.or(Some(now));
        Ok(vec![rebuild(store, &writer, &earlier)?])
    })
}

/// Mends the index from its spares, and compiles each damaged cell again. Returns what is still
/// damaged afterwards.
pub fn repair(store: &Store) -> Result<Audit, Error> {
    let writer = store.writer()?;
    writer.mend_index()?;
    let (mut rebuilt, mut names) = (BTreeSet::new(), BTreeSet::new());
    for damage in store.verify()?.damage {
        if let Part::Compiled(entry) = damage.part
            && rebuilt.insert(entry.cell())
        {
            // The same sources give the same objects, which take the place of the damaged ones.
            if_possible(rebuild(store, &writer, &entry))?;
            names.insert(entry.header.name.clone());
        }
    }
    writer.sync()?;
    // Another release of the compiler may give other objects, and those need a new version.
    if !names.is_empty() && store.latest().is_ok() {
        writer.amend(|parent| {
            let entries = names.iter().filter_map(|name| parent.entry(name));
            let broken = entries
                .filter(|entry| entry.contents().compiled().any(|id| store.cell(id).is_err()));
            broken
                .filter_map(|entry| if_possible(rebuild(store, &writer, entry)).transpose())
                .collect::<Result<_, Error>>()
        })?;
    }
    Ok(store.verify()?)
}

/// Brings the store to the newest format. `threads` is 0 for one per processor.
pub fn upgrade(
    store: &Store,
    threads: usize,
    progress: &(dyn Fn(UpgradeStep) + Sync),
) -> Result<Upgraded, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool = pool.map_err(|error| Error::Threads(error.to_string()))?;
    Ok(pool.install(|| store.upgrade(&FromSources, progress))?)
}

struct FromSources;

impl Recompiler for FromSources {
    fn compile(
        &self,
        store: &Store,
        writer: &Writer,
        old: &Entry,
    ) -> Result<Recompiled, senc_store::Error> {
        let is_same_state = |new: &Entry| {
            new.revision() == old.revision() && new.contents().sources == old.contents().sources
        };
        Ok(match rebuild(store, writer, old) {
            Ok(Edit::Put(new)) if is_same_state(&new) => Recompiled::Compiled(new),
            Ok(_) => Recompiled::Refused("its sources now give another state".into()),
            Err(Error::Store(error)) => return Err(error),
            Err(Error::Cell { cause, .. } | Error::Threads(cause)) => Recompiled::Refused(cause),
        })
    }

    fn is_about_delivery(&self, warning: &str) -> bool {
        attachments::is_warning(warning)
    }
}

/// A cell whose sources are lost stays damaged, and the next check names it.
fn if_possible(rebuilt: Result<Edit, Error>) -> Result<Option<Edit>, Error> {
    match rebuilt {
        Err(Error::Cell { .. }) => Ok(None),
        other => other.map(Some),
    }
}

fn rebuild(store: &Store, writer: &Writer, entry: &Entry) -> Result<Edit, Error> {
    let (name, mut report) = (&entry.header.name, Report::default());
    let job = Job {
        name,
        stored: Some(entry),
        input: &Input::default(),
        store,
        writer: Some(writer),
        format: writer.format(),
    };
    match (job.run(&Delivery::default(), &mut report)?, report.refused.first()) {
        (Some(edit), None) => Ok(edit),
        (_, refusal) => Err(Error::Cell {
            cell: name.clone(),
            cause: refusal.map_or("it has no sources", |refusal| &refusal.cause).to_owned(),
        }),
    }
}

/// The cell as the store last had it at that revision, if a version of that time is left.
fn entry_at(store: &Store, cell: &Entry, revision: Revision) -> Result<Option<Entry>, Error> {
    let name = &cell.header.name;
    for logged in store.log()? {
        let mut changes = logged.changes.iter().filter(|change| change.cell == *name);
        if changes.any(|it| Revision { edition: it.edition, update: it.update } == revision)
            && let Some(entry) = store.snapshot(logged.version)?.entry(name)
        {
            return Ok(Some(Entry::clone(entry)));
        }
    }
    Ok(None)
}
