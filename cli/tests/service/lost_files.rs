//! Commands and servers on a store that has lost a manifest, a shard or its marker.

use std::fs;

use serde_json::json;

use crate::workplace::*;

const NEWEST: &str = "versions/0000000003";

/// A version each for the sea's base and two updates. A third update waits in `next`.
fn with_history(place: Workplace) -> Workplace {
    let [files @ .., next] = sea_and_updates::<4>();
    files.iter().for_each(|file| place.compile(file));
    place.deliver("next", &next);
    place
}

/// The key of the shard of version 3, which is the same in every store.
fn newest_shard() -> String {
    let place = with_history(Workplace::new());
    place.run("gc --keep 1 --keep-days 0", 0);
    let spares = fs::read_dir(place.path("store/spares")).unwrap();
    let mut keys = spares.map(|it| it.unwrap().file_name().to_str().unwrap().replace('-', "/"));
    keys.find(|key| key.starts_with("objects/")).unwrap()
}

fn spares_stand_in(place: &Workplace) {
    let harms: [fn(&Workplace, &str); 2] = [Workplace::lose, Workplace::damage];
    let (log, shard) = (place.json("log", 0), newest_shard());
    for harm in harms {
        for key in [NEWEST, "versions/0000000002", &shard] {
            harm(place, key);
            let [printed, warned] = place.run("log --json --store-cache-size 0", 0);
            assert_eq!(printed.trim(), log.to_string(), "{key}");
            assert!(warned.contains(key) && warned.contains("its spare is read"), "{warned}");
            assert_eq!(place.updates(), [2], "{key}");
            assert_eq!(place.json("gc --dry-run", 0)["files"], 0, "{key}");
            assert_eq!(place.json("verify", 1)["damage"].as_array().unwrap().len(), 1, "{key}");

            let [printed, warned] = place.run("gc", 0);
            assert!(printed.contains(" 0 files") && warned.contains("was restored"), "{warned}");
            place.run("verify", 0);
        }
    }
    for (version, command) in
        (4..).zip(["compile next", "revoke XX5TEST1 --to 1", "remove XX5TEST1", "revert 4"])
    {
        harms[version % 2](place, &format!("versions/{:010}", version - 1));
        assert_eq!(place.json(command, 0)["version"], version, "{command}");
        place.run("verify", 0);
    }
    assert_eq!(place.updates(), [3]);
}

#[test]
fn spare_is_read_by_readers_and_put_back_by_writers_in_a_folder() {
    spares_stand_in(&with_history(Workplace::new()));
}

#[test]
fn spare_is_read_by_readers_and_put_back_by_writers_in_a_bucket() {
    let Some(address) = bucket_address() else { return };
    spares_stand_in(&with_history(Workplace::with_bucket(&address)));
}

#[test]
fn lost_manifest_with_a_damaged_spare_stops_writers_and_keeps_its_number() {
    let place = with_history(Workplace::new());
    place.lose(NEWEST);
    place.damage("spares/versions-0000000003");
    for command in ["gc", "compile next", "remove XX5TEST1", "cells"] {
        let [_, said] = place.run(command, 1);
        assert!(said.contains(NEWEST) && said.contains("its spare is damaged too"), "{said}");
    }
    assert_eq!(place.json("revert 2", 0)["version"], 4);
}

#[test]
fn lost_marker_is_named_and_put_back() {
    let place = with_history(Workplace::new());
    place.lose("senc-store");
    assert!(place.run("verify", 1)[0].contains("senc-store is damaged: it is missing"));
    assert_eq!(place.json("verify --repair", 0)["damage"], json!([]));

    place.write("other/versions/1", "of another program");
    assert!(place.run("gc --store other", 1)[1].contains("is not a chart store"));
}

#[test]
fn server_starts_on_a_version_whose_manifest_is_lost() {
    let place = with_history(Workplace::new());
    place.lose(NEWEST);
    let service = place.serve("");
    assert_eq!(service.get("/cells").json()[0]["update"], 2);
    place.run("compile next", 0);
    eventually(|| service.get("/cells").json()[0]["update"] == 3);
    assert_eq!(service.get("/v/3/cells").json()[0]["update"], 2);
}
