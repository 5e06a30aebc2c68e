//! The documented items of `senc-compiler`.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use senc_compiler::{
    Error, Message, Options, Permits, Progress, Report, SchemeKey, Source, compile,
};

use crate::AnyError;

fn options() {
    let _: fn(Options) -> bool = |it| it.strict;
    let _: fn(Options) -> bool = |it| it.dry_run;
    let _: fn(Options) -> usize = |it| it.threads;
    let _: fn(Options) -> Option<Permits> = |it| it.permits;
    let _: fn(Options) -> SchemeKey = |it| it.scheme_key;
    implements!(Options: Send + Sync + Clone + Debug + Default);
}

const _: fn(
    &[Source],
    &senc_store::Store,
    &Options,
    &(dyn Fn(Progress<'_>) + Sync),
) -> Result<Report, Error> = compile;

fn source() {
    let _: fn(PathBuf) -> Source = Source::Path;
    let _: fn(PathBuf, BTreeSet<PathBuf>) -> Source =
        |folder, files| Source::Part { folder, files };
    let _: fn(String, Arc<[u8]>) -> Source = |name, content| Source::Memory { name, content };
    fn path(path: impl Into<PathBuf>) -> Source {
        Source::path(path)
    }
    fn memory(name: impl Into<String>, content: impl Into<Arc<[u8]>>) -> Source {
        Source::memory(name, content)
    }
    fn from(path: &impl AsRef<Path>) -> Source {
        Source::from(path)
    }
    implements!(Source: Send + Sync + Clone + Debug);
}

fn error() {
    let _: fn(senc_store::Error) -> Error = Error::Store;
    let _: fn(String, String) -> Error = |cell, cause| Error::Cell { cell, cause };
    let _: fn(String) -> Error = Error::Threads;
    implements!(Error: Send + Sync + Debug);
    implements!(Error: std::error::Error + Display + From<senc_store::Error>);
}

fn message() {
    let _: fn(Message) -> String = |it| it.file;
    let _: fn(Message) -> String = |it| it.cause;
    implements!(Message: Send + Sync + Clone + Debug + PartialEq + Eq + Display);
}

fn progress() {
    let _: fn(Progress<'_>) -> &str = |it| it.cell;
    let _: fn(Progress<'_>) -> usize = |it| it.done;
    let _: fn(Progress<'_>) -> usize = |it| it.total;
    implements!(Progress<'_>: Send + Sync + Clone + Copy + Debug);
}

fn report() {
    let _: fn(Report) -> Option<u64> = |it| it.version;
    let _: fn(Report) -> Vec<senc_store::Change> = |it| it.changes;
    let _: fn(Report) -> Vec<Message> = |it| it.refused;
    let _: fn(Report) -> Vec<Message> = |it| it.warnings;
    implements!(Report: Send + Sync + Clone + Debug + Default);
}

fn permits() {
    let _: fn(&[u8], &str) -> Result<Permits, AnyError> = |file, id| Ok(Permits::read(file, id)?);
    let _: fn(&Permits) -> Vec<String> = |it| it.faults().iter().map(ToString::to_string).collect();
    implements!(Permits: Send + Sync + Clone + Default + Debug);
}

fn scheme_key() {
    let _: fn(&[u8]) -> Result<SchemeKey, AnyError> = |file| Ok(SchemeKey::read(file)?);
    implements!(SchemeKey: Send + Sync + Clone + Debug + Default);
}
