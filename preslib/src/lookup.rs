//! Look-up tables: the rows that give each class its instruction.

use rustc_hash::FxHashMap;
use senc_store::{Attribute, Class, Value, class};

use crate::case::Case;
use crate::command::{self, Command, number};
use crate::problem::{Problems, table_lines};
use crate::{Category, Display, Library};

/// A published set of look-up tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Book {
    S52,
    Inland,
    /// Edition 1.02, for its cells and for the classes that later editions dropped.
    FirstInland,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TableKind {
    SimplifiedPoints,
    PaperPoints,
    Lines,
    PlainAreas,
    SymbolizedAreas,
}

impl Book {
    pub(crate) const ALL: [Self; 3] = [Self::S52, Self::Inland, Self::FirstInland];

    pub(crate) fn file(self, table: TableKind) -> String {
        let folder = ["s52", "inland", "inland-1.02"][self as usize];
        let tables =
            ["simplified-points", "paper-points", "lines", "plain-areas", "symbolized-areas"];
        format!("lookups/{folder}/{}.txt", tables[table as usize])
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
    pub(crate) file: String,
    /// `None` is the class `*`: any that no table knows.
    rows: FxHashMap<Option<Class>, Vec<Row>>,
}

pub(crate) struct Row {
    pub(crate) line: usize,
    conditions: Vec<(Attribute, Test)>,
    pub(crate) display: Display,
    pub(crate) commands: Vec<Command>,
}

enum Test {
    /// `ORIENT`
    Known,
    /// `DRVAL1=?`, which an absent attribute also meets.
    Unknown,
    /// `COLOUR=3,4`: the value, or the first items of the list.
    StartsWith(Vec<u32>),
}

impl Table {
    pub(crate) fn read(
        file: String,
        text: &str,
        library: &Library,
        problems: &mut Problems,
    ) -> Self {
        let mut rows: FxHashMap<_, Vec<Row>> = FxHashMap::default();
        for (line, row) in table_lines(text) {
            if let Some((class, row)) = problems.note(&file, line, read_row(line, row, library)) {
                rows.entry(class).or_default().push(row);
            }
        }
        Self { file, rows }
    }

    /// Whether a row gives depth areas or contours a symbol or text, or soundings a lower category.
    pub(crate) fn marks_depths(&self) -> bool {
        let rows = |class| self.rows.get(&Some(class)).into_iter().flatten();
        let depths = [class::DEPTH_AREA, class::INLAND_DEPTH_AREA, class::DEPTH_CONTOUR];
        let mut commands = depths.into_iter().flat_map(rows).flat_map(|row| &row.commands);
        commands.any(|command| matches!(command, Command::Symbol(..) | Command::Text(..)))
            || rows(class::SOUNDING).any(|row| row.display.category != Category::All)
    }

    /// The first row of the class whose conditions the feature meets.
    pub(crate) fn choose(&self, class: Option<Class>, case: &Case) -> Option<&Row> {
        let meets = |(attribute, test): &(Attribute, Test)| test.passes(case.value(*attribute));
        self.rows.get(&class)?.iter().find(|row| row.conditions.iter().all(meets))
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

fn read_row(line: usize, text: &str, library: &Library) -> Result<(Option<Class>, Row), String> {
    let columns: Vec<&str> = text.splitn(7, '|').map(str::trim).collect();
    let [class, conditions, priority, radar, category, group, instruction] = columns[..] else {
        return Err(format!("a row has 7 columns parted by |, not {}", columns.len()));
    };
    let class = match class {
        "*" => None,
        _ => Some(
            (Class::from_acronym(class).or_else(|| class.parse().ok().map(Class)))
                .ok_or_else(|| format!("unknown class {class:?}"))?,
        ),
    };
    let category = match category {
        "base" => Category::Base,
        "standard" => Category::Standard,
        "other" => Category::All,
        _ => return Err(format!("the category is base, standard or other, not {category:?}")),
    };
    let over_radar = match radar {
        "over" => true,
        "under" => false,
        _ => return Err(format!("the radar column is over or under, not {radar:?}")),
    };
    let priority = number("the priority", priority, 0, 9)?;
    let group = number("the viewing group", group, 0, 99_999)?;
    let row = Row {
        line,
        conditions: conditions.split_whitespace().map(read_condition).collect::<Result<_, _>>()?,
        display: Display { over_radar, ..Display::new(priority, category, group) },
        commands: command::parse(instruction, library).collect::<Result<_, _>>()?,
    };
    Ok((class, row))
}

fn read_condition(text: &str) -> Result<(Attribute, Test), String> {
    let (acronym, test) = match text.split_once('=') {
        None => (text, Test::Known),
        Some((acronym, "?")) => (acronym, Test::Unknown),
        Some((acronym, values)) => {
            let values = values.split(',').map(|value| number("a value", value, 0, 99_999));
            (acronym, Test::StartsWith(values.collect::<Result<_, _>>()?))
        }
    };
    Ok((command::attribute(acronym)?, test))
}
