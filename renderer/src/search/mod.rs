//! Finding features by the start of any word of their names or codes.

mod index;
mod listing;

pub(crate) use index::NameIndex;
use listing::Listing;
use serde_json::{Value, json};

use crate::{Atlas, Error, names};

impl Atlas {
    /// A GeoJSON FeatureCollection of up to `limit` features in which each word of the query starts
    /// a word, best first. The first call reads the gazetteer of every cell.
    pub fn search(&self, query: &str, limit: usize) -> Result<Value, Error> {
        let (index, _) = self.names.get(|| {
            let (waterways, mut builder) = (self.waterways()?, index::Builder::default());
            let _work = self.room_to_index();
            let spelled = |listing: Listing| (listing.spellings(), listing);
            self.gazetteers(
                |_| true,
                |chart| {
                    Vec::from_iter(listing::of_gazetteer(chart, waterways).into_iter().map(spelled))
                },
                |all| all.into_iter().for_each(|(words, listing)| builder.add(&listing, words)),
            )?;
            let index = builder.finish();
            let room = self.renderer.reserve(index.bytes());
            Ok((index, room))
        })?;
        let mut found = index.find(&names::words(query), limit);
        if found.is_empty() {
            // The query may have punctuation where the name has none.
            found =
                index.find(&query.split_whitespace().map(names::key).collect::<Vec<_>>(), limit);
        }
        let features: Vec<_> = found.iter().map(Listing::to_json).collect();
        Ok(json!({ "type": "FeatureCollection", "features": features }))
    }
}
