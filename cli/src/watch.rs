//! `senc serve --watch`: a thread that compiles deliveries for as long as the server runs.

use std::path::PathBuf;
use std::thread;
use std::time::Duration;

use senc_compiler::Report;
use senc_compiler::internal::Watch;
use senc_store::Store;

use crate::failure::Outcome;
use crate::output::{note, note_problems};
use crate::permit_options::PermitOptions;

const LOOK_EVERY: Duration = Duration::from_millis(500);
/// A delivery is complete when no file has changed for this long.
const QUIET: Duration = Duration::from_secs(2);
const RETRY_AFTER: Duration = Duration::from_secs(10);

pub(crate) struct Watcher {
    watch: Watch,
    permits: PermitOptions,
}

impl Watcher {
    pub(crate) fn new(sources: &[PathBuf], permits: &PermitOptions) -> Outcome<Self> {
        let folders = Vec::from_iter(sources.iter().filter(|source| source.is_dir()).cloned());
        if folders.is_empty() {
            return Err("--watch needs a folder among the sources".into());
        }
        Ok(Self { watch: Watch::new(folders, QUIET), permits: permits.clone() })
    }

    /// Goes on from the first compile. Ending the process at any moment is safe for the store.
    pub(crate) fn start(mut self, first: &Report, store: &Store) -> Outcome {
        self.watch.remember(first);
        let store = store.clone();
        thread::Builder::new().name("watch".into()).spawn(move || {
            loop {
                thread::sleep(LOOK_EVERY);
                if let Err(failure) = self.take_delivery(&store) {
                    note("error", format_args!("a delivery is not compiled yet: {failure}"));
                    thread::sleep(RETRY_AFTER);
                }
            }
        })?;
        Ok(())
    }

    fn take_delivery(&mut self, store: &Store) -> Outcome {
        if self.watch.is_ready() {
            // Permits are read anew, since they are renewed with the charts.
            let mut report = self.watch.compile(store, &self.permits.options()?)?;
            crate::overlaps::warn(store, &mut report);
            note_problems(&report);
        }
        Ok(())
    }
}
