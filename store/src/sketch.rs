//! A cell as a few samples of its ground, for views in which it is a speck among thousands.

use senc_model::Class;
use serde::{Deserialize, Serialize};

/// What lies at each pixel of a cell at one low zoom. It is kept in the cell's entry, so that a
/// view of a continent reads no object at all.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sketch {
    /// The zoom of its pixels, and the highest at which it stands for the cell.
    pub zoom: u8,
    /// The column and row of its top left pixel in the world, in 256 px tiles of that zoom.
    pub origin: [u32; 2],
    /// The pixels in a row.
    pub width: u8,
    /// Row by row: a place in `grounds`, or [`Sketch::UNCHARTED`].
    #[serde(with = "serde_bytes")]
    pub pixels: Vec<u8>,
    /// Each kind of ground that a pixel has, and one of known depth if the cell has any.
    pub grounds: Vec<Ground>,
}

impl Sketch {
    /// A pixel outside the cell's coverage.
    pub const UNCHARTED: u8 = u8::MAX;
}

/// An area of the skin of the earth, as far as its colour goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[expect(clippy::exhaustive_structs, reason = "a class and its range of depths")]
pub struct Ground {
    /// Its class.
    pub class: Class,
    /// DRVAL1 and DRVAL2, in centimetres.
    pub depths: [Option<i32>; 2],
}

impl Ground {
    /// Whether it is water of some stated depth. Inland producers write a lone 0 for unknown.
    pub fn has_depth(&self) -> bool {
        let [least, greatest] = self.depths;
        self.class.is_depth_area() && least.is_some_and(|least| least != 0 || greatest.is_some())
    }
}
