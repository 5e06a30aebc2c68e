//! `senc serve`: the tile service.

use std::num::NonZero;
use std::path::PathBuf;

use senc_compiler::Source;
use senc_renderer::Renderer;
use senc_store::Store;
use senc_tileserver::Server;
use senc_tileserver::internal::Feed;
use serde_json::json;
use tokio::net::TcpListener;

use super::compile::compile_aloud;
use crate::allocator;
use crate::drawing_options::DrawingOptions;
use crate::failure::Outcome;
use crate::output::Output;
use crate::permit_options::PermitOptions;
use crate::service_options::ServiceOptions;
use crate::store_options::{CacheOptions, Location};
use crate::watch::Watcher;

/// The code, the library, the connections and a cell being loaded, which no smaller budget shrinks.
const PROGRAM_BYTES: u64 = 64 << 20;
/// The allocator's pages that a thread holds once it has drawn.
const THREAD_BYTES: u64 = 8 << 20;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Charts to compile first. With neither these nor a store, the demo chart is served
    #[arg(value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    /// The store to serve [default: one in memory]
    #[arg(long, env = "SENC_STORE")]
    store: Option<Location>,
    /// Compile what later lands in the source folders
    #[arg(long, env = "SENC_WATCH", requires = "sources", value_parser = clap::builder::BoolishValueParser::new())]
    watch: bool,
    /// Serve this version, instead of following the newest
    #[arg(long, env = "SENC_VERSION", value_name = "N")]
    version: Option<u64>,
    /// The address and port; port 0 takes a free one
    #[arg(long, env = "SENC_LISTEN", default_value = "127.0.0.1:8080")]
    listen: String,
    /// The memory for the program, its caches, its indexes and drawing together
    #[arg(long, env = "SENC_MEMORY", value_name = "MIB", default_value_t = 512)]
    memory: u32,
    /// The part of that budget for finished tiles [default: a fifth of what the program leaves]
    #[arg(long, env = "SENC_TILE_CACHE", value_name = "MIB")]
    tile_cache: Option<u32>,
    /// How many tiles to draw at once [default: one per processor]
    #[arg(long, env = "SENC_THREADS", value_name = "N")]
    threads: Option<NonZero<u16>>,
    #[command(flatten)]
    cache: CacheOptions,
    #[command(flatten)]
    permits: PermitOptions,
    #[command(flatten)]
    drawing: DrawingOptions,
    #[command(flatten)]
    service: ServiceOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    arguments.service.start_logging();
    allocator::keep_within(u64::from(arguments.memory) << 20)?;
    // Wrong settings and a taken port are told before a long compile, not after it.
    arguments.drawing.bare_settings()?;
    let feed =
        arguments.drawing.feeds.open(arguments.sources.is_empty() && arguments.store.is_none())?;
    let runtime = tokio::runtime::Runtime::new()?;
    let listener = runtime.block_on(TcpListener::bind(&arguments.listen)).map_err(|cause| {
        format!(
            "cannot listen on {}: {cause}; choose another address with --listen",
            arguments.listen
        )
    })?;
    let server = server(arguments, open_store(arguments)?, feed)?;
    let stop = runtime.block_on(async { stop_signal() })?;
    let address = format!("http://{}/", listener.local_addr()?);
    match output.json {
        true => output.line(json!({ "address": address }))?,
        false => output.line(format_args!("serving charts at {address}"))?,
    }
    output.finish()?;
    let served = runtime.block_on(server.run(listener, stop));
    // What is still being drawn has no client left.
    runtime.shutdown_background();
    Ok(served?)
}

fn open_store(arguments: &Arguments) -> Outcome<Store> {
    let Some(location) = &arguments.store else {
        let store = Store::in_memory();
        return compile_sources(arguments, &store).map(|()| store);
    };
    if !arguments.sources.is_empty() {
        compile_sources(arguments, &arguments.cache.apply(location.create()?, location))?;
    }
    Ok(arguments.cache.apply(location.open_to_serve()?, location))
}

/// Compiles the sources, or the demo chart if there are none.
fn compile_sources(arguments: &Arguments, store: &Store) -> Outcome {
    let sources: Vec<Source> = match arguments.sources.is_empty() {
        true => senc_writer::demo::exchange_set()?.into_iter().map(Source::from).collect(),
        false => arguments.sources.iter().map(Source::from).collect(),
    };
    if arguments.watch {
        // Made first, so that nothing which lands during the compile is missed.
        let watcher = Watcher::new(&arguments.sources, &arguments.permits)?;
        watcher.start(&compile_aloud(&sources, store, &arguments.permits.options()?)?, store)?;
        return Ok(());
    }
    compile_aloud(&sources, store, &arguments.permits.options()?)?;
    match store.latest()?.entries().len() {
        0 => Err("no chart could be compiled, so there is nothing to serve".into()),
        _ => Ok(()),
    }
}

fn server(arguments: &Arguments, store: Store, feed: Option<Feed>) -> Outcome<Server> {
    let memory = u64::from(arguments.memory) << 20;
    let mut config = arguments.service.config();
    config.defaults = arguments.drawing.parameters();
    config.profiles = arguments.drawing.profiles()?;
    config.preslib = arguments.drawing.library.preslib.clone();
    if let Some(feed) = feed {
        senc_tileserver::internal::set_feed(&mut config, feed);
    }
    config.version = arguments.version;
    config.threads = arguments.threads.map_or(config.threads, NonZero::from);
    let fixed = PROGRAM_BYTES + THREAD_BYTES * config.threads.get() as u64;
    let rest = memory - fixed.min(memory / 8 * 5);
    config.tile_cache =
        arguments.tile_cache.map_or(rest / 5, |mib| (u64::from(mib) << 20).min(memory));
    if memory < PROGRAM_BYTES {
        tracing::warn!(
            "--memory {} cannot be kept: the program needs about {} MiB",
            arguments.memory,
            PROGRAM_BYTES >> 20
        );
    } else if config.tile_cache == memory {
        tracing::warn!(
            "--tile-cache takes all of --memory {}, so cells are loaded again and again",
            arguments.memory
        );
    }
    let mut drawing = arguments.drawing.renderer_config()?;
    drawing.memory = rest.saturating_sub(config.tile_cache).max((memory - config.tile_cache) / 4);
    drawing.release_memory = allocator::release;
    Ok(Server::new(Renderer::new(store, drawing)?, config)?)
}

/// Resolves on Ctrl-C or SIGTERM.
#[cfg(unix)]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(not(unix))]
fn stop_signal() -> std::io::Result<impl Future<Output = ()>> {
    Ok(async { drop(tokio::signal::ctrl_c().await) })
}
