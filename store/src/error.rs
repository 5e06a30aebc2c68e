//! What can go wrong with a store.

/// A failure to read or write a store.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "each message says what its fields are")]
pub enum Error {
    #[error("{location} is not a chart store: make one with `senc compile`")]
    NotAStore { location: String },
    #[error("{location} holds other files and is not a chart store: choose an empty place")]
    Occupied { location: String },
    #[error("{place}: {}", on_one_line(source))]
    Io { place: String, source: std::io::Error },
    #[error("{place} is damaged: {cause}")]
    Corrupt { place: String, cause: String },
    #[error("{place} has store format {found}, and this build reads up to {known}: upgrade senc")]
    NewerFormat { place: String, found: u16, known: u16 },
    #[error("{cell} does not fit into a store of format 1: run `senc upgrade`")]
    NeedsUpgrade { cell: String },
    #[error(
        "{location} has objects but no versions, so nothing tells which are garbage: restore its \
        `versions` and `spares`, or compile again if its first compile was cut short"
    )]
    NoVersions { location: String },
    #[error("the store has no version {version}")]
    NoSuchVersion { version: u64 },
    #[error("another writer published version {version} first")]
    Conflict { version: u64 },
}

/// A bucket's refusal quotes its XML answer, line breaks and all.
fn on_one_line(cause: &std::io::Error) -> String {
    Vec::from_iter(cause.to_string().lines().map(str::trim)).join(" ")
}
