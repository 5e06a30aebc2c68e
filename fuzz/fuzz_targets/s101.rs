//! Any bytes as an S-101 cell, through the whole compiler.
#![no_main]

use senc_compiler::internal::s100::Dataset;
use senc_fuzz::{compile_and_walk, s101_files, seed};

libfuzzer_sys::fuzz_target!(init: seed("s101", s101_files()), |file: &[u8]| {
    if Dataset::read(file).is_ok() {
        assert!(Dataset::identity(file).is_ok(), "a readable file has a readable head");
        compile_and_walk(&[("101XX00FUZZ.000", file)]);
    }
});
