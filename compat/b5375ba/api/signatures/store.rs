//! The documented items of `senc-store`.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::io;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use senc_store::{
    Action, Bounds, Change, Entry, Error, Header, LogEntry, Product, Revision, Snapshot, Store,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn bounds() {
    let _: fn(Bounds) -> f64 = |it| it.west;
    let _: fn(Bounds) -> f64 = |it| it.south;
    let _: fn(Bounds) -> f64 = |it| it.east;
    let _: fn(Bounds) -> f64 = |it| it.north;
    let _: fn(&Bounds) -> [f64; 2] = Bounds::centre;
    let _: fn([f64; 4]) -> Bounds =
        |[west, south, east, north]| Bounds { west, south, east, north };
    implements!(Bounds: Send + Sync + Clone + Copy);
    implements!(Bounds: Debug + Default + PartialEq + Serialize + DeserializeOwned);
}

fn header() {
    let _: fn(Header) -> String = |it| it.name;
    let _: fn(Header) -> Product = |it| it.product;
    let _: fn(Header) -> String = |it| it.product_edition;
    let _: fn(Header) -> u32 = |it| it.edition;
    let _: fn(Header) -> u32 = |it| it.update;
    let _: fn(Header) -> Option<jiff::civil::Date> = |it| it.issued;
    let _: fn(Header) -> Option<jiff::civil::Date> = |it| it.updated;
    let _: fn(Header) -> u8 = |it| it.usage;
    let _: fn(Header) -> u32 = |it| it.scale;
    let _: fn(Header) -> u16 = |it| it.agency;
    let _: fn(Header) -> String = |it| it.comment;
    let _: fn(&Header) -> RangeInclusive<u8> = Header::usages;
    let _: fn(&Header) -> bool = Header::is_overlay;
    implements!(Header: Send + Sync + Clone + Debug);
    implements!(Header: Default + PartialEq + Serialize + DeserializeOwned);
}

fn product() {
    let _: Product = Product::Enc;
    let _: Product = Product::Inland;
    let _: Product = Product::Bathymetric;
    let _: Product = Product::Mio;
    let _: fn(Product) -> &'static str = Product::name;
    let _: fn(Product) -> bool = Product::is_inland;
    implements!(Product: Send + Sync + Clone + Copy + Debug);
    implements!(Product: Default + PartialEq + Eq + Hash + Serialize + DeserializeOwned);
}

fn entry() {
    let _: fn(Entry) -> Header = |it| it.header;
    let _: fn(Entry) -> Bounds = |it| it.bounds;
    let _: fn(Entry) -> u32 = |it| it.features;
    let _: fn(Entry) -> Vec<String> = |it| it.warnings;
    let _: fn(Entry) -> Option<Revision> = |it| it.behind;
    let _: fn(&Entry) -> Revision = Entry::revision;
    let _: fn(&Entry) -> serde_json::Value = Entry::to_json;
    implements!(Entry: Send + Sync + Clone + Debug);
    implements!(Entry: Default + PartialEq + Serialize + DeserializeOwned);
}

fn revision() {
    let _: fn(Revision) -> u32 = |it| it.edition;
    let _: fn(Revision) -> u32 = |it| it.update;
    let _: fn(u32, u32) -> Revision = |edition, update| Revision { edition, update };
    implements!(Revision: Send + Sync + Clone + Copy + Debug + Default);
    implements!(Revision: PartialEq + Eq + PartialOrd + Ord + Serialize + DeserializeOwned + Display);
}

fn error() {
    let _: fn(String) -> Error = |location| Error::NotAStore { location };
    let _: fn(String) -> Error = |location| Error::Occupied { location };
    let _: fn(String, io::Error) -> Error = |place, source| Error::Io { place, source };
    let _: fn(String, String) -> Error = |place, cause| Error::Corrupt { place, cause };
    let _: fn(String, u16, u16) -> Error =
        |place, found, known| Error::NewerFormat { place, found, known };
    let _: fn(u64) -> Error = |version| Error::NoSuchVersion { version };
    let _: fn(u64) -> Error = |version| Error::Conflict { version };
    implements!(Error: Send + Sync + Debug + std::error::Error + Display);
}

fn store() {
    fn open(folder: impl AsRef<Path>) -> Result<Store, Error> {
        Store::open(folder)
    }
    fn create(folder: impl AsRef<Path>) -> Result<Store, Error> {
        Store::create(folder)
    }
    let _: fn(senc_s3::Bucket) -> Result<Store, Error> = |it| Store::open_in(Arc::new(it));
    let _: fn(senc_s3::Bucket) -> Result<Store, Error> = |it| Store::create_in(Arc::new(it));
    let _: fn() -> Store = Store::in_memory;
    fn cached(store: Store, folder: impl Into<PathBuf>, bytes: u64) -> Store {
        Store::cached(store, folder, bytes)
    }
    let _: fn(&Store) -> Result<Vec<u64>, Error> = Store::versions;
    let _: fn(&Store) -> Result<Snapshot, Error> = Store::latest;
    let _: fn(&Store, u64) -> Result<Snapshot, Error> = Store::snapshot;
    let _: fn(&Store) -> Result<Vec<LogEntry>, Error> = Store::log;
    implements!(Store: Send + Sync + Clone);
}

fn action() {
    let _: Action = Action::Added;
    let _: Action = Action::Updated;
    let _: Action = Action::Replaced;
    let _: Action = Action::Removed;
    let _: Action = Action::Amended;
    let _: fn(Action) -> &'static str = Action::name;
    implements!(Action: Send + Sync + Clone + Copy);
    implements!(Action: Debug + PartialEq + Eq + Serialize + DeserializeOwned);
}

fn change() {
    let _: fn(Change) -> String = |it| it.cell;
    let _: fn(Change) -> Action = |it| it.action;
    let _: fn(Change) -> u32 = |it| it.edition;
    let _: fn(Change) -> u32 = |it| it.update;
    implements!(Change: Send + Sync + Clone + Debug + PartialEq + Serialize + DeserializeOwned);
}

fn log_entry() {
    let _: fn(LogEntry) -> u64 = |it| it.version;
    let _: fn(LogEntry) -> jiff::Timestamp = |it| it.applied;
    let _: fn(LogEntry) -> Vec<Change> = |it| it.changes;
    implements!(LogEntry: Send + Sync + Clone + Debug);
    implements!(LogEntry: Default + PartialEq + Serialize + DeserializeOwned);
}

fn snapshot() {
    let _: fn(&Snapshot) -> u64 = Snapshot::version;
    let _: fn(&Snapshot) -> &LogEntry = Snapshot::log;
    fn entries(it: &Snapshot) -> impl ExactSizeIterator<Item = &Arc<Entry>> + Send + Sync {
        Snapshot::entries(it)
    }
    let _: for<'a> fn(&'a Snapshot, &str) -> Option<&'a Arc<Entry>> = Snapshot::entry;
    implements!(Snapshot: Send + Sync + Clone + Default);
}
