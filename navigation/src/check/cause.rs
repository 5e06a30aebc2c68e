//! Why something is in a ship's way, with the numbers that show it. Lengths are in metres.

use senc_model::catalogue::Edition;
use senc_model::datums::Datum;
use senc_model::{Attribute, Catalogue, Class, attribute};

use super::noticed::{Hindrance, Noticed};
use crate::notices::ShipSize;
use crate::waterways::Chamber;

/// What sort of thing a route check has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FindingKind {
    /// Land, or water that is too shallow.
    Shoal,
    /// A rock, a wreck, an obstruction or a structure.
    Danger,
    /// Something overhead that is too low, or of unknown height.
    Clearance,
    /// A bridge or a gate that must open.
    Opening,
    /// A lock chamber.
    Lock,
    /// A narrow opening, a legal limit of size, or a size of the ship that is not given.
    Size,
    /// An area or a sign with rules of its own.
    Restriction,
    /// A gap in the charts, in the water levels or in the notices.
    NoData,
    /// A Notice to Skippers closes the way, or ends the service of a lock or a bridge.
    Closure,
}

impl FindingKind {
    /// Its stable code, such as `no-data`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Shoal => "shoal",
            Self::Danger => "danger",
            Self::Clearance => "clearance",
            Self::Opening => "opening",
            Self::Lock => "lock",
            Self::Size => "size",
            Self::Restriction => "restriction",
            Self::NoData => "no-data",
            Self::Closure => "closure",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Land,
    /// The depth is the least, at the level of the day.
    Shallow {
        over: Bottom,
        depth: f64,
        datum: Option<Datum>,
    },
    /// Something that reaches the surface.
    Obstacle(Class),
    /// Something under water, of unknown depth.
    SubmergedObstacle(Class),
    /// Something overhead that does not open, and is not known to be high enough.
    Headroom {
        class: Class,
        clearance: Option<f64>,
        air_draught: Option<f64>,
    },
    /// A bridge that is too low even when open.
    LowWhenOpen {
        open_clearance: f64,
    },
    /// A bridge that must open. It is `high_enough` if the ship is known to pass then.
    BridgeOpens {
        open_clearance: Option<f64>,
        high_enough: bool,
    },
    GateOpens,
    /// An opening that is not known to be wide enough.
    Width {
        class: Class,
        width: Option<f64>,
    },
    Lock {
        chamber: Chamber,
        ship_length: Option<f64>,
    },
    /// An aqueduct, or another exceptional structure that is no ship lift.
    ExceptionalStructure(Class),
    LegalSize(LegalSize),
    Restricted(Restricted),
    Notice(Box<Noticed>),
    /// The water that is deep enough is only this wide.
    Narrows {
        width: f64,
    },
    /// A turn for which no longer ship has room.
    TightTurn {
        longest: f64,
    },
    /// The ship goes back the way it came. In doubt, its ends sweep water that may not be safe.
    TurnsRound {
        is_in_doubt: bool,
    },
    /// A place that the voyage is to keep away from.
    Avoided,
    /// Land shuts the water in.
    NoWaterway,
    /// Any way, for any ship, leads off the charts.
    Disjoint,
    NoBeamGiven,
    NoDraughtGiven,
    NoChart,
    /// A chart has neither water nor land here.
    BlankChart,
    Unsurveyed,
    UnknownDepth,
    NoLiveLevel,
    /// A source of notices has nothing to give.
    NoNotices,
    OutOfDate {
        cell: String,
        newer: senc_store::Revision,
    },
}

/// What a depth is measured to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bottom {
    /// The bed of the sea or the river.
    Bed,
    /// The sill of a gate.
    Sill,
    /// The floor of a lock or an aqueduct.
    Floor(Class),
    /// The top of a hazard or a structure.
    Obstacle(Class),
}

