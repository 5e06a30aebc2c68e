//! What the ship passes under and through: bridges, gates, cables and pipes.

use senc_model::clearance::Clearance;
use senc_model::datums::{self, Measure};
use senc_model::units::round_down;
use senc_model::{WaterwayPart, attribute};

use super::depths;
use super::finding::{Finding, Identity, Kind, Verdict};
use super::judge::{Judge, Role, Subject, margin, verdict};

/// CATBRG: swing, bascule, pontoon and draw bridges leave nothing overhead when open.
const OPEN_TO_THE_SKY: [u32; 4] = [3, 5, 6, 7];
const PONTOON_BRIDGE: [u32; 1] = [6];

/// A charted height at the level of the day.
pub(super) fn headroom(judge: &Judge, charted: f64) -> f64 {
    round_down(judge.levels.headroom(charted), 2)
}

/// The worst of what height, width and sill say of one piece.
pub(super) fn passage(judge: &Judge, subject: &Subject, role: Role) -> Option<Finding> {
    let (feature, noun) = (subject.feature(), subject.noun());
    let clearance = Clearance::of(feature);
    let sill = feature.attributes.number(attribute::LEAST_DEPTH).filter(|_| role == Role::Gate);
    let findings = [
        sill.and_then(|depth| depths::too_shallow(judge, subject, depth, Kind::Shoal, "sill")),
        width(judge, subject, &clearance, &noun),
        height(judge, subject, &clearance, role, &noun),
    ];
    let mut findings = findings.into_iter().flatten();
    let mut worst = findings.next()?;
    findings.for_each(|finding| worst.absorb(finding));
    let datum = datums::of_feature(&subject.chart.cell, feature, Measure::Height);
    let worst = if worst.kind == Kind::Shoal { worst } else { worst.with("datum", datum) };
    let worst = worst
        .with("clearance", clearance.height.map(|height| headroom(judge, height)))
        .with("width", clearance.width);
    Some(match WaterwayPart::of(feature) {
        Some(WaterwayPart::Bridge) => worst.known_as(Identity::Bridge).detour(WaterwayPart::Bridge),
        _ => worst.known_as(subject.identity()),
    })
}

fn height(
    judge: &Judge,
    subject: &Subject,
    clearance: &Clearance,
    role: Role,
    noun: &str,
) -> Option<Finding> {
    let attributes = &subject.feature().attributes;
    let is = |categories| attributes.has_any(attribute::BRIDGE_CATEGORY, categories);
    // Only a gate that lifts has a clearance, so one without the attribute has nothing overhead.
    if role == Role::Gate && attributes.get(attribute::VERTICAL_CLEARANCE).is_none() {
        return Some(Finding::new(Kind::Opening, Verdict::Notice, "gate needs opening"));
    }
    let [closed, open] =
        [clearance.height, clearance.open_height].map(|it| it.map(|it| headroom(judge, it)));
    let spare = margin(closed, judge.air_draught);
    let Some(verdict_closed) = verdict(spare) else {
        return (role == Role::Gate).then(|| {
            Finding::new(Kind::Opening, Verdict::Notice, "gate needs opening").margin(spare)
        });
    };
    if !clearance.opens && !is(&PONTOON_BRIDGE) {
        let message = match (closed, judge.air_draught) {
            (None, _) => format!("{noun} of unknown clearance"),
            (Some(metres), None) => {
                format!("{noun} with a clearance of {metres} m; no air draught is given")
            }
            (Some(metres), _) => format!("{noun} with a clearance of {metres} m"),
        };
        return Some(Finding::new(Kind::Clearance, verdict_closed, message).margin(spare));
    }
    let spare = margin(open, judge.air_draught);
    let finding = match (open, verdict(spare)) {
        (Some(metres), Some(Verdict::Blocked)) => {
            let message = format!("bridge with a clearance of {metres} m when open");
            Finding::new(Kind::Clearance, Verdict::Blocked, message)
        }
        (None, _) if is(&OPEN_TO_THE_SKY) => {
            Finding::new(Kind::Opening, Verdict::Notice, "bridge needs opening")
        }
        (_, None) => Finding::new(Kind::Opening, Verdict::Notice, "bridge needs opening"),
        _ => {
            let message = "bridge needs opening; whether it opens high enough is unknown";
            Finding::new(Kind::Opening, Verdict::Unknown, message)
        }
    };
    Some(finding.margin(spare).with("open_clearance", open))
}

/// Without HORCLR, the sweep itself finds the piers and walls.
fn width(judge: &Judge, subject: &Subject, clearance: &Clearance, noun: &str) -> Option<Finding> {
    subject.feature().attributes.get(attribute::HORIZONTAL_CLEARANCE)?;
    let spare = margin(clearance.width, judge.beam.or(Some(0.0)));
    let message = match clearance.width {
        Some(metres) => format!("{noun} with an opening {metres} m wide"),
        None => format!("{noun} with an opening of unknown width"),
    };
    Some(Finding::new(Kind::Size, verdict(spare)?, message).margin(spare))
}
