//! senc's own colour tables, and rows of colours that were written without them.
#![cfg(test)]

use std::collections::BTreeSet;

use senc_preslib::Library;
use senc_preslib::internal::{Colouring, Files, LibraryInternals, Palette, Rgb, Rules, Tone};

const GROUNDS: [&str; 8] = ["LANDA", "CHBRN", "NODTA", "DEPIT", "DEPVS", "DEPMS", "DEPMD", "DEPDW"];

fn rgb(rules: &Rules, token: &str, colouring: impl Into<Colouring>) -> Rgb {
    rules.rgb(rules.colour(token).unwrap(), colouring)
}

/// As WCAG 2 defines it.
fn contrast(colours: [Rgb; 2]) -> f64 {
    let linear = |channel: u8| match f64::from(channel) / 255.0 {
        dim if dim <= 0.04045 => dim / 12.92,
        bright => libm::pow((bright + 0.055) / 1.055, 2.4),
    };
    let [one, other] = colours.map(|Rgb([red, green, blue])| {
        0.2126 * linear(red) + 0.7152 * linear(green) + 0.0722 * linear(blue) + 0.05
    });
    one.max(other) / one.min(other)
}

#[test]
fn in_an_office_all_text_has_a_contrast_of_four_and_a_half() {
    let library = Library::built_in();
    let commands = library.rules().rows().flat_map(|row| row.instruction.split(';'));
    let texts = commands.filter(|it| it.starts_with("TX(") || it.starts_with("TE("));
    let inks = BTreeSet::from_iter(
        texts.filter_map(|it| it.rsplit(',').nth(1)).chain(["SNDG1", "SNDG2", "WATER"]),
    );
    assert!(inks.contains("CHBLK") && inks.contains("CHMGD"));
    let mut faint = Vec::new();
    for palette in [Palette::Light, Palette::Dark] {
        let muted = Colouring::new(palette, Tone::Muted);
        let cases = inks.iter().map(|ink| (*ink, palette.into())).chain([("CHBLK", muted)]);
        for ((ink, colouring), ground) in cases.flat_map(|it| GROUNDS.map(|ground| (it, ground))) {
            let ratio = contrast([
                rgb(library.rules(), ink, colouring.of_text()),
                rgb(library.rules(), ground, colouring),
            ]);
            faint.extend(
                (ratio < 4.5).then(|| format!("{ink} on {ground} in {colouring:?}: {ratio:.2}")),
            );
        }
    }
    assert!(faint.is_empty(), "{faint:#?}");
}

#[test]
fn in_an_office_safe_and_unsafe_water_are_further_apart_than_by_day() {
    let library = Library::built_in();
    let step =
        |palette: Palette| contrast(["DEPMS", "DEPMD"].map(|it| rgb(library.rules(), it, palette)));
    assert!(step(Palette::Light) > step(Palette::Day) && step(Palette::Dark) > step(Palette::Day));
}

#[test]
fn a_row_of_five_colours_leaves_the_tables_for_offices_alone() {
    let mut files = Files::default();
    let rows = "LANDA | #010101 | - | - | - | -\nOWN\t#020202\t-\t-\t-\t#030303";
    files.set("colours.txt", rows.into());
    let (own, built_in) = (Rules::overridden(&files).unwrap(), Library::built_in());
    assert_eq!(rgb(&own, "LANDA", Palette::Day), Rgb([1; 3]));
    assert_eq!(rgb(&own, "LANDA", Palette::Dark), rgb(built_in.rules(), "LANDA", Palette::Dark));
    assert_eq!(
        [Palette::Light, Palette::Dark].map(|it| rgb(&own, "OWN", it)),
        [Rgb([2; 3]), Rgb([3; 3])]
    );
}
