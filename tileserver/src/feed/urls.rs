//! Gauges at a URL, page by page.

use std::sync::Arc;
use std::time::Duration;

use reqwest::Url;
use senc_model::ObjectId;
use senc_navigation::levels::{BadFeed, Dialect, GaugeTable, Provenance};
use senc_renderer::internal::bad_feed_in_words;

use super::content::{Content, Outcome};
use super::fetch::{Session, aside};

const TIMEOUT: Duration = Duration::from_secs(20);

pub(super) async fn gauges(first: &Url, dialect: &Dialect) -> Outcome {
    let (mut session, mut table) = (Session::new(TIMEOUT)?, GaugeTable::default());
    let mut seen = vec![first.clone()];
    loop {
        let (url, dialect) = (seen[seen.len() - 1].clone(), dialect.clone());
        let reply = session.send(session.client.get(url.clone())).await?;
        let read = move || {
            let segments = url.path_segments().into_iter().flatten();
            let path = Vec::from_iter(segments.map(|it| {
                percent_encoding::percent_decode_str(it).decode_utf8_lossy().into_owned()
            }));
            let query = Vec::from_iter(url.query_pairs().into_owned());
            match GaugeTable::read(
                &reply.body,
                Provenance { saved: reply.saved, path: &path, query: &query },
                &dialect,
            ) {
                Ok(page) if reply.status.is_success() => Ok(page),
                Ok(_) => Err(reply.failure(String::new())),
                Err(refusal @ BadFeed::Refused(_)) => Err(bad_feed_in_words(&refusal)),
                Err(fault) => Err(reply.failure(bad_feed_in_words(&fault))),
            }
        };
        table.append(aside(read).await??);
        let Some(link) = table.next.take() else {
            return Ok(Arc::new(Content::of_gauges(table, ObjectId::default())));
        };
        // A reply must not send senc to another host.
        match seen[seen.len() - 1].join(&link) {
            Ok(next) if next.origin() == first.origin() && !seen.contains(&next) => seen.push(next),
            _ => return Err("its link to the next page leads to another host, or back".into()),
        }
    }
}

/// Without its password and its query, but for what tells NOAA's apart.
pub(super) fn fit_to_show(url: &Url) -> String {
    let telling = url.query_pairs().filter(|it| ["station", "product"].contains(&&*it.0));
    let query = form_urlencoded::Serializer::new(String::new()).extend_pairs(telling).finish();
    format!(
        "{}{}{}{query}",
        url.origin().ascii_serialization(),
        url.path(),
        if query.is_empty() { "" } else { "?" }
    )
}
