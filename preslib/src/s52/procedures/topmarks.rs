//! TOPMAR01, and the inland TOPMARI1 and DAYMAR01, which show the real shape and colour.

use senc_model::attribute::{COLOUR, COLOUR_PATTERN, MOORING_CATEGORY, TOPMARK_SHAPE};
use senc_model::class;

use crate::s52::case::Case;
use crate::s52::trace::holds;

const WHITE: u32 = 1;
const BLACK: u32 = 2;
const RED: u32 = 3;
const GREEN: u32 = 4;
const YELLOW: u32 = 6;
const BORDER: u32 = 6;

pub(super) fn draw(case: &mut Case) {
    let shape = case.choice(TOPMARK_SHAPE);
    if !holds!(case, "its shape is given", shape.is_some()) {
        return case.symbol("QUESMRK1");
    }
    let (floating, rigid) = match shape.unwrap_or_default() {
        1 | 24 | 29 => ("TOPMAR02", "TOPMAR22"),
        2 | 25 => ("TOPMAR04", "TOPMAR24"),
        3 | 18 | 26 | 32 => ("TOPMAR10", "TOPMAR30"),
        4 => ("TOPMAR12", "TOPMAR32"),
        5 | 19 | 21 => ("TOPMAR13", "TOPMAR33"),
        6 | 20 | 22 | 23 => ("TOPMAR14", "TOPMAR34"),
        7 => ("TOPMAR65", "TOPMAR85"),
        8 | 27 | 30 => ("TOPMAR17", "TOPMAR86"),
        9 => ("TOPMAR16", "TOPMAR36"),
        10 => ("TOPMAR08", "TOPMAR28"),
        11 => ("TOPMAR07", "TOPMAR27"),
        12 | 31 => ("TOPMAR14", "TOPMAR14"),
        13 => ("TOPMAR05", "TOPMAR25"),
        14 => ("TOPMAR06", "TOPMAR26"),
        15 => ("TMARDEF2", "TOPMAR88"),
        16 => ("TMARDEF2", "TOPMAR87"),
        28 => ("TOPMAR18", "TOPMAR89"),
        _ => ("TMARDEF2", "TMARDEF1"),
    };
    case.symbol(if floats(case) { floating } else { rigid });
}

pub(super) fn draw_inland(case: &mut Case) {
    let symbol = case.choice(TOPMARK_SHAPE).and_then(|shape| inland_symbol(case, shape));
    match (holds!(case, "an inland shape and colour", symbol.is_some()), symbol) {
        (true, Some(symbol)) => case.symbol(symbol),
        _ => draw(case),
    }
}

fn inland_symbol(case: &Case, shape: u32) -> Option<&'static str> {
    let mut colours: Vec<u32> = case.choices(COLOUR).collect();
    colours.sort_unstable();
    colours.dedup();
    if floats(case) {
        return match (shape, &colours[..]) {
            (5, [RED]) => Some("TOPMA114"),
            (1, [GREEN]) => Some("TOPMA115"),
            (5 | 6, [WHITE, RED]) => Some("TOPMA116"),
            (3, [RED, GREEN]) => Some("TOPMA117"),
            _ => None,
        };
    }
    let border = holds!(case, "it has a border", case.has(COLOUR_PATTERN, &[BORDER]));
    Some(match (shape, &colours[..]) {
        (2 | 25, [RED]) => "TOPMA100",
        (2 | 25, [WHITE, RED]) => "TOPMA101",
        (1 | 24, [GREEN]) => "TOPMA102",
        (1 | 24, [WHITE, GREEN]) => "TOPMA103",
        (10, [RED, GREEN]) if !border => "TOPMA104",
        (10, [RED, GREEN] | [WHITE, RED, GREEN]) => "TOPMA105",
        (6 | 19, [WHITE, RED]) if !border => "TOPMA106",
        (6 | 19, [WHITE, RED]) => "TOPMA107",
        (12, [WHITE, GREEN]) if !border => "TOPMA108",
        (12, [WHITE, GREEN]) => "TOPMA109",
        (6 | 19, [BLACK, YELLOW]) => "TOPMA110",
        (8, [YELLOW]) => "TOPMA111",
        (12, [BLACK, YELLOW]) => "TOPMA112",
        (7, [YELLOW]) => "TOPMA113",
        _ => return None,
    })
}

fn floats(case: &Case) -> bool {
    let daymark = matches!(case.feature.class, class::DAYMARK | class::INLAND_DAYMARK);
    let platform = case.colocated().any(|other| match other.class {
        class::MOORING_FACILITY => other.attributes.has_any(MOORING_CATEGORY, &[7]),
        class::LIGHT_FLOAT | class::LIGHT_VESSEL => true,
        class => class.acronym().get(..3).is_some_and(|start| start.eq_ignore_ascii_case("BOY")),
    });
    holds!(case, "it is on a floating platform", platform && !daymark)
}
