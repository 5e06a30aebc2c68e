//! Cells of one band over the same water.

use std::path::Path;

use senc_writer::{Chart, Feature, rectangle};
use serde_json::{Value, json};

use crate::support::{senc, write_base};

/// A river between two banks.
fn reach(name: &str, [west, east]: [f64; 2], south: f64, water: &str) -> Chart {
    let (mut chart, bank) = (Chart::new(name).inland("2.4"), south + 0.01);
    let river = Feature::area(water, rectangle(west, bank, east, bank + 0.001));
    chart.add(if water == "DEPARE" { river.with("DRVAL1=3") } else { river });
    chart.add(Feature::area("LNDARE", rectangle(west, south, east, bank)));
    chart.add(Feature::area("LNDARE", rectangle(west, bank + 0.001, east, bank + 0.011)));
    chart
}

fn answer(store: &Path, command: &[&str]) -> Value {
    let output = senc().args(command).arg("--store").arg(store).arg("--json").output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
}

#[test]
fn shared_water_is_reported_and_shared_land_or_a_border_is_not() {
    let folder = tempfile::tempdir().unwrap();
    let (store, path) =
        (folder.path().join("store"), |name| folder.path().join(format!("{name}.000")));
    let compile = |mut chart: Chart, name| {
        write_base(&mut chart, folder.path());
        answer(&store, &["compile", path(name).to_str().unwrap()])["warnings"].take()
    };
    assert_eq!(compile(reach("XX7FIRST", [4.0, 4.1], 51.0, "DEPARE"), "XX7FIRST"), json!([]));
    assert_eq!(compile(reach("XX7BELOW", [3.9, 4.0], 51.0, "DEPARE"), "XX7BELOW"), json!([]));
    assert_eq!(compile(reach("XX7NORTH", [4.0, 4.1], 51.015, "DEPARE"), "XX7NORTH"), json!([]));
    let warnings = compile(reach("XX7ZBLND", [4.098, 4.2], 51.0, "UNSARE"), "XX7ZBLND");
    assert_eq!(warnings.as_array().unwrap().len(), 1, "{warnings}");
    assert_eq!(warnings[0]["file"], "XX7FIRST");
    assert!(warnings[0]["cause"].as_str().unwrap().contains("prefer=XX7ZBLND"));

    let cells = answer(&store, &["cells"]);
    let overlaps =
        Value::from_iter(cells.as_array().unwrap().iter().map(|it| it["overlaps"].clone()));
    let (upper, lower) = (
        json!({ "over": ["XX7ZBLND"], "under": [] }),
        json!({ "over": [], "under": ["XX7FIRST"] }),
    );
    assert_eq!(overlaps, json!([null, upper, null, lower]));
    let table = senc().args(["cells", "--store"]).arg(&store).output().unwrap().stdout;
    assert!(String::from_utf8(table).unwrap().contains("overlap: under XX7FIRST"));
}
