//! Finding features by the start of any word of their names or codes.

mod index;
mod listing;

use index::{Builder, NameIndex};
pub use listing::{Listing, MarkValue, Prominence, Role};
use senc_model::plane::Point;
use senc_model::{Feature, names};

use crate::budget::Reservation;
use crate::{Charts, Error, gazetteers};

/// How many matches are looked through for locks or bridges.
const MOST_OF_ANY_KIND: usize = 200;

/// The names of one version.
pub struct Names {
    index: NameIndex,
    _room: Reservation,
}

impl Names {
    /// Reads the gazetteer of every cell. `value_of` is asked about each distance mark.
    pub fn new<'a>(
        charts: &Charts,
        value_of: impl Fn(&Feature, Point) -> Option<MarkValue<'a>> + Sync,
    ) -> Result<Self, Error> {
        let (_work, mut builder) = (gazetteers::room_to_index(charts), Builder::default());
        gazetteers::read(
            charts,
            |_| true,
            |chart| listing::of_gazetteer(chart, &value_of),
            |all| all.into_iter().for_each(|(words, listing)| builder.add(&listing, words)),
        )?;
        let index = builder.finish();
        Ok(Self { _room: charts.loader.budget().reserve(index.bytes()), index })
    }

    /// Up to `limit` features in which each word of the query starts a word, best first.
    pub fn search(&self, query: &str, limit: usize) -> Vec<Listing> {
        let words = names::words(query);
        // The query may have punctuation where the name has none, or lack a space, as `km120` does.
        let joined = query.split_whitespace().map(names::key).collect();
        let parted = words.iter().flat_map(|word| letters_and_numbers(word)).collect();
        let found = [words, joined, parted].into_iter().map(|terms| self.index.find(&terms, limit));
        found.into_iter().find(|it| !it.is_empty()).unwrap_or_else(|| self.by_kind(query, limit))
    }

    /// "Wijnegem lock" means the lock that the chart calls "Wijnegem sluis".
    fn by_kind(&self, query: &str, limit: usize) -> Vec<Listing> {
        let mut words = names::words(query);
        let kinds = [("lock", Role::Lock), ("bridge", Role::Bridge)];
        let kind = kinds.into_iter().find(|(word, _)| words.iter().any(|it| it == word));
        let Some((word, role)) = kind else { return Vec::new() };
        words.retain(|it| it != word);
        let found = self.index.find(&words, MOST_OF_ANY_KIND).into_iter();
        found.filter(|it| it.role == role).take(limit).collect()
    }

    /// The features whose ISRS codes are of a country, and are wanted. Both are in lower case.
    pub fn coded(&self, country: &str, is_wanted: impl Fn(&str) -> bool) -> Vec<Listing> {
        self.index.coded(country, is_wanted)
    }
}

fn letters_and_numbers(word: &str) -> impl Iterator<Item = String> {
    let runs = word.as_bytes().chunk_by(|a, b| a.is_ascii_alphabetic() == b.is_ascii_alphabetic());
    runs.map(|run| String::from_utf8_lossy(run).into_owned())
}
