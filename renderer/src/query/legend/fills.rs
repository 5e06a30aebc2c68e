//! The shades of water with their depths, and the fills of bridges.

use senc_preslib::internal::{Limits, Rules};

use super::{LegendEntry, LegendKind};
use crate::locale::{Locale, say};
use crate::query::pictograms::swatch;
use crate::settings::in_force::inland_and_at_sea;
use crate::settings::{Settings, SettingsInternals};

pub(super) fn all(library: &Rules, settings: &Settings, locale: &Locale) -> Vec<LegendEntry> {
    let colours = (library, settings.colouring());
    let entry = |group: &str, name: &str, meaning, swatch| LegendEntry {
        name: name.into(),
        kind: LegendKind::Fill,
        group: group.into(),
        meaning,
        swatch: Some(swatch),
    };
    let (water, bridges) = (say!(locale, "Water and land"), say!(locale, "Bridges, for a ship"));
    let plain = |(token, meaning)| {
        entry(&water, token, meaning, swatch(colours, token, (token, 0.0), (token, 0)))
    };
    let others = [
        ("DEPIT", say!(locale, "Dries")),
        ("LANDA", say!(locale, "Land")),
        ("CHBRN", say!(locale, "Buildings and towns")),
        ("NODTA", say!(locale, "Not surveyed")),
    ];
    let bridge = |meaning, opacity, rim| {
        entry(&bridges, "CHBRN", meaning, swatch(colours, "DEPMD", ("CHBRN", opacity), rim))
    };
    let bridges = [
        bridge(say!(locale, "The ship can pass"), 0.5, ("CHGRD", 1)),
        bridge(say!(locale, "Too low, too narrow or of unknown height"), 0.25, ("DEPSC", 2)),
    ];
    shades(settings, locale).into_iter().chain(others).map(plain).chain(bridges).collect()
}

/// From the deepest. One that the settings leave no room for is left out.
fn shades(settings: &Settings, locale: &Locale) -> Vec<(&'static str, String)> {
    let is_two = settings.options.two_shades;
    let steps = |it: Limits| match is_two {
        true => [f64::INFINITY, it.safety_contour, it.safety_contour, it.safety_contour, 0.0],
        false => [f64::INFINITY, it.deep_contour, it.safety_contour, it.shallow_contour, 0.0],
    };
    let steps = settings.options.usual_limits().map(steps);
    let shade = |(index, token): (usize, &'static str)| {
        let ranges = steps.map(|it| [it[index + 1], it[index]]);
        let words = ranges.map(|[least, most]| match least < most {
            true if most.is_infinite() => format!("≥ {least} m"),
            true => format!("{least}–{most} m"),
            false => "–".into(),
        });
        let depths = inland_and_at_sea(locale, words);
        let meaning = match index < 2 {
            true => say!(locale, "Safe water: {depths}", depths),
            false => say!(locale, "Unsafe water: {depths}", depths),
        };
        ranges.iter().any(|[least, most]| least < most).then_some((token, meaning))
    };
    ["DEPDW", "DEPMD", "DEPMS", "DEPVS"].into_iter().enumerate().filter_map(shade).collect()
}
