//! The time and the memory that one voyage's searches may take.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use senc_charts::budget::{Budget, Reservation, Share};
use senc_charts::interrupt;

pub const LONGEST_SEARCH: Duration = Duration::from_secs(20);
/// Memory is taken from the caches in steps of this many bytes.
const STEP: usize = 4 << 20;

/// Why a search ended without an answer.
#[derive(Debug)]
pub enum Halt {
    Charts(senc_charts::Error),
    /// It took longer than [`LONGEST_SEARCH`].
    OutOfTime,
    /// It needs more than this many bytes.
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
    reserved: RefCell<Vec<Reservation>>,
}

impl Allowance {
    pub(crate) fn new(budget: &Arc<Budget>) -> Self {
        Self {
            budget: budget.clone(),
            deadline: Instant::now() + LONGEST_SEARCH,
            used: Cell::new(0),
            reserved: RefCell::default(),
        }
    }

    /// Counts some more bytes, and fails if it is time to stop.
    pub(super) fn take(&self, bytes: usize) -> Result<(), Halt> {
        interrupt::check()?;
        self.used.set(self.used.get() + bytes);
        // Half of what the cells may take: the search needs those too.
        let most = self.budget.of(Share::Charts) as usize / 2;
        if self.used.get() > most {
            return Err(Halt::OutOfMemory(most));
        } else if Instant::now() > self.deadline {
            return Err(Halt::OutOfTime);
        }
        let mut reserved = self.reserved.borrow_mut();
        while reserved.len() < self.used.get() / STEP {
            reserved.push(self.budget.reserve(STEP));
        }
        Ok(())
    }

    pub(super) fn give_back(&self, bytes: usize) {
        self.used.set(self.used.get() - bytes);
    }
}
