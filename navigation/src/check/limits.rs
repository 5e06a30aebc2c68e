//! Locks, legal sizes and restrictions.

use senc_charts::chart;
use senc_model::{Attribute, Feature, WaterwayPart, attribute, class};

use super::depths;
use super::finding::{Finding, Kind, Verdict};
use super::judge::{Judge, Subject, margin, verdict};

/// RESTRN: entry prohibited.
const CLOSED: u32 = 7;
/// Entry restricted, area to be avoided, and a restricted depth or width of fairway.
const DOUBTFUL: [u32; 4] = [8, 14, 36, 37];
/// The last two, as edition 1.02 numbers them in `restrn`.
const DOUBTFUL_INLAND: [u32; 2] = [25, 26];
/// `catnmk`: boards A.1 and A.1.1.
const NO_ENTRY: [u32; 2] = [1, 2];

pub(super) fn lock(judge: &Judge, subject: &Subject) -> Option<Finding> {
    let feature = subject.feature();
    let (part, noun) = (WaterwayPart::of(feature), subject.noun());
    let sill = feature.attributes.number(attribute::LEAST_DEPTH);
    let shallow =
        sill.and_then(|depth| depths::too_shallow(judge, subject, depth, Kind::Shoal, &noun));
    if shallow.is_some() || part.is_none() {
        let aqueduct = || Finding::new(Kind::Restriction, Verdict::Notice, noun);
        return Some(shallow.unwrap_or_else(aqueduct).known_as(subject.identity()));
    }
    let [usable_length, usable_width, length, width] =
        [attribute::USABLE_LENGTH, attribute::USABLE_WIDTH, attribute::LENGTH, attribute::WIDTH]
            .map(|attribute| size(feature, attribute));
    // A physical size can prove a lock too small, but not large enough.
    let spare = |usable, physical, ship| {
        margin(usable, ship).or(margin(physical, ship).filter(|metres| *metres < 0.0))
    };
    let mut margins =
        [spare(usable_length, length, judge.length), spare(usable_width, width, judge.beam)];
    if part == Some(WaterwayPart::ChamberPart) {
        // Parts can be used together, so a short one proves nothing.
        margins[0] = margins[0].filter(|metres| *metres >= 0.0);
    }
    let worst = margins.into_iter().filter_map(verdict).max().unwrap_or(Verdict::Notice);
    if part == Some(WaterwayPart::ChamberPart) && worst != Verdict::Blocked && is_in_basin(subject)
    {
        return None;
    }
    let mut message =
        format!("lock with a usable size of {}", dimensions(usable_length, usable_width));
    if length.or(width).is_some() {
        message += &format!(" ({} between its walls)", dimensions(length, width));
    }
    if judge.length.is_none() {
        message += "; no length is given";
    }
    let finding = Finding::new(Kind::Lock, worst, message)
        .margin(least(&margins, worst))
        .with("chamber", chart::name(feature))
        .with("usable_length", usable_length)
        .with("usable_width", usable_width)
        .with("length", length)
        .with("width", width);
    Some(finding.known_as(subject.identity()).detour(WaterwayPart::Chamber))
}

/// Whether a whole basin lies over this part of one, and will be judged in its place.
fn is_in_basin(part: &Subject) -> bool {
    let chart = part.chart;
    let outline = chart.outlines.feature(part.id);
    let near = chart.index.search(&[chart::Stratum::Shapes], &outline.bounds, 0.0);
    near.into_iter().any(|basin| {
        WaterwayPart::of(chart.cell.feature(basin)) == Some(WaterwayPart::Chamber)
            && chart.contains(basin, outline.anchor.map(f64::from))
    })
}

