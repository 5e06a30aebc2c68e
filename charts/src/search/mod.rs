//! Finding features by the start of any word of their names or codes.

mod index;
mod listing;

use index::{Builder, NameIndex};
pub use listing::{Listing, MarkValue};
use senc_model::plane::Point;
use senc_model::{Feature, names};

use crate::budget::Reservation;
use crate::{Charts, Error, gazetteers};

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
        let spelled = |listing: Listing| (listing.spellings(), listing);
        gazetteers::read(
            charts,
            |_| true,
            |chart| {
                Vec::from_iter(listing::of_gazetteer(chart, &value_of).into_iter().map(spelled))
            },
            |all| all.into_iter().for_each(|(words, listing)| builder.add(&listing, words)),
        )?;
        let index = builder.finish();
        Ok(Self { _room: charts.loader.budget().reserve(index.bytes()), index })
    }

    /// Up to `limit` features in which each word of the query starts a word, best first.
    pub fn search(&self, query: &str, limit: usize) -> Vec<Listing> {
        let found = self.index.find(&names::words(query), limit);
        if !found.is_empty() {
            return found;
        }
        // The query may have punctuation where the name has none.
        self.index.find(&Vec::from_iter(query.split_whitespace().map(names::key)), limit)
    }
}
