//! What a caller can choose about a run.

use crate::s63::{Permits, SchemeKey};

/// How to compile.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Publish nothing if any file is refused.
    pub strict: bool,
    /// Report what would change, and write nothing.
    pub dry_run: bool,
    /// How many cells to compile at once; 0 for one per processor.
    pub threads: usize,
    /// The keys to S-63 cells.
    pub permits: Option<Permits>,
    /// The key that must have certified the signers of S-63 cells.
    pub scheme_key: SchemeKey,
}
