//! The archive that is being written, of either kind. It takes its name only when it is whole.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use ::pmtiles::{TileCoord, TileId};
use senc_renderer::Invalid;

use super::description::Description;
use super::{ExportError, Exported, Fault, mbtiles, pmtiles};

#[derive(Clone, Copy)]
pub(super) enum Container {
    PmTiles,
    MbTiles,
}

impl Container {
    pub(super) fn of(file: &Path) -> Result<Self, Invalid> {
        match file.extension().map(|it| it.to_ascii_lowercase()) {
            Some(extension) if extension == "pmtiles" => Ok(Self::PmTiles),
            Some(extension) if extension == "mbtiles" => Ok(Self::MbTiles),
            _ => Err(Invalid::new("the file", file.display(), "a .pmtiles or .mbtiles file")),
        }
    }
}

pub(super) trait Sink: Send {
    /// Tiles come in the order of their ids. Equal tiles have equal `content`, which counts from 0.
    fn add(&mut self, at: TileCoord, tile: &[u8], content: u32) -> Result<(), Fault>;

    /// `zooms` are the lowest and the highest that have tiles.
    fn finish(self: Box<Self>, description: &Description, zooms: [u8; 2]) -> Result<(), Fault>;
}

pub(super) trait Source {
    fn description(&self) -> Result<Description, Fault>;

    fn ids(&self) -> Result<Vec<TileId>, Fault>;

    fn tile(&self, id: TileId) -> Result<Vec<u8>, Fault>;
}

pub(super) struct Target {
    file: PathBuf,
    sink: Box<dyn Sink>,
    draft: Draft,
    /// The number of each distinct tile, by its hash.
    contents: HashMap<[u8; 32], u32>,
    tiles: u64,
    zooms: Option<[u8; 2]>,
}

/// A file that is removed unless it has been renamed.
struct Draft(PathBuf);

impl Drop for Draft {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
    }
}

impl Target {
    pub(super) fn create(file: &Path, description: &Description) -> Result<Self, ExportError> {
        let draft = Draft(file.with_added_extension("part"));
        // An export that was killed has left this behind.
        let _ = fs::remove_file(&draft.0);
        let sink = match Container::of(file)? {
            Container::PmTiles => pmtiles::create(&draft.0, description),
            Container::MbTiles => mbtiles::create(&draft.0),
        };
        let sink = sink.map_err(|cause| ExportError::at(file, cause))?;
        Ok(Self { file: file.into(), sink, draft, contents: HashMap::new(), tiles: 0, zooms: None })
    }

    pub(super) fn add(&mut self, id: TileId, tile: &[u8]) -> Result<(), ExportError> {
        let (at, next) = (TileCoord::from(id), self.contents.len() as u32);
        let content = *self.contents.entry(blake3::hash(tile).into()).or_insert(next);
        self.tiles += 1;
        self.zooms = Some([self.zooms.map_or(at.z(), |[lowest, _]| lowest), at.z()]);
        self.sink.add(at, tile, content).map_err(|cause| ExportError::at(&self.file, cause))
    }

    pub(super) fn finish(self, description: &Description) -> Result<Exported, ExportError> {
        let publish = || -> Result<u64, Fault> {
            // A shard may well be empty.
            if self.tiles == 0 && description.shard.count == 1 {
                return Err(
                    "there is no chart to export; `senc cells --json` gives their boxes".into()
                );
            }
            self.sink.finish(description, self.zooms.unwrap_or(description.zooms))?;
            fs::File::options().write(true).open(&self.draft.0)?.sync_all()?;
            fs::rename(&self.draft.0, &self.file)?;
            Ok(fs::metadata(&self.file)?.len())
        };
        let bytes = publish().map_err(|cause| ExportError::at(&self.file, cause))?;
        Ok(Exported { tiles: self.tiles, distinct: self.contents.len() as u64, bytes, style: None })
    }
}
