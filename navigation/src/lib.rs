//! Where can this ship go? Waterways and their kilometres, water levels, Notices to Skippers,
//! the check of a route, and the planning of a voyage.
//!
//! Answers and errors are types. Their words and their JSON are in the renderer's `query` module.
//!
//! This crate is for senc's own crates, and can change in any release.
#![expect(
    missing_docs,
    clippy::exhaustive_enums,
    clippy::exhaustive_structs,
    reason = "no program outside senc depends on these items"
)]

pub mod check;
mod conditions;
pub mod coordinates;
#[cfg(test)]
mod fixtures;
pub mod headroom;
mod health;
pub mod levels;
mod navigator;
pub mod notices;
pub mod places;
pub mod route;
mod steering;
pub mod timetable;
pub mod voyage;
pub mod waterways;
pub mod xml;

pub use conditions::Conditions;
pub use health::Health;
pub use navigator::Navigator;
