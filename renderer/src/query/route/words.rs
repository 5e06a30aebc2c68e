//! All the English of route checks and voyages. The names of classes and rules are the catalogue's.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use senc_charts::attachments::Service;
use senc_model::units::rounded;
use senc_model::{Catalogue, Class, Level, LevelChoice};
use senc_navigation::Health;
use senc_navigation::check::{Bottom, Cause, Dimension, Finding, LegalSize, Restricted, Verdict};
use senc_navigation::waterways::Chamber;

use super::{RouteReport, Voyage};
use crate::query::notices;

/// An end that moves fewer metres than this is not worth a note.
const NOTEWORTHY_MOVE: f64 = 1.0;
/// How many kinds of doubt a note lists.
const DOUBTS_LISTED: usize = 8;
pub(super) const BLOCKED: &str = "BLOCKED";

pub(super) fn message(
    finding: &Finding,
    service: Option<&Service>,
    catalogue: &Catalogue,
) -> String {
    let mut parts = Vec::from_iter(finding.causes().map(|cause| sentence(cause, catalogue)));
    let chamber = finding.chamber().and_then(|it| it.name.as_ref());
    if let Some(name) = chamber.filter(|it| Some(*it) != finding.name.as_ref()) {
        parts.insert(0, format!("chamber {name}"));
    }
    parts.extend(match service {
        Some(Service::OpensAt(time)) => Some(format!("closed until {time}")),
        Some(Service::Expired(day)) => {
            Some(format!("its schedule expired on {day}, and is not used"))
        }
        Some(Service::Never) => Some("its schedule has no further service".into()),
        _ => None,
    });
    parts.join("; ")
}

/// Why a chamber or a span is not clear.
pub(super) fn reason(finding: &Finding, catalogue: &Catalogue) -> String {
    let message = message(finding, None, catalogue);
    match finding.name.as_ref().filter(|_| finding.is_bridge()) {
        Some(name) => format!("{name}: {message}"),
        None => message,
    }
}

/// A plotter may show no more of a route than its name.
pub(super) fn title(voyage: &Voyage) -> String {
    let places = Vec::from_iter(voyage.places.iter().map(|place| place.name.as_str())).join(" - ");
    if voyage.stop().is_some() { format!("{BLOCKED}: {places}") } else { places }
}

pub(super) fn summary(report: &RouteReport) -> String {
    let (verdict, km) = (report.verdict.name(), report.length / 1000.0);
    format!("Verdict: {verdict}. {km:.1} km in {}.", hours(report.duration.as_secs()))
}

fn hours(seconds: u64) -> String {
    let minutes = (seconds + 30) / 60;
    format!("{} h {:02} min", minutes / 60, minutes % 60)
}

pub(super) fn notes(voyage: &Voyage) -> Vec<String> {
    let moved = voyage.places.iter().filter(|place| place.moved >= NOTEWORTHY_MOVE);
    let moved = moved.map(|it| {
        let why = it.obstacle.as_ref().map(|it| format!(" In the way: {it}.")).unwrap_or_default();
        let to = match it.is_usable {
            true => "water that the ship can use",
            false => "the nearest water, which the ship cannot use",
        };
        format!("{} is moved {:.0} m, to {to}.{why}", it.name, it.moved)
    });
    let stop = voyage.stop().map(|it| format!("The ship is stopped {}.", obstacle(it)));
    let worse =
        voyage.worse.iter().map(|it| format!("Further on, it would be stopped {}.", obstacle(it)));
    let shortcut = voyage.shortcut.iter().map(|(metres, stop)| {
        format!("A way of {:.1} km is closed {}.", metres / 1000.0, obstacle(stop))
    });
    let avoided = voyage.avoided.iter().map(|it| {
        format!(
            "The track goes round {}, which gets further or arrives sooner: {}.",
            place(it),
            it.message
        )
    });
    moved
        .chain(stop)
        .chain(worse)
        .chain(shortcut)
        .chain(avoided)
        .chain(caveats(&voyage.report))
        .collect()
}

fn place(finding: &super::Finding) -> String {
    let name = finding.name.as_ref().filter(|it| Some(*it) != finding.waterway.as_ref());
    let name = name.map(|name| format!("{name} at ")).unwrap_or_default();
    format!("{name}{}", spot(finding))
}

