//! The built-in library on every shared chart.

use std::collections::BTreeMap;

use senc_compiler::{Source, compile};
use senc_model::{Attribute, Cell, Feature, Geometry, attribute};
use senc_preslib::Library;
use senc_preslib::internal::{Boundaries, LibraryInternals, Options, Points, Trace};
use senc_store::Store;
use senc_store::internal::{EntryInternals, StoreInternals};

use crate::reference::{Record, records};

/// The question mark itself, and the buoy and beacon that carry one.
const QUESTION_MARKS: [&str; 4] = ["QUESMRK1", "BOYDEF03", "BOYGEN03", "BCNDEF13"];

fn is_question(text: &str) -> bool {
    QUESTION_MARKS.iter().any(|name| text.contains(name))
}

#[test]
fn only_what_the_standards_leave_undefined_gets_a_question_mark() {
    let Some(charts) = senc_testkit::shared("charts") else { return };
    let tables = ["lookups-s52.tsv", "lookups-inland.tsv", "lookups-inland-older.tsv"];
    let rows: Vec<Record> = tables.into_iter().filter_map(records).flatten().collect();
    let (library, mut paper) = (Library::built_in(), Options::default());
    (paper.points, paper.boundaries) = (Points::Paper, Boundaries::Symbolized);
    let (mut wrong, mut seen) = (BTreeMap::<String, u32>::new(), 0);
    let mut check = |cell: &Cell, feature: &Feature, options: &Options| {
        seen += 1;
        if library
            .rules()
            .portray(cell, feature, options)
            .iter()
            .any(|it| is_question(&library.rules().describe(it)))
        {
            let table = table(feature, options);
            let mut own = rows.iter().filter(|row| {
                row["table"].ends_with(table)
                    && row["class"] == feature.class.acronym()
                    && row
                        .get("edition")
                        .is_none_or(|edition| *edition == cell.header.product_edition)
            });
            let is_defined =
                own.any(|row| meets(feature, row) && !is_question(&row["instruction"]));
            if is_defined
                && !is_by_a_procedure(feature, &library.rules().trace(cell, feature, options).1)
            {
                *wrong
                    .entry(format!("{} {table} in {}", feature.class.acronym(), cell.header.name))
                    .or_default() += 1;
            }
        }
    };
    for set in std::fs::read_dir(charts).unwrap().map(|entry| entry.unwrap().path()) {
        let store = Store::in_memory();
        // The encrypted and the S-101 set have no cell to look at.
        if !set.is_dir()
            || compile(&[Source::path(&set)], &store, &Default::default(), &|_| {}).is_err()
        {
            continue;
        }
        for cell in store.latest().unwrap().entries().map(|entry| store.cell(entry.cell()).unwrap())
        {
            for options in [&Options::default(), &paper] {
                cell.features.iter().for_each(|feature| check(&cell, feature, options));
            }
        }
    }
    assert!(seen > 200_000, "only {seen} features were looked at");
    assert!(wrong.is_empty(), "{wrong:#?}");
}

fn table(feature: &Feature, options: &Options) -> &'static str {
    match feature.geometry {
        Geometry::Line(_) => "lines",
        Geometry::Area(_) => "areas",
        _ if options.points == Points::Paper => "paper_points",
        _ => "simplified_points",
    }
}

fn meets(feature: &Feature, row: &Record) -> bool {
    row["conditions"].split('|').filter(|it| !it.is_empty()).all(|condition| {
        let (acronym, values) = condition.split_at(6);
        let choices = Attribute::from_acronym(acronym)
            .into_iter()
            .flat_map(|it| feature.attributes.choices(it));
        choices
            .map(|choice| format!("{choice},"))
            .collect::<String>()
            .starts_with(&format!("{values},"))
    })
}

/// A topmark without a shape, a directional light without a direction, or the chart's own wish.
fn is_by_a_procedure(feature: &Feature, trace: &Trace) -> bool {
    let lacks = |text| trace.decisions.iter().any(|it| it.question.text == text && !it.answer);
    lacks("its shape is given")
        || lacks("its direction is given")
        || feature.attributes.text(attribute::SYMBOL_INSTRUCTION).is_some_and(is_question)
}
