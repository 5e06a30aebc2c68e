//! Colour tables, from CIE xyY to sRGB.

use std::collections::BTreeMap;

use super::modules::{Field, Module};
use super::{Import, Placed};
use crate::colour::{Palette, Rgb};
use crate::problem::Fault;
use crate::s52::rules::Rules;

/// From XYZ to linear sRGB. With fewer decimals, white would miss the IHO's own value by one.
const PRIMARIES: [[f64; 3]; 3] = [
    [3.240_454_2, -1.537_138_5, -0.498_531_4],
    [-0.969_266_0, 1.876_010_8, 0.041_556_0],
    [0.055_643_4, -0.204_025_9, 1.057_225_2],
];

/// What the file lacks stays as in `built_in`.
pub(super) fn add(import: &mut Import, tables: &[&Module], built_in: &Rules) -> Result<(), Placed> {
    let mut tokens = BTreeMap::<&str, Vec<(Palette, Rgb)>>::new();
    for table in tables {
        let mut head = table.head();
        head.take(super::RECORD)?;
        let name = head.text().to_ascii_lowercase().replace('_', "-").replace("day-bright", "day");
        let Some(palette) = Palette::ALL.iter().find(|it| it.name() == name) else {
            import.omit(head.line, format!("senc has no colour table {:?}", head.text()));
            continue;
        };
        for field in table.all("CCIE") {
            let (token, value) = colour(field)?;
            tokens.entry(token).or_default().push((*palette, value));
        }
    }
    for palette in [Palette::Day, Palette::Dusk, Palette::Night] {
        if !tokens.is_empty() && tokens.values().flatten().all(|it| it.0 != palette) {
            import.omit(
                0,
                format!("it has no colour table for {}, so senc's own stays", palette.name()),
            );
        }
    }
    let rows = tokens.iter().map(|(token, given)| {
        let values = Palette::ALL[..Palette::STANDARD].iter().map(|palette| {
            let own = given.iter().rfind(|it| it.0 == *palette).map(|it| it.1);
            let known = || Some(built_in.rgb(built_in.colour(token)?, *palette));
            format!(" | {}", own.or_else(known).unwrap_or(given[0].1))
        });
        format!("{token}{}\n", String::from_iter(values))
    });
    if !tokens.is_empty() {
        let head = "# token | day | dusk | night | day-whiteback | day-blackback\n";
        import.files.set("colours.txt", head.to_owned() + &String::from_iter(rows));
    }
    Ok(())
}

fn colour(mut field: Field<'_>) -> Result<(&str, Rgb), Placed> {
    let token = field.take(5)?;
    if !token.chars().all(|it| it.is_ascii_alphanumeric()) {
        return Err((field.line, Fault::Token(token.into())));
    }
    let mut numbers = field.units().map(|it| it.parse().ok());
    match [1.0, 1.0, 1000.0].map(|most| numbers.next()?.filter(|it| (0.0..=most).contains(it))) {
        [Some(x), Some(y), Some(luminance)] => Ok((token, srgb(x, y, luminance / 100.0))),
        _ => Err(field.unexpected("a colour is CIE x, y and luminance", field.body)),
    }
}

fn srgb(x: f64, y: f64, luminance: f64) -> Rgb {
    let xyz = [x, y, 1.0 - x - y].map(|it| if y > 0.0 { it * luminance / y } else { 0.0 });
    Rgb(PRIMARIES.map(|row| {
        let linear = row.iter().zip(xyz).map(|(a, b)| a * b).sum::<f64>().clamp(0.0, 1.0);
        let encoded = match linear <= 0.003_130_8 {
            true => 12.92 * linear,
            false => 1.055 * libm::pow(linear, 1.0 / 2.4) - 0.055,
        };
        (encoded * 255.0).round() as u8
    }))
}