/// `lg_sdm`.
pub(super) fn legal_size(judge: &Judge, subject: &Subject) -> Finding {
    let feature = subject.feature();
    let limits = [
        ("length", "permitted_length", attribute::PERMITTED_LENGTH, judge.length),
        ("beam", "permitted_beam", attribute::PERMITTED_BEAM, judge.beam),
        ("draught", "permitted_draught", attribute::PERMITTED_DRAUGHT, judge.draught),
        ("displacement", "permitted_displacement", attribute::PERMITTED_DISPLACEMENT, None),
    ];
    let stated = || limits.iter().filter(|limit| feature.attributes.get(limit.2).is_some());
    let margins: Vec<_> = stated().map(|limit| margin(size(feature, limit.2), limit.3)).collect();
    let mut worst = margins.iter().copied().filter_map(verdict).max().unwrap_or(Verdict::Notice);
    let words = stated().map(|(word, _, attribute, _)| match size(feature, *attribute) {
        Some(value) if *attribute == attribute::PERMITTED_DISPLACEMENT => format!("{word} {value}"),
        Some(metres) => format!("{word} {metres} m"),
        None => format!("{word} unknown"),
    });
    let mut message = format!("legal limits: {}", words.collect::<Vec<_>>().join(", "));
    let edition = subject.chart.cell.header.catalogue_edition();
    let is_condition = |(code, _): (Attribute, _)| code.acronym(edition).starts_with("lc_");
    if feature.attributes.iter().any(is_condition) {
        worst = worst.min(Verdict::Unknown);
        message += ", for some ships or cargoes";
    }
    let finding = Finding::new(Kind::Size, worst, message)
        .margin(least(&margins, worst))
        .with("conditions", feature.attributes.text(attribute::LEGAL_CONDITIONS));
    stated().fold(finding, |finding, limit| finding.with(limit.1, size(feature, limit.2)))
}

pub(super) fn restriction(subject: &Subject) -> Finding {
    let (feature, edition) = (subject.feature(), subject.chart.cell.header.catalogue_edition());
    let gravity = |(attribute, choice)| match choice {
        CLOSED => Verdict::Blocked,
        _ if DOUBTFUL.contains(&choice) => Verdict::Unknown,
        _ if attribute == attribute::INLAND_RESTRICTION && DOUBTFUL_INLAND.contains(&choice) => {
            Verdict::Unknown
        }
        _ => Verdict::Notice,
    };
    let mut worst = restrictions(feature).map(gravity).max().unwrap_or(Verdict::Notice);
    let meanings = restrictions(feature).filter_map(|(code, choice)| code.meaning(choice, edition));
    let mut words: Vec<String> = meanings.map(str::to_owned).collect();
    words.extend(size(feature, attribute::PERMITTED_SPEED).map(|speed| format!("{speed} km/h")));
    if forbids_entry(feature) {
        worst = worst.max(Verdict::Unknown);
        words.push("no entry, in at least one direction".into());
    }
    let message = match words.is_empty() {
        true => subject.noun(),
        false => format!("{}: {}", subject.noun(), words.join(", ")),
    };
    let note =
        [attribute::INFORMATION, attribute::LEGAL_CONDITIONS, attribute::NATIONAL_INFORMATION];
    let note = note.into_iter().find_map(|attribute| feature.attributes.text(attribute));
    let finding = Finding::new(Kind::Restriction, worst, message).with("information", note);
    if note.is_some() { finding.known_as(subject.identity()) } else { finding.in_a_row(subject) }
}

pub(super) fn restrictions(feature: &Feature) -> impl Iterator<Item = (Attribute, u32)> {
    let lists = [attribute::RESTRICTION, attribute::INLAND_RESTRICTION].into_iter();
    lists.flat_map(|list| feature.attributes.choices(list).map(move |choice| (list, choice)))
}

pub(super) fn forbids_entry(feature: &Feature) -> bool {
    feature.class == class::NOTICE_MARK
        && feature.attributes.has_any(attribute::NOTICE_MARK_CATEGORY, &NO_ENTRY)
}

fn size(feature: &Feature, attribute: Attribute) -> Option<f64> {
    feature
        .attributes
        .number(attribute)
        .filter(|metres| !senc_model::clearance::is_placeholder(*metres))
}

/// The least margin, unless an unknown one could be less.
fn least(margins: &[Option<f64>], worst: Verdict) -> Option<f64> {
    margins.iter().flatten().copied().reduce(f64::min).filter(|_| worst != Verdict::Unknown)
}

fn dimensions(length: Option<f64>, width: Option<f64>) -> String {
    let [length, width] =
        [length, width].map(|it| it.map_or("unknown".into(), |it| format!("{it} m")));
    format!("{length} by {width}")
}
