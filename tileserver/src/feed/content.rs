//! What one document of a source holds.

use std::sync::Arc;

use senc_model::ObjectId;
use senc_navigation::levels::{Dialect, GaugeTable, Provenance};
use senc_navigation::notices::{Messages, Notice};
use senc_renderer::internal::{
    bad_feed_in_words, bad_message_in_words, bad_notices_in_words, table_warnings,
};

/// Of one document, only this many are told one by one.
const MOST_WARNINGS: usize = 20;

#[derive(Clone, Debug)]
pub(super) enum Topic {
    Gauges(Dialect),
    Notices,
}

#[derive(Debug, Default)]
pub(super) struct Content {
    /// Of all that it was made from.
    pub(super) hash: ObjectId,
    pub(super) notices: Vec<Arc<Notice>>,
    pub(super) gauges: GaugeTable,
    pub(super) warnings: Vec<String>,
    /// It is sound, but may lack some of what its source has.
    pub(super) is_cut_short: bool,
    /// Some of its messages cannot be read.
    pub(super) has_refusals: bool,
}

/// A document's content, or why it has none.
pub(super) type Outcome = Result<Arc<Content>, String>;

impl Topic {
    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Gauges(_) => "gauges",
            Self::Notices => "notices",
        }
    }

    pub(super) fn read(&self, bytes: &[u8], provenance: Provenance) -> Result<Content, String> {
        let hash = ObjectId::of(bytes);
        match self {
            Self::Gauges(dialect) => GaugeTable::read(bytes, provenance, dialect)
                .map(|it| Content::of_gauges(it, hash))
                .map_err(|it| bad_feed_in_words(&it)),
            Self::Notices => Messages::read(bytes)
                .map(|it| Content::of_messages(it, hash))
                .map_err(|it| bad_notices_in_words(&it)),
        }
    }
}

impl Content {
    /// Whether it had rows or messages, and none could be read.
    pub(super) fn is_all_faulty(&self) -> bool {
        self.gauges.is_all_faulty()
            || self.has_refusals && self.notices.is_empty() && self.gauges.is_empty()
    }

    pub(super) fn of_gauges(gauges: GaugeTable, hash: ObjectId) -> Self {
        Self { hash, warnings: first_few(table_warnings(&gauges)), gauges, ..Self::default() }
    }

    pub(super) fn of_messages(
        Messages { notices, gauges, weather, faults }: Messages,
        hash: ObjectId,
    ) -> Self {
        let weather =
            (weather > 0).then(|| "it has weather messages, which senc does not use".to_owned());
        let warnings =
            first_few(weather.into_iter().chain(faults.iter().map(bad_message_in_words)));
        let has_refusals = faults.iter().any(|it| it.is_refused);
        Self { hash, notices, gauges, warnings, has_refusals, is_cut_short: false }
    }
}

fn first_few(mut all: impl Iterator<Item = String>) -> Vec<String> {
    let mut warnings = Vec::from_iter(all.by_ref().take(MOST_WARNINGS));
    warnings.extend(Some(all.count()).filter(|it| *it > 0).map(|rest| format!("and {rest} more")));
    warnings
}
