//! Small charts, and ways to compile them.

use std::io::{Cursor, Write};
use std::path::PathBuf;

use senc_compiler::internal::records::Dataset;
use senc_compiler::{Options, Report, Source, compile};
use senc_model::Cell;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_store::{Entry, Store};
use senc_writer::{Chart, Feature, File, Handle, rectangle};

pub(crate) const NAME: &str = "XX5TEST1";

pub(crate) fn run<S: Into<Source>>(store: &Store, sources: impl IntoIterator<Item = S>) -> Report {
    let sources: Vec<Source> = sources.into_iter().map(Into::into).collect();
    compile(&sources, store, &Options::default(), &|_| {}).unwrap()
}

/// A new store of sources of which none is refused.
pub(crate) fn store_of<S: Into<Source>>(sources: impl IntoIterator<Item = S>) -> Store {
    let store = Store::in_memory();
    assert_eq!(run(&store, sources).refused, []);
    store
}

pub(crate) fn entry(store: &Store) -> Entry {
    Entry::clone(store.latest().unwrap().entry(NAME).unwrap())
}

pub(crate) fn cell(store: &Store) -> Cell {
    store.cell(entry(store).cell()).unwrap()
}

pub(crate) fn compiled(chart: &mut Chart) -> Cell {
    cell(&store_of([chart.base().unwrap()]))
}

pub(crate) fn feature(cell: &Cell, handle: Handle) -> &senc_model::Feature {
    cell.features.iter().find(|feature| feature.rcid == handle.rcid()).unwrap()
}

/// Water with a buoy that names a text file.
pub(crate) fn harbour() -> (Chart, Handle) {
    let mut chart = Chart::new(NAME);
    chart.add(Feature::area("DEPARE", rectangle(4.0, 51.0, 4.1, 51.1)).with("DRVAL1=5"));
    let buoy = chart.add(Feature::point("BOYLAT", [4.05, 51.05]).with("TXTDSC=Note.txt"));
    (chart, buoy)
}

/// The harbour's base, and updates that each rename its buoy.
pub(crate) fn series<const N: usize>() -> [File; N] {
    let (mut chart, buoy) = harbour();
    std::array::from_fn(|number| {
        chart.change(buoy, |buoy| buoy.with(format!("OBJNAM=No {number}")));
        if number == 0 { chart.base() } else { chart.update() }.unwrap()
    })
}

/// The file with its records changed.
pub(crate) fn edited(file: &File, edit: impl FnOnce(&mut Dataset)) -> Source {
    let mut dataset = Dataset::read(&file.content).unwrap();
    edit(&mut dataset);
    Source::memory(&file.name, dataset.write())
}

#[track_caller]
pub(crate) fn assert_refused(report: &Report, file: &str, cause: &str) {
    let fits =
        |said: &senc_compiler::Message| said.file.ends_with(file) && said.cause.contains(cause);
    assert!(matches!(&report.refused[..], [only] if fits(only)), "{:?}", report.refused);
}

pub(crate) fn zipped(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        zip.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(content).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

pub(crate) fn folder_of(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

pub(crate) use senc_testkit::skip;

pub(crate) fn shared_charts() -> Option<PathBuf> {
    senc_testkit::shared("charts")
}

/// The area that a closed ring has on its right, in square degrees.
pub(crate) fn area_on_the_right(ring: &[[f64; 2]]) -> f64 {
    let strip = |at: &[[f64; 2]]| (at[1][0] - at[0][0]) * (at[0][1] + at[1][1] - 2.0 * ring[0][1]);
    ring.windows(2).map(strip).sum::<f64>() / 2.0
}

pub(crate) fn degrees(cell: &Cell, chain: &[senc_model::EdgeUse]) -> Vec<[f64; 2]> {
    cell.positions(chain).into_iter().map(|at| cell.header.grid.degrees(at)).collect()
}
