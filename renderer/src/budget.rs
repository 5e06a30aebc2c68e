//! How a renderer's memory is shared out. Indexes and large pictures have no share of their own:
//! they take what is spare, and then push cells out of their cache.

use std::sync::{Arc, Mutex, PoisonError};

use senc_store::ObjectId;

use crate::cache::Cache;
use crate::chart::Chart;

/// Percentages. What is left over is for the display lists of the views in hand.
#[derive(Clone, Copy)]
pub(crate) enum Share {
    Charts = 56,
    Portrayals = 14,
    Coverages = 4,
    Sprites = 3,
    Glyphs = 1,
    Spare = 10,
}

pub(crate) struct Budget {
    bytes: u64,
    reserved: Mutex<u64>,
    pub(crate) charts: Cache<ObjectId, Arc<Chart>>,
}

/// Memory that the caches leave alone until this is dropped.
#[must_use]
pub struct Reservation {
    budget: Arc<Budget>,
    bytes: u64,
}

impl Budget {
    pub(crate) fn new(bytes: u64) -> Self {
        let charts =
            Cache::new(bytes / 100 * Share::Charts as u64, u64::MAX, |it: &Arc<Chart>| it.bytes());
        Self { bytes, reserved: Mutex::new(0), charts }
    }

    pub(crate) fn of(&self, share: Share) -> u64 {
        self.bytes / 100 * share as u64
    }

    pub(crate) fn reserve(self: &Arc<Self>, bytes: usize) -> Reservation {
        self.change_reserved(|reserved| reserved + bytes as u64);
        Reservation { budget: self.clone(), bytes: bytes as u64 }
    }

    fn change_reserved(&self, change: impl FnOnce(u64) -> u64) {
        let mut reserved = self.reserved.lock().unwrap_or_else(PoisonError::into_inner);
        *reserved = change(*reserved);
        let (whole, taken) =
            (self.of(Share::Charts), reserved.saturating_sub(self.of(Share::Spare)));
        // With no cells at all, every tile would load each of its own several times.
        self.charts.resize(whole.saturating_sub(taken).max(whole / 5));
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.change_reserved(|reserved| reserved - self.bytes);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reservation_pushes_cells_out_until_it_ends() {
        let budget = Arc::new(Budget::new(1 << 20));
        let fill = || {
            let chart = || Arc::new(Chart::new(Default::default(), &Default::default()));
            let ids = (0..2000u32).map(|number| ObjectId::of(&number.to_le_bytes()));
            Vec::from_iter(ids.map(|id| Arc::downgrade(&budget.charts.get_with(&id, chart))))
        };
        let held =
            |all: &[std::sync::Weak<Chart>]| all.iter().filter_map(|it| it.upgrade()).count();
        let charts = fill();
        let at_first = held(&charts);
        let reservation = budget.reserve(400 << 10);
        assert!(0 < held(&charts) && held(&charts) < at_first * 2 / 3);
        drop(reservation);
        assert!(held(&fill()) >= at_first);
    }
}
