//! Importing a digital presentation library, written here for the purpose.
#![cfg(test)]

use senc_preslib::internal::{Book, Files, Palette, Rules};

const HEADS: [(&str, &str); 6] = [
    ("LBID", "LI"),
    ("COLS", "CS"),
    ("LUPT", "LU"),
    ("SYMB", "SY"),
    ("LNST", "LS"),
    ("PATT", "PT"),
];

/// A module on each line, its fields parted by `/`, with `^` for the end of a subfield.
const LIBRARY: &str = "\
COLS DAY_BRIGHT^/CCIE MYRED0.64^0.33^21.26^red^
COLS NIGHT^/CCIE MYRED0.3127^0.3290^0^black^/CCIE LANDA0.3127^0.3290^100^white^
SYMB /SYMD MYRING01V010000100000400004000080000800/SXPO <a> & b^/SCRF AMYREDBCHBLK/SVCT SPA;ST2;PU1000,1000;PM0;CI200;PM1;^/SVCT CI100;PM2;FP;SPB;SW2;EP;PU1000,1000;PD;^
SYMB /SYMD MYARCS01V000000000000100001000000000000/SCRF ACHBLK/SVCT SPA;PU100,0;AA0,0,90;^
SYMB /SYMD mybits01R000010000100003000020000000000/SCRF AMYRED/SBTM AA@^/SBTM @@A^
LNST /LIND MYLINE01001000050000800000000020000500/LCRF AMYRED/LVCT SPA;PU200,500;PD500,500;PU800,500;SCMYRING01,2;^
PATT /PATD MYGRID01VSTGCON0050010000000000000000100000000005000000/PCRF AMYRED/PVCT SPA;PU50,0;PD150,0;^
LUPT BOYLATP00008OSIMPLIFIED^/ATTC ^/INST SY(MYRING01)^/DISC STANDARD^/LUCM 27010^
LUPT BOYLATP00008OSIMPLIFIED^/ATTC COLOUR3^/INST SY(mybits01);CS(LIGHTS05)^/DISC DISPLAYBASE^/LUCM 17010^
LUPT BOYLATP00007SSIMPLIFIED^/ATTC COLOUR3,4^BOYSHP?^/INST SY(ABSENT01);CS(OWNSHP02)^/DISC ^/LUCM ^
LUPT ownshpP00009OSIMPLIFIED^/ATTC ^/INST CS(OWNSHP02)^/DISC MARINERS STANDARD^/LUCM 42010^";

fn dai(modules: &str) -> String {
    let field = |text: &str| {
        let (tag, body) = (&text[..4], text[5..].replace('^', "\x1f"));
        let record = HEADS.iter().find(|it| it.0 == tag).map(|it| format!("{}00001NIL", it.1));
        let body = record.unwrap_or_default() + &body;
        format!("{tag}{:5}{body}\r\n", body.len())
    };
    modules
        .lines()
        .map(|it| {
            format!(
                "0001    500001\r\n{}****    0\r\n",
                String::from_iter(it.split('/').map(field))
            )
        })
        .collect()
}

fn read(content: impl AsRef<[u8]>) -> Result<Files, String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.dai");
    std::fs::write(&path, content).unwrap();
    Files::read(&path)
        .map_err(|it| it.to_string().replace(&format!("{}/", folder.path().display()), ""))
}

fn omissions(files: &Files) -> Vec<String> {
    files.omissions().iter().map(|it| format!("{}: {}", it.line, it.message)).collect()
}

#[test]
fn colours_become_srgb_and_tables_that_the_file_lacks_stay() {
    let (own, built_in) = (
        Rules::overridden(&read(dai(LIBRARY)).unwrap()).unwrap(),
        Rules::overridden(&Files::default()).unwrap(),
    );
    let value = |library: &Rules, token, table| {
        library.rgb(library.colour(token).unwrap(), table).to_string()
    };
    assert_eq!(
        [Palette::Day, Palette::Dusk, Palette::Night].map(|it| value(&own, "MYRED", it)),
        ["#ff0000", "#ff0000", "#000000"]
    );
    assert_eq!(value(&own, "LANDA", Palette::Night), "#ffffff");
    assert_eq!(value(&own, "LANDA", Palette::Dark), value(&built_in, "LANDA", Palette::Dark));
}

#[test]
fn artwork_keeps_its_size_its_pivot_and_its_spacing() {
    let files = read(dai(LIBRARY)).unwrap();
    let library = Rules::overridden(&files).unwrap();
    let symbol = |name| &library.symbols()[library.symbols().find(name).unwrap()];
    assert_eq!(
        (symbol("MYRING01").extent, &*symbol("MYRING01").title),
        ([-232.0, -232.0, 233.0, 233.0], "<a> & b")
    );
    assert_eq!(symbol("MYARCS01").extent.map(|it| (it / 10.0).round()), [-2.0, -12.0, 12.0, 2.0]);
    assert_eq!(symbol("MYBITS01").extent, [-32.0, -32.0, 65.0, 33.0]);
    assert!(
        files
            .get("symbols/MYRING01.svg")
            .unwrap()
            .contains("fill-rule=\"evenodd\" fill-opacity=\"0.5\"")
    );
    let line = &library.lines()[library.lines().find("MYLINE01").unwrap()];
    assert_eq!(
        (line.repeat, line.dashes[0].span, line.marks[0].at, line.marks.len()),
        (900.0, [100.0, 400.0], 700.0, 1)
    );
    let pattern = &library.patterns()[library.patterns().find("MYGRID01").unwrap()];
    assert_eq!((pattern.cell, pattern.staggered), ([650.0, 500.0], true));
}

