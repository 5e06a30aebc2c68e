//! Local copies of a remote store's objects. A cache that fails only makes reading slower.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use senc_model::ObjectId;

/// Only files with this ending are ever removed, whatever else the folder holds.
const ENDING: &str = ".senc-object";

/// Objects are named by their content, so any stores and processes can share a folder.
pub(crate) struct Cache {
    folder: PathBuf,
    budget: u64,
    /// Bytes that may be added before the folder is measured again.
    room: Mutex<u64>,
}

impl Cache {
    pub(crate) fn new(folder: PathBuf, budget: u64) -> Self {
        Self { folder, budget, room: Mutex::new(0) }
    }

    pub(crate) fn read(&self, id: ObjectId) -> io::Result<Vec<u8>> {
        let (mut file, mut stored) = (File::open(self.path(id))?, Vec::new());
        file.read_to_end(&mut stored)?;
        // The time only orders eviction.
        let _ = file.set_modified(SystemTime::now());
        Ok(stored)
    }

    pub(crate) fn write(&self, id: ObjectId, stored: &[u8]) -> io::Result<()> {
        let size = stored.len() as u64;
        if size > self.budget {
            return Ok(());
        }
        let mut room = self.room.lock().unwrap_or_else(PoisonError::into_inner);
        if size > *room {
            *room = self.make_room(size.max(self.budget / 8))?;
        }
        *room -= size;
        let mut file = tempfile::Builder::new().suffix(ENDING).tempfile_in(&self.folder)?;
        file.write_all(stored)?;
        file.persist(self.path(id))?;
        Ok(())
    }

    /// Removes the least recently used objects until `wanted` bytes are free.
    fn make_room(&self, wanted: u64) -> io::Result<u64> {
        fs::create_dir_all(&self.folder)?;
        let describe = |entry: fs::DirEntry| {
            let metadata = entry.metadata().ok()?;
            let ours = entry.file_name().to_string_lossy().ends_with(ENDING);
            ours.then_some((metadata.modified().ok()?, metadata.len(), entry.path()))
        };
        let mut files = Vec::from_iter(fs::read_dir(&self.folder)?.flatten().filter_map(describe));
        files.sort();
        let mut used = wanted;
        for (_, size, path) in files.into_iter().rev() {
            used += size;
            if used > self.budget {
                // Another process may have been first.
                let _ = fs::remove_file(path);
            }
        }
        Ok(wanted)
    }

    fn path(&self, id: ObjectId) -> PathBuf {
        self.folder.join(format!("{id}{ENDING}"))
    }
}
