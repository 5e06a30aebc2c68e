//! Clients with their timeouts and retries, and the way from blocking callers to them.

use std::num::NonZero;
use std::sync::{LazyLock, mpsc};
use std::time::{Duration, Instant};
use std::{env, io};

use object_store::aws::{AmazonS3, AmazonS3Builder, AmazonS3ConfigKey};
use object_store::{BackoffConfig, ClientConfigKey, Error, RetryConfig};
use tokio::runtime::{Builder, Runtime};

use crate::credentials;

const FIRST_PAUSE: Duration = Duration::from_millis(100);

/// How long a client waits for the bucket.
#[derive(Clone, Copy)]
pub(crate) struct Patience {
    /// After which an attempt is given up.
    silence: Duration,
    attempts: usize,
    /// No further attempt is made once a request is this old.
    window: Duration,
    longest_pause: Duration,
}

impl Patience {
    /// A client may be waiting for its tile.
    pub(crate) const SERVER_READS: Self = Self {
        silence: Duration::from_secs(3),
        attempts: 6,
        window: Duration::from_secs(4),
        longest_pause: Duration::from_secs(1),
    };
    /// A failure would throw a long run away.
    pub(crate) const BATCH_READS: Self = Self {
        silence: Duration::from_secs(10),
        attempts: 11,
        window: Duration::from_secs(60),
        longest_pause: Duration::from_secs(5),
    };
    /// The answer comes only after the whole upload.
    pub(crate) const UPLOADS: Self =
        Self { silence: Duration::from_secs(120), ..Self::BATCH_READS };
    /// Leases, publishing and removals, which must be over before a lease counts as abandoned.
    pub(crate) const UNDER_LEASE: Self = Self {
        silence: Duration::from_secs(20),
        window: Duration::from_secs(30),
        ..Self::BATCH_READS
    };

    /// With what the user's variables say instead.
    fn overridden(mut self) -> io::Result<Self> {
        let refuse = |name, text, kind| io::Error::other(format!("{name} is {text:?}, not {kind}"));
        if let Ok(text) = env::var("AWS_READ_TIMEOUT") {
            self.silence = humantime::parse_duration(&text)
                .map_err(|_| refuse("AWS_READ_TIMEOUT", text, "a time such as 5s"))?;
        }
        if let Ok(text) = env::var("AWS_MAX_ATTEMPTS") {
            let attempts = text.parse().map(NonZero::<usize>::get);
            self.attempts =
                attempts.map_err(|_| refuse("AWS_MAX_ATTEMPTS", text, "a number from 1"))?;
        }
        Ok(self)
    }

    fn retries(self) -> RetryConfig {
        RetryConfig {
            max_retries: self.attempts - 1,
            // Otherwise an attempt that stalls would be the last.
            retry_timeout: self.window.max(self.silence.saturating_add(self.silence / 3)),
            backoff: BackoffConfig {
                init_backoff: FIRST_PAUSE,
                max_backoff: self.longest_pause,
                base: 3.0,
            },
        }
    }
}

pub(crate) fn connect(bucket: &str, patience: Patience) -> io::Result<AmazonS3> {
    let mut builder = AmazonS3Builder::from_env().with_bucket_name(bucket);
    credentials::check(&builder).map_err(io::Error::other)?;
    // It fails only if a provider is installed already.
    #[expect(
        deprecated,
        reason = "ring lacks post-quantum key exchange, which S3 does not ask for"
    )]
    let _ = rustls::crypto::ring::default_provider().install_default();
    let endpoints = [AmazonS3ConfigKey::S3Endpoint, AmazonS3ConfigKey::Endpoint];
    let endpoint = endpoints.iter().find_map(|key| builder.get_config_value(key));
    if endpoint.is_some_and(|endpoint| endpoint.starts_with("http://")) {
        builder = builder.with_allow_http(true);
    }
    let patience = patience.overridden()?;
    let silence = humantime::format_duration(patience.silence).to_string();
    for (variable, key, default) in [
        ("AWS_CONNECT_TIMEOUT", ClientConfigKey::ConnectTimeout, "2s"),
        ("AWS_READ_TIMEOUT", ClientConfigKey::ReadTimeout, silence.as_str()),
        ("AWS_TIMEOUT", ClientConfigKey::Timeout, "120s"),
    ] {
        if env::var_os(variable).is_none() {
            builder = builder.with_config(AmazonS3ConfigKey::Client(key), default);
        }
    }
    builder.with_retry(patience.retries()).build().map_err(io::Error::other)
}

/// Repeats what object_store does not dare to: a conditional write or a removal that met a
/// conflict (409), or whose answer was lost. `attempt` must be safe to repeat.
pub(crate) async fn repeat<T, F>(attempt: impl Fn() -> F) -> Result<T, Error>
where
    F: Future<Output = Result<T, Error>>,
{
    const REPEATS: u32 = 7;
    let start = Instant::now();
    for pause in (0..REPEATS).map(|round| FIRST_PAUSE * (1 << round)) {
        match attempt().await {
            Err(Error::Generic { .. } | Error::AlreadyExists { .. })
                if start.elapsed() < Patience::UNDER_LEASE.window =>
            {
                tokio::time::sleep(pause).await;
            }
            outcome => return outcome,
        }
    }
    attempt().await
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
