//! The mark on features that carry a note or an attached file.

use senc_model::attribute::{
    INFORMATION, NATIONAL_INFORMATION, NATIONAL_TEXT_FILE, PICTURE, TEXT_FILE,
};

use crate::drawing::{Category, Display, group};
use crate::s52::case::Case;
use crate::s52::trace::holds;

pub(super) fn draw(case: &mut Case) {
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
