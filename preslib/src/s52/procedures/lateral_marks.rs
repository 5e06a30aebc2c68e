//! Lateral marks that meet no row, because their colours are missing or not in the expected order.
//! The standards give them a question mark, though the rest of what is coded may tell their side.

use senc_model::attribute::{
    BEACON_SHAPE, BUOY_SHAPE, BUOYAGE_SYSTEM, COLOUR, INLAND_BUOYAGE_SYSTEM,
    INLAND_LATERAL_CATEGORY, LATERAL_CATEGORY,
};
use senc_model::{Feature, class};

use crate::drawing::Instruction;
use crate::s52::case::Case;
use crate::s52::trace::holds;

const QUESTION_MARKS: [&str; 4] = ["BOYDEF03", "BOYGEN03", "BCNDEF13", "BCNGEN03"];
const WHITE: u32 = 1;
const RED: u32 = 3;
const GREEN: u32 = 4;
const YELLOW: u32 = 6;

/// What a mark says by its looks.
#[derive(Clone, Copy, PartialEq)]
enum Paint {
    Red,
    Green,
    /// Both, with neither foremost: the channel forks.
    Banded,
    Yellow,
}

/// Replaces the question mark that a row has drawn, where that can be done without guessing.
pub(crate) fn infer_lateral_mark(case: &mut Case) {
    if !case.feature.class.is_lateral_mark() {
        return;
    }
    let is_question = |instruction: &Instruction| {
        matches!(instruction, Instruction::Symbol(id, _)
            if QUESTION_MARKS.contains(&case.library.symbols()[*id].name.as_str()))
    };
    let Some(place) = case.drawings.iter().position(|it| is_question(&it.instruction)) else {
        return;
    };
    if holds!(case, "incomplete marks are inferred", case.options.infer_marks)
        && let Some(symbol) = paint(case).and_then(|paint| case.find_symbol(symbol(case, paint)))
    {
        case.drawings[place].instruction = Instruction::Symbol(symbol, None);
    }
}

fn category(case: &Case) -> Option<u32> {
    case.choice(LATERAL_CATEGORY).or_else(|| case.choice(INLAND_LATERAL_CATEGORY))
}

/// The colours that are given come first. A colour that no lateral mark has leaves the question open.
fn paint(case: &Case) -> Option<Paint> {
    let colours = Vec::from_iter(case.choices(COLOUR));
    let has = |colour| colours.contains(&colour);
    if holds!(case, "it is both red and green", has(RED) && has(GREEN)) {
        // catlam: the forks of a waterway and of a channel.
        let forks = category(case).is_none_or(|it| matches!(it, 9 | 10));
        let foremost = || one_colour(case.feature.attributes.choices(COLOUR).take(1));
        match holds!(case, "neither side is preferred", forks) {
            true => Some(Paint::Banded),
            false => by_category(case).or_else(foremost),
        }
    } else if holds!(case, "its colour is given", !colours.is_empty()) {
        one_colour(colours.into_iter())
    } else {
        by_category(case).or_else(|| by_equipment(case))
    }
}

/// Red, green or yellow, if that is the only colour besides white.
fn one_colour(colours: impl Iterator<Item = u32>) -> Option<Paint> {
    let mut colours = Vec::from_iter(colours.filter(|colour| *colour != WHITE));
    colours.dedup();
    match colours[..] {
        [RED] => Some(Paint::Red),
        [GREEN] => Some(Paint::Green),
        [YELLOW] => Some(Paint::Yellow),
        _ => None,
    }
}

fn by_category(case: &Case) -> Option<Paint> {
    let of = |feature: &Feature| {
        let choice = |attribute| feature.attributes.choice(attribute);
        choice(BUOYAGE_SYSTEM).or_else(|| choice(INLAND_BUOYAGE_SYSTEM))
    };
    let system = of(case.feature).or_else(|| case.cell.resolve(&case.feature.meta).find_map(of));
    // The systems are IALA A, IALA B and CEVNI. Only CEVNI and its kin have the categories from 5.
    let is_red = match (category(case)?, system) {
        (1 | 3, Some(1)) | (2 | 4, Some(2)) => true,
        (1 | 3, Some(2)) | (2 | 4, Some(1)) => false,
        (9 | 10, _) => return Some(Paint::Banded),
        (5 | 7 | 11 | 15 | 17 | 19 | 21, None | Some(11)) => true,
        (6 | 8 | 12 | 16 | 18 | 20 | 22, None | Some(11)) => false,
        _ => return None,
    };
    Some(if holds!(case, "its category and system make it red", is_red) {
        Paint::Red
    } else {
        Paint::Green
    })
}

/// A lateral mark's light and topmark have its colour.
fn by_equipment(case: &Case) -> Option<Paint> {
    use class::{DAYMARK, INLAND_DAYMARK, INLAND_TOPMARK, LIGHT, TOPMARK};
    let equipment = case.colocated().filter(|it| {
        matches!(it.class, LIGHT | TOPMARK | INLAND_TOPMARK | DAYMARK | INLAND_DAYMARK)
    });
    one_colour(equipment.flat_map(|it| it.attributes.choices(COLOUR)))
}

fn symbol(case: &Case, paint: Paint) -> &'static str {
    use class::{INLAND_LATERAL_BEACON, LATERAL_BEACON, WATERWAY_BEACON};
    let is_beacon =
        matches!(case.feature.class, LATERAL_BEACON | INLAND_LATERAL_BEACON | WATERWAY_BEACON);
    let [red, green, banded, yellow] = if holds!(case, "it is a beacon", is_beacon) {
        // BCNSHP: stake, withy and buoyant beacon.
        match holds!(case, "the beacon is slight", case.has(BEACON_SHAPE, &[1, 2, 7])) {
            true => ["BCNLAT21", "BCNLAT22", "BCNLAT23", "BCNSPP21"],
            false => ["BCNLAT15", "BCNLAT16", "BCNLAT23", "BCNSPP13"],
        }
    } else if holds!(case, "the buoy is a cone", is_cone(case, paint)) {
        ["BOYLAT14", "BOYLAT13", "BOYLAT25", "BOYSPP15"]
    } else {
        ["BOYLAT24", "BOYLAT23", "BOYLAT25", "BOYSPP25"]
    };
    match paint {
        Paint::Red => red,
        Paint::Green => green,
        Paint::Banded => banded,
        Paint::Yellow => yellow,
    }
}

/// By its own shape, or else by its side: cones lie to starboard, and under CEVNI are green.
fn is_cone(case: &Case, paint: Paint) -> bool {
    match (case.choice(BUOY_SHAPE), category(case)) {
        (Some(shape @ (1 | 2)), _) => shape == 1,
        (_, Some(side @ 1..=4)) => matches!(side, 2 | 4),
        _ => paint == Paint::Green,
    }
}
