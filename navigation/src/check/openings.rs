//! The other spans of a bridge, or the lock chambers, near something that may stop the ship.

use senc_charts::chart::{LocalBox, Stratum};
use senc_model::clearance::Clearance;
use senc_model::plane::{self, Point, Rect};
use senc_model::{FeatureId, WaterwayPart, geodesy, mercator};

use super::finding::{self, Verdict};
use super::judge::{Judge, Role};
use super::overhead;
use super::subject::Subject;
use crate::waterways::Chamber;

/// How far from a finding other ways through are looked for, in metres.
const DETOUR: f64 = 100.0;

/// Another way through.
#[derive(Clone, Debug)]
pub struct Opening {
    pub way: Way,
    pub verdict: Verdict,
    /// Its record, in the cell of the finding.
    pub rcid: u32,
    /// Longitude and latitude.
    pub position: [f64; 2],
}

#[derive(Clone, Debug)]
pub enum Way {
    /// A span of a bridge, with its clearance at the level of the day.
    Span {
        name: Option<String>,
        clearance: Option<f64>,
        width: Option<f64>,
        opens: bool,
    },
    Chamber(Chamber),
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
    let opening = |id: FeatureId| {
        let feature = chart.cell.feature(id);
        let role = Role::of(feature)
            .filter(|_| WaterwayPart::of(feature) == Some(part) && id != blocking)?;
        let way = if part == WaterwayPart::Bridge {
            let (name, Clearance { height, width, opens, .. }) =
                (chart.structure_name(id), Clearance::of(feature));
            let clearance = height.map(|height| overhead::headroom(judge, height));
            (name == chart.structure_name(blocking) && (opens || height.is_some()))
                .then(|| Way::Span { name: name.map(str::to_owned), clearance, width, opens })?
        } else {
            Way::Chamber(Chamber::of(feature))
        };
        let verdict = finding::overall(&judge.feature(role, &Subject { chart, id, shift }));
        let position = mercator::to_position(chart.anchor(id));
        Some(Opening { way, verdict, rcid: feature.rcid, position })
    };
    near.into_iter().filter_map(opening).collect()
}
