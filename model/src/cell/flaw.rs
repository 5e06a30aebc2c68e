//! What can be wrong with a decoded cell.

/// Why a cell cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message says what its field is")]
pub enum Flaw {
    #[error("its coordinate factors are zero")]
    ZeroFactor,
    #[error("edge {0} has fewer than two vertices")]
    ShortEdge(usize),
    #[error("its edge columns differ in length")]
    UnevenColumns,
    #[error("edge {0} names a feature that it lacks")]
    DanglingEdge(usize),
    #[error("feature {0} names a record that it lacks")]
    DanglingFeature(u32),
    #[error("S-100 record {0} names a code, a parent or a record that it lacks")]
    DanglingOriginal(u32),
}
