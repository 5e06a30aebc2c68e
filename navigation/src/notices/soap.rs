//! What to ask an NtS web service, page by page, and what its replies mean.

use jiff::ToSpan;
use jiff::civil::Date;

use super::read::{self, BadNotices, Messages};
use crate::xml::Element;

/// Rijkswaterstaat gives no more.
const PAGE: usize = 100;
/// The service has no such type of message, or the page is past the last.
const HARMLESS: [&str; 3] = ["e010", "e110", "e030"];

/// A version of the service's WSDL.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    /// 2.0.4.0, for edition 4.0.
    Second,
    /// 3.0.5.0, for edition 5.0.
    Third,
}

pub const MESSAGE_TYPES: [&str; 3] = ["FTM", "ICEM", "WRM"];

pub struct Page {
    pub messages: Messages,
    /// The offset of the next page, if there may be one.
    pub next: Option<usize>,
    /// Errors that came beside the messages, so that some may be missing.
    pub errors: Vec<(String, Option<String>)>,
}

impl Service {
    pub const ALL: [Self; 2] = [Self::Second, Self::Third];

    /// The `SOAPAction` header.
    pub fn action(self) -> &'static str {
        match self {
            Self::Second => "\"http://www.ris.eu/nts.ms/get_messages\"",
            Self::Third => "\"get_messages\"",
        }
    }

    /// Asks for the messages that are valid from the day before `today` until a year on.
    pub fn request(self, message_type: &str, today: Date, offset: usize) -> String {
        let [service, schema] = match self {
            Self::Second => ["http://www.ris.eu/nts.ms/2.0.4.0", "http://www.ris.eu/nts/4.0.4.0"],
            Self::Third => [
                "https://ris.cesni.eu/_assets/NtS_MS/3.0.5.0",
                "https://ris.cesni.eu/_assets/NtS_XSD/5.0.5.0",
            ],
        };
        let [from, to] = [-1, 366].map(|days| today.saturating_add(days.days()));
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>
<get_messages_query xmlns="{service}" xmlns:nts="{schema}">
<message_type>{message_type}</message_type>
<validity_period><nts:date_start>{from}</nts:date_start><nts:date_end>{to}</nts:date_end></validity_period>
<paging_request><offset>{offset}</offset><limit>{PAGE}</limit><total_count>true</total_count></paging_request>
</get_messages_query>
</soap:Body></soap:Envelope>"#
        )
    }
}

impl Page {
    /// The reply to the request for an offset.
    pub fn read(bytes: &[u8], offset: usize) -> Result<Self, BadNotices> {
        let root = read::parse(bytes)?;
        if let Some(fault) = read::find(&root, "Fault") {
            let words = ["faultstring", "Text"].iter().find_map(|it| read::find(fault, it)?.text());
            return Err(BadNotices::Refused(vec![("Fault".into(), words.map(str::to_owned))]));
        }
        let result = read::find(&root, "get_messages_result");
        let result = result.ok_or_else(|| BadNotices::NoMessage(root.name.clone()))?;
        let error = |it: &Element| {
            let code = it.text_of("error_code").or(it.text()).unwrap_or_default();
            (code.to_owned(), it.text_of("error_description").map(str::to_owned))
        };
        let mut errors = Vec::from_iter(result.children("result_error").map(error));
        errors.retain(|it| !HARMLESS.contains(&it.0.as_str()));
        let mut messages = Messages::default();
        let found = messages.gather(result);
        if found == 0 && !errors.is_empty() {
            return Err(BadNotices::Refused(errors));
        }
        let paging = result.child("paging_result");
        let number = |name| paging?.text_of(name)?.parse::<usize>().ok();
        // A service that does not page gives all at once, or the same again.
        let is_paged = found > 0 && number("offset").is_some_and(|it| it == offset);
        let next = offset.saturating_add(number("count").filter(|it| *it > 0).unwrap_or(found));
        let has_more = is_paged && number("total_count").is_none_or(|total| next < total);
        Ok(Self { messages, next: has_more.then_some(next), errors })
    }
}
