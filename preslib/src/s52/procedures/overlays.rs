//! The neutral outline of a Marine Information Overlay's features that no look-up row knows.

use senc_model::Product;

use crate::drawing::Dashing::{Dashed, Solid};
use crate::drawing::Instruction;
use crate::s52::case::{Case, Line};
use crate::s52::lookup::Row;
use crate::s52::trace::holds;

/// Draws such a feature in place of the question marks, which would pass for a charted hazard.
pub(crate) fn draws_outline(case: &mut Case, row: &Row) -> bool {
    let drawn = case.cell.header.product == Product::Mio
        && holds!(case, "no row knows this class of the MIO", row.class.is_none());
    if drawn && holds!(case, "the unknown feature is a point", case.is_point()) {
        case.draw(Instruction::Arc(case.simple_pen(Solid, 1, "CHGRD"), 1.5, [0.0, 360.0]));
    } else if drawn {
        case.stroke(Line::Simple(Dashed, 1, "CHGRD"));
    }
    drawn
}
