//! What stops a run. A case that merely differs is no error.

use std::fmt::Display;
use std::path::Path;

/// Why a suite or a comparison could not be run.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file cannot be read, written or understood.
    #[error("{place}: {cause}")]
    File {
        /// The file, and the line if there is one.
        place: String,
        /// What is wrong.
        cause: String,
    },
    /// A cell cannot be loaded.
    #[error(transparent)]
    Store(#[from] senc_store::Error),
    /// A view cannot be drawn.
    #[error(transparent)]
    Render(#[from] senc_renderer::Error),
    /// A view names a waterway or a kilometre that its chart lacks.
    #[error(transparent)]
    View(#[from] senc_renderer::Invalid),
}

impl Error {
    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        Self::File { place: path.display().to_string(), cause: cause.to_string() }
    }

    pub(crate) fn line(path: &Path, line: usize, cause: impl Display) -> Self {
        Self::File { place: format!("{}:{line}", path.display()), cause: cause.to_string() }
    }
}

/// Writes a file, and the folders that lead to it.
pub(crate) fn write(path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
    let folders = path.parent().map_or(Ok(()), std::fs::create_dir_all);
    folders.and_then(|()| std::fs::write(path, content)).map_err(|cause| Error::file(path, cause))
}
