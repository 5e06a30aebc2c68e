//! A cell as a few samples of its ground, for views in which it is a speck among thousands.

use senc_model::{Class, class};
use serde::{Deserialize, Serialize};

use crate::Entry;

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

/// What the sketch tells of the cell, so that cells can be ranked without loading them.
impl Entry {
    /// Whether it charts any water or land, and not just marks or soundings.
    #[doc(hidden)]
    pub fn has_ground(&self) -> bool {
        /// A cell larger than this may have no sketch although it has ground.
        const DEGREES: f64 = 15.0;
        let is_ground = |it: &Ground| it.class.is_water() || it.class == class::LAND_AREA;
        let bounds = &self.bounds;
        match &self.sketch {
            Some(sketch) => sketch.grounds.iter().any(is_ground),
            None => (bounds.east - bounds.west).max(bounds.north - bounds.south) > DEGREES,
        }
    }

    /// Whether it has water, and gives the depth of none of it or of less than a quarter.
    #[doc(hidden)]
    pub fn lacks_depths(&self) -> bool {
        /// Fewer pixels of water than this say nothing about shares.
        const ENOUGH_PIXELS: usize = 8;
        let Some(Sketch { grounds, pixels, .. }) = &self.sketch else { return false };
        let is_unknown = |it: &Ground| it.class.is_water() && !it.has_depth();
        let count = |wanted: &dyn Fn(&Ground) -> bool| {
            pixels
                .iter()
                .filter_map(|it| grounds.get(usize::from(*it)))
                .filter(|it| wanted(it))
                .count()
        };
        let mostly_unknown = || {
            let (known, unknown) = (count(&Ground::has_depth), count(&is_unknown));
            known + unknown >= ENOUGH_PIXELS && 3 * known < unknown
        };
        grounds.iter().any(is_unknown)
            && (!grounds.iter().any(Ground::has_depth) || mostly_unknown())
    }
}
