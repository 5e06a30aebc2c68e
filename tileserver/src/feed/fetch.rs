//! One request, with limits of size and time.

use std::time::Duration;

use jiff::Timestamp;
use reqwest::{Client, RequestBuilder, StatusCode, header};

pub(super) const LARGEST: usize = 32 << 20;
pub(super) const TOO_LARGE: &str = "it is larger than 32 MiB";
/// Of one source.
const MOST_PAGES: usize = 1000;
const MOST_BYTES: usize = 256 << 20;

pub(super) struct Reply {
    pub(super) status: StatusCode,
    pub(super) body: Vec<u8>,
    pub(super) saved: Timestamp,
}

/// The requests of one reading of a source.
pub(super) struct Session {
    pub(super) client: Client,
    pages: usize,
    bytes: usize,
}

impl Session {
    pub(super) fn new(timeout: Duration) -> Result<Self, String> {
        // It fails only if a provider is installed already.
        #[expect(deprecated, reason = "public water levels need no post-quantum key exchange")]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let client = Client::builder()
            .timeout(timeout)
            .user_agent(concat!("senc/", env!("CARGO_PKG_VERSION")));
        Ok(Self { client: client.build().map_err(cause)?, pages: 0, bytes: 0 })
    }

    /// A reply of any status, since the body of an error can say more than its number.
    pub(super) async fn send(&mut self, request: RequestBuilder) -> Result<Reply, String> {
        self.pages += 1;
        if self.pages > MOST_PAGES || self.bytes > MOST_BYTES {
            return Err(format!("it has more than {MOST_PAGES} pages or {} MiB", MOST_BYTES >> 20));
        }
        let mut response = request.send().await.map_err(cause)?;
        let modified = response.headers().get(header::LAST_MODIFIED);
        let parser = jiff::fmt::rfc2822::DateTimeParser::new();
        let saved = modified.and_then(|it| parser.parse_timestamp(it.as_bytes()).ok());
        let mut body = Vec::new();
        while let Some(chunk) = response.chunk().await.map_err(cause)? {
            if body.len() + chunk.len() > LARGEST {
                return Err(TOO_LARGE.into());
            }
            body.extend(chunk);
        }
        self.bytes += body.len();
        Ok(Reply { status: response.status(), body, saved: saved.unwrap_or_else(Timestamp::now) })
    }
}

impl Reply {
    /// Why it has no content: its status, unless that is good.
    pub(super) fn failure(&self, of_its_body: String) -> String {
        if self.status.is_success() {
            of_its_body
        } else {
            format!("it answers with status {}", self.status)
        }
    }
}

/// Reading a large document must not hold up connections.
pub(super) async fn aside<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, String> {
    tokio::task::spawn_blocking(work).await.map_err(|it| it.to_string())
}

/// Its root, and never the URL, which may hold a password.
fn cause(error: reqwest::Error) -> String {
    let error = error.without_url();
    let chain = std::iter::successors(Some(&error as &dyn std::error::Error), |it| it.source());
    chain.last().map(ToString::to_string).unwrap_or_default()
}
