//! Stores of format 1: kept as they are, or upgraded, whatever happens meanwhile.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use senc_store::Store;
use senc_store::internal::EntryInternals;
use senc_writer::Feature;
use serde_json::{Value, json};

use crate::released_stores::{assert_reads_as_released, copy_of, files_of, sample};
use crate::support::SEA_TILE;
use crate::workplace::*;

/// The formats that the envelopes of the store's files give.
fn formats(place: &Workplace, prefix: &str) -> BTreeSet<u8> {
    let files = files_of(&place.path("store")).into_iter();
    files.filter(|(key, _)| key.starts_with(prefix) && key != "lock").map(|(_, it)| it[4]).collect()
}

/// A store of format 1 with a base, an update and a second cell.
fn small_old_store(place: Workplace) -> Workplace {
    place.put("senc-store", &sample(1).join("store/senc-store"));
    sea_and_updates::<2>().iter().chain([&speck(0)]).for_each(|file| place.compile(file));
    place
}

/// All that its three versions hold. Nothing may be damaged.
#[track_caller]
fn content(place: &Workplace) -> Vec<Value> {
    place.run("verify", 0);
    let commands = ["log", "cells --version 1", "cells", "dump XX5TEST1 --version 2"];
    commands.map(|command| place.json(command, 0)).into()
}

#[test]
fn new_store_has_format_2_throughout() {
    let place = Workplace::new();
    place.compile(&speck(0));
    assert_eq!(formats(&place, ""), [2].into());
}

#[test]
fn format_1_stays_format_1_through_every_command_that_writes() {
    let place = copy_of(&sample(1));
    place.run("compile XX5HAVEN.003", 0);
    assert_eq!(place.json("compile XX5HAVEN.003", 0)["version"], Value::Null);
    for command in ["revoke XX5HAVEN --to 1", "revert 2", "remove XX5GONE1"] {
        place.run(command, 0);
    }
    let store = Store::open(place.path("store")).unwrap();
    let id = store.snapshot(5).unwrap().entry("XX5HAVEN").unwrap().cell().to_string();
    let before = files_of(&place.path("store"));
    for key in [&format!("objects/{}/{}", &id[..2], &id[2..]), "senc-store", "versions/0000000008"]
    {
        place.damage(key);
    }
    place.run("verify --repair", 0);
    assert!(files_of(&place.path("store")) == before);
    assert_eq!(formats(&place, ""), [1].into());
    place.run("gc --keep 2 --keep-days 0", 0);
    place.run("verify", 0);
    assert_eq!(formats(&place, ""), [1].into());
}

fn upgrade_the_released_store(place: &Workplace) {
    let [report, said] = place.run("upgrade --json", 0);
    // Five cells of the demo, the cancelled one, and three states of the harbour.
    let expected = json!({
        "from": 1, "format": 2, "versions": [1, 2, 3, 4], "compiled": 9, "converted": 0, "warnings": []
    });
    assert_eq!(serde_json::from_str::<Value>(&report).unwrap(), expected);
    assert!(said.contains("9 of 9 cells") && said.contains("4 of 4 versions"), "{said}");
    assert_reads_as_released(place);
    assert_eq!(place.run("upgrade", 0)[0], "the store has format 2 already\n");
}

#[test]
fn upgrade_keeps_every_version_and_a_second_changes_nothing() {
    let place = copy_of(&sample(1));
    upgrade_the_released_store(&place);
    for prefix in ["senc-store", "versions", "spares/versions"] {
        assert_eq!(formats(&place, prefix), [2].into());
    }
    let upgraded = files_of(&place.path("store"));
    assert_eq!(place.json("upgrade", 0)["versions"], json!([]));
    assert!(files_of(&place.path("store")) == upgraded);

    // Readers may hold the old objects for as long as they may hold a version.
    assert_eq!(place.json("gc", 0)["files"], 0);
    assert_ne!(place.json("gc --keep-days 0", 0)["files"], 0);
    assert_eq!(formats(&place, "spares"), [2].into());
    assert_reads_as_released(&place);
    assert_eq!(place.json("compile XX5HAVEN.003", 0)["version"], 5);
    assert_eq!(formats(&place, "versions"), [2].into());
}

