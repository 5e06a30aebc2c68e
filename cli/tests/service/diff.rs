//! `senc diff` and `senc rules coverage` over a store.

use std::fs;

use senc_writer::{Chart, Feature, rectangle};
use serde_json::Value;
use tempfile::TempDir;

use crate::rules::{POINTS, write_file};
use crate::support::*;

struct Desk(TempDir);

impl Desk {
    /// Version 1 is the sea with two more buoys. Version 2 moves one, removes one and adds a wreck.
    fn new() -> Self {
        let (desk, mut chart) = (Self(tempfile::tempdir().unwrap()), sea());
        let moved = chart.add(Feature::point("BOYSAW", [4.01, 51.01]));
        let gone = chart.add(Feature::point("BOYISD", [4.02, 51.02]).with("SCAMIN=5000"));
        let noted = chart.add(Feature::point("PILPNT", [4.03, 51.02]));
        let base = chart.base().unwrap();
        chart.change(moved, |_| Feature::point("BOYSAW", [4.0101, 51.01]));
        chart.change(noted, |pile| pile.with("INFORM=No drawing shows this"));
        chart.remove(gone);
        chart.add(Feature::point("WRECKS", [4.04, 51.04]));
        for file in [base, chart.update().unwrap()] {
            fs::write(desk.0.path().join(&file.name), file.content).unwrap();
            assert_eq!(desk.run(&format!("compile {}", file.name)).0, 0);
        }
        desk
    }

    fn run(&self, words: &str) -> (i32, Value) {
        let output = senc()
            .args(words.split(' '))
            .args(["--store", "store", "--json"])
            .current_dir(&self.0)
            .output()
            .unwrap();
        (output.status.code().unwrap(), serde_json::from_slice(&output.stdout).unwrap_or_default())
    }

    /// Each change as its class, its kind and whether its picture shows it.
    fn changes(&self, flags: &str) -> Vec<String> {
        let (status, report) = self.run(&format!("diff --out out {flags}"));
        assert_eq!(status, i32::from(report["differs"].as_bool().unwrap()));
        let describe = |it: &Value| {
            let seen = if it["samples"][0]["pixels"] == 0 { " unseen" } else { "" };
            format!("{} {}{seen}", it["class"], it["kind"]).replace('"', "")
        };
        let mut changes: Vec<_> =
            report["changes"].as_array().unwrap().iter().map(describe).collect();
        changes.sort();
        changes
    }

    fn edited(&self, path: &str, text: &str, flags: &str) -> Vec<String> {
        let _ = fs::remove_dir_all(self.0.path().join("rules"));
        write_file(&self.0.path().join("rules"), path, text);
        self.changes(format!("--new-preslib rules {flags}").trim())
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join("out").join(file)).unwrap()
    }
}

#[test]
fn it_finds_changes_to_rows_artwork_and_colours_in_any_style_or_palette() {
    let desk = Desk::new();
    let row = "BOYLAT | | 8 | over | base | 17010 | TX(OBJNAM,1,1,2,'15110',0,0,CHBLK,21)";
    assert_eq!(desk.edited(POINTS, row, ""), ["BOYLAT instructions"]);
    for file in ["index.html", "junit.xml"] {
        assert!(desk.read(file).contains("&lt;b&gt;2") && !desk.read(file).contains("<b>"));
    }
    let paper = "lookups/s52/paper-points.txt";
    assert_eq!(desk.edited(paper, row, ""), ["BOYLAT instructions"]);
    assert!(desk.edited(paper, row, "--points simplified").is_empty());
    assert!(desk.read("junit.xml").contains("failures=\"0\""));
    assert!(!desk.0.path().join("out/pictures/1-1-after.png").exists());

    let regrouped = "PILPNT | | 5 | over | base | 1 | SY(PILPNT02)";
    assert_eq!(desk.edited(POINTS, regrouped, ""), ["PILPNT instructions unseen"]);
    let square = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 300 300'><path d='M0 0H300V300Z' fill='var(--CHBLK)'/></svg>";
    assert_eq!(desk.edited("symbols/PILPNT02.svg", square, ""), ["PILPNT artwork"]);
    let built_in = include_str!("../../../preslib/library/colours.txt");
    let mut columns: Vec<&str> =
        built_in.lines().find(|it| it.starts_with("DEPMS")).unwrap().split('|').collect();
    columns[3] = "#ff0000";
    assert_eq!(desk.edited("colours.txt", &columns.join("|"), ""), ["DEPARE colour"]);
    assert!(desk.edited("colours.txt", &columns.join("|"), "--palette day").is_empty());
    assert!(desk.edited("colours.txt", built_in, "").is_empty());
}

#[test]
fn it_hides_nothing_behind_a_switch_and_lists_what_these_charts_do_not_show() {
    let desk = Desk::new();
    let mark = include_str!("../../../preslib/library/symbols/INFORM01.svg");
    assert_eq!(
        desk.edited("symbols/INFORM01.svg", &mark.replace("CHMGD", "CHBLK"), ""),
        ["PILPNT artwork"]
    );
    assert!(
        desk.edited("symbols/INFORM01.svg", &mark.replace("<title>", "<title>My "), "").is_empty()
    );
    assert!(desk.read("index.html").contains("<p>no difference</p>"));
    assert!(desk.edited(POINTS, "LITVES | | 8 | over | base | 1 | SY(PILPNT02)", "").is_empty());
    assert!(
        desk.read("diff.json")
            .contains(&format!("\"unseen\":[\"the rows of LITVES in {POINTS}\"]"))
    );
}

