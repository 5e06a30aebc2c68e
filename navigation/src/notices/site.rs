//! Where a part of a notice lies on the charts, or why it does not.

use std::sync::Arc;

use senc_model::mercator;
use senc_model::plane::Point;

use super::notice::{Effect, Limitation, Location};
use super::ways;
use crate::waterways::{LandmarkKind, Waterways, Way, Work};

#[derive(Clone, Debug)]
pub enum Site {
    /// Between two kilometres, the lower first. They can be equal, and reach beyond the charts.
    Along { waterway: String, kms: [f64; 2] },
    /// A lock or a bridge.
    Work {
        /// More than one where cells overlap or cut it, the likeliest first.
        works: Vec<Arc<Work>>,
        /// The ways of the first that are meant, if not all. Empty if the notice does not tell which.
        ways: Option<Vec<usize>>,
        /// Its waterway and kilometre.
        km: Option<(String, f64)>,
    },
    /// On water without kilometres: a point, the two ends of a stretch, or the lines that the notice draws itself.
    Near(Vec<Vec<Point>>),
    Nowhere {
        reason: Unplaced,
        /// The points on the charts that it may be about.
        hints: Vec<Point>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Unplaced {
    /// The charts have nothing of its fairway section, its fairway's name or its position.
    Uncharted,
    /// The charts have the waterway, and not these kilometres of it.
    Beyond { waterway: String, kms: [f64; 2] },
    /// Its code and its position lie this many metres apart, and no name settles it.
    Contradiction { metres: f64 },
    /// No one waterway with kilometres has both its ends.
    NoCommonWaterway,
}

/// The ways through a work that one limitation is about.
pub(crate) struct Scope<'a> {
    pub(crate) ways: Vec<&'a Way>,
    /// If not, it is about some of them.
    pub(crate) is_sure: bool,
}

impl Site {
    /// Its waterway and kilometres, if it has any.
    pub fn kilometres(&self) -> Option<(&str, [f64; 2])> {
        match self {
            Self::Along { waterway, kms } => Some((waterway, *kms)),
            Self::Work { km, .. } => {
                km.as_ref().map(|(waterway, km)| (waterway.as_str(), [*km; 2]))
            }
            _ => None,
        }
    }

    /// Its lines, of which one with a single point is that point.
    pub fn shapes(&self, waterways: &Waterways) -> Vec<Vec<Point>> {
        match self {
            Self::Along { waterway, kms } => {
                let Some(waterway) = waterways.get(waterway) else { return Vec::new() };
                let line = |[from, to]: [f64; 2]| match from == to {
                    true => Some(vec![waterway.station(from).ok()?.position]),
                    false => waterway.axis(from, to).ok(),
                };
                let lines = waterway.charted(*kms).into_iter().filter_map(line);
                lines.map(|it| it.into_iter().map(mercator::to_world).collect()).collect()
            }
            Self::Work { .. } => vec![vec![ways::middle(&self.scope(None).ways)]],
            Self::Near(lines) => lines.clone(),
            Self::Nowhere { .. } => Vec::new(),
        }
    }

    /// Of a work; anything else has no ways.
    pub fn ways(&self) -> Vec<&Way> {
        self.scope(None).ways
    }

    /// The charted name of the one chamber or opening of several that a limitation is about.
    pub fn lone_way(&self, limitation: &Limitation) -> Option<String> {
        match self.scope(Some(limitation)).ways[..] {
            [only] if matches!(self, Self::Work { works, .. } if works[0].ways.len() > 1) => {
                only.name.clone()
            }
            _ => None,
        }
    }

    /// Whether a limitation closes it, or the ways in its scope, to all ships while it holds.
    pub(crate) fn is_shut_by(&self, location: &Location, limitation: &Limitation) -> bool {
        let is_a_lock = location.work().is_some_and(|it| it.0 == LandmarkKind::Lock);
        let closes = matches!(limitation.effect, Effect::Closed | Effect::PartlyClosed)
            || is_a_lock && limitation.effect == Effect::NoService;
        closes
            && limitation.audiences.is_empty()
            && !limitation.is_conditional()
            && self.covers(location, limitation)
    }

    /// Whether a limitation is about all of the site, or all of the ways in its scope. If not, it is
    /// about one side of the fairway, or about a chamber that cannot be told from the others.
    pub(crate) fn covers(&self, location: &Location, limitation: &Limitation) -> bool {
        let is_one_sided = limitation.side.is_some()
            && matches!(limitation.effect, Effect::Closed | Effect::NoService)
            || location.side.is_some()
            || location.work().is_some_and(|(_, is_one_way)| is_one_way);
        self.scope(Some(limitation)).is_sure && (matches!(self, Self::Work { .. }) || !is_one_sided)
    }

    pub(crate) fn scope(&self, limitation: Option<&Limitation>) -> Scope<'_> {
        let side = limitation.and_then(|it| it.side.as_deref()).filter(|it| *it != "VA");
        let is_partial = limitation.is_some_and(|it| it.effect == Effect::PartlyClosed);
        let Self::Work { works, ways, .. } = self else {
            return Scope { ways: Vec::new(), is_sure: !is_partial };
        };
        let by_side = || side.map(|side| ways::on_side(&works[0], side));
        match ways.clone().or_else(by_side).filter(|it| !it.is_empty()) {
            Some(chosen) => Scope {
                ways: chosen.into_iter().map(|index| &works[0].ways[index]).collect(),
                is_sure: !is_partial || ways.is_none(),
            },
            None => Scope {
                ways: works.iter().flat_map(|it| &it.ways).collect(),
                is_sure: ways.is_none() && side.is_none() && !is_partial,
            },
        }
    }
}