fn spot(finding: &super::Finding) -> String {
    match (&finding.waterway, finding.km) {
        (Some(waterway), Some(km)) => format!("{waterway} {km:.1}"),
        _ => format!("{:.5},{:.5}", finding.position[0], finding.position[1]),
    }
}

fn obstacle(stop: &super::Finding) -> String {
    let (place, name) =
        (spot(stop), stop.name.as_ref().map(|name| format!(" by {name}")).unwrap_or_default());
    let lack = stop.margin.map(|it| format!(", {} m too little", rounded(-it, 2)));
    format!("at {place}{name}: {}{}", stop.message, lack.unwrap_or_default())
}

/// Why a verdict is unknown, what holds the ship up, and where it may be too kind.
pub(super) fn caveats(report: &RouteReport) -> Vec<String> {
    let mut notes = Vec::from_iter((report.verdict == Verdict::Unknown).then(|| doubts(report)));
    let held = report.findings.iter().filter(|it| it.notice.is_some() && it.call.wait > 0.0);
    notes.extend(held.map(|it| {
        format!("The ship is held {} by {}: {}.", hours(it.call.wait as u64), place(it), it.message)
    }));
    for (health, what) in report.health.into_iter().zip(["gauges", "notices"]) {
        notes.extend(match health {
            Some(Health::Partial) => {
                Some(format!("Some {what} cannot be read, and are not used; /feeds says which."))
            }
            Some(Health::Kept) => {
                Some(format!("A source of {what} fails. Its last good content is used."))
            }
            Some(Health::Missing) => {
                Some(format!("A source of {what} fails, and has nothing that is still good."))
            }
            _ => None,
        });
    }
    let day = report.pace.depart.map(|it| jiff::tz::TimeZone::UTC.to_datetime(it).date());
    if let Some(day) = day.filter(|it| *it != report.date && report.health[1].is_some()) {
        notes.push(format!(
            "Notices are obeyed for a departure on {day}. For another day, give depart."
        ));
    }
    let LevelChoice { water, clearance, .. } = report.level_choice;
    let is_raised = water.fixed().is_none_or(|metres| metres > 0.0);
    if is_raised && clearance == Level::CHARTED && report.least_clearance.is_some() {
        notes.push("water_level changes only depths. Without clearance_level, bridges are as high as charted.".into());
    }
    notes
}

fn doubts(report: &RouteReport) -> String {
    let mut counts = BTreeMap::<&str, usize>::new();
    let unknown = report.findings.iter().filter(|it| it.verdict == Verdict::Unknown);
    unknown.filter(|it| !it.is_in_a_lock).for_each(|it| *counts.entry(&it.crux).or_default() += 1);
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| Reverse(*count));
    let listed = counts.iter().take(DOUBTS_LISTED).map(|(crux, count)| format!("{crux} ({count})"));
    let more = if counts.len() > DOUBTS_LISTED { "; and more" } else { "" };
    format!(
        "Nothing is known to stop the ship. In doubt: {}{more}.",
        Vec::from_iter(listed).join("; ")
    )
}

