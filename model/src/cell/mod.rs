//! The compiled cell: features that share edges, and the facts that portrayal needs.

mod attributes;
mod edges;
mod feature;
mod feet;
mod flaw;
mod grid;
mod header;
mod landmarks;
pub mod s100;
mod soundings;
mod visibility;
mod waterway;

pub use attributes::Attributes;
pub use edges::{Edge, EdgeColumns, EdgeId, Edges, Vertex};
pub use feature::{EdgeUse, Feature, FeatureId, Foid, Geometry, Relation, Ring, Role, Spatial};
pub use flaw::Flaw;
pub use grid::{Bounds, Grid, Position, scale_at_zoom};
pub use header::{Header, Product};
pub use soundings::{Sounding, Soundings, SoundingsBuilder};
pub use waterway::WaterwayPart;

/// A chart cell with its updates applied.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Cell {
    /// Its identity and its grid.
    pub header: Header,
    /// The edges that its lines and areas share.
    pub edges: Edges,
    /// Its features, in the order of the source.
    pub features: Vec<Feature>,
    /// The S-100 records that its features were translated from, if they were.
    pub originals: Option<Box<s100::Records>>,
    /// Not stored: see [`Cell::find_traits`].
    pub traits: Traits,
}

/// What holds for a cell as a whole, and would take a pass over its features to find out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traits {
    /// Its depths were measured in feet.
    pub in_feet: bool,
    /// It has a fairway area.
    pub has_fairway: bool,
}

impl Cell {
    /// A feature of this cell.
    ///
    /// # Panics
    /// If the id comes from another cell.
    #[inline]
    pub fn feature(&self, id: FeatureId) -> &Feature {
        &self.features[id.index()]
    }

    /// The features that the ids name.
    pub fn resolve<'a>(
        &'a self,
        ids: &'a [FeatureId],
    ) -> impl Iterator<Item = &'a Feature> + Clone {
        ids.iter().map(|&id| self.feature(id))
    }

    /// The positions along a chain of edges, without repeating the nodes between them.
    pub fn positions(&self, chain: &[EdgeUse]) -> Vec<Position> {
        let mut positions: Vec<Position> = Vec::new();
        for step in chain {
            let joint = positions.len();
            positions.extend(self.edges.vertices(step.edge).map(|vertex| vertex.position));
            if step.reversed {
                positions[joint..].reverse();
            }
            if joint > 0 && positions.get(joint - 1) == positions.get(joint) {
                positions.remove(joint);
            }
        }
        positions
    }

    /// A feature's anchor, and about `count` of its vertices.
    pub fn probes(&self, feature: &Feature, count: usize) -> Vec<Position> {
        let vertices: Vec<Position> =
            feature.geometry.chains().flat_map(|chain| self.positions(chain)).collect();
        let spread = vertices.iter().step_by(vertices.len() / count + 1).chain(vertices.last());
        spread.copied().chain(feature.anchor).collect()
    }

    /// Gives the custom attributes of an overlay their types. They are stored as text.
    pub fn apply_catalogue(&mut self, catalogue: &crate::Catalogue) {
        if self.header.product == Product::Mio {
            self.features.iter_mut().for_each(|feature| feature.attributes.type_custom(catalogue));
        }
    }

    /// Works out [`Cell::traits`] from the features. Loading a cell does this.
    pub fn find_traits(&mut self) {
        let has_fairway = self.features.iter().any(Feature::is_fairway);
        self.traits = Traits { in_feet: self.is_charted_in_feet(), has_fairway };
    }

    /// Checks every reference of a decoded cell, so that no later look-up can fail.
    pub fn validate(&mut self) -> Result<(), Flaw> {
        if self.header.grid.units_per_degree == 0 || self.header.grid.units_per_metre == 0 {
            return Err(Flaw::ZeroFactor);
        }
        let known = |id: &FeatureId| id.index() < self.features.len();
        for (id, edge) in self.edges.iter() {
            if ![edge.left, edge.right, edge.contour].iter().flatten().all(known) {
                return Err(Flaw::DanglingEdge(id.index()));
            }
        }
        for feature in &self.features {
            let facts = [&feature.beneath, &feature.colocated, &feature.meta];
            let related = feature.relations.iter().map(|relation| &relation.target);
            if !facts.into_iter().flatten().chain(related).all(known)
                || feature.geometry.edge_uses().any(|step| step.edge.index() >= self.edges.len())
            {
                return Err(Flaw::DanglingFeature(feature.rcid));
            }
        }
        if let Some(originals) = &self.originals {
            originals.validate(self.features.len())?;
        }
        self.find_traits();
        Ok(())
    }
}
