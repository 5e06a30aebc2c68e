//! What can go wrong in drawing.

/// A failure to draw.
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
    #[error("the view holds too much to draw; zoom in, or turn scamin and declutter on")]
    TooDense,
    #[error("the work was interrupted")]
    Interrupted,
    #[error("the {format} encoder failed: {cause}")]
    Encoding { format: &'static str, cause: String },
}

impl From<senc_charts::Error> for Error {
    fn from(error: senc_charts::Error) -> Self {
        match error {
            senc_charts::Error::Cell { cell, source } => Self::Cell { cell, source },
            senc_charts::Error::Interrupted => Self::Interrupted,
        }
    }
}
