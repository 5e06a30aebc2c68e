//! The pens that lines are drawn with, where the library's own would not read at the view's scale.

use senc_model::{Class, FeatureId, class};
use senc_preslib::internal::{Dashing, LineId, Pen, SimplePen};

use crate::quilt::layer::Layer;
use crate::quilt::{Quilt, Size};

/// The pen for a line of a feature, and its size.
pub(super) fn fitting(pen: Pen, layer: &Layer, feature: FeatureId, quilt: &Quilt) -> (Pen, Size) {
    let size = layer.sheet.size;
    let pen = match pen {
        Pen::Simple(mut pen)
            if size.is_overview()
                && is_bank(layer, feature)
                && quilt.library().token(pen.colour) != "DEPCN" =>
        {
            pen.colour = quilt.library().colour("SHORE").unwrap_or(pen.colour);
            Pen::Simple(pen)
        }
        Pen::Simple(_) => pen,
        Pen::Complex(line) if size == Size::Small => plain(line, quilt),
        Pen::Complex(line) => styled(line, layer.chart.outlines.feature(feature).length, quilt),
    };
    (pen, if quilt.settings.muted { size.max(Size::Reduced) } else { size })
}

/// Whether a feature's lines run along water that may be narrow. Two dark banks a few pixels apart
/// would look like a road.
fn is_bank(layer: &Layer, feature: FeatureId) -> bool {
    use class::*;
    let class: Class = layer.chart.limits[feature.index()].class;
    let is_shore = class.is_water()
        || class.is_chamber()
        || matches!(class, COASTLINE | DEPTH_CONTOUR | LOCK_BASIN_PART | HARBOUR_BASIN);
    matches!(class, RIVER | CANAL | LAKE | DOCK)
        || is_shore && layer.chart.cell.header.product.is_inland()
}

/// A line style for a line of that many world units. One that is shorter than a repeat might get
/// neither a dash nor a mark, so it is drawn plainly.
pub(super) fn styled(line: LineId, length: f32, quilt: &Quilt) -> Pen {
    let repeat = f64::from(quilt.library().lines()[line].repeat) * quilt.artwork_unit();
    if f64::from(length) * quilt.view.scale < repeat {
        plain(line, quilt)
    } else {
        Pen::Complex(line)
    }
}

/// Dashes in the style's colour.
fn plain(line: LineId, quilt: &Quilt) -> Pen {
    let dashes = |colour| Pen::Simple(SimplePen::new(Dashing::Dashed, 1, colour));
    quilt.library().lines()[line].artwork.colour.map_or(Pen::Complex(line), dashes)
}
