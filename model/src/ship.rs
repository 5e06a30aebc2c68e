//! The ship for which depths and clearances are judged.

use crate::units::Metres;

/// A ship's size, as far as it is given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Ship {
    /// Its length overall.
    pub length: Option<Metres>,
    /// Its width.
    pub beam: Option<Metres>,
    /// Its depth below the water.
    pub draught: Option<Metres>,
    /// Its height above the water.
    pub air_draught: Option<Metres>,
}
