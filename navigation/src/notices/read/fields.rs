//! The plain values of a message, and what all its parts take from its heading.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::fmt::temporal::DateTimeParser;
use jiff::tz::TimeZone;
use senc_charts::attachments::zone_of_code;

use super::{BadMessage, Flaw, periods};
use crate::notices::period::Period;
use crate::xml::Element;

pub(super) struct Context<'a> {
    pub(super) identification: &'a Element,
    pub(super) country: &'a str,
    pub(super) language: Option<&'a str>,
    pub(super) issued: Timestamp,
    /// That of the country, or else the offset at which the message was issued.
    pub(super) zone: TimeZone,
    pub(super) validity: Period,
    /// The longitude and latitude of the place that is being read.
    pub(super) sun_at: Option<[f64; 2]>,
    faults: Vec<BadMessage>,
}

impl<'a> Context<'a> {
    pub(super) fn new(identification: &'a Element, message: &Element) -> Result<Self, BadMessage> {
        if message.child("year").is_some() || identification.child("time_issue").is_some() {
            return Err(refusal(message, Flaw::OldEdition));
        }
        let country = identification.text_of("country_code").unwrap_or_default();
        let issue = required(identification, "date_issue")?;
        let offset = || {
            let written = jiff::fmt::temporal::Pieces::parse(issue.text()?).ok()?;
            written.to_numeric_offset().map(TimeZone::fixed)
        };
        let zone = zone_of_code(country).or_else(offset).unwrap_or(TimeZone::UTC);
        Ok(Self {
            identification,
            country,
            language: identification.text_of("language_code"),
            issued: value(issue, Flaw::NoTime, |text| instant(text, &zone))?,
            validity: periods::read(required(message, "validity_period")?, &zone, None)?,
            sun_at: None,
            faults: Vec::new(),
            zone,
        })
    }

    pub(super) fn instant(&self, text: &str) -> Option<Timestamp> {
        instant(text, &self.zone)
    }

    /// Notes a fault that the message can do without.
    pub(super) fn forgive(&mut self, element: &Element, flaw: Flaw) {
        self.faults.push(BadMessage { is_refused: false, ..refusal(element, flaw) });
    }

    pub(super) fn take_faults(&mut self) -> Vec<BadMessage> {
        std::mem::take(&mut self.faults)
    }
}

pub(super) fn refusal(element: &Element, flaw: Flaw) -> BadMessage {
    BadMessage { line: element.line, element: element.name.clone(), flaw, is_refused: true }
}

pub(super) fn required<'a>(
    parent: &'a Element,
    name: &'static str,
) -> Result<&'a Element, BadMessage> {
    parent.child(name).ok_or_else(|| refusal(parent, Flaw::Lacks(name)))
}

pub(super) fn value<T>(
    element: &Element,
    flaw: fn(String) -> Flaw,
    read: impl FnOnce(&str) -> Option<T>,
) -> Result<T, BadMessage> {
    let text = element.text().unwrap_or_default();
    read(text).ok_or_else(|| refusal(element, flaw(text.to_owned())))
}

/// The value of a child that may be missing or blank.
pub(super) fn optional<T>(
    parent: &Element,
    name: &str,
    flaw: fn(String) -> Flaw,
    read: impl FnOnce(&str) -> Option<T>,
) -> Result<Option<T>, BadMessage> {
    parent.child(name).filter(|it| it.text().is_some()).map(|it| value(it, flaw, read)).transpose()
}

pub(super) fn text(parent: &Element, name: &str) -> Option<String> {
    parent.text_of(name).map(str::to_owned)
}

pub(super) fn code(parent: &Element, name: &str) -> Option<String> {
    parent.text_of(name).map(str::to_ascii_uppercase)
}

pub(super) fn flag(parent: &Element, name: &str) -> bool {
    parent.text_of(name).is_some_and(|it| it == "1" || it.eq_ignore_ascii_case("true"))
}

/// The day is local, so its offset adds nothing.
pub(super) fn date(text: &str) -> Option<Date> {
    let (day, offset) = text.split_at_checked(10)?;
    let is_offset = matches!(offset, "" | "Z")
        || offset.starts_with('T')
        || DateTimeParser::new().parse_time_zone(offset).is_ok();
    day.parse().ok().filter(|_| is_offset)
}

pub(super) fn instant(text: &str, zone: &TimeZone) -> Option<Timestamp> {
    text.parse().ok().or_else(|| zone.to_timestamp(text.parse().ok()?).ok())
}
