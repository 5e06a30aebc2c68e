//! A limitation of a Notice to Skippers, as one ship meets it.

use std::sync::Arc;

use jiff::Timestamp;
use senc_model::plane::Point;

use super::finding::Verdict;
use crate::notices::{self, Effect, Limitation, Notice, Part, ShipSize, Spell};

#[derive(Clone, Debug, PartialEq)]
pub struct Noticed {
    pub notice: Arc<Notice>,
    /// The places of its part and of the limitation in that.
    pub(crate) indexes: [usize; 2],
    pub hindrance: Hindrance,
    /// Why it may not hold for this ship.
    pub doubt: Option<Doubt>,
    pub ruling: Ruling,
    /// Lines that keep a track out of it.
    pub(crate) bars: Arc<[[Point; 2]]>,
}

/// What it does to the ship while it holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Hindrance {
    None,
    Shut,
    /// The ship needs a lock or a bridge that is worked only in the limitation's periods.
    OutOfHours,
    TooLarge(ShipSize),
    /// In seconds.
    Delay(f64),
    /// In km/h.
    Speed(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// It is for some target groups, and the ship's are not given.
    Group,
    /// It is for one direction, and the chart does not tell which way the water runs.
    Direction,
    /// It lies somewhere near, and cannot be placed exactly.
    Place,
    /// It is about one side, chamber or opening, which may not be the ship's.
    Part,
    /// Its times cannot be worked out.
    Time,
    /// The ship's size is not given, or the notice has no value that can be held against it.
    Size,
}

/// What comes of it when the ship gets there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ruling {
    /// It does not hold then.
    Idle,
    InForce,
    WaitsUntil(Timestamp),
    /// It does not end, or never for long enough.
    Stops,
}

impl Noticed {
    pub fn part(&self) -> &Part {
        &self.notice.parts[self.indexes[0]]
    }

    pub fn limitation(&self) -> &Limitation {
        &self.part().limitations[self.indexes[1]]
    }

    /// Whether the ship surely cannot pass while it holds.
    pub(crate) fn is_obstacle(&self) -> bool {
        self.bars_the_way() && self.doubt.is_none()
    }

    pub(crate) fn bars_the_way(&self) -> bool {
        matches!(self.hindrance, Hindrance::Shut | Hindrance::OutOfHours | Hindrance::TooLarge(_))
    }

    pub(crate) fn verdict(&self) -> Verdict {
        match self.ruling {
            Ruling::Stops => Verdict::Blocked,
            Ruling::InForce if self.bars_the_way() => Verdict::Unknown,
            _ => Verdict::Notice,
        }
    }

    /// The first spell of its hindrance that ends after a time.
    pub(crate) fn spell(&self, after: Timestamp) -> Option<Spell> {
        if self.hindrance != Hindrance::OutOfHours {
            return self.limitation().spell(after);
        }
        let all = self.part().limitations.iter().filter(|it| it.effect == Effect::ServiceHours);
        notices::off_hours(&Vec::from_iter(all.flat_map(|it| &it.periods)), after)
    }
}
