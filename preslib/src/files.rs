//! The files of a library: those built into the program, and those of a user's folder.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use include_dir::{Dir, include_dir};
use senc_model::ObjectId;
use senc_model::text::decode_lines;

use crate::problem::{Fault, Problems};

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");

const LARGEST_FILE: u64 = 8 << 20;

/// The text of a library's files, by their slash-separated paths from its root.
#[derive(Clone, Debug, Default)]
pub struct Files {
    /// What precedes a path in messages.
    prefix: String,
    texts: BTreeMap<String, Cow<'static, str>>,
}

impl Files {
    /// The files of the built-in library.
    pub fn built_in() -> Self {
        let mut files = Self::default();
        let mut folders = vec![&BUILT_IN];
        while let Some(folder) = folders.pop() {
            folders.extend(folder.dirs());
            files.texts.extend(folder.files().filter_map(|file| {
                Some((file.path().to_str()?.replace('\\', "/"), file.contents_utf8()?.into()))
            }));
        }
        files
    }

    /// Reads `colours.txt`, `catalogue/`, `lookups/`, `symbols/`, `lines/` and `patterns/`, where
    /// they exist. Whatever else the folder holds is left alone.
    pub fn read(folder: &Path) -> Result<Self, Problems> {
        let name = folder.display().to_string();
        let prefix = format!("{}/", name.trim_end_matches('/'));
        let (mut files, mut problems) = (Self { prefix, ..Self::default() }, Problems::default());
        let root = fs::read_dir(folder).and_then(|_| folder.canonicalize());
        if let Some(root) = problems.note(&name, 0, root.map_err(Fault::Io)) {
            for part in ["colours.txt", "catalogue", "lookups", "symbols", "lines", "patterns"] {
                if root.join(part).symlink_metadata().is_ok() {
                    files.gather(&root, part, &mut problems);
                }
            }
        }
        problems.or(files)
    }

    fn gather(&mut self, root: &Path, path: &str, problems: &mut Problems) {
        let gathered = self.try_gather(root, path, problems).map_err(Fault::Io);
        problems.note(&self.name(path), 0, gathered);
    }

    fn try_gather(&mut self, root: &Path, path: &str, problems: &mut Problems) -> io::Result<()> {
        let real = root.join(path).canonicalize()?;
        if !real.starts_with(root) {
            return Err(io::Error::other("it links to a place outside the library's folder"));
        }
        let metadata = real.metadata()?;
        let extension = path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase();
        if metadata.is_dir() && path.matches('/').count() < 2 {
            for entry in fs::read_dir(real)? {
                let name = entry?.file_name().to_string_lossy().into_owned();
                // Editors leave their locks and swap files under such names.
                if !name.starts_with(['.', '~', '#']) {
                    self.gather(root, &format!("{path}/{name}"), problems);
                }
            }
        } else if metadata.is_file() && ["txt", "svg", "csv", "tsv"].contains(&&*extension) {
            if metadata.len() > LARGEST_FILE {
                return Err(io::Error::other("it is larger than 8 MiB"));
            }
            self.set(path, decode_lines(&fs::read(real)?));
        }
        Ok(())
    }

    /// Adds or replaces one file.
    pub fn set(&mut self, path: &str, text: String) {
        self.texts.insert(path.to_owned(), text.into());
    }

    /// The text of one file.
    pub fn get(&self, path: &str) -> Option<&str> {
        self.texts.get(path).map(|text| &**text)
    }

    /// Each path with its text, in order of path.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.texts.iter().map(|(path, text)| (path.as_str(), &**text))
    }

    /// A hash of every path and text.
    pub fn fingerprint(&self) -> ObjectId {
        let listing: String =
            self.iter().flat_map(|(path, text)| [path, "\0", text, "\0"]).collect();
        ObjectId::of(listing.as_bytes())
    }

    /// A path as messages give it: with its folder, unless it is built in.
    pub(crate) fn name(&self, path: &str) -> String {
        format!("{}{path}", self.prefix)
    }
}
