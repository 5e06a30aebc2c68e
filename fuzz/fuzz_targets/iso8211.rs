//! Any bytes as a cell, an update or a catalogue.
#![no_main]

use senc_compiler::internal::records::{Dataset, Identity, write_catalog};
use senc_fuzz::{compiled, sample_files, seed};

fn seeds() -> impl Iterator<Item = Vec<u8>> {
    let catalog = write_catalog([("A/XX7FUZZ1.000", &b"cell"[..]), ("NOTE.TXT", b"text")]);
    sample_files().into_iter().chain([catalog])
}

libfuzzer_sys::fuzz_target!(init: seed("iso8211", seeds()), |file: &[u8]| {
    match (Identity::read(file), Dataset::read(file)) {
        (identity, Ok(_)) => assert!(identity.is_ok(), "a readable file has a readable head"),
        _ if file.windows(4).any(|tag| tag == b"CATD") => drop(compiled(&[("CATALOG.031", file)])),
        _ => {}
    }
});
