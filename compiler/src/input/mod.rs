//! Finding the files in folders, zips and memory, however they are laid out.

mod catalogs;
mod content;
mod protected;
mod s100_catalogs;
mod walk;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use content::Content;
use rustc_hash::FxHashMap;
pub(crate) use walk::is_litter;

use crate::s57::numbered;
use crate::{Fault, Options, Report, limits};

/// Something to compile.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Source {
    /// A folder, a zip, a catalogue or a loose cell.
    Path(PathBuf),
    /// Some cells and zips under a folder. Its other files only serve these, as catalogues,
    /// signatures and attached files.
    Part {
        /// The folder.
        folder: PathBuf,
        /// The paths to compile, each starting with the folder's.
        files: BTreeSet<PathBuf>,
    },
    /// A file in memory. All those of one run lie in one folder tree.
    Memory {
        /// Its name, with or without folders.
        name: String,
        /// Its bytes.
        content: Arc<[u8]>,
    },
}

impl Source {
    /// A folder, a zip, a catalogue or a loose cell.
    pub fn path(path: impl Into<PathBuf>) -> Self {
        Self::Path(path.into())
    }

    /// A cell, an update, an attached file or a zip, in memory.
    pub fn memory(name: impl Into<String>, content: impl Into<Arc<[u8]>>) -> Self {
        Self::Memory { name: name.into(), content: content.into() }
    }
}

impl<P: AsRef<Path>> From<&P> for Source {
    fn from(path: &P) -> Self {
        Self::path(path.as_ref())
    }
}

/// A file that was found, but not yet read.
pub(crate) struct File {
    /// Its path as the user would look for it.
    pub(crate) place: String,
    /// Its path in the one spelling by which files are compared.
    key: String,
    /// The key of the folder or zip that holds its exchange set.
    pub(crate) set: Arc<str>,
    /// It is a cell or an update that the user asked for.
    pub(crate) is_cell: bool,
    /// It was asked for, and does not merely lie beside a file that was.
    is_wanted: bool,
    /// It is the S-63 signature of a cell.
    is_signature: bool,
    pub(crate) size: u64,
    /// The CRC-32 that its catalogue gives.
    checksum: Option<u32>,
    content: Content,
    /// Why it may not be read, if it failed the checks of S-63.
    barred: Option<Fault>,
}

impl File {
    fn new(place: String, set: Arc<str>, size: u64, content: Content) -> Self {
        let (key, [is_cell, is_wanted, is_signature]) = (key_of(&place), [false; 3]);
        Self {
            place,
            key,
            set,
            is_cell,
            is_wanted,
            is_signature,
            size,
            checksum: None,
            content,
            barred: None,
        }
    }

    /// Its name in upper case.
    pub(crate) fn name(&self) -> &str {
        split_key(&self.key).1
    }

    /// The key of its folder.
    pub(crate) fn folder(&self) -> &str {
        split_key(&self.key).0
    }

    /// Its first bytes.
    pub(crate) fn head(&self, length: u64) -> Result<Vec<u8>, Fault> {
        if let Some(fault) = &self.barred {
            return Err(fault.clone());
        }
        if self.size > limits::FILE_BYTES {
            let limit = limits::FILE_BYTES >> 20;
            return Err(Fault::new(format!("it is over the limit of {limit} MiB for one file")));
        }
        let mut bytes = Vec::with_capacity(length.min(self.size) as usize + 1);
        let copied = self.content.copy(length, &mut bytes);
        copied.map_err(|error| Fault::new(format!("it cannot be read: {error}")))?;
        Ok(bytes)
    }

    /// All its bytes, checked against its catalogue.
    pub(crate) fn read(&self) -> Result<Vec<u8>, Fault> {
        let bytes = self.head(self.size + 1)?;
        if bytes.len() as u64 != self.size {
            return Err(Fault::new(format!("it does not have its stated size of {}", self.size)));
        }
        if let Some(listed) = self.checksum {
            let found = crc32fast::hash(&bytes);
            // The standard asks for one byte order, and most producers write the other.
            if listed != found && listed != found.swap_bytes() {
                return Err(Fault::new(format!(
                    "it is damaged: its CRC is {found:08X}, and its catalogue says {listed:08X}"
                )));
            }
        }
        Ok(bytes)
    }
}

/// All the files of a run.
#[derive(Default)]
pub(crate) struct Input {
    pub(crate) files: Vec<File>,
    /// The S-63 cells that are skipped for want of a permit, each with the last of its updates.
    pub(crate) unlicensed: BTreeMap<String, u32>,
    by_name: FxHashMap<String, Vec<usize>>,
    /// Holds the zips that were inside zips, until the run ends.
    scratch: Option<tempfile::TempDir>,
}

impl Input {
    pub(crate) fn find(sources: &[Source], options: &Options, report: &mut Report) -> Self {
        let mut input = walk::walk(sources, report);
        catalogs::apply(&mut input, report);
        s100_catalogs::apply(&mut input, report);
        protected::apply(&mut input, options, report);
        input
    }

    /// The files of that upper-case name, in any folder.
    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = &File> + Clone {
        self.indices(name).iter().map(|&index| &self.files[index])
    }

    fn indices(&self, name: &str) -> &[usize] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }
}

fn key_of(path: &str) -> String {
    let parts: Vec<_> = path.split(['/', '\\']).filter(|part| !matches!(*part, "" | ".")).collect();
    parts.join("/").to_uppercase()
}

fn split_key(key: &str) -> (&str, &str) {
    key.rsplit_once('/').unwrap_or(("", key))
}

/// The name by which a file that a chart or a catalogue mentions is looked up.
pub(crate) fn file_name(path: &str) -> String {
    split_key(&key_of(path.trim())).1.to_owned()
}

fn is_catalog(name: &str) -> bool {
    name.starts_with("CATALOG.") && numbered(name).is_some()
}
