//! The options that say which store, and which version of it.

use std::path::PathBuf;

use senc_store::{Snapshot, Store};

use crate::failure::Outcome;

/// Reads `--store`. A URL is refused, so that it does not become a folder of that name.
pub(crate) fn location(text: &str) -> Result<PathBuf, &'static str> {
    match text {
        "" => Err("it must name a folder"),
        _ if text.contains("://") => Err("this build keeps stores in folders only"),
        _ => Ok(text.into()),
    }
}

/// A version of an existing store.
#[derive(clap::Args)]
pub(crate) struct StoreOptions {
    /// The store's folder
    #[arg(long, env = "SENC_STORE", value_parser = location)]
    store: PathBuf,
    /// The version to read [default: the newest]
    #[arg(long, env = "SENC_VERSION", value_name = "N")]
    version: Option<u64>,
}

impl StoreOptions {
    pub(crate) fn open(&self) -> Outcome<(Store, Snapshot)> {
        let store = Store::open(&self.store)?;
        let snapshot =
            self.version.map_or_else(|| store.latest(), |number| store.snapshot(number))?;
        Ok((store, snapshot))
    }
}
