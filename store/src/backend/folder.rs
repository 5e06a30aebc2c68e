//! A store in a folder.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Access, Backend, Lock};

/// A folder, which need not exist until something is written.
pub struct Folder(PathBuf);

impl Folder {
    /// The folder at that path.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// Puts the bytes on the disk under a temporary name beside `path`.
    fn stage(&self, path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
        let folder = path.parent().unwrap_or(&self.0);
        create_durably(&self.0)?;
        fs::create_dir_all(folder)?;
        let mut file = tempfile::Builder::new()
            .prefix(".tmp")
            .make_in(folder, |path| File::create_new(path))?;
        file.as_file_mut().write_all(bytes)?;
        file.as_file().sync_all()?;
        Ok(file)
    }

    fn entries(&self, folder: &str) -> io::Result<Vec<fs::DirEntry>> {
        unless_absent(fs::read_dir(self.0.join(folder)))?.into_iter().flatten().collect()
    }
}

impl Backend for Folder {
    fn place(&self, key: &str) -> String {
        if key.is_empty() { self.0.clone() } else { self.0.join(key) }.display().to_string()
    }

    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>> {
        unless_absent(fs::read(self.0.join(key)))
    }

    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool> {
        let path = self.0.join(key);
        match self.stage(&path, bytes)?.persist_noclobber(&path) {
            Ok(_) => Ok(true),
            Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => Ok(false),
            Err(failure) => Err(failure.error),
        }
    }

    fn replace(&self, key: &str, bytes: &[u8]) -> io::Result<()> {
        let path = self.0.join(key);
        self.stage(&path, bytes)?.persist(&path)?;
        Ok(())
    }

    fn remove(&self, keys: &[String]) -> io::Result<()> {
        keys.iter().try_for_each(|key| unless_absent(fs::remove_file(self.0.join(key))).map(drop))
    }

    fn sync(&self, folder: &str) -> io::Result<()> {
        unless_absent(sync_folder(&self.0.join(folder))).map(drop)
    }

    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        let entries = self.entries(folder)?;
        Ok(entries.iter().map(|entry| entry.file_name().to_string_lossy().into_owned()).collect())
    }

    fn walk(&self, folder: &str) -> io::Result<Vec<(String, u64)>> {
        let mut found = Vec::new();
        for entry in self.entries(folder)? {
            let key = format!("{folder}/{}", entry.file_name().to_string_lossy());
            match unless_absent(entry.metadata())? {
                Some(metadata) if metadata.is_dir() => found.extend(self.walk(&key)?),
                Some(metadata) => found.push((key, metadata.len())),
                None => {}
            }
        }
        Ok(found)
    }

    fn lock(&self, access: Access) -> io::Result<Box<dyn Lock>> {
        // NFS grants each kind of lock only on a file that is open for the like access.
        let file =
            File::options().read(true).append(true).create(true).open(self.0.join("lock"))?;
        match access {
            Access::Shared => file.lock_shared()?,
            Access::Exclusive => file.lock()?,
        }
        Ok(Box::new(file))
    }
}

impl Lock for File {}

fn unless_absent<T>(result: io::Result<T>) -> io::Result<Option<T>> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        other => other.map(Some),
    }
}

/// Creates a folder and its parents so that each survives a power cut.
fn create_durably(folder: &Path) -> io::Result<()> {
    if folder.is_dir() {
        return Ok(());
    }
    let parent = folder.parent().filter(|parent| !parent.as_os_str().is_empty());
    let parent = parent.unwrap_or(Path::new("."));
    create_durably(parent)?;
    fs::create_dir_all(folder)?;
    sync_folder(parent)
}

fn sync_folder(folder: &Path) -> io::Result<()> {
    // Windows cannot open a folder as a file.
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}
