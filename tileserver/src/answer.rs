//! A finished body with its ETag, and the response that it makes for one request.

use axum::body::{Body, Bytes};
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::Response;

#[derive(Clone)]
pub(crate) struct Answer {
    media_type: &'static str,
    body: Bytes,
    /// The body's hash: a tile that an update leaves alone keeps it, and all replicas agree on it.
    etag: HeaderValue,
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
        }
    }

    pub(crate) fn json(value: &serde_json::Value) -> Self {
        Self::new("application/json", value.to_string())
    }

    pub(crate) fn len(&self) -> usize {
        self.body.len()
    }

    pub(crate) fn respond(self, request: &HeaderMap, keep: Keep) -> Response {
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
