//! The shared S-101 cells, against what others have read and drawn from them.

mod dumps;
mod official;
mod twins;

use std::path::{Path, PathBuf};

use senc_compiler::{Report, Source, compile};
use senc_model::Cell;
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};

/// The files under a folder whose names end so, in order.
fn files(folder: &Path, end: &str) -> Vec<PathBuf> {
    let mut paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()));
    paths.sort();
    let find = |path: PathBuf| match path.is_dir() {
        true => files(&path, end),
        false => Vec::from_iter(path.to_string_lossy().ends_with(end).then_some(path)),
    };
    paths.into_iter().flat_map(find).collect()
}

fn text(path: &Path) -> String {
    let bytes = std::fs::read(path).unwrap();
    let is_packed = path.extension().is_some_and(|it| it == "gz");
    String::from_utf8(if is_packed {
        senc_renderer::internal::gunzip(&bytes).unwrap()
    } else {
        bytes
    })
    .unwrap()
}

/// Compiles just these files, and none beside them.
fn add(store: &Store, paths: &[PathBuf]) -> Report {
    let source = |it: &PathBuf| {
        Source::memory(it.file_name().unwrap().to_string_lossy(), std::fs::read(it).unwrap())
    };
    compile(&Vec::from_iter(paths.iter().map(source)), store, &Default::default(), &|_| {}).unwrap()
}

/// The cell of a base and its updates, none of which is refused.
fn cell(paths: &[PathBuf]) -> Cell {
    let store = Store::in_memory();
    assert_eq!(add(&store, paths).refused, [], "{paths:?}");
    store.cell(store.latest().unwrap().entries().next().unwrap().cell()).unwrap()
}

#[test]
fn every_base_cell_compiles() {
    let Some(charts) = senc_testkit::shared("s101/charts") else { return };
    let bases = files(&charts, ".000");
    assert!(bases.len() > 150);
    for base in bases {
        assert_eq!(cell(&[base]).header.product.name(), "S-101");
    }
}

#[test]
fn updates_go_in_order_and_fit_only_their_own_base() {
    let Some(sets) = senc_testkit::shared("s101/charts/s164-1.1") else { return };
    let file = |set: &str, end: &str| files(&sets.join(set), end).remove(0);
    let update = |number| file("2.2.2-Loading-of-Updates", &format!(".00{number}"));
    let state = |store: &Store| {
        store.latest().unwrap().entries().map(|it| it.header.update).collect::<Vec<_>>()
    };

    let store = Store::in_memory();
    let report =
        add(&store, &[file("2.1.1-Power-Up", "X01SW.000"), update(1), update(2), update(4)]);
    assert!(report.refused[0].to_string().contains("needs update 3"), "{report:?}");
    assert_eq!(state(&store), [2]);
    assert_eq!(add(&store, &[3, 4, 5].map(update)).refused, []);
    assert_eq!(state(&store), [5]);

    let reissued = Store::in_memory();
    let report = add(&reissued, &[file("2.2.6-Re-issue", ".000"), update(4)]);
    assert_eq!((report.refused.len(), state(&reissued)), (1, vec![3]));

    let cancelled = Store::in_memory();
    add(&cancelled, &[file("2.1.1-Power-Up", "X0000.000")]);
    add(&cancelled, &[file("2.2.7-Cancellation", ".001")]);
    assert_eq!(state(&cancelled), [0; 0]);
}
