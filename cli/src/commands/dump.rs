//! `senc dump`: print a cell's features as GeoJSON.

use senc_model::{Catalogue, geojson};
use senc_store::internal::{EntryInternals, StoreInternals};

use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The cell's name, as `senc cells` lists it
    cell: String,
    #[command(flatten)]
    store: StoreOptions,
}

pub(crate) fn run(Arguments { cell: name, store }: &Arguments, output: &mut Output) -> Outcome {
    let (store, snapshot) = store.open()?;
    let version = snapshot.version();
    let absent = || format!("version {version} has no cell {name}: `senc cells` lists its cells");
    let cell = store.cell(snapshot.entry(name).ok_or_else(absent)?.cell())?;
    // With `--json` the same lines make up one document.
    if output.json {
        output.line(r#"{"type":"FeatureCollection","features":["#)?;
    }
    let features = Vec::from_iter(cell.features.iter().filter(|it| !cell.is_further_part(it)));
    for (index, feature) in features.iter().enumerate() {
        if !output.is_open() {
            break;
        }
        let comma = if output.json && index + 1 < features.len() { "," } else { "" };
        output.line(format_args!(
            "{}{comma}",
            geojson::feature(Catalogue::built_in(), &cell, feature)
        ))?;
    }
    if output.json { output.line("]}") } else { Ok(()) }
}
