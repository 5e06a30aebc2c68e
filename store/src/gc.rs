//! Dropping old versions, and the objects that no remaining version uses.

use std::collections::HashSet;
use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use senc_model::ObjectId;
use serde::Serialize;

use crate::backend::{Access, Lock};
use crate::entry::Entry;
use crate::error::Error;
use crate::format::Format;
use crate::layout::{OBJECTS, ObjectKey, SPARES, VERSIONS, spare_key, version_key};
use crate::store::{Store, StoredManifest};

/// How many files go between two checks of the lock.
const BATCH: usize = 500;
/// The time that servers get to take up an upgraded version, however short the retention is.
const TAKING_UP: Duration = Duration::from_secs(3);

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
    /// How long to wait before they go.
    #[serde(skip)]
    delay: Duration,
}

impl Store {
    pub(crate) fn collect_garbage(&self, retention: Retention) -> Result<Collected, Error> {
        let lock = self.backend.lock(Access::Exclusive).map_err(self.io(""))?;
        let garbage = self.locked().garbage(retention)?;
        std::thread::sleep(garbage.delay);
        // Spares go first, lest their versions be taken for lost. Objects go last, so that no
        // version is ever seen without them.
        for folder in [SPARES, VERSIONS, OBJECTS] {
            let keys = garbage.keys.iter().filter(|key| key.starts_with(folder));
            self.remove(&Vec::from_iter(keys.cloned()), &*lock).map_err(self.io(folder))?;
            self.backend.sync(folder).map_err(self.io(folder))?;
        }
        Ok(garbage)
    }

    pub(crate) fn garbage(&self, retention: Retention) -> Result<Collected, Error> {
        let mut versions = self.versions()?;
        if versions.is_empty() && !self.backend.walk(OBJECTS).map_err(self.io(OBJECTS))?.is_empty()
        {
            return Err(Error::NoVersions { location: self.backend.place("") });
        }
        let kept = versions.split_off(self.count_expired(&versions, retention)?);
        let kept: Vec<_> =
            kept.into_iter().map(|it| self.manifest(it)).collect::<Result<_, _>>()?;
        let mut live = self.keys_of(&kept)?;
        let mut garbage = Collected { versions, ..Collected::default() };
        match time_since_upgrade(&kept).filter(|age| *age >= retention.period) {
            Some(age) => garbage.delay = TAKING_UP.saturating_sub(age),
            None => live.extend(self.superseded_keys(&kept)?),
        }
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
            let age =
                now.duration_since(self.manifest(versions[oldest_kept])?.manifest.log.applied);
            if Duration::try_from(age).is_ok_and(|age| age >= retention.period) {
                return Ok(oldest_kept);
            }
        }
        Ok(0)
    }

    /// The keys of all files that the versions use, or an unfinished upgrade.
    fn keys_of(&self, versions: &[StoredManifest]) -> Result<HashSet<String>, Error> {
        let (mut keys, mut shards) = (HashSet::new(), HashSet::new());
        for StoredManifest { manifest, .. } in versions {
            shards.extend(manifest.shards.values());
            let key = version_key(manifest.log.version);
            keys.extend([spare_key(&key), key]);
        }
        for &shard in shards {
            keys.extend(keys_of_shard(shard, &self.shard(shard)?));
        }
        for rebuilt in self.upgrade_notes()?.values() {
            keys.extend(rebuilt.entry.contents.objects().map(ObjectKey::key));
        }
        Ok(keys)
    }

    /// The keys of what the versions used before they were upgraded, as far as that is left.
    fn superseded_keys(&self, versions: &[StoredManifest]) -> Result<HashSet<String>, Error> {
        let superseded = versions.iter().flat_map(|it| &it.manifest.superseded);
        let mut keys = HashSet::new();
        for &shard in HashSet::<_>::from_iter(superseded.flat_map(|it| it.shards.values())) {
            match self.shard_without_spare(shard) {
                Err(Error::Corrupt { .. }) => {}
                entries => keys.extend(keys_of_shard(shard, &entries?)),
            }
        }
        Ok(keys)
    }

    fn remove(&self, keys: &[String], lock: &dyn Lock) -> std::io::Result<()> {
        keys.chunks(BATCH)
            .try_for_each(|keys| lock.check().and_then(|()| self.backend.remove(keys)))
    }
}

fn keys_of_shard(shard: ObjectId, entries: &[Arc<Entry>]) -> impl Iterator<Item = String> {
    let objects = entries.iter().flat_map(|entry| entry.contents.objects());
    objects.chain([shard]).map(ObjectKey::key).chain([spare_key(&shard.key())])
}

/// How long ago the upgrade of these versions ended, if there was one and it has.
fn time_since_upgrade(versions: &[StoredManifest]) -> Option<Duration> {
    versions.last().filter(|newest| newest.format == Format::NEWEST)?;
    let ended = versions.iter().flat_map(|it| &it.manifest.superseded).map(|it| it.at).max()?;
    Some(Timestamp::now().duration_since(ended).try_into().unwrap_or_default())
}
