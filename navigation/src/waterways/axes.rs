//! The pieces of axis in all cells, by name and by place.

use std::collections::BTreeMap;

use senc_charts::chart::{self, Chart};
use senc_model::plane::Point;
use senc_model::{WaterwayPart, names};

use super::segments::Segments;

pub(super) struct Axes {
    /// Each waterway's key and name, in the order of the keys.
    pub(super) names: Vec<(String, String)>,
    /// By waterway: its pieces, which run either way.
    pub(super) pieces: Vec<Vec<Vec<Point>>>,
    pub(super) segments: Segments,
}

/// A name, and the edges that bear it.
pub(super) type Axis = (String, Vec<Vec<Point>>);

pub(super) fn of_gazetteer(chart: &Chart) -> Vec<Axis> {
    let axes = chart.features().filter(|(_, it)| WaterwayPart::of(it) == Some(WaterwayPart::Axis));
    axes.filter_map(|(id, axis)| Some((chart::name(axis)?.to_owned(), chart.edges(id).collect())))
        .collect()
}

impl Axes {
    pub(super) fn new(all: Vec<Axis>) -> Self {
        let mut named: BTreeMap<String, Axis> = BTreeMap::new();
        for (name, pieces) in all {
            named.entry(names::key(&name)).or_insert((name, Vec::new())).1.extend(pieces);
        }
        let (names, mut pieces): (Vec<_>, Vec<Vec<_>>) =
            named.into_iter().map(|(key, (name, pieces))| ((key, name), pieces)).unzip();
        pieces.iter_mut().flatten().for_each(Vec::dedup);
        Self { names, segments: Segments::new(pieces.iter()), pieces }
    }

    pub(super) fn point_count(&self) -> usize {
        self.pieces.iter().flatten().map(Vec::len).sum()
    }
}
