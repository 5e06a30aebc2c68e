//! All the English of a route check's findings. The names of classes and rules are the catalogue's.

use senc_model::{Catalogue, Class};
use senc_navigation::check::{Bottom, Cause, Dimension, Finding, LegalSize, Restricted};
use senc_navigation::waterways::Chamber;

pub(super) fn message(finding: &Finding, catalogue: &Catalogue) -> String {
    Vec::from_iter(finding.causes().map(|cause| sentence(cause, catalogue))).join("; ")
}

fn sentence(cause: &Cause, catalogue: &Catalogue) -> String {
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
