//! The marks on features that carry a note or an attached file, or that depend on the date.

use senc_model::attribute::{
    DATE_END, DATE_START, INFORMATION, NATIONAL_INFORMATION, NATIONAL_TEXT_FILE, PICTURE,
    SEASON_END, SEASON_START, TEXT_FILE,
};

use crate::drawing::{Category, Display, group};
use crate::s52::case::Case;
use crate::s52::trace::holds;

pub(super) fn draw(case: &mut Case) {
    mark_dates(case);
    mark_notes(case);
}

fn mark_dates(case: &mut Case) {
    let is_dated = || {
        [DATE_START, DATE_END, SEASON_START, SEASON_END].iter().any(|it| case.value(*it).is_some())
    };
    if case.options.date_marks && holds!(case, "it depends on the date", is_dated()) {
        let display = Display::new(8, Category::All, group::DATE_DEPENDENT);
        case.draw_with(display, |case| case.symbol("CHDATD01"));
    }
}

fn mark_notes(case: &mut Case) {
    if !case.options.info_marks {
        return;
    }
    let any = |attributes: &[_]| attributes.iter().any(|it| case.value(*it).is_some());
    let group = if holds!(case, "it has a note", any(&[INFORMATION, NATIONAL_INFORMATION])) {
        group::NOTES
    } else if holds!(case, "it has a file", any(&[TEXT_FILE, NATIONAL_TEXT_FILE, PICTURE])) {
        group::ATTACHED_FILES
    } else {
        return;
    };
    case.draw_with(Display::new(8, Category::All, group), |case| case.symbol("INFORM01"));
}
