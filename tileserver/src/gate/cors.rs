//! Which pages on other origins may read the answers.

use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};

pub(super) enum Cors {
    Any,
    Only(Vec<String>),
}

impl Cors {
    pub(super) fn new(origins: &[String]) -> Self {
        match origins.iter().any(|origin| origin == "*") {
            true => Self::Any,
            false => Self::Only(origins.to_vec()),
        }
    }

    /// What to allow in the answer to a request.
    pub(super) fn origin_for(&self, request: &HeaderMap) -> Option<HeaderValue> {
        let Self::Only(origins) = self else {
            return Some(const { HeaderValue::from_static("*") });
        };
        let origin = request.get(header::ORIGIN)?;
        let listed = origins.iter().any(|it| it.as_bytes().eq_ignore_ascii_case(origin.as_bytes()));
        listed.then(|| origin.clone())
    }

    pub(super) fn mark(&self, origin: Option<HeaderValue>, response: &mut HeaderMap) {
        if let Some(origin) = origin {
            let exposed = const {
                HeaderValue::from_static(
                    "etag, retry-after, senc-water-level, senc-gauges, senc-notices",
                )
            };
            response.insert(header::ACCESS_CONTROL_ALLOW_ORIGIN, origin);
            response.insert(header::ACCESS_CONTROL_EXPOSE_HEADERS, exposed);
        }
        if matches!(self, Self::Only(_)) {
            response.append(header::VARY, const { HeaderValue::from_static("origin") });
        }
    }
}

pub(super) fn preflight(request: &HeaderMap) -> Response {
    let allowed = [
        (header::ACCESS_CONTROL_ALLOW_METHODS, "GET, HEAD, POST"),
        (header::ACCESS_CONTROL_MAX_AGE, "86400"),
    ];
    // A wildcard would not cover `Authorization`.
    let asked = request.get(header::ACCESS_CONTROL_REQUEST_HEADERS);
    let asked = asked.map(|names| [(header::ACCESS_CONTROL_ALLOW_HEADERS, names.clone())]);
    (StatusCode::NO_CONTENT, allowed, asked, ()).into_response()
}
