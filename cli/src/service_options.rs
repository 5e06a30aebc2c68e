//! The flags of `senc serve` that say how it meets the network and what it logs.

use std::num::NonZero;
use std::time::Duration;

use clap::builder::BoolishValueParser;
use senc_tileserver::{Config, PublicUrl};
use tracing_subscriber::filter::LevelFilter;

use crate::logging::{self, LogFormat};

#[derive(clap::Args)]
#[command(next_help_heading = "Service")]
pub(crate) struct ServiceOptions {
    /// The address at which clients reach this server through a proxy
    #[arg(long, env = "SENC_PUBLIC_URL", value_name = "URL")]
    public_url: Option<PublicUrl>,
    /// Serve charts only to requests with this key; may be repeated
    #[arg(long, env = "SENC_API_KEY", value_name = "KEY", value_delimiter = ',')]
    #[arg(hide_env_values = true, value_parser = clap::builder::NonEmptyStringValueParser::new())]
    api_key: Vec<String>,
    /// An origin whose pages may read the answers, or * or none; may be repeated
    #[arg(long, env = "SENC_CORS_ORIGIN", value_name = "ORIGIN", value_delimiter = ',')]
    #[arg(default_value = "*", value_parser = origin)]
    cors_origin: Vec<String>,
    /// How many tiles may wait to be drawn; a sixteenth as many images may
    #[arg(long, env = "SENC_QUEUE", value_name = "N", default_value_t = Config::default().queue)]
    queue: usize,
    /// How many connections may be open
    #[arg(long, env = "SENC_CONNECTIONS", value_name = "N")]
    #[arg(default_value_t = Config::default().connections)]
    connections: NonZero<usize>,
    /// How long a client may stay idle, or take to send its headers or its body
    #[arg(long, env = "SENC_CLIENT_TIMEOUT", value_name = "SECONDS", default_value = "30")]
    client_timeout: NonZero<u16>,
    /// How long one request may draw before it is stopped
    #[arg(long, env = "SENC_DRAW_TIMEOUT", value_name = "SECONDS", default_value = "30")]
    #[arg(value_parser = seconds)]
    draw_timeout: Duration,
    /// How long to go on serving after SIGTERM, while /readyz sends load balancers elsewhere
    #[arg(long, env = "SENC_SHUTDOWN_DELAY", value_name = "SECONDS", default_value_t = 0)]
    shutdown_delay: u16,
    /// Log each request
    #[arg(long, env = "SENC_ACCESS_LOG", value_parser = BoolishValueParser::new())]
    access_log: bool,
    /// How to write the log
    #[arg(long, env = "SENC_LOG_FORMAT", value_name = "FORMAT", default_value = "text")]
    log_format: LogFormat,
    /// The least that is logged: error, warn, info or debug
    #[arg(long, env = "SENC_LOG_LEVEL", value_name = "LEVEL", default_value = "info")]
    log_level: LevelFilter,
}

/// Browsers send an origin without a path, so one with a path would never match.
fn origin(text: &str) -> Result<String, &'static str> {
    let text = text.trim().trim_end_matches('/');
    let host = text.split_once("://").map(|(_, host)| host);
    match matches!(text, "*" | "none") || host.is_some_and(|host| !host.contains(['/', '*'])) {
        true => Ok(text.to_owned()),
        false => Err("it must be *, none, or an origin such as https://example.org"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().filter(|it| (0.001..=86_400.0).contains(it));
    seconds.map(Duration::from_secs_f64).ok_or("it must be seconds, from 0.001 to 86400")
}

impl ServiceOptions {
    pub(crate) fn start_logging(&self) {
        logging::start(self.log_format, self.log_level);
    }

    pub(crate) fn config(&self) -> Config {
        let mut config = Config::default();
        config.public_url.clone_from(&self.public_url);
        config.api_keys.clone_from(&self.api_key);
        config.cors_origins = self.cors_origin.iter().filter(|it| *it != "none").cloned().collect();
        config.queue = self.queue;
        config.connections = self.connections;
        config.client_timeout = Duration::from_secs(self.client_timeout.get().into());
        config.draw_timeout = self.draw_timeout;
        config.shutdown_delay = Duration::from_secs(self.shutdown_delay.into());
        config.access_log = self.access_log;
        config
    }
}
