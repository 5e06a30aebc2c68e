//! What is under the keel: depths, land, hazards and structures.

use senc_model::datums::{Datum, Measure};
use senc_model::units::round_down;
use senc_model::{Feature, Geometry, WaterwayPart, attribute, class};

use super::cause::{Bottom, Cause};
use super::finding::{Finding, Identity, Verdict};
use super::judge::{Judge, Role, margin};
use super::subject::Subject;

/// WATLEV: partly submerged, always dry, covering and uncovering, awash, floating, above mean level.
const AT_THE_SURFACE: [u32; 6] = [1, 2, 4, 5, 7, 8];
/// WATLEV: partly submerged, always dry, floating.
const NEVER_COVERED: [u32; 3] = [1, 2, 7];
/// WATLEV: always under water, below mean level.
const SUBMERGED: [u32; 2] = [3, 9];
/// CATWRK: showing masts or hull.
const VISIBLE_WRECKS: [u32; 2] = [4, 5];

/// An area that says what the surface of the earth is.
pub(super) fn is_skin(feature: &Feature) -> bool {
    matches!(feature.geometry, Geometry::Area(_)) && feature.class.is_skin()
}

pub(super) fn water(judge: &Judge, subject: &Subject) -> Option<Finding> {
    // These are at the water's level already, which may come from the bottom's elevation.
    let [least, greatest] = judge.levels.depth_range(subject.feature());
    let judge = &Judge { levels: Default::default(), ..*judge };
    if let Some(least) = least {
        return shoal(judge, subject, least);
    }
    // Water is too shallow if even its greatest depth is.
    greatest.and_then(|depth| shoal(judge, subject, depth)).or_else(|| {
        Some(Finding::unknown(match subject.feature().class {
            class::UNSURVEYED_AREA => Cause::Unsurveyed,
            _ => Cause::UnknownDepth,
        }))
    })
}

/// The least depth that a feature has at the level of the day, if it has one.
pub(super) fn least(judge: &Judge, subject: &Subject, role: Role) -> Option<f64> {
    let number = |attribute| subject.feature().attributes.number(attribute);
    match role {
        Role::Depth => judge.levels.depth_range(subject.feature())[0],
        Role::Hazard | Role::Structure => {
            number(attribute::SOUNDING_VALUE).map(|it| judge.levels.depth(it))
        }
        Role::Gate | Role::Lock => number(attribute::LEAST_DEPTH).map(|it| judge.levels.depth(it)),
        _ => None,
    }
}

pub(super) fn land() -> Finding {
    Finding::new(Verdict::Blocked, Cause::Land).detour(WaterwayPart::Chamber)
}

pub(super) fn shoal(judge: &Judge, subject: &Subject, charted: f64) -> Option<Finding> {
    too_shallow(judge, subject, charted, Bottom::Bed).map(|it| it.known_as(Identity::Shallows))
}

/// `None` if there is water enough over a charted depth.
pub(super) fn too_shallow(
    judge: &Judge,
    subject: &Subject,
    charted: f64,
    over: Bottom,
) -> Option<Finding> {
    // On a chart in feet, a draught of 9 ft fits the 9 ft channel that is stored as 2.7 m.
    let cell = &subject.chart.cell;
    let draught = judge.draught.and_then(|it| cell.header.product.setting_in_whole_feet(it));
    let measured = judge.levels.depth(cell.measured_depth(charted));
    if cell.traits.in_feet && draught.is_some_and(|it| it - measured < 0.001) {
        return None;
    }
    let depth = round_down(judge.levels.depth(charted), 2);
    let margin = margin(Some(depth), judge.draught.or(Some(0.0))).filter(|metres| *metres < 0.0)?;
    let datum = Datum::of_feature(&subject.chart.cell, subject.feature(), Measure::Depth);
    Some(Finding::new(Verdict::Blocked, Cause::Shallow { over, depth, datum }).margin(Some(margin)))
}

/// A rock, a wreck or an obstruction.
pub(super) fn hazard(judge: &Judge, subject: &Subject) -> Option<Finding> {
    let feature = subject.feature();
    let shows = has_water_level(feature, &AT_THE_SURFACE)
        || feature.attributes.has_any(attribute::WRECK_CATEGORY, &VISIBLE_WRECKS);
    danger(judge, subject, !shows)
}

pub(super) fn structure(judge: &Judge, subject: &Subject) -> Option<Finding> {
    let feature = subject.feature();
    danger(judge, subject, has_water_level(feature, &SUBMERGED) || feature.class == class::ICE_AREA)
}

fn danger(judge: &Judge, subject: &Subject, may_be_passable: bool) -> Option<Finding> {
    let (feature, class) = (subject.feature(), subject.feature().class);
    // What never covers is in the way whatever depth is given for it.
    let never_covers = has_water_level(feature, &NEVER_COVERED);
    let finding = match feature.attributes.number(attribute::SOUNDING_VALUE) {
        Some(depth) if !never_covers => {
            too_shallow(judge, subject, depth, Bottom::Obstacle(class))?
        }
        _ if may_be_passable => Finding::unknown(Cause::SubmergedObstacle(class)),
        _ => Finding::new(Verdict::Blocked, Cause::Obstacle(class)),
    };
    Some(match feature.class {
        class::SHORELINE_CONSTRUCTION
        | class::INLAND_SHORELINE_CONSTRUCTION
        | class::MOORING_FACILITY => finding.in_a_row(subject),
        _ => finding.on_its_own(subject),
    })
}

fn has_water_level(feature: &Feature, choices: &[u32]) -> bool {
    let effects = [attribute::WATER_LEVEL, attribute::INLAND_WATER_LEVEL];
    effects.into_iter().any(|effect| feature.attributes.has_any(effect, choices))
}
