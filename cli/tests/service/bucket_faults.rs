//! A bucket that stalls, throttles, reports conflicts and loses its answers.

use std::sync::Barrier;
use std::time::Duration;

use crate::proxy::{CONFLICT, Fault, Proxy, SLOW_DOWN};
use crate::support::SEA_TILE;
use crate::workplace::*;

const STALL: Fault = Fault::Stall(Duration::from_millis(3500));
const LOST_ANSWERS: [Fault; 3] = [Fault::CloseAfter, Fault::FailAfter, Fault::SilenceAfter];

/// A place whose store is not made yet, with a cell in `base` and its update in `update`.
fn behind(proxy: &Proxy) -> Workplace {
    let (place, [base, update]) = (Workplace::with_bucket(&proxy.address), sea_and_updates());
    place.deliver("base", &base);
    place.deliver("update", &update);
    place
}

/// What a command prints, which must succeed. It does not sit out a silence for long.
#[track_caller]
fn printed(place: &Workplace, arguments: &str) -> String {
    let [printed, _] = finish(place.command(arguments).env("AWS_READ_TIMEOUT", "2s"), 0);
    printed
}

#[test]
fn compile_outlasts_reads_that_stall_or_are_throttled() {
    let Some(proxy) = bucket_address().map(Proxy::to) else { return };
    for (words, faults) in [
        ("GET /objects/", &[STALL][..]),
        ("GET /senc-store", &[Fault::SilenceAfter]),
        ("GET /senc-store", &[SLOW_DOWN; 6]),
        ("GET list-type", &[SLOW_DOWN; 3]),
    ] {
        let place = behind(&proxy);
        place.run("compile base", 0);
        let report = proxy.spoil(words, faults, || place.json("compile update", 0));
        assert_eq!(report["version"], 2);
    }
}

#[test]
fn server_outlasts_a_read_that_stalls_or_is_throttled() {
    let Some(proxy) = bucket_address().map(Proxy::to) else { return };
    let place = behind(&proxy);
    place.run("compile base", 0);
    for faults in [&[Fault::SilenceAfter][..], &[SLOW_DOWN; 3]] {
        let service = place.serve("--store-cache-size 0");
        let tile = || service.get(&format!("/tiles/day/all/{SEA_TILE}.png"));
        assert_eq!(proxy.spoil("GET /objects/", faults, tile).status, 200, "{faults:?}");
    }
}

#[test]
fn conflict_without_a_winner_is_tried_again() {
    let Some(proxy) = bucket_address().map(Proxy::to) else { return };
    for words in ["PUT /senc-store", "PUT /versions/"] {
        let place = behind(&proxy);
        let report = proxy.spoil(words, &[CONFLICT; 3], || place.json("compile base", 0));
        assert_eq!(report["version"], 1);
    }
}

#[test]
fn manifest_whose_answer_is_lost_is_known_for_ours() {
    let Some(proxy) = bucket_address().map(Proxy::to) else { return };
    for fault in LOST_ANSWERS {
        let place = behind(&proxy);
        for (version, command) in
            (1..).zip(["compile base", "remove XX5TEST1", "revert 1", "compile update"])
        {
            let said = proxy.spoil("PUT /versions/", &[fault], || printed(&place, command));
            assert!(said.ends_with(&format!("published version {version}\n")), "{fault:?}: {said}");
        }
        place.lose("versions/0000000004");
        assert_eq!(place.updates(), [1], "the version has its spare");
    }
}

#[test]
fn marker_lease_and_removal_outlast_a_lost_answer() {
    let Some(proxy) = bucket_address().map(Proxy::to) else { return };
    for fault in LOST_ANSWERS {
        for words in ["PUT /senc-store", "PUT /leases/", "PUT /leases/ if-none-match"] {
            let place = behind(&proxy);
            let said = proxy.spoil(words, &[fault], || printed(&place, "compile base"));
            assert!(said.ends_with("published version 1\n"), "{words}, {fault:?}: {said}");
        }
        let place = behind(&proxy);
        place.run("compile base", 0);
        place.run("compile update", 0);
        let collect = || printed(&place, "gc --keep 1 --keep-days 0");
        assert!(proxy.spoil("POST ?delete", &[fault], collect).starts_with("dropped 1 versions"));
        place.run("verify", 0);
    }
}

#[test]
fn rival_manifest_is_not_taken_for_ours() {
    let Some(proxy) = bucket_address().map(Proxy::to) else { return };
    let place = behind(&proxy);
    place.deliver("other", &speck(1));
    // Both have found version 1 free by the time that either write goes on.
    static BOTH: Barrier = Barrier::new(2);
    let mut versions = proxy.spoil("PUT /versions/0000000001", &[Fault::Meet(&BOTH); 2], || {
        let place = &place;
        std::thread::scope(|scope| {
            let runs = ["compile base", "compile other"]
                .map(|command| scope.spawn(move || place.json(command, 0)["version"].as_u64()));
            runs.map(|run| run.join().unwrap())
        })
    });
    versions.sort();
    assert_eq!((versions, place.updates()), ([Some(1), Some(2)], vec![0, 0]));
}
