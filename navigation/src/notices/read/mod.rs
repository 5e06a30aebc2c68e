//! Reading NtS messages of editions 4.0, 5.0 and 6.0. Their elements tell them apart, so namespaces
//! do not matter.

mod fields;
mod limitations;
mod locations;
mod periods;
mod water;

use std::sync::Arc;

use fields::{Context, code, text};
use jiff::Timestamp;
use senc_model::names;

use super::notice::{Contact, Kind, Notice, Part};
use crate::levels::GaugeTable;
use crate::xml::{self, BadXml, Element};

const MOST_ELEMENTS: usize = 1_000_000;
/// Of places times limitations in one notice.
const MOST_LIMITATIONS: usize = 10_000;

/// What one document holds.
#[derive(Clone, Debug, Default)]
pub struct Messages {
    pub notices: Vec<Arc<Notice>>,
    /// From its water messages.
    pub gauges: GaugeTable,
    /// How many messages are about the weather, and are passed over.
    pub weather: usize,
    pub faults: Vec<BadMessage>,
}

/// A document that cannot be read at all.
#[derive(Clone, Debug, PartialEq)]
pub enum BadNotices {
    Xml(BadXml),
    /// It has this root, and no message.
    NoMessage(String),
    /// A service's error codes, each with any description; or a SOAP fault's words.
    Refused(Vec<(String, Option<String>)>),
}

/// A fault in one message.
#[derive(Clone, Debug, PartialEq)]
pub struct BadMessage {
    pub line: usize,
    pub element: String,
    pub flaw: Flaw,
    /// If not, the message is used without this element.
    pub is_refused: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Flaw {
    /// It lacks this child.
    Lacks(&'static str),
    NoDate(String),
    NoTime(String),
    NoNumber(String),
    NoUnit(String),
    NoPosition(String),
    NoCode(String),
    NoCalendar(String),
    NoShape,
    EndsBeforeItStarts,
    MoreLimitationsThan(usize),
    /// Edition 3.0 or older.
    OldEdition,
}

impl Messages {
    /// Reads one message, a list of them, or a service's reply as it was saved.
    pub fn read(bytes: &[u8]) -> Result<Self, BadNotices> {
        let (root, mut messages) = (parse(bytes)?, Self::default());
        match messages.gather(&root) {
            0 if find(&root, "get_messages_result").is_none() => {
                Err(BadNotices::NoMessage(root.name))
            }
            _ => Ok(messages),
        }
    }

    pub fn append(&mut self, other: Self) {
        self.notices.extend(other.notices);
        self.gauges.append(other.gauges);
        self.weather += other.weather;
        self.faults.extend(other.faults);
    }

    /// Adds the messages within an element, and counts them.
    pub(super) fn gather(&mut self, element: &Element) -> usize {
        let Some(identification) = element.child("identification") else {
            return element.all_children().iter().map(|child| self.gather(child)).sum();
        };
        for message in element.all_children() {
            let read = |context: &mut Context, all: &mut Self| {
                match message.name.as_str() {
                    "ftm" => all.notices.push(fairway(message, context)?.into()),
                    "icem" => all.notices.push(ice(message, context)?.into()),
                    "wrm" => water::read(message, context, all)?,
                    _ => all.weather += 1,
                }
                Ok(context.take_faults())
            };
            if ["ftm", "icem", "wrm", "werm"].contains(&message.name.as_str()) {
                let outcome = Context::new(identification, message)
                    .and_then(|mut context| read(&mut context, self));
                self.faults.extend(outcome.unwrap_or_else(|refusal| vec![refusal]));
            }
        }
        1
    }
}

pub(super) fn parse(bytes: &[u8]) -> Result<Element, BadNotices> {
    xml::parse(&senc_model::text::decode_lines(bytes), MOST_ELEMENTS).map_err(BadNotices::Xml)
}

/// The first element of a name, at any depth.
pub(super) fn find<'a>(element: &'a Element, name: &str) -> Option<&'a Element> {
    let within = || element.all_children().iter().find_map(|child| find(child, name));
    if element.name == name { Some(element) } else { within() }
}

