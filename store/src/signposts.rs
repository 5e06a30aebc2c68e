//! An entry's signposts, to and from the cell that they are.

use senc_model::Cell;

use crate::entry::Signposts;
use crate::error::Error;
use crate::format::Format;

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
