//! What a chart is, and which charts make up each version of a store.
//!
//! A [`Store`] holds immutable objects and numbered versions. A [`Snapshot`] is one version: an
//! [`Entry`] for each cell, which names its compiled form and the files that it was made from.

#[doc(hidden)]
pub mod backend;
mod cache;
#[doc(hidden)]
pub mod catalogue;
mod cell;
#[doc(hidden)]
pub mod difference;
mod entry;
mod error;
mod gc;
#[doc(hidden)]
pub mod geojson;
mod index;
mod layout;
mod object;
mod sketch;
mod store;
mod verify;
mod version;
mod writer;

pub use cell::{Bounds, Header, Product};
pub use entry::{Entry, Revision};
pub use error::Error;
pub use store::Store;
pub use version::{Action, Change, LogEntry, Snapshot};

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::{
    catalogue::{Attribute, Class, attribute, class},
    cell::{
        Attributes, Cell, Edge, EdgeId, EdgeUse, Edges, Feature, FeatureId, Foid, Geometry, Grid,
        METRES_PER_FOOT, Position, Relation, Ring, Role, Sounding, Soundings, Spatial, Traits,
        Value, Vertex, WaterwayPart, scale_at_zoom,
    },
    entry::{Overview, StoredFile},
    gc::{Collected, Retention},
    index::Head,
    object::ObjectId,
    sketch::{Ground, Sketch},
    verify::{Audit, Damage, Part},
    version::Edit,
    writer::Writer,
};
