//! What the ship passes under and through: bridges, gates, cables and pipes.

use senc_model::clearance::{self, Clearance};
use senc_model::datums::{Datum, Measure};
use senc_model::units::round_down;
use senc_model::{Feature, WaterwayPart, attribute, class};

use super::cause::{Bottom, Cause};
use super::depths;
use super::finding::{Finding, Identity, Passage, Verdict};
use super::judge::{Judge, Role, margin, verdict};
use super::subject::Subject;

/// CATBRG: swing, bascule, pontoon and draw bridges leave nothing overhead when open.
const OPEN_TO_THE_SKY: [u32; 4] = [3, 5, 6, 7];
const PONTOON_BRIDGE: [u32; 1] = [6];

/// A charted height at the level of the day.
pub(super) fn headroom(judge: &Judge, charted: f64) -> f64 {
    round_down(judge.levels.headroom(charted), 2)
}

/// The worst of what height, width and sill say of one piece.
pub(super) fn passage(judge: &Judge, subject: &Subject, role: Role) -> Option<Finding> {
    let feature = subject.feature();
    let clearance = Clearance::of(feature);
    let sill = feature.attributes.number(attribute::LEAST_DEPTH).filter(|_| role == Role::Gate);
    let findings = [
        sill.and_then(|depth| depths::too_shallow(judge, subject, depth, Bottom::Sill)),
        width(judge, feature, &clearance),
        height(judge, feature, &clearance, role),
    ];
    let mut findings = findings.into_iter().flatten();
    let mut worst = findings.next()?;
    findings.for_each(|finding| worst.absorb(finding));
    worst.passage = Some(room(judge, subject));
    Some(match WaterwayPart::of(feature) {
        Some(WaterwayPart::Bridge) => worst.known_as(Identity::Bridge).detour(WaterwayPart::Bridge),
        _ if matches!(feature.class, class::OVERHEAD_CABLE | class::INLAND_OVERHEAD_CABLE) => {
            worst.known_as(Identity::Wires)
        }
        Some(WaterwayPart::LockGate) => worst.on_its_own(subject).of_a_lock_gate(),
        _ => worst.on_its_own(subject),
    })
}

/// A piece of bridge that the ship clears.
pub(super) fn cleared(judge: &Judge, subject: &Subject) -> Option<Finding> {
    let passage = clearance::is_bridge(subject.feature()).then(|| room(judge, subject))?;
    let (class, clearance) = (subject.feature().class, passage.clearance);
    let cause = Cause::Headroom { class, clearance, air_draught: judge.air_draught };
    let mut finding =
        Finding::new(Verdict::Clear, cause).margin(margin(clearance, judge.air_draught));
    finding.passage = Some(passage);
    Some(finding.known_as(Identity::Bridge).about(subject))
}

/// The headroom that the ship has under a feature: that of a bridge when open, if it must open.
pub(super) fn least(judge: &Judge, subject: &Subject, role: Role) -> Option<f64> {
    let clearance =
        matches!(role, Role::Overhead | Role::Gate).then(|| Clearance::of(subject.feature()))?;
    let [closed, open] =
        [clearance.height, clearance.open_height].map(|it| it.map(|it| headroom(judge, it)));
    let must_open = clearance.opens && verdict(margin(closed, judge.air_draught)).is_some();
    if must_open { open } else { closed }
}

fn room(judge: &Judge, subject: &Subject) -> Passage {
    let clearance = Clearance::of(subject.feature());
    Passage {
        clearance: clearance.height.map(|height| headroom(judge, height)),
        datum: Datum::of_feature(&subject.chart.cell, subject.feature(), Measure::Height),
        width: clearance.width,
    }
}

fn height(judge: &Judge, feature: &Feature, clearance: &Clearance, role: Role) -> Option<Finding> {
    let is = |categories| feature.attributes.has_any(attribute::BRIDGE_CATEGORY, categories);
    let gate = || Finding::new(Verdict::Notice, Cause::GateOpens);
    // Only a gate that lifts has a clearance, so one without the attribute has nothing overhead.
    if role == Role::Gate && feature.attributes.get(attribute::VERTICAL_CLEARANCE).is_none() {
        return Some(gate());
    }
    let [closed, open] =
        [clearance.height, clearance.open_height].map(|it| it.map(|it| headroom(judge, it)));
    let (class, air_draught) = (feature.class, judge.air_draught);
    let spare = margin(closed, air_draught);
    let Some(verdict_closed) = verdict(spare) else {
        return (role == Role::Gate).then(|| gate().margin(spare));
    };
    if !clearance.opens && !is(&PONTOON_BRIDGE) {
        let cause = Cause::Headroom { class, clearance: closed, air_draught };
        return Some(Finding::new(verdict_closed, cause).margin(spare));
    }
    let spare = margin(open, air_draught);
    let opens = |high_enough| Cause::BridgeOpens { open_clearance: open, high_enough };
    let finding = match (open, verdict(spare)) {
        (Some(open_clearance), Some(Verdict::Blocked)) => {
            Finding::new(Verdict::Blocked, Cause::LowWhenOpen { open_clearance })
        }
        (None, _) if is(&OPEN_TO_THE_SKY) => Finding::new(Verdict::Notice, opens(true)),
        (_, None) => Finding::new(Verdict::Notice, opens(true)),
        _ => Finding::unknown(opens(false)),
    };
    Some(finding.margin(spare))
}

/// Without HORCLR, the sweep itself finds the piers and walls.
fn width(judge: &Judge, feature: &Feature, clearance: &Clearance) -> Option<Finding> {
    feature.attributes.get(attribute::HORIZONTAL_CLEARANCE)?;
    let spare = margin(clearance.width, judge.beam.or(Some(0.0)));
    let cause = Cause::Width { class: feature.class, width: clearance.width };
    Some(Finding::new(verdict(spare)?, cause).margin(spare))
}
