//! How an answer names a charted feature.

use senc_model::{Catalogue, Class};

/// Which feature of which cell an answer is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct FeatureRef {
    /// Its cell's name.
    pub cell: String,
    /// Its record number in that cell.
    pub rcid: u32,
    /// Its class's acronym, such as `BOYLAT`, or the class's number if the catalogue lacks it.
    pub class: String,
}

impl FeatureRef {
    pub(super) fn new(catalogue: &Catalogue, cell: &str, rcid: u32, class: Class) -> Self {
        Self { cell: cell.to_owned(), rcid, class: catalogue.class_acronym(class).into_owned() }
    }
}
