//! Relations read backwards: whose slave or member a feature is, and the name that it takes.

use senc_model::plane::{self, Point};
use senc_model::{Cell, Feature, FeatureId, WaterwayPart, attribute, class};

use super::Chart;

pub(super) fn parents(cell: &Cell) -> Vec<(FeatureId, FeatureId)> {
    let pairs = cell.features.iter().enumerate().flat_map(|(index, parent)| {
        parent.relations.iter().map(move |relation| (relation.target, FeatureId::new(index)))
    });
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable();
    pairs.dedup();
    pairs
}

impl Chart {
    pub fn features(&self) -> impl Iterator<Item = (FeatureId, &Feature)> {
        (0..).map(FeatureId::new).zip(&self.cell.features)
    }

    /// The features that point to this one.
    pub fn parents(&self, id: FeatureId) -> impl Iterator<Item = FeatureId> + Clone {
        let first = self.parents.partition_point(|(child, _)| *child < id);
        self.parents[first..]
            .iter()
            .take_while(move |(child, _)| *child == id)
            .map(|(_, parent)| *parent)
    }

    /// The name of the bridge or lock that a feature is a piece of: its aggregation's, or its own.
    pub fn structure_name(&self, id: FeatureId) -> Option<&str> {
        let piece = self.cell.feature(id);
        let is_bridge = WaterwayPart::of(piece) == Some(WaterwayPart::Bridge);
        let is_lock = |whole: &Feature| {
            let mut members = whole.relations.iter().map(|it| self.cell.feature(it.target));
            members.any(|member| WaterwayPart::of(member) == Some(WaterwayPart::Chamber))
        };
        let wholes = self.parents(id).map(|parent| self.cell.feature(parent));
        let wholes = wholes.filter(|whole| whole.class == class::AGGREGATION);
        // A bridge over a lock goes by the lock's name only if it has none.
        let own_kind = wholes.clone().filter(|whole| !(is_bridge && is_lock(whole)));
        own_kind.chain([piece]).chain(wholes).find_map(name)
    }

    /// A feature's anchor in the world.
    pub fn anchor(&self, id: FeatureId) -> Point {
        plane::add(self.outlines.feature(id).anchor.map(f64::from), self.outlines.origin)
    }

    /// A feature's edges in the world.
    pub fn edges(&self, id: FeatureId) -> impl Iterator<Item = Vec<Point>> {
        self.cell.feature(id).geometry.edge_uses().map(|step| {
            let vertices = self.outlines.vertices(step.edge).0.iter();
            vertices.map(|it| plane::add(it.map(f64::from), self.outlines.origin)).collect()
        })
    }
}

/// OBJNAM, or else NOBJNM.
pub fn name(feature: &Feature) -> Option<&str> {
    let names = [attribute::NAME, attribute::NATIONAL_NAME].into_iter();
    names.filter_map(|it| feature.attributes.text(it)).map(str::trim).find(|it| !it.is_empty())
}
