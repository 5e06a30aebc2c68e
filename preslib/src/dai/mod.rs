//! The IHO's digital presentation library, a `.dai` file, as the files of a library's folder.

mod artwork;
mod colours;
mod lookups;
mod modules;
mod plotter;
mod svg;

use modules::Field;

use crate::files::Files;
use crate::problem::{Fault, Problem, Problems};
use crate::s52::rules::Rules;

/// The columns of a module's first field that only number it.
const RECORD: usize = 10;

/// A fault, with its line.
type Placed = (usize, Fault);

struct Import<'a> {
    name: &'a str,
    files: Files,
}

/// `name` is the file's, for messages.
pub(crate) fn import(name: &str, text: &str) -> Result<Files, Problems> {
    let refusal = |(line, cause): Placed| Problems(vec![Problem::new(name, line, cause)]);
    let modules = modules::read(text).map_err(refusal)?;
    let of =
        |tags: &[&str]| Vec::from_iter(modules.iter().filter(|it| tags.contains(&it.head().tag)));
    let mut import = Import { name, files: Files::imported_from(name) };
    // Artwork needs the colours, and rows need both.
    colours::add(&mut import, &of(&["COLS"]), &Rules::built_in()).map_err(refusal)?;
    let colours = Rules::overridden(&import.files)?.colours;
    artwork::add(&mut import, &of(&["SYMB", "LNST", "PATT"]), &colours).map_err(refusal)?;
    let library = Rules::overridden(&import.files)?;
    lookups::add(&mut import, &of(&["LUPT"]), &library).map_err(refusal)?;
    import.files.omissions.sort_by_key(|it| it.line);
    match import.files.iter().count() {
        0 => Err(refusal((0, "it holds no colours, rows or artwork that senc can use".into()))),
        _ => Ok(import.files),
    }
}

impl Import<'_> {
    /// Notes something that is not carried over.
    fn omit(&mut self, line: usize, message: String) {
        self.files.omissions.push(Problem::new(self.name, line, message));
    }

    /// Notes a command whose artwork a file with other artwork of its kind lacks.
    fn note_use(&mut self, field: Field, command: &str) {
        let kinds = [("SY(", "symbols/"), ("LC(", "lines/"), ("AP(", "patterns/")];
        let Some((folder, rest)) =
            kinds.iter().find_map(|it| Some((it.1, command.strip_prefix(it.0)?)))
        else {
            return;
        };
        let name = rest.split([',', ')']).next().unwrap_or_default();
        let message = format!("it has no {name}, so senc's own is drawn");
        if self.files.get(&format!("{folder}{name}.svg")).is_none()
            && self.files.iter().any(|it| it.0.starts_with(folder))
            && self.files.omissions.iter().all(|it| it.message != message)
        {
            self.omit(field.line, message);
        }
    }

    /// A field that was published so is done without. One that has been changed since is a fault.
    fn forgo(&mut self, field: Field, outcome: &str, cause: Fault) -> Result<(), Placed> {
        if field.is_edited {
            return Err((field.line, cause));
        }
        self.omit(field.line, format!("{outcome}: {cause}"));
        Ok(())
    }
}
