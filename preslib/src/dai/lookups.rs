//! Look-up rows.

use std::collections::{BTreeMap, BTreeSet};

use super::modules::{Field, Module};
use super::{Import, Placed};
use crate::problem::Fault;
use crate::s52::command;
use crate::s52::lookup::{self, Book, Condition, TableKind};
use crate::s52::rules::Rules;

/// The most rows of one class in one table, as each is held against those before it.
const MOST_ROWS: usize = 2000;

struct Row {
    line: usize,
    conditions: Vec<Condition>,
    /// The columns from the priority on.
    rest: String,
}

/// By table and class, in the order in which they are tried.
type Tables<'a> = BTreeMap<TableKind, BTreeMap<&'a str, Vec<Row>>>;

/// `library` has the file's colours and artwork, and senc's own rows.
pub(super) fn add(import: &mut Import, modules: &[&Module], library: &Rules) -> Result<(), Placed> {
    let (mut tables, mut strangers) = (Tables::new(), BTreeMap::new());
    for module in modules {
        let (table, class, head) = read_head(module.head())?;
        if class != "*" && library.catalogue().class_named(class).is_none() {
            strangers.entry(class).or_insert(module.head().line);
        } else if let Some(row) = read_row(import, module, &head, library)? {
            insert(tables.entry(table).or_default().entry(class).or_default(), row)?;
        }
    }
    // The mariner's own classes are in lower case. Any other is more likely a slip.
    let (mariners, unknown): (Vec<_>, Vec<_>) =
        strangers.into_iter().partition(|it| it.0.starts_with(char::is_lowercase));
    for (class, line) in unknown {
        import.omit(line, format!("the rows of the unknown class {class:?} are left out"));
    }
    if let Some(line) = mariners.iter().map(|it| it.1).min() {
        let classes = Vec::from_iter(mariners.iter().map(|it| it.0)).join(" ");
        import.omit(
            line,
            format!("no chart holds these classes, so their rows are left out: {classes}"),
        );
    }
    // Inland cells try their own book first, where senc's rows would hide the file's.
    let is_inland = |class: &&str| class.starts_with(char::is_lowercase);
    let has_inland = tables.values().flat_map(BTreeMap::keys).any(is_inland);
    for (table, classes) in &tables {
        write(import, Book::S52.file(*table), classes.iter().filter(|it| !is_inland(it.0)));
        write(import, Book::Inland.file(*table), classes.iter().filter(|_| has_inland));
        let own = library.table(Book::S52, *table).rows().filter(|it| !it.is_for_s101());
        let kept = BTreeSet::from_iter(
            own.map(|it| &*it.class_name).filter(|it| !classes.contains_key(it)),
        );
        // A file without the row for unknown classes is not meant to be whole.
        if classes.contains_key("*") && !kept.is_empty() {
            let (table, kept) = (Book::S52.file(*table), Vec::from_iter(kept).join(" "));
            import
                .omit(0, format!("it has no rows for these, so {table} keeps senc's own: {kept}"));
        }
    }
    Ok(())
}

/// The table, the class, and the columns of the priority and the radar.
fn read_head(mut head: Field<'_>) -> Result<(TableKind, &str, String), Placed> {
    head.take(super::RECORD)?;
    let class = Some(head.take(6)?.trim()).filter(|it| *it != "######").unwrap_or("*");
    head.take(1)?;
    let priority = command::number("the priority", &head.number()?.to_string(), 0, 9);
    let priority = priority.map_err(|cause| (head.line, cause))?;
    let radar = match head.take(1)? {
        "S" => "under",
        "O" | " " => "over",
        other => return Err(head.unexpected("the radar flag is O or S", other)),
    };
    let table = match head.text() {
        "SIMPLIFIED" => TableKind::SimplifiedPoints,
        "PAPER_CHART" => TableKind::PaperPoints,
        "LINES" => TableKind::Lines,
        "PLAIN_BOUNDARIES" => TableKind::PlainAreas,
        "SYMBOLIZED_BOUNDARIES" => TableKind::SymbolizedAreas,
        other => return Err((head.line, Fault::unknown("look-up table", other))),
    };
    Ok((table, class, format!("{priority} | {radar}")))
}

