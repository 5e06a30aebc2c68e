//! What a run tells its caller.

use std::fmt;

use senc_store::Change;

/// A failure of the whole run. A bad file is none: see [`Report::refused`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The store could not be read or written.
    #[error(transparent)]
    Store(#[from] senc_store::Error),
    /// A stored cell cannot be changed as asked.
    #[error("{cell}: {cause}")]
    #[expect(missing_docs, reason = "the message says what its fields are")]
    Cell { cell: String, cause: String },
    /// The worker threads could not be started.
    #[error("cannot start the compiler's threads: {0}")]
    Threads(String),
}

/// The outcome of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The version that it published, if it did.
    pub version: Option<u64>,
    /// What that version changed; in a dry run, what it would change.
    pub changes: Vec<Change>,
    /// The files that were not taken, and why.
    pub refused: Vec<Message>,
    /// What was worked around.
    pub warnings: Vec<Message>,
}

/// Something to say about a file or a cell. Its text may hold any character of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Message {
    /// The file's path, through any zips, or the cell's name.
    pub file: String,
    /// The place in it, where there is one, and the cause.
    pub cause: String,
}

impl Message {
    /// Says something about a file or a cell.
    pub fn new(file: &str, cause: impl fmt::Display) -> Self {
        Self { file: file.to_owned(), cause: cause.to_string() }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}: {}", self.file, self.cause)
    }
}

impl Report {
    pub(crate) fn refuse(&mut self, file: &str, cause: impl fmt::Display) {
        self.refused.push(Message::new(file, cause));
    }

    pub(crate) fn warn(&mut self, file: &str, cause: impl fmt::Display) {
        self.warnings.push(Message::new(file, cause));
    }
}

/// How far a run has come, sent each time it finishes a cell.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// The cell just finished.
    pub cell: &'a str,
    /// How many cells are finished.
    pub done: usize,
    /// How many there are.
    pub total: usize,
}
