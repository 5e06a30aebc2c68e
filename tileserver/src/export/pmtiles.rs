//! PMTiles 3. The crate reads only asynchronously, so a merge has a small reader of its own.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

use pmtiles::{
    CallerKey, Compression, PmTilesStreamWriter, PmTilesWriter, TileCoord, TileId, TileType,
};
use senc_renderer::internal::gunzip;

use super::description::Description;
use super::target::{Sink, Source};
use super::{Fault, MOST_TILES};

const MAGIC: &[u8] = b"PMTiles\x03";
const DAMAGED: &str = "it is damaged or cut short";
/// Where the header holds the offsets of two sections.
const LEAVES_FIELD: u64 = 40;
const DATA_FIELD: u64 = 56;

struct Writer {
    tiles: PmTilesStreamWriter<File, CallerKey<u32>>,
    /// The same file, which the crate does not hand back.
    file: File,
}

pub(super) fn create(file: &Path, description: &Description) -> Result<Box<dyn Sink>, Fault> {
    let writer = match description.format.as_str() {
        "png" => PmTilesWriter::new(TileType::Png),
        "webp" => PmTilesWriter::new(TileType::Webp),
        _ => PmTilesWriter::new(TileType::Mvt).precompressed(Compression::Gzip),
    };
    // Metadata that is set later leaves the crate's placeholder in the file, in no section.
    let mut metadata = description.details();
    description.texts().into_iter().for_each(|(name, text)| metadata[name] = text.into());
    let writer = writer.metadata(metadata.to_string()).dedup_by_key::<u32>();
    let file = File::options().read(true).write(true).create(true).truncate(true).open(file)?;
    Ok(Box::new(Writer { tiles: writer.create(file.try_clone()?)?, file }))
}

impl Sink for Writer {
    fn add(&mut self, at: TileCoord, tile: &[u8], content: u32) -> Result<(), Fault> {
        Ok(self.tiles.add_tile(at, tile, Some(content))?)
    }

    fn finish(self: Box<Self>, description: &Description, zooms: [u8; 2]) -> Result<(), Fault> {
        let Self { mut tiles, file } = *self;
        let ([west, south, east, north], ([lon, lat], zoom)) =
            (description.bounds, description.centre(zooms));
        tiles.set_zoom_range(zooms[0], zooms[1]);
        tiles.set_bounds(west, south, east, north);
        tiles.set_center(lon, lat, zoom);
        tiles.finalize()?;
        place_empty_leaves(&file)
    }
}

/// With no leaf directories the crate leaves their offset at 0, which `pmtiles verify` refuses.
/// The empty section goes where the tiles start.
fn place_empty_leaves(mut file: &File) -> Result<(), Fault> {
    if read(file, [LEAVES_FIELD, 8])? == [0; 8] {
        let data_offset = read(file, [DATA_FIELD, 8])?;
        file.seek(SeekFrom::Start(LEAVES_FIELD))?;
        file.write_all(&data_offset)?;
    }
    Ok(())
}

/// An offset and a length.
type Span = [u64; 2];

struct Reader {
    file: File,
    description: Description,
    /// By tile id: where its bytes are in the file.
    tiles: BTreeMap<u64, Span>,
}

