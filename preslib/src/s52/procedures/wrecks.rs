//! WRECKS05.

use senc_model::attribute::WRECK_CATEGORY;

use super::dangers::{self, Level};
use super::position_quality::{is_inexact, mark_low_accuracy};
use crate::drawing::Dashing::{Dashed, Dotted, Solid};
use crate::s52::case::{Case, Line};
use crate::s52::trace::holds;

const NOT_DANGEROUS: u32 = 1;
const DANGEROUS: u32 = 2;
const SHOWING: [u32; 2] = [4, 5];

pub(super) fn draw(case: &mut Case) {
    let level = dangers::level(case);
    let sounded = dangers::sounded_depth(case);
    let depth = sounded.or_else(|| dangers::depth_from_seabed(case));
    let depth = depth.unwrap_or_else(|| assumed_depth(case, level));
    let isolated = dangers::is_isolated(case, depth);
    let deep = sounded.map(|depth| {
        holds!(case, "it is deeper than the safety depth", depth > case.limits.safety_depth)
    });
    if !case.is_point() {
        draw_area(case, level, deep, isolated);
    } else if !isolated {
        case.symbol(point_symbol(case, level, deep));
    }
    if holds!(case, "it is an isolated danger", isolated) {
        case.symbol("ISODGR01");
    } else {
        dangers::draw_depth(case);
    }
    mark_low_accuracy(case);
}

fn assumed_depth(case: &Case, level: Level) -> f64 {
    if holds!(case, "unsounded, it is not dangerous", case.has(WRECK_CATEGORY, &[NOT_DANGEROUS])) {
        // No wreck stands more than 66 m off the seabed.
        dangers::seabed(case).map_or(20.1, |seabed| (seabed - 66.0).max(20.1))
    } else if holds!(
        case,
        "unsounded, it never dries",
        matches!(level, Level::Submerged | Level::Awash)
    ) {
        0.0
    } else {
        -15.0
    }
}

fn point_symbol(case: &Case, level: Level, deep: Option<bool>) -> &'static str {
    let submerged = |category| level == Level::Submerged && case.has(WRECK_CATEGORY, &[category]);
    let showing = case.has(WRECK_CATEGORY, &SHOWING)
        || matches!(level, Level::Dry | Level::Covers | Level::Awash);
    match deep {
        Some(true) => "DANGER02",
        Some(false) => "DANGER01",
        None if holds!(case, "submerged and not dangerous", submerged(NOT_DANGEROUS)) => "WRECKS04",
        None if holds!(case, "submerged and dangerous", submerged(DANGEROUS)) => "WRECKS05",
        None if holds!(case, "it shows above the water", showing) => "WRECKS01",
        None => "WRECKS05",
    }
}

fn draw_area(case: &mut Case, level: Level, deep: Option<bool>, isolated: bool) {
    let (fill, unsounded_line) = if holds!(case, "the area is dry", level == Level::Dry) {
        ("CHBRN", Line::Simple(Solid, 2, "CSTLN"))
    } else if holds!(case, "the area covers", level == Level::Covers) {
        ("DEPIT", Line::Simple(Dashed, 2, "CSTLN"))
    } else {
        ("DEPVS", Line::Simple(Dotted, 2, "CSTLN"))
    };
    if deep.is_none() {
        case.fill(fill);
    }
    case.stroke_each(|case, edge| {
        Some(if holds!(case, "an edge is inexact", is_inexact(edge.spatial)) {
            Line::Complex("LOWACC41")
        } else if holds!(case, "the area is a danger or shoal", isolated || deep == Some(false)) {
            Line::Simple(Dotted, 2, "CHBLK")
        } else if holds!(case, "the area is deep", deep == Some(true)) {
            Line::Simple(Dashed, 2, "CHBLK")
        } else {
            unsounded_line
        })
    });
}
