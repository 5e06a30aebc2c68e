//! API keys: finding one in a request, checking it, and keeping it out of the log.

use axum::extract::Request;
use axum::http::{StatusCode, header};

use crate::problem::Problem;

/// The keys' hashes, which compare in constant time.
pub(crate) struct Keys(Vec<blake3::Hash>);

/// The key that a request was admitted by.
#[derive(Clone)]
pub(crate) struct Key {
    pub(crate) secret: String,
    pub(crate) in_header: bool,
}

impl Key {
    /// Its name in a query. OGC clients may change the case.
    pub(crate) const PARAMETER: &str = "key";
}

impl Keys {
    pub(crate) fn new(keys: &[String]) -> Self {
        Self(keys.iter().map(|key| blake3::hash(key.as_bytes())).collect())
    }

    /// `None` if the server needs no key.
    pub(crate) fn admit(&self, request: &Request) -> Result<Option<Key>, Problem> {
        if self.0.is_empty() {
            return Ok(None);
        }
        let query = form_urlencoded::parse(request.uri().query().unwrap_or_default().as_bytes());
        let mut in_query = query.filter(|(name, _)| is_key(name));
        let text = |name| request.headers().get(name)?.to_str().ok();
        let bearer = text(header::AUTHORIZATION.as_str())
            .and_then(|value| value.split_once(' '))
            .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        let in_headers = [bearer.map(|(_, token)| token.trim()), text("x-api-key")];
        let offered = (in_query.next().map(|(_, secret)| (secret, false)).into_iter())
            .chain(in_headers.into_iter().flatten().map(|secret| (secret.into(), true)));
        let mut valid =
            offered.filter(|(secret, _)| self.0.contains(&blake3::hash(secret.as_bytes())));
        let (secret, in_header) = valid.next().ok_or_else(|| {
            let detail = "this route needs a valid API key, as the parameter key, a bearer token \
                          or the header X-API-Key";
            Problem::new(StatusCode::UNAUTHORIZED, detail)
        })?;
        Ok(Some(Key { secret: secret.into_owned(), in_header }))
    }
}

fn is_key(name: &str) -> bool {
    name.eq_ignore_ascii_case(Key::PARAMETER)
}

/// A query for the log. A client that adds `?…` to a URL which has a query leaves the key inside
/// another value, so each value is cut at its first `?`.
pub(crate) fn without_key(query: &str) -> String {
    let pairs = query.split('&').filter_map(|pair| pair.split('?').next());
    let harmless =
        |pair: &&str| !form_urlencoded::parse(pair.as_bytes()).any(|(name, _)| is_key(&name));
    pairs.filter(harmless).collect::<Vec<_>>().join("&").escape_debug().to_string()
}

#[test]
fn a_logged_query_holds_no_key_however_it_is_spelt() {
    assert_eq!(without_key("a=1&key=s&KEY=s&k%65y=s&b=2?key=s&c=3,4"), "a=1&b=2&c=3,4");
}
