//! Which files a watched folder compiles, and when.

use std::fs;
use std::time::Duration;

use senc_compiler::internal::Watch;
use senc_compiler::{Options, Report};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_writer::Chart;
use tempfile::TempDir;

use crate::support::*;

struct Inbox(TempDir, Watch, Store);

impl Inbox {
    fn new() -> Self {
        let folder = tempfile::tempdir().unwrap();
        let watch = Watch::new(vec![folder.path().into()], Duration::ZERO);
        Self(folder, watch, Store::in_memory())
    }

    #[track_caller]
    fn deliver(&mut self, name: &str, content: &[u8]) -> Report {
        fs::write(self.0.path().join(name), content).unwrap();
        assert!(!self.1.is_ready(), "a file that has just changed may still be growing");
        assert!(self.1.is_ready());
        let report = self.1.compile(&self.2, &Options::default()).unwrap();
        assert!(!self.1.is_ready());
        report
    }
}

#[test]
fn stalled_copies_and_updates_out_of_order_land_once_they_are_complete() {
    let (mut inbox, [base, first, second]) = (Inbox::new(), series());
    assert_eq!(inbox.deliver(&base.name, &base.content[..2000]).version, None);
    inbox.deliver(&base.name, &base.content);
    let zip = zipped(&[(&second.name, &second.content)]);
    assert_refused(&inbox.deliver("week.zip", &zip), ".002", "needs update 1");
    assert_eq!(inbox.deliver(&first.name, &first.content).refused, []);
    assert_eq!(entry(&inbox.2).header.update, 2);
    inbox.deliver("note.txt", b"late");
    assert_eq!(
        entry(&inbox.2).contents().attachments.len(),
        0,
        "it does not lie beside the newest update"
    );
}

#[test]
fn late_text_is_attached_and_a_revoked_update_stays_revoked() {
    let (mut inbox, [base, update]) = (Inbox::new(), series());
    inbox.deliver(&base.name, &base.content);
    inbox.deliver(&update.name, &update.content);
    senc_compiler::internal::revoke(&inbox.2, NAME, 0).unwrap();
    inbox.deliver("XX5TEST2.000", &Chart::new("XX5TEST2").base().unwrap().content);
    inbox.deliver("note.txt", b"late");
    let entry = entry(&inbox.2);
    assert_eq!(entry.header.update, 0);
    assert_eq!(inbox.2.get(entry.contents().attachments[0].object).unwrap(), b"late");
}