#[test]
fn upgrade_keeps_every_version_in_a_bucket() {
    let Some(address) = bucket_address() else { return };
    let place = Workplace::with_bucket(&address);
    for (key, content) in files_of(&sample(1)) {
        match key.strip_prefix("store/") {
            Some(key) => place.put(key, &sample(1).join("store").join(key)),
            None => place.write(&key, content),
        }
    }
    upgrade_the_released_store(&place);
}

#[test]
fn entries_of_one_state_keep_their_own_attachments_and_lag_and_are_compiled_once() {
    let place = Workplace::new();
    place.put("senc-store", &sample(1).join("store/senc-store"));
    let mut chart = crate::support::sea();
    chart.add(Feature::point("BOYSAW", [4.01, 51.01]).with("TXTDSC=A.TXT"));
    place.deliver("set", &chart.base().unwrap());
    place.run("compile set", 0);
    place.write("set/A.TXT", "late");
    place.run("compile set", 0);
    place.compile(&chart.update().unwrap());
    place.run("revoke XX5TEST1 --to 0", 0);
    let entries = || {
        let store = Store::open(place.path("store")).unwrap();
        [1, 2, 3, 4].map(|version| {
            let entry = store.snapshot(version).unwrap().entry("XX5TEST1").unwrap().clone();
            (entry.to_json(), entry.contents().attachments.clone())
        })
    };
    let before = entries();
    assert!(before[0].1.is_empty() && before[1].1.len() == 1 && !before[3].0["behind"].is_null());
    assert_eq!(place.json("upgrade", 0)["compiled"], 2);
    assert_eq!(entries(), before);
}

