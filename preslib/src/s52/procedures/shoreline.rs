//! SLCONS04: piers, quays, groynes and other shoreline constructions.

use senc_model::attribute::{CONDITION, SHORELINE_CATEGORY};

use super::dangers::{self, Level};
use super::position_quality::{is_inexact, mark_low_accuracy};
use crate::drawing::Dashing::{Dashed, Solid};
use crate::s52::case::{Case, Line};
use crate::s52::trace::holds;

pub(super) fn draw(case: &mut Case) {
    if holds!(case, "it is a point", case.is_point()) {
        return mark_low_accuracy(case);
    }
    let floods = matches!(dangers::level(case), Level::Submerged | Level::Covers);
    let (dashing, width) = if holds!(case, "unfinished or ruined", case.has(CONDITION, &[1, 2])) {
        (Dashed, 1)
    } else if holds!(case, "a wharf", case.has(SHORELINE_CATEGORY, &[6, 15, 16])) {
        (Solid, 4)
    } else if holds!(case, "it floods", floods) {
        (Dashed, 2)
    } else {
        (Solid, 2)
    };
    case.stroke_each(|case, edge| {
        Some(match holds!(case, "an edge is inexact", is_inexact(edge.spatial)) {
            true => Line::Complex("LOWACC21"),
            false => Line::Simple(dashing, width, "CSTLN"),
        })
    });
}
