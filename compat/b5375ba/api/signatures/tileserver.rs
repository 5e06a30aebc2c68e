//! The documented items of `senc-tileserver`.

use std::fmt::Debug;
use std::fmt::Display;
use std::io;
use std::num::NonZero;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use senc_renderer::Renderer;
use senc_tileserver::{Config, Error, PublicUrl, Server};
use tokio::net::TcpListener;

fn config() {
    let _: fn(Config) -> senc_renderer::Parameters = |it| it.defaults;
    let _: fn(Config) -> senc_styles::Profiles = |it| it.profiles;
    let _: fn(Config) -> Option<PathBuf> = |it| it.preslib;
    let _: fn(Config) -> Option<u64> = |it| it.version;
    let _: fn(Config) -> u64 = |it| it.tile_cache;
    let _: fn(Config) -> NonZero<usize> = |it| it.threads;
    let _: fn(Config) -> usize = |it| it.queue;
    let _: fn(Config) -> NonZero<usize> = |it| it.connections;
    let _: fn(Config) -> Duration = |it| it.client_timeout;
    let _: fn(Config) -> Duration = |it| it.shutdown_delay;
    let _: fn(Config) -> Option<PublicUrl> = |it| it.public_url;
    let _: fn(Config) -> Vec<String> = |it| it.api_keys;
    let _: fn(Config) -> Vec<String> = |it| it.cors_origins;
    let _: fn(Config) -> bool = |it| it.access_log;
    implements!(Config: Send + Sync + Clone + Default);
}

fn public_url() {
    implements!(PublicUrl: Send + Sync + Clone + Debug + FromStr<Err = &'static str>);
}

fn error() {
    let _: fn(senc_store::Error) -> Error = Error::Store;
    let _: fn(senc_renderer::Invalid) -> Error = Error::Setting;
    let _: fn(io::Error) -> Error = Error::Io;
    implements!(Error: Send + Sync + Debug + std::error::Error);
    implements!(Error: Display + From<senc_store::Error> + From<senc_renderer::Invalid> + From<io::Error>);
}

fn server() {
    let _: fn(Renderer, Config) -> Result<Server, Error> = Server::new;
    fn run(
        server: Server,
        listener: TcpListener,
        stop: impl Future<Output = ()> + Send + 'static,
    ) -> impl Future<Output = Result<(), Error>> + Send + 'static {
        Server::run(server, listener, stop)
    }
    implements!(Server: Send + Sync);
}
