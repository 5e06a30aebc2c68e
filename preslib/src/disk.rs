//! Reading a user's library: a folder, or a `.dai` file.

use std::path::Path;
use std::{fs, io};

use senc_model::text::decode_lines;
use walkdir::WalkDir;

use crate::artwork::loading::artwork_name;
use crate::files::Files;
use crate::problem::{Fault, Problem, Problems};
use crate::s52::lookup::Book;
use crate::s52::rules::CATALOGUE_FILES;

const LARGEST_FILE: u64 = 8 << 20;
const PARTS: [&str; 6] = ["colours.txt", "catalogue", "lookups", "symbols", "lines", "patterns"];
/// How many unread files an error names, and how many get a warning.
const MOST_NAMED: usize = 8;
const MOST_WARNED: usize = 2000;

impl Files {
    /// Reads the parts of a library that a folder holds, or imports a `.dai` file. A folder without
    /// any part is refused, as it would pass for the built-in library.
    pub fn read(place: &Path) -> Result<Self, Problems> {
        let name = place.display().to_string();
        let refusal = |cause: String| Problems(vec![Problem::new(&name, 0, cause)]);
        if place.is_file() {
            return crate::dai::import(
                &name,
                &text_of(place).map_err(|it| refusal(it.to_string()))?,
            );
        }
        let root = fs::read_dir(place)
            .and_then(|_| place.canonicalize())
            .map_err(|it| refusal(it.to_string()))?;
        let (mut files, mut problems) = (Self::in_folder(&name), Problems::default());
        for part in PARTS.iter().filter(|it| root.join(it).symlink_metadata().is_ok()) {
            files.gather(&root, part, &mut problems);
        }
        let files = problems.or(files)?;
        match files.iter().count() {
            0 => Err(refusal(why_empty(place))),
            _ => Ok(files),
        }
    }

    /// A warning for each file in the folder that these were read from, which is no part of them.
    pub fn unread(&self, folder: &Path) -> Vec<Problem> {
        let mut others = paths_in(folder).filter(|path| !is_part(path));
        let warn = |path: String| {
            Problem::new(
                &self.name(&path),
                0,
                format!("no part of a library has this name, so it is not read{}", advice(&path)),
            )
        };
        let mut warnings = Vec::from_iter(others.by_ref().take(MOST_WARNED).map(warn));
        warnings.extend(
            others.next().map(|_| Problem::new(&self.name(""), 0, "more files are not read")),
        );
        warnings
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
        if real.is_dir() && path.matches('/').count() < 2 {
            for entry in fs::read_dir(real)? {
                let name = entry?.file_name().to_string_lossy().into_owned();
                if !is_hidden(&name) {
                    self.gather(root, &format!("{path}/{name}"), problems);
                }
            }
        } else if real.is_file() && is_part(path) {
            self.set(path, text_of(&real)?);
        }
        Ok(())
    }
}

fn text_of(file: &Path) -> io::Result<String> {
    match file.metadata()?.len() > LARGEST_FILE {
        true => Err(io::Error::other("it is larger than 8 MiB")),
        false => Ok(decode_lines(&fs::read(file)?)),
    }
}

fn is_part(path: &str) -> bool {
    path == "colours.txt"
        || CATALOGUE_FILES.contains(&path)
        || ["symbols/", "lines/", "patterns/"].iter().any(|it| artwork_name(path, it).is_some())
        || Book::tables().any(|(book, kind)| book.file(kind) == path)
}

/// Editors leave their locks and swap files under such names.
fn is_hidden(name: &str) -> bool {
    name.starts_with(['.', '~', '#'])
}

/// Every file, and every folder that cannot be listed.
fn paths_in(folder: &Path) -> impl Iterator<Item = String> {
    let entries = WalkDir::new(folder).min_depth(1).sort_by_file_name().into_iter();
    let entries = entries.filter_entry(|it| !is_hidden(&it.file_name().to_string_lossy()));
    let paths = entries.filter_map(|entry| match entry {
        Ok(entry) => Some(entry.into_path()).filter(|it| !it.is_dir()),
        Err(error) => error.path().map(Path::to_owned),
    });
    paths.filter_map(move |it| Some(it.strip_prefix(folder).ok()?.to_str()?.replace('\\', "/")))
}

fn why_empty(folder: &Path) -> String {
    let found = Vec::from_iter(paths_in(folder).take(MOST_NAMED + 1));
    let advice = found.iter().map(|it| advice(it)).max().unwrap_or_default();
    let found = match found.len() {
        0 => "is empty".into(),
        1..=MOST_NAMED => format!("holds only {}", found.join(", ")),
        _ => format!("holds only {} and more", found[..MOST_NAMED].join(", ")),
    };
    format!(
        "senc reads nothing in this folder, which {found}. A library has any of {}{advice}",
        PARTS.join(", ")
    )
}

fn advice(path: &str) -> &'static str {
    match path.to_ascii_lowercase() {
        path if path.ends_with(".dai") => {
            ". Name the .dai file itself, or convert it with `senc rules import`"
        }
        path if path.ends_with("chartsymbols.xml") => ". senc does not read OpenCPN's format",
        _ => "",
    }
}
