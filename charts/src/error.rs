//! Why a question about the charts has no answer.

use std::sync::Arc;

use senc_store::Entry;

#[derive(Clone, Debug, thiserror::Error)]
pub enum Error {
    #[error("cell {cell} cannot be loaded: {source}")]
    Cell { cell: String, source: Arc<senc_store::Error> },
    #[error("the work was interrupted")]
    Interrupted,
}

impl Error {
    pub(crate) fn unloadable(entry: &Entry, source: senc_store::Error) -> Self {
        Self::Cell { cell: entry.header.name.clone(), source: source.into() }
    }
}
