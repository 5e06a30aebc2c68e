//! Editing the presentation library: the walk through the docs, and a server that follows edits.

use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::time::Duration;

use crate::support::*;
use crate::workplace::Workplace;

pub(crate) const POINTS: &str = "lookups/s52/simplified-points.txt";

pub(crate) fn write_file(folder: &Path, path: &str, text: &str) {
    fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
    fs::write(folder.join(path), text).unwrap();
}

/// Serves charts by a library's folder. The function waits for some words in the log.
fn serve_rules(charts: &Path, rules: &Path) -> (Service, impl Fn(&str)) {
    use std::io::{BufRead, BufReader};

    let mut command = senc();
    command.arg("serve").arg(charts).arg("--preslib").arg(rules);
    let mut service = Service::spawn(command.stderr(Stdio::piped()));
    let (log, (sender, lines)) =
        (service.process.stderr.take().unwrap(), std::sync::mpsc::channel());
    std::thread::spawn(move || {
        BufReader::new(log).lines().try_for_each(|it| sender.send(it.unwrap()))
    });
    let wait_for = move |words: &str| {
        while !lines.recv_timeout(Duration::from_secs(60)).unwrap().contains(words) {}
    };
    (service, wait_for)
}

#[test]
fn a_catalogue_is_taken_up_or_refused_with_its_library() {
    let (charts, rules) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let mut chart = sea();
    chart.add(senc_writer::Feature::point("30300", BUOY));
    write_base(&mut chart, charts.path());
    write_file(rules.path(), "catalogue/classes.txt", "30300 refuge | Refuge\n");
    let (service, wait_for) = serve_rules(charts.path(), rules.path());
    let names = |acronym: &str| {
        let pick = format!("/pick?lon={}&lat={}&zoom=15&category=all", BUOY[0], BUOY[1]);
        let replies = [service.get(&pick), service.get("/data/13/4188/2741.mvt")];
        replies.map(|reply| String::from_utf8_lossy(&reply.body).contains(acronym))
    };
    assert_eq!(names("refuge"), [true; 2]);

    write_file(rules.path(), POINTS, "BOYLAT | | 8 | over | base | 17010 | SY(NOSUCH01)");
    wait_for("SY(NOSUCH01)");
    write_file(rules.path(), "catalogue/classes.txt", "30300 havens | Haven\n");
    // A fault is logged once, so it takes another to show that the catalogue has been read.
    write_file(rules.path(), POINTS, "BOYLAT | | 8 | over | base | 17010 | SY(NOSUCH02)");
    wait_for("SY(NOSUCH02)");
    assert_eq!((names("refuge"), names("havens")), ([true; 2], [false; 2]));

    fs::remove_file(rules.path().join(POINTS)).unwrap();
    wait_for("serving an edited library");
    assert_eq!((names("refuge"), names("havens")), ([false; 2], [true; 2]));
}

#[test]
fn the_server_takes_up_a_sound_edit_and_outlasts_a_broken_one() {
    let (charts, rules) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    write_base(&mut sea(), charts.path());
    write_file(rules.path(), "colours.txt", "");
    let (service, wait_for) = serve_rules(charts.path(), rules.path());
    let pinned = || {
        let url = service.get("/tiles/day/standard.json").json()["tiles"][0].take();
        url.as_str().unwrap().replace("{z}/{x}/{y}", SEA_TILE)
    };
    let sprites = || service.get("/symbols/day/BOYLAT24.png").body;
    let (first_url, first_sprites) = (pinned(), sprites());
    let first = service.get(&first_url);
    assert!(first.header("cache-control").contains("immutable"));

    let colours = ["CHRED", "DEPMS"].map(|token| format!("{token} | #123456 | - | - | - | -\n"));
    write_file(rules.path(), "colours.txt", &colours.concat());
    wait_for("serving an edited library");
    let (second_url, second) = (pinned(), service.get(&first_url));
    assert!(second.body != first.body && sprites() != first_sprites && second_url != first_url);
    assert!(!second.header("cache-control").contains("immutable"));
    assert!(service.get(&second_url).header("cache-control").contains("immutable"));

    write_file(rules.path(), POINTS, "\nBOYLAT | | 8 | over | base | 17010 | SY(NOSUCH01)");
    wait_for("simplified-points.txt:2: SY(NOSUCH01)");
    assert_eq!((pinned(), service.get(&second_url).body), (second_url, second.body));
}

