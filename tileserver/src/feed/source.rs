//! One source of a feed, with the last good content of each of its documents.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use jiff::{SignedDuration, Timestamp};
use reqwest::Url;
use senc_navigation::Health;
use senc_navigation::levels::Provenance;
use serde_json::{Value, json};

use super::content::{Content, Outcome, Topic};
use super::service::{self, Protocol};
use super::{fetch, files, urls};

/// Where a source is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Address {
    /// A file, or a folder of notices.
    Path(PathBuf),
    /// A document or a web service.
    Url(Url),
    /// The demo's, which is part of the program.
    Demo(&'static str),
}

#[derive(Debug)]
pub(super) struct Source {
    address: Address,
    pub(super) topic: Topic,
    /// Its name in messages.
    pub(super) place: String,
    pub(super) interval: Duration,
    max_age: SignedDuration,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    /// By the names that they have within the source. A lone one has none.
    documents: BTreeMap<String, Document>,
    /// Why the source as a whole failed when it was last read.
    failure: Option<String>,
    has_answered: bool,
    is_a_folder: bool,
    protocol: Option<Protocol>,
    /// The warnings that have been given, and still hold.
    told: BTreeSet<String>,
}

#[derive(Debug, Default)]
struct Document {
    /// With when it was read.
    good: Option<(Arc<Content>, Timestamp)>,
    failure: Option<String>,
}

impl FromStr for Address {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.starts_with("http://") || text.starts_with("https://") {
            true => text.parse().map(Self::Url).map_err(|cause| format!("it is no URL: {cause}")),
            false => Ok(Self::Path(text.into())),
        }
    }
}

impl Source {
    pub(super) fn new(
        address: Address,
        topic: Topic,
        interval: Duration,
        max_age: SignedDuration,
    ) -> Self {
        let place = match &address {
            Address::Path(path) => path.display().to_string(),
            Address::Url(url) => urls::fit_to_show(url),
            Address::Demo(_) => "the demo".into(),
        };
        Self { address, topic, place, interval, max_age, state: Mutex::default() }
    }

    pub(super) fn is_remote(&self) -> bool {
        matches!(self.address, Address::Url(_))
    }

    pub(super) fn is_of_notices(&self) -> bool {
        matches!(self.topic, Topic::Notices)
    }

    /// Notices can come with water messages.
    pub(super) fn has_gauges(&self) -> bool {
        let state = self.state();
        !self.is_of_notices()
            || state.documents.values().flat_map(|it| &it.good).any(|it| !it.0.gauges.is_empty())
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) async fn refresh(self: &Arc<Self>) {
        let outcome = match (&self.address, &self.topic) {
            (Address::Url(url), Topic::Gauges(dialect)) => {
                Ok(vec![(String::new(), urls::gauges(url, dialect).await)])
            }
            (Address::Url(url), Topic::Notices) => {
                let mut protocol = self.state().protocol;
                let outcome = service::notices(url, &mut protocol).await;
                self.state().protocol = protocol;
                outcome
            }
            _ => {
                let source = self.clone();
                match fetch::aside(move || source.read_locally()).await {
                    Ok(()) => return,
                    Err(cause) => Err(cause),
                }
            }
        };
        self.take(outcome);
    }

    pub(super) fn read_locally(&self) {
        let read = |name: String, path: &Path| {
            let earlier =
                self.state().documents.get(&name).and_then(|it| Some(it.good.as_ref()?.0.clone()));
            (name, files::read(path, &self.topic, earlier))
        };
        let was_a_folder = self.state().is_a_folder;
        self.take(match &self.address {
            Address::Path(folder) if self.is_of_notices() && (was_a_folder || folder.is_dir()) => {
                self.state().is_a_folder = true;
                let name =
                    |path: &Path| path.strip_prefix(folder).unwrap_or(path).display().to_string();
                let all = files::list(folder).map_err(|it| it.to_string());
                all.map(|all| all.iter().map(|path| read(name(path), path)).collect())
            }
            Address::Path(file) => Ok(vec![read(String::new(), file)]),
            Address::Demo(text) => {
                let provenance = Provenance { saved: Timestamp::now(), path: &[], query: &[] };
                Ok(vec![(
                    String::new(),
                    self.topic.read(text.as_bytes(), provenance).map(Arc::new),
                )])
            }
            Address::Url(_) => return,
        });
    }

