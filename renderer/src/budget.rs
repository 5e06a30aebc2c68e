//! How a renderer's memory is shared out. Indexes and large pictures have no share of their own:
//! they take what is spare, and then push cells and portrayals out of their caches.

use std::sync::{Arc, Mutex, PoisonError};

use senc_store::ObjectId;

use crate::cache::Cache;
use crate::chart::Chart;
use crate::renderer::{BYTES_PER_PORTRAYAL, Portrayal, PortrayalKey};

/// Around a reservation of this size, it pays to give free memory back to the system.
const LARGE: u64 = 16 << 20;

/// What is left over is for the display lists of the views in hand, and for the gaps
/// that eviction leaves in the allocator's pages.
#[derive(Clone, Copy)]
pub(crate) enum Share {
    Charts,
    Portrayals,
    Coverages,
    Borders,
    Sprites,
    Glyphs,
    Spare,
}

impl Share {
    fn percent(self) -> u64 {
        match self {
            Self::Charts => 44,
            Self::Portrayals => 10,
            Self::Coverages => 4,
            Self::Sprites => 3,
            Self::Spare => 2,
            Self::Borders | Self::Glyphs => 1,
        }
    }

    fn of(self, bytes: u64) -> u64 {
        bytes / 100 * self.percent()
    }
}

pub(crate) struct Budget {
    bytes: u64,
    reserved: Mutex<u64>,
    pub(crate) charts: Cache<ObjectId, Arc<Chart>>,
    pub(crate) portrayals: Cache<PortrayalKey, Arc<Portrayal>>,
    release_memory: fn(),
}

/// Memory that the caches leave alone until this is dropped.
#[must_use]
pub struct Reservation {
    budget: Arc<Budget>,
    bytes: u64,
}

impl Budget {
    pub(crate) fn new(bytes: u64, release_memory: fn()) -> Self {
        let charts = Cache::keeping_outsized(Share::Charts.of(bytes), |it: &Arc<Chart>| it.bytes());
        let weigh = |portrayal: &Arc<Portrayal>| portrayal.len() * BYTES_PER_PORTRAYAL;
        let portrayals = Cache::new(Share::Portrayals.of(bytes), u64::MAX, weigh);
        Self { bytes, reserved: Mutex::new(0), charts, portrayals, release_memory }
    }

    pub(crate) fn of(&self, share: Share) -> u64 {
        share.of(self.bytes)
    }

    pub(crate) fn reserve(self: &Arc<Self>, bytes: usize) -> Reservation {
        self.change_reserved(bytes as u64, u64::saturating_add);
        Reservation { budget: self.clone(), bytes: bytes as u64 }
    }

    fn change_reserved(&self, bytes: u64, change: fn(u64, u64) -> u64) {
        let mut reserved = self.reserved.lock().unwrap_or_else(PoisonError::into_inner);
        *reserved = change(*reserved, bytes);
        let whole = self.of(Share::Charts) + self.of(Share::Portrayals);
        let taken = reserved.saturating_sub(self.of(Share::Spare));
        // With no cells at all, every tile would load each of its own several times.
        let left = whole.saturating_sub(taken).max(whole / 8);
        let portrayals = left / (Share::Charts.percent() + Share::Portrayals.percent());
        let portrayals = portrayals * Share::Portrayals.percent();
        self.charts.resize(left - portrayals);
        self.portrayals.resize(portrayals);
        drop(reserved);
        if bytes >= LARGE {
            (self.release_memory)();
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.change_reserved(self.bytes, u64::saturating_sub);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reservation_pushes_cells_out_until_it_ends() {
        let budget = Arc::new(Budget::new(1 << 20, || ()));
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
