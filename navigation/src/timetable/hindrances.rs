//! What a limitation does to one ship on one route, whatever the time.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use senc_charts::Error;
use senc_model::units::{Metres, rounded};
use senc_model::{Levels, Ship, mercator};

use super::meetings::{Meeting, Track};
use crate::check::{self, Cause, Doubt, FindingKind, Hindrance, Report, Verdict};
use crate::notices::{Audience, Direction, Effect, Limitation, Part, ShipSize, Site, Sizes};
use crate::route::Route;
use crate::{Conditions, Navigator};

/// The reference levels of a notice that are taken for the chart's own.
const LOW_WATERS: [&str; 7] = ["LDC", "GLW", "LNW", "RN", "KP", "LCL", "MTL"];
const HIGH_WATERS: [&str; 8] = ["HDC", "HSW", "HNW", "HBO", "RN", "KP", "HCL", "MTH"];
/// A longer delay, in hours, is a slip.
const LONGEST_DELAY: f64 = 1000.0;

pub(super) struct Assessor<'a> {
    pub(super) navigator: &'a Navigator,
    pub(super) conditions: &'a Conditions<'a>,
    pub(super) report: &'a Report,
    pub(super) track: &'a Track<'a>,
    /// By waterway and tens of kilometres: whether those rise downstream.
    pub(super) flows: RefCell<FxHashMap<(&'a str, i64), Option<bool>>>,
}

#[derive(Clone, Copy)]
pub(super) struct Assessment {
    pub(super) hindrance: Hindrance,
    pub(super) doubt: Option<Doubt>,
    /// The metres to spare.
    pub(super) margin: Option<f64>,
}

/// Whether a limitation is for a ship. The surest is the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Concern {
    Sure,
    ByDirection,
    ByGroup,
    None,
}

impl Assessment {
    const FREE: Self = Self::of(Hindrance::None);

    const fn of(hindrance: Hindrance) -> Self {
        Self { hindrance, doubt: None, margin: None }
    }

    fn unless(self, doubt: Option<Doubt>) -> Self {
        Self { doubt: self.doubt.or(doubt), ..self }
    }
}