pub(super) fn open(file: &Path) -> Result<Box<dyn Source>, Fault> {
    let file = File::open(file)?;
    let header = read(&file, [0, 72]).ok().filter(|header| header.starts_with(MAGIC));
    let header = header.ok_or("it is not a PMTiles 3 file")?;
    let numbers = header.as_chunks().0;
    let [root, metadata, leaves, data] =
        [1, 3, 5, 7].map(|first| [numbers[first], numbers[first + 1]].map(u64::from_le_bytes));
    let unpacked = |span| -> Result<_, Fault> { Ok(gunzip(&read(&file, span)?).ok_or(DAMAGED)?) };
    let description = Description::read(str::from_utf8(&unpacked(metadata)?)?)?;
    let entries = |span| -> Result<_, Fault> { Ok(directory(&unpacked(span)?).ok_or(DAMAGED)?) };
    let within =
        |section: Span, [offset, length]: Span| [section[0].saturating_add(offset), length];
    let mut tiles = BTreeMap::new();
    // An export has at most one level of leaves, whose entries in the root have no run.
    for entry @ (_, run, span) in entries(root)? {
        for (id, run, span) in if run == 0 { entries(within(leaves, span))? } else { vec![entry] } {
            if run == 0 || run.saturating_add(tiles.len() as u64) > MOST_TILES as u64 {
                return Err(DAMAGED.into());
            }
            tiles.extend((id..id.saturating_add(run)).map(|id| (id, within(data, span))));
        }
    }
    Ok(Box::new(Reader { file, description, tiles }))
}

fn read(mut file: &File, [offset, length]: Span) -> Result<Vec<u8>, Fault> {
    let mut bytes = Vec::new();
    file.seek(SeekFrom::Start(offset))?;
    file.take(length).read_to_end(&mut bytes)?;
    if bytes.len() as u64 == length { Ok(bytes) } else { Err(DAMAGED.into()) }
}

/// Each entry's first tile id, its run of equal tiles, and its span.
fn directory(bytes: &[u8]) -> Option<Vec<(u64, u64, Span)>> {
    let varint =
        |bytes: &[u8]| bytes.iter().rev().fold(0, |sum, byte| sum << 7 | u64::from(byte & 0x7f));
    let numbers: Vec<u64> = bytes.split_inclusive(|byte| *byte < 0x80).map(varint).collect();
    let (&count, columns) = numbers.split_first()?;
    let count =
        usize::try_from(count).ok().filter(|count| count.checked_mul(4) == Some(columns.len()))?;
    let (mut entries, mut id, mut end) = (Vec::new(), 0u64, 0);
    for row in 0..count {
        let [step, run, length, offset] = [0, 1, 2, 3].map(|column| columns[column * count + row]);
        // An offset is stored plus one; 0 means that the entry follows the one before.
        let offset = offset.checked_sub(1).unwrap_or(end);
        (id, end) = (id.checked_add(step)?, offset.checked_add(length)?);
        entries.push((id, run, [offset, length]));
    }
    Some(entries)
}

impl Source for Reader {
    fn description(&self) -> Result<Description, Fault> {
        Ok(self.description.clone())
    }

    fn ids(&self) -> Result<Vec<TileId>, Fault> {
        Ok(self.tiles.keys().map(|id| TileId::new(*id)).collect::<Result<_, _>>()?)
    }

    fn tile(&self, id: TileId) -> Result<Vec<u8>, Fault> {
        read(&self.file, *self.tiles.get(&id.value()).ok_or(DAMAGED)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::export::Shard;

    #[test]
    fn the_reader_follows_leaf_directories_and_runs() {
        let description = Description {
            home: None,
            name: "test".into(),
            format: "png".into(),
            bounds: [0.0, 0.0, 1.0, 1.0],
            zooms: [0, 8],
            version: 1,
            date: String::new(),
            recipe: String::new(),
            shard: Shard::WHOLE,
        };
        let file = tempfile::NamedTempFile::new().unwrap();
        let ids: Vec<TileId> = (0..40_000).map(|id| TileId::new(id).unwrap()).collect();
        let content = |id: &TileId| id.value() as u32 / 2 % 1000;
        let mut sink = create(file.path(), &description).unwrap();
        for id in &ids {
            sink.add((*id).into(), content(id).to_string().as_bytes(), content(id)).unwrap();
        }
        sink.finish(&description, [0, 8]).unwrap();
        let source = open(file.path()).unwrap();
        assert!(source.ids().unwrap() == ids);
        assert!(
            ids.iter().all(|id| source.tile(*id).unwrap() == content(id).to_string().as_bytes())
        );
    }
}
