//! The locks and bridges of the inland charts with their outlines, whether or not they are on an axis.

use std::sync::Arc;

use rstar::RTree;
use rstar::primitives::GeomWithData;
use senc_charts::chart;
use senc_model::clearance::Clearance;
use senc_model::plane::Point;
use senc_model::{WaterwayPart, attribute, geodesy};

use super::pieces::{Piece, Pieces};
use super::{Isrs, LandmarkKind, Waterways};

/// A lock or a bridge, as one cell has it.
#[derive(Debug)]
pub struct Work {
    pub kind: LandmarkKind,
    pub name: Option<String>,
    /// Its chambers, or the pieces of its deck. At least one.
    pub ways: Vec<Way>,
}

/// One way through a lock or under a bridge.
#[derive(Debug)]
pub struct Way {
    pub name: Option<String>,
    pub at: Point,
    /// The convex hull of its outline, closed. Empty if it is charted as a point.
    pub ring: Vec<Point>,
    pub(crate) code: Option<Isrs>,
    pub(crate) opens: bool,
    /// A chamber, or a span with a clearance.
    pub(crate) is_navigable: bool,
}

#[derive(Default)]
pub(super) struct Works(RTree<GeomWithData<Point, Arc<Work>>>);

impl Works {
    pub(super) fn new(all: &[Pieces]) -> Self {
        let works = all.iter().filter(|it| it.kind != LandmarkKind::Gauge).map(|whole| {
            let has_chambers = whole.all.iter().any(|it| it.chamber.is_some());
            let ways = whole.all.iter().filter(|it| it.chamber.is_some() || !has_chambers);
            let (kind, name) = (whole.kind, whole.name.clone());
            Arc::new(Work { kind, name, ways: ways.map(Way::of).collect() })
        });
        let entries = works.flat_map(|work| {
            Vec::from_iter(work.ways.iter().map(|it| GeomWithData::new(it.at, work.clone())))
        });
        Self(RTree::bulk_load(entries.collect()))
    }
}

impl Way {
    fn of(piece: &Piece) -> Self {
        let (feature, chamber) = (&piece.feature, piece.chamber.as_ref());
        let name = chamber.and_then(|it| it.chamber.name.as_deref()).or(chart::name(feature));
        let corners = Vec::from_iter(piece.edges.iter().flatten().copied());
        let points = Vec::from_iter(corners.iter().map(|&[x, y]| delaunator::Point { x, y }));
        let hull = delaunator::triangulate(&points).hull;
        Self {
            name: name.map(str::to_owned),
            at: piece.anchor,
            ring: hull.iter().chain(hull.first()).map(|it| corners[*it]).collect(),
            code: feature.attributes.text(attribute::LOCATION_CODE).and_then(Isrs::read),
            opens: Clearance::of(feature).opens,
            is_navigable: WaterwayPart::of(feature) == Some(WaterwayPart::Chamber)
                || piece.is_navigable(),
        }
    }
}

impl Waterways {
    /// The works with a way within some metres of a point, each with those metres, nearest first.
    pub(crate) fn works_near(&self, at: Point, reach: f64) -> Vec<(&Arc<Work>, f64)> {
        let near = self.works.0.nearest_neighbor_iter(at);
        let near = near.map(|it| (&it.data, geodesy::metres(*it.geom(), at)));
        let mut found: Vec<(&Arc<Work>, f64)> = Vec::new();
        for (work, metres) in near.take_while(|it| it.1 <= reach) {
            if !found.iter().any(|it| Arc::ptr_eq(it.0, work)) {
                found.push((work, metres));
            }
        }
        found
    }
}
