//! Drawing without holding up other connections, a bounded number of jobs at a time.

use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use senc_charts::interrupt::Interrupt;
use senc_renderer::Renderer;
use senc_renderer::internal::{MOST_PIXELS, RendererInternals};
use tokio::sync::Semaphore;
use tokio::task::spawn_blocking;
use tokio::time::timeout;

use crate::metrics::Counter;
use crate::problem::Problem;

/// A picture, the copy that an encoder makes of it, and the file.
const BYTES_PER_PIXEL: usize = 10;

/// Each kind of job has threads and a queue of its own, so that no kind keeps another waiting.
pub(crate) struct Pool {
    pub(crate) tiles: Lane,
    /// Small jobs that find nothing prepared: settings that none has been drawn with, or an index
    /// that is still to be made.
    pub(crate) novel: Lane,
    pub(crate) large: Lane,
}

pub(crate) struct Lane {
    threads: usize,
    turns: Arc<Semaphore>,
    depth: usize,
    places: Semaphore,
    time_limit: Duration,
    pub(crate) started: Counter,
    pub(crate) refused: Counter,
    pub(crate) dropped: Counter,
}

impl Pool {
    pub(crate) fn new(threads: NonZero<usize>, queue: usize, time_limit: Duration) -> Self {
        let half = threads.get().div_ceil(2);
        Self {
            tiles: Lane::new(threads.get(), queue, time_limit),
            novel: Lane::new(half, queue, time_limit),
            large: Lane::new(half, queue.div_ceil(16), time_limit),
        }
    }

    pub(crate) fn for_small_job(&self, is_prepared: bool) -> &Lane {
        if is_prepared { &self.tiles } else { &self.novel }
    }

    pub(crate) fn lanes(&self) -> [(&'static str, &Lane); 3] {
        [("tiles", &self.tiles), ("novel", &self.novel), ("large", &self.large)]
    }
}

impl Lane {
    fn new(threads: usize, depth: usize, time_limit: Duration) -> Self {
        let depth = depth.clamp(1, Semaphore::MAX_PERMITS);
        Self {
            threads,
            turns: Arc::new(Semaphore::new(threads)),
            depth,
            places: Semaphore::new(depth),
            time_limit,
            started: Counter::default(),
            refused: Counter::default(),
            dropped: Counter::default(),
        }
    }

    pub(crate) fn running(&self) -> u64 {
        (self.threads - self.turns.available_permits()) as u64
    }

    pub(crate) fn waiting(&self) -> u64 {
        (self.depth - self.places.available_permits()) as u64
    }

    /// Runs a job in its turn. If the client leaves, this future is dropped: a job that waits is
    /// dropped with it, and one that runs is interrupted.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        job: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        self.run_in_turns(1, job).await
    }

    /// Runs a job that makes a picture, with room for that in the renderer's budget. It takes turns
    /// by its size, so that all running pictures together are no larger than the largest one.
    pub(crate) async fn paint<T: Send + 'static>(
        &self,
        (renderer, pixels): (Renderer, u64),
        job: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let turns = (pixels.min(MOST_PIXELS) * self.threads as u64).div_ceil(MOST_PIXELS).max(1);
        let job = move || {
            let _room = renderer.reserve(pixels as usize * BYTES_PER_PIXEL);
            job()
        };
        self.run_in_turns(turns as u32, job).await
    }

    async fn run_in_turns<T: Send + 'static>(
        &self,
        turns: u32,
        job: impl FnOnce() -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let Ok(place) = self.places.try_acquire() else {
            self.refused.add(1);
            return Err(Problem::overloaded());
        };
        let mut outcome = CountOnDrop(&self.dropped);
        let turn = self
            .turns
            .clone()
            .acquire_many_owned(turns)
            .await
            .map_err(|_| Problem::overloaded())?;
        outcome.0 = &self.started;
        drop((place, outcome));
        // On a thread of its own, so that this task can see the client leave.
        let interrupt = RaiseOnDrop(Interrupt::default());
        let of_the_job = interrupt.0.clone();
        let running = spawn_blocking(move || {
            let _turn = turn;
            of_the_job.run(job)
        });
        timeout(self.time_limit, running)
            .await
            .map_err(|_| Problem::out_of_time(self.time_limit))??
    }
}

struct RaiseOnDrop(Interrupt);

impl Drop for RaiseOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}

struct CountOnDrop<'a>(&'a Counter);

impl Drop for CountOnDrop<'_> {
    fn drop(&mut self) {
        self.0.add(1);
    }
}
