//! NOTMRKI1: the simple symbol for one notice mark, or for a stack at one position.

use senc_model::attribute::NOTICE_MARK_FUNCTION;
use senc_model::class;

use crate::s52::case::Case;
use crate::s52::trace::holds;

pub(super) fn draw(case: &mut Case) {
    case.symbol(symbol(case));
}

pub(super) fn symbol(case: &Case) -> &'static str {
    let others = case.colocated().filter(|other| other.class == class::NOTICE_MARK);
    let functions = (others.clone().chain([case.feature]))
        .map(|mark| mark.attributes.choice(NOTICE_MARK_FUNCTION));
    let prohibits = functions.clone().any(|function| function == Some(1));
    // A mark of unknown function may well oblige, so it never counts as mere information.
    let informs = functions.clone().all(|function| matches!(function, Some(4 | 5)));
    let (single, stack) = if holds!(case, "a mark prohibits", prohibits) {
        ("NOTMRK01", "NOTMRK04")
    } else if holds!(case, "the marks only recommend or inform", informs) {
        ("NOTMRK03", "NOTMRK06")
    } else {
        ("NOTMRK02", "NOTMRK05")
    };
    let several = holds!(case, "several marks share the position", others.count() > 0);
    if several { stack } else { single }
}
