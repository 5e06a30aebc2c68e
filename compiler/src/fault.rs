//! What is wrong with one file.

/// Why a file cannot be read, written or applied, with the place where there is one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Fault(String);

impl Fault {
    /// A fault with that cause.
    pub fn new(cause: impl Into<String>) -> Self {
        Self(cause.into())
    }
}
