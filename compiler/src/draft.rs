//! What a reader hands on to the steps that work out facts.

use senc_model::plane::Rect;
use senc_model::units::METRES_PER_NAUTICAL_MILE;
use senc_model::{Bounds, Cell, Edge, Feature, FeatureId, Header, s100};

use crate::geometry::Plane;

/// A cell while it is compiled, with its vertices at hand.
pub(crate) struct Draft {
    pub(crate) header: Header,
    pub(crate) plane: Plane,
    /// One for each edge of the plane.
    pub(crate) edges: Vec<Edge>,
    /// One for each vertex of the plane, once the facts are derived.
    pub(crate) zooms: Vec<u8>,
    pub(crate) features: Vec<Feature>,
    /// The box around each feature.
    pub(crate) extents: Vec<Rect>,
    /// The S-100 records that the features were translated from.
    pub(crate) originals: Option<Box<s100::Records>>,
    /// The denominator beyond which it gives way to coarser cells, if it states that.
    pub(crate) smallest_scale: Option<u32>,
}

impl Draft {
    pub(crate) fn extent(&self) -> Rect {
        self.extents.iter().copied().fold(Rect::EMPTY, Rect::union)
    }

    pub(crate) fn bounds(&self) -> Bounds {
        let (extent, units) = (self.extent(), f64::from(self.header.grid.units_per_degree));
        if extent.is_empty() {
            return Bounds::default();
        }
        let [[west, south], [east, north]] =
            [extent.min, extent.max].map(|at| at.map(|v| v / units));
        Bounds { west, south, east, north }
    }

    /// The [`Cell::landmark_scales`] of the whole cell that was made of it.
    pub(crate) fn landmark_scales(&self, whole: &Cell) -> Vec<f32> {
        let up = 60.0 * METRES_PER_NAUTICAL_MILE / f64::from(self.header.grid.units_per_degree);
        let across = up * libm::cos(self.bounds().centre()[1].to_radians());
        whole.landmark_scales(|id| {
            let Rect { min, max } = self.extents[id.index()];
            Rect::around([min, max].map(|[x, y]| [x * across, y * up]))
        })
    }

    /// Every feature with its id.
    pub(crate) fn features(&self) -> impl Iterator<Item = (FeatureId, &Feature)> {
        self.features.iter().enumerate().map(|(index, feature)| (FeatureId::new(index), feature))
    }
}
