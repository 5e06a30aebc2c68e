//! The demo chart goes through the compiler like any other.

use senc_compiler::{Options, Source, compile};
use senc_store::Store;
use senc_writer::demo;

#[test]
fn the_demo_compiles_without_a_warning() {
    let sources: Vec<Source> =
        demo::exchange_set().unwrap().into_iter().map(Source::from).collect();
    let store = Store::in_memory();
    let report = compile(&sources, &store, &Options::default(), &|_| {}).unwrap();
    assert!(report.refused.is_empty() && report.warnings.is_empty(), "{report:?}");
    let snapshot = store.latest().unwrap();
    let products: Vec<_> = snapshot.entries().map(|entry| entry.header.product.name()).collect();
    assert_eq!(products.len(), 5);
    assert!(["ENC", "IENC", "bIENC", "MIO"].iter().all(|product| products.contains(product)));
}
