//! `senc revert`, `senc revoke` and `senc remove`: new versions that take something back.

use senc_store::Snapshot;
use senc_store::internal::{Edit, StoreInternals};
use serde_json::json;

use super::log::describe;
use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StorePlace;

#[derive(clap::Args)]
pub(crate) struct Revert {
    /// The version whose cells to return to, as `senc log` lists it
    #[arg(value_name = "VERSION")]
    target: u64,
    #[command(flatten)]
    store: StorePlace,
}

#[derive(clap::Args)]
pub(crate) struct Revoke {
    /// The cell's name, as `senc cells` lists it
    cell: String,
    /// The last update to keep; 0 for the base alone
    #[arg(long, value_name = "UPDATE")]
    to: u32,
    #[command(flatten)]
    store: StorePlace,
}

#[derive(clap::Args)]
pub(crate) struct Remove {
    /// The cells' names, as `senc cells` lists them
    #[arg(required = true, value_name = "CELL")]
    cells: Vec<String>,
    #[command(flatten)]
    store: StorePlace,
}

pub(crate) fn revert(Revert { target, store }: &Revert, output: &mut Output) -> Outcome {
    print(store.location.open()?.writer()?.revert(*target)?, output)
}

pub(crate) fn revoke(Revoke { cell, to, store }: &Revoke, output: &mut Output) -> Outcome {
    print(senc_compiler::internal::revoke(&store.location.open()?, cell, *to)?, output)
}

pub(crate) fn remove(Remove { cells, store }: &Remove, output: &mut Output) -> Outcome {
    let plan = |parent: &Snapshot| -> Outcome<Vec<Edit>> {
        let edit = |name: &String| match parent.entry(name) {
            Some(entry) => Ok(Edit::Remove(entry.header.name.clone())),
            None => Err(format!("the store has no cell {name}, so nothing was removed").into()),
        };
        cells.iter().map(edit).collect()
    };
    print(store.location.open()?.writer()?.amend(plan)?, output)
}

fn print(published: Option<Snapshot>, output: &mut Output) -> Outcome {
    let version = published.as_ref().map(Snapshot::version);
    let changes = published.as_ref().map_or(&[][..], |snapshot| &snapshot.log().changes);
    if output.json {
        return output.line(json!({ "version": version, "changes": changes }));
    }
    changes.iter().try_for_each(|change| output.line(describe(change)))?;
    match version {
        Some(version) => output.line(format_args!("published version {version}")),
        None => output.line("nothing changed"),
    }
}
