//! The commands that read and change a store, run as a user runs them.

use std::process::Stdio;

use senc_store::internal::EntryInternals;
use senc_writer::{Chart, Feature};
use serde_json::{Value, json};

use crate::workplace::*;

/// With a cell in `charts`, whose dump is larger than a pipe holds.
fn workplace() -> Workplace {
    let (place, mut chart) = (Workplace::new(), Chart::new("XX5TEST1"));
    chart.extend(vec![Feature::point("BOYLAT", [4.0, 51.0]).with("OBJNAM=\u{1b}[2J\u{9b}"); 1000]);
    place.deliver("charts", &chart.base().unwrap());
    place
}

#[test]
fn compiled_cell_is_listed_logged_and_dumped() {
    let place = workplace();
    assert_eq!(place.json("compile charts --threads 1", 0)["version"], 1);
    assert_eq!(place.run("compile charts", 0)[0], "nothing changed\n");
    assert_eq!(place.json("cells --version 1", 0)[0]["bbox"], json!([4.0, 51.0, 4.0, 51.0]));
    assert_eq!(place.json("log", 0)[0]["changes"][0]["action"], "added");
    let [dump, _] = place.run("dump xx5test1", 0);
    let first: Value = serde_json::from_str(dump.lines().next().unwrap()).unwrap();
    assert_eq!(first["properties"]["attributes"]["OBJNAM"], "\u{1b}[2J\u{9b}");
    assert_eq!(place.json("dump XX5TEST1", 0)["features"][0], first);
}

#[test]
fn exit_status_tells_refusal_from_wrong_usage() {
    let place = workplace();
    place.run("cells", 1);
    place.run("compile", 2);
    place.run("compile charts --threads 0", 2);
    place.run("compile charts --store ftp://host/charts", 2);
    assert_eq!(place.json("compile charts absent\u{1b} --strict", 1)["version"], Value::Null);
    assert_eq!(place.json("compile charts absent", 1)["version"], 1);
    place.run("dump OTHER", 1);
    place.run("cells --version 2", 1);
}

#[test]
fn dry_run_reports_changes_and_writes_nothing() {
    let place = workplace();
    assert_eq!(place.json("compile charts --dry-run", 0)["changes"][0]["cell"], "XX5TEST1");
    assert!(!place.path("store").exists());
}

