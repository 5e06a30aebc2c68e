//! Turns S-57 exchange sets into the cells of a store.
//!
//! [`compile`] finds the files, brings each cell up to date, assembles its topology, works out
//! the facts that portrayal needs and publishes one new version.

mod assemble;
mod attachments;
mod compile;
#[doc(hidden)]
pub mod demo;
mod facts;
mod geometry;
mod history;
mod input;
mod iso8211;
mod job;
mod limits;
mod rebuild;
#[doc(hidden)]
pub mod records;
mod report;
mod s63;
mod sketch;
mod subset;
mod warnings;
mod watch;
#[doc(hidden)]
pub mod write;

pub use compile::{Options, compile};
pub use input::Source;
pub use report::{Error, Message, Progress, Report};
pub use s63::{Permits, SchemeKey};

// For the other crates of senc alone; see docs/library.md.
#[doc(hidden)]
pub use self::rebuild::{repair, revoke, upgrade};
pub use self::watch::Watch;
