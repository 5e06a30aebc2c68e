//! What is written at a lock: each chamber's name along it, or from further off the lock's beside it.

use senc_charts::chart::name;
use senc_model::attribute;
use senc_model::{FeatureId, names, plane};
use senc_preslib::internal::Language;

use super::gather::{Gatherer, Stand};
use super::places::Place;
use crate::text::Block;

/// A name takes at most this share of its chamber's length, which leaves the gates clear.
const MOST_SHARE: f64 = 0.85;

impl<'a> Gatherer<'a, '_, '_> {
    /// The fullest form of a chamber's name that fits along it, and its places.
    pub(super) fn along_chamber(
        &self,
        stand: Stand,
        own: &str,
        lay_out: impl Fn(&str) -> Block,
    ) -> Option<(Vec<Place>, Block)> {
        let (chart, view) = (self.plot.layer.chart, self.plot.quilt.view);
        let diagonal =
            plane::distance([0.0; 2], chart.outlines.feature(stand.id).bounds.rect().size());
        // One chamber at least says which lock this is.
        let lock = chart.structure_name(stand.id).filter(|_| !self.speaks_for_its_lock(stand.id));
        let short = lock.map(|lock| without_words_of(own, lock)).filter(|it| !it.is_empty());
        let blocks = [own].into_iter().chain(short.as_deref()).map(lay_out);
        let mut fitting = blocks.filter(|it| it.size[0] <= MOST_SHARE * diagonal * view.scale);
        fitting.find_map(|block| Some((self.places_along(stand, &block)?, block)))
    }

    /// Whether a chamber is the most notable of its lock.
    pub(super) fn speaks_for_its_lock(&self, id: FeatureId) -> bool {
        let chart = self.plot.layer.chart;
        let pieces = chart.structure(id).into_iter().flat_map(|it| &it.pieces).copied();
        let note = |it: &FeatureId| chart.limits[it.index()].landmark_scale as u32;
        chart.chambers(pieces).max_by_key(note).is_none_or(|most| most == id)
    }

    /// The name of a chamber's lock, unless the chamber is all of it and has a name itself.
    pub(super) fn name_of_lock(&self, id: FeatureId) -> Option<&'a str> {
        let chart = self.plot.layer.chart;
        let lock = chart.structure(id)?;
        let is_part = chart.chambers(lock.pieces.iter().copied()).any(|other| other != id);
        let own =
            lock.name.as_deref().filter(|_| is_part || name(chart.cell.feature(id)).is_none())?;
        let sources = lock.wholes.iter().chain(&lock.pieces).map(|it| chart.cell.feature(*it));
        let national = sources
            .filter(|it| {
                self.plot.quilt.settings.options.language == Language::National
                    && name(it) == Some(own)
            })
            .find_map(|it| it.attributes.text(attribute::NATIONAL_NAME));
        national.or(Some(own))
    }
}

/// "north chamber" of "Mill north chamber" in "Mill lock".
fn without_words_of(chamber: &str, lock: &str) -> String {
    let is_own = |word: &&str| lock.split_whitespace().all(|it| names::key(it) != names::key(word));
    Vec::from_iter(chamber.split_whitespace().filter(is_own)).join(" ")
}
