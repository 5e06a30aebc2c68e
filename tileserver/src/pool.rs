//! Drawing without holding up other connections, a bounded number of jobs at a time.

use std::num::NonZero;
use std::sync::Arc;
use std::time::Duration;

use prometheus_client::metrics::counter::Counter;
use senc_charts::interrupt::Interrupt;
use senc_renderer::Renderer;
use senc_renderer::internal::{MOST_PIXELS, RendererInternals};
use tokio::sync::Semaphore;
use tokio::time::timeout;

use crate::crew::Crew;
use crate::metrics::{Counted, LaneMetrics, Metrics};
use crate::problem::Problem;

/// A picture, the copy that an encoder makes of it, and the file.
const BYTES_PER_PIXEL: usize = 10;

/// Each kind of job has threads and a queue of its own, so that no kind keeps another waiting.
pub(crate) struct Pool {
    pub(crate) tiles: Lane,
    /// Small jobs that will be slow: their settings have not been drawn with before, or the index
    /// that they need has not been built.
    pub(crate) novel: Lane,
    pub(crate) large: Lane,
}

pub(crate) struct Lane {
    threads: usize,
    crew: Crew,
    /// A permit for each thread.
    turns: Arc<Semaphore>,
    /// A permit for each place in the queue.
    places: Semaphore,
    time_limit: Duration,
    metrics: LaneMetrics,
}

impl Pool {
    pub(crate) fn new(
        threads: NonZero<usize>,
        queue: usize,
        time_limit: Duration,
        metrics: &Metrics,
    ) -> Self {
        let half = threads.get().div_ceil(2);
        Self {
            tiles: Lane::new(threads.get(), queue, time_limit, metrics.lane("tiles")),
            novel: Lane::new(half, queue, time_limit, metrics.lane("novel")),
            large: Lane::new(half, queue.div_ceil(16), time_limit, metrics.lane("large")),
        }
    }

    pub(crate) fn for_small_job(&self, is_prepared: bool) -> &Lane {
        if is_prepared { &self.tiles } else { &self.novel }
    }
}

impl Lane {
    fn new(threads: usize, queue: usize, time_limit: Duration, metrics: LaneMetrics) -> Self {
        let turns = Arc::new(Semaphore::new(threads));
        let places = Semaphore::new(queue.clamp(1, Semaphore::MAX_PERMITS));
        Self { threads, crew: Crew::default(), turns, places, time_limit, metrics }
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
            self.metrics.refused.inc();
            return Err(Problem::overloaded());
        };
        let waiting = Counted::new(&self.metrics.waiting, 1);
        // The job counts as dropped unless it gets its turn.
        let mut outcome = CountOnDrop(&self.metrics.dropped);
        let turn = self
            .turns
            .clone()
            .acquire_many_owned(turns)
            .await
            .map_err(|_| Problem::overloaded())?;
        outcome.0 = &self.metrics.started;
        drop((place, waiting, outcome));
        let turn = (turn, Counted::new(&self.metrics.running, turns));
        // On a thread of its own, so that this task can see the client leave.
        let interrupt = RaiseOnDrop(Interrupt::default());
        let job_interrupt = interrupt.0.clone();
        let running = self.crew.spawn(turn, move || job_interrupt.run(job));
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
        self.0.inc();
    }
}
