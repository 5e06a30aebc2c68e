//! `senc rules mutate`: whether a suite notices small faults.

use std::collections::BTreeMap;
use std::path::PathBuf;

use senc_golden::Suite;
use senc_preslib::internal::Files;
use serde_json::json;

use crate::drawing_options::LibraryOptions;
use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A folder of golden cases that pass
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Try only the faults whose description contains this
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// How many look-up rows to change. Every colour and every comparison is changed too
    #[arg(long, value_name = "N", default_value_t = 100)]
    rows: usize,
    /// Another number samples other rows
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: usize,
    #[command(flatten)]
    library: LibraryOptions,
}

pub(super) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let mut config = arguments.library.renderer_config()?;
    let suite =
        Suite::open(&arguments.folder, "", &arguments.library.profiles()?, &config.library)?;
    if let Some(case) = suite.first_failure(&config, "") {
        return Err(format!("{case} fails without any fault; see `senc rules test`").into());
    }
    let files = arguments.library.preslib.as_deref().map(Files::read).transpose()?;
    let mutants = senc_golden::mutants(&files.unwrap_or_default(), arguments.rows, arguments.seed)?;
    let (mut tried, mut unnoticed, mut likely) = (BTreeMap::<_, u32>::new(), Vec::new(), "");
    for mutant in mutants.iter().filter(|mutant| mutant.name.contains(&arguments.filter)) {
        config.library = mutant.library()?.into();
        *tried.entry(mutant.kind).or_default() += 1;
        match suite.first_failure(&config, likely) {
            Some(case) => likely = case,
            None => unnoticed.push(&mutant.name),
        }
    }
    if output.json {
        output.line(json!({ "tried": tried, "unnoticed": unnoticed }))?;
    } else {
        unnoticed.iter().try_for_each(|name| output.line(format_args!("unnoticed: {name}")))?;
        tried
            .iter()
            .try_for_each(|(kind, count)| output.line(format_args!("{kind}s changed: {count}")))?;
    }
    match unnoticed.len() {
        0 => Ok(()),
        count => Err(format!("the suite did not notice {count} of the faults").into()),
    }
}
