//! Cases that follow from a library itself: a feature for every row, and sheets of its artwork.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use senc_model::Attribute;
use senc_model::catalogue::{Catalogue, Edition, ValueKind};
use senc_preslib::Library;
use senc_preslib::internal::{Book, Condition, LibraryInternals, Palette, Row, TableKind, Test};

use crate::Error;
use crate::error::write;

const NOTICE: &str = "# Written by `senc rules generate`.\n";
const WIDTH: u32 = 768;
/// A pixel is 32 units of artwork; counting fewer leaves room between the pieces of a sheet.
const UNITS_PER_PIXEL: f32 = 28.0;
const ON_WATER: &str = "ground DEPARE DRVAL1=30 DRVAL2=50\n";
const THREE_PALETTES: &str = "view day\nview dusk palette=dusk\nview night palette=night\n";
/// Other values would put other drawings in the place of some rows.
const BY_THE_ROWS: &str =
    "topmarks=off unsurveyed_water=off landmarks=off name_prefixes=on infer_marks=off";
/// A class code that no catalogue uses.
const UNKNOWN_CLASS: &str = "9999";

/// Writes the cases into `rows/` and `artwork/` of a folder, and names those that changed. They
/// still have to be accepted.
pub fn generate(library: &Library, folder: &Path) -> Result<Vec<PathBuf>, Error> {
    let mut cases = symbol_sheets(library);
    cases.extend([line_sheet(library), pattern_sheet(library), colour_sheet(library)]);
    cases.extend(Book::tables().map(|table| row_case(library, table)));
    let mut changed = Vec::new();
    for (name, text) in cases {
        let (path, text) = (folder.join(format!("{name}.chart")), format!("{NOTICE}{text}"));
        match std::fs::read(&path).map(|bytes| senc_model::text::decode_lines(&bytes)) {
            Ok(held) if held == text => continue,
            Ok(held) if !held.starts_with(NOTICE) => {
                return Err(Error::file(&path, "it was written by hand; move it away first"));
            }
            _ => write(&path, text)?,
        }
        changed.push(path);
    }
    Ok(changed)
}

/// A sheet for each initial, so that a new symbol moves few others. NEWOBJ can draw any of them.
fn symbol_sheets(library: &Library) -> Vec<(String, String)> {
    let mut sheets = BTreeMap::<String, (String, [u32; 2], u32)>::new();
    for (_, symbol) in library.rules().symbols().iter() {
        let initial = symbol.name.chars().take(1).collect::<String>().to_ascii_lowercase();
        let (text, [x, y], bottom) = sheets.entry(initial).or_default();
        let [left, top, right, below] = symbol.extent.map(|side| side / UNITS_PER_PIXEL);
        let [before, above, after, under] =
            [-left, -top, right, below].map(|reach| reach.max(0.0).ceil() as u32 + 4);
        if *x + before + after > WIDTH {
            (*x, *y) = (0, *bottom);
        }
        *text +=
            &format!("NEWOBJ point {},{} SYMINS=SY({})\n", *x + before, *y + above, symbol.name);
        *x += before + after;
        *bottom = (*bottom).max(*y + above + under);
    }
    let sheet = |(initial, (text, [x, y], bottom)): (String, (String, [u32; 2], u32))| {
        let frame = format!(
            "frame size={}x{bottom}\nsettings declutter=off\n",
            if y == 0 { x } else { WIDTH }
        );
        (format!("artwork/symbols-{initial}"), [&frame, ON_WATER, THREE_PALETTES, &text].concat())
    };
    sheets.into_iter().map(sheet).collect()
}

fn line_sheet(library: &Library) -> (String, String) {
    let names = library.rules().lines().iter().map(|(_, line)| &line.artwork.name);
    let lines = names.map(|name| format!("NEWOBJ line 8,16 200,16 248,36 SYMINS=LC({name})\n"));
    ("artwork/lines".into(), gridded("256x48", &[ON_WATER, THREE_PALETTES].concat(), lines))
}

fn pattern_sheet(library: &Library) -> (String, String) {
    let names = library.rules().patterns().iter().map(|(_, pattern)| &pattern.artwork.name);
    let areas = names.map(|name| format!("NEWOBJ box 4,4 188,188 SYMINS=AP({name})\n"));
    ("artwork/patterns".into(), gridded("192x192", &[ON_WATER, THREE_PALETTES].concat(), areas))
}

fn colour_sheet(library: &Library) -> (String, String) {
    let views = Palette::ALL.iter().map(|it| format!("view {0} palette={0}\n", it.name()));
    let swatch = |colour| format!("NEWOBJ box SYMINS=AC({})\n", library.rules().token(colour));
    let swatches = library.rules().colours().map(swatch);
    ("artwork/colours".into(), gridded("32x16", &views.collect::<String>(), swatches))
}

