//! From a feature to its drawings: the look-up tables, their commands, and the procedures.

mod arch;
pub(crate) mod case;
pub(crate) mod command;
mod digits;
mod inland;
mod label;
mod landmarks;
mod lint;
pub(crate) mod lookup;
mod notation;
pub(crate) mod notice;
pub(crate) mod pieces;
pub(crate) mod procedures;
pub(crate) mod rules;
pub(crate) mod surroundings;
pub(crate) mod trace;
