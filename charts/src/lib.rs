//! Which cell is best at this place, and what is in it?
//!
//! A [`Loader`] reads cells from a store and keeps them within a memory budget. [`Charts`] is one
//! version of that store, indexed by place.
//!
//! This crate is for senc's own crates, and can change in any release.
#![expect(
    missing_docs,
    clippy::exhaustive_enums,
    clippy::exhaustive_structs,
    reason = "no program outside senc depends on these items"
)]

pub mod areas;
pub mod attachments;
pub mod budget;
pub mod cache;
pub mod chart;
mod error;
pub mod gazetteers;
pub mod home;
pub mod interrupt;
mod loader;
pub mod overlaps;
pub mod precedence;
pub mod search;
mod version;

pub use error::Error;
pub use loader::Loader;
pub use version::{Charts, reach};
