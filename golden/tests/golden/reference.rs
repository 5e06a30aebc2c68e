//! The built-in library against the tables of the standards, in the shared reference.

use std::collections::{BTreeMap, BTreeSet};

use senc_model::Class;
use senc_preslib::Library;
use senc_preslib::internal::{Book, LibraryInternals, Palette, Piece, Row, TableKind};

pub(crate) type Record = BTreeMap<String, String>;

pub(crate) fn records(file: &str) -> Option<Vec<Record>> {
    let text = std::fs::read_to_string(senc_testkit::shared(&format!("reference/{file}"))?);
    let text = text.expect("the reference can be read");
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let head: Vec<String> = lines.next().expect("it has a head").collect();
    Some(lines.map(|cells| head.iter().cloned().zip(cells).collect()).collect())
}

/// A reference row as our files spell it.
fn respelt(record: &Record) -> String {
    let conditions = record["conditions"].split('|').filter(|it| !it.is_empty());
    let conditions: Vec<String> = conditions
        .map(|it| if it.len() > 6 { format!("{}={}", &it[..6], &it[6..]) } else { it.into() })
        .collect();
    let or = |column: &str, empty: &str| match record[column].as_str() {
        "" => empty.to_owned(),
        text => text.to_ascii_lowercase().replace("display", ""),
    };
    let columns = [
        record["class"].replace("######", "*"),
        conditions.join(" "),
        or("priority", "0"),
        if record["radar"] == "S" { "under" } else { "over" }.into(),
        or("category", "other"),
        or("viewing_group", "0"),
        record["instruction"].clone(),
    ];
    columns.join(" | ")
}

/// Holds a book against its reference rows, in the order in which they must be tried.
fn assert_rows(book: Book, reference: &[Record], most_conditions_win: impl Fn(&str) -> bool) {
    let mut wanted = BTreeMap::<_, Vec<&Record>>::new();
    for record in reference {
        let kind = match record["table"].as_str() {
            "simplified_points" => TableKind::SimplifiedPoints,
            "paper_points" => TableKind::PaperPoints,
            "lines" => TableKind::Lines,
            "symbolized_areas" => TableKind::SymbolizedAreas,
            _ => TableKind::PlainAreas,
        };
        wanted.entry((kind, Class::from_acronym(&record["class"]))).or_default().push(record);
    }
    let mut wanted_lines = Vec::new();
    for ((kind, _), mut rows) in wanted {
        let count = |row: &Record| row["conditions"].split('|').filter(|it| !it.is_empty()).count();
        // The standard lists its fallback first, and tries it last.
        match most_conditions_win(&rows[0]["class"]) {
            true => rows.sort_by_key(|row| std::cmp::Reverse(count(row))),
            false => rows.sort_by_key(|row| count(row) == 0),
        }
        // Of two lists that start alike, the longer must be tried first.
        for place in 1..rows.len() {
            if rows[place]["conditions"].starts_with(&format!("{},", rows[place - 1]["conditions"]))
            {
                rows.swap(place - 1, place);
            }
        }
        wanted_lines.extend(rows.into_iter().map(|row| (kind, respelt(row))));
    }
    let library = Library::built_in();
    let mut ours: Vec<&Row> = library.rules().rows().filter(|row| row.table.0 == book).collect();
    // These are for what only S-101 has.
    let is_s101 = |row: &Row| {
        ["S100TY", "CATOBS=23", "CATCBL=9"].iter().any(|it| row.to_string().contains(it))
    };
    ours.retain(|row| !is_s101(row));
    ours.sort_by_key(|row| (row.table.1, row.class));
    let ours: Vec<_> = ours.into_iter().map(|row| (row.table.1, row.to_string())).collect();
    let missing: Vec<_> = wanted_lines.iter().filter(|line| !ours.contains(line)).collect();
    let added: Vec<_> = ours.iter().filter(|line| !wanted_lines.contains(line)).collect();
    assert!(missing.is_empty() && added.is_empty(), "missing {missing:#?}\nadded {added:#?}");
    ours.iter().zip(&wanted_lines).for_each(|(ours, wanted)| assert_eq!(ours, wanted, "order"));
    assert_eq!(ours.len(), wanted_lines.len());
}

