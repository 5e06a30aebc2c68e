//! What is wrong with a document of notices, or with one message, in words.

use senc_navigation::notices::{BadMessage, BadNotices, Flaw};
use senc_navigation::xml::{self, BadXml, Fault};

/// How many characters of a document's own text a message shows.
const LONGEST_QUOTE: usize = 200;

fn quoted(text: &str) -> String {
    format!("{:?}", String::from_iter(text.chars().take(LONGEST_QUOTE)))
}

/// Why a document gives no notices.
pub fn bad_notices_in_words(fault: &BadNotices) -> String {
    match fault {
        BadNotices::Xml(BadXml { line, fault }) => {
            let cause = match fault {
                Fault::NotXml => {
                    "it is not XML; notices are NtS messages of edition 4.0, 5.0 or 6.0".into()
                }
                Fault::Malformed(words) => format!("it is not well-formed: {}", quoted(words)),
                Fault::CutShort(name) => format!("it ends inside {}", quoted(name)),
                Fault::SecondRoot(name) => {
                    format!("a second root, {}, follows the first", quoted(name))
                }
                Fault::Doctype => "it has a DOCTYPE, which could name other files".into(),
                Fault::TooDeep => format!("it is nested more than {} deep", xml::DEEPEST),
                Fault::MoreElementsThan(most) => format!("it has more than {most} elements"),
            };
            line.map_or_else(|| cause.clone(), |line| format!("line {line}: {cause}"))
        }
        BadNotices::NoMessage(root) => {
            format!("it holds no NtS message: its root is {}", quoted(root))
        }
        BadNotices::Refused(errors) => refusals_in_words(errors),
    }
}

/// The errors in a service's reply.
pub fn refusals_in_words(errors: &[(String, Option<String>)]) -> String {
    let each = errors.iter().take(5).map(|(code, description)| {
        let known = match code.as_str() {
            "e100" | "e120" | "e130" | "e200" => "it does not understand the request",
            "e300" => "its data are not available",
            "e310" => "too many results",
            _ => "no reason",
        };
        format!("{} ({})", quoted(code), description.as_deref().map_or(known.into(), quoted))
    });
    format!("the service answers {}", Vec::from_iter(each).join(", "))
}

/// Why a message, or a part of it, is left out.
pub fn bad_message_in_words(BadMessage { line, element, flaw, is_refused }: &BadMessage) -> String {
    let takes = |what: &str, text: &str| format!("takes {what}, not {}", quoted(text));
    let cause = match flaw {
        Flaw::Lacks(child) => format!("has no {child}"),
        Flaw::NoDate(text) => takes("a date such as 2027-03-01+01:00", text),
        Flaw::NoTime(text) => takes("a time such as 06:00:00, or 2027-03-01T06:00:00+01:00", text),
        Flaw::NoNumber(text) => takes("a number", text),
        Flaw::NoUnit(text) => takes("a unit that suits its value: cm, h or km/h", text),
        Flaw::NoPosition(text) => {
            takes("a position such as 52 23.552 N 5 57.365 E, or decimal degrees", text)
        }
        Flaw::NoCode(text) => takes("an ISRS code of 20 characters", text),
        Flaw::NoCalendar(text) => takes("an iCalendar event that starts before it ends", text),
        Flaw::NoShape => "takes a WKT point, line or polygon in degrees".into(),
        Flaw::EndsBeforeItStarts => "ends before it starts".into(),
        Flaw::MoreLimitationsThan(most) => format!("makes more than {most} limitations"),
        Flaw::OldEdition => "is of an edition before 4.0".into(),
    };
    let outcome =
        if *is_refused { "the message is left out" } else { "the message is used without it" };
    format!("line {line}: {} {cause}; {outcome}", quoted(element))
}
