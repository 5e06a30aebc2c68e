//! A notice as senc understands it, whichever edition it came in. Codes are the standard's.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::tz::TimeZone;
use senc_model::plane::Point;

use super::period::{self, Period, Spell};
use crate::waterways::{Isrs, LandmarkKind};

#[derive(Clone, Debug, PartialEq)]
pub struct Notice {
    /// Its type, country, organisation, year and number, fit for a URL.
    pub id: String,
    pub kind: Kind,
    pub serial: u32,
    pub issued: Timestamp,
    pub is_withdrawn: bool,
    pub subject: Option<String>,
    pub reason: Option<String>,
    /// The authority for which it is published.
    pub source: Option<String>,
    /// Its free text, with the language of each version.
    pub texts: Vec<(Option<String>, String)>,
    pub contacts: Vec<Contact>,
    /// When it is to be shown. Its limitations have periods of their own.
    pub validity: Spell,
    pub zone: TimeZone,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Fairway,
    Ice,
    /// A water message with a least sounded depth.
    Depth,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Contact {
    pub duty: Option<String>,
    pub medium: Option<String>,
    /// A number, a channel or a URL.
    pub address: Option<String>,
    pub label: Option<String>,
    pub remark: Option<String>,
}

/// One place, and what holds there.
#[derive(Clone, Debug, PartialEq)]
pub struct Part {
    pub location: Location,
    /// The places of one group share them.
    pub limitations: Arc<[Limitation]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Location {
    /// One for an object, and two for a stretch.
    pub ends: Vec<End>,
    pub name: Option<String>,
    pub fairways: Vec<String>,
    /// Its `type_code`, such as `LKB`.
    pub kind: Option<String>,
    /// Its `position_code`.
    pub side: Option<String>,
    /// The lines of its `geographic_impact`.
    pub impact: Vec<Vec<Point>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct End {
    /// As written, which may be no valid code.
    pub code: Option<String>,
    /// Longitude and latitude.
    pub position: Option<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Limitation {
    /// Its `limitation_code`, or `ICE`.
    pub code: String,
    pub effect: Effect,
    pub indication: Option<String>,
    /// The level from which its value is measured.
    pub reference: Option<String>,
    pub side: Option<String>,
    /// In the unit that follows, for a value that [`Effect`] does not hold.
    pub value: Option<(f64, String)>,
    /// The names and codes of what an ice report says.
    pub ice: Vec<(String, String)>,
    pub periods: Vec<Period>,
    /// Empty for all ships in both directions.
    pub audiences: Vec<Audience>,
}

/// What a limitation does to a ship.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Closed,
    /// At least one chamber, opening or side stays free.
    PartlyClosed,
    /// Locks are not worked, and bridges do not open.
    NoService,
    /// The same outside its periods, on the days that those name.
    ServiceHours,
    Sizes(Sizes),
    /// At most this many hours.
    Delay(f64),
    /// In km/h.
    SpeedLimit(f64),
    /// It may stop a ship, and does not say which.
    Vague,
    /// The other limitations of its place do not hold for its audience.
    Exemption,
    Advice,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sizes {
    /// The largest that pass, in metres.
    pub limits: Vec<(ShipSize, f64)>,
    /// They are to be taken from what is charted.
    pub is_reduction: bool,
    /// They are the room that there is, which the water level changes, and not a rule.
    pub is_room: bool,
    /// It is enough to fit one such combination of a place.
    pub is_alternative: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShipSize {
    Length,
    Beam,
    Draught,
    AirDraught,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Audience {
    /// `None` for all ships.
    pub group: Option<String>,
    pub direction: Option<Direction>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Upstream,
    Downstream,
}

/// The target groups that a ship belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Groups(u16);

impl Groups {
    const CODES: [&str; 12] =
        ["CDG", "COM", "PAX", "PLE", "CNV", "PUS", "LOA", "SMA", "CND", "MOV", "NMV", "WOC"];

    /// `None` if a code is none of the standard's.
    pub fn of<'a>(codes: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let bit = |code: &str| Self::CODES.iter().position(|it| it.eq_ignore_ascii_case(code));
        codes.into_iter().try_fold(Self(0), |all, code| Some(Self(all.0 | 1 << bit(code)?)))
    }

    pub(crate) fn has(self, code: &str) -> bool {
        Self::of([code]).is_some_and(|one| self.0 & one.0 != 0)
    }
}

impl Notice {
    pub fn is_valid(&self, time: Timestamp) -> bool {
        (self.validity[0]..self.validity[1]).contains(&time)
    }
}

impl End {
    pub(crate) fn isrs(&self) -> Option<Isrs> {
        Isrs::read(self.code.as_deref()?)
    }
}

impl Location {
    /// The kind of work that it is, and whether it is only one chamber or opening of that.
    pub(crate) fn work(&self) -> Option<(LandmarkKind, bool)> {
        match self.kind.as_deref().filter(|_| self.ends.len() == 1)? {
            "LCK" | "SLI" => Some((LandmarkKind::Lock, false)),
            "LKB" => Some((LandmarkKind::Lock, true)),
            "BRI" => Some((LandmarkKind::Bridge, false)),
            "BRO" => Some((LandmarkKind::Bridge, true)),
            _ => None,
        }
    }

    /// Whether every ship that passes its kilometre passes it. A closed berth stops no traffic.
    pub(crate) fn spans_the_fairway(&self) -> bool {
        const ACROSS: [&str; 10] =
            ["RIV", "CAN", "LAK", "FWY", "DMR", "CBR", "TUN", "FLO", "CAB", "PPO"];
        self.work().is_some()
            || self.kind.as_deref().is_none_or(|it| ACROSS.contains(&it))
            || self.ends.len() == 2
                && self.kind.as_deref().is_some_and(|it| ["LCK", "BRI"].contains(&it))
    }
}

impl Limitation {
    /// The first spell in which it holds that ends after a time.
    pub fn spell(&self, after: Timestamp) -> Option<Spell> {
        period::joined(after, |after| {
            self.periods.iter().filter_map(|period| period.spell(after)).min()
        })
    }

    pub fn holds(&self, time: Timestamp) -> bool {
        self.periods.iter().any(|it| it.spell(time).is_some_and(|[start, _]| start <= time))
    }

    /// Whether a time lies between the first start and the last end of a period.
    pub(super) fn spans(&self, time: Timestamp) -> bool {
        self.periods.iter().filter_map(Period::span).any(|[from, to]| (from..to).contains(&time))
    }

    /// Whether it depends on something that senc cannot know, such as fog.
    pub fn is_conditional(&self) -> bool {
        self.periods.iter().any(Period::is_conditional)
    }
}