#[test]
fn the_maritime_rows_are_those_of_library_4_0_4() {
    let Some(mut rows) = records("lookups-s52.tsv") else { return };
    // Lower-case classes there are the mariner's own objects, which no chart holds.
    rows.retain(|row| !row["class"].starts_with(char::is_lowercase));
    // The reference is the draft of 4.0.0, and these have changed since.
    for row in &mut rows {
        let (is_area, instruction) = (row["table"].ends_with("areas"), &row["instruction"]);
        let (column, value) = match (&*row["class"], &*row["conditions"]) {
            ("FLODOC" | "HULKES" | "PONTON", _) if is_area => ("priority", "2".into()),
            ("BRIDGE", _) => ("instruction", instruction.replace("CHBLK,21)", "CHBLK,26)")),
            ("ACHARE", "CATACH8") => {
                ("instruction", instruction.replace("LC(ACHARE51)", "LS(DASH,2,CHMGF)"))
            }
            _ => continue,
        };
        row.insert(column.into(), value);
    }
    assert_rows(Book::S52, &rows, |class| class == "LNDMRK");
}

#[test]
fn the_inland_rows_are_those_of_edition_2_5() {
    let Some(mut rows) = records("lookups-inland.tsv") else { return };
    // Cells of edition 2.1 give these buoys two colours, not four.
    for four in ["catlam15|COLOUR1,3,1,3", "catlam16|COLOUR1,4,1,4"] {
        let is_it =
            |row: &&Record| row["table"] == "simplified_points" && row["conditions"] == four;
        let mut row = rows.iter().find(is_it).unwrap().clone();
        row.insert("conditions".into(), four[..four.len() - 4].into());
        rows.push(row);
    }
    // Cells before edition 2.4 need not say which system of marks they follow.
    rows.extend(records("lookups-inland-older.tsv").into_iter().flatten().filter(|row| {
        [&row["edition"], &row["table"], &row["class"]] == ["2.3", "paper_points", "boylat"]
            && !row["conditions"].is_empty()
    }));
    for row in rows.iter_mut().filter(|row| row["class"] == "rdocal") {
        row.insert("instruction".into(), row["instruction"].replace("SY(rdocal", "SY(RDOCAL"));
    }
    assert_rows(Book::Inland, &rows, |_| false);
}

#[test]
fn the_oldest_inland_rows_are_those_of_edition_1_02() {
    let Some(mut rows) = records("lookups-inland-older.tsv") else { return };
    rows.retain(|row| row["edition"] == "1.02");
    // A misprint repeats the passenger terminal's condition where the table of areas has the ferry's.
    let misprint = rows
        .iter_mut()
        .find(|it| it["conditions"] == "cattml1" && it["instruction"] == "SY(TERMNL03)");
    misprint.unwrap().extend(
        [("conditions", "cattml2"), ("instruction", "SY(TERMNL02)")]
            .map(|(a, b)| (a.into(), b.into())),
    );
    assert_rows(Book::FirstInland, &rows, |_| true);
}

