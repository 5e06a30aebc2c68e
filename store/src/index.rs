//! Reading manifests and shards. Each is kept twice, and its spare stands in for a lost one.

use std::collections::BTreeSet;
use std::sync::Arc;

use senc_model::ObjectId;

use crate::layout::{ObjectKey, SPARES, VERSIONS, spare_key, spared_version, version_key};
use crate::version::Manifest;
use crate::{Entry, Error, Store};

/// A store's newest version. Two that merely have the same number are not equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Head {
    /// Its number; 0 if there is none.
    pub version: u64,
    manifest: ObjectId,
}

impl Store {
    /// The numbers of all versions, oldest first.
    pub fn versions(&self) -> Result<Vec<u64>, Error> {
        let spares = self.backend.list(SPARES).map_err(self.io(SPARES))?;
        let mut versions = self.versions_with_manifests()?;
        versions.extend(spares.iter().filter_map(|name| spared_version(name)));
        Ok(Vec::from_iter(versions))
    }

    /// The newest version. While that is still `known`, the many spares are not listed.
    #[doc(hidden)]
    pub fn head(&self, known: Head) -> Result<Head, Error> {
        let head_at = |version| match version {
            0 => Ok(Head::default()),
            _ => self.manifest(version).map(|manifest| Head { version, manifest: manifest.id }),
        };
        if self.versions_with_manifests()?.last() == Some(&known.version)
            && head_at(known.version)? == known
        {
            return Ok(known);
        }
        head_at(self.newest()?)
    }

    /// The number of the newest version, or 0.
    pub(crate) fn newest(&self) -> Result<u64, Error> {
        Ok(self.versions()?.pop().unwrap_or(0))
    }

    pub(crate) fn manifest(&self, version: u64) -> Result<Manifest, Error> {
        let key = version_key(version);
        let decode = |id, content: &[u8]| self.decode_manifest(&key, version, id, content);
        match self.manifest_without_spare(version) {
            Err(absent @ Error::NoSuchVersion { .. }) => {
                self.recover(&key, "it is missing", decode)?.ok_or(absent)
            }
            Err(Error::Corrupt { place, cause }) => {
                self.recover(&key, &cause, decode)?.ok_or(Error::Corrupt { place, cause })
            }
            read => read,
        }
    }

    pub(crate) fn shard(&self, id: ObjectId) -> Result<Vec<Arc<Entry>>, Error> {
        let key = id.key();
        let decode = |found, content: &[u8]| match found == id {
            true => self.decode(&key, content),
            false => Err(self.corrupt(&key, "it holds another object")),
        };
        match self.shard_without_spare(id) {
            Err(Error::Corrupt { place, cause }) => {
                self.recover(&key, &cause, decode)?.ok_or(Error::Corrupt { place, cause })
            }
            read => read,
        }
    }

    pub(crate) fn manifest_without_spare(&self, version: u64) -> Result<Manifest, Error> {
        let key = version_key(version);
        let (id, content) = self.read(&key)?.ok_or(Error::NoSuchVersion { version })?;
        self.decode_manifest(&key, version, id, &content)
    }

    pub(crate) fn shard_without_spare(&self, id: ObjectId) -> Result<Vec<Arc<Entry>>, Error> {
        self.decode(&id.key(), &self.get(id)?)
    }

    fn versions_with_manifests(&self) -> Result<BTreeSet<u64>, Error> {
        let names = self.backend.list(VERSIONS).map_err(self.io(VERSIONS))?;
        Ok(names.iter().filter_map(|name| name.parse().ok()).collect())
    }

    fn decode_manifest(
        &self,
        key: &str,
        version: u64,
        id: ObjectId,
        content: &[u8],
    ) -> Result<Manifest, Error> {
        let manifest: Manifest = self.decode(key, content)?;
        if manifest.log.version != version {
            return Err(self.corrupt(key, "it holds another version"));
        }
        Ok(Manifest { id, ..manifest })
    }

    /// Reads the spare of a file that `cause` makes unusable, if it has one. The holder of a lock
    /// also puts the file back.
    fn recover<T>(
        &self,
        key: &str,
        cause: &str,
        decode: impl FnOnce(ObjectId, &[u8]) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let both_lost = |error| match error {
            Error::Corrupt { cause: of_spare, .. } => {
                self.corrupt(key, format!("{cause}, and its spare is damaged too: {of_spare}"))
            }
            other => other,
        };
        let Some((id, content)) = self.read(&spare_key(key)).map_err(both_lost)? else {
            return Ok(None);
        };
        let value = decode(id, &content).map_err(both_lost)?;
        let remedy = if self.is_locked {
            self.backend.replace(key, &self.seal(key, &content)?).map_err(self.io(key))?;
            "it was restored from its spare"
        } else {
            "its spare is read instead, until `senc verify --repair` restores it"
        };
        self.warn(format!("{}; {remedy}", self.corrupt(key, cause)));
        Ok(Some(value))
    }
}
