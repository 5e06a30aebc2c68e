//! Look-up tables: the rows that give each class its instruction.

use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use senc_model::{Attribute, Class, Value, attribute, class};

use crate::drawing::{Category, Display};
use crate::files::Files;
use crate::problem::{Fault, Problems};
use crate::s52::case::Case;
use crate::s52::command::{self, Command, number};
use crate::s52::rules::Rules;
use crate::table;

/// A published set of look-up tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Book {
    /// The maritime library.
    S52,
    /// The inland library.
    Inland,
    /// Inland edition 1.02, for its cells and for the classes that later editions dropped.
    FirstInland,
}

/// One of the five tables of a book.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum TableKind {
    /// Points, under `points=simplified`.
    SimplifiedPoints,
    /// Points, under `points=paper`.
    PaperPoints,
    /// Lines.
    Lines,
    /// Areas, under `boundaries=plain`.
    PlainAreas,
    /// Areas, under `boundaries=symbolized`.
    SymbolizedAreas,
}

impl Book {
    /// Every table of every book.
    pub fn tables() -> impl Iterator<Item = (Self, TableKind)> {
        let books = [Self::S52, Self::Inland, Self::FirstInland].into_iter();
        let tables = books.flat_map(|book| TableKind::ALL.map(|kind| (book, kind)));
        tables.filter(|(book, kind)| book.table_for(*kind) == *kind)
    }

    /// The path of one of its tables in a library.
    pub fn file(self, table: TableKind) -> String {
        let folder = match self {
            Self::S52 => "s52",
            Self::Inland => "inland",
            Self::FirstInland => "inland-1.02",
        };
        let name = match table {
            TableKind::SimplifiedPoints => "simplified-points",
            TableKind::PaperPoints => "paper-points",
            TableKind::Lines => "lines",
            TableKind::PlainAreas => "plain-areas",
            TableKind::SymbolizedAreas => "symbolized-areas",
        };
        format!("lookups/{folder}/{name}.txt")
    }

    /// The table that serves for `wanted`: edition 1.02 has one for points and one for areas.
    pub(crate) fn table_for(self, wanted: TableKind) -> TableKind {
        match (self, wanted) {
            (Self::FirstInland, TableKind::PaperPoints) => TableKind::SimplifiedPoints,
            (Self::FirstInland, TableKind::SymbolizedAreas) => TableKind::PlainAreas,
            _ => wanted,
        }
    }
}

impl TableKind {
    pub(crate) const ALL: [Self; 5] = [
        Self::SimplifiedPoints,
        Self::PaperPoints,
        Self::Lines,
        Self::PlainAreas,
        Self::SymbolizedAreas,
    ];
}

#[derive(Default)]
pub(crate) struct Table {
    rows: FxHashMap<Option<Class>, Vec<Row>>,
}

/// One row of a look-up table. It displays as a line of its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The table that it belongs to.
    pub table: (Book, TableKind),
    /// The file that it was read from.
    pub file: Arc<str>,
    /// Its line there, from 1.
    pub line: usize,
    /// `None` is the class `*`: any that no table knows.
    pub class: Option<Class>,
    /// The class's acronym, its number or `*`.
    pub class_name: String,
    /// What a feature must meet, all of it.
    pub conditions: Vec<Condition>,
    /// The priority, category and viewing group that it gives.
    pub display: Display,
    /// What it draws, in S-52's notation.
    pub instruction: String,
    pub(crate) commands: Vec<Command>,
}

/// What a row asks of one attribute. It displays as the table has it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// The attribute.
    pub attribute: Attribute,
    /// Its acronym, as the table has it.
    pub acronym: String,
    /// What its value must be.
    pub test: Test,
}

/// The demand of a [`Condition`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(clippy::exhaustive_enums, reason = "S-52 has these three")]
pub enum Test {
    /// `ORIENT`
    Known,
    /// `DRVAL1=?`, which an absent attribute also meets.
    Unknown,
    /// `COLOUR=3,4`: the value, or the first items of the list.
    StartsWith(Vec<u32>),
}

impl Row {
    /// Its class and conditions, such as `BOYLAT BOYSHP=1 COLOUR=3`.
    pub fn heading(&self) -> String {
        format!("{} {}", self.class_name, self.describe_conditions()).trim_end().to_owned()
    }

    fn describe_conditions(&self) -> String {
        self.conditions.iter().map(Condition::to_string).collect::<Vec<_>>().join(" ")
    }

    /// Whether it is for a type that only S-101 has.
    pub fn is_for_s101(&self) -> bool {
        self.conditions.iter().any(|it| it.attribute == attribute::S100_TYPE)
    }

    /// The first condition that the feature does not meet.
    pub(crate) fn unmet(&self, case: &Case) -> Option<&Condition> {
        self.conditions.iter().find(|it| !it.test.passes(case.value_or_inherited(it.attribute)))
    }
}

impl Condition {
    pub(crate) fn implies(&self, wanted: &Self) -> bool {
        self.attribute == wanted.attribute
            && match (&self.test, &wanted.test) {
                (Test::StartsWith(held), Test::StartsWith(wanted)) => held.starts_with(wanted),
                (Test::StartsWith(_), Test::Known) => true,
                (held, wanted) => held == wanted,
            }
    }
}

/// Whether every feature that meets `held` meets `wanted` too.
pub(crate) fn follow_from(wanted: &[Condition], held: &[Condition]) -> bool {
    wanted.iter().all(|wanted| held.iter().any(|it| it.implies(wanted)))
}

