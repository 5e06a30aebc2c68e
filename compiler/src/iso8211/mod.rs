//! The ISO 8211 container: records, each a leader, a directory and tagged fields.

mod read;
mod write;

pub(crate) use read::{Record, Records, has_leader, looks_encrypted};
pub(crate) use write::Writer;

pub(crate) const FIELD_END: u8 = 0x1e;
pub(crate) const UNIT_END: u8 = 0x1f;
const LEADER: usize = 24;
const TAG: usize = 4;
/// What the five digits of a leader can say. A longer record writes zero.
const LONGEST_STATED: usize = 99_999;

pub(crate) type Tag = [u8; TAG];
