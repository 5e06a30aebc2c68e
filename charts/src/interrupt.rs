//! Stopping work that nobody waits for any more.
//!
//! The long loops of drawing call [`check`]. What many views share, such as loading a cell, is
//! never interrupted, so that it is not begun again and again.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::Error;

thread_local! {
    static CURRENT: RefCell<Option<Interrupt>> = const { RefCell::new(None) };
}

/// A switch with which one thread stops the work of another. Clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// Runs a job on this thread. Once [`Interrupt::raise`] is called, what the job asks of the
    /// charts soon fails with an error that says so.
    pub fn run<T>(&self, job: impl FnOnce() -> T) -> T {
        struct Restore(Option<Interrupt>);
        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(self.0.take());
            }
        }
        let _outer = Restore(CURRENT.replace(Some(self.clone())));
        job()
    }

    /// Stops the jobs that run under it, now and later.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

#[inline]
pub fn check() -> Result<(), Error> {
    let is_raised = |current: &Interrupt| current.0.load(Ordering::Relaxed);
    match CURRENT.with_borrow(|current| current.as_ref().is_some_and(is_raised)) {
        true => Err(Error::Interrupted),
        false => Ok(()),
    }
}
