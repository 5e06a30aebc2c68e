//! A whole cell's drawings, as the renderer has them.

use senc_model::{Cell, Feature};
use senc_preslib::internal::{Drawing, Options};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::quilt::Inputs;
use crate::quilt::context::{CellContext, CellPortrayer};
use crate::{Error, Settings};

/// Portrays a cell's features among the other cells and at the live water levels.
pub struct Portrayal<'a> {
    inputs: &'a Inputs,
    context: CellContext,
}

impl<'a> Portrayal<'a> {
    pub(crate) fn new(
        inputs: &'a Inputs,
        entry: &Entry,
        settings: &Settings,
    ) -> Result<Self, Error> {
        Ok(Self { inputs, context: CellContext::new(inputs, entry, entry.cell(), settings)? })
    }

    /// What to draw for a feature of its cell.
    pub fn of(
        &self,
        (cell, feature): (&Cell, &Feature),
        options: &Options,
    ) -> Result<Vec<Drawing>, Error> {
        CellPortrayer { inputs: self.inputs, cell, context: &self.context }
            .portray(feature, options)
    }

    /// Whether two have the same cells under their hazards, and the same levels.
    pub fn has_surroundings_of(&self, other: &Self) -> bool {
        self.context.key() == other.context.key()
    }
}
