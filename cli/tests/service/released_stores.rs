//! A store that any release wrote opens, whole, and can be kept up to date.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Service, senc};
use crate::workplace::Workplace;

/// For each format, a place with a copy of its folder.
fn released() -> Vec<Workplace> {
    let stores = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stores");
    let folders = fs::read_dir(stores).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = folders.filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty());
    let copied = |folder: &PathBuf| {
        let place = Workplace::new();
        copy(folder, &place.path(""));
        place
    };
    folders.iter().map(copied).collect()
}

fn copy(from: &Path, to: &Path) {
    if from.is_file() {
        fs::copy(from, to).unwrap();
        return;
    }
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        copy(&entry.path(), &to.join(entry.file_name()));
    }
}

/// Objects may have gained members.
fn includes(found: &Value, expected: &Value) -> bool {
    match (found, expected) {
        (Value::Object(found), Value::Object(expected)) => {
            expected.iter().all(|(name, it)| found.get(name).is_some_and(|own| includes(own, it)))
        }
        (Value::Array(found), Value::Array(expected)) => {
            found.len() == expected.len() && found.iter().zip(expected).all(|(a, b)| includes(a, b))
        }
        _ => found == expected,
    }
}

#[track_caller]
fn assert_gives(place: &Workplace, command: &str, file: &str) {
    let expected = serde_json::from_slice(&fs::read(place.path(file)).unwrap()).unwrap();
    let found = place.json(command, 0);
    assert!(includes(&found, &expected), "{command} no longer gives {file}, but {found}");
}

#[test]
fn every_version_reads_as_it_did() {
    for place in released() {
        place.run("verify", 0);
        assert_gives(&place, "log", "log.json");
        for version in 2..=4 {
            for (command, file) in [("cells", "cells"), ("dump XX5HAVEN", "haven")] {
                let command = format!("{command} --version {version}");
                assert_gives(&place, &command, &format!("{file}-{version}.json"));
            }
        }
        for cell in place.json("cells --version 2", 0).as_array().unwrap() {
            let name = cell["name"].as_str().unwrap();
            let dumped = place.json(&format!("dump {name} --version 2"), 0);
            assert_eq!(cell["features"], dumped["features"].as_array().unwrap().len(), "{name}");
        }
    }
}

#[test]
fn it_is_served_at_every_size_with_its_names_and_files() {
    const DEEP: [u8; 4] = [201, 237, 255, 255];
    const VERY_SHALLOW: [u8; 4] = [97, 183, 255, 255];
    for place in released() {
        let service = Service::spawn(senc().arg("serve").arg("--store").arg(place.path("store")));
        for zoom in [7, 10, 14] {
            let view = format!("image.png?center=4.045,51.05&zoom={zoom}&size=1x1");
            let colour = |version| service.get(&format!("/v/{version}/{view}")).picture()[(0, 0)].0;
            assert_eq!([colour(2), colour(3)], [DEEP, VERY_SHALLOW], "at zoom {zoom}");
        }
        assert_eq!(service.get("/waterways").json()[0]["name"], "Wend");
        let lock = &service.get("/search?q=alder+lock").json()["features"][0]["properties"];
        let note = service.get(&format!("/files/{}/XXWENDLK.TXT", lock["cell"].as_str().unwrap()));
        assert!(note.text().starts_with("Alder Lock, km 5.06"), "{}", note.text());
    }
}

#[test]
fn it_takes_the_next_update_and_gives_one_back() {
    for place in released() {
        assert_eq!(place.json("compile XX5HAVEN.003", 0)["version"], 5);
        assert!(place.run("dump XX5HAVEN", 0)[0].contains("Haven 2"));
        place.run("revoke XX5HAVEN --to 1", 0);
        assert_gives(&place, "dump XX5HAVEN", "haven-3.json");
        place.run("verify", 0);
    }
}
