//! RESTRN01, RESCSP02 and RESARE04: areas where something is forbidden or limited.

use senc_model::attribute::{RESTRICTED_AREA_CATEGORY, RESTRICTION};
use senc_model::catalogue::Edition;

use crate::drawing::Dashing::Dashed;
use crate::options::Boundaries;
use crate::s52::case::{Case, Line};
use crate::s52::trace::holds;

/// The kinds of restriction, from the most pressing.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Kind {
    Entry,
    Anchoring,
    Fishing,
    OwnShip,
    Information,
}

const CAUTION_CATEGORIES: [u32; 11] = [1, 8, 9, 12, 14, 18, 19, 21, 24, 25, 26];
const NATURE_CATEGORIES: [u32; 8] = [4, 5, 6, 7, 10, 20, 22, 23];

fn kind(restriction: u32, edition: Edition) -> Option<Kind> {
    Some(match restriction {
        // Edition 1.02 used these for overtaking, berthing, turning and speed.
        16..=26 if edition == Edition::FIRST => Kind::OwnShip,
        7 | 8 | 14 => Kind::Entry,
        1 | 2 => Kind::Anchoring,
        3..=6 | 24 => Kind::Fishing,
        13 | 16 | 17 | 23 | 25..=38 => Kind::OwnShip,
        9..=12 | 15 | 18..=22 | 40 | 41 => Kind::Information,
        _ => return None,
    })
}

/// RESTRN01 with RESCSP02: one centred symbol, and no boundary.
pub(super) fn draw_symbol(case: &mut Case) {
    if holds!(case, "the area has a restriction", case.value(RESTRICTION).is_some()) {
        let (stem, suffix) = symbol(case, false, false);
        case.symbol(&format!("{stem}{suffix}"));
    }
}

/// RESARE04.
pub(super) fn draw_restricted_area(case: &mut Case) {
    let category = |wanted| case.has(RESTRICTED_AREA_CATEGORY, wanted);
    let caution = holds!(case, "a category for caution", category(&CAUTION_CATEGORIES));
    let nature = holds!(case, "a category of nature", category(&NATURE_CATEGORIES));
    let (stem, suffix) =
        if holds!(case, "its restriction is given", case.value(RESTRICTION).is_some()) {
            let (stem, suffix) = symbol(case, caution, nature);
            if !matches!(stem, "INFARE" | "RSRDEF") {
                case.display.priority = 6;
            }
            (stem, suffix)
        } else {
            match (caution, nature) {
                (true, true) => ("CTYARE", 71),
                (true, false) => ("CTYARE", 51),
                (false, true) => ("INFARE", 51),
                (false, false) => ("RSRDEF", 51),
            }
        };
    case.symbol(&format!("{stem}{suffix}"));
    if holds!(case, "boundaries are plain", case.options.boundaries == Boundaries::Plain) {
        case.stroke(Line::Simple(Dashed, 2, "CHMGD"));
    } else {
        case.stroke(Line::Complex(match stem {
            "ENTRES" => "ENTRES51",
            "ACHRES" => "ACHRES51",
            "FSHRES" => "FSHRES51",
            _ => "CTYARE51",
        }));
    }
}

/// The most pressing restriction, with "!" (61) or "i" (71) if there is more to know.
fn symbol(case: &Case, caution: bool, nature: bool) -> (&'static str, u8) {
    let kinds = case.choices(RESTRICTION).filter_map(|restriction| kind(restriction, case.edition));
    let has = |wanted| kinds.clone().any(|kind| kind == wanted);
    let (first, stem) = if holds!(case, "entry is restricted", has(Kind::Entry)) {
        (Kind::Entry, "ENTRES")
    } else if holds!(case, "anchoring is restricted", has(Kind::Anchoring)) {
        (Kind::Anchoring, "ACHRES")
    } else if holds!(case, "fishing is restricted", has(Kind::Fishing)) {
        (Kind::Fishing, "FSHRES")
    } else if holds!(case, "the ship's conduct is restricted", has(Kind::OwnShip)) {
        (Kind::OwnShip, "CTYARE")
    } else if holds!(case, "the restriction is only for information", has(Kind::Information)) {
        return ("INFARE", 51);
    } else {
        return ("RSRDEF", 51);
    };
    let further = caution || kinds.clone().any(|kind| first < kind && kind <= Kind::OwnShip);
    if first != Kind::OwnShip && holds!(case, "there is a further restriction", further) {
        (stem, 61)
    } else if holds!(case, "there is further information", nature || has(Kind::Information)) {
        (stem, 71)
    } else {
        (stem, 51)
    }
}
