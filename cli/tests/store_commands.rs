//! `compile`, `cells`, `dump` and `log`, run as a user runs them.
#![cfg(test)]

use std::process::{Command, Stdio};

use senc_compiler::write::{Chart, Feature};
use serde_json::{Value, json};
use tempfile::TempDir;

/// A folder with a cell in `charts`, whose dump is larger than a pipe holds.
fn workplace() -> TempDir {
    let (folder, mut chart) = (tempfile::tempdir().unwrap(), Chart::new("XX5TEST1"));
    chart.extend(vec![Feature::point("BOYLAT", [4.0, 51.0]).with("OBJNAM=\u{1b}[2J\u{9b}"); 1000]);
    std::fs::create_dir(folder.path().join("charts")).unwrap();
    std::fs::write(folder.path().join("charts/XX5TEST1.000"), chart.base().unwrap().content)
        .unwrap();
    folder
}

fn command(folder: &TempDir, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_senc"));
    command.current_dir(folder).env("SENC_STORE", "store").args(arguments.split(' '));
    command
}

#[track_caller]
fn senc(folder: &TempDir, arguments: &str, status: i32) -> String {
    let output = command(folder, arguments).output().unwrap();
    assert_eq!(output.status.code(), Some(status), "{output:?}");
    let [out, errors] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(
        !(out.clone() + &errors).contains(|letter: char| letter.is_control() && letter != '\n')
    );
    out
}

#[track_caller]
fn document(folder: &TempDir, arguments: &str, status: i32) -> Value {
    serde_json::from_str(&senc(folder, &format!("{arguments} --json"), status)).unwrap()
}

#[test]
fn compiled_cell_is_listed_logged_and_dumped() {
    let folder = workplace();
    assert_eq!(document(&folder, "compile charts --threads 1", 0)["version"], 1);
    assert_eq!(senc(&folder, "compile charts", 0), "nothing changed\n");
    assert_eq!(document(&folder, "cells --version 1", 0)[0]["bbox"], json!([4.0, 51.0, 4.0, 51.0]));
    assert_eq!(document(&folder, "log", 0)[0]["changes"][0]["action"], "added");
    let first: Value =
        serde_json::from_str(senc(&folder, "dump xx5test1", 0).lines().next().unwrap()).unwrap();
    assert_eq!(first["properties"]["attributes"]["OBJNAM"], "\u{1b}[2J\u{9b}");
    assert_eq!(document(&folder, "dump XX5TEST1", 0)["features"][0], first);
}

#[test]
fn exit_status_tells_refusal_from_wrong_usage() {
    let folder = workplace();
    senc(&folder, "cells", 1);
    senc(&folder, "compile", 2);
    senc(&folder, "compile charts --threads 0", 2);
    assert_eq!(
        document(&folder, "compile charts absent\u{1b} --strict", 1)["version"],
        Value::Null
    );
    assert_eq!(document(&folder, "compile charts absent", 1)["version"], 1);
    senc(&folder, "dump OTHER", 1);
    senc(&folder, "cells --version 2", 1);
}

#[test]
fn dry_run_reports_changes_and_writes_nothing() {
    let folder = workplace();
    assert_eq!(document(&folder, "compile charts --dry-run", 0)["changes"][0]["cell"], "XX5TEST1");
    assert!(!folder.path().join("store").exists());
}

#[test]
fn reader_that_leaves_early_is_no_failure() {
    let folder = workplace();
    senc(&folder, "compile charts", 0);
    let mut dump = command(&folder, "dump XX5TEST1")
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(dump.stdout.take());
    let output = dump.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}
