//! What does not stop a library from loading, but is probably not what its author meant.

use std::collections::HashSet;

use senc_model::catalogue::{Catalogue, Edition, ValueKind};

use crate::artwork::loading::artwork_name;
use crate::artwork::screening::literal_colour;
use crate::drawing::Pen;
use crate::files::Files;
use crate::problem::Problem;
use crate::s52::command::Command;
use crate::s52::lookup::{Condition, Row, Test, follow_from};
use crate::s52::pieces::Piece;
use crate::s52::procedures;
use crate::s52::rules::{CATALOGUE_FILES, Rules};

impl Rules {
    /// Warnings about the library that `changes` made: what an import left out, rows that can never
    /// match, codes that are defined twice, and artwork that is unused or has a literal colour.
    pub fn warnings(&self, changes: &Files) -> Vec<Problem> {
        let mut warnings = changes.omissions().to_vec();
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
        warnings.extend(self.artwork_warnings(changes));
        warnings
    }

    fn artwork_warnings(&self, changes: &Files) -> Vec<Problem> {
        let (built_in, mut warnings, mut idle) = (Self::built_in(), Vec::new(), Vec::new());
        let (used, usually_used) = (self.used_by_rows(), built_in.used_by_rows());
        for (path, text) in changes.iter() {
            let Some(piece) = self.piece_in(path) else { continue };
            let (file, name) = (changes.name(path), self.describe_piece(piece));
            if let Some((line, colour)) = literal_colour(text) {
                let message = format!(
                    "the colour {colour:?} stays the same at night: use a token, such as var(--CHRED)"
                );
                warnings.push(Problem::new(&file, line, message));
            }
            match built_in.piece_in(path) {
                _ if used.contains(&piece) => {}
                None => warnings.push(Problem::new(&file, 0, format!("no row uses {name}"))),
                Some(own)
                    if usually_used.contains(&own)
                        || built_in.source(built_in.artwork(own)) == text => {}
                Some(_) if procedures::may_draw(&self.artwork(piece).name) => {}
                Some(_) => idle.push((file, name)),
            }
        }
        // A whole library has dozens of these, so they share a warning.
        if let Some((file, _)) = idle.first() {
            let names = Vec::from_iter(idle.iter().map(|it| &*it.1)).join(" ");
            let message =
                format!("no row or procedure uses {names}; only a chart's own instructions can");
            warnings.push(Problem::new(file, 0, message));
        }
        warnings
    }

    fn used_by_rows(&self) -> HashSet<Piece> {
        self.rows().flat_map(|row| &row.commands).filter_map(piece).collect()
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
    if let Some(wider) =
        earlier.iter().find(|other| follow_from(&other.conditions, &row.conditions))
    {
        return Some(format!("line {} takes all its features first", wider.line));
    }
    row.conditions.iter().find_map(|condition| {
        let clashes = |other: &&Condition| {
            condition.attribute == other.attribute
                && !condition.implies(other)
                && !other.implies(condition)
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
