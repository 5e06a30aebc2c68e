//! Text that stays text in a report's HTML and XML.

pub(crate) fn escaped(text: &str) -> String {
    quick_xml::escape::escape(senc_model::text::fit_for_markup(text)).into_owned()
}