fn read_row(
    import: &mut Import,
    module: &Module,
    head: &str,
    library: &Rules,
) -> Result<Option<Row>, Placed> {
    let mut conditions = Vec::new();
    for (field, unit) in
        module.all("ATTC").flat_map(|field| field.units().map(move |it| (field, it)))
    {
        let text = match unit.split_at_checked(6) {
            Some((acronym, value)) if !value.is_empty() => format!("{acronym}={value}"),
            _ => unit.to_owned(),
        };
        match lookup::read_condition(&text, library) {
            Ok(condition) => conditions.push(condition),
            Err(cause) => return import.forgo(field, "the row is left out", cause).map(|()| None),
        }
    }
    let shown = module.one("DISC")?;
    let category = match shown.text().trim_start_matches("MARINERS").trim_start_matches([' ', '_'])
    {
        "DISPLAYBASE" | "DISPLAY BASE" => "base",
        "STANDARD" => "standard",
        "OTHER" | "" => "other",
        other => {
            return Err(shown.unexpected("the category is DISPLAYBASE, STANDARD or OTHER", other));
        }
    };
    // It is a comment by the format, but every edition starts it with the viewing group.
    let comment = module.all("LUCM").next().map_or("", Field::text);
    let group = comment.get(..5).and_then(|it| it.parse::<u32>().ok()).unwrap_or(0);
    let instruction = instruction(import, module.one("INST")?, library)?;
    let rest = format!("{head} | {category} | {group} | {instruction}");
    Ok(Some(Row { line: module.head().line, conditions, rest }))
}

fn instruction(import: &mut Import, field: Field, library: &Rules) -> Result<String, Placed> {
    let mut kept = Vec::new();
    for text in field.units().flat_map(command::each) {
        // The inland library names some artwork in lower case.
        let name_ends = text.find([',', ')']).filter(|_| !text.starts_with('T')).unwrap_or(0);
        let text = text[..name_ends].to_ascii_uppercase() + &text[name_ends..];
        match command::parse(&text, library).find_map(Result::err) {
            None => {
                import.note_use(field, &text);
                kept.push(text.clone());
            }
            Some(cause) if text.starts_with("SY(") => {
                import.forgo(field, "a question mark stands in", cause)?;
                kept.push("SY(QUESMRK1)".into());
            }
            Some(cause) => import.forgo(field, "a command is left out", cause)?,
        }
    }
    Ok(kept.join(";"))
}

/// The file has the fallback first, and sometimes a general row before a special one. In senc's
/// tables the first match wins, so a row goes before any that would take all its features.
fn insert(rows: &mut Vec<Row>, row: Row) -> Result<(), Placed> {
    if rows.len() == MOST_ROWS {
        return Err((row.line, "a class may have up to 2,000 rows in a table".into()));
    }
    let takes_all =
        |wide: &Row, narrow: &Row| lookup::follow_from(&wide.conditions, &narrow.conditions);
    let hides = |other: &Row| takes_all(other, &row) && !takes_all(&row, other);
    rows.insert(rows.iter().position(hides).unwrap_or(rows.len()), row);
    Ok(())
}

fn write<'a>(
    import: &mut Import,
    path: String,
    classes: impl Iterator<Item = (&'a &'a str, &'a Vec<Row>)>,
) {
    let mut text = String::from(
        "# class | conditions | priority | radar | category | viewing group | instruction\n",
    );
    let mut origins = vec![0];
    for (class, row) in classes.flat_map(|(class, rows)| rows.iter().map(move |it| (class, it))) {
        let conditions = Vec::from_iter(row.conditions.iter().map(Condition::to_string)).join(" ");
        text += format!("{class} | {conditions} | {}", row.rest).trim_end();
        text.push('\n');
        origins.push(row.line);
    }
    if origins.len() > 1 {
        import.files.set(&path, text);
        import.files.origins.insert(path, origins);
    }
}
