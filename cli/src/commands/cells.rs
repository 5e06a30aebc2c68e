//! `senc cells`: list the cells of a version.

use std::collections::BTreeMap;

use senc_store::Entry;
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output::{Output, note};
use crate::overlaps;
use crate::store_options::StoreOptions;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StoreOptions,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let (store, snapshot) = arguments.store.open()?;
    // The list is wanted most when the store is damaged.
    let overlaps = overlaps::find(&store, snapshot.clone(), |_| true).unwrap_or_else(|cause| {
        note("warning", format_args!("overlapping cells are not listed: {cause}"));
        Vec::new()
    });
    let mut rivals = BTreeMap::<&str, Rivals>::new();
    for overlap in &overlaps {
        rivals.entry(&overlap.upper).or_default().over.push(&overlap.lower);
        rivals.entry(&overlap.lower).or_default().under.push(&overlap.upper);
    }
    let cells = snapshot.entries().map(|entry| (entry, rivals.get(entry.header.name.as_str())));
    if output.json {
        return output.line(Value::from_iter(cells.map(|(entry, rivals)| {
            let mut cell = entry.to_json();
            if let Some(Rivals { over, under }) = rivals {
                cell["overlaps"] = json!({ "over": over, "under": under });
            }
            cell
        })));
    }
    let head =
        ["NAME", "PRODUCT", "EDITION", "UPDATE", "ISSUED", "USAGE", "SCALE", "FEATURES", "NOTES"];
    output.table(head, cells.map(|(entry, rivals)| row(entry, rivals)).collect())
}

/// The cells of its band that a cell lies over and under, on the same water.
#[derive(Default)]
struct Rivals<'a> {
    over: Vec<&'a str>,
    under: Vec<&'a str>,
}

fn row(entry: &Entry, rivals: Option<&Rivals>) -> [String; 9] {
    let header = &entry.header;
    let behind = entry.behind.map(|newest| format!("behind {newest}"));
    let warnings = match entry.warnings.len() {
        0 => None,
        1 => Some("1 warning".to_owned()),
        count => Some(format!("{count} warnings")),
    };
    let sides = rivals.into_iter().flat_map(|it| [("over", &it.over), ("under", &it.under)]);
    let overlaps = sides.filter(|(_, names)| !names.is_empty());
    let overlaps = overlaps.map(|(side, names)| format!("overlap: {side} {}", names.join(" ")));
    [
        header.name.clone(),
        format!("{} {:.8}", header.product.name(), header.product_edition),
        header.edition.to_string(),
        header.update.to_string(),
        header.issued.map(|date| date.to_string()).unwrap_or_default(),
        header.usage.to_string(),
        format!("1:{}", header.scale),
        entry.features.to_string(),
        behind.into_iter().chain(warnings).chain(overlaps).collect::<Vec<_>>().join(", "),
    ]
}