fn gridded(slot: &str, head: &str, features: impl Iterator<Item = String>) -> String {
    format!("frame size={WIDTH}x1\ngrid {slot}\n{head}{}", features.collect::<String>())
}

fn row_case(library: &Library, table: (Book, TableKind)) -> (String, String) {
    let cell = match table.0 {
        Book::Inland => "cell inland=2.5\n",
        Book::FirstInland => "cell inland=1.02\n",
        _ => "",
    };
    let (shape, style) = match table.1 {
        TableKind::PaperPoints => ("point", " points=paper"),
        TableKind::Lines => ("line", ""),
        TableKind::PlainAreas => ("area", ""),
        TableKind::SymbolizedAreas => ("area", " boundaries=symbolized"),
        _ => ("point", ""),
    };
    let rows: Vec<&Row> = library.rules().rows().filter(|row| row.table == table).collect();
    let classes = rows.chunk_by(|one, other| one.class == other.class);
    let features = classes.flat_map(|rows| {
        (0..rows.len()).map(move |place| {
            feature_line(library.rules().catalogue(), rows[place], &rows[..place], shape)
        })
    });
    let head = format!("view picture=off rows=on {BY_THE_ROWS}{style}\n{cell}");
    let name = table.0.file(table.1).replace("lookups/", "rows/").replace(".txt", "");
    (name, gridded("24x24", &head, features))
}

/// A feature that meets a row and, if that can be, none before it, with all that the row prints.
fn feature_line(catalogue: &Catalogue, row: &Row, earlier: &[&Row], shape: &str) -> String {
    let mut held: Vec<(&str, Option<String>)> = Vec::new();
    for Condition { attribute, acronym, test, .. } in &row.conditions {
        held.push((
            acronym,
            match test {
                Test::Known => Some(sample(catalogue, *attribute)),
                Test::Unknown => None,
                Test::StartsWith(values) => Some(list(values)),
            },
        ));
    }
    let is_taken = |held: &[(&str, Option<String>)]| earlier.iter().any(|row| meets(row, held));
    let asked_unknown =
        earlier.iter().flat_map(|row| &row.conditions).filter(|it| it.test == Test::Unknown);
    let printed = row.instruction.split(['(', ')', ',', '\'']);
    for acronym in asked_unknown.map(|it| it.acronym.as_str()).chain(printed) {
        let is_held = held.iter().any(|(held, _)| held.eq_ignore_ascii_case(acronym));
        if let Some(attribute) = catalogue.attribute_named(acronym).filter(|_| !is_held) {
            let was_taken = is_taken(&held);
            held.push((acronym, Some(sample(catalogue, attribute))));
            if !was_taken && is_taken(&held) {
                held.pop();
            }
        }
    }
    let class = row.class.map_or(UNKNOWN_CLASS.into(), |class| catalogue.class_acronym(class));
    let attributes =
        held.into_iter().map(|(name, value)| format!(" {name}={}", value.unwrap_or_default()));
    // Without these, some procedures would draw nothing, and could be dropped unnoticed.
    let stirs =
        [("CS(RESTRN", " RESTRN=1"), ("CS(QUAPOS", " QUAPOS=4"), ("CS(SLCONS", " QUAPOS=4")];
    let stirs = stirs.into_iter().filter(|(call, _)| row.instruction.contains(call));
    let attributes = attributes.chain(stirs.map(|(_, attribute)| attribute.to_owned()));
    format!("{class} {shape}{}\n", attributes.collect::<String>())
}

fn meets(row: &Row, held: &[(&str, Option<String>)]) -> bool {
    row.conditions.iter().all(|condition| {
        let mut values =
            held.iter().filter(|(name, _)| name.eq_ignore_ascii_case(&condition.acronym));
        match (&condition.test, values.find_map(|(_, value)| value.as_ref())) {
            (Test::StartsWith(wanted), Some(value)) => {
                format!("{value},").starts_with(&format!("{},", list(wanted)))
            }
            (test, value) => *test == if value.is_some() { Test::Known } else { Test::Unknown },
        }
    })
}

fn list(values: &[u32]) -> String {
    values.iter().map(u32::to_string).collect::<Vec<_>>().join(",")
}

/// A value that differs between attributes, so that printing the wrong one shows.
fn sample(catalogue: &Catalogue, attribute: Attribute) -> String {
    let (definition, whole) =
        (catalogue.attribute(attribute, Edition::LATEST), attribute.0 % 89 + 1);
    match definition.map(|definition| (definition.kind, &definition.acronym)) {
        Some((ValueKind::Choice | ValueKind::List, _)) => "1".into(),
        Some((ValueKind::Real, _)) => format!("{whole}.5"),
        Some((ValueKind::Text, acronym)) => acronym.to_ascii_lowercase(),
        _ => whole.to_string(),
    }
}