#[test]
fn every_colour_has_its_published_value() {
    let (Some(colours), library) = (records("colours.tsv"), Library::built_in()) else { return };
    let published = |edition: &str, table: &str, token: &str| {
        let is_it =
            |it: &&Record| it["edition"] == edition && it["table"] == table && it["token"] == token;
        colours.iter().find(is_it).map(|it| it["srgb"].to_ascii_lowercase())
    };
    let tables = [
        ("4.0", "DAY"),
        ("4.0", "DUSK"),
        ("4.0", "NIGHT"),
        ("3.2", "DAY_WHITEBACK"),
        ("3.2", "DAY_BLACKBACK"),
    ];
    let tokens: BTreeSet<&str> =
        colours.iter().filter(|it| it["edition"] == "4.0").map(|it| &*it["token"]).collect();
    assert_eq!(tokens.len(), 67);
    for token in tokens {
        for (palette, (edition, table)) in Palette::ALL.iter().zip(tables) {
            let ours = library
                .rules()
                .colour(token)
                .map(|colour| library.rules().rgb(colour, *palette).to_string());
            let wanted =
                published(edition, table, token).or_else(|| published("4.0", "DAY", token));
            assert_eq!(ours, wanted, "{token} in {table}");
        }
    }
}

fn piece(library: &Library, record: &Record) -> Option<Piece> {
    match record["kind"].as_str() {
        "line" => library.rules().lines().find(&record["name"]).map(Piece::Line),
        "pattern" => library.rules().patterns().find(&record["name"]).map(Piece::Pattern),
        _ => library.rules().symbols().find(&record["name"]).map(Piece::Symbol),
    }
}

#[test]
fn all_artwork_of_the_standards_is_there() {
    let (Some(artwork), library) = (records("symbols.tsv"), Library::built_in()) else { return };
    let wanted = artwork.iter().filter(|it| it["library"] != "S-401 draft");
    let missing: Vec<_> =
        wanted.filter(|it| piece(&library, it).is_none()).map(|it| &it["name"]).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

#[test]
fn inland_symbols_have_their_published_box_pivot_and_colours() {
    let (Some(artwork), library) = (records("symbols.tsv"), Library::built_in()) else { return };
    let mut faults = Vec::new();
    // Those of S-52 are held against their drawings in `imported`, which some published boxes miss.
    for record in
        artwork.iter().filter(|it| it["size_from"] == "vector" && it["library"] != "S-52 4.0")
    {
        let Some(piece) = piece(&library, record) else { continue };
        let (ours, name) = (library.rules().artwork(piece), library.rules().describe_piece(piece));
        let colours: BTreeSet<&str> =
            ours.colours().map(|colour| library.rules().token(colour)).collect();
        if colours != record["colours"].split(',').collect() {
            faults.push(format!("{name} has {colours:?}, not {}", record["colours"]));
        }
        let [width, height, x, y] =
            ["width", "height", "pivot_x", "pivot_y"].map(|it| record[it].parse::<f32>().unwrap());
        let wanted = [-x, -y, width - x, height - y];
        // The reference measures to the middle of the pen, and ours may be fitted to whole pixels.
        let source = library.rules().source(ours);
        let pens =
            source.split("stroke-width=\"").filter_map(|it| it.split('"').next()?.parse().ok());
        let margin = pens.fold(64.0, f32::max) / 2.0 + 18.0;
        let fits =
            ours.extent.iter().zip(wanted).all(|(ours, wanted)| (ours - wanted).abs() <= margin);
        // A line style's published box leaves out its embedded symbols, and that of NMKRCD02 half a diamond.
        let is_exempt = ["LC(", "SY(NMKRCD02)"].iter().any(|it| name.starts_with(it));
        if !fits && !is_exempt {
            faults.push(format!("{name} spans {:?}, not {wanted:?}", ours.extent));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn line_styles_repeat_at_their_published_length() {
    let (Some(styles), library) = (records("line-styles.tsv"), Library::built_in()) else { return };
    let ours =
        |name: &str| Some(library.rules().lines()[library.rules().lines().find(name)?].repeat);
    // A solid line has no repeat.
    let firsts = styles.iter().filter(|it| it["part"] == "1" && it["repeat"] != "0");
    let wrong: Vec<_> = firsts
        .filter_map(|it| Some((&it["name"], ours(&it["name"])?, it["repeat"].parse::<f32>().ok()?)))
        .filter(|(_, ours, wanted)| ours != wanted)
        .collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}
