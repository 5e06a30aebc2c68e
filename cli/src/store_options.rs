//! The options that say which store, and which version of it.

use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;
use std::{env, io};

use senc_s3::Bucket;
use senc_store::backend::{Backend, Folder};
use senc_store::internal::StoreInternals;
use senc_store::{Snapshot, Store};

use crate::failure::Outcome;
use crate::output::note;

/// The value of `--store`.
#[derive(Clone)]
pub(crate) enum Location {
    Folder(PathBuf),
    Bucket(String),
}

impl FromStr for Location {
    type Err = &'static str;

    /// Other URLs are refused, so that none becomes a folder of that name.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once("://") {
            None if !text.is_empty() => Ok(Self::Folder(text.into())),
            Some(("s3", place)) if !place.is_empty() => Ok(Self::Bucket(text.into())),
            _ => Err("it must be a folder or s3://bucket/prefix"),
        }
    }
}

impl Location {
    pub(crate) fn open(&self) -> Outcome<Store> {
        Ok(warning_aloud(Store::open_in(self.backend(Bucket::patient)?)?))
    }

    pub(crate) fn create(&self) -> Outcome<Store> {
        Ok(warning_aloud(Store::create_in(self.backend(Bucket::patient)?)?))
    }

    /// `None` if there is no store yet.
    pub(crate) fn open_if_made(&self) -> Outcome<Option<Store>> {
        match Store::open_in(self.backend(Bucket::patient)?) {
            Err(senc_store::Error::NotAStore { .. }) => Ok(None),
            opened => Ok(Some(warning_aloud(opened?))),
        }
    }

    /// With reads that give up soon, since clients wait for them.
    pub(crate) fn open_to_serve(&self) -> Outcome<Store> {
        Ok(Store::open_in(self.backend(Bucket::new)?)?)
    }

    fn backend(&self, bucket: fn(&str) -> io::Result<Bucket>) -> Outcome<Arc<dyn Backend>> {
        Ok(match self {
            Self::Folder(path) => Arc::new(Folder::new(path)),
            Self::Bucket(url) => Arc::new(bucket(url).map_err(|cause| format!("{url}: {cause}"))?),
        })
    }
}

fn warning_aloud(store: Store) -> Store {
    store.warning_by(|warning| note("warning", warning))
}

/// A store as a whole.
#[derive(clap::Args)]
pub(crate) struct StorePlace {
    /// The store: a folder or s3://bucket/prefix
    #[arg(long = "store", env = "SENC_STORE", id = "store", value_name = "STORE")]
    pub(crate) location: Location,
}

/// Where the objects of a bucket are kept once they are fetched.
#[derive(clap::Args)]
pub(crate) struct CacheOptions {
    /// The folder for local copies of a bucket's objects [default: ~/.cache/senc]
    #[arg(long, env = "SENC_STORE_CACHE", value_name = "DIR")]
    store_cache: Option<PathBuf>,
    /// The most that those copies may take; 0 keeps none
    #[arg(long, env = "SENC_STORE_CACHE_SIZE", value_name = "MIB", default_value_t = 1024)]
    store_cache_size: u32,
}

impl CacheOptions {
    pub(crate) fn apply(&self, store: Store, location: &Location) -> Store {
        let variable =
            |name| env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let usual = variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")));
        match (location, self.store_cache.clone().or(usual.map(|caches| caches.join("senc")))) {
            (Location::Bucket(_), Some(folder)) if self.store_cache_size > 0 => {
                store.cached(folder, u64::from(self.store_cache_size) << 20)
            }
            _ => store,
        }
    }
}

/// A version of an existing store.
#[derive(clap::Args)]
pub(crate) struct StoreOptions {
    #[command(flatten)]
    place: StorePlace,
    /// The version to read [default: the newest]
    #[arg(long, env = "SENC_VERSION", value_name = "N")]
    version: Option<u64>,
    #[command(flatten)]
    cache: CacheOptions,
}

impl StoreOptions {
    pub(crate) fn open(&self) -> Outcome<(Store, Snapshot)> {
        let store = self.cache.apply(self.place.location.open()?, &self.place.location);
        let snapshot =
            self.version.map_or_else(|| store.latest(), |number| store.snapshot(number))?;
        Ok((store, snapshot))
    }
}
