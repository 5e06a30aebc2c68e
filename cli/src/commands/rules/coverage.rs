//! `senc rules coverage`: what a store or a suite never reaches.

use std::path::PathBuf;

use senc_golden::{Coverage, Suite};
use senc_preslib::internal::{Boundaries, Points};
use senc_renderer::internal::SettingsInternals;

use crate::drawing_options::DrawingOptions;
use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::{CacheOptions, Location};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A folder of golden cases, in place of --store
    #[arg(value_name = "DIR")]
    suite: Option<PathBuf>,
    /// The store: a folder or s3://bucket/prefix
    #[arg(long, env = "SENC_STORE", required_unless_present = "suite")]
    store: Option<Location>,
    /// The version to read [default: the newest]
    #[arg(long, env = "SENC_VERSION", value_name = "N")]
    version: Option<u64>,
    #[command(flatten)]
    cache: CacheOptions,
    #[command(flatten)]
    drawing: DrawingOptions,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let library = arguments.drawing.renderer_config()?.library;
    let coverage = match (&arguments.suite, &arguments.store) {
        (Some(folder), _) => {
            Suite::open(folder, "", &arguments.drawing.profiles()?, &library)?.coverage(&library)?
        }
        (None, Some(store)) => {
            let (store, settings) =
                (arguments.cache.apply(store.open()?, store), arguments.drawing.settings()?);
            let snapshot =
                arguments.version.map_or_else(|| store.latest(), |it| store.snapshot(it))?;
            // Both styles, so that all five tables have their chance.
            let styles =
                [(Points::Simplified, Boundaries::Plain), (Points::Paper, Boundaries::Symbolized)];
            let options = styles.map(|style| {
                let mut options = settings.options().clone();
                (options.points, options.boundaries) = style;
                options
            });
            Coverage::of_store(&library, (&store, &snapshot), &options)?
        }
        (None, None) => return Err("name a folder of cases, or a --store".into()),
    };
    let gaps = coverage.gaps(None);
    if output.json {
        return output.line(gaps.to_json());
    }
    for (name, (unreached, total)) in gaps.parts() {
        output.line(format_args!("{name}: {} of {total} never reached", unreached.len()))?;
        unreached.iter().try_for_each(|gap| output.line(format_args!("  {gap}")))?;
    }
    Ok(())
}
