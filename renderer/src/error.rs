//! What can go wrong: a value that cannot be used, or a failure to draw or to answer.

use senc_navigation::voyage::{Halt, LONGEST_SEARCH};

/// A parameter with a value that it does not accept.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{parameter} accepts {accepts}, not {value:?}")]
#[non_exhaustive]
pub struct Invalid {
    /// The parameter's name.
    pub parameter: String,
    /// What was given.
    pub value: String,
    /// What would have been right.
    pub accepts: String,
}

impl Invalid {
    /// Says that `parameter` accepts something other than `value`.
    pub fn new(parameter: &str, value: impl ToString, accepts: impl Into<String>) -> Self {
        let value = value.to_string().chars().take(100).collect();
        Self { parameter: parameter.to_owned(), value, accepts: accepts.into() }
    }
}

/// A failure to draw or to answer.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message says what its fields are")]
pub enum Error {
    #[error("cell {cell} cannot be loaded: {source}")]
    Cell { cell: String, source: std::sync::Arc<senc_store::Error> },
    #[error("updates_since names a version that cannot be read: {0}")]
    Earlier(std::sync::Arc<senc_store::Error>),
    #[error("the artwork {name} cannot be drawn: {cause}")]
    Artwork { name: String, cause: String },
    #[error("{file} cannot be used as a font: {cause}")]
    Font { file: String, cause: String },
    #[error("{file} cannot be used as a translation: {cause}")]
    Locale { file: String, cause: String },
    #[error("the view holds too much to draw; zoom in, or turn scamin and declutter on")]
    TooDense,
    #[error(
        "the search for a track was stopped at its limit of {limit}; plan the voyage in parts, or allow more --memory"
    )]
    SearchTooLarge { limit: String },
    #[error("the work was interrupted")]
    Interrupted,
    #[error("the {format} encoder failed: {cause}")]
    Encoding { format: &'static str, cause: String },
    /// A question names something that the charts do not have, such as a kilometre.
    #[error(transparent)]
    Invalid(#[from] Invalid),
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        let limit = match halt {
            Halt::Charts(error) => return error.into(),
            Halt::OutOfTime => format!("{} s", LONGEST_SEARCH.as_secs()),
            Halt::OutOfMemory(bytes) => format!("{} MiB", bytes >> 20),
        };
        Self::SearchTooLarge { limit }
    }
}

impl From<senc_charts::Error> for Error {
    fn from(error: senc_charts::Error) -> Self {
        match error {
            senc_charts::Error::Cell { cell, source } => Self::Cell { cell, source },
            senc_charts::Error::Interrupted => Self::Interrupted,
        }
    }
}