/// The largest ship that the law allows (`lg_sdm`).
#[derive(Clone, Debug, PartialEq)]
pub struct LegalSize {
    /// Those that the chart states, each with its value unless that is unknown.
    pub limits: Vec<(Dimension, Option<f64>)>,
    /// They hold only for some ships or cargoes.
    pub is_conditional: bool,
    /// The chart's own text (`lg_des`).
    pub conditions: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimension {
    Length,
    Beam,
    Draught,
    Displacement,
}

/// The rules of an area or a sign.
#[derive(Clone, Debug, PartialEq)]
pub struct Restricted {
    pub class: Class,
    /// Choices of RESTRN or `restrn`.
    pub rules: Vec<(Attribute, u32)>,
    /// The edition of the catalogue that says what those mean.
    pub edition: Edition,
    /// In km/h.
    pub speed_limit: Option<f64>,
    /// It is a "no entry" board, which may face the other way.
    pub forbids_entry: bool,
    /// The chart's own text.
    pub information: Option<String>,
}

impl Cause {
    pub fn kind(&self) -> FindingKind {
        use Cause::*;
        match self {
            Shallow { over: Bottom::Obstacle(_), .. } | Obstacle(_) | SubmergedObstacle(_) => {
                FindingKind::Danger
            }
            Land | Shallow { .. } | NoWaterway => FindingKind::Shoal,
            Headroom { .. } | LowWhenOpen { .. } => FindingKind::Clearance,
            BridgeOpens { .. } | GateOpens => FindingKind::Opening,
            Lock { .. } => FindingKind::Lock,
            Width { .. } | LegalSize(_) | NoBeamGiven | NoDraughtGiven => FindingKind::Size,
            Narrows { .. } | TightTurn { .. } | TurnsRound { .. } => FindingKind::Size,
            ExceptionalStructure(_) | Restricted(_) | Avoided => FindingKind::Restriction,
            NoChart | BlankChart | Disjoint | Unsurveyed | UnknownDepth => FindingKind::NoData,
            NoLiveLevel | NoNotices | OutOfDate { .. } => FindingKind::NoData,
            Notice(noticed) => match noticed.hindrance {
                Hindrance::Shut | Hindrance::OutOfHours => FindingKind::Closure,
                Hindrance::TooLarge(ShipSize::Draught) => FindingKind::Shoal,
                Hindrance::TooLarge(ShipSize::AirDraught) => FindingKind::Clearance,
                Hindrance::TooLarge(_) => FindingKind::Size,
                _ => FindingKind::Restriction,
            },
        }
    }

    /// Whether it is the law, and nothing solid.
    pub(crate) fn is_a_rule(&self) -> bool {
        matches!(self, Self::LegalSize(_) | Self::Restricted(_))
    }

    /// What it means to the ship, so that two charts that encode one thing differently agree: with
    /// S-57's codes for their inland copies, and without datums and notes.
    pub(super) fn gist(&self) -> Self {
        /// RESTRN and `restrn` give these choices the same meanings.
        fn is_shared(choice: u32) -> bool {
            matches!(choice, 1..=15 | 27 | 38)
        }
        let to_s57 =
            |class: &mut Class| *class = Catalogue::built_in().twin(*class).unwrap_or(*class);
        let mut gist = self.clone();
        match &mut gist {
            Self::Shallow { over: Bottom::Obstacle(class), datum, .. } => {
                to_s57(class);
                *datum = None;
            }
            Self::Obstacle(class) | Self::SubmergedObstacle(class) => to_s57(class),
            Self::LegalSize(legal) => legal.conditions = None,
            Self::Restricted(restricted) => {
                to_s57(&mut restricted.class);
                (restricted.edition, restricted.information) = (Edition::LATEST, None);
                for (list, _) in restricted.rules.iter_mut().filter(|rule| is_shared(rule.1)) {
                    *list = attribute::RESTRICTION;
                }
            }
            _ => {}
        }
        gist
    }
}
