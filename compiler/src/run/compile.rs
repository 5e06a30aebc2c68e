//! A run: find the files, compile the cells side by side, publish one version.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use senc_store::internal::{Edit, SnapshotInternals, StoreInternals, Writer};
use senc_store::{Snapshot, Store};

use crate::input::Input;
use crate::run::history::{self, Delivery};
use crate::run::job::Job;
use crate::s57::numbered;
use crate::{Error, Options, Progress, Report, Source};

/// Adds the sources to the store as one new version. Files that cannot be taken are named in the
/// report, and the others land. `progress` is called from the worker threads.
pub fn compile(
    sources: &[Source],
    store: &Store,
    options: &Options,
    progress: &(dyn Fn(Progress) + Sync),
) -> Result<Report, Error> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(options.threads).build();
    pool.map_err(|error| Error::Threads(error.to_string()))?.install(|| {
        let mut found = Report::default();
        let input = Input::find(sources, options, &mut found);
        let deliveries = sort_by_cell(&input, &mut found);
        let writer = (!options.dry_run).then(|| store.writer()).transpose()?;
        let run = Run { input: &input, deliveries, store, writer, options, progress };
        let mut report = Report::default();
        let mut plan = |parent: &Snapshot| {
            report = found.clone();
            run.plan(parent, &mut report)
        };
        if let Some(writer) = &run.writer {
            let published = writer.amend(plan)?;
            report.version = published.as_ref().map(Snapshot::version);
            report.changes = published.map_or_else(Vec::new, |it| it.log().changes.clone());
        } else {
            let parent = store.latest()?;
            report.changes = parent.preview(plan(&parent)?);
        }
        Ok(report)
    })
}

/// Reads the head of each file to learn its cell. The largest cells come first, so that the
/// threads end together.
fn sort_by_cell<'a>(input: &'a Input, report: &mut Report) -> Vec<(String, Delivery<'a>)> {
    let files = input.files.par_iter().filter(|file| file.is_cell);
    let identified: Vec<_> = files.map(|file| (file, history::identify(file))).collect();
    let mut cells = BTreeMap::<String, Delivery>::new();
    for (file, identity) in identified {
        match identity {
            Ok(Err(cause)) => report.warn(&file.place, format_args!("skipped, since {cause}")),
            Ok(Ok((name, identity))) => cells.entry(name).or_default().files.push((file, identity)),
            Err(fault) => {
                report.refuse(&file.place, fault);
                if let Some((stem, update @ 1..)) = numbered(file.name()) {
                    let delivery = cells.entry(stem.to_owned()).or_default();
                    delivery.unreadable_update = delivery.unreadable_update.max(update);
                }
            }
        }
    }
    // The store may hold one of these from an earlier permit, and must then mark it as behind.
    for (name, &update) in input.unlicensed.iter().filter(|(_, update)| **update > 0) {
        let delivery = cells.entry(name.clone()).or_default();
        delivery.unreadable_update = delivery.unreadable_update.max(update);
    }
    let mut cells: Vec<_> = cells.into_iter().collect();
    cells.sort_by_key(|(_, cell)| {
        Reverse(cell.files.iter().map(|(file, _)| file.size).sum::<u64>())
    });
    cells
}

struct Run<'a> {
    input: &'a Input,
    deliveries: Vec<(String, Delivery<'a>)>,
    store: &'a Store,
    /// `None` in a dry run.
    writer: Option<Writer>,
    options: &'a Options,
    progress: &'a (dyn Fn(Progress) + Sync),
}

impl Run<'_> {
    fn plan(&self, parent: &Snapshot, report: &mut Report) -> Result<Vec<Edit>, senc_store::Error> {
        let mut edits = Vec::new();
        for (edit, said) in self.compile_cells(parent)?.into_values() {
            edits.extend(edit);
            report.refused.extend(said.refused);
            report.warnings.extend(said.warnings);
        }
        self.tell_of_unlicensed(parent, report);
        if self.options.strict && !report.refused.is_empty() {
            edits.clear();
        }
        Ok(edits)
    }

    /// One line for all. Only a cell that the store holds gets its own, since it will go stale.
    fn tell_of_unlicensed(&self, parent: &Snapshot, report: &mut Report) {
        let names = self.input.unlicensed.keys();
        if let Some(first) = names.clone().next() {
            let cells = if names.len() == 1 { "cell" } else { "cells" };
            let count = format!("{} {cells} in all", names.len());
            report.warn(first, format_args!("skipped, since it has no permit ({count})"));
        }
        for held in names.filter(|name| parent.entry(name).is_some()) {
            report.warn(held, "the store holds it, but without a permit it is not kept up to date");
        }
    }

    /// Each thread holds one cell at a time, and keeps only its entry.
    fn compile_cells(
        &self,
        parent: &Snapshot,
    ) -> Result<BTreeMap<&str, (Option<Edit>, Report)>, senc_store::Error> {
        let (done, total) = (AtomicUsize::new(0), self.deliveries.len());
        let outcomes = self.deliveries.iter().par_bridge().map(|(name, delivery)| {
            let mut report = Report::default();
            let job = Job {
                name,
                stored: parent.entry(name).map(|entry| &**entry),
                input: self.input,
                store: self.store,
                writer: self.writer.as_ref(),
                format: parent.format(),
            };
            let edit = job.run(delivery, &mut report)?;
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            (self.progress)(Progress { cell: name, done, total });
            Ok((name.as_str(), (edit, report)))
        });
        outcomes.collect()
    }
}
