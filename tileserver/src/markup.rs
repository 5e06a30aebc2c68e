//! Writing XML and HTML, with all text and attribute values escaped.

use std::fmt::Display;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesStart, BytesText, Event};
use senc_model::text::fit_for_markup;

type Attributes<'a> = &'a [(&'a str, &'a str)];

/// A document that is being written.
pub(crate) struct Markup(Writer<Vec<u8>>);

impl Markup {
    pub(crate) fn xml() -> Self {
        let mut document = Self::new();
        document.write(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
        document
    }

    /// A whole HTML page. `style` is CSS, which goes in unescaped and so must be the program's own.
    pub(crate) fn html_page(title: &str, style: &str, body: impl FnOnce(&mut Self)) -> Vec<u8> {
        let mut page = Self::new();
        page.doctype("html");
        page.element_with("html", &[("lang", "en")], |page| {
            page.element("head", |page| {
                page.empty("meta", &[("charset", "utf-8")]);
                page.empty("meta", &[("name", "viewport"), ("content", "width=device-width")]);
                page.leaf("title", title);
                page.element("style", |it| it.write(Event::Text(BytesText::from_escaped(style))));
            });
            page.element("body", body);
        });
        page.finish()
    }

    fn new() -> Self {
        Self(Writer::new_with_indent(Vec::new(), b' ', 1))
    }

    pub(crate) fn doctype(&mut self, declaration: &str) {
        self.write(Event::DocType(BytesText::from_escaped(declaration)));
    }

    pub(crate) fn element(&mut self, name: &str, content: impl FnOnce(&mut Self)) {
        self.element_with(name, &[], content);
    }

    pub(crate) fn element_with(
        &mut self,
        name: &str,
        attributes: Attributes,
        content: impl FnOnce(&mut Self),
    ) {
        let start = tag(name, attributes);
        self.write(Event::Start(start.borrow()));
        content(self);
        self.write(Event::End(start.to_end()));
    }

    /// An element that holds only text.
    pub(crate) fn leaf(&mut self, name: &str, text: impl Display) {
        self.element(name, |it| it.text(text));
    }

    /// An element with attributes and no content.
    pub(crate) fn empty(&mut self, name: &str, attributes: Attributes) {
        self.write(Event::Empty(tag(name, attributes)));
    }

    pub(crate) fn text(&mut self, text: impl Display) {
        self.write(Event::Text(BytesText::new(&fit_for_markup(&text.to_string()))));
    }

    pub(crate) fn finish(self) -> Vec<u8> {
        let mut bytes = self.0.into_inner();
        bytes.push(b'\n');
        bytes
    }

    fn write(&mut self, event: Event) {
        self.0.write_event(event).expect("writing to memory does not fail");
    }
}

fn tag<'a>(name: &'a str, attributes: Attributes) -> BytesStart<'a> {
    let mut tag = BytesStart::new(name);
    for (name, value) in attributes {
        tag.push_attribute((*name, fit_for_markup(value).as_str()));
    }
    tag
}

#[test]
fn markup_and_control_characters_stay_text() {
    let (mut document, hostile) = (Markup::new(), "<b>\"&\u{1}é");
    document.element_with("a", &[("href", hostile)], |it| it.text(hostile));
    let escaped = "&lt;b&gt;&quot;&amp;\u{fffd}é";
    let expected = format!("<a href=\"{escaped}\">{escaped}</a>\n");
    assert_eq!(String::from_utf8(document.finish()).unwrap(), expected);
}