#[test]
fn check_names_a_catalogues_own_faults_and_no_others() {
    let folder = tempfile::tempdir().unwrap();
    write_file(folder.path(), POINTS, "refuge | | 8 | over | base | 1 | SY(PILPNT02)");
    let check = |classes| {
        write_file(folder.path(), "catalogue/classes.txt", classes);
        let output = senc().args(["rules", "check"]).arg(folder.path()).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    let repeated = check("30300 havens | Haven\n30300 refuge | Refuge");
    assert!(repeated.contains("classes.txt: code 30300 is defined twice"), "{repeated}");
    let broken = check("30300 refuge | Refuge\n30301");
    assert!(broken.contains("classes.txt:2") && broken.contains("errors: 1,"), "{broken}");
}

#[test]
fn check_lists_errors_and_export_keeps_edits() {
    let folder = tempfile::tempdir().unwrap();
    write_file(folder.path(), POINTS, "BOYLOT | | 8 | over | base | 1 |\nBOYLAT | | 8\n");
    let run = |words: &[&str]| senc().arg("rules").args(words).arg(folder.path()).output().unwrap();
    let check = run(&["check", "--json"]);
    let report: serde_json::Value = serde_json::from_slice(&check.stdout).unwrap();
    assert_eq!((check.status.code(), &report["errors"][1]["line"]), (Some(1), &2.into()));
    assert_eq!(run(&["export"]).status.code(), Some(1));
    assert!(!folder.path().join("colours.txt").exists());
    assert!(run(&["export", "--force"]).status.success() && run(&["check"]).status.success());
}

#[test]
fn a_folder_that_senc_cannot_read_never_passes_for_a_library() {
    let place = Workplace::new();
    place.compile(&sea().base().unwrap());
    let folder = tempfile::tempdir().unwrap();
    for name in ["chartsymbols.xml", "PresLib.dai", "lookups/points.txt"] {
        write_file(folder.path(), name, "");
    }
    let rules = folder.path().display();
    for command in [
        "diff --out out --new-preslib",
        "render --out a.png --preslib",
        "explain XX5TEST1 1 --preslib",
        "serve --preslib",
    ] {
        let told = place.run(&format!("{command} {rules}"), 1).concat();
        assert!(told.contains("PresLib.dai, chartsymbols.xml, lookups/points.txt"), "{told}");
    }
    let check = || senc().args(["rules", "check"]).arg(folder.path()).output().unwrap();
    assert_eq!(check().status.code(), Some(1));
    write_file(folder.path(), POINTS, "BOYLAT | | 8 | over | base | 1 |");
    let told = String::from_utf8(check().stdout).unwrap();
    assert!(told.matches("it is not read").count() == 3 && told.contains("errors: 0"), "{told}");
    assert!(
        place
            .run(&format!("diff --out out --new-preslib {rules}"), 1)
            .concat()
            .contains("is not read")
    );
}

#[test]
fn an_imported_folder_draws_as_its_file_does_and_otherwise_than_our_own() {
    let Some(file) = senc_testkit::shared("reference/PresLib_e4.0.0.dai") else { return };
    let (place, folder) = (Workplace::new(), tempfile::tempdir().unwrap());
    place.compile(&sea().base().unwrap());
    let import = senc()
        .args(["rules", "import", "--json", "--out"])
        .arg(folder.path())
        .arg(&file)
        .output()
        .unwrap();
    let report: serde_json::Value = serde_json::from_slice(&import.stdout).unwrap();
    assert_eq!((&report["files"], &report["omitted"][1]["line"]), (&618.into(), &6062.into()));
    let (file, folder) = (file.display(), folder.path().display());
    place.run(&format!("diff --out out --old-preslib {file} --new-preslib {folder}"), 0);
    assert!(
        place
            .run(&format!("diff --out out --new-preslib {file}"), 1)
            .concat()
            .contains("BOYLAT, artwork")
    );
}

#[test]
#[cfg(unix)]
fn a_link_out_of_the_library_folder_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    write_file(folder.path(), "outside.txt", "");
    fs::create_dir(folder.path().join("rules")).unwrap();
    std::os::unix::fs::symlink("../outside.txt", folder.path().join("rules/colours.txt")).unwrap();
    let check = senc().args(["rules", "check", "rules"]).current_dir(&folder).output().unwrap();
    assert!(
        String::from_utf8_lossy(&check.stdout)
            .contains("rules/colours.txt: it links to a place outside")
    );
}
