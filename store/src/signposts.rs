//! The few features that a view of a continent names: towns, islands, waters, locks and dangers.

use senc_model::Cell;
use serde::{Deserialize, Serialize};

use crate::error::Error;
use crate::format::Format;

/// A small cell of points. Like the sketch it is kept in its entry, but stays encoded until a view
/// needs it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Signposts(#[serde(with = "serde_bytes")] pub(crate) Vec<u8>);

impl Signposts {
    /// Encodes a cell.
    pub fn of(cell: &Cell) -> Result<Self, Error> {
        Format::Two.encode_cell(cell).map(Self)
    }

    /// Decodes it.
    pub fn cell(&self) -> Result<Cell, Error> {
        let corrupt = |cause| Error::Corrupt { place: "its signposts".into(), cause };
        Format::Two.decode_cell(&self.0).map_err(|cause| corrupt(cause.to_string()))
    }
}
