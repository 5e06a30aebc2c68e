//! How far the content of a feed can be trusted.

/// That of a feed is the worst of its sources'.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Health {
    #[default]
    Current,
    /// A source has a notice that cannot be read.
    Partial,
    /// A source fails, and its last good content serves.
    Kept,
    /// A source has not answered yet, or its last good content is stale.
    Missing,
}

impl Health {
    /// The word for it in headers and documents.
    pub fn name(self) -> &'static str {
        match self {
            Self::Current => "current",
            Self::Partial => "partial",
            Self::Kept => "kept",
            Self::Missing => "missing",
        }
    }
}
