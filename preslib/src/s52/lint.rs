//! What does not stop a library from loading, but is probably not what its author meant.

use std::collections::HashSet;

use senc_model::catalogue::{Catalogue, Edition, ValueKind};

use crate::artwork::loading::artwork_name;
use crate::drawing::Pen;
use crate::files::Files;
use crate::problem::Problem;
use crate::s52::command::Command;
use crate::s52::lookup::{Book, Condition, Row, Test};
use crate::s52::pieces::Piece;
use crate::s52::rules::{CATALOGUE_FILES, Rules};

impl Rules {
    /// Warnings about the library that `changes` made: rows that can never match, codes that
    /// are defined twice, added artwork that nothing uses, and files that are not read.
    pub fn warnings(&self, changes: &Files) -> Vec<Problem> {
        let mut warnings = Vec::new();
        let rows: Vec<&Row> = self.rows().collect();
        for rows in rows.chunk_by(|one, other| (one.table, one.class) == (other.table, other.class))
        {
            for (place, row) in rows.iter().enumerate() {
                let warn = |cause| {
                    Problem::new(&row.file, row.line, format!("this row can never match: {cause}"))
                };
                warnings.extend(why_dead(self.catalogue(), row, &rows[..place]).map(warn));
            }
        }
        for (path, codes) in CATALOGUE_FILES.into_iter().zip(self.catalogue().repeated_codes()) {
            let warn = |code| {
                Problem::new(&changes.name(path), 0, format!("code {code} is defined twice"))
            };
            warnings.extend(codes.into_iter().map(warn));
        }
        let used: HashSet<Piece> =
            rows.iter().flat_map(|row| &row.commands).filter_map(piece).collect();
        let built_in = Files::built_in();
        let artwork =
            |path: &str| ["symbols/", "lines/", "patterns/"].map(|it| artwork_name(path, it));
        let is_built_in = |path| built_in.iter().any(|(other, _)| artwork(other) == artwork(path));
        for (path, _) in changes.iter() {
            let is_table = Book::tables().any(|(book, kind)| book.file(kind) == path);
            let message = match self.piece_in(path) {
                // Procedures name only built-in artwork, and a chart may call on any of it.
                Some(piece) if used.contains(&piece) || is_built_in(path) => {
                    continue;
                }
                Some(piece) => format!("no row uses {}", self.describe_piece(piece)),
                None if is_table || path == "colours.txt" || CATALOGUE_FILES.contains(&path) => {
                    continue;
                }
                None => "no part of a library has this name, so it is not read".into(),
            };
            warnings.push(Problem::new(&changes.name(path), 0, message));
        }
        warnings
    }

    fn piece_in(&self, path: &str) -> Option<Piece> {
        let name = |folder| artwork_name(path, folder).unwrap_or_default();
        (self.symbols().find(&name("symbols/")).map(Piece::Symbol))
            .or_else(|| self.lines().find(&name("lines/")).map(Piece::Line))
            .or_else(|| self.patterns().find(&name("patterns/")).map(Piece::Pattern))
    }
}

fn piece(command: &Command) -> Option<Piece> {
    match command {
        Command::Symbol(id, _) => Some(Piece::Symbol(*id)),
        Command::Stroke(Pen::Complex(id)) => Some(Piece::Line(*id)),
        Command::Pattern(id) => Some(Piece::Pattern(*id)),
        _ => None,
    }
}

fn why_dead(catalogue: &Catalogue, row: &Row, earlier: &[&Row]) -> Option<String> {
    let follows = |wanted: &Condition| row.conditions.iter().any(|held| implies(held, wanted));
    if let Some(wider) = earlier.iter().find(|other| other.conditions.iter().all(follows)) {
        return Some(format!("line {} takes all its features first", wider.line));
    }
    row.conditions.iter().find_map(|condition| {
        let clashes = |other: &&Condition| {
            condition.attribute == other.attribute
                && !implies(condition, other)
                && !implies(other, condition)
        };
        let kind = catalogue.attribute(condition.attribute, Edition::LATEST).map(|it| it.kind);
        match (row.conditions.iter().find(clashes), &condition.test, kind) {
            (Some(other), ..) => Some(format!("{condition} and {other} exclude each other")),
            (_, Test::StartsWith(_), Some(ValueKind::Text)) => {
                Some(format!("{} holds text, not numbers", condition.acronym))
            }
            (_, Test::StartsWith(values), Some(kind))
                if values.len() > 1 && kind != ValueKind::List =>
            {
                Some(format!("{} holds one value, not a list", condition.acronym))
            }
            _ => None,
        }
    })
}

fn implies(held: &Condition, wanted: &Condition) -> bool {
    held.attribute == wanted.attribute
        && match (&held.test, &wanted.test) {
            (Test::StartsWith(held), Test::StartsWith(wanted)) => held.starts_with(wanted),
            (Test::StartsWith(_), Test::Known) => true,
            (held, wanted) => held == wanted,
        }
}
