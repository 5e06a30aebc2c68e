//! Noticing what lands in folders. It polls, since network and container mounts send no events.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use senc_store::Store;
use senc_store::internal::EntryInternals;

use crate::input::{file_name, is_litter};
use crate::{Error, Options, Report, Source, compile, limits};

/// The size and the time of change of each file.
type Listing = BTreeMap<PathBuf, (u64, Option<SystemTime>)>;

/// Compiles the files that appear or change in some folders, and no others: what was revoked or
/// removed from the store does not come back because something else arrives.
pub struct Watch {
    folders: Vec<PathBuf>,
    quiet: Duration,
    /// The files as they were when last compiled.
    compiled: Listing,
    /// The files as last seen, and since when.
    seen: (Listing, Instant),
    /// Files that were refused. What they lack may come with the next delivery.
    refused: BTreeSet<PathBuf>,
}

impl Watch {
    /// Watches from now on. A delivery counts as complete when nothing has changed for `quiet`.
    pub fn new(folders: Vec<PathBuf>, quiet: Duration) -> Self {
        let compiled = list(&folders);
        let seen = (compiled.clone(), Instant::now());
        Self { folders, quiet, compiled, seen, refused: BTreeSet::new() }
    }

    /// Whether a complete delivery is waiting. It looks once.
    pub fn is_ready(&mut self) -> bool {
        let listing = list(&self.folders);
        if listing != self.seen.0 {
            self.compiled.retain(|path, _| listing.contains_key(path));
            self.seen = (listing, Instant::now());
            return false;
        }
        listing != self.compiled && self.seen.1.elapsed() >= self.quiet
    }

    /// Compiles the delivery. After a failure of the store it is still waiting.
    pub fn compile(&mut self, store: &Store, options: &Options) -> Result<Report, Error> {
        let listing = self.seen.0.clone();
        let changed =
            listing.iter().filter(|(path, state)| self.compiled.get(*path) != Some(state));
        let mut files: BTreeSet<PathBuf> = changed.map(|(path, _)| path.clone()).collect();
        files.extend(applied_beside(&files, &listing, store)?);
        files.extend(self.refused.iter().cloned());
        let part = |folder: &PathBuf| Source::Part { folder: folder.clone(), files: files.clone() };
        let report =
            compile(&Vec::from_iter(self.folders.iter().map(part)), store, options, &|_| {})?;
        self.compiled = listing;
        self.refused.clear();
        self.remember(&report);
        Ok(report)
    }

    /// Gives the files that a run refused another try with the next delivery.
    pub fn remember(&mut self, report: &Report) {
        // A file in a zip is named by the zip's path and its own.
        let places = report.refused.iter().flat_map(|refusal| Path::new(&refusal.file).ancestors());
        self.refused
            .extend(places.filter(|path| self.compiled.contains_key(*path)).map(PathBuf::from));
    }
}

/// The newest applied file of each cell that lies beside a changed file. Giving it again changes
/// only the cell's texts and pictures, which may arrive after it.
fn applied_beside(
    changed: &BTreeSet<PathBuf>,
    listing: &Listing,
    store: &Store,
) -> Result<Vec<PathBuf>, Error> {
    let snapshot = store.latest()?;
    let newest = BTreeSet::from_iter(
        snapshot.entries().filter_map(|it| Some(&it.contents().sources.last()?.name)),
    );
    let is_attachable = |path: &&PathBuf| {
        let name = file_name(&path.to_string_lossy());
        crate::s57::numbered(&name).is_none() && !name.ends_with(".ZIP")
    };
    let folders =
        BTreeSet::from_iter(changed.iter().filter(is_attachable).map(|path| path.parent()));
    let beside = listing.keys().filter(|path| folders.contains(&path.parent()));
    Ok(beside
        .filter(|path| newest.contains(&file_name(&path.to_string_lossy())))
        .cloned()
        .collect())
}

/// What cannot be read now is left out, and counts as new once it can.
fn list(folders: &[PathBuf]) -> Listing {
    let (mut listing, mut seen) = (Listing::new(), BTreeSet::new());
    let mut waiting = Vec::from_iter(folders.iter().map(|folder| (folder.clone(), 0)));
    while let Some((path, depth)) = waiting.pop() {
        let Ok(metadata) = fs::metadata(&path) else { continue };
        if metadata.is_file() && listing.len() < limits::FILES {
            listing.insert(path, (metadata.len(), metadata.modified().ok()));
        } else if depth <= limits::FOLDER_DEPTH
            && path.canonicalize().is_ok_and(|it| seen.insert(it))
        {
            let Ok(entries) = fs::read_dir(&path) else {
                // It counts as a delivery, so that the compiler says why it cannot be read.
                listing.insert(path, (0, None));
                continue;
            };
            let mut entries = Vec::from_iter(entries.flatten().map(|it| it.path()));
            entries.retain(|path| !is_litter(&file_name(&path.to_string_lossy())));
            // In the compiler's order, so that a folder with several names gets the same one.
            entries.sort();
            waiting.extend(entries.into_iter().rev().map(|path| (path, depth + 1)));
        }
    }
    listing
}
