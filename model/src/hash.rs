//! Naming content by its hash.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The name of an object: the BLAKE3 hash of its uncompressed content.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, reason = "just the hash")]
pub struct ObjectId(pub [u8; 32]);

impl ObjectId {
    /// The name that this content has in any store.
    pub fn of(content: &[u8]) -> Self {
        Self(*blake3::hash(content).as_bytes())
    }

    /// One name for several contents, in their order.
    pub fn of_all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::of(&Vec::from_iter(parts.into_iter().flat_map(|part| part.0)))
    }
}

impl fmt::Display for ObjectId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&blake3::Hash::from_bytes(self.0).to_hex())
    }
}

impl fmt::Debug for ObjectId {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
