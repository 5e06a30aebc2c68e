//! Input past each stated limit, given to the real binary under a memory cap.

use std::fs;
use std::io::{Cursor, Write};

use senc_compiler::internal::records::Dataset;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, rectangle};
use zip::write::SimpleFileOptions;

use crate::workplace::*;

/// What the compiler says of the folder `in`, with 1 GiB of address space and a minute of CPU time.
#[track_caller]
fn assert_says(place: &Workplace, status: i32, cause: &str) {
    let Some(_) = senc_testkit::program("prlimit") else { return };
    place.deliver("good", &speck(0));
    let capped = "prlimit --as=1073741824 --cpu=60 senc compile good in --threads 2";
    let [out, said] = finish(&mut place.shell(capped), status);
    assert!(said.contains(cause) && out.contains("added XX5S0000"), "{said}");
}

fn zipped<'a>(files: impl IntoIterator<Item = (String, &'a [u8])>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        let method = if content.is_empty() {
            zip::CompressionMethod::Stored
        } else {
            zip::CompressionMethod::Deflated
        };
        zip.start_file(name, SimpleFileOptions::default().compression_method(method)).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn with_file(name: &str, content: &[u8]) -> Workplace {
    let place = Workplace::new();
    place.write(&format!("in/{name}"), content);
    place
}

/// A cell in which that many features share the geometry of one.
fn repeated(feature: Feature, times: u32) -> Vec<u8> {
    let mut chart = Chart::new("XX5TEST1");
    chart.add(feature);
    let base = chart.base().unwrap().content;
    let mut dataset = Dataset::read(&base).unwrap();
    let first = dataset.features[0].clone();
    dataset.features.extend((1..times).map(|number| {
        let mut copy = first.clone();
        copy.id += number;
        copy
    }));
    dataset.write()
}

#[test]
fn file_or_cell_that_is_too_large_is_refused_unread() {
    for (mebibytes, cause) in [(4000, "256 MiB for one file"), (200, "512 MiB together")] {
        let place = Workplace::new();
        for file in sea_and_updates::<3>() {
            place.deliver("in", &file);
            let sparse = fs::File::options().write(true).open(place.path("in").join(file.name));
            sparse.unwrap().set_len(mebibytes << 20).unwrap();
        }
        assert_says(&place, 1, cause);
    }
}

#[test]
fn a_zip_within_a_zip_is_unpacked_in_tmpdir_and_a_refusal_names_it() {
    let [base] = sea_and_updates();
    let inner = zipped([(base.name, &base.content[..])]);
    let place = with_file("outer.zip", &zipped([("inner.zip".into(), &inner[..])]));
    let compile = |status| finish(place.command("compile in").env("TMPDIR", "scratch"), status);
    let [_, said] = compile(1);
    assert!(said.contains("inner.zip: TMPDIR must name a folder"), "{said}");
    fs::create_dir(place.path("scratch")).unwrap();
    compile(0);
    assert_eq!(fs::read_dir(place.path("scratch")).unwrap().count(), 0);
}

#[test]
fn zips_and_folders_that_go_too_deep_or_unpack_too_far_are_refused() {
    let nested = (0..5).fold(Vec::new(), |inner, _| zipped([("a.zip".into(), &inner[..])]));
    assert_says(&with_file("a.zip", &nested), 1, "4 zips within");
    let bomb = zipped([("XX5TEST1.000".into(), &vec![0; 65 << 20][..])]);
    assert_says(&with_file("a.zip", &bomb), 1, "200 times its size");
    assert_says(&with_file(&("a/".repeat(33) + "XX5TEST1.000"), b""), 1, "32 folder levels");
}

#[test]
fn too_many_files_are_refused() {
    let mut zip = zipped((0..70_000).map(|number| (format!("{number}.txt"), &[][..])));
    let place = with_file("0.zip", &zip);
    (1..15).for_each(|copy| place.write(&format!("in/{copy}.zip"), &zip));
    assert_says(&place, 1, "1000000 files in one run");

    let end = zip.windows(4).rposition(|bytes| bytes == b"PK\x06\x06").unwrap();
    zip[end + 24..end + 40].copy_from_slice(&[30_000_000u64.to_le_bytes(); 2].concat());
    assert_says(&with_file("0.zip", &zip), 1, "1000000 files in one run");
}

#[test]
fn too_many_records_are_refused() {
    let buoy = || Feature::point("BOYLAT", [4.0, 51.0]);
    let (one, two) = (repeated(buoy(), 1), repeated(buoy(), 2));
    let file = [&one[..], &two[one.len()..].repeat(2_000_000)].concat();
    assert_says(&with_file("XX5TEST1.000", &file), 1, "2000000 records");
}

#[test]
fn geometry_that_is_shared_too_often_is_refused() {
    let zigzag =
        (0..20_000).map(|step| [4.0 + f64::from(step) / 1e5, 51.0 + f64::from(step % 2) / 1e3]);
    let soundings = Feature::soundings(zigzag.clone().map(|[lon, lat]| [lon, lat, 5.0]));
    for file in [repeated(Feature::line("CBLSUB", zigzag), 20_000), repeated(soundings, 20_000)] {
        assert_says(
            &with_file("XX5TEST1.000", &file),
            1,
            "200000000 vertices or 20000000 soundings",
        );
    }
}

#[test]
fn area_of_too_many_rings_and_crowded_points_are_cut_short() {
    let holes = (0..50_000)
        .map(|hole| [4.01 + f64::from(hole % 250) / 1e3, 51.01 + f64::from(hole / 250) / 1e3]);
    let sieve = holes
        .fold(Feature::area("RESARE", rectangle(4.0, 51.0, 5.0, 52.0)), |area, [x, y]| {
            area.hole([[x, y], [x + 1e-4, y], [x, y + 1e-4]])
        });
    assert_says(&with_file("XX5TEST1.000", &repeated(sieve, 1)), 0, "over the limit of rings");

    let place = with_file("XX5TEST1.000", &repeated(Feature::point("BOYLAT", [4.0, 51.0]), 30_000));
    assert_says(&place, 0, "");
    let Ok(store) = senc_store::Store::open(place.path("store")) else { return };
    let cell = store.cell(store.latest().unwrap().entry("XX5TEST1").unwrap().cell()).unwrap();
    assert_eq!(cell.features[0].colocated.len(), 256);
}
