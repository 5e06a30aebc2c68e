//! Compiling into a store whose writes fail, whose files are damaged, or that others use too.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use senc_compiler::internal::repair;
use senc_compiler::{Options, Source, compile};
use senc_model::ObjectId;
use senc_store::backend::{Access, Backend, Lock, Memory};
use senc_store::internal::{EntryInternals, Part, Retention, StoreInternals};
use senc_store::{Error, Store};
use senc_writer::Chart;

use crate::support::*;

/// Calls a hook with the key before each write and after it.
struct Hooked<H>(Memory, H);

impl<H: Fn(&str) -> io::Result<()>> Hooked<H> {
    fn around<T>(&self, key: &str, write: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
        self.1(key)?;
        write().and_then(|outcome| self.1(key).map(|()| outcome))
    }
}

impl<H: Fn(&str) -> io::Result<()> + Send + Sync> Backend for Hooked<H> {
    fn place(&self, key: &str) -> String {
        self.0.place(key)
    }
    fn read(&self, key: &str) -> io::Result<Option<Vec<u8>>> {
        self.0.read(key)
    }
    fn create(&self, key: &str, bytes: &[u8]) -> io::Result<bool> {
        self.around(key, || self.0.create(key, bytes))
    }
    fn replace(&self, key: &str, bytes: &[u8]) -> io::Result<()> {
        self.around(key, || self.0.replace(key, bytes))
    }
    fn remove(&self, keys: &[String]) -> io::Result<()> {
        keys.chunks(1).try_for_each(|key| self.around(&key[0], || self.0.remove(key)))
    }
    fn sync(&self, folder: &str) -> io::Result<()> {
        self.1(folder)
    }
    fn list(&self, folder: &str) -> io::Result<Vec<String>> {
        self.0.list(folder)
    }
    fn walk(&self, folder: &str) -> io::Result<Vec<(String, u64)>> {
        self.0.walk(folder)
    }
    fn lock(&self, access: Access) -> io::Result<Box<dyn Lock>> {
        self.0.lock(access)
    }
}

fn hooked(files: &Memory, hook: impl Fn(&str) -> io::Result<()> + Send + Sync + 'static) -> Store {
    Store::open_in(Arc::new(Hooked(files.clone(), hook))).unwrap()
}

/// A store whose writes all fail from that step on.
fn failing(files: &Memory, step: usize) -> Store {
    let steps = AtomicUsize::new(0);
    hooked(files, move |_| match steps.fetch_add(1, Ordering::Relaxed) < step {
        true => Ok(()),
        false => Err(io::ErrorKind::StorageFull.into()),
    })
}

/// The harbour with a version for its base and for each of `N - 1` updates.
fn history<const N: usize>() -> (Memory, Store) {
    let files = Memory::default();
    let store = Store::create_in(Arc::new(files.clone())).unwrap();
    series::<N>().into_iter().for_each(|file| drop(run(&store, [file])));
    (files, store)
}

fn key_of(id: ObjectId) -> String {
    format!("objects/{}/{}", &id.to_string()[..2], &id.to_string()[2..])
}

#[track_caller]
fn assert_sound(store: &Store) {
    let damage = store.verify().unwrap().damage;
    assert!(damage.is_empty(), "{damage:?}");
}

fn only_the_newest() -> Retention {
    Retention::new(1, Duration::ZERO)
}

#[test]
fn write_that_fails_at_any_step_leaves_the_old_version_or_the_new() {
    let [_, update] = series();
    let states = [entry(&history::<1>().1), entry(&history::<2>().1)];
    let mut seen = [0, 0];
    for step in 0.. {
        let (files, store) = history::<1>();
        let outcome =
            compile(&[update.clone().into()], &failing(&files, step), &Options::default(), &|_| {});
        assert_sound(&store);
        let state = states.iter().position(|state| *state == entry(&store)).unwrap();
        seen[state] += 1;
        run(&store, [update.clone()]);
        assert_eq!(entry(&store), states[1]);
        if outcome.is_ok() {
            assert_eq!(state, 1);
            break;
        }
    }
    assert!(seen[0] > 8 && seen[1] > 1, "{seen:?}");
}

#[test]
fn collection_that_fails_at_any_step_leaves_whole_versions() {
    for step in 0.. {
        let (files, store) = history::<3>();
        let outcome = failing(&files, step).collect_garbage(only_the_newest());
        assert_sound(&store);
        if outcome.is_ok() {
            assert!(step > 10 && store.versions().unwrap() == [3]);
            break;
        }
    }
}

#[test]
fn compile_that_is_overtaken_starts_over_on_the_other_writers_version() {
    let ((files, store), [_, first, second]) = (history::<1>(), series());
    let rival = store.clone();
    let overtaken = hooked(&files, move |key| {
        if key == "versions/0000000002" && rival.versions().unwrap() == [1] {
            run(&rival, [first.clone()]);
        }
        Ok(())
    });
    // At first its update follows a gap, which the rival then fills.
    let report = run(&overtaken, [second, Chart::new("XX5TEST2").base().unwrap()]);
    assert_eq!((report.version, report.refused), (Some(3), vec![]));
    assert_eq!((entry(&store).header.update, entry(&store).behind), (2, None));
    assert_eq!(store.latest().unwrap().entries().len(), 2);
}

