//! A shared cache with a budget in bytes, which an insertion never leaves exceeded.

use std::convert::Infallible;
use std::hash::Hash;
use std::sync::Arc;

use quick_cache::sync::DefaultLifecycle;
use quick_cache::{DefaultHashBuilder, OptionsBuilder, Weighter};

/// What `quick_cache` itself spends on an entry, including its memory of evicted keys.
const BOOKKEEPING: usize = 128;
/// The share of the budget for values that were used again. The rest is for new ones, so that all
/// the cells of one view fit.
const HOT_SHARE: f64 = 0.7;

/// Clones share their entries.
#[derive(Clone)]
pub struct Cache<K, V>(Arc<quick_cache::sync::Cache<K, V, Weigher<V>>>);

#[derive(Clone)]
struct Weigher<V> {
    weigh: fn(&V) -> usize,
    /// No value counts for more than this.
    most: Option<u64>,
}

impl<K, V> Weighter<K, V> for Weigher<V> {
    fn weight(&self, _: &K, value: &V) -> u64 {
        let bytes = ((self.weigh)(value) + size_of::<(K, V)>() + BOOKKEEPING) as u64;
        self.most.map_or(bytes, |most| bytes.min(most))
    }
}

impl<K: Eq + Hash + Clone, V: Clone> Cache<K, V> {
    /// `weigh` gives the bytes that a value owns. The budget is split into shards with a lock
    /// each, but only so many that a value of `largest` bytes still fits into one.
    pub fn new(budget: u64, largest: u64, weigh: fn(&V) -> usize) -> Self {
        let shards = 1 << (budget / largest / 2).clamp(1, 16).ilog2();
        Self::with_weigher(budget, shards, Weigher { weigh, most: None })
    }

    /// With one shard, so that a value may take most of the budget.
    pub fn unsharded(budget: u64, weigh: fn(&V) -> usize) -> Self {
        Self::with_weigher(budget, 1, Weigher { weigh, most: None })
    }

    /// For values that cost much to make. One that is too large for the budget is kept all the
    /// same. It counts as a little over half of the budget, so no two of them stay.
    pub fn keeping_outsized(budget: u64, weigh: fn(&V) -> usize) -> Self {
        Self::with_weigher(budget, 1, Weigher { weigh, most: Some(budget / 100 * 55) })
    }

    fn with_weigher(budget: u64, shards: usize, weigher: Weigher<V>) -> Self {
        let mut options = OptionsBuilder::new();
        if weigher.most.is_some() {
            // By default it remembers half as many evicted keys as it holds values. Beside a single
            // outsized value that is none, so no other could ever replace it.
            options.ghost_allocation(1.0);
        }
        let options = options
            .weight_capacity(budget.max(1))
            .shards(shards)
            .hot_allocation(HOT_SHARE)
            .build()
            .expect("a capacity is given");
        let (hasher, lifecycle) = (DefaultHashBuilder::default(), DefaultLifecycle::default());
        Self(Arc::new(quick_cache::sync::Cache::with_options(options, weigher, hasher, lifecycle)))
    }

    /// For about `count` values of like size.
    pub fn counted(count: u64) -> Self {
        const NOMINAL: usize = 1 << 20;
        Self::unsharded(count * NOMINAL as u64, |_| NOMINAL / 10 * 9)
    }

    pub fn resize(&self, budget: u64) {
        self.0.set_capacity(budget);
    }

    pub fn get(&self, key: &K) -> Option<V> {
        self.0.get(key)
    }

    pub fn insert(&self, key: K, value: V) {
        self.0.insert(key, value);
    }

    /// If several threads miss a key at once, one makes its value and the others wait.
    pub fn try_get_with<E>(&self, key: &K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        self.0.get_or_insert_with(key, make)
    }

    pub fn get_with(&self, key: &K, make: impl FnOnce() -> V) -> V {
        let Ok(value) = self.try_get_with(key, || Ok::<_, Infallible>(make()));
        value
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_dropped_from_the_budget_is_freed_at_once() {
        let cache = Cache::<u32, Arc<Vec<u8>>>::new(100_000, 10_000, |bytes| bytes.len());
        let values = (0..100).map(|key| cache.get_with(&key, || Arc::new(vec![0; 9_000])));
        let handles: Vec<_> = values.map(|value| Arc::downgrade(&value)).collect();
        let alive = handles.iter().filter(|handle| handle.strong_count() > 0).count();
        assert!((5..=11).contains(&alive), "{alive}");
    }

    #[test]
    fn one_outsized_value_is_kept_but_not_two() {
        let cache = Cache::<u32, Arc<Vec<u8>>>::keeping_outsized(100_000, |bytes| bytes.len());
        let add = |key| Arc::downgrade(&cache.get_with(&key, || Arc::new(vec![0; 300_000])));
        let first = add(1);
        assert_eq!(first.strong_count(), 1);
        // A newcomer takes its place only when it is asked for again.
        let [_, second] = [2, 2].map(add);
        assert_eq!([first, second].map(|it| it.strong_count()), [0, 1]);
    }
}
