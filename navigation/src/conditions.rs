//! All that the answer to a question of navigation depends on, besides the charts.

use jiff::Timestamp;
use jiff::civil::Date;
use senc_model::{LevelChoice, Ship};

use crate::levels::{Readings, Then};
use crate::notices::{Bulletin, Groups};

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub ship: Ship,
    pub levels: LevelChoice,
    /// What the gauges say, if there is a feed.
    pub readings: Option<&'a Readings>,
    /// The Notices to Skippers, if there is a feed.
    pub bulletin: Option<&'a Bulletin>,
    /// The ship's, if they are given.
    pub groups: Option<Groups>,
    /// When the ship gets to some metres from the start, once that is known.
    pub clock: Option<&'a dyn Fn(f64) -> Timestamp>,
    pub date: Date,
    /// The cells and producers that win an overlap, the best first.
    pub prefer: &'a [String],
}

impl<'a> Conditions<'a> {
    pub(crate) fn levels_change_after(&self, time: Timestamp) -> bool {
        self.levels.is_live() && self.readings.is_some_and(|it| it.change_after(time))
    }

    pub(crate) fn then(&self, distance: f64) -> Option<Then<'a>> {
        Some(Then(self.readings?, self.clock?(distance)))
    }
}
