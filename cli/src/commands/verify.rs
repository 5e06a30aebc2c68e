//! `senc verify`: check every stored file, and repair what can be.

use clap::builder::BoolishValueParser;
use senc_store::internal::{Damage, Part, StoreInternals};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::output::Output;
use crate::store_options::StorePlace;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    store: StorePlace,
    /// Rebuild damaged cells from their stored sources, and the index from its spares
    #[arg(long, env = "SENC_REPAIR", value_parser = BoolishValueParser::new())]
    repair: bool,
}

pub(crate) fn run(arguments: &Arguments, output: &mut Output) -> Outcome {
    let store = arguments.store.location.open()?;
    let (mut audit, mut repaired) = (store.verify()?, Vec::new());
    if arguments.repair {
        repaired = std::mem::replace(&mut audit, senc_compiler::internal::repair(&store)?).damage;
        let remaining = Vec::from_iter(audit.damage.iter().map(|damage| damage.error.to_string()));
        repaired.retain(|damage| !remaining.contains(&damage.error.to_string()));
    }
    if output.json {
        output.line(json!({
            "checked": audit.checked,
            "repaired": Value::from_iter(repaired.iter().map(to_json)),
            "damage": Value::from_iter(audit.damage.iter().map(to_json)),
        }))?;
    } else {
        for Damage { part, error, .. } in &repaired {
            output.line(format_args!("repaired {part}: {error}"))?;
        }
        for damage in &audit.damage {
            let Damage { part, error, versions, .. } = damage;
            let users = match (versions.first(), versions.last()) {
                (Some(first), Some(last)) if first < last => {
                    format!(" of versions {first} to {last}")
                }
                (only, _) => only.map(|only| format!(" of version {only}")).unwrap_or_default(),
            };
            output
                .line(format_args!("{part}{users}: {error}; {}", remedy(part, arguments.repair)))?;
        }
        output.line(format_args!("checked {} files", audit.checked))?;
    }
    match audit.damage.len() {
        0 => Ok(()),
        count => Err(format!("{count} damaged").into()),
    }
}

fn to_json(damage: &Damage) -> Value {
    let Damage { part, error, versions, .. } = damage;
    json!({ "part": part.to_string(), "cause": error.to_string(), "versions": versions })
}

fn remedy(part: &Part, tried_repair: bool) -> &'static str {
    match part {
        Part::Unused => "`senc gc` drops it",
        Part::Unknown { .. } => "repair it with the later release that made it",
        Part::File(_) => "compile its exchange set again",
        _ if tried_repair => "mend its sources, or `senc revert` to a sound version and `senc gc`",
        _ => "run `senc verify --repair`",
    }
}
