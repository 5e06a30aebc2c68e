//! `senc compile`: add charts to a store.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use indicatif::{ProgressBar, ProgressStyle};
use senc_compiler::{Message, Options, Report, Source};
use senc_store::Store;
use serde_json::json;

use super::log::describe;
use crate::failure::Outcome;
use crate::logging;
use crate::output::{Output, note_problems};
use crate::permit_options::PermitOptions;
use crate::store_options::StorePlace;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Folders, zips, catalogues or loose cells
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,
    #[command(flatten)]
    store: StorePlace,
    /// Publish nothing if any file is refused
    #[arg(long, env = "SENC_STRICT", value_parser = BoolishValueParser::new())]
    strict: bool,
    /// Say what would change, and write nothing
    #[arg(long, env = "SENC_DRY_RUN", value_parser = BoolishValueParser::new())]
    dry_run: bool,
    /// How many cells to compile at once [default: one per processor]
    #[arg(long, env = "SENC_THREADS", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    permits: PermitOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let mut options = arguments.permits.options()?;
    options.strict = arguments.strict;
    options.dry_run = arguments.dry_run;
    options.threads = arguments.threads.map_or(0, usize::from);
    let location = &arguments.store.location;
    let store = match location.open_if_made()? {
        Some(store) => store,
        None if options.dry_run => Store::in_memory(),
        None => location.create()?,
    };
    let sources: Vec<Source> = arguments.sources.iter().map(Source::from).collect();
    let report = compile_aloud(&sources, &store, &options)?;
    print(&report, output)?;
    match report.refused.len() {
        0 => Ok(()),
        count if options.strict => Err(format!("{count} refused, so nothing was published").into()),
        count => Err(format!("{count} refused").into()),
    }
}

/// Compiles with a progress bar on a terminal, then prints the warnings and the refusals.
pub(super) fn compile_aloud(
    sources: &[Source],
    store: &Store,
    options: &Options,
) -> Outcome<Report> {
    let style = ProgressStyle::with_template("compiling {bar:30} {pos}/{len} {msg}")?;
    let bar = if logging::is_json() { ProgressBar::hidden() } else { ProgressBar::no_length() };
    bar.set_style(style);
    let report = senc_compiler::compile(sources, store, options, &|progress| {
        bar.set_length(progress.total as u64);
        bar.set_position(progress.done as u64);
        bar.set_message(progress.cell.to_owned());
    });
    bar.finish_and_clear();
    let mut report = report?;
    crate::overlaps::warn(store, &mut report);
    note_problems(&report);
    Ok(report)
}

fn print(report: &Report, output: &mut Output) -> Outcome {
    if output.json {
        let list = |messages: &[Message]| -> Vec<_> {
            messages.iter().map(|said| json!({ "file": said.file, "cause": said.cause })).collect()
        };
        return output.line(json!({
            "version": report.version,
            "changes": report.changes,
            "refused": list(&report.refused),
            "warnings": list(&report.warnings),
        }));
    }
    report.changes.iter().try_for_each(|change| output.line(describe(change)))?;
    match report.version {
        Some(version) => output.line(format_args!("published version {version}")),
        None if report.changes.is_empty() => output.line("nothing changed"),
        None => output.line("dry run: nothing was written"),
    }
}
