//! The handle on a library that users hold.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::files::Files;
use crate::problem::Problems;
use crate::s52::rules::Rules;

/// Colours, artwork and look-up tables.
#[derive(Default)]
pub struct Library(pub(crate) Rules);

impl Library {
    /// The library that is built into the program.
    pub fn built_in() -> Arc<Self> {
        static LIBRARY: LazyLock<Arc<Library>> =
            LazyLock::new(|| Arc::new(Library(Rules::built_in())));
        LIBRARY.clone()
    }

    /// The built-in library, overridden by what a folder holds. Artwork replaces the piece of its
    /// name, a colour the one of its token, and a table's rows of a class all its rows of that class.
    ///
    /// In place of a folder, it takes a `.dai` file of the IHO's digital presentation library.
    pub fn load(folder: &Path) -> Result<Self, Problems> {
        Rules::overridden(&Files::read(folder)?).map(Self)
    }
}
