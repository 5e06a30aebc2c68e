//! What a chart is, and which charts make up each version of a store.
//!
//! A [`Store`] holds immutable objects and numbered versions. A [`Snapshot`] is one version: a
//! list of [`Entry`] values, each naming a compiled [`Cell`] and the files it was made from.
//! A [`Writer`] adds to both.

pub mod backend;
mod cache;
pub mod catalogue;
mod cell;
pub mod difference;
mod entry;
mod error;
mod gc;
pub mod geojson;
mod layout;
mod object;
mod sketch;
mod store;
mod verify;
mod version;
mod writer;

pub use catalogue::{Attribute, Class, attribute, class};
pub use cell::*;
pub use entry::{Entry, Overview, Revision, StoredFile};
pub use error::Error;
pub use gc::{Collected, Retention};
pub use object::ObjectId;
pub use sketch::{Ground, Sketch};
pub use store::Store;
pub use verify::{Audit, Damage, Part};
pub use version::{Action, Change, Edit, LogEntry, Snapshot};
pub use writer::Writer;
