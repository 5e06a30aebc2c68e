//! Telling the operator of charts that lie over the same water.

use senc_charts::budget::Budget;
use senc_charts::overlaps::{self, Overlap};
use senc_charts::{Charts, Loader};
use senc_compiler::{Message, Report};
use senc_store::{Snapshot, Store};

use crate::failure::Outcome;

/// The overlaps in a version in which one of the two cells is `wanted`.
pub(crate) fn find(
    store: &Store,
    snapshot: Snapshot,
    wanted: impl Fn(&str) -> bool,
) -> Outcome<Vec<Overlap>> {
    let loader = Loader::new(store.clone(), Budget::new(64 << 20, || ()));
    Ok(overlaps::find(&Charts::new(loader, snapshot), wanted)?)
}

/// Adds a warning for each overlap of a cell that a run has published.
pub(crate) fn warn(store: &Store, report: &mut Report) {
    let Some(version) = report.version else { return };
    let changed = std::collections::BTreeSet::from_iter(report.changes.iter().map(|it| &*it.cell));
    let search = || find(store, store.snapshot(version)?, |name| changed.contains(name));
    match search() {
        Ok(found) => report.warnings.extend(found.iter().map(|it| Message::new(&it.upper, it))),
        // The version is published, so the run has not failed.
        Err(cause) => report.warnings.push(Message::new("the search for overlapping cells", cause)),
    }
}
