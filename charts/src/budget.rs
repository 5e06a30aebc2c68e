//! How memory is shared out. Indexes and large pictures have no share of their own:
//! they take what is spare, and then push cells and portrayals out of their caches.

use std::hash::Hash;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::cache::Cache;

/// Free memory is given back to the system when a reservation this large starts or ends.
const LARGE: u64 = 16 << 20;

/// A part of the budget. What the shares leave over is for the scenes being drawn, and for the gaps
/// that eviction leaves in the allocator's pages.
#[derive(Clone, Copy)]
pub enum Share {
    Charts,
    Portrayals,
    Coverages,
    Borders,
    Sprites,
    Glyphs,
    Placements,
    Spare,
}

impl Share {
    fn percent(self) -> u64 {
        match self {
            Self::Charts => 44,
            Self::Portrayals => 10,
            Self::Coverages | Self::Sprites | Self::Placements => 3,
            Self::Spare | Self::Glyphs => 2,
            Self::Borders => 1,
        }
    }

    fn of(self, bytes: u64) -> u64 {
        bytes / 100 * self.percent()
    }
}

pub struct Budget {
    bytes: u64,
    state: Mutex<State>,
    release_memory: fn(),
}

#[derive(Default)]
struct State {
    reserved: u64,
    /// How much of that is for searches.
    searching: u64,
    /// The caches that give way to reservations.
    elastic: Vec<(Share, Resize)>,
}

type Resize = Box<dyn Fn(u64) + Send>;

/// Memory that the caches leave alone until this is dropped.
#[must_use]
pub struct Reservation {
    budget: Arc<Budget>,
    bytes: u64,
    is_for_search: bool,
}

impl Budget {
    /// `release_memory` is called when much memory has just been freed.
    pub fn new(bytes: u64, release_memory: fn()) -> Arc<Self> {
        Arc::new(Self { bytes, state: Mutex::default(), release_memory })
    }

    /// From now on, reservations take their room from this cache too.
    pub fn make_elastic<K, V>(&self, share: Share, cache: Cache<K, V>) -> Cache<K, V>
    where
        K: Eq + Hash + Clone + Send + Sync + 'static,
        V: Clone + Send + Sync + 'static,
    {
        let (mut state, handle) = (self.state(), cache.clone());
        state.elastic.push((share, Box::new(move |bytes| handle.resize(bytes))));
        cache
    }

    pub fn of(&self, share: Share) -> u64 {
        share.of(self.bytes)
    }

    pub fn reserve(self: &Arc<Self>, bytes: usize) -> Reservation {
        self.change_reserved(bytes as u64, u64::saturating_add);
        Reservation { budget: self.clone(), bytes: bytes as u64, is_for_search: false }
    }

    /// All searches for tracks together get as much as the cells' share, and no more unless one
    /// `insists`. Their size cannot be told beforehand, so they cannot wait their turn as images do.
    pub fn reserve_for_search(
        self: &Arc<Self>,
        bytes: usize,
        insists: bool,
    ) -> Option<Reservation> {
        let mut state = self.state();
        if state.searching + bytes as u64 > self.of(Share::Charts) && !insists {
            return None;
        }
        state.searching += bytes as u64;
        drop(state);
        let mut reservation = self.reserve(bytes);
        reservation.is_for_search = true;
        Some(reservation)
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn change_reserved(&self, bytes: u64, change: fn(u64, u64) -> u64) {
        let mut state = self.state();
        state.reserved = change(state.reserved, bytes);
        let percent: u64 = state.elastic.iter().map(|(share, _)| share.percent()).sum();
        let whole = self.bytes / 100 * percent;
        let taken = state.reserved.saturating_sub(self.of(Share::Spare));
        // The caches keep an eighth: without any, a tile would load each of its cells several times.
        let left = whole.saturating_sub(taken).max(whole / 8);
        state.elastic.iter().for_each(|(share, resize)| resize(left / percent * share.percent()));
        drop(state);
        if bytes >= LARGE {
            (self.release_memory)();
        }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        if self.is_for_search {
            self.budget.state().searching -= self.bytes;
        }
        self.budget.change_reserved(self.bytes, u64::saturating_sub);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn searches_share_one_limit() {
        let budget = Budget::new(1000, || ());
        let first = budget.reserve_for_search(300, false);
        assert!(first.is_some() && budget.reserve_for_search(150, false).is_none());
        assert!(budget.reserve_for_search(150, true).is_some());
        drop(first);
        assert!(budget.reserve_for_search(440, false).is_some());
    }

    #[test]
    fn a_reservation_pushes_cells_out_until_it_ends() {
        let budget = Budget::new(1 << 20, || ());
        let cache = Cache::unsharded(budget.of(Share::Charts), |it: &Arc<[u8; 1000]>| it.len());
        let cache = budget.make_elastic(Share::Charts, cache);
        let fill = || {
            Vec::from_iter(
                (0..2000).map(|key| Arc::downgrade(&cache.get_with(&key, || Arc::new([0; 1000])))),
            )
        };
        let held = |all: &[std::sync::Weak<_>]| all.iter().filter_map(|it| it.upgrade()).count();
        let charts = fill();
        let at_first = held(&charts);
        let reservation = budget.reserve(400 << 10);
        assert!(0 < held(&charts) && held(&charts) < at_first * 2 / 3);
        drop(reservation);
        assert!(held(&fill()) >= at_first);
    }
}
