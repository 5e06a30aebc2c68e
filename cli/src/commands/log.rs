//! `senc log`: list the versions of a store.

use senc_store::Change;

use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let (store, snapshot) = arguments.store.open()?;
    let mut log = store.log()?;
    log.retain(|entry| entry.version <= snapshot.version());
    if output.json {
        return output.line(serde_json::to_value(log)?);
    }
    for entry in log {
        output.line(format_args!("version {}, applied {}", entry.version, entry.applied))?;
        for change in &entry.changes {
            output.line(format_args!("  {}", describe(change)))?;
        }
    }
    Ok(())
}

pub(super) fn describe(Change { cell, action, edition, update, .. }: &Change) -> String {
    format!("{} {cell}, edition {edition} update {update}", action.name())
}
