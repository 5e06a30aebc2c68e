//! The `senc` command: arguments, progress and printing. The work is done by the libraries.

mod commands;
mod drawing_options;
mod failure;
mod output;
mod service_options;
mod store_options;

use std::process::ExitCode;

use clap::Parser;

use crate::commands::Command;
use crate::output::Output;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Compiles S-57 charts and serves them as tiles. Not for navigation.
#[derive(Parser)]
#[command(name = "senc", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// Print one JSON document on standard output
    #[arg(long, global = true, env = "SENC_JSON", value_parser = clap::builder::BoolishValueParser::new())]
    json: bool,
}

fn main() -> ExitCode {
    let Arguments { command, json } = Arguments::parse();
    let mut output = Output::new(json);
    let outcome = command.run(&mut output);
    match outcome.and(output.finish()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            output::note("error", &failure);
            // A flag with a value that it does not accept is wrong usage.
            if failure.is::<senc_renderer::Invalid>() {
                ExitCode::from(2)
            } else {
                ExitCode::FAILURE
            }
        }
    }
}
