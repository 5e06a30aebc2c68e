//! OBSTRN07: obstructions and underwater rocks.

use senc_model::{attribute, class};

use super::dangers::{self, Level};
use super::position_quality::{is_low_accuracy, mark_low_accuracy};
use crate::drawing::Dashing::{Dashed, Dotted, Solid};
use crate::s52::case::{Case, Line};
use crate::s52::trace::holds;

const DANGER_LINE: Line = Line::Simple(Dotted, 2, "CHBLK");

struct Obstruction {
    sounded: Option<f64>,
    /// Sounded, and deeper than the safety depth.
    deep: bool,
    foul: bool,
    level: Level,
    isolated: bool,
}

pub(super) fn draw(case: &mut Case) {
    let (level, foul) = (dangers::level(case), case.has(attribute::OBSTRUCTION_CATEGORY, &[6]));
    let sounded = dangers::sounded_depth(case);
    let depth = sounded.or_else(|| dangers::depth_from_seabed(case)).unwrap_or_else(|| {
        if holds!(case, "unsounded, it is foul or submerged", foul || level == Level::Submerged) {
            0.01
        } else if holds!(case, "unsounded, it is awash", level == Level::Awash) {
            0.0
        } else {
            -15.0
        }
    });
    let deep = sounded.is_some_and(|depth| {
        holds!(case, "it is deeper than the safety depth", depth > case.limits.safety_depth)
    });
    let isolated = dangers::is_isolated(case, depth);
    let obstruction = Obstruction { sounded, deep, foul, level, isolated };
    if case.is_point() {
        obstruction.draw_point(case);
    } else if case.is_area() {
        obstruction.draw_area(case);
    } else {
        return obstruction.draw_line(case);
    }
    mark_low_accuracy(case);
}

impl Obstruction {
    fn draw_point(&self, case: &mut Case) {
        if holds!(case, "the point is an isolated danger", self.isolated) {
            return case.symbol("ISODGR01");
        }
        let sounded = self.sounded.is_some();
        let tidal = matches!(self.level, Level::Covers | Level::Awash);
        let rock = matches!(case.feature.class, class::ROCK | class::INLAND_ROCK);
        let symbol = if self.deep {
            "DANGER02"
        } else if holds!(case, "the point is a rock", rock) {
            if sounded {
                if holds!(case, "the sounded rock covers", tidal) { "UWTROC04" } else { "DANGER01" }
            } else if holds!(case, "the rock is submerged", self.level == Level::Submerged) {
                "UWTROC03"
            } else {
                "UWTROC04"
            }
        } else if holds!(case, "the point is foul", self.foul) {
            if sounded { "DANGER01" } else { "OBSTRN01" }
        } else if holds!(case, "the point is dry", self.level == Level::Dry) {
            "OBSTRN11"
        } else if holds!(case, "the point covers or is awash", tidal) {
            if sounded { "DANGER03" } else { "OBSTRN03" }
        } else if sounded {
            "DANGER01"
        } else {
            "OBSTRN01"
        };
        case.symbol(symbol);
        if symbol.starts_with("DANGER") {
            dangers::draw_depth(case);
        }
    }

    fn draw_line(&self, case: &mut Case) {
        case.stroke_each(|case, edge| {
            Some(if holds!(case, "an edge has low accuracy", is_low_accuracy(edge.spatial)) {
                Line::Complex(if self.isolated { "LOWACC41" } else { "LOWACC31" })
            } else if holds!(case, "the line is deep and harmless", self.deep && !self.isolated) {
                Line::Simple(Dashed, 2, "CHBLK")
            } else {
                DANGER_LINE
            })
        });
        if holds!(case, "the line is an isolated danger", self.isolated) {
            case.symbol("ISODGR01");
        } else {
            dangers::draw_depth(case);
        }
    }

    fn draw_area(&self, case: &mut Case) {
        if holds!(case, "the area is an isolated danger", self.isolated) {
            case.fill("DEPVS");
            case.pattern("FOULAR01");
            case.stroke(DANGER_LINE);
            case.symbol("ISODGR01");
        } else if holds!(case, "the area is sounded", self.sounded.is_some()) {
            let deep = holds!(case, "the area is deep", self.deep);
            case.stroke(if deep { Line::Simple(Dashed, 2, "CHGRD") } else { DANGER_LINE });
            dangers::draw_depth(case);
        } else if holds!(case, "the area is foul", self.foul) {
            case.pattern("FOULAR01");
            case.stroke(DANGER_LINE);
        } else if holds!(case, "the area is dry", self.level == Level::Dry) {
            case.fill("CHBRN");
            case.stroke(Line::Simple(Solid, 2, "CSTLN"));
        } else if holds!(case, "the area covers", self.level == Level::Covers) {
            case.fill("DEPIT");
            case.stroke(Line::Simple(Dashed, 2, "CSTLN"));
        } else {
            case.fill("DEPVS");
            case.stroke(DANGER_LINE);
        }
    }
}
