//! Which rows, branches and artwork some features reach, and which they never do.

use std::collections::{BTreeSet, HashSet};

use rayon::prelude::*;
use senc_model::{Cell, Class, Feature};
use senc_preslib::Library;
use senc_preslib::internal::{
    Book, Decision, LibraryInternals, Options, Palette, Piece, Question, Row, TableKind,
};
use senc_store::internal::{EntryInternals, StoreInternals};
use senc_store::{Snapshot, Store};
use serde_json::{Value, json};

use crate::Error;

/// What has been reached of one library.
pub struct Coverage<'a> {
    library: &'a Library,
    rows: BTreeSet<RowKey>,
    decisions: BTreeSet<Decision>,
    /// With the palette in which it was pictured, if it was.
    artwork: HashSet<(Piece, Option<Palette>)>,
}

type RowKey = ((Book, TableKind), Option<Class>, usize);

fn key(row: &Row) -> RowKey {
    (row.table, row.class, row.line)
}

/// What was never reached, in words, each list with the number that there are in all.
#[derive(Debug)]
#[non_exhaustive]
pub struct Gaps {
    /// Look-up rows, by file and line.
    pub rows: (Vec<String>, usize),
    /// Answers to the procedures' questions.
    pub branches: (Vec<String>, usize),
    /// Symbols, line styles and patterns.
    pub artwork: (Vec<String>, usize),
}

impl<'a> Coverage<'a> {
    pub(crate) fn new(library: &'a Library) -> Self {
        Self { library, rows: BTreeSet::new(), decisions: BTreeSet::new(), artwork: HashSet::new() }
    }

    /// What the features of a version reach, under any of these options.
    pub fn of_store(
        library: &'a Library,
        (store, snapshot): (&Store, &Snapshot),
        options: &[Options],
    ) -> Result<Self, Error> {
        let cells: Vec<_> = snapshot.entries().map(|entry| entry.cell()).collect();
        let of_cell = |object| {
            let (mut cell, mut coverage) = (store.cell(object)?, Self::new(library));
            cell.apply_catalogue(library.rules().catalogue());
            for feature in &cell.features {
                options.iter().for_each(|options| coverage.add(&cell, feature, options, None));
            }
            Ok(coverage)
        };
        cells.into_par_iter().map(of_cell).try_reduce(
            || Self::new(library),
            |mut all, more| {
                all.rows.extend(more.rows);
                all.decisions.extend(more.decisions);
                all.artwork.extend(more.artwork);
                Ok(all)
            },
        )
    }

    pub(crate) fn add(
        &mut self,
        cell: &Cell,
        feature: &Feature,
        options: &Options,
        pictured: Option<Palette>,
    ) {
        let (drawings, trace) = self.library.rules().trace(cell, feature, options);
        self.rows.extend(trace.row.as_ref().map(key));
        self.decisions.extend(trace.decisions);
        for piece in self.library.rules().pieces(cell, feature, options, &drawings) {
            self.artwork.extend([(piece, None), (piece, pictured)]);
        }
    }

    /// What was never reached. With a palette, artwork counts only where a case pictures it in that.
    pub fn gaps(&self, pictured: Option<Palette>) -> Gaps {
        let library = self.library;
        let rows = library.rules().rows().map(|row| {
            let is_reached = self.rows.contains(&key(row));
            (is_reached, format!("{}:{}: {}", row.file, row.line, row.heading()))
        });
        let taken: BTreeSet<_> = self.decisions.iter().map(|it| (it.question, it.answer)).collect();
        let branches = Question::all().into_iter().flat_map(|question| {
            [(true, "yes"), (false, "no")].map(|(answer, word)| {
                let name = format!("{}: {}? {word}", question.procedure(), question.text);
                (taken.contains(&(question, answer)), name)
            })
        });
        let artwork = library.rules().all_pieces().map(|piece| {
            (self.artwork.contains(&(piece, pictured)), library.rules().describe_piece(piece))
        });
        Gaps { rows: missing(rows), branches: missing(branches), artwork: missing(artwork) }
    }
}

fn missing(all: impl Iterator<Item = (bool, String)>) -> (Vec<String>, usize) {
    let all: Vec<_> = all.collect();
    let count = all.len();
    (all.into_iter().filter(|(is_reached, _)| !is_reached).map(|(_, name)| name).collect(), count)
}

impl Gaps {
    /// Each list under its name.
    pub fn parts(&self) -> [(&'static str, &(Vec<String>, usize)); 3] {
        [("rows", &self.rows), ("branches", &self.branches), ("artwork", &self.artwork)]
    }

    /// As `senc rules coverage --json` prints it.
    pub fn to_json(&self) -> Value {
        let parts = self.parts().into_iter().map(|(name, (unreached, total))| {
            (name.to_owned(), json!({ "total": total, "unreached": unreached }))
        });
        Value::Object(parts.collect())
    }
}
