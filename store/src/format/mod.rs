//! How cells, shards and manifests are encoded. docs/reference/store-format.md describes it.
//!
//! Each format has private types of its own, which never change. They are converted to and from
//! the types that the rest of senc uses, so those can grow without changing a stored byte.

pub(crate) mod envelope;
mod list;
#[cfg(test)]
mod tests;
mod v1;
mod v2;

use std::sync::Arc;

use self::list::Frozen;
use senc_model::{Cell, Flaw, ObjectId};
use serde::Serialize;

use crate::entry::Entry;
use crate::error::Error;
use crate::manifest::{Manifest, Rebuilt};

/// An encoding of a store's files. Later ones compare greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Format {
    /// That of the first release.
    One,
    /// The one that new stores get.
    #[default]
    Two,
}

/// Why content with a sound checksum cannot be used.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Malformed {
    #[error("it does not decode ({0})")]
    Syntax(#[from] postcard::Error),
    #[error(transparent)]
    Cell(#[from] Flaw),
    #[error("its entry for {cell} names no {object}")]
    Lacks { cell: String, object: &'static str },
}

impl Format {
    /// The newest that this build knows.
    pub const NEWEST: Self = Self::Two;

    /// Its number in an envelope.
    pub fn number(self) -> u16 {
        match self {
            Self::One => 1,
            Self::Two => 2,
        }
    }

    fn from_number(number: u16) -> Option<Self> {
        [Self::One, Self::Two].into_iter().find(|format| format.number() == number)
    }

    /// The name that a compiled cell has in any store of this format.
    pub fn cell_id(self, cell: &Cell) -> Result<ObjectId, Error> {
        Ok(ObjectId::of(&self.encode_cell(cell)?))
    }

    pub(crate) fn encode_cell(self, cell: &Cell) -> Result<Vec<u8>, Error> {
        let likely =
            5 * cell.edges.vertex_count() + 32 * cell.edges.len() + 256 * cell.features.len();
        Ok(match self {
            Self::One => encode_within(&v1::Cell::freeze(cell)?, likely),
            Self::Two => encode_within(&v2::Cell::freeze(cell), likely),
        })
    }

    /// With every reference inside the cell checked.
    pub(crate) fn decode_cell(self, content: &[u8]) -> Result<Cell, Malformed> {
        let mut cell = match self {
            Self::One => postcard::from_bytes::<v1::Cell>(content)?.thaw()?,
            Self::Two => postcard::from_bytes::<v2::Cell>(content)?.thaw()?,
        };
        cell.validate()?;
        Ok(cell)
    }

    pub(crate) fn encode_shard<'a>(
        self,
        entries: impl Iterator<Item = &'a Entry>,
    ) -> Result<Vec<u8>, Error> {
        Ok(match self {
            Self::One => encode(&entries.map(v1::Entry::freeze).collect::<Result<Vec<_>, _>>()?),
            Self::Two => encode(&v2::Shard::freeze(entries)),
        })
    }

    pub(crate) fn decode_shard(self, content: &[u8]) -> Result<Vec<Arc<Entry>>, Malformed> {
        match self {
            Self::One => {
                let entries: Vec<v1::Entry> = postcard::from_bytes(content)?;
                Ok(entries.into_iter().map(|entry| Arc::new(entry.thaw())).collect())
            }
            Self::Two => postcard::from_bytes::<v2::Shard>(content)?.thaw(),
        }
    }

    pub(crate) fn encode_manifest(self, manifest: &Manifest) -> Vec<u8> {
        match self {
            Self::One => encode(&v1::Manifest::freeze(manifest)),
            Self::Two => encode(&v2::Manifest::freeze(manifest)),
        }
    }

    pub(crate) fn decode_manifest(self, content: &[u8]) -> Result<Manifest, Malformed> {
        Ok(match self {
            Self::One => postcard::from_bytes::<v1::Manifest>(content)?.thaw(),
            Self::Two => postcard::from_bytes::<v2::Manifest>(content)?.thaw(),
        })
    }
}

/// Encodes an upgrade's note of a cell that it has rebuilt, in the newest format.
pub(crate) fn encode_note(rebuilt: &Rebuilt) -> Vec<u8> {
    encode(&v2::Note::freeze(rebuilt))
}

pub(crate) fn decode_note(content: &[u8]) -> Result<Rebuilt, Malformed> {
    postcard::from_bytes::<v2::Note>(content)?.thaw()
}

fn encode(value: &impl Serialize) -> Vec<u8> {
    encode_within(value, 0)
}

fn encode_within(value: &impl Serialize, likely_bytes: usize) -> Vec<u8> {
    postcard::to_extend(value, Vec::with_capacity(likely_bytes))
        .expect("the formats hold only sequences of known length")
}
