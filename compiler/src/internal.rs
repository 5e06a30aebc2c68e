//! For senc's own crates. Nothing here is part of the API, and all of it can change in any release.

pub use crate::run::rebuild::{repair, revoke, upgrade};
pub use crate::run::watch::Watch;
pub use crate::s57::records;

/// The records of S-100 files.
pub mod s100 {
    pub use crate::s100::*;
}
