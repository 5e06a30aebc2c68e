//! A case's drawing instructions as text, and how they are held against what is expected.

use senc_model::{Cell, Feature};
use senc_preslib::internal::{Drawing, Instruction, LibraryInternals, Options, Rules};
use senc_renderer::internal::SettingsInternals;

use crate::case::Case;

const MOST_SHOWN: usize = 8;

/// A line for each drawing of a feature, with the digits of soundings spelt out.
pub(crate) fn describe(
    library: &Rules,
    (cell, feature): (&Cell, &Feature),
    options: &Options,
    drawings: &[Drawing],
) -> Vec<String> {
    let mut lines = Vec::new();
    for drawing in drawings {
        if drawing.instruction != Instruction::Soundings {
            lines.push(library.describe(drawing));
            continue;
        }
        let mut spelt = drawing.clone();
        for sounding in feature.geometry.soundings().iter() {
            spelt.instruction =
                Instruction::Depth(library.sounding(cell, feature, sounding, options));
            lines.push(library.describe(&spelt));
        }
    }
    lines
}

/// What a case draws under a library.
#[derive(Default)]
pub(crate) struct Transcript {
    /// Every feature in the first view, then what each other view changes.
    pub(crate) text: String,
    /// The hand-written instructions that it does not meet.
    pub(crate) unmet: Vec<String>,
}

impl Transcript {
    pub(crate) fn of(case: &Case, library: &senc_preslib::Library) -> Self {
        let library = library.rules();
        let mut transcript = Self::default();
        for (listed, cell, feature) in case.features() {
            let mut first: Option<Vec<String>> = None;
            for shot in &case.shots {
                let options = shot.settings.options();
                let said = |part| {
                    describe(library, (cell, part), options, &library.portray(cell, part, options))
                };
                let mut lines = Vec::from_iter(cell.with_further_parts(feature).flat_map(said));
                for demand in &listed.demands {
                    let applies = match demand.view.as_str() {
                        "" => first.is_none(),
                        view => view == shot.name,
                    };
                    if applies && !meets(&lines, &demand.text) {
                        transcript.unmet.extend([
                            format!("{}:{}: {}", case.path.display(), demand.line, listed.heading),
                            format!("  must be {}", demand.text),
                            format!("  but is  {}", lines.join(";")),
                        ]);
                    }
                }
                if shot.names_rows
                    && let Some(row) = library.trace(cell, feature, options).1.row
                {
                    lines.push(format!("by {}, {}", row.heading(), row.display.category.name()));
                }
                match &first {
                    None => transcript.text += &format!("{}\n{}", listed.heading, indent(&lines)),
                    Some(first) if *first == lines => {}
                    Some(_) => {
                        transcript.text += &format!("  in {}:\n{}", shot.name, indent(&lines))
                    }
                }
                first.get_or_insert(lines);
            }
        }
        transcript
    }
}

fn indent(lines: &[String]) -> String {
    match lines {
        [] => "    nothing\n".into(),
        _ => lines.iter().map(|line| format!("    {line}\n")).collect(),
    }
}

/// Whether `demand` is these drawings parted by semicolons, each with or without its display.
fn meets(lines: &[String], demand: &str) -> bool {
    let mut rest = if demand == "nothing" { "" } else { demand };
    for line in lines {
        let instruction = line.splitn(5, ' ').last().unwrap_or_default();
        let after = rest.strip_prefix(line.as_str()).or_else(|| rest.strip_prefix(instruction));
        match after.map(str::trim_start) {
            Some(after) if after.is_empty() || after.starts_with(';') => {
                rest = after.trim_start_matches([';', ' ']);
            }
            _ => return false,
        }
    }
    rest.is_empty()
}

/// The first features whose entries differ, with `-` on expected lines and `+` on actual ones.
pub(crate) fn differences(expected: &str, actual: &str) -> Vec<String> {
    let (expected, actual) = (entries(expected), entries(actual));
    let mut lines = Vec::new();
    for (sign, own, other) in [('-', &expected, &actual), ('+', &actual, &expected)] {
        let odd: Vec<_> = own.iter().filter(|entry| !other.contains(entry)).collect();
        let shown = odd.iter().take(MOST_SHOWN).copied().flatten();
        lines.extend(shown.map(|line| format!("{sign} {line}")));
        if odd.len() > MOST_SHOWN {
            lines.push(format!("{sign} and {} more features", odd.len() - MOST_SHOWN));
        }
    }
    lines
}

fn entries(text: &str) -> Vec<Vec<&str>> {
    let lines: Vec<&str> = text.lines().collect();
    lines.chunk_by(|_, next| next.starts_with(' ')).map(<[_]>::to_vec).collect()
}
