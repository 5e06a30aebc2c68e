//! Turns S-57 exchange sets into the cells of a store.
//!
//! [`compile`] finds the files, brings each cell up to date, assembles its topology, works out
//! the facts that portrayal needs and publishes one new version. [`records`] reads and writes
//! S-57 record by record, and [`write`](mod@write) makes cells and updates from shapes in degrees.

mod assemble;
mod attachments;
mod compile;
pub mod demo;
mod facts;
mod geometry;
mod history;
mod input;
mod iso8211;
mod job;
mod limits;
mod rebuild;
pub mod records;
mod report;
mod s63;
mod sketch;
mod subset;
mod warnings;
mod watch;
pub mod write;

pub use compile::{Options, compile};
pub use input::Source;
pub use rebuild::{repair, revoke};
pub use report::{Error, Message, Progress, Report};
pub use s63::{Permits, SchemeKey};
pub use watch::Watch;
