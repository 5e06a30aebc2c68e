//! What a feature means for the choice of a track. Whatever the route check blocks is a barrier.

use senc_model::clearance::{self, Clearance};
use senc_model::plane;
use senc_model::{Feature, Geometry, WaterwayPart, attribute, class};

use crate::check::{Bottom, Cause, Finding, Judge, Role, Subject, Verdict};

/// TRAFIC: inbound, outbound, one-way.
const ONE_WAY: [u32; 3] = [1, 2, 3];

/// Water of unknown depth, and an area that not every ship may enter.
const DOUBTFUL: Effect = Effect::Dear { factor: 4.0, toll: 0.0 };
/// A span of unknown height, a lock of unknown size, or something of unknown depth under water.
const RISKY: Effect = Effect::Dear { factor: 4.0, toll: 300.0 };
/// A span that has to open, or is high enough but of unknown width.
const AWKWARD: Effect = Effect::Dear { factor: 2.0, toll: 100.0 };
/// Where other ships lie, turn or are kept apart.
const IN_THE_WAY: Effect = Effect::Dear { factor: 3.0, toll: 0.0 };

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Effect {
    None,
    /// Known to be deep enough.
    Water,
    Barrier(Barrier),
    /// A metre inside costs `factor` times the usual, and touching its edge costs `toll` metres.
    Dear {
        factor: f32,
        toll: f32,
    },
    /// A lock chamber, in which a metre costs this many more.
    Slow(f32),
    /// An area that ships keep to, with the direction of its traffic in degrees if there is one.
    Fairway(Option<f32>),
    /// The same for a line: an axis or a recommended track.
    Guide(Option<f32>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Barrier {
    /// Land, a structure or a mark.
    Solid,
    Shoal,
    /// A bridge, a lock or a rule that a smaller ship might pass.
    Limit,
    /// A place that the voyage is to keep away from.
    Avoided,
    Uncharted,
}

/// How much a search overlooks, to find out what stops a ship. Each includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Leniency {
    Strict,
    /// Shoals and limits at which the ship lacks fewer metres than this are only dear.
    Limits(f64),
    /// The ship has next to no beam.
    Beam,
    /// Gaps in the charts are only dear.
    Gaps,
}

impl Effect {
    /// Whether the ship may come to harm there, for all that the charts say.
    pub(super) fn may_be_unsafe(self) -> bool {
        matches!(self, Self::Barrier(_) | DOUBTFUL | RISKY)
    }

    /// `lock_cost` is the metres that the ship would sail in the time that a lock takes.
    pub(super) fn of(judge: &Judge, subject: &Subject, leniency: Leniency, lock_cost: f64) -> Self {
        let feature = subject.feature();
        let role = Role::of(feature);
        let finding = role.and_then(|role| judge.bare(role, subject));
        match finding.as_ref().map(|it| (it.verdict, it)) {
            Some((Verdict::Blocked, finding)) => blocked(finding, leniency),
            Some((Verdict::Unknown, _)) if is_beside_a_low_span(judge, subject) => {
                overlooked(Barrier::Limit, 4.0, leniency)
            }
            Some((verdict, _)) if WaterwayPart::of(feature) == Some(WaterwayPart::Chamber) => {
                let doubt = if verdict == Verdict::Unknown { 1.2 } else { 1.0 };
                Self::Slow((doubt * lock_cost / diagonal(subject)) as f32)
            }
            Some((Verdict::Unknown, finding)) => match role {
                Some(Role::Depth | Role::Restriction) => DOUBTFUL,
                Some(Role::Hazard | Role::Structure) => RISKY,
                _ if clearance::is_bridge(feature) => match finding.cause {
                    Cause::Width { .. } => AWKWARD,
                    _ => RISKY,
                },
                // Wires, gates and legal limits span the whole water.
                _ => Self::None,
            },
            _ if role == Some(Role::Depth) => Self::Water,
            Some(_) if clearance::is_bridge(feature) => AWKWARD,
            _ => routeing(feature),
        }
    }
}

/// In metres. A rule that has no measure counts as one.
pub(super) fn lack(finding: &Finding) -> f64 {
    finding.margin.map_or(1.0, |margin| -margin)
}

pub(super) fn blocked(finding: &Finding, leniency: Leniency) -> Effect {
    let lack = lack(finding);
    match finding.cause {
        Cause::Land | Cause::Obstacle(_) => Effect::Barrier(Barrier::Solid),
        Cause::Shallow { over: Bottom::Bed | Bottom::Obstacle(_), .. } => {
            overlooked(Barrier::Shoal, lack, leniency)
        }
        _ => overlooked(Barrier::Limit, lack, leniency),
    }
}

/// A lenient search takes the way that lacks the fewest metres. Steps of two leave it few edges.
pub(super) fn overlooked(barrier: Barrier, lack: f64, leniency: Leniency) -> Effect {
    if leniency <= Leniency::Limits(lack) {
        return Effect::Barrier(barrier);
    }
    let step = libm::exp2(libm::log2(lack.clamp(0.25, 8.0)).ceil()) as f32;
    let toll = if barrier == Barrier::Shoal { 0.0 } else { 500.0 * (1.0 + step) };
    Effect::Dear { factor: 6.0 + 24.0 * step, toll }
}

/// Producers leave the clearance off a bridge's side spans, and those are no higher than its main one.
fn is_beside_a_low_span(judge: &Judge, subject: &Subject) -> bool {
    let own = Clearance::of(subject.feature());
    let is_side_span =
        clearance::is_bridge(subject.feature()) && own.height.is_none() && !own.opens;
    is_side_span
        && subject.best_span().is_some_and(|span| {
            let finding = judge.bare(Role::Overhead, &span);
            finding.is_some_and(|it| {
                it.verdict == Verdict::Blocked && matches!(it.cause, Cause::Headroom { .. })
            })
        })
}

/// In metres, and at least one.
fn diagonal(subject: &Subject) -> f64 {
    let outlines = &subject.chart.outlines;
    let rect = outlines.feature(subject.id).bounds.rect().moved(outlines.origin);
    (plane::distance(rect.min, rect.max) * senc_model::geodesy::metres_per_unit(rect.min)[0])
        .max(1.0)
}

fn routeing(feature: &Feature) -> Effect {
    use class::*;
    let heading = || feature.attributes.number(attribute::ORIENTATION).map(|it| it as f32);
    let one_way = || heading().filter(|_| feature.attributes.has_any(attribute::TRAFFIC, &ONE_WAY));
    match (feature.class, &feature.geometry) {
        (TRAFFIC_LANE | RECOMMENDED_LANE, Geometry::Area(_)) => Effect::Fairway(heading()),
        (FAIRWAY | DEEP_WATER_ROUTE | TWO_WAY_ROUTE | RECOMMENDED_TRACK, Geometry::Area(_)) => {
            Effect::Fairway(one_way())
        }
        (TRAFFIC_CROSSING | ROUNDABOUT, Geometry::Area(_)) => Effect::Fairway(None),
        (WATERWAY_AXIS, Geometry::Line(_)) => Effect::Guide(None),
        (RECOMMENDED_TRACK | RECOMMENDED_ROUTE | DEEP_WATER_TRACK, Geometry::Line(_)) => {
            Effect::Guide(one_way())
        }
        (SEPARATION_ZONE, Geometry::Area(_)) => Effect::Dear { factor: 8.0, toll: 0.0 },
        (ANCHORAGE | INLAND_ANCHORAGE | SEAPLANE_AREA, Geometry::Area(_)) => IN_THE_WAY,
        _ => Effect::None,
    }
}
