//! Notices at a URL, which is a document or an NtS web service.

use std::sync::Arc;
use std::time::Duration;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use reqwest::{Url, header};
use senc_model::ObjectId;
use senc_navigation::notices::soap::{MESSAGE_TYPES, Page, Service};
use senc_navigation::notices::{BadNotices, Messages};
use senc_renderer::internal::{bad_notices_in_words, refusals_in_words};

use super::content::{Content, Outcome};
use super::fetch::{Session, aside};

/// ELWIS is said to take 30 seconds over a page.
const TIMEOUT: Duration = Duration::from_secs(90);

/// What a URL has turned out to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Protocol {
    Document,
    Soap(Service),
}

/// The documents by name: a service has one for each type of message. `known` is what has worked
/// before, and is the only thing tried from then on.
pub(super) async fn notices(
    url: &Url,
    known: &mut Option<Protocol>,
) -> Result<Vec<(String, Outcome)>, String> {
    let (mut session, mut failures) = (Session::new(TIMEOUT)?, Vec::new());
    if known.is_none_or(|it| it == Protocol::Document) {
        let reply = session.send(session.client.get(url.clone())).await?;
        let read =
            move || match Messages::read(&reply.body) {
                Ok(messages) if reply.status.is_success() => {
                    Ok(Content::of_messages(messages, ObjectId::of(&reply.body)))
                }
                other => Err(reply
                    .failure(other.err().as_ref().map(bad_notices_in_words).unwrap_or_default())),
            };
        match aside(read).await? {
            Ok(content) => {
                *known = Some(Protocol::Document);
                return Ok(vec![(String::new(), Ok(content.into()))]);
            }
            Err(cause) if known.is_some() => return Err(cause),
            Err(cause) => failures.push(format!("as a document, {cause}")),
        }
    }
    let mut endpoint = url.clone();
    if url.query().is_some_and(|it| ["wsdl", "wsdl=1", "singlewsdl"].contains(&&*it.to_lowercase()))
    {
        endpoint.set_query(None);
    }
    let earlier = *known;
    for service in
        Service::ALL.into_iter().filter(|it| earlier.is_none_or(|own| own == Protocol::Soap(*it)))
    {
        let mut documents = Vec::new();
        for message_type in MESSAGE_TYPES {
            let outcome = pages(&mut session, &endpoint, service, message_type).await;
            documents.push((message_type.to_owned(), outcome));
        }
        if earlier.is_some() || documents.iter().any(|it| it.1.is_ok()) {
            *known = Some(Protocol::Soap(service));
            return Ok(documents);
        }
        failures.extend(
            documents.swap_remove(0).1.err().map(|cause| format!("as a web service, {cause}")),
        );
    }
    failures.dedup();
    Err(failures.join("; "))
}

async fn pages(session: &mut Session, url: &Url, service: Service, message_type: &str) -> Outcome {
    let today = TimeZone::UTC.to_datetime(Timestamp::now()).date();
    let (mut messages, mut hashes, mut errors, mut next) =
        (Messages::default(), Vec::new(), Vec::new(), Some(0));
    while let Some(offset) = next {
        let request = (session.client.post(url.clone()))
            .header(header::CONTENT_TYPE, "text/xml; charset=utf-8")
            .header("SOAPAction", service.action())
            .body(service.request(message_type, today, offset));
        let reply = session.send(request).await?;
        hashes.push(ObjectId::of(&reply.body));
        let read = move || {
            Page::read(&reply.body, offset).map_err(|fault| match fault {
                BadNotices::Refused(_) => bad_notices_in_words(&fault),
                _ => reply.failure(bad_notices_in_words(&fault)),
            })
        };
        let page = aside(read).await??;
        messages.append(page.messages);
        errors.extend(page.errors);
        next = page.next;
    }
    let mut content = Content::of_messages(messages, ObjectId::of_all(hashes));
    content.is_cut_short = !errors.is_empty();
    content.warnings.extend(content.is_cut_short.then(|| refusals_in_words(&errors)));
    Ok(Arc::new(content))
}