#[test]
fn collection_spares_an_unused_object_that_a_writer_is_taking_up_again() {
    let ((files, store), [base]) = (history::<1>(), series());
    let removal = |_: &_| Ok::<_, Error>(vec![senc_store::internal::Edit::Remove(NAME.into())]);
    store.writer().unwrap().amend(removal).unwrap();
    let (start, started) = std::sync::mpsc::channel();
    // The writer has found all its objects stored, and dawdles before it publishes.
    let slow = hooked(&files, move |key| {
        if key.starts_with("versions/") && start.send(()).is_ok() {
            std::thread::sleep(Duration::from_millis(200));
        }
        Ok(())
    });
    std::thread::scope(|scope| {
        scope.spawn(|| run(&slow, [base]));
        started.recv().unwrap();
        assert_eq!(store.collect_garbage(only_the_newest()).unwrap().versions, [1, 2]);
    });
    assert_sound(&store);
    assert_eq!(cell(&store).features.len(), 2);
}

#[test]
fn damage_to_any_file_is_named_and_can_be_undone() {
    let sound = history::<2>();
    let sources = entry(&sound.1).contents().sources.clone();
    for (key, size) in sound.0.walk("").unwrap() {
        let content = sound.0.read(&key).unwrap().unwrap();
        let flipped = |at: usize| [&content[..at], &[!content[at]], &content[at + 1..]].concat();
        let cut = content[..size as usize / 2].to_vec();
        let may_be_absent = key.starts_with("spares/");
        for damaged in [Some(flipped(20)), Some(flipped(content.len() - 2)), Some(cut), None] {
            let (files, store) = &sound;
            match damaged {
                Some(damaged) => files.replace(&key, &damaged).unwrap(),
                None if may_be_absent => continue,
                None => files.remove(std::slice::from_ref(&key)).unwrap(),
            }
            let damage = store.verify().unwrap().damage;
            assert!(
                matches!(&damage[..], [only] if only.error.to_string().contains(&key)),
                "{key}"
            );
            let is_source = sources.iter().any(|source| key_of(source.object) == key);
            assert_eq!(matches!(damage[0].part, Part::File(_)), is_source);
            assert_eq!(repair(store).unwrap().damage.len(), usize::from(is_source), "{key}");
            assert_eq!(run(store, series::<2>()).version, None);
            assert_eq!(files.read(&key).unwrap().unwrap(), content, "{key}");
        }
    }
}

#[test]
fn damaged_source_bars_only_its_own_cell() {
    let ((files, store), [base, _, second]) = (history::<2>(), series());
    files.replace(&key_of(ObjectId::of(&base.content)), b"rubbish").unwrap();
    let report = run(&store, [second.clone(), Chart::new("XX5TEST2").base().unwrap()]);
    assert_refused(&report, "XX5TEST1.002", "it needs the stored XX5TEST1.000 (memory:objects/");
    assert_eq!(store.latest().unwrap().entries().len(), 2);
    assert_eq!((entry(&store).header.update, entry(&store).behind.unwrap().update), (1, 2));
    assert_eq!(run(&store, [base, second]).refused, []);
    assert_eq!(entry(&store).header.update, 2);
    assert_sound(&store);
}

#[test]
fn version_that_is_lost_with_its_spare_stops_collection_and_can_be_reverted() {
    let (files, store) = history::<2>();
    for key in ["versions/0000000002", "spares/versions-0000000002"] {
        files.replace(key, b"rubbish").unwrap();
    }
    assert!(matches!(store.collect_garbage(only_the_newest()), Err(Error::Corrupt { .. })));
    assert_eq!(store.writer().unwrap().revert(1).unwrap().unwrap().version(), 3);
    assert_eq!(entry(&store).header.update, 0);
    store.collect_garbage(only_the_newest()).unwrap();
    assert_sound(&store);
}

#[test]
fn revoked_update_takes_its_attached_file_and_its_reissue_with_it() {
    let mut chart = harbour().0;
    let note = |text: &str| Source::memory("NOTE.TXT", text.as_bytes());
    let store = store_of([chart.base().unwrap().into(), note("old")]);
    let original = entry(&store);
    run(&store, [chart.update().unwrap().into(), note("new")]);
    run(&store, [chart.base().unwrap()]);
    senc_compiler::internal::revoke(&store, NAME, 0).unwrap();
    let revoked = entry(&store);
    assert_eq!(
        (revoked.cell(), &revoked.contents().attachments),
        (original.cell(), &original.contents().attachments)
    );
    assert_eq!(revoked.behind.unwrap().update, 1);
    let refusal =
        senc_compiler::internal::revoke(&store_of([chart.base().unwrap()]), NAME, 0).err().unwrap();
    assert!(refusal.to_string().contains("its base is a re-issue"), "{refusal}");
}

#[test]
fn object_of_a_later_release_outlasts_a_repair_and_goes_with_its_state() {
    let ((files, store), [base, update]) = (history::<1>(), series());
    let (writer, mut later) = (store.writer().unwrap(), entry(&store));
    let mesh = senc_store::internal::Derived { object: writer.put(b"mesh").unwrap(), compiler: 9 };
    later.contents_mut().unknown.objects.insert("mesh".into(), mesh);
    let edit = senc_store::internal::Edit::Put(Box::new(later.clone()));
    writer.publish(&store.latest().unwrap(), vec![edit]).unwrap();
    files.replace(&key_of(later.cell()), b"rubbish").unwrap();
    assert!(repair(&store).unwrap().damage.is_empty());
    assert_eq!((run(&store, [base]).version, entry(&store)), (None, later));
    run(&store, [update]);
    assert!(entry(&store).contents().unknown.objects.is_empty());
}
