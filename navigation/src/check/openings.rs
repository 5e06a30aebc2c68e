//! The other spans of a bridge, or the lock chambers, near something that may stop the ship.

use senc_charts::chart::{LocalBox, Stratum};
use senc_model::clearance::Clearance;
use senc_model::plane::{self, Point, Rect};
use senc_model::{WaterwayPart, geodesy, mercator};

use super::finding::{self, Finding, LOCK_GAP, Verdict};
use super::judge::{Judge, Role};
use super::overhead;
use super::subject::Subject;
use crate::waterways::{Chamber, Lane};

/// How far from a finding other ways through are looked for, in metres.
const DETOUR: f64 = 100.0;

/// Another way through.
#[derive(Clone, Debug)]
pub struct Opening {
    pub way: Way,
    pub verdict: Verdict,
    /// What makes it blocked or unknown.
    pub reason: Option<Box<Finding>>,
    /// Its record, in the cell of the finding.
    pub rcid: u32,
    /// Longitude and latitude.
    pub position: [f64; 2],
}

#[derive(Clone, Debug)]
pub enum Way {
    /// A span of a bridge, with its clearance at the level of the day.
    Span { name: Option<String>, clearance: Option<f64>, width: Option<f64>, opens: bool },
    /// With the least headroom under its gates and bridges, at the level of the day.
    Chamber { chamber: Chamber, clearance: Option<f64> },
}

pub(super) fn near(
    judge: &Judge,
    obstacle: &Subject,
    part: WaterwayPart,
    at: Point,
) -> Vec<Opening> {
    let &Subject { chart, id: blocking, shift } = obstacle;
    let local = plane::sub(at, plane::add(chart.outlines.origin, [shift, 0.0]));
    let window = LocalBox::around(Rect::at(local).grown(DETOUR / geodesy::metres_per_unit(at)[0]));
    let mut near = chart.index.search(&[Stratum::Shapes], &window, 0.0);
    near.sort_unstable();
    let others = near.into_iter().map(|id| Subject { chart, id, shift });
    let others =
        others.filter(|it| WaterwayPart::of(it.feature()) == Some(part) && it.id != blocking);
    match part {
        WaterwayPart::Bridge => others.filter_map(|it| span(judge, &it, obstacle)).collect(),
        _ => others.map(|it| chamber(judge, &it)).collect(),
    }
}

/// All the chambers of the lock that a chamber, or a part of one, belongs to.
pub(super) fn chambers(judge: &Judge, used: &Subject) -> Vec<Opening> {
    let pieces =
        used.chart.structure(used.id).into_iter().flat_map(|lock| lock.pieces.iter().copied());
    used.chart.chambers(pieces).map(|id| chamber(judge, &Subject { id, ..*used })).collect()
}

fn span(judge: &Judge, piece: &Subject, of: &Subject) -> Option<Opening> {
    let [name, bridge] = [piece, of].map(|it| it.chart.structure_name(it.id));
    let Clearance { height, width, opens, .. } = Clearance::of(piece.feature());
    let clearance = height.map(|height| overhead::headroom(judge, height));
    let way = Way::Span { name: name.map(str::to_owned), clearance, width, opens };
    (name == bridge && (opens || height.is_some()))
        .then(|| opening(piece, way, Vec::from_iter(judge.feature(Role::Overhead, piece))))
}

/// Its verdict counts the gates and the bridges over it.
fn chamber(judge: &Judge, basin: &Subject) -> Opening {
    let outline = |it: &Subject| Vec::from_iter(it.chart.edges(it.id));
    let lane = Lane::of(&outline(basin));
    let mut findings = Vec::from_iter(judge.feature(Role::Lock, basin));
    let mut clearance = None::<f64>;
    for other in basin.neighbours(LOCK_GAP) {
        if let Some(role @ (Role::Overhead | Role::Gate)) = Role::of(other.feature())
            && lane.as_ref().is_some_and(|lane| lane.is_under(&outline(&other)))
        {
            findings.extend(judge.feature(role, &other));
            clearance =
                clearance.into_iter().chain(overhead::least(judge, &other, role)).reduce(f64::min);
        }
    }
    let name = basin.chart.chamber_name(basin.id).map(str::to_owned);
    let chamber = Chamber { name, ..Chamber::of(basin.feature()) };
    opening(basin, Way::Chamber { chamber, clearance }, findings)
}

fn opening(subject: &Subject, way: Way, findings: Vec<Finding>) -> Opening {
    let verdict = finding::overall(&findings);
    Opening {
        way,
        verdict,
        reason: findings.into_iter().find(|it| it.verdict == verdict).map(Box::new),
        rcid: subject.feature().rcid,
        position: mercator::to_position(subject.chart.anchor(subject.id)),
    }
}