impl Assessor<'_> {
    /// `None` if it is not for this ship.
    pub(super) fn assess(
        &self,
        (part, site): (&Part, &Site),
        limitation: &Limitation,
        meeting: &Meeting,
    ) -> Result<Option<Assessment>, Error> {
        let doubt = match self.concern(&limitation.audiences, meeting.span)? {
            Concern::None => return Ok(None),
            Concern::ByGroup => Some(Doubt::Group),
            Concern::ByDirection => Some(Doubt::Direction),
            Concern::Sure => None,
        };
        let mut exemptions = part.limitations.iter().filter(|it| it.effect == Effect::Exemption);
        let is_named = |it: &Audience| {
            it.group.as_ref().zip(self.conditions.groups).is_some_and(|(code, own)| own.has(code))
        };
        if exemptions.any(|it| it.audiences.iter().any(is_named)) {
            return Ok(None);
        } else if !part.location.spans_the_fairway() {
            return Ok(Some(Assessment::FREE));
        }
        let assessment = match &limitation.effect {
            Effect::Closed => Assessment::of(Hindrance::Shut),
            Effect::PartlyClosed if part.location.work().is_some() => {
                Assessment::of(Hindrance::Shut)
            }
            Effect::NoService => self.if_served(Hindrance::Shut, meeting.span),
            Effect::ServiceHours if limitation.periods.iter().any(|it| it.repeats()) => {
                self.if_served(Hindrance::OutOfHours, meeting.span)
            }
            Effect::Sizes(sizes) => self.fit(sizes, limitation, part, meeting.span)?,
            Effect::Delay(hours) => {
                Assessment::of(Hindrance::Delay(3600.0 * hours.min(LONGEST_DELAY)))
            }
            Effect::SpeedLimit(speed) => Assessment::of(Hindrance::Speed(speed.max(0.5))),
            Effect::Vague => Assessment::of(Hindrance::Shut).unless(Some(Doubt::Size)),
            _ => Assessment::FREE,
        };
        if assessment.hindrance == Hindrance::None {
            return Ok(Some(assessment));
        }
        let doubts = [
            (!meeting.is_exact).then_some(Doubt::Place),
            (!site.covers(&part.location, limitation)).then_some(Doubt::Part),
            doubt,
            limitation.is_conditional().then_some(Doubt::Time),
        ];
        Ok(Some(doubts.into_iter().fold(assessment, Assessment::unless)))
    }

    fn concern(&self, audiences: &[Audience], span: [f64; 2]) -> Result<Concern, Error> {
        let has_directions = audiences.iter().any(|it| it.direction.is_some());
        let own_way = if has_directions { self.direction(span)? } else { None };
        let concern = |audience: &Audience| {
            let by_group = match (audience.group.as_deref(), self.conditions.groups) {
                (None, _) => Concern::Sure,
                // Those who do not navigate.
                (Some("NNU"), _) => Concern::None,
                (Some(code), Some(own)) => {
                    if own.has(code) {
                        Concern::Sure
                    } else {
                        Concern::None
                    }
                }
                (Some(_), None) => Concern::ByGroup,
            };
            by_group.max(match (audience.direction, own_way) {
                (Some(_), None) => Concern::ByDirection,
                (Some(named), Some(own)) if named != own => Concern::None,
                _ => Concern::Sure,
            })
        };
        Ok(audiences.iter().map(concern).min().unwrap_or(Concern::Sure))
    }

    fn direction(&self, span: [f64; 2]) -> Result<Option<Direction>, Error> {
        let Some((waterway, km, rises)) = self.track.heading(span) else { return Ok(None) };
        let key = (waterway.name(), (km / 10.0) as i64);
        let known = self.flows.borrow().get(&key).copied();
        let flow = match known {
            Some(flow) => flow,
            None => self.navigator.waterways()?.rises_downstream(
                &self.navigator.charts,
                waterway,
                km,
            )?,
        };
        self.flows.borrow_mut().insert(key, flow);
        Ok(flow.map(|it| if it == rises { Direction::Downstream } else { Direction::Upstream }))
    }

    /// A bridge that is not worked can still be passed beneath.
    fn if_served(&self, hindrance: Hindrance, [from, to]: [f64; 2]) -> Assessment {
        let within = self.report.findings.iter().map(|it| &it.finding);
        let kinds = Vec::from_iter(
            within.filter(|it| it.span[0] <= to && from <= it.span[1]).map(|it| it.kind()),
        );
        if kinds.contains(&FindingKind::Lock) {
            Assessment::of(hindrance)
        } else if kinds.contains(&FindingKind::Opening) {
            Assessment::of(hindrance)
                .unless(self.conditions.ship.air_draught.is_none().then_some(Doubt::Size))
        } else {
            Assessment::FREE
        }
    }

    fn fit(
        &self,
        sizes: &Sizes,
        limitation: &Limitation,
        part: &Part,
        span: [f64; 2],
    ) -> Result<Assessment, Error> {
        let own = self.tightest(sizes, limitation, span)?;
        let others = part
            .limitations
            .iter()
            .filter(|_| sizes.is_alternative && own.hindrance != Hindrance::None);
        for other in others {
            if let Effect::Sizes(sizes @ Sizes { is_alternative: true, .. }) = &other.effect
                && self.tightest(sizes, other, span)?.hindrance == Hindrance::None
            {
                return Ok(Assessment::FREE);
            }
        }
        Ok(own)
    }

    fn tightest(
        &self,
        sizes: &Sizes,
        limitation: &Limitation,
        span: [f64; 2],
    ) -> Result<Assessment, Error> {
        let mut worst = Assessment::FREE;
        for &(size, metres) in &sizes.limits {
            let too_large = Assessment::of(Hindrance::TooLarge(size));
            let mut ship = self.conditions.ship;
            // `None` if it cannot be told, and `Some(None)` if the ship passes with room unknown.
            let margin = match *ship_size(&mut ship, size) {
                Some(own) if sizes.is_reduction => {
                    Some(self.reduced(size, own.get() + metres, span)?)
                }
                Some(own) => self
                    .room(size, metres, sizes, limitation, span)?
                    .map(|it| Some(rounded(it - own.get(), 3))),
                None => None,
            };
            worst = match margin {
                Some(Some(margin)) if margin < 0.0 => {
                    return Ok(Assessment { margin: Some(margin), ..too_large });
                }
                None => too_large.unless(Some(Doubt::Size)),
                Some(margin) if worst.doubt.is_none() => Assessment {
                    margin: margin.into_iter().chain(worst.margin).reduce(f64::min),
                    ..worst
                },
                Some(_) => worst,
            };
        }
        Ok(worst)
    }

    /// A stated depth or height at the level of the day. `None` if it is from a level that the chart
    /// does not use.
    fn room(
        &self,
        size: ShipSize,
        metres: f64,
        sizes: &Sizes,
        limitation: &Limitation,
        span: [f64; 2],
    ) -> Result<Option<f64>, Error> {
        let Some(reference) = limitation.reference.as_deref().filter(|_| sizes.is_room) else {
            return Ok(Some(metres));
        };
        let Conditions { levels, readings, .. } = *self.conditions;
        let position = mercator::to_position(self.track.point(span[0]));
        let gauged = self
            .navigator
            .gauging(levels, readings)?
            .map(|it| it.at_then(position, self.conditions.then(span[0])));
        let levels: Levels = levels.resolve(|| gauged.unwrap_or_default());
        Ok(match size {
            ShipSize::Draught => LOW_WATERS.contains(&reference).then(|| levels.depth(metres)),
            ShipSize::AirDraught => {
                HIGH_WATERS.contains(&reference).then(|| levels.headroom(metres))
            }
            _ => Some(metres),
        })
    }

    /// A ship's margin where there is less room than charted: that of one that is larger by that.
    fn reduced(&self, size: ShipSize, larger: f64, span: [f64; 2]) -> Result<Option<f64>, Error> {
        let positions =
            Vec::from_iter(self.track.part(span).into_iter().map(mercator::to_position));
        let Ok(route) = Route::new(&positions) else { return Ok(None) };
        let clock = self.conditions.clock.map(|clock| move |distance| clock(span[0] + distance));
        let mut conditions =
            Conditions { clock: clock.as_ref().map(|it| it as _), ..*self.conditions };
        *ship_size(&mut conditions.ship, size) = Some(Metres::new(larger));
        let report = check::check(self.navigator, &route, &conditions)?;
        let least = match size {
            ShipSize::Draught => report.least_depth,
            ShipSize::AirDraught => report.least_clearance,
            _ => None,
        };
        // Under a bridge that opens, the least clearance says nothing.
        let spare = least.map(|it| rounded(it.0.metres - larger, 3)).filter(|it| *it >= 0.0);
        let findings = report.findings.into_iter().map(|it| it.finding);
        let is_about_it = |cause: &Cause| match size {
            ShipSize::Draught => matches!(cause, Cause::Shallow { .. }),
            ShipSize::AirDraught => {
                matches!(cause, Cause::Headroom { .. } | Cause::LowWhenOpen { .. })
            }
            _ => matches!(cause, Cause::Width { .. } | Cause::Lock { .. }),
        };
        let blocking =
            findings.filter(|it| it.verdict == Verdict::Blocked && is_about_it(&it.cause));
        Ok(blocking.filter_map(|it| it.margin).reduce(f64::min).or(spare))
    }
}

fn ship_size(ship: &mut Ship, size: ShipSize) -> &mut Option<Metres> {
    match size {
        ShipSize::Length => &mut ship.length,
        ShipSize::Beam => &mut ship.beam,
        ShipSize::Draught => &mut ship.draught,
        ShipSize::AirDraught => &mut ship.air_draught,
    }
}
