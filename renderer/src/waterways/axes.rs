//! The pieces of axis in all cells, by name and by place.

use std::collections::BTreeMap;

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};
use senc_store::WaterwayPart;

use crate::chart::{self, Chart};
use crate::plane::Point;
use crate::{geodesy, names};

pub(super) struct Axes {
    /// Each waterway's key and name, in the order of the keys.
    pub(super) names: Vec<(String, String)>,
    /// By waterway: its pieces, which run either way.
    pub(super) pieces: Vec<Vec<Vec<Point>>>,
    /// Each segment, with its waterway, its piece and its place in that.
    segments: RTree<GeomWithData<Line<Point>, [usize; 3]>>,
}

/// The point of a segment of axis that is nearest to something.
#[derive(Clone, Copy)]
pub(super) struct Foot {
    pub(super) waterway: usize,
    pub(super) piece: usize,
    /// How many segments along the piece it lies.
    pub(super) along: f64,
    pub(super) at: Point,
    /// Metres to that something.
    pub(super) offset: f64,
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
        let (names, mut pieces): (Vec<_>, Vec<_>) =
            named.into_iter().map(|(key, (name, pieces))| ((key, name), pieces)).unzip();
        let mut segments = Vec::new();
        for (waterway, pieces) in pieces.iter_mut().enumerate() {
            for (piece, points) in pieces.iter_mut().enumerate() {
                points.dedup();
                segments.extend(points.windows(2).enumerate().map(|(place, pair)| {
                    GeomWithData::new(Line::new(pair[0], pair[1]), [waterway, piece, place])
                }));
            }
        }
        Self { names, pieces, segments: RTree::bulk_load(segments) }
    }

    pub(super) fn segment_count(&self) -> usize {
        self.segments.size()
    }

    /// The segments within some metres of a point, nearest first.
    pub(super) fn near(&self, point: Point, metres: f64) -> impl Iterator<Item = Foot> {
        let feet = self.segments.nearest_neighbor_iter(point).map(move |segment| {
            let [waterway, piece, place] = segment.data;
            let (fraction, at) = geodesy::nearest([segment.geom().from, segment.geom().to], point);
            let (along, offset) = (place as f64 + fraction, geodesy::metres(at, point));
            Foot { waterway, piece, along, at, offset }
        });
        feet.take_while(move |foot| foot.offset <= metres)
    }
}
