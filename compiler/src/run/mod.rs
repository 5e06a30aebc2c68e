//! Runs that change a store: which files make up each cell, and what is published.

mod attachments;
pub(crate) mod compile;
mod history;
mod job;
pub(crate) mod rebuild;
mod records;
pub(crate) mod watch;
