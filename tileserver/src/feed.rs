//! The gauge feed: its files and URLs, read again at an interval.

use std::sync::{Mutex, PoisonError, RwLock};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use senc_navigation::levels::{GaugeTable, Readings};
use senc_renderer::internal::bad_feed_in_words;

const LARGEST: usize = 32 << 20;
const TIMEOUT: Duration = Duration::from_secs(20);

/// A source of the feed that cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("the gauges of {place} cannot be used: {cause}")]
#[non_exhaustive]
pub struct FeedError {
    /// The file, or the URL without its password and query.
    pub place: String,
    /// What is wrong with it.
    pub cause: String,
    /// It is a URL that did not answer, which may pass.
    pub is_unreachable: bool,
}

/// The newest readings of some files and URLs.
#[derive(Debug)]
pub struct Feed {
    sources: Vec<String>,
    interval: Duration,
    max_age: SignedDuration,
    /// The last table that could be read from each source. It is used until it is stale.
    tables: Mutex<Vec<GaugeTable>>,
    readings: RwLock<Readings>,
}

impl Feed {
    /// A feed that has no readings until it is refreshed. Readings older than `max_age` are stale.
    pub fn new(sources: Vec<String>, interval: Duration, max_age: Duration) -> Self {
        Self {
            tables: Mutex::new(vec![GaugeTable::default(); sources.len()]),
            max_age: max_age.try_into().unwrap_or(SignedDuration::MAX),
            readings: RwLock::default(),
            sources,
            interval,
        }
    }

    /// The readings as of the last refresh.
    pub fn readings(&self) -> Readings {
        self.readings.read().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Reads every source again, and returns what went wrong with some.
    pub async fn refresh(&self) -> Vec<FeedError> {
        let mut outcomes = Vec::new();
        for source in &self.sources {
            outcomes.push(read(source).await);
        }
        let mut tables = self.tables.lock().unwrap_or_else(PoisonError::into_inner);
        let updates = tables.iter_mut().zip(outcomes);
        let errors =
            updates.filter_map(|(table, outcome)| outcome.map(|new| *table = new).err()).collect();
        let readings = Readings::new(&tables, Timestamp::now(), self.max_age);
        *self.readings.write().unwrap_or_else(PoisonError::into_inner) = readings;
        errors
    }

    /// Refreshes the feed at its interval, until this future is dropped.
    pub(crate) async fn follow(&self) {
        let mut logged = Vec::new();
        loop {
            tokio::time::sleep(self.interval).await;
            let errors: Vec<String> =
                self.refresh().await.iter().map(FeedError::to_string).collect();
            for error in errors.iter().filter(|error| !logged.contains(*error)) {
                tracing::warn!(cause = ?error, "keeping the last readings until they are stale");
            }
            logged = errors;
        }
    }
}

async fn read(source: &str) -> Result<GaugeTable, FeedError> {
    let is_url = source.starts_with("http://") || source.starts_with("https://");
    let (place, content) = if is_url {
        let (scheme, rest) = source.split_once("//").unwrap_or_default();
        let address = rest.split(['?', '#']).next().and_then(|it| it.rsplit('@').next());
        (format!("{scheme}//{}", address.unwrap_or_default()), fetch(source).await)
    } else {
        let path = source.to_owned();
        let content = tokio::task::spawn_blocking(move || load(&path)).await;
        (source.to_owned(), content.unwrap_or_else(|cause| Err(cause.into())))
    };
    let error = |cause: String, is_unreachable| FeedError { place, cause, is_unreachable };
    match content {
        Ok((bytes, saved)) => {
            GaugeTable::read(&bytes, saved).map_err(|it| error(bad_feed_in_words(&it), false))
        }
        Err(failure) => {
            let root =
                std::iter::successors(Some(&*failure as &dyn std::error::Error), |it| it.source());
            Err(error(root.last().map(ToString::to_string).unwrap_or_default(), is_url))
        }
    }
}

/// A document, and when it was saved.
type Content = Result<(Vec<u8>, Timestamp), Box<dyn std::error::Error + Send + Sync>>;

const TOO_LARGE: &str = "it is larger than 32 MiB";

fn load(path: &str) -> Content {
    let metadata = std::fs::metadata(path)?;
    match metadata.len() {
        _ if !metadata.is_file() => Err("it is not a file".into()),
        length if length > LARGEST as u64 => Err(TOO_LARGE.into()),
        _ => Ok((std::fs::read(path)?, metadata.modified()?.try_into()?)),
    }
}

async fn fetch(url: &str) -> Content {
    // It fails only if a provider is installed already.
    #[expect(deprecated, reason = "public water levels need no post-quantum key exchange")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let request = reqwest::Client::builder().timeout(TIMEOUT).build()?.get(url).send().await;
    let response = request.and_then(reqwest::Response::error_for_status);
    let mut response = response.map_err(reqwest::Error::without_url)?;
    let modified = response.headers().get(reqwest::header::LAST_MODIFIED);
    let parser = jiff::fmt::rfc2822::DateTimeParser::new();
    let saved = modified.and_then(|it| parser.parse_timestamp(it.as_bytes()).ok());
    let mut bytes = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(reqwest::Error::without_url)? {
        if bytes.len() + chunk.len() > LARGEST {
            return Err(TOO_LARGE.into());
        }
        bytes.extend(chunk);
    }
    Ok((bytes, saved.unwrap_or_else(Timestamp::now)))
}
