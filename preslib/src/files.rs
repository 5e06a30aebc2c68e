//! The files of a library: those built into the program, and those of a user's folder.

use std::borrow::Cow;
use std::collections::BTreeMap;

use include_dir::{Dir, include_dir};
use senc_model::ObjectId;

use crate::problem::Problem;

static BUILT_IN: Dir = include_dir!("$CARGO_MANIFEST_DIR/library");

/// The text of a library's files, by their slash-separated paths from its root.
#[derive(Clone, Debug, Default)]
pub struct Files {
    home: Home,
    texts: BTreeMap<String, Cow<'static, str>>,
    /// For each line of an imported table, that of the `.dai` file.
    pub(crate) origins: BTreeMap<String, Vec<usize>>,
    pub(crate) omissions: Vec<Problem>,
}

/// Where messages say that the files are.
#[derive(Clone, Debug, Default)]
enum Home {
    #[default]
    BuiltIn,
    Folder(String),
    Imported(String),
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

    pub(crate) fn in_folder(name: &str) -> Self {
        Self { home: Home::Folder(name.trim_end_matches('/').into()), ..Self::default() }
    }

    pub(crate) fn imported_from(name: &str) -> Self {
        Self { home: Home::Imported(name.into()), ..Self::default() }
    }

    /// What could not be carried over from a `.dai` file.
    pub fn omissions(&self) -> &[Problem] {
        &self.omissions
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
        match &self.home {
            Home::BuiltIn => path.into(),
            Home::Folder(folder) => format!("{folder}/{path}"),
            Home::Imported(file) => file.clone(),
        }
    }

    /// A line of a table as messages give it.
    pub(crate) fn line(&self, path: &str, line: usize) -> usize {
        self.origins.get(path).and_then(|lines| lines.get(line - 1).copied()).unwrap_or(line)
    }
}
