//! The pens that lines are drawn with, where the library's own would not read at the view's scale.

use senc_model::clearance::is_bridge;
use senc_model::{Class, Feature, FeatureId, Geometry, class};
use senc_preslib::internal::{Colour, Dashing, LineId, Pen, SimplePen};

use crate::quilt::layer::Layer;
use crate::quilt::{Quilt, Size};

/// Beyond this scale denominator and their chart's, bold piers and bridges would fill a harbour.
const BOLD_TO_SCALE: f64 = 10_000.0;
/// The same for the dashed limits of areas.
const LIMITS_TO_SCALE: f64 = 10_000.0;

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
    let is_thinner = quilt.settings.muted
        || is_a_limit(pen) && (layer.is_far() || layer.is_zoomed_out(LIMITS_TO_SCALE))
        || deck(pen, layer, feature, quilt).is_some()
        || is_bold(pen) && layer.is_zoomed_out(BOLD_TO_SCALE) && is_pier_or_bridge(layer, feature);
    (pen, if is_thinner { size.max(Size::Reduced) } else { size })
}

/// The colour in which a bridge that is only a bold outline is shaded instead. Bridges side by side
/// would look like scaffolding.
pub(super) fn deck(pen: Pen, layer: &Layer, feature: FeatureId, quilt: &Quilt) -> Option<Colour> {
    let Pen::Simple(SimplePen { colour, .. }) = pen else { return None };
    let is_deck = |it: &Feature| is_bridge(it) && matches!(it.geometry, Geometry::Area(_));
    (is_bold(pen) && quilt.settings.declutter && is_deck(layer.chart.cell.feature(feature)))
        .then_some(colour)
}

fn is_a_limit(pen: Pen) -> bool {
    matches!(pen, Pen::Simple(SimplePen { width: 2.., dashing: Dashing::Dashed, .. }))
}

fn is_bold(pen: Pen) -> bool {
    matches!(pen, Pen::Simple(SimplePen { width: 4.., .. }))
}

fn is_pier_or_bridge(layer: &Layer, feature: FeatureId) -> bool {
    use class::*;
    let class = layer.chart.limits[feature.index()].class;
    matches!(class, SHORELINE_CONSTRUCTION | INLAND_SHORELINE_CONSTRUCTION) || class == BRIDGE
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
