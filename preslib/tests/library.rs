//! The built-in library, and overriding it with files.
#![cfg(test)]

use senc_model::text::decode_lines;
use senc_preslib::Library;
use senc_preslib::internal::{Files, LibraryInternals, Palette, Rules};

#[test]
fn every_piece_of_artwork_has_a_title() {
    let library = Library::built_in();
    let symbols = library.rules().symbols().iter().map(|(_, symbol)| symbol);
    let lines = library.rules().lines().iter().map(|(_, line)| &line.artwork);
    let patterns = library.rules().patterns().iter().map(|(_, pattern)| &pattern.artwork);
    for artwork in symbols.chain(lines).chain(patterns) {
        assert!(!artwork.title.is_empty(), "{}", artwork.name);
    }
}

const POINTS: &str = "lookups/s52/simplified-points.txt";
const SVG: &str =
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'>\n<title>A</title>\n</svg>";

fn changes(path: &str, text: &str) -> Files {
    let mut files = Files::default();
    files.set(path, text.into());
    files
}

fn rows_of(library: &Rules, class: &str) -> Vec<String> {
    let rows = library.rows().filter(|row| *row.file == *POINTS).map(ToString::to_string);
    rows.filter(|row| row.starts_with(class)).collect()
}

fn error(path: &str, text: &str) -> String {
    Rules::overridden(&changes(path, text)).err().map(|it| it.to_string()).unwrap_or_default()
}

#[test]
fn the_built_in_files_pass_the_checks_of_a_users_own() {
    let files = Files::built_in();
    assert_eq!(Rules::overridden(&files).unwrap().warnings(&files), []);
}

#[test]
fn rows_replace_those_of_their_class_and_colours_that_of_their_token() {
    let row = "BOYLAT |  | 8 | over | base | 17010 | SY(BOYLAT13);AC(MINE)";
    let mut files = changes(POINTS, row);
    files.set(
        "colours.txt",
        "CHRED | #010203 | - | - | - | -\nMINE | #040506 | - | - | - | -".into(),
    );
    let (library, built_in) = (Rules::overridden(&files).unwrap(), Library::built_in());
    assert_eq!(rows_of(&library, "BOYLAT"), [row]);
    assert_eq!(rows_of(&library, "BOYCAR"), rows_of(built_in.rules(), "BOYCAR"));
    let day = |token| library.rgb(library.colour(token).unwrap(), Palette::Day).to_string();
    assert_eq!([day("CHRED"), day("MINE"), day("CHGRN")], ["#010203", "#040506", "#52e83b"]);
    assert_ne!(library.fingerprint(), built_in.rules().fingerprint());
}

