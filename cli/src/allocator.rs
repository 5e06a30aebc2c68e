//! The allocator, and when a server has it give freed memory back.

use std::ffi::c_long;
use std::time::Duration;

use mimalloc::sys::{
    mi_option_generic_collect, mi_option_page_full_retain, mi_option_page_reclaim_on_free,
    mi_option_purge_delay,
};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const LOOK_EVERY: Duration = Duration::from_millis(20);
/// The percentage of its budget from which a server is short of memory.
const SHORT_FROM: u64 = 95;
/// In milliseconds: how long freed memory is kept otherwise.
const USUAL_DELAY: c_long = 100;
/// After this many slow allocations, a thread takes back what others have freed in its pages.
const COLLECT_EVERY: c_long = 500;

/// Freed memory that is kept saves the next tile from faulting its pages in, which is a third of an
/// `@2x` tile. But a server that keeps loading cells would hold half its budget again that way. So
/// from now on it is kept only while the process is within `budget` bytes.
pub(crate) fn keep_within(budget: u64) -> std::io::Result<()> {
    // A page that has filled is left to whichever thread next needs room, and not kept by its own.
    mimalloc::option_set(mi_option_page_full_retain, 0);
    mimalloc::option_set(mi_option_page_reclaim_on_free, -1);
    mimalloc::option_set(mi_option_generic_collect, COLLECT_EVERY);
    let watch = move || {
        let mut was_short = false;
        loop {
            let is_short = memory_stats::memory_stats()
                .is_none_or(|it| it.physical_mem as u64 > budget / 100 * SHORT_FROM);
            if is_short && !was_short {
                release();
            }
            mimalloc::option_set(mi_option_purge_delay, if is_short { 0 } else { USUAL_DELAY });
            was_short = is_short;
            std::thread::sleep(LOOK_EVERY);
        }
    };
    std::thread::Builder::new().name("memory".into()).spawn(watch).map(drop)
}

/// Gives back all that is free.
pub(crate) fn release() {
    mimalloc::collect(true);
}