impl fmt::Display for Row {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Display { priority, over_radar, category, group, .. } = self.display;
        let radar = if over_radar { "over" } else { "under" };
        let category = category.table_name();
        write!(out, "{} | {} | ", self.class_name, self.describe_conditions())?;
        write!(out, "{priority} | {radar} | {category} | {group} | {}", self.instruction)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let attribute = &self.acronym;
        match &self.test {
            Test::Known => write!(out, "{attribute}"),
            Test::Unknown => write!(out, "{attribute}=?"),
            Test::StartsWith(values) => {
                let values: Vec<String> = values.iter().map(u32::to_string).collect();
                write!(out, "{attribute}={}", values.join(","))
            }
        }
    }
}

impl Table {
    /// Adds the rows of a file. Those of a class replace all that the class had, but rows that know
    /// nothing of S-101 leave it its own.
    pub(crate) fn add(
        &mut self,
        files: &Files,
        table: (Book, TableKind),
        library: &Rules,
        problems: &mut Problems,
    ) {
        let path = table.0.file(table.1);
        let file: Arc<str> = files.name(&path).into();
        let mut rows: FxHashMap<_, Vec<Row>> = FxHashMap::default();
        for (line, columns) in table::rows(files.get(&path).unwrap_or_default(), 7) {
            let line = files.line(&path, line);
            let row = read_row(table, &file, line, &columns, library);
            if let Some(row) = problems.note(&file, line, row) {
                rows.entry(row.class).or_default().push(row);
            }
        }
        for (class, new) in rows {
            let (old, knows_s101) =
                (self.rows.entry(class).or_default(), new.iter().any(Row::is_for_s101));
            old.retain(|row| row.is_for_s101() && !knows_s101);
            old.extend(new);
        }
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = &Row> {
        let mut classes: Vec<&Vec<Row>> = self.rows.values().collect();
        classes.sort_by_key(|rows| &rows[0].class_name);
        classes.into_iter().flatten()
    }

    /// The rows of one class, in the order in which they are tried.
    pub(crate) fn rows_of(&self, class: Option<Class>) -> &[Row] {
        self.rows.get(&class).map_or(&[], Vec::as_slice)
    }

    /// Whether a row gives depth areas or contours a symbol or text, or soundings a lower category.
    pub(crate) fn marks_depths(&self) -> bool {
        let rows = |class| self.rows_of(Some(class)).iter();
        let depths = [class::DEPTH_AREA, class::INLAND_DEPTH_AREA, class::DEPTH_CONTOUR];
        let mut commands = depths.into_iter().flat_map(rows).flat_map(|row| &row.commands);
        commands.any(|command| matches!(command, Command::Symbol(..) | Command::Text(..)))
            || rows(class::SOUNDING).any(|row| row.display.category != Category::All)
    }
}

impl Test {
    fn passes(&self, value: Option<&Value>) -> bool {
        match (self, value) {
            (Self::Known, _) => value.is_some(),
            (Self::Unknown, _) => value.is_none(),
            (Self::StartsWith(wanted), Some(Value::List(items))) => items.starts_with(wanted),
            (Self::StartsWith(wanted), Some(value)) => match (wanted.as_slice(), value) {
                ([wanted], Value::Integer(number)) => i64::from(*wanted) == *number,
                ([wanted], Value::Real(number)) => f64::from(*wanted) == *number,
                _ => false,
            },
            (Self::StartsWith(_), None) => false,
        }
    }
}

fn read_row(
    table: (Book, TableKind),
    file: &Arc<str>,
    line: usize,
    columns: &[String],
    library: &Rules,
) -> Result<Row, Fault> {
    let columns: Vec<&str> = columns.iter().map(String::as_str).collect();
    let [class, conditions, priority, radar, category, group, instruction] = columns[..] else {
        return Err(Fault::Columns(columns.len()));
    };
    let class = match class {
        "*" => None,
        _ => Some(
            (library.catalogue().class_named(class).or_else(|| class.parse().ok().map(Class)))
                .ok_or_else(|| Fault::unknown("class", class))?,
        ),
    };
    let category = match category {
        "base" => Category::Base,
        "standard" => Category::Standard,
        "other" => Category::All,
        _ => return Err(Fault::unexpected("the category is base, standard or other", category)),
    };
    let over_radar = match radar {
        "over" => true,
        "under" => false,
        _ => return Err(Fault::unexpected("the radar column is over or under", radar)),
    };
    let priority = number("the priority", priority, 0, 9)?;
    let group = number("the viewing group", group, 0, 99_999)?;
    Ok(Row {
        table,
        file: file.clone(),
        line,
        class,
        class_name: class.map_or("*".into(), |it| library.catalogue().class_acronym(it).into()),
        instruction: instruction.to_owned(),
        conditions: conditions
            .split_whitespace()
            .map(|it| read_condition(it, library))
            .collect::<Result<_, _>>()?,
        display: Display { over_radar, ..Display::new(priority, category, group) },
        commands: command::parse(instruction, library).collect::<Result<_, _>>()?,
    })
}

pub(crate) fn read_condition(text: &str, library: &Rules) -> Result<Condition, Fault> {
    let (acronym, test) = match text.split_once('=') {
        None => (text, Test::Known),
        Some((acronym, "?")) => (acronym, Test::Unknown),
        Some((acronym, values)) => {
            let values = values.split(',').map(|value| number("a value", value, 0, 99_999));
            (acronym, Test::StartsWith(values.collect::<Result<_, _>>()?))
        }
    };
    Ok(Condition {
        attribute: command::attribute(acronym, library)?,
        acronym: acronym.into(),
        test,
    })
}