#[test]
fn files_from_editors_and_spreadsheets_read_like_clean_ones() {
    let row =
        "BOYLAT | COLOUR=3,4 | 8 | over | base | 17010 | TX('é|x',1,1,2,'15110',0,0,CHBLK,21)";
    let clean = format!("# Buoys\n{row}\nBOYLAT |  | 8 | over | base | 17010 | \n");
    let wide = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{clean}").encode_utf16().flat_map(order).collect()
    };
    let lines = |change: fn(&str) -> String| {
        clean.lines().map(|it| change(it) + "\r\n").collect::<String>().into_bytes()
    };
    let saved: [Vec<u8>; 9] = [
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
        clean.replace('\n', "\r").into(),
        clean.replace('\'', "’").into(),
        wide(u16::to_le_bytes),
        wide(u16::to_be_bytes),
        clean.chars().map(|letter| letter as u8).collect(),
        lines(|line| format!("\"{line}\",,")),
        lines(|line| format!("\"{}\"", line.replace(" | ", "\"|\""))),
        lines(|line| line.replace(" | ", "\t") + "\t\t"),
    ];
    let read = |bytes: &[u8]| {
        rows_of(&Rules::overridden(&changes(POINTS, &decode_lines(bytes))).unwrap(), "BOYLAT")
    };
    assert_eq!(read(clean.as_bytes())[0], row);
    for bytes in saved {
        assert_eq!(read(&bytes), read(clean.as_bytes()), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn every_fault_of_a_table_is_told_with_its_line() {
    let faults = [
        ("BOYLAT | | 8 | over | base | 1", "a row has 7 columns"),
        ("BOYLOT | | 8 | over | base | 1 |", "unknown class"),
        ("BOYLAT | COLOR=1 | 8 | over | base | 1 |", "unknown attribute"),
        ("BOYLAT | | 10 | over | base | 1 |", "the priority"),
        ("BOYLAT | | 8 | over | base | 1 | SY(NOSUCH01)", "SY(NOSUCH01): unknown symbol"),
        ("BOYLAT | | 8 | over | base | 1 | AC(PINK)", "AC(PINK): unknown colour"),
        ("BOYLAT | | 8 | over | base | 1 | CS(é€€€)", "CS(é€€€): unknown procedure"),
        ("BOYLAT | | 8 | over | base | 1 | SY(BOYLAT13", "SY(BOYLAT13: a command looks like"),
    ];
    let told = error(POINTS, &faults.map(|(row, _)| row).join("\n"));
    for (line, (_, cause)) in (1..).zip(faults) {
        assert!(told.contains(&format!("{POINTS}:{line}: {cause}")), "{told}");
    }
    assert!(
        error("colours.txt", "\nCHRED | red").starts_with("colours.txt:2: CHRED needs #rrggbb")
    );
}

#[test]
fn artwork_can_neither_reach_out_of_its_file_nor_run_code() {
    for element in [
        "<image href='../other.png'/>",
        "<use href='other.svg#a'/>",
        "<use xmlns:x='http://www.w3.org/1999/xlink' x:href='other.svg#a'/>",
        "<path fill='url(other.svg#a)'/>",
        "<style>@import 'other.css';</style>",
        "<script/>",
        "<path onload='f()'/>",
        "<path fill='var(--PINK)'/>",
        "<path></g>",
    ] {
        let told = error("symbols/MINE01.svg", &SVG.replace("</svg>", &format!("{element}</svg>")));
        assert!(told.starts_with("symbols/MINE01.svg:3: "), "{element}: {told}");
    }
    assert!(
        error("symbols/MINE01.svg", &format!("<!DOCTYPE svg [<!ENTITY a SYSTEM 'other'>]>{SVG}"))
            .contains("not XML")
    );
    assert_eq!(
        error(
            "symbols/MINE01.svg",
            &SVG.replace("</svg>", "<use href='#a' fill='url(#b)'/></svg>")
        ),
        ""
    );
}

#[test]
fn dead_rows_and_unused_artwork_are_warned_of() {
    let rows = ["COLOUR=3", "COLOUR=3,4 BOYSHP=1", "BOYSHP=1 BOYSHP=2", "BOYSHP=1,2", "", "ORIENT"];
    let mut files = changes(
        POINTS,
        &rows.map(|it| format!("BOYLAT | {it} | 8 | over | base | 1 | SY(USED01)\n")).concat(),
    );
    for path in ["symbols/used01.svg", "symbols/IDLE01.svg"] {
        files.set(path, SVG.into());
    }
    let warnings = Rules::overridden(&files).unwrap().warnings(&files);
    let places: Vec<_> = warnings.iter().map(|it| (it.file.as_str(), it.line)).collect();
    let expected = [(POINTS, 2), (POINTS, 3), (POINTS, 4), (POINTS, 6), ("symbols/IDLE01.svg", 0)];
    assert_eq!(places, expected, "{warnings:#?}");
}

#[test]
fn literal_colours_and_edits_that_nothing_draws_are_warned_of() {
    let told = |path, element: &str| {
        let files = changes(path, &SVG.replace("</svg>", &format!("{element}</svg>")));
        Vec::from_iter(
            Rules::overridden(&files).unwrap().warnings(&files).iter().map(ToString::to_string),
        )
    };
    for element in [
        "<path fill='#f00'/>",
        "<g style='opacity:1; stroke: red'/>",
        "<style>.a{fill:rgb(1,2,3)}</style>",
    ] {
        assert!(
            told("symbols/BOYLAT13.svg", element)[0]
                .starts_with("symbols/BOYLAT13.svg:3: the colour"),
            "{element}"
        );
    }
    assert!(
        told("symbols/ISODGR01.svg", "<path style='fill:none;stroke:var(--CHRED)'/>").is_empty()
    );
    assert!(told("symbols/EMACHAR1.svg", "")[0].contains("no row or procedure uses SY(EMACHAR1)"));
}
