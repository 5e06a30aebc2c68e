//! `senc gc`: drop the versions past a retention, and what only they use.

use std::time::Duration;

use clap::builder::BoolishValueParser;
use senc_store::internal::{Retention, StoreInternals};

use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StorePlace;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StorePlace,
    /// Keep this many of the newest versions
    #[arg(long, env = "SENC_KEEP", value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(1..))]
    keep: u32,
    /// Also keep every version that was current within this many days
    #[arg(long, env = "SENC_KEEP_DAYS", value_name = "DAYS", default_value_t = 30)]
    keep_days: u32,
    /// Say what would be dropped, and drop nothing
    #[arg(long, env = "SENC_DRY_RUN", value_parser = BoolishValueParser::new())]
    dry_run: bool,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let store = arguments.store.location.open()?;
    let retention = Retention::new(arguments.keep as usize, DAY * arguments.keep_days);
    let (verb, garbage) = match arguments.dry_run {
        true => ("would drop", store.garbage(retention)?),
        false => ("dropped", store.collect_garbage(retention)?),
    };
    if output.json {
        return output.line(serde_json::to_value(garbage)?);
    }
    let (versions, files, bytes) = (garbage.versions.len(), garbage.files, garbage.bytes);
    output.line(format_args!("{verb} {versions} versions: {files} files, {bytes} bytes"))
}
