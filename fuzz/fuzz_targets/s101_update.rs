//! An S-101 base and two updates, joined by a separator, through the update logic and the compiler.
#![no_main]

use senc_compiler::internal::s100::{Dataset, State};
use senc_fuzz::{SEPARATOR, compile_and_walk, s101_files, seed, split};

libfuzzer_sys::fuzz_target!(init: seed("s101_update", [s101_files().join(SEPARATOR)]), |bytes: &[u8]| {
    let [base, first, second] = split(bytes);
    let (Ok(mut state), Ok(update)) = (Dataset::read(base).and_then(State::new), Dataset::read(first)) else { return };
    for update in [update].into_iter().chain(Dataset::read(second)) {
        let before = state.clone();
        if state.apply(update).is_err() {
            assert_eq!(state, before, "a refused update changes nothing");
        }
    }
    compile_and_walk(&[("101XX00FUZZ.000", base), ("101XX00FUZZ.001", first), ("101XX00FUZZ.002", second)]);
});
