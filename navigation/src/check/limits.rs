//! Locks, legal sizes and restrictions.

use senc_charts::chart;
use senc_model::{Attribute, Feature, WaterwayPart, attribute, class};

use super::cause::{Bottom, Cause, Dimension, LegalSize, Restricted};
use super::depths;
use super::finding::{Finding, Verdict};
use super::judge::{Judge, margin, verdict};
use super::subject::Subject;
use crate::waterways::Chamber;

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
    let (part, floor) = (WaterwayPart::of(feature), Bottom::Floor(feature.class));
    let sill = feature.attributes.number(attribute::LEAST_DEPTH);
    let shallow =
        sill.and_then(|depth| depths::too_shallow(judge, subject, depth, floor));
    if shallow.is_some() || part.is_none() {
        let aqueduct = || Finding::new(Verdict::Notice, Cause::ExceptionalStructure(feature.class));
        return Some(shallow.unwrap_or_else(aqueduct).on_its_own(subject));
    }
    let chamber = Chamber::of(feature);
    // A physical size can prove a lock too small, but not large enough.
    let spare = |usable, physical, ship| {
        margin(usable, ship).or(margin(physical, ship).filter(|metres| *metres < 0.0))
    };
    let mut margins =
        [spare(chamber.usable_length, chamber.length, judge.length), spare(chamber.usable_width, chamber.width, judge.beam)];
    if part == Some(WaterwayPart::ChamberPart) {
        // Parts can be used together, so a short one proves nothing.
        margins[0] = margins[0].filter(|metres| *metres >= 0.0);
    }
    let worst = margins.into_iter().filter_map(verdict).max().unwrap_or(Verdict::Notice);
    if part == Some(WaterwayPart::ChamberPart) && worst != Verdict::Blocked && is_in_basin(subject)
    {
        return None;
    }
    let cause = Cause::Lock { chamber, ship_length: judge.length };
    let finding = Finding::new(worst, cause).margin(least(&margins, worst));
    Some(finding.on_its_own(subject).detour(WaterwayPart::Chamber))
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
    let dimensions = [
        (Dimension::Length, attribute::PERMITTED_LENGTH, judge.length),
        (Dimension::Beam, attribute::PERMITTED_BEAM, judge.beam),
        (Dimension::Draught, attribute::PERMITTED_DRAUGHT, judge.draught),
        (Dimension::Displacement, attribute::PERMITTED_DISPLACEMENT, None),
    ];
    let (mut limits, mut margins) = (Vec::new(), Vec::new());
    for (dimension, attribute, ship) in dimensions {
        if feature.attributes.get(attribute).is_some() {
            let limit = size(feature, attribute);
            limits.push((dimension, limit));
            margins.push(margin(limit, ship));
        }
    }
    let mut worst = margins.iter().copied().filter_map(verdict).max().unwrap_or(Verdict::Notice);
    let edition = subject.chart.cell.header.catalogue_edition();
    let is_condition = |(code, _): (Attribute, _)| code.acronym(edition).starts_with("lc_");
    let is_conditional = feature.attributes.iter().any(is_condition);
    if is_conditional {
        worst = worst.min(Verdict::Unknown);
    }
    let conditions = feature.attributes.text(attribute::LEGAL_CONDITIONS).map(str::to_owned);
    Finding::new(worst, Cause::LegalSize(LegalSize { limits, is_conditional, conditions }))
        .margin(least(&margins, worst))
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
    if forbids_entry(feature) {
        worst = worst.max(Verdict::Unknown);
    }
    let note =
        [attribute::INFORMATION, attribute::LEGAL_CONDITIONS, attribute::NATIONAL_INFORMATION];
    let note = note.into_iter().find_map(|attribute| feature.attributes.text(attribute));
    let restricted = Restricted {
        class: feature.class,
        rules: restrictions(feature).collect(),
        edition,
        speed_limit: size(feature, attribute::PERMITTED_SPEED),
        forbids_entry: forbids_entry(feature),
        information: note.map(str::to_owned),
    };
    let finding = Finding::new(worst, Cause::Restricted(restricted));
    if note.is_some() { finding.on_its_own(subject) } else { finding.in_a_row(subject) }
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
