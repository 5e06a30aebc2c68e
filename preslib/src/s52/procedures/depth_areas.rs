//! DEPARE03 and SEABED01: the shade of a depth or dredged area, and the safety contour.

use senc_model::{Edge, EdgeUse, Feature, attribute, class};

use super::{is_inexact, restrictions};
use crate::drawing::Dashing::{Dashed, Solid};
use crate::drawing::{Category, Display, Drawing, EdgeSet, Instruction, Pen, Scales, group};
use crate::s52::case::{Case, Line};
use crate::s52::digits;
use crate::s52::trace::holds;

const SAFETY_CONTOUR: Display =
    Display { scales: Scales::Every, ..Display::new(8, Category::Base, group::SAFETY_CONTOUR) };
const SAFETY_CONTOUR_LABEL: Display = Display::new(8, Category::All, group::SAFETY_CONTOUR_LABELS);
/// An area of unknown depth is taken to dry, however high the water stands.
pub(super) const UNKNOWN_DEPTH: f64 = -1.0;

pub(super) fn draw(case: &mut Case) {
    let [least, greatest] = case.depth_range(case.feature);
    let least = least.unwrap_or(UNKNOWN_DEPTH);
    let greatest = greatest.unwrap_or(least + 0.01);
    shade(case, least, greatest);
    if holds!(case, "a dredged area", case.feature.class == class::DREDGED_AREA) {
        case.pattern("DRGARE01");
        case.stroke(Line::Simple(Dashed, 1, "CHGRF"));
        restrictions::draw_symbol(case);
    }
    let safe = holds!(case, "the area is safe", least >= case.limits.safety_contour);
    draw_safety_contour(case, safe);
}

/// SEABED01.
fn shade(case: &mut Case, least: f64, greatest: f64) {
    let limits = case.limits;
    let beyond = |limit: f64| least >= limit && greatest > limit;
    let two = holds!(case, "two shades", case.options.two_shades);
    let safe = holds!(case, "beyond the safety contour", beyond(limits.safety_contour));
    case.fill(if safe {
        let deep = two || holds!(case, "beyond the deep contour", beyond(limits.deep_contour));
        if deep { "DEPDW" } else { "DEPMD" }
    } else if !holds!(case, "always under water", beyond(0.0)) {
        "DEPIT"
    } else if !two && holds!(case, "beyond the shallow contour", beyond(limits.shallow_contour)) {
        "DEPMS"
    } else {
        "DEPVS"
    });
    if !safe && holds!(case, "the shallow pattern is on", case.options.shallow_pattern) {
        let display =
            Display { category: Category::Standard, group: group::SHALLOW_PATTERN, ..case.display };
        case.draw_with(display, |case| case.pattern("DIAMOND1"));
    }
}

/// Only the safe side draws the line between safe and unsafe, so that it is drawn once.
fn draw_safety_contour(case: &mut Case, safe: bool) {
    let levels = case.levels(case.feature);
    let groups = case.group_edges(|case, step, edge| {
        let charted = edge
            .contour
            .map(|id| case.cell.feature(id).attributes.number(attribute::CONTOUR_DEPTH));
        let exactly = charted.is_some_and(|depth| {
            depth.map_or(0.0, |it| levels.depth(it)) == case.limits.safety_contour
        });
        let on_contour = holds!(case, "an edge is charted at the safety contour", exactly)
            || safe
                && holds!(
                    case,
                    "unsafe ground lies across an edge",
                    faces_danger(case, step, edge)
                );
        on_contour.then(|| {
            (
                holds!(case, "the safety contour is inexact", is_inexact(edge.spatial)),
                charted.flatten(),
            )
        })
    });
    for ((inexact, charted), places) in groups {
        let edges = EdgeSet::Only(places.into());
        let line = Line::Simple(if inexact { Dashed } else { Solid }, 2, "DEPSC");
        case.draw_with(SAFETY_CONTOUR, |case| case.stroke_some(line, edges.clone()));
        if let Some(label) = charted.and_then(|depth| digits::contour(case, depth, levels)) {
            let label = Instruction::ContourLabel(label, edges);
            case.draw_with(SAFETY_CONTOUR_LABEL, |case| case.draw(label));
        }
    }
}

fn faces_danger(case: &Case, step: &EdgeUse, edge: &Edge) -> bool {
    // The area is on the right of its own edges.
    let across = if step.reversed { edge.right } else { edge.left };
    across.and_then(|id| footing(case, case.cell.feature(id))) == Some(Footing::Unsafe)
}

/// The two sides of the safety contour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_enums, reason = "a line has two sides")]
pub enum Footing {
    /// Water that is deep enough.
    Safe,
    /// Shallow or unsurveyed water, or land.
    Unsafe,
}

/// `None` for what floats, such as a pontoon.
pub(crate) fn footing(case: &Case, area: &Feature) -> Option<Footing> {
    let least = || case.depth_range(area)[0].unwrap_or(UNKNOWN_DEPTH);
    match area.class {
        class::LAND_AREA | class::UNSURVEYED_AREA => Some(Footing::Unsafe),
        class if !class.is_depth_area() => None,
        _ if least() < case.limits.safety_contour => Some(Footing::Unsafe),
        _ => Some(Footing::Safe),
    }
}

pub(crate) fn safety_contour(case: &Case) -> Drawing {
    let pen = Pen::Simple(case.simple_pen(Solid, 2, "DEPSC"));
    Drawing { display: SAFETY_CONTOUR, instruction: Instruction::Stroke(pen, EdgeSet::Visible) }
}
