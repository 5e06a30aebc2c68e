//! Reading manifests and shards. Each is kept twice, and its spare stands in for a lost one.

use std::collections::BTreeSet;
use std::sync::Arc;

use senc_model::ObjectId;

use super::Store;
use crate::entry::Entry;
use crate::error::Error;
use crate::format::Format;
use crate::format::envelope::Unsealed;
use crate::layout::{MARKER, ObjectKey, SPARES, VERSIONS, spare_key, spared_version, version_key};
use crate::manifest::Manifest;

/// A store's newest version. Two that merely have the same number are not equal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Head {
    /// Its number; 0 if there is none.
    pub version: u64,
    manifest: ObjectId,
}

/// A manifest, and what its envelope says of it.
pub(crate) struct StoredManifest {
    pub(crate) manifest: Manifest,
    pub(crate) id: ObjectId,
    pub(crate) format: Format,
}

impl Store {
    /// The numbers of all versions, oldest first.
    pub fn versions(&self) -> Result<Vec<u64>, Error> {
        let spares = self.backend.list(SPARES).map_err(self.io(SPARES))?;
        let mut versions = self.versions_with_manifests()?;
        versions.extend(spares.iter().filter_map(|name| spared_version(name)));
        Ok(Vec::from_iter(versions))
    }

    pub(crate) fn head(&self, known: Head) -> Result<Head, Error> {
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

    /// The format that new versions get: that of the newest readable one, or else the marker's.
    /// An upgrade changes the marker first, and the newest version last.
    pub(crate) fn format(&self) -> Result<Format, Error> {
        let marked = self.marked_format()?;
        Ok(self.format_of_versions()?.or(marked).unwrap_or(Format::NEWEST))
    }

    /// `None` if the marker is lost or damaged.
    pub(crate) fn marked_format(&self) -> Result<Option<Format>, Error> {
        match self.read(MARKER) {
            Err(Error::Corrupt { .. }) => Ok(None),
            read => Ok(read?.map(|marker| marker.format)),
        }
    }

    /// That of the newest version that can be read.
    pub(crate) fn format_of_versions(&self) -> Result<Option<Format>, Error> {
        for version in self.versions()?.into_iter().rev() {
            match self.manifest(version) {
                Err(Error::Corrupt { .. } | Error::NoSuchVersion { .. }) => {}
                read => return Ok(Some(read?.format)),
            }
        }
        Ok(None)
    }

    /// The number of the newest version, or 0.
    pub(crate) fn newest(&self) -> Result<u64, Error> {
        Ok(self.versions()?.pop().unwrap_or(0))
    }

    pub(crate) fn manifest(&self, version: u64) -> Result<StoredManifest, Error> {
        let key = version_key(version);
        let decode = |file: &Unsealed| self.decode_manifest(&key, version, file);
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
        let decode = |file: &Unsealed| match file.id == id {
            true => self.decode_shard(file),
            false => Err(self.corrupt(&key, "it holds another object")),
        };
        match self.shard_without_spare(id) {
            Err(Error::Corrupt { place, cause }) => {
                self.recover(&key, &cause, decode)?.ok_or(Error::Corrupt { place, cause })
            }
            read => read,
        }
    }

    pub(crate) fn manifest_without_spare(&self, version: u64) -> Result<StoredManifest, Error> {
        let key = version_key(version);
        let file = self.read(&key)?.ok_or(Error::NoSuchVersion { version })?;
        self.decode_manifest(&key, version, &file)
    }

    pub(crate) fn shard_without_spare(&self, id: ObjectId) -> Result<Vec<Arc<Entry>>, Error> {
        self.decode_shard(&self.object(id)?)
    }

    fn decode_shard(&self, file: &Unsealed) -> Result<Vec<Arc<Entry>>, Error> {
        file.format.decode_shard(&file.content).map_err(|cause| self.corrupt(&file.id.key(), cause))
    }

    fn versions_with_manifests(&self) -> Result<BTreeSet<u64>, Error> {
        let names = self.backend.list(VERSIONS).map_err(self.io(VERSIONS))?;
        Ok(names.iter().filter_map(|name| name.parse().ok()).collect())
    }

    fn decode_manifest(
        &self,
        key: &str,
        version: u64,
        file: &Unsealed,
    ) -> Result<StoredManifest, Error> {
        let manifest =
            file.format.decode_manifest(&file.content).map_err(|cause| self.corrupt(key, cause))?;
        if manifest.log.version != version {
            return Err(self.corrupt(key, "it holds another version"));
        }
        Ok(StoredManifest { manifest, id: file.id, format: file.format })
    }

    /// Reads the spare of a file that `cause` makes unusable, if it has one. The holder of a lock
    /// also puts the file back.
    fn recover<T>(
        &self,
        key: &str,
        cause: &str,
        decode: impl FnOnce(&Unsealed) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let both_lost = |error| match error {
            Error::Corrupt { cause: of_spare, .. } => {
                self.corrupt(key, format!("{cause}, and its spare is damaged too: {of_spare}"))
            }
            other => other,
        };
        let Some(file) = self.read(&spare_key(key)).map_err(both_lost)? else {
            return Ok(None);
        };
        let value = decode(&file).map_err(both_lost)?;
        let remedy = if self.is_locked {
            self.backend
                .replace(key, &self.seal(key, file.format, &file.content)?)
                .map_err(self.io(key))?;
            "it was restored from its spare"
        } else {
            "its spare is read instead, until `senc verify --repair` restores it"
        };
        self.warn(format!("{}; {remedy}", self.corrupt(key, cause)));
        Ok(Some(value))
    }
}
