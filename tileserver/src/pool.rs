//! Drawing off the async threads, a bounded number of jobs at a time.

use std::num::NonZero;
use std::sync::Arc;

use tokio::sync::Semaphore;

use crate::problem::Problem;

/// Large jobs have a lane of their own, so that they cannot keep tiles waiting.
pub(crate) struct Pool {
    pub(crate) tiles: Lane,
    pub(crate) large: Lane,
}

pub(crate) struct Lane {
    running: Arc<Semaphore>,
    waiting: Semaphore,
}

impl Pool {
    pub(crate) fn new(threads: NonZero<usize>, queue: usize) -> Self {
        Self {
            tiles: Lane::new(threads.get(), queue),
            large: Lane::new(threads.get().div_ceil(2), queue.div_ceil(16)),
        }
    }
}

impl Lane {
    fn new(running: usize, waiting: usize) -> Self {
        Self {
            running: Arc::new(Semaphore::new(running)),
            waiting: Semaphore::new(waiting.clamp(1, Semaphore::MAX_PERMITS)),
        }
    }

    /// Runs a job in its turn. If the client leaves first, this future is dropped and the job with it.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let place = self.waiting.try_acquire().map_err(|_| Problem::overloaded())?;
        let turn = self.running.clone().acquire_owned().await.map_err(|_| Problem::overloaded())?;
        drop(place);
        let running = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            job()
        });
        running.await?
    }
}
