//! What an atlas works out from the gazetteers of all its cells, when it is first asked.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use senc_store::Entry;

use crate::chart::Chart;
use crate::{Atlas, Error};

/// Reading from a bucket is mostly waiting, so many reads go at once.
const READERS: usize = 16;

/// A value that is made once, however many ask at a time. A failure is not kept.
pub(crate) struct Lazy<T> {
    value: OnceLock<T>,
    making: Mutex<()>,
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self { value: OnceLock::new(), making: Mutex::new(()) }
    }
}

impl<T> Lazy<T> {
    pub(crate) fn get(&self, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        if let Some(value) = self.value.get() {
            return Ok(value);
        }
        let _turn = self.making.lock().unwrap_or_else(PoisonError::into_inner);
        match self.value.get() {
            Some(value) => Ok(value),
            None => make().map(|value| self.value.get_or_init(|| value)),
        }
    }
}

impl Atlas {
    /// What `read` makes of the gazetteer of each wanted cell, in the order of their names.
    pub(crate) fn gazetteers<T: Send>(
        &self,
        wanted: impl Fn(&Entry) -> bool,
        read: impl Fn(Arc<Chart>) -> T + Sync,
    ) -> Result<Vec<T>, Error> {
        let entries: Vec<_> = self.snapshot().entries().filter(|entry| wanted(entry)).collect();
        let read_all = |entries: &[&Arc<Entry>]| -> Vec<Result<T, Error>> {
            entries.iter().map(|it| self.renderer.chart(it, it.gazetteer).map(&read)).collect()
        };
        std::thread::scope(|scope| {
            let shares = entries.chunks(entries.len().div_ceil(READERS).max(READERS));
            let readers: Vec<_> = shares.map(|share| scope.spawn(|| read_all(share))).collect();
            let joined = readers.into_iter().map(|reader| reader.join());
            joined
                .flat_map(|it| it.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
                .collect()
        })
    }
}
