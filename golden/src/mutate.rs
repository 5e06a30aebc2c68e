//! Small deliberate faults in a library, to find out whether a suite would notice them.

use senc_preslib::internal::{
    Category, Files, LibraryInternals, Palette, Question, Row, Rules, Test,
};
use senc_preslib::{Library, Problems};

/// A library with one fault.
pub struct Mutant {
    /// `row`, `colour` or `comparison`.
    pub kind: &'static str,
    /// The fault, in words.
    pub name: String,
    files: Files,
    inverted: Option<Question>,
}

impl Mutant {
    /// Loads it.
    pub fn library(&self) -> Result<Library, Problems> {
        let rules = Rules::overridden(&self.files)?;
        Ok(Library::with_rules(self.inverted.into_iter().fold(rules, Rules::inverting)))
    }
}

/// Faults in the library that `changes` make: in about `rows` evenly spread look-up rows, in every
/// colour, and in every comparison of the procedures. `seed` varies which rows and how.
pub fn mutants(changes: &Files, rows: usize, seed: usize) -> Result<Vec<Mutant>, Problems> {
    let library = Rules::overridden(changes).map(Library::with_rules)?;
    let mutant = |kind, name, file: Option<(String, String)>, inverted| {
        let mut files = changes.clone();
        file.into_iter().for_each(|(path, text)| files.set(&path, text));
        Mutant { kind, name, files, inverted }
    };
    let all: Vec<&Row> = library.rules().rows().collect();
    let rows = rows.min(all.len());
    let seed = seed % all.len();
    let row_mutants = (0..rows).map(|turn| {
        let row = all[(turn * all.len() / rows + seed) % all.len()];
        let (change, changed) = change_row(row, turn + seed);
        let table = all.iter().filter(|other| other.table == row.table);
        let lines =
            table.map(|it| format!("{}\n", if std::ptr::eq(*it, row) { &changed } else { *it }));
        let name = format!("{}:{}: {} with {change}", row.file, row.line, row.heading());
        mutant("row", name, Some((row.table.0.file(row.table.1), lines.collect())), None)
    });
    let colour_mutants = library.rules().colours().map(|target| {
        let palette = Palette::ALL[(target.index() + seed) % Palette::ALL.len()];
        let line = |colour| {
            let values = Palette::ALL.iter().map(|&column| {
                let mut rgb = library.rules().rgb(colour, column);
                rgb.0[1] ^= u8::from((colour, column) == (target, palette));
                format!(" | {rgb}")
            });
            format!("{}{}\n", library.rules().token(colour), values.collect::<String>())
        };
        let name = format!("{} one step off in {}", library.rules().token(target), palette.name());
        mutant(
            "colour",
            name,
            Some(("colours.txt".into(), library.rules().colours().map(line).collect())),
            None,
        )
    });
    let comparison_mutants = Question::all().into_iter().map(|question| {
        let name = format!("{}: \"{}\" inverted", question.procedure(), question.text);
        mutant("comparison", name, None, Some(question))
    });
    Ok(row_mutants.chain(colour_mutants).chain(comparison_mutants).collect())
}

/// Each column takes its turn. A row that draws nothing, or leaves all to a procedure, may have no
/// use for its display columns, so there the instruction changes.
fn change_row(row: &Row, turn: usize) -> (&'static str, Row) {
    let mut row = row.clone();
    let draws = !row.instruction.is_empty() && !row.instruction.starts_with("CS(");
    let value = row.conditions.iter_mut().find_map(|condition| match &mut condition.test {
        Test::StartsWith(values) => values.first_mut(),
        _ => None,
    });
    let change = match (turn % 6, value) {
        (0, _) if draws => {
            row.display.priority = (row.display.priority + 1) % 10;
            "another priority"
        }
        (1, _) if draws => {
            row.display.over_radar ^= true;
            "the other radar flag"
        }
        (2, _) if draws => {
            let is_all = row.display.category == Category::All;
            row.display.category = if is_all { Category::Standard } else { Category::All };
            "another category"
        }
        (3, _) if draws => {
            row.display.group += 1;
            "another viewing group"
        }
        (4, Some(value)) if draws => {
            *value += 100;
            "another value in a condition"
        }
        _ if draws => {
            row.instruction = row
                .instruction
                .rsplit_once(");")
                .map_or(String::new(), |(kept, _)| format!("{kept})"));
            "its last command dropped"
        }
        _ => {
            row.instruction = "SY(CHINFO06)".into();
            "another instruction"
        }
    };
    (change, row)
}
