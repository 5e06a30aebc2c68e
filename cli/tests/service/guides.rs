//! The guides, followed as they are printed.

#![cfg(unix)]

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::support::*;

/// Runs each `sh` block in a folder, and finds each `text` block in the output of the one before it.
fn follow(guide: &str, folder: &Path) {
    let programs = Path::new(env!("CARGO_BIN_EXE_senc")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), env::var("PATH").unwrap());
    let mut printed = String::new();
    for block in guide.split("```").skip(1).step_by(2) {
        let (language, text) = block.split_once('\n').unwrap();
        if language == "text" {
            assert!(printed.contains(text.trim()), "{text} is not in {printed}");
            continue;
        }
        let mut shell = Command::new("sh");
        shell.args(["-ec", text]).env("PATH", &path).env("no_proxy", "127.0.0.1");
        let output = shell.current_dir(folder).output().unwrap();
        printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let status = i32::from(text.contains("# exits 1"));
        assert_eq!(output.status.code(), Some(status), "{text}{printed}");
    }
}

/// Fails unless the file is a picture of that size, and no plain one.
fn assert_chart(file: &Path, size: (u32, u32)) {
    let picture = image::load_from_memory(&fs::read(file).unwrap()).unwrap().into_rgba8();
    let colours: std::collections::HashSet<_> = picture.pixels().collect();
    assert!(picture.dimensions() == size && colours.len() > 10, "{}", file.display());
}

#[test]
fn a_first_chart() {
    let folder = tempfile::tempdir().unwrap();
    follow(include_str!("../../../docs/guides/first-chart.md"), folder.path());
    assert_chart(&folder.path().join("river.png"), (800, 600));
    assert_chart(&folder.path().join("lock.png"), (800, 600));
}

#[test]
fn charts_in_a_ris_portal() {
    let Some(_) = senc_testkit::program("jq") else { return };
    let folder = tempfile::tempdir().unwrap();
    let guide = include_str!("../../../docs/guides/ris-portal.md");
    let command = "serve --gauges gauges.csv --notices notices";
    let (before, after) = guide.split_once(&format!("`senc {command}`")).unwrap();
    follow(before, folder.path());
    let service = Service::spawn(senc().args(command.split(' ')).current_dir(&folder));
    follow(&after.replace("127.0.0.1:8080", service.host()), folder.path());
    assert_chart(&folder.path().join("lock.png"), (1280, 800));
    assert_chart(&folder.path().join("notice.png"), (1280, 800));
    assert_chart(&folder.path().join("ship.png"), (1280, 800));
}

#[test]
fn testing_portrayal_rules() {
    let Some(charts) = senc_testkit::shared("charts/noaa-boston") else { return };
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(charts, folder.path().join("charts")).unwrap();
    follow(include_str!("../../../docs/guides/portrayal-testing.md"), folder.path());
    for file in
        ["report/pictures/1-1-difference.png", "results.xml", "senc-failures/green-can.actual.png"]
    {
        assert!(folder.path().join(file).exists(), "{file}");
    }
}
