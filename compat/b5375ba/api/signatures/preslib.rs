//! The documented items of `senc-preslib`.

use std::fmt::Debug;
use std::fmt::Display;
use std::path::Path;
use std::sync::Arc;

use senc_preslib::{Library, Problem, Problems};

fn library() {
    let _: fn() -> Arc<Library> = Library::built_in;
    let _: fn(&Path) -> Result<Library, Problems> = Library::load;
    implements!(Library: Send + Sync + Default);
}

fn problem() {
    let _: fn(Problem) -> String = |it| it.file;
    let _: fn(Problem) -> usize = |it| it.line;
    let _: fn(Problem) -> String = |it| it.message;
    implements!(Problem: Send + Sync + Clone + Debug);
    implements!(Problem: PartialEq + Eq + std::error::Error + Display);
}

fn problems() {
    let _: fn(Problems) -> Vec<Problem> = |it| it.0;
    implements!(Problems: Send + Sync + Clone + Debug + Default + std::error::Error + Display);
}
