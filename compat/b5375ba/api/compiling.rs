//! Compiling charts, and reading the store.

use std::fs;
use std::sync::Mutex;

use senc_compiler::{Options, Permits, SchemeKey, Source, compile};
use senc_s3::Bucket;
use senc_store::{Action, Bounds, Entry, Error, Header, LogEntry, Product, Revision, Store};
use serde_json::{from_value, json, to_value};

use crate::{Outcome, chart, demo_store};

#[test]
fn each_compile_adds_a_version_to_a_folder() -> Outcome {
    let (folder, cache) = (tempfile::tempdir()?, tempfile::tempdir()?);
    let store = Store::create(folder.path())?;
    assert_eq!(store.latest()?.version(), 0);

    let sea = Source::memory("XX4WEND1.000", fs::read(chart("demo/XX4WEND1.000"))?);
    let seen = Mutex::new(Vec::new());
    let report = compile(&[sea], &store, &Options::default(), &|progress| {
        seen.lock().unwrap().push((progress.cell.to_owned(), progress.done, progress.total));
    })?;
    assert!(seen.lock().unwrap().contains(&("XX4WEND1".into(), 1, 1)));
    assert_eq!((report.version, report.refused.len()), (Some(1), 0));
    let change = &report.changes[0];
    assert_eq!((&*change.cell, change.edition, change.update), ("XX4WEND1", 1, 0));
    assert_eq!((change.action, change.action.name()), (Action::Added, "added"));

    let mut options = Options::default();
    (options.dry_run, options.threads) = (true, 1);
    let rest = [Source::from(&chart("demo"))];
    assert_eq!(compile(&rest, &store, &options, &|_| {})?.changes.len(), 4);
    assert_eq!(store.versions()?, [1]);
    assert_eq!(compile(&rest, &store, &Options::default(), &|_| {})?.version, Some(2));

    let store = Store::open(folder.path())?.cached(cache.path(), 1 << 20);
    assert_eq!(store.versions()?, [1, 2]);
    assert_eq!(Vec::from_iter(store.log()?.iter().map(|entry| entry.version)), [2, 1]);
    assert_eq!(store.snapshot(1)?.entries().len(), 1);
    assert_eq!(store.latest()?.log().changes.len(), 4);
    assert!(matches!(store.snapshot(3), Err(Error::NoSuchVersion { version: 3 })));
    Ok(())
}

#[test]
fn an_entry_describes_its_cell() -> Outcome {
    let snapshot = demo_store()?.latest()?;
    let entry = snapshot.entry("xx7wend1").ok_or("no such cell")?;
    let header = &entry.header;
    assert_eq!((&*header.name, &*header.product_edition), ("XX7WEND1", "2.5"));
    assert_eq!((header.product, header.product.name()), (Product::Inland, "IENC"));
    assert_eq!((header.usage, header.usages(), header.scale), (7, 7..=7, 10_000));
    assert_eq!(header.issued, Some(jiff::civil::date(2025, 3, 1)));
    assert!(header.product.is_inland() && !header.is_overlay());
    assert_eq!((entry.features, entry.behind), (481, None));
    assert_eq!(entry.revision(), Revision { edition: 1, update: 0 });
    assert!(entry.revision() < Revision { edition: 1, update: 1 });
    assert_eq!(entry.bounds.west, 2.5);
    assert_eq!(entry.to_json()["product"], "IENC");
    assert!(snapshot.entry("XXAWEND1").ok_or("no such cell")?.header.is_overlay());
    Ok(())
}

#[test]
fn store_types_pass_through_serde() -> Outcome {
    let bounds: Bounds = from_value(json!({ "west": 2, "south": 50, "east": 4, "north": 52 }))?;
    assert_eq!(bounds.centre(), [3.0, 51.0]);
    assert_eq!(to_value(Revision { edition: 2, update: 3 })?, json!({ "edition": 2, "update": 3 }));

    let change = json!({ "cell": "XX7WEND1", "action": "updated", "edition": 1, "update": 2 });
    let log: LogEntry = from_value(
        json!({ "version": 4, "applied": "2026-01-05T08:00:00Z", "changes": [change] }),
    )?;
    assert_eq!((log.version, log.changes[0].action), (4, Action::Updated));
    assert_eq!(log.applied, "2026-01-05T08:00:00Z".parse::<jiff::Timestamp>()?);

    let snapshot = demo_store()?.latest()?;
    let entry: &Entry = snapshot.entry("XX7WEND1").ok_or("no such cell")?;
    assert_eq!(to_value(entry)?["header"]["name"], "XX7WEND1");
    assert_eq!(from_value::<Entry>(to_value(entry)?)?, *entry);
    assert_eq!(from_value::<Header>(to_value(&entry.header)?)?, entry.header);
    Ok(())
}

#[test]
fn a_strict_compile_publishes_nothing_if_a_file_is_refused() -> Outcome {
    let mut cut = fs::read(chart("demo/XX4WEND1.000"))?;
    cut.truncate(5000);
    let part = Source::Part { folder: chart("demo"), files: [chart("demo/XXMM0WEN.000")].into() };
    let sources = [Source::memory("XX4WEND1.000", cut), part];
    let (store, mut options) = (Store::in_memory(), Options::default());
    options.strict = true;
    let report = compile(&sources, &store, &options, &|_| {})?;
    assert!(report.refused[0].file.contains("XX4WEND1.000"));
    assert!(report.refused[0].to_string().contains(&report.refused[0].cause));
    assert_eq!(store.versions()?.len(), 0);

    options.strict = false;
    assert_eq!(compile(&sources, &store, &options, &|_| {})?.version, Some(1));
    assert!(store.latest()?.entry("XXMM0WEN").is_some());
    Ok(())
}

#[test]
fn permits_open_an_encrypted_cell() -> Outcome {
    let file = fs::read(chart("s63/PERMIT.TXT"))?;
    assert!(Permits::read(&file, "54321").is_err());
    let permits = Permits::read(&file, "12345")?;
    assert!(permits.faults().is_empty());

    let (store, mut options) = (Store::in_memory(), Options::default());
    let sources = [Source::Path(chart("s63/ENC_ROOT"))];
    assert_eq!(compile(&sources, &store, &options, &|_| {})?.version, None);
    options.permits = Some(permits);
    options.scheme_key = SchemeKey::read(&fs::read(chart("s63/SCHEME.PUB"))?)?;
    assert_eq!(compile(&sources, &store, &options, &|_| {})?.version, Some(1));
    Ok(())
}

#[test]
fn a_place_that_holds_no_store_is_refused() -> Outcome {
    let folder = tempfile::tempdir()?;
    assert!(matches!(Store::open(folder.path()), Err(Error::NotAStore { .. })));
    fs::write(folder.path().join("notes.txt"), "")?;
    assert!(matches!(Store::create(folder.path()), Err(Error::Occupied { .. })));
    assert!(Bucket::new("charts/inland").is_err());
    Ok(())
}
