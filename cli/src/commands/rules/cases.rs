//! `senc rules test` and `senc rules generate`.

use std::path::PathBuf;

use senc_golden::{Suite, Verdict};
use serde_json::{Value, json};

use crate::drawing_options::LibraryOptions;
use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Args)]
pub(crate) struct Test {
    /// A folder of NAME.chart files, each beside its expected instructions and pictures
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Run only the cases whose path contains this
    #[arg(default_value = "", hide_default_value = true)]
    filter: String,
    /// Make what the cases now give the expected result
    #[arg(long)]
    accept: bool,
    /// Where to write the expected, difference and actual files of a failure
    #[arg(long, value_name = "DIR", default_value = "senc-failures")]
    out: PathBuf,
    /// Also write the results as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    #[command(flatten)]
    library: LibraryOptions,
}

#[derive(clap::Args)]
pub(crate) struct Generate {
    /// The suite's folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    library: LibraryOptions,
}

pub(super) fn test(arguments: &Test, output: &mut Output) -> Outcome {
    let config = arguments.library.renderer_config()?;
    let suite = Suite::open(
        &arguments.folder,
        &arguments.filter,
        &arguments.library.profiles()?,
        &config.library,
    )?;
    let verdicts = match arguments.accept {
        true => suite.accept(&config),
        false => suite.test(&config, &arguments.out),
    };
    if let Some(file) = &arguments.junit {
        std::fs::write(file, Verdict::junit(&verdicts))
            .map_err(|cause| format!("{}: {cause}", file.display()))?;
    }
    let failed = verdicts.iter().filter(|verdict| !verdict.faults.is_empty()).count();
    if output.json {
        let item = |it: &Verdict| json!({ "name": it.name, "faults": it.faults, "accepted": names(&it.accepted) });
        output.line(verdicts.iter().map(item).collect::<Value>())?;
    } else {
        for Verdict { name, faults, accepted, .. } in &verdicts {
            names(accepted)
                .iter()
                .try_for_each(|file| output.line(format_args!("accepted {file}")))?;
            if !faults.is_empty() {
                output.line(format_args!("FAILED {name}"))?;
                faults.iter().try_for_each(|fault| output.line(format_args!("  {fault}")))?;
            }
        }
        output.line(format_args!("{} passed, {failed} failed", verdicts.len() - failed))?;
    }
    match (failed, arguments.accept) {
        (0, _) => Ok(()),
        (_, true) => Err("some cases have to be put right by hand".into()),
        (_, false) => {
            Err("some cases failed; if the change is meant, run again with --accept".into())
        }
    }
}

pub(super) fn generate(arguments: &Generate, output: &mut Output) -> Outcome {
    let library = arguments.library.renderer_config()?.library;
    let written = names(&senc_golden::generate(&library, &arguments.folder)?);
    match output.json {
        true => output.line(json!({ "written": written })),
        false => written.iter().try_for_each(|file| output.line(format_args!("wrote {file}"))),
    }
}

fn names(files: &[PathBuf]) -> Vec<String> {
    files.iter().map(|file| file.display().to_string()).collect()
}
