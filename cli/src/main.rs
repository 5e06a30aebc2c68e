//! The `senc` command: arguments, progress and printing. The work is done by the libraries.

mod allocator;
mod commands;
mod config_file;
mod drawing_options;
mod failure;
mod feed_options;
mod logging;
mod output;
mod overlaps;
mod permit_options;
mod service_options;
mod store_options;
mod watch;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::commands::Command;
use crate::output::Output;

const WRONG_USAGE: u8 = 2;

/// Compiles S-57 and S-101 charts and serves them as tiles. Not for navigation.
#[derive(Parser)]
#[command(name = "senc", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON document on standard output
    #[arg(long, global = true, env = "SENC_JSON", value_parser = clap::builder::BoolishValueParser::new())]
    json: bool,
    /// A TOML file of options, whose keys are the long flags. Flags and variables beat it
    #[arg(long, global = true, env = "SENC_CONFIG", value_name = "FILE")]
    config: Option<PathBuf>,
}

fn main() -> ExitCode {
    let arguments = match config_file::expand(Arguments::command(), std::env::args_os().collect()) {
        Ok(arguments) => arguments,
        Err(cause) => {
            output::note("error", cause);
            return ExitCode::from(WRONG_USAGE);
        }
    };
    let Arguments { command, json, config: _ } = Arguments::parse_from(arguments);
    let mut output = Output::new(json);
    let outcome = command.run(&mut output);
    match outcome.and(output.finish()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::note("error", &failure);
            // A flag with a value that it does not accept is wrong usage.
            if failure.is::<senc_renderer::Invalid>() {
                ExitCode::from(WRONG_USAGE)
            } else {
                ExitCode::FAILURE
            }
        }
    }
}
