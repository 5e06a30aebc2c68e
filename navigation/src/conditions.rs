//! All that the answer to a question of navigation depends on, besides the charts.

use jiff::civil::Date;
use senc_model::{LevelChoice, Ship};

use crate::levels::Readings;

#[derive(Clone, Copy)]
pub struct Conditions<'a> {
    pub ship: Ship,
    pub levels: LevelChoice,
    /// What the gauges say, if there is a feed.
    pub readings: Option<&'a Readings>,
    pub date: Date,
    /// The cells and producers that win an overlap, the best first.
    pub prefer: &'a [String],
}
