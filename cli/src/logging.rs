//! The server's log on standard error, as text or as one JSON object a line.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::IsTerminal;
use std::panic::PanicHookInfo;
use std::sync::atomic::{AtomicBool, Ordering};

use tracing_subscriber::filter::{LevelFilter, Targets};
use tracing_subscriber::prelude::*;

static IS_JSON: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum LogFormat {
    Text,
    Json,
}

pub(crate) fn start(format: LogFormat, level: LevelFilter) {
    let log = tracing_subscriber::fmt().with_writer(std::io::stderr).with_target(false);
    match format {
        LogFormat::Text => {
            log.with_max_level(level).with_ansi(std::io::stderr().is_terminal()).init();
        }
        LogFormat::Json => {
            // Notes and panics are printed at every level, as they are beside a log in text.
            let filter =
                Targets::new().with_default(level).with_target(module_path!(), LevelFilter::WARN);
            let log = log.with_max_level(level.max(LevelFilter::WARN));
            log.json().flatten_event(true).finish().with(filter).init();
            std::panic::set_hook(Box::new(log_panic));
            IS_JSON.store(true, Ordering::Relaxed);
        }
    }
}

/// Whether a JSON log has started. From then on, every line of standard error must be JSON.
pub(crate) fn is_json() -> bool {
    IS_JSON.load(Ordering::Relaxed)
}

/// Logs what would otherwise be printed as `kind: message`.
pub(crate) fn log_note(kind: &str, message: &str) {
    match kind {
        "error" | "refused" => tracing::error!(kind, "{message}"),
        "progress" => tracing::info!(kind, "{message}"),
        _ => tracing::warn!(kind, "{message}"),
    }
}

fn log_panic(panic: &PanicHookInfo) {
    let backtrace = Backtrace::capture();
    let is_captured = backtrace.status() == BacktraceStatus::Captured;
    tracing::error!(
        kind = "panic",
        place = panic.location().map(ToString::to_string),
        backtrace = is_captured.then(|| backtrace.to_string()),
        "{}",
        panic.payload_as_str().unwrap_or_default().escape_debug()
    );
}
