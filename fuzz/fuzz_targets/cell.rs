//! Any bytes as a compiled cell whose checksum is right.
#![no_main]

use senc_fuzz::{compiled, sample_files, seed, walk};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};

fn seeds() -> [Vec<u8>; 2] {
    let [base, update, _] = sample_files();
    let store = compiled(&[("XX7FUZZ1.000", &base), ("XX7FUZZ1.001", &update)]);
    let snapshot = store.latest().expect("the version opens");
    let entry = snapshot.entry("XX7FUZZ1").filter(|entry| entry.header.update == 1);
    let entry = entry.expect("the sample compiles");
    [entry.cell(), entry.contents().coverage].map(|id| store.get(id).expect("the sample is stored"))
}

libfuzzer_sys::fuzz_target!(init: seed("cell", seeds()), |content: &[u8]| {
    let store = Store::in_memory();
    let id = store.writer().and_then(|writer| writer.put(content)).expect("memory takes anything");
    if let Ok(cell) = store.cell(id) {
        walk(&cell);
    }
});
