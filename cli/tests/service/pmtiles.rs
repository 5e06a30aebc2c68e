//! PMTiles exports, held to the rules that the format's reference tool, `pmtiles verify`, checks.

use std::collections::BTreeSet;
use std::fs;

use crate::workplace::{Workplace, sea_and_updates, speck};

const HEADER_BYTES: u64 = 127;
/// The header and the root directory lie within these, which a writer may pad.
const FIRST_BYTES: u64 = 16_384;

struct Entry {
    id: u64,
    /// How many tiles in a row share the bytes; 0 for a leaf directory.
    run: u64,
    offset: u64,
    length: u64,
}

fn directory(packed: &[u8]) -> Vec<Entry> {
    let bytes = senc_renderer::internal::gunzip(packed).unwrap();
    let mut numbers = bytes.split_inclusive(|byte| byte & 0x80 == 0).map(|varint| {
        (0..).step_by(7).zip(varint).map(|(shift, byte)| u64::from(byte & 0x7f) << shift).sum()
    });
    let count: u64 = numbers.next().unwrap();
    let [steps, runs, lengths, offsets] =
        [(); 4].map(|()| Vec::from_iter(numbers.by_ref().take(count as usize)));
    let (mut entries, mut id, mut end) = (Vec::new(), 0, 0);
    for (row, step) in steps.into_iter().enumerate() {
        let offset = if offsets[row] == 0 { end } else { offsets[row] - 1 };
        (id, end) = (id + step, offset + lengths[row]);
        entries.push(Entry { id, run: runs[row], offset, length: lengths[row] });
    }
    entries
}

fn zoom_of(id: u64) -> u8 {
    ((3 * id + 1).ilog2() / 2) as u8
}

/// Gives the length of the file's leaf directories.
#[track_caller]
fn verify(place: &Workplace, name: &str) -> u64 {
    let file = fs::read(place.path(name)).unwrap();
    let number = |at: usize| u64::from_le_bytes(*file[at..].first_chunk().unwrap());
    let part = |offset: u64, length: u64| &file[offset as usize..][..length as usize];
    let sections = [8, 24, 40, 56].map(|at| (number(at), number(at + 8)));
    let [root, metadata, leaves, data] = sections;
    assert!(file.starts_with(b"PMTiles\x03") && root.0 + root.1 <= FIRST_BYTES, "{name}");
    assert_eq!(file.len() as u64, FIRST_BYTES + metadata.1 + leaves.1 + data.1, "{name}");
    assert!(sections.iter().all(|(offset, _)| *offset >= HEADER_BYTES), "{name}: {sections:?}");
    let details = senc_renderer::internal::gunzip(part(metadata.0, metadata.1)).unwrap();
    assert!(serde_json::from_slice::<serde_json::Value>(&details).unwrap()["name"].is_string());

    let open = |entry: Entry| match entry.run {
        0 => directory(part(leaves.0 + entry.offset, entry.length)),
        _ => vec![entry],
    };
    let entries = Vec::from_iter(directory(part(root.0, root.1)).into_iter().flat_map(open));
    // In a clustered file, each new content follows the last.
    let (mut contents, mut end) = (BTreeSet::new(), 0);
    for entry in entries.iter().filter(|entry| contents.insert(entry.offset)) {
        assert_eq!(entry.offset, end, "{name}");
        end += entry.length;
    }
    assert_eq!((file[96], end), (1, data.1), "{name}");
    let counts =
        [entries.iter().map(|it| it.run).sum(), entries.len() as u64, contents.len() as u64];
    assert_eq!([72, 80, 88].map(number), counts, "{name}");

    let zooms = [entries.first(), entries.last()].map(|entry| zoom_of(entry.unwrap().id));
    assert_eq!(file[100..102], zooms, "{name}");
    assert!((zooms[0]..=zooms[1]).contains(&file[118]), "{name}");
    let [west, south, east, north] =
        [102, 106, 110, 114].map(|at| i32::from_le_bytes(*file[at..].first_chunk().unwrap()));
    assert!(west < east && south < north, "{name}: {west} {south} {east} {north}");
    leaves.1
}

fn with_sea() -> Workplace {
    let (place, [base]) = (Workplace::new(), sea_and_updates());
    place.compile(&base);
    place
}

#[test]
fn small_exports_their_shards_and_a_merge_keep_the_rules() {
    let place = with_sea();
    for (name, options) in [
        ("webp.pmtiles", "--format webp"),
        ("mvt.pmtiles", "--format mvt --tile-size 256"),
        ("0.pmtiles", "--shard 0/2"),
        ("1.pmtiles", "--shard 1/2"),
    ] {
        place.run(&format!("export --zoom 10-14 --date 2025-01-01 --out {name} {options}"), 0);
        assert_eq!(verify(&place, name), 0);
    }
    place.run("merge 0.pmtiles 1.pmtiles --out merged.pmtiles", 0);
    assert_eq!(verify(&place, "merged.pmtiles"), 0);
}

#[test]
fn a_merge_with_leaf_directories_keeps_the_rules() {
    // Drawing enough tiles would take long, so each shard gets 20,000 more of those that it has.
    const MORE_TILES: &str = "
        WITH RECURSIVE row(n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM row WHERE n < 19999)
        INSERT INTO map SELECT 16, ?, 2 * n, n % (SELECT count(*) FROM images) FROM row";
    let place = with_sea();
    for shard in 0..2 {
        let name = format!("{shard}.mbtiles");
        place.run(&format!("export --zoom 14 --date 2025-01-01 --shard {shard}/2 --out {name}"), 0);
        let database = rusqlite::Connection::open(place.path(&name)).unwrap();
        database.execute(MORE_TILES, [shard]).unwrap();
    }
    place.run("merge 0.mbtiles 1.mbtiles --out merged.pmtiles", 0);
    assert_ne!(verify(&place, "merged.pmtiles"), 0);
}

#[test]
fn the_box_of_one_buoy_or_along_a_charts_edge_has_an_area() {
    let buoy = Workplace::new();
    buoy.compile(&speck(0));
    for (place, options) in [(buoy, ""), (with_sea(), " --bbox 4.1,51,4.2,51.1")] {
        place.run(&format!("export --zoom 14 --out a.pmtiles{options}"), 0);
        verify(&place, "a.pmtiles");
    }
}