#[test]
fn reader_that_leaves_early_is_no_failure() {
    let place = workplace();
    place.run("compile charts", 0);
    let mut dump = place.command("dump XX5TEST1");
    let mut dump = dump.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(dump.stdout.take());
    let output = dump.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

fn take_back_and_collect(place: &Workplace) {
    let files = sea_and_updates::<3>();
    files.iter().chain([&speck(1)]).for_each(|file| place.deliver("charts", file));
    place.run("compile charts", 0);
    let dump = || place.run("dump XX5TEST1", 0)[0].clone();
    let whole = dump();

    place.run("revoke XX5TEST1 --to 3", 1);
    assert_eq!(place.json("revoke xx5test1 --to 1", 0)["version"], 2);
    assert_eq!(place.json("cells", 0)[1]["behind"], json!({ "edition": 1, "update": 2 }));
    assert_eq!(dump().lines().count() + 1, whole.lines().count());

    place.run("remove XX5S0001 ABSENT", 1);
    assert_eq!(place.json("remove xx5s0001", 0)["changes"][0]["action"], "removed");
    assert_eq!(place.updates(), [1]);

    place.run("revert 9", 1);
    assert_eq!(place.json("revert 1", 0)["version"], 4);
    assert_eq!((place.updates(), dump()), (vec![0, 2], whole.clone()));
    assert_eq!(place.run("revert 1", 0)[0], "nothing changed\n");

    assert_eq!(place.json("gc --keep 1", 0)["files"], 0, "all were current today");
    let planned = place.json("gc --keep 2 --keep-days 0 --dry-run", 0);
    assert_eq!(planned["versions"], json!([1, 2]));
    assert_eq!(place.json("gc --keep 2 --keep-days 0", 0), planned);
    place.run("cells --version 2", 1);
    assert_eq!(place.json("log", 0).as_array().unwrap().len(), 2);
    assert_eq!((&place.json("verify", 0)["damage"], dump()), (&json!([]), whole));
}

#[test]
fn changes_are_taken_back_and_collected_in_a_folder() {
    take_back_and_collect(&Workplace::new());
}

#[test]
fn changes_are_taken_back_and_collected_in_a_bucket() {
    let Some(address) = bucket_address() else { return };
    take_back_and_collect(&Workplace::with_bucket(&address));
}

#[test]
fn damaged_cell_is_named_and_rebuilt_and_a_newer_store_is_refused_as_such() {
    let place = workplace();
    place.run("compile charts", 0);
    let store = senc_store::Store::open(place.path("store")).unwrap();
    let id = store.latest().unwrap().entry("XX5TEST1").unwrap().cell().to_string();
    place.write(&format!("store/objects/{}/{}", &id[..2], &id[2..]), "rubbish");
    assert!(place.run("dump XX5TEST1", 1)[1].contains("is damaged"));
    assert!(place.run("verify", 1)[0].starts_with("compiled cell XX5TEST1 of version 1: store/"));
    assert_eq!(place.json("verify --repair", 0)["repaired"][0]["part"], "compiled cell XX5TEST1");
    place.run("dump XX5TEST1", 0);

    place.write("store/senc-store", b"SENC\x03\x00");
    for command in ["cells", "compile charts", "verify --repair", "gc"] {
        assert!(place.run(command, 1)[1].contains("has store format 3"), "{command}");
    }
}

#[test]
fn flag_beats_variable_beats_file() {
    let place = workplace();
    place.write(
        "senc.toml",
        "store = 'file'\njson = true\nkeep = 3\nthreads = 0\n[compile]\nthreads = 1",
    );
    let compile = |flags: &str| place.command(&format!("--config senc.toml compile charts{flags}"));
    let made = || ["flag", "store", "file"].map(|name| place.path(name).exists());
    assert!(finish(&mut compile(" --store flag"), 0)[0].starts_with('{'));
    assert_eq!(made(), [true, false, false]);
    assert!(finish(compile("").env("SENC_JSON", "false"), 0)[0].starts_with("added"));
    assert_eq!(made(), [true, true, false]);
    finish(compile("").env_remove("SENC_STORE"), 0);
    assert_eq!(made(), [true; 3]);

    place.write(
        "senc.toml",
        "center = [4, 51]\nzoom = 9\nsize = '9x9'\ntext = false\nout = 'a.png'",
    );
    finish(place.command("render").env("SENC_CONFIG", "senc.toml"), 0);
    assert!(place.path("a.png").exists());
}

#[test]
fn faults_in_a_config_file_are_named_without_its_secrets() {
    let place = workplace();
    for (text, cause) in [
        ("stor = 1\nlisten = ''\nsafety = 2", "unknown key `safety`, `stor`"),
        ("[gc]\nlisten = ''", "unknown key `gc.listen`"),
        ("strict = 'yes'", "`strict` must be true or false"),
        ("\nhw-id = 98765x", "senc.toml: line 2: "),
        ("threads = 0", "--threads"),
    ] {
        place.write("senc.toml", text);
        let [_, said] = place.run("compile charts --config senc.toml", 2);
        assert!(said.contains(cause) && !said.contains("98765"), "{said}");
    }
}

#[test]
fn permits_unlock_a_cell_and_no_key_is_printed() {
    let Some(set) = senc_testkit::shared("charts/iho-s63") else { return };
    let place = Workplace::new();
    for (from, to) in [("PERMIT.TXT", "PERMIT.TXT"), ("data/GB100002.000", "set/GB100002.000")] {
        place.write(to, std::fs::read(set.join(from)).unwrap());
    }
    place.run("compile set --permits PERMIT.TXT", 2);
    for (arguments, id, status, expected) in [
        ("--permits PERMIT.TXT", "98765", 1, "does not fit this hardware id"),
        ("--permits PERMIT.TXT", "12345", 0, "GB100002: its permit expired on 2012-12-31"),
        ("--help", "12345", 0, "SENC_HW_ID"),
    ] {
        let mut compile = place.command(&format!("compile set {arguments}"));
        let said = finish(compile.env("SENC_HW_ID", id), status).concat();
        assert!(
            said.contains(expected) && !said.contains(id) && !said.contains("BBA63203"),
            "{said}"
        );
    }
    assert_eq!(place.updates(), [0]);
}
