//! The feeds of gauges and of notices: files, folders, URLs and services, read again at an interval.

mod content;
mod fetch;
mod files;
mod service;
mod source;
mod urls;

use std::sync::{Arc, Mutex, PoisonError, RwLock};
use std::time::Duration;

use content::Topic;
use futures_util::future::join_all;
use jiff::{SignedDuration, Timestamp};
use senc_model::ObjectId;
use senc_navigation::levels::{Dialect, Readings};
use senc_navigation::notices::Bulletin;
use senc_renderer::internal::Live;
use serde_json::Value;
pub use source::Address;
use source::Source;

/// A server waits this long for its URLs before it answers without them.
const GRACE: Duration = Duration::from_secs(1);

/// A file of a feed that cannot be used at the start.
#[derive(Debug, thiserror::Error)]
#[error("the {topic} of {place} cannot be used: {cause}")]
pub struct FeedError {
    topic: &'static str,
    place: String,
    cause: String,
}

/// The sources of one topic.
#[derive(Debug)]
#[expect(clippy::exhaustive_structs, reason = "only the senc binary makes one")]
pub struct Subscription {
    /// Where they are.
    pub addresses: Vec<Address>,
    /// How often a server reads them again.
    pub interval: Duration,
    /// The age at which a reading, or the last good content of a source that fails, is stale.
    pub max_age: Duration,
}

/// The newest content of some sources.
#[derive(Debug)]
pub struct Feed {
    sources: Vec<Arc<Source>>,
    gauge_interval: Duration,
    gauge_max_age: SignedDuration,
    live: RwLock<Arc<Live>>,
    /// Held while `live` is made, so that an older one cannot replace a newer.
    joining: Mutex<()>,
}

impl Feed {
    /// Reads the files and folders. One that is named and cannot be used is an error.
    pub fn open(
        gauges: Subscription,
        notices: Subscription,
        dialect: Dialect,
    ) -> Result<Self, FeedError> {
        let age = |it: &Subscription| it.max_age.try_into().unwrap_or(SignedDuration::MAX);
        let (gauge_interval, gauge_max_age) = (gauges.interval, age(&gauges));
        let sources = [(Topic::Gauges(dialect), gauges), (Topic::Notices, notices)]
            .into_iter()
            .flat_map(|(topic, own)| {
                let (interval, max_age) = (own.interval, age(&own));
                own.addresses
                    .into_iter()
                    .map(move |it| Arc::new(Source::new(it, topic.clone(), interval, max_age)))
            });
        let (live, joining) = Default::default();
        let feed =
            Self { sources: sources.collect(), gauge_interval, gauge_max_age, live, joining };
        for source in feed.sources.iter().filter(|it| !it.is_remote()) {
            source.read_locally();
            if let Some(cause) = source.failure() {
                return Err(FeedError {
                    topic: source.topic.name(),
                    place: source.place.clone(),
                    cause,
                });
            }
        }
        feed.join();
        Ok(feed)
    }

    /// What all sources said when they were last read.
    pub fn live(&self) -> Arc<Live> {
        self.live.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Asks all URLs at once, and waits for them.
    pub async fn fetch(&self) {
        join_all(self.sources.iter().filter(|it| it.is_remote()).map(|it| it.refresh())).await;
        self.join();
    }

    /// What is wrong with each source and has not been told yet, after its name.
    pub fn news(&self) -> Vec<String> {
        self.sources.iter().flat_map(|it| it.news()).collect()
    }

    /// The answer of `/feeds`.
    pub(crate) fn describe(&self) -> Vec<Value> {
        self.sources.iter().map(|it| it.describe()).collect()
    }

    /// Keeps each source fresh in a task of its own, until those are dropped. It returns once all URLs
    /// have answered, or soon without them.
    pub(crate) async fn follow(self: &Arc<Self>) -> tokio::task::JoinSet<()> {
        let (mut tasks, (first_round, mut pending)) =
            (tokio::task::JoinSet::new(), tokio::sync::mpsc::channel::<()>(1));
        self.log();
        for source in self.sources.iter().cloned() {
            let (feed, mut is_pending) =
                (self.clone(), source.is_remote().then(|| first_round.clone()));
            tasks.spawn(async move {
                loop {
                    if is_pending.is_none() {
                        tokio::time::sleep(source.interval).await;
                    }
                    source.refresh().await;
                    feed.rejoin().await;
                    is_pending = None;
                }
            });
        }
        let feed = self.clone();
        // Readings go stale while no source has anything new.
        tasks.spawn(async move {
            loop {
                tokio::time::sleep(feed.gauge_interval).await;
                feed.rejoin().await;
            }
        });
        drop(first_round);
        if tokio::time::timeout(GRACE, pending.recv()).await.is_err() {
            tracing::warn!("serving before all feeds have answered");
        }
        tasks
    }

    async fn rejoin(self: &Arc<Self>) {
        let feed = self.clone();
        if let Err(cause) = tokio::task::spawn_blocking(move || feed.join()).await {
            tracing::error!(%cause, "the feeds could not be joined");
        }
        self.log();
    }

    fn log(&self) {
        for warning in self.news() {
            tracing::warn!(cause = ?warning, "a feed has a fault");
        }
    }

    fn join(&self) {
        let (_turn, now) = (self.joining.lock(), Timestamp::now());
        let all = Vec::from_iter(self.sources.iter().flat_map(|it| it.contents(now)));
        let health = |is_its: fn(&Source) -> bool| {
            self.sources.iter().filter(|it| is_its(it)).map(|it| it.health(now)).max()
        };
        let readings = health(Source::has_gauges).map(|health| {
            let mut readings =
                Readings::new(all.iter().map(|it| &it.gauges), now, self.gauge_max_age);
            readings.health = health;
            readings
        });
        let bulletin = health(Source::is_of_notices).map(|health| {
            let fingerprint =
                ObjectId::of_all(all.iter().filter(|it| !it.notices.is_empty()).map(|it| it.hash));
            let kept = self.live().bulletin.clone().filter(|it| it.fingerprint() == fingerprint);
            let mut bulletin = kept.unwrap_or_else(|| {
                Bulletin::new(all.iter().flat_map(|it| it.notices.clone()), fingerprint)
            });
            bulletin.health = health;
            bulletin
        });
        *self.live.write().unwrap_or_else(PoisonError::into_inner) =
            Arc::new(Live { readings, bulletin });
    }
}
