//! Updates, re-issues, editions and cancellations, delivered together or weeks apart.

use senc_compiler::Source;
use senc_compiler::internal::records::{Control, Instruction};
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_store::{Action, Revision, Store};
use senc_writer::Feature;

use crate::support::*;

fn state(store: &Store) -> (u32, u32, Option<(u32, u32)>) {
    let entry = entry(store);
    let behind = entry.behind.map(|Revision { edition, update }| (edition, update));
    (entry.header.edition, entry.header.update, behind)
}

#[test]
fn updates_that_arrive_alone_equal_those_that_come_with_the_base() {
    let files = series::<4>();
    let store = Store::in_memory();
    let actions = files.clone().map(|file| run(&store, [file]).changes[0].action);
    assert_eq!(actions, [Action::Added, Action::Updated, Action::Updated, Action::Updated]);
    assert_eq!(entry(&store), entry(&store_of(files.clone().into_iter().rev())));
    for again in [&files[..], &files[..1], &files[2..3]] {
        let report = run(&store, again.to_vec());
        assert_eq!((report.version, report.refused), (None, vec![]));
    }
}

#[test]
fn gap_leaves_the_cell_behind_until_it_is_filled() {
    let [base, first, second, third] = series();
    let store = store_of([base, first]);
    assert_refused(&run(&store, [third.clone()]), ".003", "needs update 2");
    assert_eq!(state(&store), (1, 1, Some((1, 3))));
    run(&store, [second]);
    assert_eq!(state(&store), (1, 2, Some((1, 3))));
    run(&store, [third]);
    assert_eq!(state(&store), (1, 3, None));
}

#[test]
fn failing_update_changes_nothing() {
    let (mut chart, buoy) = harbour();
    let store = store_of([chart.base().unwrap()]);
    let before = entry(&store).cell();
    chart.change(buoy, |buoy| buoy.shaped_like(Feature::point("", [4.06, 51.06])));
    let update = chart.update().unwrap();
    let far = Some(Control { instruction: Instruction::Modify, index: 2, count: 1 });
    for (broken, cause) in [
        (
            edited(&update, |file| file.features[0].version = 3),
            "version 3 does not follow version 1",
        ),
        (edited(&update, |file| file.features[0].id = 99), "feature 99: it is changed or deleted"),
        (edited(&update, |file| file.features[0].instruction = Instruction::Insert), "exists"),
        (edited(&update, |file| file.features[0].spatial_control = far), "from index 2, of 1"),
        (Source::memory(&update.name, &update.content[..100]), "truncated"),
    ] {
        assert_refused(&run(&store, [broken]), ".001", cause);
        assert_eq!((entry(&store).cell(), state(&store)), (before, (1, 0, Some((1, 1)))));
    }
}

#[test]
fn reissue_continues_the_sequence() {
    let (mut chart, buoy) = harbour();
    let base = chart.base().unwrap();
    chart.change(buoy, |buoy| buoy.with("OBJNAM=A"));
    let (first, reissue) = (chart.update().unwrap(), chart.base().unwrap());
    chart.change(buoy, |buoy| buoy.with("OBJNAM=B"));
    let second = chart.update().unwrap();
    let store = store_of([reissue, first.clone(), second.clone()]);
    assert_eq!((state(&store), entry(&store).contents().sources.len()), ((1, 2, None), 2));
    assert_eq!(cell(&store), cell(&store_of([base, first, second])));
}

#[test]
fn new_edition_is_announced_replaces_the_cell_and_bars_the_old_one() {
    let [old, old_update] = series();
    let (chart, store) = (harbour().0, store_of([old.clone()]));
    assert_eq!(run(&store, [chart.new_edition_notice()]).refused, []);
    assert_eq!(state(&store), (1, 0, Some((2, 0))));
    let mut chart = chart.edition(2);
    let new = chart.base().unwrap();
    run(&store, [new]);
    assert_eq!(state(&store), (2, 0, None));
    assert_refused(&run(&store, [old]), ".000", "the store has edition 2");
    assert_refused(&run(&store, [old_update]), ".001", "the store has edition 2");
    let mut chart = chart.edition(3);
    chart.base().unwrap();
    chart.add(Feature::point("WRECKS", [4.02, 51.02]));
    assert_refused(&run(&store, [chart.update().unwrap()]), ".001", "it updates edition 3");
}

#[test]
fn cancellation_removes_the_cell_but_not_a_later_issue() {
    let mut chart = harbour().0;
    let (store, cancellation) = (store_of([chart.base().unwrap()]), chart.cancellation());
    assert_eq!(run(&store, [cancellation.clone()]).changes[0].action, Action::Removed);
    run(&store, [chart.edition(2).issued("2026-01-01").base().unwrap(), cancellation]);
    assert_eq!(state(&store), (2, 0, None));
}

#[test]
fn update_without_a_base_is_refused() {
    let [_, update] = series();
    assert_refused(&run(&Store::in_memory(), [update]), ".001", "no base cell");
}

#[test]
fn attached_files_are_kept_replaced_and_dropped() {
    let (mut chart, buoy) = harbour();
    let with_note = |file: senc_writer::File, text: &str| {
        [file.into(), Source::memory("NOTE.TXT", text.as_bytes())]
    };
    let original = with_note(chart.base().unwrap(), "old");
    let store = store_of(original.clone());
    let note = || store.get(entry(&store).contents().attachments[0].object).unwrap();
    run(&store, [chart.update().unwrap()]);
    assert_eq!(note(), b"old");
    run(&store, with_note(chart.update().unwrap(), "new"));
    run(&store, original);
    assert_eq!(note(), b"new");
    chart.change(buoy, |buoy| buoy.without("TXTDSC"));
    run(&store, [chart.update().unwrap()]);
    assert_eq!(entry(&store).contents().attachments, []);
}
