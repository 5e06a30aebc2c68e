//! A program written against the Rust API of release b5375ba. Never edit it: see compat/README.md.

#![allow(warnings, reason = "a later lint or deprecation must not force an edit")]

mod compiling;
mod drawing;
mod serving;
mod signatures;

use std::path::{Path, PathBuf};

use senc_compiler::{Options, Source, compile};
use senc_store::Store;

type AnyError = Box<dyn std::error::Error + Send + Sync>;
type Outcome<T = ()> = Result<T, AnyError>;

fn chart(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("b5375ba/charts").join(name)
}

fn demo_store() -> Outcome<Store> {
    let store = Store::in_memory();
    compile(&[Source::path(chart("demo"))], &store, &Options::default(), &|_| {})?;
    Ok(store)
}
