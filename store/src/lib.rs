//! What a chart is, and which charts make up each version of a store.
//!
//! A [`Store`] holds immutable objects and numbered versions. A [`Snapshot`] is one version: a
//! list of [`Entry`] values, each naming a compiled [`Cell`] and the files it was made from.

mod backend;
pub mod catalogue;
mod cell;
mod entry;
mod error;
pub mod geojson;
mod object;
mod sketch;
mod store;
mod version;

pub use catalogue::{Attribute, Class, attribute, class};
pub use cell::*;
pub use entry::{Entry, Overview, Revision, StoredFile};
pub use error::Error;
pub use object::ObjectId;
pub use sketch::{Ground, Sketch};
pub use store::Store;
pub use version::{Action, Change, Edit, LogEntry, Snapshot};
