//! A base and two updates, joined by a separator, through the update logic and the whole compiler.
#![no_main]

use senc_compiler::internal::records::Dataset;
use senc_fuzz::{compiled, sample_files, seed, walk};
use senc_store::internal::{EntryInternals, StoreInternals};

const SEPARATOR: &[u8] = b"<next file>";

fn split(bytes: &[u8]) -> (&[u8], &[u8]) {
    match bytes.windows(SEPARATOR.len()).position(|window| window == SEPARATOR) {
        Some(at) => (&bytes[..at], &bytes[at + SEPARATOR.len()..]),
        None => (bytes, &[]),
    }
}

libfuzzer_sys::fuzz_target!(init: seed("update", [sample_files().join(SEPARATOR)]), |bytes: &[u8]| {
    let (base, rest) = split(bytes);
    let (first, second) = split(rest);
    let (Ok(mut dataset), Ok(update)) = (Dataset::read(base), Dataset::read(first)) else { return };
    for update in [update].into_iter().chain(Dataset::read(second)) {
        let before = dataset.clone();
        if dataset.apply(update).is_err() {
            assert_eq!(dataset, before, "a refused update changes nothing");
        }
    }
    let store =
        compiled(&[("XX7FUZZ1.000", base), ("XX7FUZZ1.001", first), ("XX7FUZZ1.002", second)]);
    for entry in store.latest().expect("the version opens").entries() {
        for id in entry.contents().compiled() {
            walk(&store.cell(id).expect("what the compiler stores can be loaded"));
        }
    }
});
