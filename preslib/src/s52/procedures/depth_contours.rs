//! DEPCNT03: depth contours and their labels.

use senc_model::attribute;

use super::is_inexact;
use crate::drawing::Dashing::{Dashed, Solid};
use crate::drawing::{Display, EdgeSet, Instruction, group};
use crate::s52::case::{Case, Line};
use crate::s52::digits;
use crate::s52::trace::holds;

pub(super) fn draw(case: &mut Case) {
    case.stroke_each(|case, edge| {
        let inexact = holds!(case, "an edge is inexact", is_inexact(edge.spatial));
        Some(Line::Simple(if inexact { Dashed } else { Solid }, 1, "DEPCN"))
    });
    let charted = case.number(attribute::CONTOUR_DEPTH).unwrap_or(0.0);
    if let Some(label) = digits::contour(case, charted, case.levels(case.feature)) {
        let display = Display { group: group::CONTOUR_LABELS, ..case.display };
        case.draw_with(display, |case| {
            case.draw(Instruction::ContourLabel(label, EdgeSet::Visible))
        });
    }
}
