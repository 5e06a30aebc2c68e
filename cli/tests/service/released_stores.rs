//! A store that any release wrote opens, whole, and can be kept up to date.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::{Service, senc};
use crate::workplace::Workplace;

/// The folder of a format's sample.
pub(crate) fn sample(format: u8) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/stores/format-{format}"))
}

/// For each format, a place with a copy of its folder; and one with format 1 upgraded.
fn released() -> Vec<Workplace> {
    let stores = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stores");
    let folders = fs::read_dir(stores).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = folders.filter(|path| path.is_dir()).collect();
    assert!(folders.len() >= 2);
    let upgraded = copy_of(&sample(1));
    upgraded.run("upgrade", 0);
    folders.iter().map(|folder| copy_of(folder)).chain([upgraded]).collect()
}

pub(crate) fn copy_of(folder: &Path) -> Workplace {
    let place = Workplace::new();
    files_of(folder).iter().for_each(|(name, content)| place.write(name, content));
    place
}

/// Every file below a folder, by its path from there.
pub(crate) fn files_of(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let (name, path) = (entry.file_name().into_string().unwrap(), entry.path());
        if path.is_dir() {
            files
                .extend(files_of(&path).into_iter().map(|(key, it)| (format!("{name}/{key}"), it)));
        } else {
            files.insert(name, fs::read(path).unwrap());
        }
    }
    files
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

#[track_caller]
pub(crate) fn assert_reads_as_released(place: &Workplace) {
    place.run("verify", 0);
    assert_gives(place, "log", "log.json");
    for version in 2..=4 {
        for (command, file) in [("cells", "cells"), ("dump XX5HAVEN", "haven")] {
            let command = format!("{command} --version {version}");
            assert_gives(place, &command, &format!("{file}-{version}.json"));
        }
    }
    for cell in place.json("cells --version 2", 0).as_array().unwrap() {
        let name = cell["name"].as_str().unwrap();
        let dumped = place.json(&format!("dump {name} --version 2"), 0);
        assert_eq!(cell["features"], dumped["features"].as_array().unwrap().len(), "{name}");
    }
}

#[test]
fn every_version_reads_as_it_did() {
    released().iter().for_each(assert_reads_as_released);
}

#[test]
fn it_is_served_at_every_size_with_its_names_and_files() {
    const DEEP: [u8; 4] = [201, 237, 255, 255];
    const VERY_SHALLOW: [u8; 4] = [97, 183, 255, 255];
    for place in released() {
        let service = Service::spawn(senc().arg("serve").arg("--store").arg(place.path("store")));
        for zoom in [7, 10, 14] {
            let view =
                format!("image.png?center=4.045,51.05&zoom={zoom}&size=1x1&layers=under-radar");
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
fn its_s101_cell_keeps_its_own_words_and_gives_an_update_back() {
    let place = copy_of(&sample(2).with_file_name("format-2-s101"));
    for version in 2..=4 {
        assert_gives(
            &place,
            &format!("dump 101XX00HAVEN --version {version}"),
            &format!("s101-{version}.json"),
        );
    }
    place.run("revoke 101XX00HAVEN --to 1", 0);
    assert_gives(&place, "dump 101XX00HAVEN", "s101-3.json");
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
