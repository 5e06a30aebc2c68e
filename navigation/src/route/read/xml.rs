//! XML as route files need it, with its faults in their terms.

use super::{BadFile, Fault, Limit, Place};
pub(super) use crate::xml::Element;
use crate::xml::{self, BadXml};

impl Element {
    /// The child of a name, where a second one would contradict it.
    pub(super) fn only(&self, name: &str) -> Result<Option<&Self>, BadFile> {
        let mut found = self.children(name);
        match (found.next(), found.next()) {
            (_, Some(second)) => Err(Fault::Repeated(name.to_owned()).at(second.place())),
            (first, None) => Ok(first),
        }
    }

    pub(super) fn place(&self) -> Place {
        Place { line: Some(self.line), ..Place::default() }
    }

    /// Its place, as a part of some waypoint.
    pub(super) fn place_in(&self, waypoint: Option<&str>) -> Place {
        Place { waypoint: waypoint.map(str::to_owned), ..self.place() }
    }
}

/// The root of a document.
pub(super) fn parse(text: &str) -> Result<Element, BadFile> {
    xml::parse(text, Limit::Elements.most()).map_err(|BadXml { line, fault }| {
        let fault = match fault {
            xml::Fault::NotXml => Fault::OtherFormat { root: None },
            xml::Fault::Malformed(words) => Fault::Xml(words),
            xml::Fault::CutShort(name) => Fault::CutShort(name),
            xml::Fault::SecondRoot(name) => Fault::Repeated(name),
            xml::Fault::Doctype => Fault::Doctype,
            xml::Fault::TooDeep => Fault::Exceeds(Limit::Depth),
            xml::Fault::MoreElementsThan(_) => Fault::Exceeds(Limit::Elements),
        };
        fault.at(Place { line, ..Place::default() })
    })
}
