//! The time and the memory that one voyage's searches may take.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use senc_charts::budget::{Budget, Reservation, Share};
use senc_charts::interrupt;

pub const LONGEST_SEARCH: Duration = Duration::from_secs(20);
/// Memory is taken from the caches in steps of this many bytes.
const STEP: usize = 4 << 20;
/// A search of less than this fraction of the limit goes on, whatever others have taken.
const SMALL: usize = 8;

/// Why a search ended without an answer.
#[derive(Debug)]
pub enum Halt {
    Charts(senc_charts::Error),
    /// It took longer than [`LONGEST_SEARCH`].
    OutOfTime,
    /// It needs more than this many bytes, with the others that are under way.
    OutOfMemory(usize),
}

impl From<senc_charts::Error> for Halt {
    fn from(error: senc_charts::Error) -> Self {
        Self::Charts(error)
    }
}

pub(crate) struct Allowance {
    budget: Arc<Budget>,
    deadline: Instant,
    used: Cell<usize>,
    has_hurried: Cell<bool>,
    reserved: RefCell<Vec<Reservation>>,
}

impl Allowance {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Self {
            budget: budget.clone(),
            deadline: Instant::now() + LONGEST_SEARCH,
            used: Cell::new(0),
            has_hurried: Cell::new(false),
            reserved: RefCell::default(),
        }
    }

    /// Counts some more bytes, and fails if it is time to stop.
    pub(super) fn take(&self, bytes: usize) -> Result<(), Halt> {
        interrupt::check()?;
        self.used.set(self.used.get() + bytes);
        if Instant::now() > self.deadline {
            return Err(Halt::OutOfTime);
        }
        let mut reserved = self.reserved.borrow_mut();
        while reserved.len() < self.used.get() / STEP {
            let is_small = self.used.get() < self.most() / SMALL;
            let more = self.budget.reserve_for_search(STEP, is_small);
            reserved.push(more.ok_or(Halt::OutOfMemory(self.most()))?);
        }
        Ok(())
    }

    /// Whether half of the memory is spent, so that a search is to take a worse way sooner.
    pub(super) fn must_hurry(&self) -> bool {
        let must = self.used.get() > self.most() / 2;
        self.has_hurried.set(self.has_hurried.get() || must);
        must
    }

    pub(crate) fn has_hurried(&self) -> bool {
        self.has_hurried.get()
    }

    pub(super) fn is_half_time(&self) -> bool {
        Instant::now() + LONGEST_SEARCH / 2 > self.deadline
    }

    fn most(&self) -> usize {
        self.budget.of(Share::Charts) as usize
    }

    pub(super) fn give_back(&self, bytes: usize) {
        self.used.set(self.used.get() - bytes);
    }
}