    fn take(&self, outcome: Result<Vec<(String, Outcome)>, String>) {
        let (mut state, now) = (self.state(), Timestamp::now());
        (state.has_answered, state.failure) = (true, outcome.as_ref().err().cloned());
        let Ok(documents) = outcome else { return };
        let mut earlier = std::mem::take(&mut state.documents);
        for (name, outcome) in documents {
            let last = earlier.remove(&name).and_then(|it| it.good);
            let was_good = last.as_ref().is_some_and(|it| !it.0.is_all_faulty());
            let document = match outcome {
                Ok(content) if content.is_all_faulty() && was_good => {
                    Document { good: last, failure: content.warnings.first().cloned() }
                }
                Ok(content) => Document { good: Some((content, now)), failure: None },
                Err(cause) => Document { good: last, failure: Some(cause) },
            };
            state.documents.insert(name, document);
        }
    }

    /// Why it cannot be used as a whole. A bad file in a folder is only a warning.
    pub(super) fn failure(&self) -> Option<String> {
        let state = self.state();
        let of_a_document = state
            .documents
            .iter()
            .filter(|_| !state.is_a_folder)
            .find_map(|(name, it)| Some(format!("{}{}", prefix(name), it.failure.as_ref()?)));
        let silence = (!state.has_answered).then(|| "it has not answered yet".to_owned());
        state.failure.clone().or(of_a_document).or(silence)
    }

    /// That of a document, unless it fails and has done so for too long.
    fn usable<'a>(
        &self,
        state: &State,
        document: &'a Document,
        now: Timestamp,
    ) -> Option<&'a Arc<Content>> {
        let (content, read) = document.good.as_ref()?;
        let fails = state.failure.is_some() || document.failure.is_some();
        (!fails || now.duration_since(*read) <= self.max_age).then_some(content)
    }

    /// Readings go stale by their own times, and what a table says of a gauge's place never does.
    pub(super) fn contents(&self, now: Timestamp) -> Vec<Arc<Content>> {
        let state = self.state();
        let content = |it: &Document| match self.is_of_notices() {
            true => self.usable(&state, it, now).cloned(),
            false => it.good.as_ref().map(|it| it.0.clone()),
        };
        state.documents.values().filter_map(content).collect()
    }

    pub(super) fn health(&self, now: Timestamp) -> Health {
        let state = self.state();
        let health = |document: &Document| match self.usable(&state, document, now) {
            Some(_) if state.failure.is_some() || document.failure.is_some() => Health::Kept,
            Some(content) if content.is_cut_short => Health::Missing,
            Some(content) if content.has_refusals => Health::Partial,
            Some(_) => Health::Current,
            None if state.is_a_folder && state.failure.is_none() => Health::Partial,
            None => Health::Missing,
        };
        let empty = if state.has_answered && state.failure.is_none() {
            Health::Current
        } else {
            Health::Missing
        };
        state.documents.values().map(health).max().unwrap_or(empty)
    }

    fn warnings(&self) -> Vec<String> {
        let state = self.state();
        let of_document = |(name, document): (&String, &Document)| {
            let own = document.good.iter().flat_map(|it| &it.0.warnings);
            let failure = document.failure.iter().filter(|_| state.is_a_folder);
            Vec::from_iter(failure.chain(own).map(|it| format!("{}{it}", prefix(name))))
        };
        state.documents.iter().flat_map(of_document).collect()
    }

    /// Its failure and warnings, as far as they are new since the last call.
    pub(super) fn news(&self) -> Vec<String> {
        let has_answered = self.state().has_answered;
        let all = Vec::from_iter(
            self.failure().filter(|_| has_answered).into_iter().chain(self.warnings()),
        );
        let told = std::mem::replace(&mut self.state().told, all.iter().cloned().collect());
        let new = all.into_iter().filter(|it| !told.contains(it));
        new.map(|it| format!("the {} of {}: {it}", self.topic.name(), self.place)).collect()
    }

    /// A client learns no more of a path than its last part.
    pub(super) fn describe(&self) -> Value {
        let name = match &self.address {
            Address::Path(path) => {
                path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
            }
            _ => self.place.clone(),
        };
        json!({
            "topic": self.topic.name(),
            "source": name,
            "state": self.health(Timestamp::now()).name(),
            "problem": self.failure(),
            "warnings": self.warnings(),
        })
    }
}

fn prefix(document: &str) -> String {
    if document.is_empty() { String::new() } else { format!("{document}: ") }
}
