//! Damaged files are refused by name, and never take other cells with them.

use senc_compiler::internal::records::Dataset;
use senc_compiler::{Options, Source, compile};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::{Chart, Feature, rectangle};

use crate::support::*;

#[test]
fn file_cut_anywhere_is_refused() {
    let [base] = series();
    for length in 0..base.content.len() {
        assert!(Dataset::read(&base.content[..length]).is_err(), "{length}");
    }
}

#[test]
fn any_changed_byte_gives_a_refusal_or_a_sound_cell() {
    let (mut chart, buoy) = harbour();
    chart.add(
        Feature::area("OBSTRN", rectangle(4.0, 51.0, 4.1, 51.05)).slave(buoy).with("NOBJNM=Ж"),
    );
    let base = chart.base().unwrap().content;
    let first_record: usize = str::from_utf8(&base[..5]).unwrap().parse().unwrap();
    for (at, byte) in (first_record..base.len()).flat_map(|at| [(at, 0x00), (at, b'9'), (at, 0x80)])
    {
        let (store, mut damaged) = (Store::in_memory(), base.clone());
        damaged[at] = byte;
        let report = run(&store, [Source::memory("XX5TEST1.000", damaged)]);
        let cells = Vec::from_iter(
            store.latest().unwrap().entries().map(|entry| store.cell(entry.cell()).unwrap()),
        );
        assert_eq!(report.refused.len() + cells.len(), 1, "byte {at}");
    }
}

#[test]
fn good_cells_land_beside_a_bad_one_unless_strict() {
    let bad = Chart::new("XX5TEST2").base().unwrap().content;
    let sources =
        [harbour().0.base().unwrap().into(), Source::memory("XX5TEST2.000", &bad[..bad.len() - 9])];
    let (store, mut options) = (Store::in_memory(), Options::default());
    options.strict = true;
    assert_eq!(compile(&sources, &store, &options, &|_| {}).unwrap().version, None);
    let report = run(&store, sources);
    assert_refused(&report, "XX5TEST2.000", "record 2 at byte");
    assert_eq!((report.version, report.changes.len()), (Some(1), 1));
}
