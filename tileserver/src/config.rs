//! What an operator can choose about a server.

use std::num::NonZero;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use senc_renderer::Parameters;
use senc_styles::Profiles;

use crate::feed::Feed;
use crate::public_url::PublicUrl;

/// How to set a [`Server`](crate::Server) up.
#[derive(Clone)]
#[non_exhaustive]
pub struct Config {
    /// The settings that requests start from.
    pub defaults: Parameters,
    /// The profiles that requests can name.
    pub profiles: Profiles,
    /// The folder that the renderer's library came from. Edits to it are taken up.
    pub preslib: Option<PathBuf>,
    /// The gauges and the notices.
    pub(crate) feed: Option<Arc<Feed>>,
    /// Serve this version of the store instead of following the newest.
    pub version: Option<u64>,
    /// The bytes of finished tiles to keep.
    pub tile_cache: u64,
    /// How many tiles are drawn at once.
    pub threads: NonZero<usize>,
    /// How many requests may wait to be drawn. Further ones get status 503.
    pub queue: usize,
    /// How many connections may be open. Further ones wait to be accepted.
    pub connections: NonZero<usize>,
    /// How long a client may stay idle, take to send a head or a body, or leave an answer unread.
    pub client_timeout: Duration,
    /// How long one request may draw. It is then stopped, and gets status 503.
    pub draw_timeout: Duration,
    /// How long to go on serving after being told to stop, so that load balancers notice first.
    pub shutdown_delay: Duration,
    /// The start of all URLs that are handed out. Without it, they follow the request's host.
    pub public_url: Option<PublicUrl>,
    /// If there are any, routes that tell of the store need one of them.
    pub api_keys: Vec<String>,
    /// The origins whose pages may read the answers; `*` stands for all.
    pub cors_origins: Vec<String>,
    /// Whether to log each request.
    pub access_log: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            defaults: Parameters::default(),
            profiles: Profiles::default(),
            preslib: None,
            feed: None,
            version: None,
            tile_cache: 128 << 20,
            threads: std::thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN),
            queue: 1024,
            connections: NonZero::new(4096).unwrap_or(NonZero::<usize>::MAX),
            client_timeout: Duration::from_secs(30),
            draw_timeout: Duration::from_secs(30),
            shutdown_delay: Duration::ZERO,
            public_url: None,
            api_keys: Vec::new(),
            cors_origins: vec!["*".into()],
            access_log: false,
        }
    }
}
