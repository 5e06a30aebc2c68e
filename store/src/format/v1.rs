//! Format 1. **These types are frozen:** postcard stores their fields and variants by position.
//! Only the conversions may follow the model.

mod cell;
mod feature;
mod geometry;
mod index;

pub(super) use cell::{Cell, Edges, Header};
pub(super) use feature::{Feature, FeatureId, Foid};
pub(super) use index::{
    Bounds, Entry, Manifest, Revision, Shards, Sketch, StoredFile, freeze_shards, thaw_shards,
};
