//! Sources on the disk.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use jiff::Timestamp;
use senc_model::ObjectId;
use senc_navigation::levels::Provenance;

use super::content::{Content, Outcome, Topic};
use super::fetch::{LARGEST, TOO_LARGE};

/// Of folders within folders. It also ends a loop of links.
const DEEPEST: usize = 8;

/// `earlier` is its last content, which spares reading unchanged notices again.
pub(super) fn read(path: &Path, topic: &Topic, earlier: Option<Arc<Content>>) -> Outcome {
    let load = || -> Result<_, Box<dyn std::error::Error>> {
        let metadata = std::fs::metadata(path)?;
        match metadata.len() {
            _ if !metadata.is_file() => Err("it is not a file".into()),
            length if length > LARGEST as u64 => Err(TOO_LARGE.into()),
            _ => Ok((std::fs::read(path)?, Timestamp::try_from(metadata.modified()?)?)),
        }
    };
    let (bytes, saved) = load().map_err(|it| it.to_string())?;
    match earlier.filter(|it| matches!(topic, Topic::Notices) && it.hash == ObjectId::of(&bytes)) {
        Some(unchanged) => Ok(unchanged),
        None => topic.read(&bytes, Provenance { saved, path: &[], query: &[] }).map(Arc::new),
    }
}

/// The XML files in a folder and those within it, but for hidden ones.
pub(super) fn list(folder: &Path) -> std::io::Result<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![(folder.to_owned(), 0)]);
    while let Some((folder, depth)) = folders.pop() {
        for entry in std::fs::read_dir(folder)? {
            let entry = entry?;
            let path = entry.path();
            if entry.file_name().as_encoded_bytes().starts_with(b".") {
                continue;
            } else if path.is_dir() {
                folders.extend((depth < DEEPEST).then_some((path, depth + 1)));
            } else if path.extension().is_some_and(|it| it.eq_ignore_ascii_case("xml")) {
                files.push(path);
            }
        }
    }
    Ok(files)
}
