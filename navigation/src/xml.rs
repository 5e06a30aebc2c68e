//! An XML document as a tree of bounded size.
//!
//! Namespaces are dropped, since producers disagree on them and some leave prefixes undeclared.

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

/// Of elements within elements.
pub const DEEPEST: usize = 32;

#[derive(Clone, Debug, PartialEq)]
pub struct BadXml {
    /// Counted from 1.
    pub line: Option<usize>,
    pub fault: Fault,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    NotXml,
    /// With the library's words.
    Malformed(String),
    /// The text ends inside this element.
    CutShort(String),
    SecondRoot(String),
    /// A document type declaration, which could name other files or change what the text means.
    Doctype,
    TooDeep,
    MoreElementsThan(usize),
}

pub(crate) struct Element {
    pub(crate) name: String,
    pub(crate) line: usize,
    attributes: Vec<(String, String)>,
    text: String,
    children: Vec<Element>,
}

impl Element {
    /// Trimmed. A blank one counts as missing.
    pub(crate) fn attribute(&self, name: &str) -> Option<&str> {
        filled(&self.attributes.iter().find(|it| it.0 == name)?.1)
    }

    /// The trimmed text of a child. A blank one counts as missing.
    pub(crate) fn text_of(&self, name: &str) -> Option<&str> {
        self.child(name)?.text()
    }

    pub(crate) fn children(&self, name: &str) -> impl Iterator<Item = &Self> {
        self.children.iter().filter(move |child| child.name == name)
    }

    pub(crate) fn child(&self, name: &str) -> Option<&Self> {
        self.children(name).next()
    }

    /// Its own text, trimmed. A blank one counts as missing.
    pub(crate) fn text(&self) -> Option<&str> {
        filled(&self.text)
    }

    pub(crate) fn all_children(&self) -> &[Self] {
        &self.children
    }
}

/// The root of a document.
pub(crate) fn parse(text: &str, most_elements: usize) -> Result<Element, BadXml> {
    if !text.trim_start().starts_with('<') {
        return Err(BadXml { line: None, fault: Fault::NotXml });
    }
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut tree, mut line, mut counted) = (Tree { most_elements, ..Tree::default() }, 1, 0);
    loop {
        let start = reader.buffer_position() as usize;
        let passed = text.as_bytes().get(counted..start).unwrap_or_default();
        line += passed.iter().filter(|&&byte| byte == b'\n').count();
        counted = start;
        let here = |fault| BadXml { line: Some(line), fault };
        match reader.read_event().map_err(malformed) {
            Ok(Event::Eof) => return tree.finish().map_err(here),
            event => event.and_then(|it| tree.add(it, line)).map_err(here)?,
        }
    }
}

#[derive(Default)]
struct Tree {
    /// The elements that have begun and not ended, outermost first.
    open: Vec<Element>,
    root: Option<Element>,
    elements: usize,
    most_elements: usize,
}

impl Tree {
    fn add(&mut self, event: Event, line: usize) -> Result<(), Fault> {
        match event {
            Event::Start(tag) => self.begin(element(&tag, line)?)?,
            Event::End(_) => self.end(),
            Event::Text(text) => self.write(&text.decode().map_err(malformed)?),
            Event::CData(text) => self.write(&text.decode().map_err(malformed)?),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", name.decode().map_err(malformed)?);
                // An entity of HTML in a description moves nothing, so it stays as it is.
                self.write(unescape(&reference).as_deref().unwrap_or(&reference));
            }
            Event::DocType(_) => return Err(Fault::Doctype),
            _ => {}
        }
        Ok(())
    }

    fn begin(&mut self, element: Element) -> Result<(), Fault> {
        if self.root.is_some() {
            return Err(Fault::SecondRoot(element.name));
        }
        self.open.push(element);
        self.elements += 1;
        if self.open.len() > DEEPEST {
            return Err(Fault::TooDeep);
        } else if self.elements > self.most_elements {
            return Err(Fault::MoreElementsThan(self.most_elements));
        }
        Ok(())
    }

    fn write(&mut self, text: &str) {
        if let Some(element) = self.open.last_mut() {
            element.text.push_str(text);
        }
    }

    fn end(&mut self) {
        let ended = self.open.pop();
        match self.open.last_mut() {
            Some(parent) => parent.children.extend(ended),
            None => self.root = ended,
        }
    }

    fn finish(mut self) -> Result<Element, Fault> {
        match self.open.pop() {
            Some(element) => Err(Fault::CutShort(element.name)),
            None => self.root.ok_or(Fault::NotXml),
        }
    }
}

fn element(tag: &BytesStart, line: usize) -> Result<Element, Fault> {
    let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(malformed)?;
        if attribute.key.as_namespace_binding().is_none() {
            let value = attribute.normalized_value(XmlVersion::Implicit1_0).map_err(malformed)?;
            attributes.push((string(attribute.key.local_name().as_ref()), value.into_owned()));
        }
    }
    let name = string(tag.local_name().as_ref());
    Ok(Element { name, line, attributes, text: String::new(), children: Vec::new() })
}

fn filled(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|it| !it.is_empty())
}

fn malformed(cause: impl ToString) -> Fault {
    Fault::Malformed(cause.to_string())
}
