//! Which charts make up each version of a store.
//!
//! A [`Store`] holds immutable objects and numbered versions. A [`Snapshot`] is one version, with an
//! [`Entry`] for each cell. The crate `senc-compiler` adds versions.
//!
//! ```
//! use senc_store::Store;
//!
//! # let folder = tempfile::tempdir()?;
//! # Store::create(&folder)?;
//! let store = Store::open(&folder)?;
//! for logged in store.log()? {
//!     println!("version {} changed {} cells", logged.version, logged.changes.len());
//! }
//! for entry in store.latest()?.entries() {
//!     println!("{} is at {}", entry.header.name, entry.revision());
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod backend;
mod cache;
mod entry;
mod error;
mod format;
mod gc;
pub mod internal;
mod layout;
mod manifest;
mod signposts;
mod sketch;
mod store;
mod upgrade;
mod verify;
mod version;
mod writer;

pub use entry::{Entry, Revision};
pub use error::Error;
pub use manifest::{Action, Change, LogEntry};
pub use senc_model::{Bounds, Grid, Header, Position, Product};
pub use store::Store;
pub use version::Snapshot;
