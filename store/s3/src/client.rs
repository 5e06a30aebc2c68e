//! Clients with short timeouts, and the way from blocking callers to them.

use std::io;
use std::sync::{LazyLock, mpsc};
use std::time::Duration;

use object_store::aws::{AmazonS3, AmazonS3Builder, AmazonS3ConfigKey};
use object_store::{ClientConfigKey, RetryConfig};
use tokio::runtime::{Builder, Runtime};

/// Variables of which one must say where credentials come from. Without any, object_store would
/// ask a link-local address unbidden, and take long to fail.
const CREDENTIAL_SOURCES: [&str; 6] = [
    "AWS_ACCESS_KEY_ID",
    "AWS_WEB_IDENTITY_TOKEN_FILE",
    "AWS_CONTAINER_CREDENTIALS_RELATIVE_URI",
    "AWS_CONTAINER_CREDENTIALS_FULL_URI",
    "AWS_METADATA_ENDPOINT",
    "AWS_SKIP_SIGNATURE",
];

#[derive(Clone, Copy)]
pub(crate) enum Patience {
    /// A client may be waiting for its tile.
    Reads,
    /// The answer comes only after the whole upload.
    Writes,
}

pub(crate) fn connect(bucket: &str, patience: Patience) -> io::Result<AmazonS3> {
    if CREDENTIAL_SOURCES.iter().all(|name| std::env::var_os(name).is_none()) {
        let cause = "there are no credentials: set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY";
        return Err(io::Error::other(cause));
    }
    // It fails only if a provider is installed already.
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, which S3 does not ask for"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let mut builder = AmazonS3Builder::from_env().with_bucket_name(bucket);
    let endpoints = [AmazonS3ConfigKey::S3Endpoint, AmazonS3ConfigKey::Endpoint];
    let endpoint = endpoints.iter().find_map(|key| builder.get_config_value(key));
    if endpoint.is_some_and(|endpoint| endpoint.starts_with("http://")) {
        builder = builder.with_allow_http(true);
    }
    let (silence, max_retries, retry_seconds) = match patience {
        Patience::Reads => ("3s", 2, 2),
        Patience::Writes => ("120s", 5, 15),
    };
    for (variable, key, default) in [
        ("AWS_CONNECT_TIMEOUT", ClientConfigKey::ConnectTimeout, "2s"),
        ("AWS_READ_TIMEOUT", ClientConfigKey::ReadTimeout, silence),
        ("AWS_TIMEOUT", ClientConfigKey::Timeout, "120s"),
    ] {
        if std::env::var_os(variable).is_none() {
            builder = builder.with_config(AmazonS3ConfigKey::Client(key), default);
        }
    }
    let retry_timeout = Duration::from_secs(retry_seconds);
    let retry = RetryConfig { max_retries, retry_timeout, ..RetryConfig::default() };
    builder.with_retry(retry).build().map_err(io::Error::other)
}

/// Runs a request on this crate's own runtime, so that the caller may be on any thread, another
/// runtime's included.
pub(crate) fn wait<T: Send + 'static>(
    request: impl Future<Output = T> + Send + 'static,
) -> io::Result<T> {
    static RUNTIME: LazyLock<io::Result<Runtime>> = LazyLock::new(|| {
        Builder::new_multi_thread().worker_threads(2).thread_name("s3").enable_all().build()
    });
    let runtime = RUNTIME.as_ref().map_err(|error| io::Error::other(error.to_string()))?;
    let (sender, receiver) = mpsc::channel();
    runtime.spawn(async move { sender.send(request.await).is_ok() });
    receiver.recv().map_err(|_| io::Error::other("the request was cut short"))
}
