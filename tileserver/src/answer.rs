//! A finished body with its ETag, and the response that it makes for one request.

use axum::body::{Body, Bytes};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::Response;
use senc_navigation::levels::LevelStatus;

#[derive(Clone)]
pub(crate) struct Answer {
    media_type: &'static str,
    body: Bytes,
    /// The body's hash: a tile that an update leaves alone keeps it, and all replicas agree on it.
    etag: HeaderValue,
    gzipped: bool,
    /// Where its depths and clearances came from, if they were to be live.
    levels: Option<LevelStatus>,
}

/// How long a client may keep an answer without asking.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    /// It must ask each time, and is told if nothing has changed.
    UntilChanged,
    /// The URL pins everything that the answer depends on.
    Forever,
}

impl Answer {
    pub(crate) fn new(media_type: &'static str, body: impl Into<Bytes>) -> Self {
        let body = body.into();
        let etag = format!("\"{}\"", &blake3::hash(&body).to_hex()[..32]);
        Self {
            media_type,
            body,
            etag: etag.try_into().expect("hexadecimal digits make a valid header"),
            gzipped: false,
            levels: None,
        }
    }

    /// Kept and sent as gzip, and unpacked for the rare client that does not take that.
    pub(crate) fn compressed(media_type: &'static str, body: &[u8]) -> Self {
        match body {
            [] => Self::new(media_type, Bytes::new()),
            _ => {
                Self { gzipped: true, ..Self::new(media_type, senc_renderer::internal::gzip(body)) }
            }
        }
    }

    pub(crate) fn json(value: &serde_json::Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    /// A JSON array. Each item becomes text before the next is made, since a `Value` takes many
    /// times the memory of its text.
    pub(crate) fn json_list(items: impl Iterator<Item = serde_json::Value>) -> Self {
        let texts: Vec<String> = items.map(|item| item.to_string()).collect();
        Self::new("application/json", format!("[{}]", texts.join(",")))
    }

    pub(crate) fn geojson(value: &serde_json::Value) -> Self {
        Self::new("application/geo+json", value.to_string())
    }

    pub(crate) fn with_levels(self, levels: Option<LevelStatus>) -> Self {
        Self { levels, ..self }
    }

    pub(crate) fn len(&self) -> usize {
        self.body.len()
    }

    pub(crate) fn respond(self, request: &HeaderMap, keep: Keep) -> Response {
        if !self.gzipped {
            return self.respond_as_it_is(request, keep);
        }
        let plain =
            (!takes_gzip(request)).then(|| senc_renderer::internal::gunzip(&self.body)).flatten();
        let mut response = match plain {
            Some(plain) => Self::new(self.media_type, plain)
                .with_levels(self.levels)
                .respond_as_it_is(request, keep),
            None => {
                let mut response = self.respond_as_it_is(request, keep);
                let gzip = HeaderValue::from_static("gzip");
                response.headers_mut().insert(header::CONTENT_ENCODING, gzip);
                response
            }
        };
        response.headers_mut().append(header::VARY, HeaderValue::from_static("accept-encoding"));
        response
    }

    fn respond_as_it_is(self, request: &HeaderMap, keep: Keep) -> Response {
        let tags = request
            .get_all(header::IF_NONE_MATCH)
            .into_iter()
            .filter_map(|tags| tags.to_str().ok());
        // A proxy that compresses a body marks its tag as weak.
        let mut tags =
            tags.flat_map(|tags| tags.split(',')).map(|tag| tag.trim().trim_start_matches("W/"));
        let status = if self.body.is_empty() {
            StatusCode::NO_CONTENT
        } else if tags.any(|tag| tag == "*" || tag == self.etag) {
            StatusCode::NOT_MODIFIED
        } else {
            StatusCode::OK
        };
        let mut response =
            Response::new(if status == StatusCode::OK { self.body.into() } else { Body::empty() });
        *response.status_mut() = status;
        if let Some(levels) = self.levels {
            response
                .headers_mut()
                .insert("senc-water-level", HeaderValue::from_static(levels.name()));
        }
        let cache_control = match keep {
            Keep::UntilChanged => "public, no-cache",
            Keep::Forever => "public, max-age=31536000, immutable",
        };
        response.headers_mut().extend([
            (header::CONTENT_TYPE, HeaderValue::from_static(self.media_type)),
            (header::CACHE_CONTROL, HeaderValue::from_static(cache_control)),
            (header::X_CONTENT_TYPE_OPTIONS, HeaderValue::from_static("nosniff")),
            (header::ETAG, self.etag),
        ]);
        response
    }
}

fn takes_gzip(request: &HeaderMap) -> bool {
    let lists = request.get_all(header::ACCEPT_ENCODING).into_iter();
    lists.filter_map(|list| list.to_str().ok()).flat_map(|list| list.split(',')).any(|coding| {
        let (name, weight) = coding.split_once(';').unwrap_or((coding, ""));
        name.trim().eq_ignore_ascii_case("gzip")
            && weight.trim().trim_start_matches("q=").parse() != Ok(0.0)
    })
}
