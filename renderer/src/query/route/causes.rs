//! What a finding says. The names of classes and rules are the catalogue's.

use senc_charts::attachments::Service;
use senc_model::{Catalogue, Class};
use senc_navigation::check::{Bottom, Cause, Dimension, Finding, LegalSize, Restricted};
use senc_navigation::waterways::Chamber;

use crate::locale::{Locale, say};
use crate::query::notices;

pub(super) struct Speaker<'a> {
    pub(super) catalogue: &'a Catalogue,
    pub(super) locale: &'a Locale,
}

impl Speaker<'_> {
    pub(super) fn message(&self, finding: &Finding, service: Option<&Service>) -> String {
        let locale = self.locale;
        let mut parts = Vec::from_iter(finding.causes().map(|cause| self.sentence(cause).1));
        let chamber = finding.chamber().and_then(|it| it.name.as_ref());
        if let Some(name) = chamber.filter(|it| Some(*it) != finding.name.as_ref()) {
            parts.insert(0, say!(locale, "chamber {name}", name));
        }
        parts.extend(match service {
            Some(Service::OpensAt(time)) => Some(say!(locale, "closed until {time}", time)),
            Some(Service::Expired(day)) => {
                Some(say!(locale, "its schedule expired on {day}, and is not used", day))
            }
            Some(Service::Never) => Some(say!(locale, "its schedule has no further service")),
            _ => None,
        });
        parts.join("; ")
    }

    /// Why a chamber or a span is not clear.
    pub(super) fn reason(&self, finding: &Finding) -> String {
        let message = self.message(finding, None);
        match finding.name.as_ref().filter(|_| finding.is_bridge()) {
            Some(name) => format!("{name}: {message}"),
            None => message,
        }
    }

    /// Its stable code, and its words.
    pub(super) fn sentence(&self, cause: &Cause) -> (&'static str, String) {
        let (locale, noun) = (self.locale, |class: &Class| self.noun(*class));
        match cause {
            Cause::Land => ("land", say!(locale, "land")),
            Cause::Shallow { over, depth, .. } => {
                let thing = match over {
                    Bottom::Bed => say!(locale, "water"),
                    Bottom::Sill => say!(locale, "sill"),
                    Bottom::Floor(class) | Bottom::Obstacle(class) => noun(class),
                };
                ("shallow", say!(locale, "{thing} with a least depth of {depth} m", thing, depth))
            }
            Cause::Obstacle(class) => ("obstacle", noun(class)),
            Cause::ExceptionalStructure(class) => ("exceptional-structure", noun(class)),
            Cause::SubmergedObstacle(class) => (
                "submerged-obstacle",
                say!(locale, "{thing} of unknown depth", thing = noun(class)),
            ),
            Cause::Headroom { class, clearance: None, .. } => (
                "unknown-clearance",
                say!(locale, "{thing} of unknown clearance", thing = noun(class)),
            ),
            Cause::Headroom { class, clearance: Some(metres), air_draught } => {
                let words = say!(
                    locale,
                    "{thing} with a clearance of {metres} m",
                    thing = noun(class),
                    metres
                );
                match air_draught {
                    Some(_) => ("clearance", words),
                    None => (
                        "no-air-draught",
                        format!("{words}; {}", say!(locale, "no air draught is given")),
                    ),
                }
            }
            Cause::LowWhenOpen { open_clearance } => (
                "low-when-open",
                say!(
                    locale,
                    "bridge with a clearance of {metres} m when open",
                    metres = open_clearance
                ),
            ),
            Cause::BridgeOpens { high_enough: true, .. } => {
                ("bridge-opens", say!(locale, "bridge needs opening"))
            }
            Cause::BridgeOpens { high_enough: false, .. } => (
                "unknown-open-clearance",
                say!(locale, "bridge needs opening; whether it opens high enough is unknown"),
            ),
            Cause::GateOpens => ("gate-opens", say!(locale, "gate needs opening")),
            Cause::Width { class, width: Some(metres) } => (
                "width",
                say!(
                    locale,
                    "{thing} with an opening {metres} m wide",
                    thing = noun(class),
                    metres
                ),
            ),
            Cause::Width { class, width: None } => (
                "unknown-width",
                say!(locale, "{thing} with an opening of unknown width", thing = noun(class)),
            ),
            Cause::Lock { chamber, ship_length: Some(_) } => ("lock", self.lock(chamber)),
            Cause::Lock { chamber, ship_length: None } => (
                "no-length",
                format!("{}; {}", self.lock(chamber), say!(locale, "no length is given")),
            ),
            Cause::LegalSize(legal) => ("legal-size", self.legal_size(legal)),
            Cause::Restricted(restricted) => ("restricted", self.restriction(restricted)),
            Cause::Notice(noticed) => ("notice", notices::words::met(locale, noticed)),
            Cause::NoNotices => (
                "no-notices",
                say!(locale, "a source of notices has not answered: closures may be missing"),
            ),
            Cause::Narrows { width } => {
                ("narrows", say!(locale, "the water that is deep enough is {width} m wide", width))
            }
            Cause::TightTurn { longest } => (
                "tight-turn",
                say!(locale, "a turn with room for a ship of up to {longest} m", longest),
            ),
            Cause::TurnsRound { is_in_doubt: false } => {
                ("turns-round", say!(locale, "the ship turns round"))
            }
            Cause::TurnsRound { is_in_doubt: true } => (
                "turns-round-in-doubt",
                say!(locale, "the ship turns round, and is not known to have safe water for that"),
            ),
            Cause::Disjoint => (
                "disjoint",
                say!(locale, "the charts have a gap: no charted water joins these places"),
            ),
            Cause::Avoided => {
                ("avoided", say!(locale, "the only way leads through a place to avoid"))
            }
            Cause::NoWaterway => {
                ("no-waterway", say!(locale, "no charted water leads on from here"))
            }
            Cause::NoBeamGiven => {
                ("no-beam", say!(locale, "no beam is given: only the track itself is checked"))
            }
            Cause::NoDraughtGiven => {
                ("no-draught", say!(locale, "no draught is given: only water that dries is found"))
            }
            Cause::NoChart => ("no-chart", say!(locale, "there is no chart")),
            Cause::BlankChart => {
                ("blank-chart", say!(locale, "the chart has neither water nor land here"))
            }
            Cause::Unsurveyed => ("unsurveyed", say!(locale, "the water is unsurveyed")),
            Cause::UnknownDepth => ("unknown-depth", say!(locale, "the depth is unknown")),
            Cause::NoLiveLevel => (
                "no-live-level",
                say!(locale, "there is no live water level: charted values are used"),
            ),
            Cause::OutOfDate { cell, newer } => (
                "out-of-date",
                say!(locale, "cell {cell} is out of date: {newer} exists", cell, newer),
            ),
        }
    }

    fn noun(&self, class: Class) -> String {
        self.catalogue
            .class(class)
            .map_or_else(|| say!(self.locale, "feature"), |it| self.locale.noun(&it.name))
    }

    fn lock(&self, chamber: &Chamber) -> String {
        let locale = self.locale;
        let metres = |size: Option<f64>| {
            size.map_or_else(|| say!(locale, "unknown"), |size| format!("{size} m"))
        };
        let by = |length, width| {
            say!(locale, "{length} by {width}", length = metres(length), width = metres(width))
        };
        let usable = say!(
            locale,
            "lock with a usable size of {size}",
            size = by(chamber.usable_length, chamber.usable_width)
        );
        match (chamber.length, chamber.width) {
            (None, None) => usable,
            (length, width) => format!(
                "{usable} ({})",
                say!(locale, "{size} between its walls", size = by(length, width))
            ),
        }
    }

    fn legal_size(&self, legal: &LegalSize) -> String {
        let locale = self.locale;
        let limits = legal.limits.iter().map(|(dimension, limit)| {
            let (word, unit) = match dimension {
                Dimension::Length => (say!(locale, "length"), " m"),
                Dimension::Beam => (say!(locale, "beam"), " m"),
                Dimension::Draught => (say!(locale, "draught"), " m"),
                Dimension::Displacement => (say!(locale, "displacement"), ""),
            };
            format!(
                "{word} {}",
                limit.map_or_else(|| say!(locale, "unknown"), |limit| format!("{limit}{unit}"))
            )
        });
        let scope = legal.is_conditional.then(|| say!(locale, "for some ships or cargoes"));
        say!(
            locale,
            "legal limits: {limits}",
            limits = Vec::from_iter(limits.chain(scope)).join(", ")
        )
    }

    fn restriction(&self, restricted: &Restricted) -> String {
        let meaning =
            |&(list, choice): &_| self.catalogue.meaning(list, choice, restricted.edition);
        let mut rules = Vec::from_iter(
            restricted.rules.iter().filter_map(meaning).map(|it| self.locale.word(it).to_owned()),
        );
        rules.extend(restricted.speed_limit.map(|speed| format!("{speed} km/h")));
        rules.extend(
            restricted
                .forbids_entry
                .then(|| say!(self.locale, "no entry, in at least one direction")),
        );
        let noun = self.noun(restricted.class);
        if rules.is_empty() { noun } else { format!("{noun}: {}", rules.join(", ")) }
    }
}
