//! The lines and areas of a cell that have one class and one name, and so are pieces of one thing.

use std::cmp::Reverse;

use senc_model::{Cell, FeatureId, Geometry};

use super::{Outlines, name};

/// Of a thing in very many pieces, only the largest count.
const MOST_PIECES: usize = 64;

#[derive(Default)]
pub struct Namesakes {
    /// The pieces of each thing lie together, the longest first.
    pieces: Vec<FeatureId>,
    /// Sorted: each piece but a first one, with where its thing starts and its own place.
    places: Vec<(FeatureId, [u32; 2])>,
}

impl Namesakes {
    pub(super) fn new(cell: &Cell, outlines: &Outlines) -> Self {
        let shapes = (0..).map(FeatureId::new).zip(&cell.features);
        let shapes =
            shapes.filter(|(_, it)| matches!(it.geometry, Geometry::Line(_) | Geometry::Area(_)));
        let mut named = Vec::from_iter(shapes.filter_map(|(id, feature)| {
            let thing = (feature.class, name(feature)?.to_lowercase());
            Some((thing, Reverse(outlines.feature(id).length as u64), id))
        }));
        named.sort_unstable();
        let mut all = Self::default();
        for thing in named.chunk_by(|a, b| a.0 == b.0).filter(|it| it.len() > 1) {
            let first = all.pieces.len() as u32;
            all.pieces.extend(thing.iter().map(|it| it.2));
            all.places
                .extend((first..).zip(thing).skip(1).map(|(place, it)| (it.2, [first, place])));
        }
        all.places.sort_unstable();
        all
    }

    /// The longer pieces of the thing that a feature is a piece of.
    pub fn longer_than(&self, id: FeatureId) -> &[FeatureId] {
        let Ok(found) = self.places.binary_search_by_key(&id, |it| it.0) else { return &[] };
        let [first, own] = self.places[found].1.map(|it| it as usize);
        &self.pieces[first..own.min(first + MOST_PIECES)]
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.pieces[..]) + size_of_val(&self.places[..])
    }
}
