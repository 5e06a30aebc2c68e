//! Dropping old versions, and the objects that no remaining version uses.

use std::collections::HashSet;
use std::time::Duration;

use jiff::Timestamp;
use serde::Serialize;

use crate::backend::{Access, Lock};
use crate::layout::{OBJECTS, ObjectKey, SPARES, VERSIONS, spare_key, version_key};
use crate::{Error, Store};

/// How many files go between two checks of the lock.
const BATCH: usize = 500;

/// Which versions stay. One that meets either rule does, and the newest always does.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Retention {
    /// This many of the newest.
    pub versions: usize,
    /// Those that were still current this long ago, since readers may hold them.
    pub period: Duration,
}

impl Retention {
    /// Keeps the newest `versions`, and all that were current within `period`.
    pub fn new(versions: usize, period: Duration) -> Self {
        Self { versions, period }
    }
}

/// What a garbage collection drops.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Collected {
    /// The versions.
    pub versions: Vec<u64>,
    /// How many files.
    pub files: usize,
    /// Their size.
    pub bytes: u64,
    #[serde(skip)]
    keys: Vec<String>,
}

impl Store {
    /// Drops what is past the retention, once all writers have ended. The index of the versions
    /// that stay is restored from its spares first, and nothing is dropped if that fails.
    #[doc(hidden)]
    pub fn collect_garbage(&self, retention: Retention) -> Result<Collected, Error> {
        let lock = self.backend.lock(Access::Exclusive).map_err(self.io(""))?;
        let garbage = self.locked().garbage(retention)?;
        // Spares go first, lest their versions be taken for lost. Objects go last, so that no
        // version is ever seen without them.
        for folder in [SPARES, VERSIONS, OBJECTS] {
            let keys = garbage.keys.iter().filter(|key| key.starts_with(folder));
            self.remove(&Vec::from_iter(keys.cloned()), &*lock).map_err(self.io(folder))?;
            self.backend.sync(folder).map_err(self.io(folder))?;
        }
        Ok(garbage)
    }

    /// What [`Store::collect_garbage`] would drop now.
    #[doc(hidden)]
    pub fn garbage(&self, retention: Retention) -> Result<Collected, Error> {
        let mut versions = self.versions()?;
        let kept = versions.split_off(self.count_expired(&versions, retention)?);
        let live = self.keys_of(&kept)?;
        let mut garbage = Collected { versions, ..Collected::default() };
        for folder in [SPARES, VERSIONS, OBJECTS] {
            for (key, size) in self.backend.walk(folder).map_err(self.io(folder))? {
                if !live.contains(&key) {
                    garbage.bytes += size;
                    garbage.keys.push(key);
                }
            }
        }
        garbage.keys.sort();
        garbage.files = garbage.keys.len();
        Ok(garbage)
    }

    /// How many of the oldest versions are past the retention.
    fn count_expired(&self, versions: &[u64], retention: Retention) -> Result<usize, Error> {
        let now = Timestamp::now();
        for oldest_kept in (1..=versions.len().saturating_sub(retention.versions.max(1))).rev() {
            // The version before this one stopped being current when this one was applied.
            let age = now.duration_since(self.manifest(versions[oldest_kept])?.log.applied);
            if Duration::try_from(age).is_ok_and(|age| age >= retention.period) {
                return Ok(oldest_kept);
            }
        }
        Ok(0)
    }

    /// The keys of all files that the versions use.
    fn keys_of(&self, versions: &[u64]) -> Result<HashSet<String>, Error> {
        let (mut keys, mut shards) = (HashSet::new(), HashSet::new());
        for &version in versions {
            shards.extend(self.manifest(version)?.shards.into_values());
            keys.extend([version_key(version), spare_key(&version_key(version))]);
        }
        for shard in shards {
            keys.extend([shard.key(), spare_key(&shard.key())]);
            for entry in self.shard(shard)? {
                let files = entry.sources.iter().chain(&entry.attachments).map(|file| file.object);
                keys.extend(files.chain(entry.compiled()).map(|id| id.key()));
            }
        }
        Ok(keys)
    }

    fn remove(&self, keys: &[String], lock: &dyn Lock) -> std::io::Result<()> {
        keys.chunks(BATCH)
            .try_for_each(|keys| lock.check().and_then(|()| self.backend.remove(keys)))
    }
}
