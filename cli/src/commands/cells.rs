//! `senc cells`: list the cells of a version.

use senc_store::Entry;

use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let (_, snapshot) = arguments.store.open()?;
    if output.json {
        return output
            .line(serde_json::Value::from_iter(snapshot.entries().map(|entry| entry.to_json())));
    }
    let head =
        ["NAME", "PRODUCT", "EDITION", "UPDATE", "ISSUED", "USAGE", "SCALE", "FEATURES", "NOTES"];
    output.table(head, snapshot.entries().map(|entry| row(entry)).collect())
}

fn row(entry: &Entry) -> [String; 9] {
    let header = &entry.header;
    let behind = entry.behind.map(|newest| format!("behind {newest}"));
    let warnings = match entry.warnings.len() {
        0 => None,
        1 => Some("1 warning".to_owned()),
        count => Some(format!("{count} warnings")),
    };
    [
        header.name.clone(),
        format!("{} {:.8}", header.product.name(), header.product_edition),
        header.edition.to_string(),
        header.update.to_string(),
        header.issued.map(|date| date.to_string()).unwrap_or_default(),
        header.usage.to_string(),
        format!("1:{}", header.scale),
        entry.features.to_string(),
        behind.into_iter().chain(warnings).collect::<Vec<_>>().join(", "),
    ]
}
