//! The neutral outline of a Marine Information Overlay's features that no look-up row knows.

use senc_model::Product;

use crate::Dashing::{Dashed, Solid};
use crate::Instruction;
use crate::case::{Case, Line};
use crate::lookup::Row;
use crate::trace::holds;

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