fn fairway(message: &Element, context: &mut Context) -> Result<Notice, BadMessage> {
    let mut notice = heading(message, Kind::Fairway, context)?;
    let audiences = limitations::audiences(message);
    let mut count = 0;
    for group in message.all_children() {
        let places = match group.name.as_str() {
            "fairway_section" | "object" => vec![group],
            "ftm_limitation_group" => {
                group.children("network_part").chain(group.children("object")).collect()
            }
            _ => continue,
        };
        let locations = Vec::from_iter(places.iter().map(|it| locations::read(it, context)));
        context.sun_at = locations.iter().flat_map(|it| &it.ends).find_map(|it| it.position);
        let limitations: Arc<[_]> = limitations::read(group, &audiences, context)?.into();
        count += locations.len() * limitations.len();
        if count > MOST_LIMITATIONS {
            return Err(fields::refusal(group, Flaw::MoreLimitationsThan(MOST_LIMITATIONS)));
        }
        let part = |location| Part { location, limitations: limitations.clone() };
        notice.parts.extend(locations.into_iter().map(part));
    }
    Ok(notice)
}

fn ice(message: &Element, context: &mut Context) -> Result<Notice, BadMessage> {
    let mut notice = heading(message, Kind::Ice, context)?;
    let place = message.child("fairway_section").or(message.child("network_part"));
    let place = place.ok_or_else(|| fields::refusal(message, Flaw::Lacks("fairway_section")))?;
    let measured = |it: &&Element| it.text_of("measuredate").and_then(|it| context.instant(it));
    let report = message.children("ice_condition").max_by_key(measured);
    let limitations = report.map(|it| limitations::ice(it, context)).into_iter().collect();
    notice.parts.push(Part { location: locations::read(place, context), limitations });
    notice.reason = Some("ICE".into());
    Ok(notice)
}

/// All of a notice but its places.
fn heading(message: &Element, kind: Kind, context: &Context) -> Result<Notice, BadMessage> {
    let subject = code(message, "subject_code");
    let (id, serial) = match message.child("nts_number") {
        Some(number) => number_of(number, kind, context)?,
        None if kind == Kind::Depth => (String::new(), 0),
        None => return Err(fields::refusal(message, Flaw::Lacks("nts_number"))),
    };
    let language =
        |it: &Element| it.attribute("language").or(context.language).map(str::to_lowercase);
    let texts =
        message.children("contents").filter_map(|it| Some((language(it), it.text()?.to_owned())));
    let source = message.text_of("source").or(context.identification.text_of("source"));
    Ok(Notice {
        id,
        kind,
        serial,
        issued: context.issued,
        is_withdrawn: subject.as_deref() == Some("CANCEL")
            || fields::flag(message, "notice_withdrawn"),
        subject,
        reason: code(message, "reason_code"),
        source: source.map(str::to_owned),
        texts: texts.collect(),
        contacts: message.children("communication").flat_map(contacts).collect(),
        validity: context.validity.span().unwrap_or([Timestamp::MIN, Timestamp::MAX]),
        zone: context.zone.clone(),
        parts: Vec::new(),
    })
}

/// Its id and its serial number.
fn number_of(number: &Element, kind: Kind, context: &Context) -> Result<(String, u32), BadMessage> {
    let whole = |name| {
        let field = fields::required(number, name)?;
        fields::value(field, Flaw::NoNumber, |text| text.parse::<u32>().ok())
    };
    let kind = match kind {
        Kind::Fairway => "FTM",
        Kind::Ice => "ICEM",
        Kind::Depth => "WRM",
    };
    let organisation = fields::required(number, "organisation")?.text().unwrap_or_default();
    let [country, organisation] =
        [context.country, organisation].map(|it| names::words(it).join("_"));
    let id = format!("{kind}-{country}-{organisation}-{}-{}", whole("year")?, whole("number")?);
    Ok((id.to_uppercase(), whole("serial_number")?))
}

fn contacts(communication: &Element) -> Vec<Contact> {
    let means = Vec::from_iter(communication.children("communication_means"));
    let contact = |means: &Element| Contact {
        duty: code(communication, "reporting_code"),
        medium: code(communication, "communication_code"),
        address: text(means, "number"),
        label: text(means, "label"),
        remark: text(means, "remark"),
    };
    if means.is_empty() {
        vec![contact(communication)]
    } else {
        means.into_iter().map(contact).collect()
    }
}
