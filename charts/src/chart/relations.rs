//! Relations read backwards: whose slave or member a feature is, and the name that it takes.

use senc_model::plane::{self, Point};
use senc_model::{Cell, Feature, FeatureId, attribute, class};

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

    /// The aggregations that hold a feature.
    pub fn aggregations(&self, id: FeatureId) -> impl Iterator<Item = FeatureId> + Clone {
        self.parents(id).filter(|parent| self.cell.feature(*parent).class == class::AGGREGATION)
    }

    /// The name of the first aggregation that holds a feature and has one.
    pub fn aggregation_name(&self, id: FeatureId) -> Option<&str> {
        self.aggregations(id).find_map(|whole| name(self.cell.feature(whole)))
    }

    /// The features that this one points to.
    pub fn members(&self, id: FeatureId) -> impl Iterator<Item = FeatureId> + Clone {
        self.cell.feature(id).relations.iter().map(|relation| relation.target)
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
