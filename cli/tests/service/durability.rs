//! The real binary killed, short of disk, racing others, and watched by strace.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Stdio;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use crate::workplace::*;

/// A store at version 1, and in `week` an update and eight new cells.
fn before_a_delivery(place: Workplace) -> Workplace {
    let [base, update] = sea_and_updates();
    place.compile(&base);
    (0..8).map(speck).chain([update]).for_each(|file| place.deliver("week", &file));
    place
}

/// Whether the delivery has landed. It must have landed whole or not at all, and nothing is damaged.
#[track_caller]
fn has_landed(place: &Workplace) -> bool {
    place.run("verify", 0);
    let updates = place.updates();
    assert!(updates == [0] || updates == [0, 0, 0, 0, 0, 0, 0, 0, 1], "{updates:?}");
    updates.len() > 1
}

fn kill_at_moments_all_through_a_compile(new: impl Fn() -> Workplace, rounds: u32) {
    let (place, start) = (before_a_delivery(new()), Instant::now());
    place.run("compile week", 0);
    let (whole, mut killed) = (start.elapsed(), 0);
    for round in 0..rounds {
        let place = before_a_delivery(new());
        let mut compile = place.command("compile week").stdout(Stdio::null()).spawn().unwrap();
        std::thread::sleep(whole * round / rounds);
        compile.kill().unwrap();
        killed += u32::from(!compile.wait().unwrap().success());
        has_landed(&place);
        place.run("compile week", 0);
        assert!(has_landed(&place));
    }
    assert!(killed > 0);
}

#[test]
fn killed_compile_leaves_a_folder_at_the_old_version_or_the_new() {
    kill_at_moments_all_through_a_compile(Workplace::new, 20);
}

#[test]
fn killed_compile_leaves_a_bucket_at_the_old_version_or_the_new() {
    let Some(address) = bucket_address() else { return };
    kill_at_moments_all_through_a_compile(|| Workplace::with_bucket(&address), 5);
}

#[test]
fn failure_or_death_at_each_system_call_leaves_the_old_version_or_the_new() {
    let Some(_) = senc_testkit::program("strace") else { return };
    let [base, update] = sea_and_updates();
    for fault in
        ["fsync:signal=KILL", "fsync:error=EIO", "write:error=ENOSPC", "/^rename:error=EIO"]
    {
        for call in 1.. {
            let place = Workplace::new();
            place.compile(&base);
            place.deliver("week", &update);
            let line = format!(
                "strace -f -o trace -e inject={fault}:when={call} senc compile week --threads 1"
            );
            let done = place.shell(&line).output().unwrap().status.success();
            place.run("verify", 0);
            assert!(place.updates() == [1] || !done && place.updates() == [0], "{fault} {call}");
            if done {
                assert!(call > 3, "{fault} never struck");
                break;
            }
            place.run("gc", 0);
            assert!(files_below(&place.path("store")).iter().all(|name| !name.starts_with(".tmp")));
        }
    }
}

fn files_below(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let names = entries.flat_map(|entry| match entry.path().is_dir() {
        true => files_below(&entry.path()),
        false => vec![entry.file_name().into_string().unwrap()],
    });
    names.collect()
}

#[test]
fn full_disk_is_named_and_loses_nothing() {
    let place = before_a_delivery(Workplace::new());
    place.write("disk/empty", "");
    // A small disk of its own, seen by this script alone. It grows until the delivery fits.
    let script = r#"mount -t tmpfs -o size=40k none disk && cp -r store disk || exit 77
        export SENC_STORE=disk/store
        size=40
        until "$1" compile week; do
            "$1" verify && [ "$("$1" cells | wc -l)" = 2 ] && [ $size -lt 999 ] || exit 1
            size=$((size + 24)) && mount -o remount,size=${size}k disk
        done
        "$1" verify && [ "$("$1" cells | wc -l)" = 10 ]"#;
    place.write("fill.sh", script);
    let can_mount = place.shell("unshare -rm mount -t tmpfs none disk").output();
    if !can_mount.is_ok_and(|it| it.status.success()) {
        return senc_testkit::skip("a mount namespace");
    }
    let [_, said] = finish(&mut place.shell("unshare -rm sh fill.sh senc"), 0);
    assert!(said.matches("No space left on device").count() > 3, "{said}");
}

