//! `senc rules`: editing and testing the presentation library.

mod cases;
mod coverage;
mod files;
mod mutate;

use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Write the built-in library out as plain files
    Export(files::Export),
    /// Write the IHO's digital presentation library, a .dai file, as a library's folder
    Import(files::Import),
    /// Report a library's errors and warnings, with file and line
    Check(files::Check),
    /// Run a folder of golden cases
    Test(cases::Test),
    /// Write golden cases for every row and every piece of artwork
    Generate(cases::Generate),
    /// List the rows, branches and artwork that a store or a suite never reaches
    Coverage(Box<coverage::Arguments>),
    /// Put small faults into a library, and list those that a suite does not notice
    Mutate(mutate::Arguments),
}

impl Command {
    pub(crate) fn run(&self, output: &mut Output) -> Outcome {
        match self {
            Self::Export(arguments) => files::export(arguments, output),
            Self::Import(arguments) => files::import(arguments, output),
            Self::Check(arguments) => files::check(arguments, output),
            Self::Test(arguments) => cases::test(arguments, output),
            Self::Generate(arguments) => cases::generate(arguments, output),
            Self::Coverage(arguments) => coverage::run(arguments, output),
            Self::Mutate(arguments) => mutate::run(arguments, output),
        }
    }
}
