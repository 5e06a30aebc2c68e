//! Joining the shards of one export.

use std::path::{Path, PathBuf};

use super::description::Description;
use super::target::{Container, Source, Target};
use super::{Destination, ExportError, Exported, Fault, Shard, mbtiles, pmtiles, style_folder};

struct Part<'a> {
    file: &'a Path,
    source: Box<dyn Source>,
    description: Description,
}

/// Writes what one export without shards would have. All shards must be there, once each; they and
/// the destination may be of either kind. `progress` is as for an export.
pub fn merge(
    files: &[PathBuf],
    destination: &Destination,
    progress: &dyn Fn(usize, usize),
) -> Result<Exported, ExportError> {
    let open = |file| Part::open(file).map_err(|cause| ExportError::at(file, cause));
    let mut parts = files.iter().map(PathBuf::as_path).map(open).collect::<Result<Vec<_>, _>>()?;
    parts.sort_by_key(|part| part.description.shard.index);
    let description = check(&parts, &destination.file)?;
    let mut ids = Vec::new();
    for part in &parts {
        let own = part.source.ids().map_err(|cause| ExportError::at(part.file, cause))?;
        ids.extend(own.into_iter().map(|id| (id, part)));
    }
    ids.sort_unstable_by_key(|(id, _)| id.value());
    let mut target = Target::create(&destination.file, &description)?;
    for (done, (id, part)) in ids.iter().enumerate() {
        let tile = part.source.tile(*id).map_err(|cause| ExportError::at(part.file, cause))?;
        if !tile.is_empty() {
            target.add(*id, &tile)?;
        }
        progress(done + 1, ids.len());
    }
    let mut exported = target.finish(&description)?;
    if description.is_vector() {
        exported.style = style_folder::copy(parts[0].file, destination)?;
    }
    Ok(exported)
}

impl<'a> Part<'a> {
    fn open(file: &'a Path) -> Result<Self, Fault> {
        // SQLite does not say why it cannot open a file.
        std::fs::File::open(file)?;
        let source = match Container::of(file)? {
            Container::PmTiles => pmtiles::open(file)?,
            Container::MbTiles => mbtiles::open(file)?,
        };
        Ok(Self { file, description: source.description()?, source })
    }
}

/// The description of the whole, if parts in the order of their shards make one.
fn check(parts: &[Part], out: &Path) -> Result<Description, ExportError> {
    let first =
        parts.first().ok_or_else(|| ExportError::at(out, "there are no shards to merge"))?;
    let whole = |part: &Part| Description { shard: Shard::WHOLE, ..part.description.clone() };
    let count = first.description.shard.count;
    for (earlier, part) in parts.iter().zip(&parts[1..]) {
        let (other, shard) = (earlier.file.display(), part.description.shard);
        if whole(part) != whole(earlier) || shard.count != count {
            let cause = format!(
                "it is not of the same export as {other}; give all shards the same options, with \
                 --version and --date"
            );
            return Err(ExportError::at(part.file, cause));
        }
        if shard == earlier.description.shard {
            return Err(ExportError::at(part.file, format!("it is shard {shard}, as is {other}")));
        }
    }
    let has = |index: &u32| {
        parts.get(*index as usize).is_some_and(|it| it.description.shard.index == *index)
    };
    match (0..count).find(|index| !has(index)) {
        Some(index) => {
            Err(ExportError::at(out, format!("shard {} is missing", Shard { index, count })))
        }
        None => Ok(whole(first)),
    }
}
