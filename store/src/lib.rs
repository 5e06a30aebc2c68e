//! Which charts make up each version of a store.
//!
//! A [`Store`] holds immutable objects and numbered versions. A [`Snapshot`] is one version: an
//! [`Entry`] for each cell, which names its compiled form and the files that it was made from.

#[doc(hidden)]
pub mod backend;
mod cache;
mod entry;
mod error;
mod gc;
mod index;
mod layout;
mod object;
mod sketch;
mod store;
mod verify;
mod version;
mod writer;

pub use entry::{Entry, Revision};
pub use error::Error;
pub use senc_model::{Bounds, Grid, Header, Product};
pub use store::Store;
pub use version::{Action, Change, LogEntry, Snapshot};

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::entry::{Overview, StoredFile};
pub use self::gc::{Collected, Retention};
pub use self::index::Head;
pub use self::sketch::{Ground, Sketch};
pub use self::verify::{Audit, Damage, Part};
pub use self::version::Edit;
pub use self::writer::Writer;
