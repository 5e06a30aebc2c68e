//! The records of a cell in either encoding, for what treats S-57 and S-100 alike.

use crate::draft::Draft;
use crate::s57::records::{self as s57, Identity};
use crate::warnings::Warnings;
use crate::{Fault, s100, s101};

/// Reads which file this is. The first few kilobytes are mostly enough.
pub(crate) fn identity(file: &[u8]) -> Result<Identity, Fault> {
    if s100::is_s100(file) { s100::Dataset::identity(file) } else { Identity::read(file) }
}

/// Those of one file.
pub(crate) enum Delivered<'a> {
    S57(s57::Dataset<'a>),
    S100(s100::Dataset<'a>),
}

/// Those of a base, with any updates applied.
pub(crate) enum Current<'a> {
    S57(s57::Dataset<'a>),
    S100(s100::State<'a>),
}

impl<'a> Delivered<'a> {
    pub(crate) fn read(file: &'a [u8]) -> Result<Self, Fault> {
        match s100::is_s100(file) {
            true => s100::Dataset::read(file).map(Self::S100),
            false => s57::Dataset::read(file).map(Self::S57),
        }
    }

    /// As a notice or a cancellation is.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::S57(dataset) => dataset.is_empty(),
            Self::S100(dataset) => dataset.records.is_empty(),
        }
    }

    /// Whether it can stand alone, whatever it says of itself.
    pub(crate) fn is_whole(&self) -> bool {
        match self {
            Self::S57(dataset) => dataset.parameters.is_some(),
            Self::S100(dataset) => {
                let inserts =
                    dataset.records.iter().all(|it| it.instruction == s100::Instruction::Insert);
                inserts && dataset.records.iter().any(|it| it.kind == "DataCoverage")
            }
        }
    }

    pub(crate) fn into_base(self) -> Result<Current<'a>, Fault> {
        match self {
            Self::S57(dataset) => Ok(Current::S57(dataset)),
            Self::S100(dataset) => s100::State::new(dataset).map(Current::S100),
        }
    }
}

impl<'a> Current<'a> {
    pub(crate) fn identity(&self) -> &Identity {
        match self {
            Self::S57(dataset) => &dataset.identity,
            Self::S100(state) => &state.identity,
        }
    }

    /// If it does not fit, nothing changes.
    pub(crate) fn apply(&mut self, update: Delivered<'a>) -> Result<(), Fault> {
        match (self, update) {
            (Self::S57(dataset), Delivered::S57(update)) => dataset.apply(update),
            (Self::S100(state), Delivered::S100(update)) => state.apply(update),
            _ => Err(Fault::new("one of it and its base is S-57, and the other is not")),
        }
    }

    pub(crate) fn assemble(self, name: &str, warnings: &mut Warnings) -> Result<Draft, Fault> {
        match self {
            Self::S57(dataset) => crate::s57::assemble::assemble(name, dataset, warnings),
            Self::S100(state) => s101::assemble(name, &state, warnings),
        }
    }
}
