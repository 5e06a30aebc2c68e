//! The room under a waterway's bridges and in its lock chambers, at the level of the day.

use std::sync::Arc;

use senc_charts::Error;
use senc_model::units::round_down;
use senc_model::{LevelChoice, Levels};

use crate::levels::Gauging;
use crate::waterways::{Landmark, PlacedChamber};
use crate::{Conditions, Navigator};

/// The water levels of one question, wherever they are asked for.
pub struct Headroom {
    choice: LevelChoice,
    gauging: Option<Arc<Gauging>>,
}

/// What is over a lock chamber.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overhead {
    /// The least that is charted for its gates and its closed bridges, in metres.
    pub clearance: Option<f64>,
    /// What has that clearance is a bridge that can be opened.
    pub opens: bool,
    /// A gate or a bridge over it has no usable clearance, and could be lower.
    pub has_unknown: bool,
}

impl Headroom {
    pub fn new(navigator: &Navigator, conditions: &Conditions) -> Result<Self, Error> {
        let gauging = navigator.gauging(conditions.levels, conditions.readings)?;
        Ok(Self { choice: conditions.levels, gauging })
    }

    pub fn levels_at(&self, position: [f64; 2]) -> Levels {
        self.choice.resolve(|| self.gauging.as_ref().map(|it| it.at(position)).unwrap_or_default())
    }

    /// A bridge's clearance while it is closed.
    pub fn under(&self, bridge: &Landmark) -> Option<f64> {
        Some(self.at(bridge.position, bridge.clearance()?))
    }

    pub fn over(&self, chamber: &PlacedChamber) -> Overhead {
        let known = chamber
            .overhead
            .iter()
            .filter_map(|(it, at)| Some((self.at(*at, it.height?), it.opens)));
        let least = known.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        Overhead {
            clearance: least.map(|it| it.0),
            opens: least.is_some_and(|it| it.1),
            has_unknown: chamber.overhead.iter().any(|(it, _)| it.height.is_none()),
        }
    }

    fn at(&self, position: [f64; 2], charted: f64) -> f64 {
        round_down(self.levels_at(position).headroom(charted), 2)
    }
}
