//! Where a store's bytes live: whole values under slash-separated keys.
//!
//! [`Store::open_in`](crate::Store::open_in) takes any [`Backend`]. The crate `senc-s3` has one for
//! buckets.

mod folder;
mod memory;

use std::io;

pub use folder::Folder;
pub use memory::Memory;

/// A place that can hold a store. A reader sees a whole value or none, even after a crash.
pub trait Backend: Send + Sync {
    /// The key as a person would look for it, for messages.
    fn place(&self, key: &str) -> String;
    /// The value, if there is one.
    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>>;
    /// Writes a value only if its key is free, and says whether it was.
    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool>;
    /// Writes a value, over any other.
    fn replace(&self, key: &str, bytes: &[u8]) -> io::Result<()>;
    /// Removes values. Absent ones are no failure.
    fn remove(&self, keys: &[String]) -> io::Result<()>;
    /// Makes the names directly under a folder survive a power cut. Their values already would.
    fn sync(&self, folder: &str) -> io::Result<()>;
    /// The names directly under a folder.
    fn list(&self, folder: &str) -> io::Result<Vec<String>>;
    /// Every key below a folder, with the size of its value.
    fn walk(&self, folder: &str) -> io::Result<Vec<(String, u64)>>;
    /// Waits for the store's lock. The lock of a process that died must come free by itself.
    fn lock(&self, access: Access) -> io::Result<Box<dyn Lock>>;
}

/// Writers share a store; garbage collection has it to itself. Readers take no lock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_enums, missing_docs, reason = "the two sides of a reader-writer lock")]
pub enum Access {
    Shared,
    Exclusive,
}

/// Holds a store's lock until it is dropped.
pub trait Lock: Send + Sync {
    /// Fails if others could soon take the holder for dead.
    fn check(&self) -> io::Result<()> {
        Ok(())
    }
}