#[test]
fn cell_that_no_longer_compiles_is_carried_over_with_a_warning() {
    let place = copy_of(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/other-datum"));
    let before = place.json("dump XXMM0WEN", 0);
    let report = place.json("upgrade", 0);
    assert_eq!((&report["compiled"], &report["converted"]), (&json!(0), &json!(1)));
    assert!(report["warnings"][0]["cause"].as_str().unwrap().contains("HDAT 3"), "{report}");
    place.run("gc --keep-days 0", 0);
    place.run("verify", 0);
    assert_eq!(place.json("dump XXMM0WEN", 0), before);
    assert!(place.json("cells", 0)[0]["warnings"].to_string().contains("carried over"));
}

#[test]
fn death_or_failure_at_each_system_call_leaves_a_sound_store_and_the_next_run_resumes() {
    let Some(_) = senc_testkit::program("strace") else { return };
    let original = small_old_store(Workplace::new());
    let (before, mut compiled) = (content(&original), BTreeSet::new());
    for fault in ["/^rename:signal=KILL", "/^unlink:signal=KILL", "/^unlink:error=EIO"] {
        for call in 1.. {
            let place = copy_of(&original.path(""));
            let line = format!(
                "strace -f -o trace -e inject={fault}:when={call} senc upgrade --threads 1"
            );
            if place.shell(&line).output().unwrap().status.success() {
                assert!(call > 3, "{fault} never struck");
                break;
            }
            place.run("gc", 0);
            assert_eq!(content(&place), before, "{fault} {call}");
            compiled.insert(place.json("upgrade", 0)["compiled"].as_u64().unwrap());
            assert_eq!(content(&place), before, "{fault} {call}");
            assert_eq!(formats(&place, "versions"), [2].into());
            assert_eq!(formats(&place, "spares/versions"), [2].into());
            assert_eq!(formats(&place, "upgrade"), [].into());
        }
    }
    assert_eq!(compiled, [0, 1, 2, 3].into());
}

#[test]
fn half_upgraded_store_takes_updates_and_reverts() {
    let place = small_old_store(Workplace::new());
    let old = files_of(&place.path("store"));
    place.run("upgrade", 0);
    for key in ["versions/0000000003", "spares/versions-0000000003"] {
        place.write(&format!("store/{key}"), &old[key]);
    }
    place.compile(&speck(1));
    place.run("revert 1", 0);
    place.run("gc --keep-days 0", 0);
    let before = content(&place);
    assert_eq!(place.json("upgrade", 0)["versions"], json!([3, 4, 5]));
    assert_eq!(content(&place), before);
}

#[test]
fn killed_upgrade_of_a_bucket_resumes() {
    let Some(address) = bucket_address() else { return };
    let new = || small_old_store(Workplace::with_bucket(&address));
    let (place, start) = (new(), Instant::now());
    place.run("upgrade", 0);
    let (whole, mut killed) = (start.elapsed(), 0);
    for round in 0..5 {
        let place = new();
        let before = content(&place);
        let mut upgrade = place.command("upgrade").stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(whole * round / 5);
        upgrade.kill().unwrap();
        killed += u32::from(!upgrade.wait().unwrap().success());
        assert_eq!(content(&place), before);
        place.end_leases();
        place.run("upgrade", 0);
        assert_eq!(content(&place), before);
        assert_eq!(place.json("upgrade", 0)["from"], 2);
    }
    assert!(killed > 0);
}

#[test]
fn upgrade_beside_a_server_a_writer_and_gc_fails_no_request_and_loses_nothing() {
    let place = small_old_store(Workplace::new());
    let (service, done) = (place.serve(""), AtomicBool::new(false));
    let tiles = service.get("/tiles/day/all.json").json()["tiles"][0].as_str().unwrap().to_owned();
    let pinned = tiles.replace("{z}/{x}/{y}", SEA_TILE);
    let tile = service.get(&pinned).picture();
    std::thread::scope(|scope| {
        let collector = scope.spawn(|| {
            while !done.load(Ordering::Relaxed) {
                place.run("gc --keep-days 0", 0);
                assert!(service.get(&pinned).picture() == tile);
            }
        });
        let writer = scope.spawn(|| (1..4).for_each(|number| place.compile(&speck(number))));
        let upgrader = scope.spawn(|| drop(place.run("upgrade", 0)));
        let ended = [writer, upgrader].map(|thread| thread.join().is_ok());
        done.store(true, Ordering::Relaxed);
        assert_eq!((ended, collector.join().is_ok()), ([true; 2], true));
    });
    place.run("gc --keep-days 0", 0);
    place.run("verify", 0);
    assert_eq!(place.updates(), [0, 0, 0, 0, 1]);
    assert_eq!(formats(&place, "versions"), [2].into());
    assert!(service.get(&pinned).picture() == tile);
    service.get(&format!("/v/1/tiles/day/all/{SEA_TILE}.png")).picture();
}

/// The repair of the first release writes such a marker over a damaged one.
#[test]
fn marker_of_format_1_does_not_take_a_store_back() {
    let place = copy_of(&sample(2));
    place.put("senc-store", &sample(1).join("store/senc-store"));
    assert!(place.run("verify", 1)[0].contains("older format than the versions"));
    place.run("compile XX5HAVEN.003", 0);
    place.run("verify --repair", 0);
    assert_eq!(formats(&place, ""), [2].into());
}

#[test]
fn gc_refuses_a_store_that_has_lost_all_its_versions() {
    for format in [1, 2] {
        let place = copy_of(&sample(format));
        let objects = files_of(&place.path("store/objects"));
        for folder in ["store/versions", "store/spares"] {
            fs::remove_dir_all(place.path(folder)).unwrap();
        }
        for command in ["gc", "gc --dry-run"] {
            assert!(place.run(command, 1)[1].contains("store has objects but no versions"));
        }
        assert!(files_of(&place.path("store/objects")) == objects);
    }
}