#[test]
fn every_file_and_name_is_synced_before_the_manifest_and_the_manifest_before_the_report() {
    let Some(_) = senc_testkit::program("strace") else { return };
    let place = Workplace::new();
    place.deliver("week", &speck(0));
    let store = place.path("new/store").display().to_string();
    let calls = "fsync,write,/^(rename|link|mkdir)";
    finish(
        &mut place.shell(&format!(
            "strace -fy -s0 -o trace -e {calls} senc compile week --threads 1 --store {store}"
        )),
        0,
    );
    // What a power cut could lose: written files, and folders with new names.
    let (mut volatile, mut published) = (BTreeSet::<String>::new(), false);
    for line in fs::read_to_string(place.path("trace")).unwrap().lines() {
        let paths = Vec::from_iter(line.split('"').skip(1).step_by(2));
        let file = line.split(['<', '>']).nth(1).unwrap_or_default();
        if line.contains("= -1") {
        } else if line.contains("write(1<") {
            assert!(
                published && volatile.iter().all(|path| path.ends_with("spares")),
                "{volatile:?}"
            );
            return;
        } else if line.contains("write(") {
            volatile.insert(file.into());
        } else if line.contains("fsync(") {
            volatile.remove(file);
        } else if let Some(&name) = paths.last() {
            assert!(paths.len() == 1 || !volatile.contains(paths[0]), "{line}");
            if name.ends_with("versions/0000000001") {
                // The making of the versions' own folder is synced with the manifest.
                assert!(volatile.iter().all(|path| *path == store), "{volatile:?}");
                published = true;
            }
            volatile.insert(name.rsplit_once('/').unwrap().0.into());
        }
    }
    panic!("it printed nothing");
}

/// Writers that add and remove their own cells, beside a collector and a reader.
fn race(place: &Workplace) {
    const WRITERS: usize = 3;
    let done = AtomicBool::new(false);
    let write = |writer: usize| {
        let (cell, name) = (speck(writer), format!("XX5S{writer:04}"));
        for _ in 0..2 {
            place.compile(&cell);
            place.run(&format!("remove {name}"), 0);
        }
        place.compile(&cell);
    };
    std::thread::scope(|scope| {
        let writers = Vec::from_iter((0..WRITERS).map(|writer| scope.spawn(move || write(writer))));
        for command in ["gc --keep 1 --keep-days 0", "verify", "cells"] {
            let done = &done;
            scope.spawn(move || {
                while !done.load(Ordering::Relaxed) {
                    let said = place.command(command).output().unwrap();
                    let too_early =
                        String::from_utf8_lossy(&said.stderr).contains("is not a chart store");
                    assert!(said.status.success() || too_early, "{command}: {said:?}");
                    std::thread::sleep(std::time::Duration::from_millis(20));
                }
            });
        }
        let outcomes = Vec::from_iter(writers.into_iter().map(|writer| writer.join().is_ok()));
        done.store(true, Ordering::Relaxed);
        assert_eq!(outcomes, [true; WRITERS]);
    });
    place.run("verify", 0);
    assert_eq!(place.updates(), [0; WRITERS]);
    assert_eq!(place.json("log", 0)[0]["version"], 5 * WRITERS);
}

#[test]
fn racing_writers_lose_nothing_in_a_folder() {
    race(&Workplace::new());
}

#[test]
fn racing_writers_lose_nothing_in_a_bucket() {
    let Some(address) = bucket_address() else { return };
    race(&Workplace::with_bucket(&address));
}
