//! Files as users bring them, and the limits on them.

use senc_compiler::Source;
use senc_compiler::internal::records::write_catalog;
use senc_store::Store;
use senc_store::internal::EntryInternals;

use crate::support::*;

#[test]
fn untidy_layouts_give_the_same_cell_as_a_clean_one() {
    let [base, first, second] = series().map(|file| file.content);
    let clean: [(&str, &[u8]); 4] = [
        ("A/XX5TEST1.000", &base),
        ("A/XX5TEST1.001", &first),
        ("A/XX5TEST1.002", &second),
        ("A/NOTE.TXT", b"new"),
    ];
    let (catalog, inner) = (write_catalog(clean), zipped(&clean));
    let tidy = folder_of(&[&clean[..], &[("CATALOG.031", &catalog)]].concat());
    let expected = entry(&store_of([&tidy]));
    assert_eq!((expected.header.update, expected.contents().attachments.len()), (2, 1));
    for path in ["CATALOG.031", "A/XX5TEST1.000"] {
        assert_eq!(entry(&store_of([Source::path(tidy.path().join(path))])), expected, "{path}");
    }
    let layouts: [&[(&str, &[u8])]; 4] = [
        &[
            ("é è/catalog.031", &catalog),
            ("é è/a/xx5test1.000", &base),
            ("é è/a/Xx5Test1.001", &first),
            ("é è/a/xx5test1.002", &second),
            ("é è/a/note.txt", b"new"),
        ],
        &[
            ("deep/er/set.ZIP", &inner),
            ("__MACOSX/XX5TEST1.000", b"x"),
            ("._XX5TEST1.001", b"x"),
            ("Thumbs.db", b"x"),
        ],
        &[
            ("0/XX5TEST1.000", &base),
            ("0/NOTE.TXT", b"old"),
            ("1/XX5TEST1.001", &first),
            ("1/NOTE.TXT", b"new"),
            ("2/XX5TEST1.002", &second),
        ],
        &[("one.zip", &inner), ("copy\\XX5TEST1.000", &base), ("two.zip", &inner)],
    ];
    for (number, layout) in layouts.into_iter().enumerate() {
        assert_eq!(entry(&store_of([&folder_of(layout)])), expected, "folder {number}");
        assert_eq!(
            entry(&store_of([Source::memory("a.zip", zipped(layout))])),
            expected,
            "zip {number}"
        );
    }
}

#[test]
fn volumes_of_one_set_compile_together() {
    let [base, update] = series().map(|file| file.content);
    let files: [(&str, &[u8]); 2] = [("XX5TEST1.000", &base), ("XX5TEST1.001", &update)];
    let catalog = write_catalog(files);
    let volumes = files.map(|file| folder_of(&[file, ("CATALOG.031", &catalog)]));
    assert_eq!(entry(&store_of(&volumes)).header.update, 1);
}

#[test]
fn two_different_files_of_one_edition_are_named() {
    let ([one], other) = (series(), harbour().0.base().unwrap());
    let sources = [
        Source::memory("a/XX5TEST1.000", one.content),
        Source::memory("b/XX5TEST1.000", other.content),
    ];
    assert_refused(
        &run(&Store::in_memory(), sources),
        "b/XX5TEST1.000",
        "a/XX5TEST1.000 is also edition 1",
    );
}

#[test]
fn cell_that_fails_its_crc_is_refused() {
    let [base] = series();
    let catalog = write_catalog([("XX5TEST1.000", &b"other"[..])]);
    let sources = [base.into(), Source::memory("CATALOG.031", catalog)];
    assert_refused(&run(&Store::in_memory(), sources), ".000", "CRC");
}

#[test]
fn paths_do_not_lead_outside_their_set() {
    let (mut chart, buoy) = harbour();
    chart.change(buoy, |buoy| buoy.with("TXTDSC=../NOTE.TXT"));
    let (base, catalog) =
        (chart.base().unwrap().content, write_catalog([("../NOTE.TXT", &b"x"[..])]));
    let folder = folder_of(&[
        ("NOTE.TXT", b"x"),
        ("set/XX5TEST1.000", &base),
        ("set/CATALOG.031", &catalog),
    ]);
    let store = Store::in_memory();
    let report = run(&store, [Source::path(folder.path().join("set"))]);
    assert!(report.warnings[0].cause.contains("lead outside the set"));
    assert_eq!(entry(&store).contents().attachments, []);
}

#[test]
fn source_without_cells_is_refused() {
    let folder = folder_of(&[("README.TXT", b"x")]);
    assert_refused(&run(&Store::in_memory(), [&folder]), "", "no S-57 or S-101 cell");
}
