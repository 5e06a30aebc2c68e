//! `senc upgrade`: bring a store to the newest format.

use indicatif::{ProgressBar, ProgressStyle};
use senc_store::internal::{Format, UpgradeStep};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::logging;
use crate::output::{Output, note};
use crate::store_options::StorePlace;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StorePlace,
    /// How many cells to compile at once [default: one per processor]
    #[arg(long, env = "SENC_THREADS", value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let store = arguments.store.location.open()?;
    let bar = if logging::is_json() { ProgressBar::hidden() } else { ProgressBar::new(0) };
    bar.set_style(ProgressStyle::with_template("upgrading {bar:30} {pos}/{len} {msg}")?);
    let threads = arguments.threads.map_or(0, usize::from);
    let upgraded = senc_compiler::internal::upgrade(&store, threads, &|step| show(step, &bar));
    bar.finish_and_clear();
    let upgraded = upgraded?;

    let mut warnings = Vec::new();
    for (cell, revision, warning) in &upgraded.converted {
        note("warning", format_args!("{cell}: {revision} is {warning}"));
        warnings.push(json!({ "file": cell, "cause": format!("{revision} is {warning}") }));
    }
    let [from, to] = [upgraded.from, Format::NEWEST].map(Format::number);
    let (versions, compiled, converted) = (upgraded.versions, upgraded.compiled, warnings.len());
    if output.json {
        return output.line(json!({
            "from": from,
            "format": to,
            "versions": versions,
            "compiled": compiled,
            "converted": converted,
            "warnings": Value::from(warnings),
        }));
    }
    if from == to {
        return output.line(format_args!("the store has format {to} already"));
    }
    output.line(format_args!(
        "upgraded {} versions from format {from} to {to}: {compiled} cells compiled, \
        {converted} carried over",
        versions.len()
    ))
}

/// On a terminal, by the bar. Elsewhere, by a line for each tenth of the work.
fn show(step: UpgradeStep, bar: &ProgressBar) {
    let (what, message, done, total) = match step {
        UpgradeStep::Waiting => return bar.set_message("waiting for the store's lock"),
        UpgradeStep::Rebuilt { cell, done, total } => ("cells", cell, done, total),
        UpgradeStep::Replaced { done, total } => ("versions", "versions", done, total),
    };
    bar.set_length(total as u64);
    bar.set_position(done as u64);
    bar.set_message(message.to_owned());
    if bar.is_hidden() && 10 * done / total > 10 * (done - 1) / total {
        note("progress", format_args!("{done} of {total} {what}"));
    }
}
