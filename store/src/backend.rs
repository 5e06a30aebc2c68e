//! Where a store's bytes live: write-once values under slash-separated keys.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) trait Backend: Send + Sync {
    /// The key as a person would look for it, for messages.
    fn place(&self, key: &str) -> String;
    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>>;
    fn contains(&self, key: &str) -> io::Result<bool>;
    /// Writes a whole value durably, or nothing. False if the key is taken.
    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool>;
    /// The names directly under a folder.
    fn list(&self, folder: &str) -> io::Result<Vec<String>>;
}

pub(crate) struct Folder(pub(crate) PathBuf);

impl Backend for Folder {
    fn place(&self, key: &str) -> String {
        self.0.join(key).display().to_string()
    }

    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>> {
        unless_absent(fs::read(self.0.join(key)))
    }

    fn contains(&self, key: &str) -> io::Result<bool> {
        self.0.join(key).try_exists()
    }

    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool> {
        let path = self.0.join(key);
        let folder = path.parent().unwrap_or(&self.0);
        create_folder(folder)?;
        let mut file = tempfile::Builder::new()
            .prefix(".tmp")
            .make_in(folder, |path| File::create_new(path))?;
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        match file.persist_noclobber(&path) {
            Ok(_) => sync_folder(folder).map(|()| true),
            Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => Ok(false),
            Err(failure) => Err(failure.error),
        }
    }

    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let entries = unless_absent(fs::read_dir(self.0.join(folder)))?.into_iter().flatten();
        entries.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }
}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// Creates a folder and its parents so that each survives a power cut.
fn create_folder(folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        return Ok(());
    }
    let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty());
    let parent = parent.unwrap_or(Path::new("."));
    create_folder(parent)?;
    fs::create_dir_all(folder)?;
    sync_folder(parent)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    // Windows cannot open a folder as a file.
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}

#[derive(Default)]
pub(crate) struct Memory(Mutex<BTreeMap<String, Vec<u8>>>);

impl Memory {
    fn values(&self) -> MutexGuard<'_, BTreeMap<String, Vec<u8>>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Backend for Memory {
    fn place(&self, key: &str) -> String {
        format!("memory:{key}")
    }

    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>> {
        Ok(self.values().get(key).cloned())
    }

    fn contains(&self, key: &str) -> io::Result<bool> {
        Ok(self.values().contains_key(key))
    }

    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool> {
        let mut values = self.values();
        let free = !values.contains_key(key);
        if free {
            values.insert(key.to_owned(), bytes.to_vec());
        }
        Ok(free)
    }

    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let prefix = format!("{folder}/");
        Ok(self.values().keys().filter_map(|key| Some(key.strip_prefix(&prefix)?.into())).collect())
    }
}