#[test]
fn special_rows_go_first_under_their_own_lines_and_losses_are_reported() {
    let files = read(dai(LIBRARY)).unwrap();
    let library = Rules::overridden(&files).unwrap();
    let rows = library.rows().filter(|it| it.file.ends_with("mine.dai"));
    assert_eq!(
        Vec::from_iter(rows.map(|it| format!("{}: {it}", it.line))),
        [
            "58: BOYLAT | COLOUR=3,4 BOYSHP=? | 7 | under | other | 0 | SY(QUESMRK1)",
            "51: BOYLAT | COLOUR=3 | 8 | over | base | 17010 | SY(MYBITS01);CS(LIGHTS05)",
            "44: BOYLAT |  | 8 | over | standard | 27010 | SY(MYRING01)",
        ]
    );
    assert_eq!(
        omissions(&files),
        [
            "0: it has no colour table for dusk, so senc's own stays",
            "60: a question mark stands in: SY(ABSENT01): unknown symbol \"ABSENT01\"",
            "60: a command is left out: CS(OWNSHP02): unknown procedure \"OWNSHP02\"",
            "65: no chart holds these classes, so their rows are left out: ownshp",
        ]
    );
}

#[test]
fn an_inland_library_replaces_the_inland_rows_too() {
    let row = "LUPT notmrkP00008OSIMPLIFIED^/ATTC ^/INST SY(MYRING01)^/DISC STANDARD^/LUCM ^";
    let library = Rules::overridden(&read(dai(&format!("{LIBRARY}\n{row}"))).unwrap()).unwrap();
    let rows =
        library.rows().filter(|it| it.file.ends_with("mine.dai") && it.conditions.is_empty());
    assert_eq!(
        Vec::from_iter(rows.map(|it| (it.table.0, &*it.class_name))),
        [(Book::S52, "BOYLAT"), (Book::Inland, "BOYLAT"), (Book::Inland, "notmrk")]
    );
}

#[test]
fn it_reads_the_same_as_editors_save_it() {
    let (text, wanted) = (dai(LIBRARY), read(dai(LIBRARY)).unwrap().fingerprint());
    let wide = Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
    let texts = [
        text.replace("\r\n", "\n"),
        text.replace("\r\n", " \n\n"),
        format!("\u{feff}; mine\n{text}\x1a"),
        text.replace("INST   13", "INST   99"),
    ];
    for (number, content) in texts.map(String::into_bytes).into_iter().chain([wide]).enumerate() {
        assert_eq!(read(content).map(|it| it.fingerprint()), Ok(wanted), "{number}");
    }
}

#[test]
fn damage_is_refused_with_its_line() {
    let text = dai(LIBRARY);
    for (sound, damaged, told) in [
        ("0.64", "0,6x", "3: a colour is CIE x"),
        ("MYRING01V010", "MYRING01V0x0", "12: a number should follow"),
        ("CI200", "CX200", "15: a plotter command"),
        ("SPB;", "SPZ;", "16: a plotter command"),
        ("SXPO", "LXPO", "13: a field of this module"),
        ("00007SSIMPLIFIED", "00007SSIMPLE", "58: unknown look-up table"),
        ("SY(MYRING01)", "SY(MYRING1)", "46: SY(MYRING1): unknown symbol"),
        ("LUCM    642010\x1f\r\n****    0\r\n", "", "68: the file ends within a module"),
        ("0001    5", "<?xml", "1: a line of a .dai library"),
    ] {
        let refusal = read(text.replacen(sound, damaged, 1)).err().unwrap_or_default();
        assert!(refusal.starts_with(&format!("mine.dai:{told}")), "{damaged}: {refusal}");
    }
    assert!(read("").is_err() && read(dai("LBID REV^")).is_err());
}

#[test]
fn artwork_that_calls_itself_or_has_a_path_for_a_name_is_left_out() {
    let symbol = |name, plot| {
        format!("SYMB /SYMD {name}V000000000000100001000000000000/SCRF ACHBLK/SVCT {plot}^")
    };
    let modules = [
        symbol("MYLOOP01", "SCMYLOOP01,0;SCMYLOOP01,0;"),
        symbol("..\\..\\AB", "CI5;"),
        symbol("MYFINE01", "CI5;"),
    ];
    let files = read(dai(&modules.join("\n"))).unwrap();
    assert_eq!(Vec::from_iter(files.iter().map(|it| it.0)), ["symbols/MYFINE01.svg"]);
    let told = omissions(&files);
    assert!(
        told[0].contains("over 8 deep") && told[1].contains("is named with letters"),
        "{told:?}"
    );
}
