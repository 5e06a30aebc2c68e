//! The keys of a store's files. docs/reference/store-format.md describes them.

use senc_model::ObjectId;

/// The file whose presence makes a store, and whose envelope gives the store's format.
pub(crate) const MARKER: &str = "senc-store";
pub(crate) const OBJECTS: &str = "objects";
pub(crate) const VERSIONS: &str = "versions";
/// Second copies of manifests and shards, which no source could rebuild.
pub(crate) const SPARES: &str = "spares";
/// The notes of an unfinished upgrade, one for each cell that it has rebuilt.
pub(crate) const UPGRADE: &str = "upgrade";

pub(crate) fn version_key(version: u64) -> String {
    format!("{VERSIONS}/{version:010}")
}

pub(crate) fn spare_key(key: &str) -> String {
    format!("{SPARES}/{}", key.replace('/', "-"))
}

/// The version whose manifest a file under [`SPARES`] copies, if it copies one.
pub(crate) fn spared_version(name: &str) -> Option<u64> {
    name.strip_prefix(VERSIONS)?.strip_prefix('-')?.parse().ok()
}

/// Where objects lie in a store.
pub(crate) trait ObjectKey: Sized {
    fn key(self) -> String;
    fn from_key(key: &str) -> Option<Self>;
}

impl ObjectKey for ObjectId {
    fn key(self) -> String {
        let hex = self.to_string();
        format!("{OBJECTS}/{}/{}", &hex[..2], &hex[2..])
    }

    fn from_key(key: &str) -> Option<Self> {
        let hash = blake3::Hash::from_hex(key.strip_prefix(OBJECTS)?.replace('/', "")).ok()?;
        Some(Self(hash.into()))
    }
}
