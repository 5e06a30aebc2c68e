//! A cache with a budget, in which all who miss one key at the same time share one computation.

use std::collections::HashMap;
use std::future::poll_fn;
use std::hash::Hash;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::task::Poll;

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared, WeakShared};
use quick_cache::sync::DefaultLifecycle;
use quick_cache::{DefaultHashBuilder, OptionsBuilder, Weighter};

use crate::problem::Problem;

/// Threads lock parts of the cache separately. A part is no smaller than this, so that it can hold
/// the largest tile or sprite sheet.
const SMALLEST_SHARD: u64 = 8 << 20;
const MOST_SHARDS: u64 = 16;
/// The share of the budget for entries that have been used again. The rest is for new entries.
const HOT_SHARE: f64 = 0.7;

type Computation<V> = BoxFuture<'static, Result<V, Problem>>;

pub(crate) struct Cache<K, V>(Arc<Tables<K, V>>);

struct Tables<K, V> {
    finished: quick_cache::sync::Cache<K, V, Weigher<K, V>>,
    /// quick_cache can make callers wait for one another too, but starts again for the next one
    /// whenever the first leaves or fails.
    pending: Mutex<HashMap<K, Pending<V>>>,
    next_id: AtomicU64,
}

/// A computation that lives for as long as any caller waits for it.
struct Pending<V> {
    id: u64,
    computation: WeakShared<Computation<V>>,
}

#[derive(Clone)]
struct Weigher<K, V>(fn(&K, &V) -> usize);

impl<K, V> Weighter<K, V> for Weigher<K, V> {
    fn weight(&self, key: &K, value: &V) -> u64 {
        self.0(key, value) as u64
    }
}

impl<K, V> Cache<K, V>
where
    K: Clone + Eq + Hash + Send + Sync + 'static,
    V: Clone + Send + Sync + 'static,
{
    /// `weigh` says how much of the budget an entry takes, which must be more than nothing.
    pub(crate) fn new(budget: u64, weigh: fn(&K, &V) -> usize) -> Self {
        let options = OptionsBuilder::new()
            .weight_capacity(budget)
            .shards(1 << (budget / SMALLEST_SHARD).clamp(1, MOST_SHARDS).ilog2())
            .hot_allocation(HOT_SHARE)
            .build()
            .expect("a capacity is given");
        let (hasher, lifecycle) = (DefaultHashBuilder::default(), DefaultLifecycle::default());
        let finished =
            quick_cache::sync::Cache::with_options(options, Weigher(weigh), hasher, lifecycle);
        Self(Arc::new(Tables { finished, pending: Mutex::default(), next_id: AtomicU64::new(0) }))
    }

    pub(crate) fn get(&self, key: &K) -> Option<V> {
        self.0.finished.get(key)
    }

    /// The cached value, or else the outcome of one computation for all who ask meanwhile. The
    /// computation is dropped only when every one of them has left. An error is not cached.
    pub(crate) async fn get_or_compute(
        &self,
        key: K,
        compute: impl Future<Output = Result<V, Problem>> + Send + 'static,
    ) -> Result<V, Problem> {
        let mut computation = {
            let mut pending = self.0.pending();
            // Under the lock, since a computation stores its value before it stops being pending.
            if let Some(value) = self.get(&key) {
                return Ok(value);
            }
            match pending.get(&key).and_then(|it| it.computation.upgrade()) {
                Some(computation) => computation,
                None => self.start(key, compute, &mut pending),
            }
        };
        // `Shared` wakes all who wait when it ends, the task that is polling it too, which costs a
        // switch of threads. So it is first polled without this task's waker.
        poll_fn(|context| match (&mut computation).now_or_never() {
            Some(outcome) => Poll::Ready(outcome),
            None => computation.poll_unpin(context),
        })
        .await
    }

    fn start(
        &self,
        key: K,
        compute: impl Future<Output = Result<V, Problem>> + Send + 'static,
        pending: &mut HashMap<K, Pending<V>>,
    ) -> Shared<Computation<V>> {
        let id = self.0.next_id.fetch_add(1, Ordering::Relaxed);
        let listing = Listing { tables: self.0.clone(), key: key.clone(), id };
        let compute_and_store = async move {
            let value = compute.await?;
            listing.tables.finished.insert(listing.key.clone(), value.clone());
            drop(listing);
            Ok(value)
        };
        let shared = compute_and_store.boxed().shared();
        let computation = shared.downgrade().expect("it has not been polled, so it has not ended");
        pending.insert(key, Pending { id, computation });
        shared
    }

    /// How much of the budget is in use.
    pub(crate) fn weight(&self) -> u64 {
        self.0.finished.weight()
    }

    pub(crate) fn retain(&self, keep: impl Fn(&V) -> bool) {
        self.0.finished.retain(|_, value| keep(value));
    }

    pub(crate) fn clear(&self) {
        self.0.finished.clear();
    }
}

impl<K, V> Tables<K, V> {
    fn pending(&self) -> MutexGuard<'_, HashMap<K, Pending<V>>> {
        self.pending.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Takes a computation off the pending list when it ends or is dropped.
struct Listing<K: Eq + Hash, V> {
    tables: Arc<Tables<K, V>>,
    key: K,
    id: u64,
}

impl<K: Eq + Hash, V> Drop for Listing<K, V> {
    fn drop(&mut self) {
        let mut pending = self.tables.pending();
        // A new computation may have taken the key since the last caller left this one.
        if pending.get(&self.key).is_some_and(|it| it.id == self.id) {
            pending.remove(&self.key);
        }
    }
}

#[cfg(test)]
mod tests {
    use tokio::sync::oneshot;

    use super::*;

    type Sender = oneshot::Sender<Result<u8, Problem>>;

    /// A caller that is waiting for key 0, and the means to end the computation that it offered.
    fn waiting(cache: &Cache<u8, u8>) -> (BoxFuture<'_, Result<u8, Problem>>, Sender) {
        let (sender, receiver) = oneshot::channel();
        let mut caller = cache.get_or_compute(0, async { receiver.await.unwrap() }).boxed();
        assert!((&mut caller).now_or_never().is_none());
        (caller, sender)
    }

    #[test]
    fn a_computation_goes_on_for_the_others_when_its_first_caller_leaves() {
        let cache = Cache::new(10, |_, _| 1);
        let ((first, finish), (second, _)) = (waiting(&cache), waiting(&cache));
        drop(first);
        finish.send(Ok(7)).unwrap();
        assert_eq!(second.now_or_never().unwrap().unwrap(), 7);
        assert_eq!((cache.get(&0), cache.0.pending().len()), (Some(7), 0));
    }

    #[test]
    fn a_computation_is_dropped_with_its_last_caller() {
        let cache = Cache::new(10, |_, _| 1);
        let ((first, finish), (second, _)) = (waiting(&cache), waiting(&cache));
        drop((first, second));
        assert!(finish.is_closed() && cache.0.pending().is_empty());
    }

    #[test]
    fn an_error_reaches_all_who_wait_and_is_not_kept() {
        let cache = Cache::new(10, |_, _| 1);
        let ((first, finish), (second, _)) = (waiting(&cache), waiting(&cache));
        finish.send(Err(Problem::overloaded())).unwrap();
        assert!(first.now_or_never().unwrap().is_err());
        let (_later, retry) = waiting(&cache);
        assert!(!retry.is_closed());
        assert!(second.now_or_never().unwrap().is_err());
    }
}
