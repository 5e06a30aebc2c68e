//! What can go wrong with a server as a whole.

use senc_renderer::Invalid;

/// A server that could not start, or had to stop.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each passes on the error of its source")]
pub enum Error {
    #[error(transparent)]
    Store(#[from] senc_store::Error),
    #[error(transparent)]
    Setting(#[from] Invalid),
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
