//! DEPVAL02 and UDWHAZ05: the depth over a hazard, and whether it is an isolated danger.

use senc_model::{Feature, Product, attribute};

use super::depth_areas::UNKNOWN_DEPTH;
use crate::drawing::{Category, Display, Instruction, Scales};
use crate::s52::case::Case;
use crate::s52::digits;
use crate::s52::trace::holds;

/// WATLEV, as far as the procedures tell its values apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    Dry,
    Submerged,
    Covers,
    Awash,
    Other,
}

pub(super) fn level(case: &Case) -> Level {
    match case.choice(attribute::WATER_LEVEL) {
        Some(1 | 2) => Level::Dry,
        // 9 and 8 are the inland "below" and "above mean water".
        Some(3 | 9) => Level::Submerged,
        Some(4 | 8) => Level::Covers,
        Some(5) => Level::Awash,
        _ => Level::Other,
    }
}

/// VALSOU. A hazard that has it moves to a viewing group of its own.
pub(super) fn sounded_depth(case: &mut Case) -> Option<f64> {
    let depth =
        case.number(attribute::SOUNDING_VALUE).map(|it| case.levels(case.feature).depth(it));
    if holds!(case, "the hazard is sounded", depth.is_some()) {
        case.display.group = 34051;
    }
    depth
}

/// What the chart shows under the hazard: whether each area is water, and its least depth.
fn beneath(case: &Case) -> Vec<(bool, Option<f64>)> {
    let levels = case.levels(case.feature);
    let ground = |area: &Feature| (area.class.is_depth_area(), levels.depth_range(area)[0]);
    match case.surroundings.beneath() {
        Some(areas) => areas.iter().map(ground).collect(),
        None => case.cell.resolve(&case.feature.beneath).map(ground).collect(),
    }
}

/// The least depth of the water around the hazard, if all of it is surveyed.
pub(super) fn seabed(case: &Case) -> Option<f64> {
    let beneath = beneath(case);
    let unsurveyed = beneath.iter().any(|(is_water, _)| !is_water);
    if holds!(case, "it lies on unsurveyed ground", unsurveyed) {
        return None;
    }
    beneath.into_iter().filter_map(|(_, depth)| depth).reduce(f64::min)
}

/// DEPVAL02: the seabed's depth, for a hazard said to rise no higher.
pub(super) fn depth_from_seabed(case: &Case) -> Option<f64> {
    let no_shoaler =
        level(case) == Level::Submerged && case.has(attribute::SOUNDING_EXPOSITION, &[1, 3]);
    holds!(case, "it is no shoaler than the seabed", no_shoaler).then(|| seabed(case)).flatten()
}

/// UDWHAZ05. A hazard that matters to the ship is also lifted to where it cannot be hidden.
pub(super) fn is_isolated(case: &mut Case, depth: f64) -> bool {
    let safety_contour = case.limits.safety_contour;
    if holds!(case, "it is deeper than the safety contour", depth > safety_contour) {
        return false;
    }
    let around = beneath(case).into_iter().filter(|(is_water, _)| *is_water);
    let mut depths = around.map(|(_, depth)| depth.unwrap_or(UNKNOWN_DEPTH));
    // S-101 takes water of unknown depth to be deep enough, so that a danger in it always shows.
    let is_unknown = || beneath(case).iter().any(|(_, depth)| depth.is_none());
    let is_safe =
        holds!(case, "it lies in safe water", depths.clone().any(|it| it >= safety_contour))
            || case.cell.header.product == Product::S101
                && holds!(case, "it lies in water of unknown depth", is_unknown());
    let (category, scales, wet_group, dry_group) = if is_safe {
        (Category::Base, Scales::Every, 14010, 14050)
    } else if holds!(case, "dangers in shallow water are shown", case.options.shallow_dangers)
        && holds!(case, "it lies in shallow water", depths.any(|depth| depth >= 0.0))
    {
        (Category::Standard, Scales::OfFeature, 24020, 24050)
    } else {
        return false;
    };
    let dry = holds!(case, "it stands above the water", level(case) == Level::Dry);
    case.display = match dry {
        true => Display { priority: 8, category, group: dry_group, ..case.display },
        false => Display { scales, ..Display::new(8, category, wet_group) },
    };
    !dry
}

/// Whether a hazard lies in a fairway and may reach the ship. Where a cell charts no fairway, all
/// water that does not dry is one.
pub(crate) fn endangers_fairway(case: &Case) -> bool {
    // CATOBS: foul ground. CATWRK: not dangerous, and distributed remains.
    let is_harmless = || {
        case.has(attribute::OBSTRUCTION_CATEGORY, &[7])
            || case.has(attribute::WRECK_CATEGORY, &[1, 3])
    };
    let sounded =
        case.number(attribute::SOUNDING_VALUE).map(|it| case.levels(case.feature).depth(it));
    let reaches = sounded.map_or_else(|| !is_harmless(), |it| it <= case.limits.safety_contour);
    if !holds!(case, "it may reach the keel", reaches) {
        false
    } else if holds!(case, "the cell charts a fairway", case.cell.traits.has_fairway) {
        let mut around = case.cell.resolve(&case.feature.meta);
        holds!(case, "it touches a fairway", around.any(Feature::is_fairway))
    } else {
        let afloat = beneath(case).iter().any(|(_, least)| least.is_none_or(|it| it >= 0.0));
        holds!(case, "it lies in water that does not dry", afloat)
    }
}

/// Adds the hazard's sounding, if it has one.
pub(super) fn draw_depth(case: &mut Case) {
    if let Some(charted) = case.number(attribute::SOUNDING_VALUE) {
        let levels = case.levels(case.feature);
        let inexact = case.spatials().find(|spatial| super::is_inexact(*spatial));
        let digits = digits::sounding(case, charted, levels, inexact.unwrap_or_default());
        case.draw(Instruction::Depth(digits));
    }
}
