//! Objects and versions in a folder, and what happens when they are damaged.
#![cfg(test)]

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use senc_model::{Cell, Edge, FeatureId, ObjectId, Position, Vertex};
use senc_store::internal::*;
use senc_store::*;
use tempfile::TempDir;

fn folder_store() -> (TempDir, Store) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::create(folder.path()).unwrap();
    (folder, store)
}

fn put(name: &str, update: u32) -> Edit {
    let mut entry = Entry::default();
    (entry.header.name, entry.header.update) = (name.into(), update);
    entry.contents_mut().cell = ObjectId::of(&update.to_le_bytes());
    Edit::Put(Box::new(entry))
}

fn path_of(folder: &TempDir, id: ObjectId) -> PathBuf {
    let hex = id.to_string();
    folder.path().join("objects").join(&hex[..2]).join(&hex[2..])
}

#[test]
fn versions_keep_their_content_and_log_their_changes() {
    let (folder, store) = folder_store();
    let first = store
        .writer()
        .unwrap()
        .publish(&Snapshot::default(), vec![put("A", 0), put("B", 0)])
        .unwrap()
        .unwrap();
    assert!(store.writer().unwrap().publish(&first, vec![put("A", 0)]).unwrap().is_none());
    store.writer().unwrap().publish(&first, vec![put("A", 1), Edit::Remove("B".into())]).unwrap();
    let reopened = Store::open(folder.path()).unwrap();
    assert_eq!(reopened.snapshot(1).unwrap().entries().len(), 2);
    assert_eq!(reopened.latest().unwrap().entry("a").unwrap().header.update, 1);
    let actions =
        Vec::from_iter(reopened.log().unwrap()[0].changes.iter().map(|change| change.action));
    assert_eq!(actions, [Action::Updated, Action::Removed]);
}

#[test]
fn a_version_opened_beside_another_shares_its_unchanged_entries() {
    let (_folder, store) = folder_store();
    let cells = (0..200).map(|number| put(&format!("C{number}"), 0)).collect();
    let first = store.writer().unwrap().publish(&Snapshot::default(), cells).unwrap().unwrap();
    let edits = vec![put("C7", 1), put("NEW", 0), Edit::Remove("C8".into())];
    store.writer().unwrap().publish(&first, edits).unwrap();
    let second = store.snapshot_beside(2, &first).unwrap();
    assert!(second.entries().eq(store.snapshot(2).unwrap().entries()));
    let is_shared = |entry: &&Arc<Entry>| {
        first.entry(&entry.header.name).is_some_and(|old| Arc::ptr_eq(old, entry))
    };
    assert!(second.entries().filter(is_shared).count() > 150);
}

#[test]
fn second_writer_from_one_parent_is_told_of_the_conflict() {
    let (_folder, store) = folder_store();
    store.writer().unwrap().publish(&Snapshot::default(), vec![put("A", 0)]).unwrap();
    let late = store.writer().unwrap().publish(&Snapshot::default(), vec![put("B", 0)]);
    assert!(matches!(late, Err(Error::Conflict { version: 1 })));
    assert!(store.latest().unwrap().entry("B").is_none());
}

#[test]
fn parent_that_a_restored_backup_lacks_is_not_built_on() {
    let (folder, store) = folder_store();
    let writer = store.writer().unwrap();
    let first = writer.publish(&Snapshot::default(), vec![put("A", 0)]).unwrap().unwrap();
    let second = writer.publish(&first, vec![put("A", 1)]).unwrap().unwrap();
    for key in ["versions/0000000002", "spares/versions-0000000002"] {
        fs::remove_file(folder.path().join(key)).unwrap();
    }
    assert!(matches!(writer.publish(&second, vec![put("B", 0)]), Err(Error::Conflict { .. })));
}

#[test]
fn damage_and_a_newer_format_are_different_errors() {
    let (folder, store) = folder_store();
    let id = store.writer().unwrap().put(b"a chart").unwrap();
    let (path, sound) = (path_of(&folder, id), fs::read(path_of(&folder, id)).unwrap());
    for at in [0, 10, sound.len() - 1] {
        let mut damaged = sound.clone();
        damaged[at] ^= 1;
        fs::write(&path, damaged).unwrap();
        assert!(matches!(store.get(id), Err(Error::Corrupt { .. })), "byte {at}");
    }
    fs::write(&path, [&sound[..4], &[3, 0], &sound[6..]].concat()).unwrap();
    assert!(matches!(store.get(id), Err(Error::NewerFormat { found: 3, .. })));
}

#[test]
fn folder_with_other_files_is_not_taken_over() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("letter.txt"), "").unwrap();
    assert!(matches!(Store::create(folder.path()), Err(Error::Occupied { .. })));
    assert!(matches!(Store::open(folder.path()), Err(Error::NotAStore { .. })));
}

#[test]
fn cell_keeps_extreme_coordinates_and_is_checked_for_dangling_ids() {
    let (store, mut cell) = (Store::in_memory(), Cell::default());
    let vertices =
        [i32::MIN, i32::MAX, 0].map(|x| Vertex { position: Position { x, y: !x }, zoom: 3 });
    let edge = cell.edges.push(Edge::default(), vertices);
    let loaded = store.cell(store.writer().unwrap().put_cell(&cell).unwrap()).unwrap();
    assert!(loaded.edges.vertices(edge).eq(vertices));
    cell.edges[edge].left = Some(FeatureId::new(0));
    assert!(matches!(
        store.cell(store.writer().unwrap().put_cell(&cell).unwrap()),
        Err(Error::Corrupt { .. })
    ));
}

#[test]
fn cache_keeps_the_newest_objects_within_its_budget_and_is_never_trusted() {
    let ((folder, store), cache) = (folder_store(), tempfile::tempdir().unwrap());
    fs::write(cache.path().join("letter.txt"), "").unwrap();
    let noise = |seed: u32| -> Vec<u8> {
        (0..30)
            .flat_map(|n: u32| {
                ObjectId::of(&(seed * 30 + n).to_le_bytes()).to_string().into_bytes()
            })
            .collect()
    };
    let ids =
        Vec::from_iter((0..40).map(|seed| store.writer().unwrap().put(&noise(seed)).unwrap()));
    let cached = store.cached(cache.path(), 10_000);
    let copies = || fs::read_dir(&cache).unwrap().map(Result::unwrap);
    for &id in &ids {
        cached.get(id).unwrap();
        assert!(copies().map(|copy| copy.metadata().unwrap().len()).sum::<u64>() <= 10_000);
    }
    assert!(cache.path().join("letter.txt").exists());
    copies().for_each(|copy| fs::write(copy.path(), "rubbish").unwrap());
    assert_eq!(cached.get(ids[39]).unwrap(), noise(39));
    fs::remove_dir_all(folder.path().join("objects")).unwrap();
    assert_eq!(cached.get(ids[39]).unwrap(), noise(39));
    assert!(cached.get(ids[0]).is_err());
}
