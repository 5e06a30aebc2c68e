//! The commands, one to a file.

mod amend;
mod cells;
pub(crate) mod compile;
mod demo;
mod diff;
mod dump;
mod explain;
mod export;
mod gc;
mod health;
mod log;
mod render;
mod rules;
mod serve;
mod upgrade;
mod verify;
mod voyage;

use crate::failure::Outcome;
use crate::output::Output;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Serve tiles and images from a store, from charts, or from the built-in demo
    Serve(Box<serve::Arguments>),
    /// Add folders, zips, catalogues or loose cells to a store, as one new version
    Compile(compile::Arguments),
    /// List the cells of a store
    Cells(cells::Arguments),
    /// Print a cell's features as GeoJSON, one a line
    Dump(dump::Arguments),
    /// List the versions of a store, newest first
    Log(log::Arguments),
    /// Publish a new version with the cells of an old one
    Revert(amend::Revert),
    /// Publish a new version in which a cell is back at an earlier update
    Revoke(amend::Revoke),
    /// Publish a new version without some cells
    Remove(amend::Remove),
    /// Check every stored file
    Verify(verify::Arguments),
    /// Drop the versions past a retention
    Gc(gc::Arguments),
    /// Bring a store to the newest format, which older releases cannot read
    Upgrade(upgrade::Arguments),
    /// Draw one chart image
    Render(Box<render::Arguments>),
    /// Find a track for a ship between two places, and say when it arrives
    Voyage(Box<voyage::Arguments>),
    /// Say why a feature is drawn as it is, or not at all
    Explain(Box<explain::Arguments>),
    /// Report what changes on the chart between two libraries, versions or profiles
    Diff(Box<diff::Arguments>),
    /// Export, check and test the presentation library
    #[command(subcommand)]
    Rules(Box<rules::Command>),
    /// Ask a running server whether it is ready
    Health(health::Arguments),
    /// Write tiles to a PMTiles or MBTiles file
    Export(Box<export::Arguments>),
    /// Join the shards of an export into one file
    Merge(export::MergeArguments),
    /// Write the demo chart out as an S-57 exchange set
    Demo(demo::Arguments),
}

impl Command {
    pub(crate) fn run(self, output: &mut Output) -> Outcome {
        match self {
            Self::Serve(arguments) => serve::run(&arguments, output),
            Self::Compile(arguments) => compile::run(&arguments, output),
            Self::Cells(arguments) => cells::run(&arguments, output),
            Self::Demo(arguments) => demo::run(&arguments, output),
            Self::Diff(arguments) => diff::run(&arguments, output),
            Self::Explain(arguments) => explain::run(&arguments, output),
            Self::Dump(arguments) => dump::run(&arguments, output),
            Self::Log(arguments) => log::run(&arguments, output),
            Self::Rules(command) => command.run(output),
            Self::Revert(arguments) => amend::revert(&arguments, output),
            Self::Revoke(arguments) => amend::revoke(&arguments, output),
            Self::Remove(arguments) => amend::remove(&arguments, output),
            Self::Verify(arguments) => verify::run(&arguments, output),
            Self::Gc(arguments) => gc::run(&arguments, output),
            Self::Upgrade(arguments) => upgrade::run(&arguments, output),
            Self::Render(arguments) => render::run(&arguments, output),
            Self::Voyage(arguments) => voyage::run(&arguments, output),
            Self::Health(arguments) => health::run(&arguments, output),
            Self::Export(arguments) => export::run(&arguments, output),
            Self::Merge(arguments) => export::merge(&arguments, output),
        }
    }
}
