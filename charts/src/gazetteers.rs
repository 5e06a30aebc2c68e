//! Reading the gazetteers of a whole version, a few at a time and past the caches.

use std::panic::resume_unwind;
use std::sync::Arc;

use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::budget::Reservation;
use crate::chart::Chart;
use crate::{Charts, Error};

/// Reading from a bucket is mostly waiting, so many reads go at once.
const READERS: usize = 16;
const CELLS_PER_READER: usize = 16;
/// What making an index takes for a while, for a typical cell.
const WORKING_BYTES_PER_CELL: usize = 24 << 10;

/// An index's size is known only once it is made, which is too late to make room for it.
pub fn room_to_index(charts: &Charts) -> Reservation {
    charts.loader.budget().reserve(charts.snapshot().entries().len() * WORKING_BYTES_PER_CELL)
}

/// Gives `take` what `read` makes of the gazetteer of each wanted cell, in the order of names.
pub fn read<T: Send>(
    charts: &Charts,
    wanted: impl Fn(&Entry) -> bool,
    read: impl Fn(&Chart) -> T + Sync,
    mut take: impl FnMut(T),
) -> Result<(), Error> {
    let entries: Vec<_> = charts.snapshot().entries().filter(|entry| wanted(entry)).collect();
    let read_one = |entry: &&Arc<Entry>| {
        Ok(read(&Chart::new(charts.loader.cell(entry, entry.contents().gazetteer)?, &entry.bounds)))
    };
    for batch in entries.chunks(READERS * CELLS_PER_READER) {
        std::thread::scope(|scope| {
            let read_all = |share: &'_ [&Arc<Entry>]| share.iter().map(read_one).collect();
            let shares = batch.chunks(CELLS_PER_READER);
            let readers: Vec<_> = shares.map(|it| scope.spawn(move || read_all(it))).collect();
            readers.into_iter().try_for_each(|reader| {
                let read: Result<Vec<T>, Error> =
                    reader.join().unwrap_or_else(|panic| resume_unwind(panic));
                read.map(|all| all.into_iter().for_each(&mut take))
            })
        })?;
    }
    Ok(())
}
