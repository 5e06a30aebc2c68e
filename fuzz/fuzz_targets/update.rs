//! A base and two updates, joined by a separator, through the update logic and the whole compiler.
#![no_main]

use senc_compiler::internal::records::Dataset;
use senc_fuzz::{SEPARATOR, compile_and_walk, sample_files, seed, split};

libfuzzer_sys::fuzz_target!(init: seed("update", [sample_files().join(SEPARATOR)]), |bytes: &[u8]| {
    let [base, first, second] = split(bytes);
    let (Ok(mut dataset), Ok(update)) = (Dataset::read(base), Dataset::read(first)) else { return };
    for update in [update].into_iter().chain(Dataset::read(second)) {
        let before = dataset.clone();
        if dataset.apply(update).is_err() {
            assert_eq!(dataset, before, "a refused update changes nothing");
        }
    }
    compile_and_walk(&[("XX7FUZZ1.000", base), ("XX7FUZZ1.001", first), ("XX7FUZZ1.002", second)]);
});
