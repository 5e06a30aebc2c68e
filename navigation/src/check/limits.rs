//! Locks, legal sizes and restrictions.

use senc_charts::chart;
use senc_model::catalogue::Edition;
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
    let shallow = sill.and_then(|depth| depths::too_shallow(judge, subject, depth, floor));
    if shallow.is_some() || part.is_none() {
        let aqueduct = || Finding::new(Verdict::Notice, Cause::ExceptionalStructure(feature.class));
        return Some(shallow.unwrap_or_else(aqueduct).on_its_own(subject));
    }
    let chamber = Chamber::of(feature);
    // A physical size can prove a lock too small, but not large enough.
    let spare = |usable, physical, ship| {
        margin(usable, ship).or(margin(physical, ship).filter(|metres| *metres < 0.0))
    };
    let mut margins = [
        spare(chamber.usable_length, chamber.length, judge.length),
        spare(chamber.usable_width, chamber.width, judge.beam),
    ];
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
    let edition = Edition::of(&subject.chart.cell.header);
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
    let (feature, edition) = (subject.feature(), Edition::of(&subject.chart.cell.header));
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

#[cfg(test)]
mod tests {
    use senc_model::attribute::*;
    use senc_model::{Class, FeatureId, Levels, Value};

    use super::super::judge::Role;
    use super::*;
    use crate::fixtures::{chart_of, feature};

    const BARGE: Judge = Judge {
        length: Some(110.0),
        beam: Some(11.4),
        draught: Some(3.0),
        air_draught: Some(6.0),
        levels: Levels { water: None, clearance: None, surface: None },
    };

    fn judged(class: Class, attributes: &[(Attribute, Value)]) -> Finding {
        let chart = chart_of(feature(class, attributes));
        let subject = Subject { chart: &chart, id: FeatureId::new(0), shift: 0.0 };
        BARGE.feature(Role::of(subject.feature()).unwrap(), &subject).unwrap()
    }

    fn sized(class: Class, sizes: &[(Attribute, f64)]) -> (Verdict, Option<f64>) {
        let finding =
            judged(class, &Vec::from_iter(sizes.iter().map(|it| (it.0, Value::Real(it.1)))));
        (finding.verdict, finding.margin)
    }

    #[test]
    fn a_lock_has_the_margin_of_its_tighter_size() {
        let lock = |length, width| {
            sized(class::INLAND_LOCK_BASIN, &[(USABLE_LENGTH, length), (USABLE_WIDTH, width)])
        };
        assert_eq!(lock(136.0, 12.0), (Verdict::Notice, Some(0.6)));
        assert_eq!(lock(110.0, 11.4), (Verdict::Notice, Some(0.0)));
        assert_eq!(lock(100.0, 12.0), (Verdict::Blocked, Some(-10.0)));
        assert_eq!(lock(999.0, 12.0), (Verdict::Unknown, None));
    }

    #[test]
    fn walls_can_prove_a_lock_too_small_but_not_large_enough() {
        let lock = |length| sized(class::INLAND_LOCK_BASIN, &[(LENGTH, length), (WIDTH, 16.0)]);
        assert_eq!(lock(100.0), (Verdict::Blocked, Some(-10.0)));
        assert_eq!(lock(200.0), (Verdict::Unknown, None));
    }

    #[test]
    fn a_short_part_of_a_chamber_proves_nothing() {
        let part = sized(class::LOCK_BASIN_PART, &[(USABLE_LENGTH, 60.0), (USABLE_WIDTH, 12.0)]);
        assert_eq!(part, (Verdict::Unknown, None));
    }

    #[test]
    fn a_shallow_lock_is_a_shoal() {
        let finding = judged(class::INLAND_LOCK_BASIN, &[(LEAST_DEPTH, Value::Real(2.5))]);
        let over = Bottom::Floor(class::INLAND_LOCK_BASIN);
        assert_eq!(finding.cause, Cause::Shallow { over, depth: 2.5, datum: None });
        assert_eq!((finding.verdict, finding.margin), (Verdict::Blocked, Some(-0.5)));
    }

    #[test]
    fn a_legal_limit_blocks_unless_it_has_conditions() {
        let limits = [(PERMITTED_LENGTH, 135.0), (PERMITTED_BEAM, 9.5)];
        assert_eq!(sized(class::PERMITTED_SIZE, &limits), (Verdict::Blocked, Some(-1.9)));
        assert_eq!(sized(class::PERMITTED_SIZE, &limits[..1]), (Verdict::Notice, Some(25.0)));
        let up_to_a_length = (Attribute::from_acronym("lc_lg2").unwrap(), 80.0);
        assert_eq!(
            sized(class::PERMITTED_SIZE, &[limits[1], up_to_a_length]),
            (Verdict::Unknown, None)
        );
    }

    #[test]
    fn only_a_prohibited_entry_blocks() {
        let area = |list, choice| {
            judged(class::RESTRICTED_AREA, &[(list, Value::List([1, choice].into()))]).verdict
        };
        let verdicts = [7, 8, 25].map(|choice| area(RESTRICTION, choice));
        assert_eq!(verdicts, [Verdict::Blocked, Verdict::Unknown, Verdict::Notice]);
        assert_eq!(area(INLAND_RESTRICTION, 25), Verdict::Unknown);
    }
}
