//! MBTiles 1.3, in the usual layout that stores equal tiles once behind a view.

use std::path::Path;

use pmtiles::{TileCoord, TileId};
use rusqlite::{Connection, OpenFlags, params};

use super::Fault;
use super::description::Description;
use super::target::{Sink, Source};

/// The file is a draft until it is whole, so it needs no journal.
const SCHEMA: &str = "
    PRAGMA application_id = 0x4d504258;
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    BEGIN;
    CREATE TABLE metadata (name TEXT PRIMARY KEY, value TEXT);
    CREATE TABLE images (tile_id INTEGER PRIMARY KEY, tile_data BLOB);
    CREATE TABLE map (
        zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_id INTEGER,
        PRIMARY KEY (zoom_level, tile_column, tile_row)
    ) WITHOUT ROWID;
    CREATE VIEW tiles AS
        SELECT zoom_level, tile_column, tile_row, tile_data FROM map JOIN images USING (tile_id);
";

struct Archive(Connection);

pub(super) fn create(file: &Path) -> Result<Box<dyn Sink>, Fault> {
    let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE;
    let connection = Connection::open_with_flags(file, flags)?;
    connection.execute_batch(SCHEMA)?;
    Ok(Box::new(Archive(connection)))
}

pub(super) fn open(file: &Path) -> Result<Box<dyn Source>, Fault> {
    Ok(Box::new(Archive(Connection::open_with_flags(file, OpenFlags::SQLITE_OPEN_READ_ONLY)?)))
}

/// MBTiles counts rows from the south.
fn flipped(zoom: u8, row: u32) -> u32 {
    (1 << zoom) - 1 - row
}

impl Sink for Archive {
    fn add(&mut self, at: TileCoord, tile: &[u8], content: u32) -> Result<(), Fault> {
        let mut image = self.0.prepare("INSERT OR IGNORE INTO images VALUES (?, ?)")?;
        image.execute(params![content, tile])?;
        let mut place = self.0.prepare("INSERT INTO map VALUES (?, ?, ?, ?)")?;
        place.execute(params![at.z(), at.x(), flipped(at.z(), at.y()), content])?;
        Ok(())
    }

    fn finish(self: Box<Self>, description: &Description, zooms: [u8; 2]) -> Result<(), Fault> {
        let ([lon, lat], zoom) = description.centre(zooms);
        let format = if description.is_vector() { "pbf" } else { &description.format };
        let rows = [
            ("format", format.to_owned()),
            ("bounds", description.bounds.map(|side| side.to_string()).join(",")),
            ("center", format!("{lon:.7},{lat:.7},{zoom}")),
            ("minzoom", zooms[0].to_string()),
            ("maxzoom", zooms[1].to_string()),
            ("json", description.details().to_string()),
        ];
        for row in description.texts().into_iter().chain(rows) {
            self.0.execute("INSERT INTO metadata VALUES (?, ?)", row)?;
        }
        self.0.execute_batch("COMMIT")?;
        Ok(self.0.close().map_err(|(_, cause)| cause)?)
    }
}

impl Source for Archive {
    fn description(&self) -> Result<Description, Fault> {
        let query = "SELECT coalesce((SELECT value FROM metadata WHERE name = 'json'), '{}')";
        Description::read(&self.0.query_row(query, [], |row| row.get::<_, String>(0))?)
    }

    fn ids(&self) -> Result<Vec<TileId>, Fault> {
        let mut query = self.0.prepare("SELECT zoom_level, tile_column, tile_row FROM map")?;
        let rows = query.query_map([], |row| <(u8, u32, u32)>::try_from(row))?;
        rows.map(|row| -> Result<TileId, Fault> {
            let (zoom, column, row) = row?;
            // The row must be in range before it can be flipped.
            TileCoord::new(zoom, column, row)?;
            Ok(TileCoord::new(zoom, column, flipped(zoom, row))?.into())
        })
        .collect()
    }

    fn tile(&self, id: TileId) -> Result<Vec<u8>, Fault> {
        let at = TileCoord::from(id);
        let mut query = self.0.prepare(
            "SELECT tile_data FROM tiles WHERE zoom_level = ? AND tile_column = ? AND tile_row = ?",
        )?;
        Ok(query.query_row((at.z(), at.x(), flipped(at.z(), at.y())), |row| row.get(0))?)
    }
}
