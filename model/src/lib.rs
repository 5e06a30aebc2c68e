//! What is a chart? Cells and their catalogue, geometry, units, water levels and the ship.
//!
//! This crate is for senc's own crates, and can change in any release. It does no I/O.

pub mod catalogue;
mod cell;
pub mod clearance;
pub mod dates;
#[expect(missing_docs, reason = "small items whose names say all")]
pub mod datums;
pub mod difference;
pub mod geodesy;
pub mod geojson;
mod hash;
mod levels;
#[expect(missing_docs, reason = "small items whose names say all")]
pub mod mercator;
pub mod names;
#[expect(missing_docs, clippy::exhaustive_structs, reason = "plain geometry")]
pub mod plane;
mod ship;
pub mod text;
pub mod units;

pub use catalogue::{Attribute, Catalogue, Class, Value, attribute, class};
pub use cell::{
    Attributes, Bounds, Cell, Edge, EdgeColumns, EdgeId, EdgeUse, Edges, Feature, FeatureId, Flaw,
    Foid, Geometry, Grid, Header, Position, Product, Relation, Ring, Role, Sounding, Soundings,
    SoundingsBuilder, Spatial, Traits, Vertex, WaterwayPart, s100, scale_at_zoom,
};
pub use hash::ObjectId;
pub use levels::{Level, LevelChoice, Levels};
pub use ship::Ship;
