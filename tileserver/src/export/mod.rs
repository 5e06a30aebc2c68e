//! How clients get charts without a server: tiles in one PMTiles or MBTiles file.

mod description;
mod mbtiles;
mod merge;
mod pmtiles;
mod shard;
mod style_folder;
mod target;

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use ::pmtiles::{TileCoord, TileId};
use description::Description;
pub use merge::merge;
use rayon::prelude::*;
use senc_model::Bounds;
use senc_renderer::internal::{AtlasInternals, gzip};
use senc_renderer::{Atlas, ImageFormat, Invalid, Settings, Tile, TileSize, View};
pub use shard::Shard;
use target::Target;

use crate::tileset::TileFormat;

/// The list of tiles and a PMTiles directory are held in memory.
const MOST_TILES: usize = 50_000_000;
/// This many tiles are drawn in parallel while those before them are written.
const BATCH: usize = 256;

/// An export or a merge that failed. The file that it would have written is as it was.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// An option has a value that it does not take.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// A tile cannot be drawn.
    #[error(transparent)]
    Drawing(#[from] senc_renderer::Error),
    /// A file cannot be read, written or merged.
    #[error("{}: {cause}", file.display())]
    File {
        /// Its path.
        file: PathBuf,
        /// What is wrong.
        cause: String,
    },
}

impl ExportError {
    fn at(file: &Path, cause: impl ToString) -> Self {
        Self::File { file: file.to_owned(), cause: cause.to_string() }
    }
}

/// What goes wrong in a file, before its name is added.
type Fault = Box<dyn std::error::Error + Send + Sync>;

/// Where an export goes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Destination {
    /// A `.pmtiles` or `.mbtiles` file.
    pub file: PathBuf,
    /// The URL at which its folder will be served. The style of a vector export needs it.
    pub folder_url: String,
}

impl Destination {
    /// Fails unless the file's extension names a kind of archive.
    pub fn new(file: PathBuf, folder_url: &str) -> Result<Self, Invalid> {
        target::Container::of(&file)?;
        Ok(Self { file, folder_url: folder_url.trim_end_matches('/').to_owned() })
    }
}

/// What to export.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Export {
    /// The zooms of the tiles.
    pub zooms: RangeInclusive<u8>,
    /// Only tiles that overlap this box. Its east may lie beyond 180°.
    pub bounds: Option<Bounds>,
    /// The share of the tiles to draw.
    pub shard: Shard,
    format: TileFormat,
}

/// What an export or a merge wrote.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Exported {
    /// The tiles that the file addresses.
    pub tiles: u64,
    /// How many different ones it stores.
    pub distinct: u64,
    /// The file's size.
    pub bytes: u64,
    /// The style that came with vector tiles.
    pub style: Option<PathBuf>,
}

impl Export {
    /// All tiles of some zooms, as `png`, `webp` or `mvt`. `ratio` is for the first two, and
    /// `size` for the last.
    pub fn new(
        zooms: RangeInclusive<u8>,
        format: &str,
        ratio: u8,
        size: TileSize,
    ) -> Result<Self, Invalid> {
        let format = TileFormat::new(format, ratio)?.sized(size);
        Ok(Self { zooms, bounds: None, shard: Shard::WHOLE, format })
    }

    /// Draws on rayon's threads. `progress` is told how many tiles are done, and of how many.
    pub fn run(
        &self,
        atlas: &Atlas,
        settings: &Settings,
        destination: &Destination,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Exported, ExportError> {
        let (file, ids) = (&destination.file, self.plan(atlas, settings, &destination.file)?);
        let description = Description::new(self, atlas, settings)?;
        let mut target = Target::create(file, &description)?;
        let mut drawn: Vec<(TileId, Vec<u8>)> = Vec::new();
        // The empty batch at the end gives the last drawn tiles their turn to be written.
        for (index, batch) in ids.chunks(BATCH).chain([&[][..]]).enumerate() {
            let draw = |id: &TileId| Ok(self.draw(atlas, settings, *id)?.map(|tile| (*id, tile)));
            let (written, next) = rayon::join(
                || drawn.iter().try_for_each(|(id, tile)| target.add(*id, tile)),
                || {
                    batch
                        .par_iter()
                        .map(draw)
                        .filter_map(Result::transpose)
                        .collect::<Result<_, ExportError>>()
                },
            );
            drawn = written.and(next)?;
            progress(ids.len().min((index + 1) * BATCH), ids.len());
        }
        let mut exported = target.finish(&description)?;
        if self.format == TileFormat::Vector(TileSize::Large) && self.shard.is_first() {
            exported.style = Some(style_folder::write(atlas, settings, destination, &description)?);
        }
        Ok(exported)
    }

    /// This shard's tiles, along a Hilbert curve: neighbours share cells, and PMTiles wants it.
    fn plan(
        &self,
        atlas: &Atlas,
        settings: &Settings,
        file: &Path,
    ) -> Result<Vec<TileId>, ExportError> {
        let size = if let TileFormat::Vector(size) = self.format { size } else { TileSize::Small };
        let tiles = self
            .zooms
            .clone()
            .flat_map(|zoom| atlas.charted_tiles(zoom, size, self.bounds, settings));
        let ids =
            tiles.filter_map(|tile| TileCoord::new(tile.z, tile.x, tile.y).ok().map(TileId::from));
        let mut ids: Vec<_> = ids.filter(|id| self.shard.holds(*id)).take(MOST_TILES + 1).collect();
        if ids.len() > MOST_TILES {
            let cause =
                format!("more than {MOST_TILES} tiles; ask for fewer zooms, a box or shards");
            return Err(ExportError::at(file, cause));
        }
        ids.sort_unstable_by_key(|id| id.value());
        Ok(ids)
    }

    /// `None` if there is nothing on the tile.
    fn draw(
        &self,
        atlas: &Atlas,
        settings: &Settings,
        id: TileId,
    ) -> Result<Option<Vec<u8>>, ExportError> {
        let at = TileCoord::from(id);
        let tile = Tile::new(at.z().into(), at.x(), at.y())?;
        let paint = |format: ImageFormat, ratio| {
            let picture = atlas.paint(&View::tile(tile, ratio), settings)?;
            (!picture.is_blank()).then(|| picture.encode(format)).transpose()
        };
        Ok(match self.format {
            TileFormat::Raster(format, ratio) => paint(format, ratio)?,
            TileFormat::Vector(size) | TileFormat::Data(size) => {
                let bytes = atlas.vector_tile(tile, size, settings)?;
                (!bytes.is_empty()).then(|| gzip(&bytes))
            }
        })
    }
}
