//! Errors as `application/problem+json` (RFC 9457).

use std::time::Duration;

use axum::http::{HeaderValue, StatusCode, header};
use axum::response::{IntoResponse, Response};
use senc_renderer::Invalid;
use serde_json::json;

#[derive(Clone, Debug, thiserror::Error)]
#[error("{detail}")]
pub(crate) struct Problem {
    status: StatusCode,
    detail: String,
    invalid: Option<Box<Invalid>>,
}

impl Problem {
    pub(crate) fn new(status: StatusCode, detail: impl Into<String>) -> Self {
        Self { status, detail: detail.into(), invalid: None }
    }

    pub(crate) fn not_found(detail: impl Into<String>) -> Self {
        Self::new(StatusCode::NOT_FOUND, detail)
    }

    pub(crate) fn cut_short(cause: &dyn std::error::Error) -> Self {
        Self::logged(StatusCode::INTERNAL_SERVER_ERROR, "the work was cut short".into(), cause)
    }

    pub(crate) fn overloaded() -> Self {
        Self::new(StatusCode::SERVICE_UNAVAILABLE, "too many requests are waiting to be drawn")
    }

    pub(crate) fn out_of_time(limit: Duration) -> Self {
        let detail = format!("the work was stopped at its time limit of {} s", limit.as_secs_f64());
        tracing::warn!("{detail}");
        Self::new(StatusCode::SERVICE_UNAVAILABLE, detail)
    }

    /// The parameter at fault, if one is.
    pub(crate) fn invalid(&self) -> Option<&Invalid> {
        self.invalid.as_deref()
    }

    /// The cause can name the server's files, so it goes to the log and not to the client.
    fn logged(status: StatusCode, detail: String, cause: &dyn std::error::Error) -> Self {
        tracing::error!(cause = ?cause.to_string(), "{}", detail.escape_debug());
        Self::new(status, format!("{detail}; the server's log has the cause"))
    }
}

/// A store that cannot be reached may come back; a damaged one will not.
fn status_of(error: &senc_store::Error) -> StatusCode {
    match error {
        senc_store::Error::Io { .. } => StatusCode::SERVICE_UNAVAILABLE,
        _ => StatusCode::INTERNAL_SERVER_ERROR,
    }
}

impl From<Invalid> for Problem {
    fn from(invalid: Invalid) -> Self {
        Self {
            status: StatusCode::BAD_REQUEST,
            detail: invalid.to_string(),
            invalid: Some(invalid.into()),
        }
    }
}

impl From<senc_store::Error> for Problem {
    fn from(error: senc_store::Error) -> Self {
        match error {
            senc_store::Error::NoSuchVersion { .. } => Self::not_found(error.to_string()),
            _ => Self::logged(status_of(&error), "the store cannot be read".into(), &error),
        }
    }
}

impl From<senc_renderer::Error> for Problem {
    fn from(error: senc_renderer::Error) -> Self {
        match &error {
            senc_renderer::Error::Cell { cell, source } => {
                Self::logged(status_of(source), format!("cell {cell} cannot be loaded"), &error)
            }
            senc_renderer::Error::Invalid(invalid) => invalid.clone().into(),
            senc_renderer::Error::TooDense | senc_renderer::Error::SearchTooLarge { .. } => {
                Self::new(StatusCode::BAD_REQUEST, error.to_string())
            }
            // Nobody reads this: the client has left, or has already been told of the time limit.
            senc_renderer::Error::Interrupted => {
                Self::new(StatusCode::SERVICE_UNAVAILABLE, error.to_string())
            }
            senc_renderer::Error::Earlier(source) => match **source {
                senc_store::Error::NoSuchVersion { version } => {
                    Invalid::new("updates_since", version, "a number that /versions lists").into()
                }
                _ => Self::logged(status_of(source), "the store cannot be read".into(), &error),
            },
            _ => Self::logged(StatusCode::INTERNAL_SERVER_ERROR, "drawing failed".into(), &error),
        }
    }
}

impl From<senc_charts::Error> for Problem {
    fn from(error: senc_charts::Error) -> Self {
        senc_renderer::Error::from(error).into()
    }
}

impl From<tokio::task::JoinError> for Problem {
    fn from(error: tokio::task::JoinError) -> Self {
        Self::cut_short(&error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let mut body = json!({
            "title": self.status.canonical_reason(),
            "status": self.status.as_u16(),
            "detail": self.detail,
        });
        if let Some(invalid) = &self.invalid {
            body["parameter"] = invalid.parameter.as_str().into();
            body["accepts"] = invalid.accepts.as_str().into();
        }
        let headers = [
            (header::CONTENT_TYPE, "application/problem+json"),
            (header::CACHE_CONTROL, "no-store"),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        ];
        let mut response = (self.status, headers, body.to_string()).into_response();
        let hint = match self.status {
            StatusCode::SERVICE_UNAVAILABLE => Some((header::RETRY_AFTER, "1")),
            StatusCode::UNAUTHORIZED => Some((header::WWW_AUTHENTICATE, "Bearer")),
            _ => None,
        };
        response.headers_mut().extend(hint.map(|(name, it)| (name, HeaderValue::from_static(it))));
        // The gate rewrites it as an exception report if the route is one of the OGC services.
        response.extensions_mut().insert(self);
        response
    }
}