pub(super) fn sentence(cause: &Cause, catalogue: &Catalogue) -> String {
    let noun = |class: &Class| noun(*class, catalogue);
    match cause {
        Cause::Land => "land".into(),
        Cause::Shallow { over, depth, .. } => {
            let bottom = match over {
                Bottom::Bed => "water".into(),
                Bottom::Sill => "sill".into(),
                Bottom::Floor(class) | Bottom::Obstacle(class) => noun(class),
            };
            format!("{bottom} with a least depth of {depth} m")
        }
        Cause::Obstacle(class) | Cause::ExceptionalStructure(class) => noun(class),
        Cause::SubmergedObstacle(class) => format!("{} of unknown depth", noun(class)),
        Cause::Headroom { class, clearance: None, .. } => {
            format!("{} of unknown clearance", noun(class))
        }
        Cause::Headroom { class, clearance: Some(metres), air_draught: None } => {
            format!("{} with a clearance of {metres} m; no air draught is given", noun(class))
        }
        Cause::Headroom { class, clearance: Some(metres), .. } => {
            format!("{} with a clearance of {metres} m", noun(class))
        }
        Cause::LowWhenOpen { open_clearance } => {
            format!("bridge with a clearance of {open_clearance} m when open")
        }
        Cause::BridgeOpens { high_enough: true, .. } => "bridge needs opening".into(),
        Cause::BridgeOpens { high_enough: false, .. } => {
            "bridge needs opening; whether it opens high enough is unknown".into()
        }
        Cause::GateOpens => "gate needs opening".into(),
        Cause::Width { class, width: Some(metres) } => {
            format!("{} with an opening {metres} m wide", noun(class))
        }
        Cause::Width { class, width: None } => {
            format!("{} with an opening of unknown width", noun(class))
        }
        Cause::Lock { chamber, ship_length: Some(_) } => lock(chamber),
        Cause::Lock { chamber, ship_length: None } => {
            format!("{}; no length is given", lock(chamber))
        }
        Cause::LegalSize(legal) => legal_size(legal),
        Cause::Restricted(restricted) => restriction(restricted, catalogue),
        Cause::Notice(noticed) => notices::words::met(noticed),
        Cause::NoNotices => "a source of notices has not answered: closures may be missing".into(),
        Cause::Narrows { width } => format!("the water that is deep enough is {width} m wide"),
        Cause::TightTurn { longest } => format!("a turn with room for a ship of up to {longest} m"),
        Cause::TurnsRound { is_in_doubt: false } => "the ship turns round".into(),
        Cause::TurnsRound { is_in_doubt: true } => {
            "the ship turns round, and is not known to have safe water for that".into()
        }
        Cause::Disjoint => "the charts have a gap: no charted water joins these places".into(),
        Cause::Avoided => "the only way leads through a place to avoid".into(),
        Cause::NoWaterway => "no charted water leads on from here".into(),
        Cause::NoBeamGiven => "no beam is given: only the track itself is checked".into(),
        Cause::NoDraughtGiven => "no draught is given: only water that dries is found".into(),
        Cause::NoChart => "there is no chart".into(),
        Cause::BlankChart => "the chart has neither water nor land here".into(),
        Cause::Unsurveyed => "the water is unsurveyed".into(),
        Cause::UnknownDepth => "the depth is unknown".into(),
        Cause::NoLiveLevel => "there is no live water level: charted values are used".into(),
        Cause::OutOfDate { cell, newer } => format!("cell {cell} is out of date: {newer} exists"),
    }
}

fn noun(class: Class, catalogue: &Catalogue) -> String {
    catalogue.class(class).map_or("feature", |class| &class.name).to_lowercase()
}

fn lock(chamber: &Chamber) -> String {
    let metres = |size: Option<f64>| size.map_or("unknown".into(), |size| format!("{size} m"));
    let by = |length, width| format!("{} by {}", metres(length), metres(width));
    let usable = by(chamber.usable_length, chamber.usable_width);
    match (chamber.length, chamber.width) {
        (None, None) => format!("lock with a usable size of {usable}"),
        (length, width) => {
            format!("lock with a usable size of {usable} ({} between its walls)", by(length, width))
        }
    }
}

fn legal_size(legal: &LegalSize) -> String {
    let limits = legal.limits.iter().map(|(dimension, limit)| {
        let (word, unit) = match dimension {
            Dimension::Length => ("length", " m"),
            Dimension::Beam => ("beam", " m"),
            Dimension::Draught => ("draught", " m"),
            Dimension::Displacement => ("displacement", ""),
        };
        limit.map_or_else(|| format!("{word} unknown"), |limit| format!("{word} {limit}{unit}"))
    });
    let scope = if legal.is_conditional { ", for some ships or cargoes" } else { "" };
    format!("legal limits: {}{scope}", Vec::from_iter(limits).join(", "))
}

fn restriction(restricted: &Restricted, catalogue: &Catalogue) -> String {
    let meaning = |&(list, choice): &_| catalogue.meaning(list, choice, restricted.edition);
    let mut rules = Vec::from_iter(restricted.rules.iter().filter_map(meaning).map(str::to_owned));
    rules.extend(restricted.speed_limit.map(|speed| format!("{speed} km/h")));
    if restricted.forbids_entry {
        rules.push("no entry, in at least one direction".into());
    }
    let noun = noun(restricted.class, catalogue);
    if rules.is_empty() { noun } else { format!("{noun}: {}", rules.join(", ")) }
}
