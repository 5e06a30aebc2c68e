//! Questions about what a view shows, and the answers of navigation in words and JSON.

pub(crate) mod charted;
pub(crate) mod explain;
pub(crate) mod level_status;
pub(crate) mod pick;
pub(crate) mod purge;
pub(crate) mod search;
