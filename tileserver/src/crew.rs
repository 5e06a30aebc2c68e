//! A lane's threads. The one that has just finished gets the next job: its memory is still in the
//! processor's caches, and the others can end, and give up their 8 MiB of the allocator's pages.

use std::sync::{Arc, Mutex, PoisonError};

use tokio::runtime::{self, Runtime};
use tokio::task::JoinHandle;

/// It grows to as many hands as have had jobs at once. The idle ones are here, the latest last.
#[derive(Default)]
pub(crate) struct Crew(Arc<Mutex<Vec<Arc<Hand>>>>);

impl Crew {
    /// `turn` is dropped once the thread is free for another job.
    pub(crate) fn spawn<T: Send + 'static>(
        &self,
        turn: impl Send + 'static,
        job: impl FnOnce() -> T + Send + 'static,
    ) -> JoinHandle<T> {
        let idle = self.0.clone();
        let hand = idle.lock().unwrap_or_else(PoisonError::into_inner).pop().unwrap_or_default();
        let busy = hand.clone();
        hand.0.as_ref().expect("it is taken only when dropped").spawn_blocking(move || {
            let _turn = turn;
            let outcome = job();
            idle.lock().unwrap_or_else(PoisonError::into_inner).push(busy);
            outcome
        })
    }
}

/// One thread, which starts with a job and ends when it has had none for a while.
struct Hand(Option<Runtime>);

impl Default for Hand {
    fn default() -> Self {
        let runtime = runtime::Builder::new_current_thread().max_blocking_threads(1).build();
        Self(Some(runtime.expect("a runtime without drivers needs nothing of the system")))
    }
}

impl Drop for Hand {
    /// A runtime that is simply dropped waits for its job, which an asynchronous caller may not.
    fn drop(&mut self) {
        self.0.take().into_iter().for_each(Runtime::shutdown_background);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::thread;

    use super::*;

    #[tokio::test]
    async fn jobs_run_side_by_side_and_later_ones_share_one_of_their_threads() {
        let (crew, meeting) = (Crew::default(), Arc::new(Barrier::new(2)));
        let meet = |meeting: Arc<Barrier>| move || (meeting.wait(), thread::current().id()).1;
        let [one, other] = [meeting.clone(), meeting].map(|it| crew.spawn((), meet(it)));
        let both = [one.await.unwrap(), other.await.unwrap()];
        let next = crew.spawn((), || thread::current().id()).await.unwrap();
        assert!(both.contains(&next));
        assert_eq!(crew.spawn((), || thread::current().id()).await.unwrap(), next);
    }

    #[tokio::test]
    async fn a_job_that_panics_frees_its_turn_and_others_go_on() {
        let (crew, turn) = (Crew::default(), Arc::new(()));
        let failed = crew.spawn(turn.clone(), || std::panic::resume_unwind(Box::new(()))).await;
        assert!(failed.is_err_and(|it| it.is_panic()) && Arc::strong_count(&turn) == 1);
        assert_eq!(crew.spawn((), || 7).await.unwrap(), 7);
    }
}
