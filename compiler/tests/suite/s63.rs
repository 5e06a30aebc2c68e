//! Encrypted and signed cells: the IHO's, and our own, made by another implementation.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use senc_compiler::internal::records::write_catalog;
use senc_compiler::{Options, Permits, Report, SchemeKey, Source, compile};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::Chart;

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
    let sources = store.latest().unwrap().entry("GB100002").unwrap().contents().sources.clone();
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
    data_server_for("XX5TEST1.000", expiry, plain)
}

fn data_server_for(name: &str, expiry: &str, plain: &[u8]) -> Option<[Vec<u8>; 4]> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data_server.py");
    let probe = Command::new("/usr/bin/python3").args(["-c", "import cryptography"]).output();
    if !probe.is_ok_and(|probe| probe.status.success()) {
        skip("python3-cryptography");
        return None;
    }
    let folder = tempfile::tempdir().unwrap();
    let mut command = Command::new("/usr/bin/python3");
    command.args([script, name, expiry]).current_dir(&folder).stdin(Stdio::piped());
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

#[test]
fn cells_on_media_that_have_no_permit_are_skipped_in_one_line() {
    let [base, update] = series();
    let Some([cell, signature, permits, key]) = data_server("20991231", &base.content) else {
        return;
    };
    let mut files = vec![("XX5TEST1.000", &cell[..]), ("XXMTEST1.000", &signature)];
    for (name, signed) in [("XX5MORE1.000", "XXMMORE1.000"), ("XX4MORE2.000", "XXLMORE2.000")] {
        files.extend([(name, &cell[..]), (signed, &signature)]);
    }
    files.push(("XX4MORE2.001", &cell));
    let (store, key) = (Store::in_memory(), SchemeKey::read(&key).unwrap());
    let said = |report: &Report| Vec::from_iter(report.warnings.iter().map(ToString::to_string));
    let media = |files: &[(&str, &[u8])]| [Source::memory("media.zip", zipped(files))];
    let report = unlock(&store, &media(&files), &permits, key.clone());
    assert_eq!((report.version, &report.refused), (Some(1), &vec![]));
    let skipped = said(&report).into_iter().filter(|line| line.contains("permit"));
    assert!(skipped.eq(["XX4MORE2: skipped, since it has no permit (2 cells in all)"]));

    // The next media bring only an update, and the cell's permit was not renewed.
    let [update, signature, ..] = data_server("20991231", &update.content).unwrap();
    let [_, _, others, _] = data_server_for("XX5OTHER.000", "20991231", b"").unwrap();
    let files = [("XX5TEST1.001", &update[..]), ("XXMTEST1.001", &signature)];
    let report = unlock(&store, &media(&files), &others, key);
    assert_eq!(report.refused, []);
    assert!(said(&report).iter().any(|line| line.contains("XX5TEST1: the store holds it")));
    assert_eq!((entry(&store).header.update, entry(&store).behind.unwrap().update), (0, 1));
}

#[test]
fn signed_cell_of_any_usage_is_authenticated_and_lands() {
    for (usage, letter) in [('1', 'I'), ('7', 'O'), ('8', 'P'), ('9', 'Q'), ('A', 'Y')] {
        let base = Chart::new(&format!("XX{usage}TEST1")).base().unwrap();
        let Some([cell, signature, permits, key]) =
            data_server_for(&base.name, "20991231", &base.content)
        else {
            return;
        };
        let sources = [
            Source::memory(&base.name, cell),
            Source::memory(format!("XX{letter}TEST1.000"), signature),
        ];
        let land = |key| unlock(&Store::in_memory(), &sources, &permits, key);
        let report = land(SchemeKey::read(&key).unwrap());
        assert_eq!((report.version, report.refused), (Some(1), vec![]), "usage {usage}");
        assert_refused(&land(SchemeKey::default()), &base.name, "its signer is not certified");
    }
}

#[test]
fn only_a_subscription_warns_of_its_expiry() {
    let Some(set) = shared_charts().map(|charts| charts.join("iho-s63")) else { return };
    let cell = [Source::path(set.join("data/GB100002.000"))];
    let permits = fs::read_to_string(set.join("PERMIT.TXT")).unwrap();
    for (columns, warns) in [(",0,1,GB,", true), (",1,1,GB,", false), (",,1,GB,", true), ("", true)]
    {
        let permits = permits.replace(",0,1,GB,", columns);
        let report = unlock(&Store::in_memory(), &cell, permits.as_bytes(), SchemeKey::default());
        let warned = report.warnings.iter().any(|it| it.cause.contains("permit expired"));
        assert_eq!((report.version, warned), (Some(1), warns), "{columns}");
    }
}

#[test]
fn built_in_key_vouches_for_a_data_server_that_the_iho_has_certified() {
    let numbers = [
        ("Signature part R:", "0001"),
        ("Signature part S:", "0001"),
        ("Signature part R:", "7AAF 45AF D759 7558 0D3F B52E AEDC 7C9F 7E77 BF4F"),
        ("Signature part S:", "18A9 D232 DF9D B01B 51D5 91D8 F71A A967 3D7A 9863"),
        (
            "BIG p",
            "FCA6 82CE 8E12 CABA 26EF CCF7 110E 526D B078 B05E DECB CD1E B4A2 08F3 AE16 17AE \
             01F3 5B91 A47E 6DF6 3413 C5E1 2ED0 899B CD13 2ACD 50D9 9151 BDC4 3EE7 3759 2E17",
        ),
        ("BIG q", "962E DDCC 369C BA8E BB26 0EE6 B6A1 26D9 346E 38C5"),
        (
            "BIG g",
            "6784 71B2 7A9C F44E E91A 49C5 147D B1A9 AAF2 44F0 5A43 4D64 8693 1D2D 1427 1B9E \
             3503 0B71 FD73 DA17 9069 B32E 2935 630E 1C20 6235 4D0D A20A 6C41 6E50 BE79 4CA4",
        ),
        (
            "BIG y",
            "4645 6F86 5627 2ECE 4121 5354 D4EA AD75 1C62 71AA E80D 92DF EBB2 3212 3AAF 07AE \
             E04E D252 58FF 3BCE 15E1 CDAA C7FC 7623 E9A6 5058 678C 8BB7 0419 265A 08D5 4786",
        ),
    ];
    let signature = numbers.map(|(heading, digits)| format!("// {heading}\r\n{digits}.\r\n"));
    let [base] = series();
    let sources = [base.into(), Source::memory("XXMTEST1.000", signature.concat().as_bytes())];
    // The certificate is real and passes. Only the signature of our own cell is not.
    assert_refused(&run(&Store::in_memory(), sources), ".000", "its signature does not match");
}
