//! The address at which clients reach a server that stands behind a proxy.

use std::str::FromStr;

use axum::http::Uri;

/// An `http` or `https` URL, perhaps with a path, from which all URLs that are handed out start.
#[derive(Clone, Debug)]
pub struct PublicUrl {
    /// Without a last slash.
    text: String,
    path_start: usize,
}

impl PublicUrl {
    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    /// Its path: empty, or with a slash before it and none after.
    pub(crate) fn prefix(&self) -> &str {
        &self.text[self.path_start..]
    }
}

impl FromStr for PublicUrl {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        const ACCEPTS: &str = "it must be like https://example.org/charts, without a query";
        let uri: Uri = text.parse().map_err(|_| ACCEPTS)?;
        match (uri.scheme_str(), uri.authority()) {
            (Some(scheme @ ("http" | "https")), Some(host)) if !text.contains(['?', '#']) => {
                let origin = format!("{scheme}://{host}");
                Ok(Self {
                    path_start: origin.len(),
                    text: origin + uri.path().trim_end_matches('/'),
                })
            }
            _ => Err(ACCEPTS),
        }
    }
}
