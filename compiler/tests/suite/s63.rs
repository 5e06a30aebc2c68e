//! Encrypted and signed cells: the IHO's, and our own, made by another implementation.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use senc_compiler::records::write_catalog;
use senc_compiler::{Options, Permits, Report, SchemeKey, Source, compile};
use senc_store::Store;

use crate::support::*;

fn unlock(store: &Store, sources: &[Source], permits: &[u8], scheme_key: SchemeKey) -> Report {
    let mut options = Options::default();
    options.permits = Some(Permits::read(permits, "12345").unwrap());
    options.scheme_key = scheme_key;
    compile(sources, store, &options, &|_| {}).unwrap()
}

#[test]
fn iho_cell_and_updates_give_their_plain_text() {
    let Some(set) = shared_charts().map(|charts| charts.join("iho-s63")) else { return };
    let read = |path: String| fs::read(set.join(path)).unwrap();
    let file = |name: &str| Source::memory(name, read(format!("data/{name}")));
    let plain = |name: &str| read(format!("data/{name}.decoded/{name}"));
    let (names, store) = (["GB100002.000", "GB100002.001", "GB100002.005"], Store::in_memory());
    let permits = read("PERMIT.TXT".into());
    let report = unlock(&store, &names.map(file), &permits, SchemeKey::default());
    assert_refused(&report, "GB100002.005", "needs update 2");
    assert!(report.warnings.iter().any(|it| it.cause == "its permit expired on 2012-12-31"));
    let sources = store.latest().unwrap().entry("GB100002").unwrap().sources.clone();
    assert!(
        sources
            .iter()
            .map(|it| store.get(it.object).unwrap())
            .eq(names[..2].iter().map(|it| plain(it)))
    );

    // Two different files of one update would be named.
    let twins = [file(names[2]), Source::memory("plain/GB100002.005", plain(names[2]))];
    let report = unlock(&store, &twins, &permits, SchemeKey::default());
    assert!(report.refused.iter().all(|it| it.cause.contains("needs update 2")));

    assert_refused(&run(&Store::in_memory(), [file(names[0])]), ".000", "needs a permit file");
    let wrong = Permits::read(&permits, "54321").unwrap_err();
    assert!(wrong.to_string().contains("does not fit this hardware id"), "{wrong}");
}

/// A data server, played by `tests/data_server.py`. `None` if its library is missing.
fn data_server(expiry: &str, plain: &[u8]) -> Option<[Vec<u8>; 4]> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data_server.py");
    let probe = Command::new("/usr/bin/python3").args(["-c", "import cryptography"]).output();
    if !probe.is_ok_and(|probe| probe.status.success()) {
        skip("python3-cryptography");
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("/usr/bin/python3");
    command.args([script, "XX5TEST1.000", expiry]).current_dir(&folder).stdin(Stdio::piped());
    let mut server = command.spawn().unwrap();
    server.stdin.take().unwrap().write_all(plain).unwrap();
    assert!(server.wait().unwrap().success());
    Some(
        ["cell", "signature", "permits", "key"]
            .map(|name| fs::read(folder.path().join(name)).unwrap()),
    )
}

#[test]
fn signed_cell_lands_only_if_it_is_untouched_and_its_signer_is_certified() {
    let [base] = series();
    let Some([cell, signature, permits, key]) = data_server("20991231", &base.content) else {
        return;
    };
    let catalog = write_catalog([("XX5TEST1.000", &base.content[..])]);
    let try_set = |cell: &[u8], (name, signature): (&str, &[u8]), key: SchemeKey| {
        let files = [("XX5TEST1.000", cell), (name, signature), ("CATALOG.031", &catalog)];
        let store = Store::in_memory();
        (unlock(&store, &[Source::memory("set.zip", zipped(&files))], &permits, key), store)
    };
    let (own_key, signed) = (SchemeKey::read(&key).unwrap(), ("XXMTEST1.000", &signature[..]));
    let unix_lines = Vec::from_iter(signature.iter().copied().filter(|byte| *byte != b'\r'));
    for signature in [signed, ("xxmtest1.000", &unix_lines)] {
        let (report, store) = try_set(&cell, signature, own_key.clone());
        assert_eq!((report.refused, entry(&store)), (vec![], entry(&store_of([base.clone()]))));
    }
    let altered = [&cell[..100], &[!cell[100]], &cell[101..]].concat();
    for (cell, signature, key, cause) in [
        (&altered, signed, own_key.clone(), "its signature does not match"),
        (&cell, signed, SchemeKey::default(), "its signer is not certified"),
        (&cell, ("XXMOTHER.000", &signature), own_key.clone(), "XXMTEST1.000 is missing"),
        (&cell, (signed.0, &signature[..300]), own_key.clone(), "malformed"),
    ] {
        assert_refused(&try_set(cell, signature, key).0, "XX5TEST1.000", cause);
    }
    for at in 0..signature.len() {
        let damaged = [&signature[..at], b"0", &signature[at + 1..]].concat();
        let (report, _) = try_set(&cell, (signed.0, &damaged), own_key.clone());
        assert!(!report.refused.is_empty() || report.version == Some(1), "byte {at}");
    }
}

#[test]
fn permit_must_name_the_cell_fit_its_key_and_outlast_its_issue() {
    let [base] = series();
    let Some([cell, _, expired, _]) = data_server("20010101", &base.content) else { return };
    let [_, _, other_key, _] = data_server("20991231", &base.content).unwrap();
    let utf16 =
        Vec::from_iter([0xff, 0xfe].into_iter().chain(expired.iter().flat_map(|it| [*it, 0])));
    for (name, permits, cause) in [
        ("XX5TEST1.000", &expired, "its permit expired on 2001-01-01"),
        ("XX5TEST1.000", &utf16, "its permit expired on 2001-01-01"),
        ("XX5TEST1.000", &other_key, "its permit does not fit"),
        ("XX5TEST2.000", &expired, "there is no permit for XX5TEST2"),
    ] {
        let sources = [Source::memory(name, cell.clone())];
        assert_refused(
            &unlock(&Store::in_memory(), &sources, permits, SchemeKey::default()),
            name,
            cause,
        );
    }
}
