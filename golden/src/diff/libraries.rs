//! What differs between two libraries, whether or not a chart shows it.

use std::collections::{BTreeMap, BTreeSet};

use senc_preslib::internal::Rules;

use super::{Diff, NEW, OLD};

impl Diff {
    /// The changed rows, artwork and colours that make no feature differ.
    pub(super) fn unseen(&self) -> Vec<String> {
        let libraries = self.sides.each_ref().map(|it| it.library());
        let headings = || self.groups.iter().map(|it| &it.0);
        let restyled = self.restyled.names(libraries[NEW]).into_iter();
        let restyled = restyled.filter(|name| headings().all(|it| it.rule != *name));
        let [old, new] = libraries.map(|library| {
            BTreeSet::from_iter(library.all_pieces().map(|it| library.describe_piece(it)))
        });
        let pieces = old.symmetric_difference(&new).filter(|name| !self.draws(name)).cloned();
        let [old, new] = libraries.map(rows);
        let classes = BTreeSet::from_iter(
            old.keys().chain(new.keys()).filter(|it| old.get(*it) != new.get(*it)),
        );
        let classes = classes.into_iter().filter(|(class, _)| {
            headings().all(|it| it.kind != "instructions" || it.class != *class)
        });
        let classes = classes.map(|(class, file)| format!("the rows of {class} in {file}"));
        classes.chain(restyled.map(String::from)).chain(pieces).collect()
    }

    /// Whether a changed feature has a command, before or after.
    fn draws(&self, command: &str) -> bool {
        let mut looks =
            self.groups.iter().flat_map(|it| &it.1).flat_map(|it| it.looks.iter().flatten());
        looks.any(|it| it.contains(command.trim_end_matches(')')))
    }

    /// What was not carried over from just one of two `.dai` files. senc's own stands in for it.
    pub(super) fn omissions(&self) -> Vec<String> {
        let only = |own: usize, other: usize| {
            let [own, other] = [own, other].map(|side| self.sides[side].library().omissions());
            own.iter().filter(|it| other.iter().all(|other| other.message != it.message))
        };
        only(OLD, NEW).chain(only(NEW, OLD)).map(ToString::to_string).collect()
    }
}

/// By class and table.
fn rows(library: &Rules) -> BTreeMap<(&str, String), Vec<String>> {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for row in library.rows() {
        all.entry((&*row.class_name, row.table.0.file(row.table.1)))
            .or_default()
            .push(row.to_string());
    }
    all
}