#[test]
fn each_side_has_its_own_catalogue() {
    let (desk, mut chart) = (Desk(tempfile::tempdir().unwrap()), sea());
    chart.add(Feature::point("30300", [4.02, 51.02]));
    write_base(&mut chart, desk.0.path());
    assert_eq!(desk.run("compile XX5TEST1.000").0, 0);
    // The rows are alike, but the sides give their class different codes.
    for (side, code) in [("old", 30300), ("new", 30301)] {
        let folder = desk.0.path().join(side);
        write_file(&folder, "catalogue/classes.txt", &format!("{code} refuge | Refuge"));
        write_file(&folder, POINTS, "refuge | | 8 | over | base | 1 | SY(PILPNT02)");
    }
    assert_eq!(desk.changes("--old-preslib old --new-preslib new").len(), 1);
    assert_eq!(desk.changes("--old-preslib new --new-preslib old").len(), 1);
    assert!(desk.changes("--old-preslib old --new-preslib old").is_empty());
}

#[test]
fn it_finds_what_an_update_does_to_the_picture_and_no_more() {
    let desk = Desk::new();
    assert_eq!(
        desk.changes("--old-version 1 --new-version 2"),
        ["BOYISD removed", "BOYSAW moved", "WRECKS added"]
    );
    assert!(desk.changes("--old-version 2").is_empty());
    assert_eq!(desk.run("diff --out out").0, 2);
}

#[test]
fn it_finds_what_a_profile_changes_even_where_no_instruction_does() {
    let desk = Desk::new();
    let changes = desk.changes("--old-profile ecdis --new-profile inland");
    assert!(changes.contains(&"DEPARE instructions".into()), "{changes:?}");
    write_file(desk.0.path(), "profiles/large.toml", "symbol_scale = 2");
    let (status, report) = desk.run("diff --out out --profiles profiles --new-profile large");
    assert_eq!((status, &report["settings"]), (1, &serde_json::json!(["symbol_scale"])));
}

#[test]
fn it_judges_a_danger_against_the_depths_of_another_cell() {
    let (desk, limits) = (Desk(tempfile::tempdir().unwrap()), rectangle(4.0, 51.0, 4.1, 51.1));
    let (mut river, mut survey) =
        (Chart::new("XX7RIVER").inland("2.4"), Chart::new("XXBDEPTH").bathymetric().usage(7));
    for (chart, depth) in [(&mut river, "DRVAL1=1"), (&mut survey, "DRVAL1=6")] {
        chart.add(Feature::area("M_COVR", limits).with("CATCOV=1"));
        chart.add(Feature::area("DEPARE", limits).with(depth));
    }
    river.add(Feature::point("WRECKS", [4.05, 51.05]).with("VALSOU=1.5"));
    for (mut chart, name) in [(river, "XX7RIVER"), (survey, "XXBDEPTH")] {
        write_base(&mut chart, desk.0.path());
        assert_eq!(desk.run(&format!("compile {name}.000")).0, 0);
    }
    assert!(desk.changes("--old-version 1").contains(&"WRECKS instructions".into()));
    let ring = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='-99 -99 198 198'><circle r='99' fill='var(--CHBLK)'/></svg>";
    assert_eq!(desk.edited("symbols/ISODGR01.svg", ring, ""), ["WRECKS artwork"]);
}

#[test]
fn it_reports_a_mark_that_a_new_one_thins_away_and_explain_names_that_one() {
    let (desk, mut chart) = (Desk(tempfile::tempdir().unwrap()), sea());
    let old = chart.add(Feature::point("BOYSPP", [4.02, 51.02])).rcid();
    let base = chart.base().unwrap();
    let new = chart.add(Feature::point("BOYCAR", [4.0208, 51.02]).with("CATCAM=1")).rcid();
    for file in [base, chart.update().unwrap()] {
        fs::write(desk.0.path().join(&file.name), file.content).unwrap();
        assert_eq!(desk.run(&format!("compile {}", file.name)).0, 0);
    }
    assert_eq!(
        desk.changes("--old-version 1"),
        ["BOYCAR added", "BOYLAT thinned", "BOYSPP thinned"]
    );
    let rival = format!("to SY(BOYCAR01) of BOYCAR {new} in cell XX5TEST1");
    assert!(
        desk.read("diff.json").contains(&format!("gives way at zoom 13 {rival}")),
        "{}",
        desk.read("diff.json")
    );
    let reason = |zoom| {
        desk.run(&format!("explain XX5TEST1 {old} --zoom {zoom}")).1["drawings"][0]["hidden"]["reason"].clone()
    };
    assert_eq!([reason(13), reason(14)], [format!("it gives way {rival}").into(), Value::Null]);
    assert_eq!(desk.changes("--old-version 2 --new-version 1"), ["BOYCAR removed"]);
}

#[test]
fn coverage_lists_what_a_store_never_reaches() {
    let (status, report) = Desk::new().run("rules coverage");
    let unreached = |part: &str, name: &str| {
        report[part]["unreached"]
            .as_array()
            .unwrap()
            .iter()
            .any(|it| it.as_str().unwrap().ends_with(name))
    };
    assert_eq!(status, 0);
    assert!(unreached("artwork", "SY(LIGHTS11)") && !unreached("artwork", "SY(PILPNT02)"));
    assert!(
        unreached("branches", "a dredged area? yes")
            && !unreached("branches", "a dredged area? no")
    );
    assert!(unreached("rows", ": LIGHTS"));
}
