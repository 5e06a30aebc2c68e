//! The route of RTZ 1.0 to 1.2.

use std::collections::HashMap;

use senc_model::units::METRES_PER_NAUTICAL_MILE;

use super::xml::Element;
use super::{BadFile, Fault, Field, Listed, Place, position};
use crate::route::pieces::Line;
use crate::route::{Corridor, KMH_PER_KNOT, Step};

pub(super) fn route(route: &Element) -> Result<Listed, BadFile> {
    if let Some(version) = route.attribute("version").filter(|it| it.split('.').next() != Some("1"))
    {
        return Err(wrong(Field::Version, version).at(route.place()));
    }
    let Some(list) = route.only("waypoints")? else {
        return Err(Fault::OtherFormat { root: Some(route.name.clone()) }.at(route.place()));
    };
    let defaults = match list.only("defaultWaypoint")? {
        Some(waypoint) => with_leg(Step::default(), waypoint)?,
        None => Step::default(),
    };
    let speeds = speeds(route, list);
    let mut steps = Vec::new();
    for waypoint in list.children("waypoint") {
        let at = waypoint.only("position")?.unwrap_or(waypoint);
        let position = position(at).map_err(|fault| fault.at(place(at, waypoint)))?;
        let speed = waypoint.attribute("id").and_then(|id| speeds.get(id).copied());
        let step = Step { position, speed, ..defaults };
        // A leg leads to its waypoint, so that of the first means nothing.
        let step = if steps.is_empty() { step } else { with_leg(step, waypoint)? };
        steps.push((place(waypoint, waypoint), step));
    }
    let name = route.children("routeInfo").find_map(|info| info.attribute("routeName"));
    Ok(Listed { name: name.map(str::to_owned), entry: None, steps })
}

/// A step, changed by what a waypoint's leg states.
fn with_leg(step: Step, waypoint: &Element) -> Result<Step, BadFile> {
    let Some(leg) = waypoint.only("leg")? else { return Ok(step) };
    let refuse = |field, found| wrong(field, found).at(place(leg, waypoint));
    let line = match leg.attribute(Field::Geometry.name()) {
        None => step.line,
        Some(word) if word.eq_ignore_ascii_case("Loxodrome") => Line::Rhumb,
        Some(word) if word.eq_ignore_ascii_case("Orthodrome") => Line::Geodesic,
        Some(word) => return Err(refuse(Field::Geometry, word)),
    };
    let metres = |field: Field, default| {
        let Some(text) = leg.attribute(field.name()) else { return Ok(default) };
        let miles = text.parse().ok().filter(|it| (0.0..=Field::WIDEST_LIMIT).contains(it));
        miles.map(|it: f64| it * METRES_PER_NAUTICAL_MILE).ok_or_else(|| refuse(field, text))
    };
    let corridor = Corridor {
        port: metres(Field::PortLimit, step.corridor.port)?,
        starboard: metres(Field::StarboardLimit, step.corridor.starboard)?,
    };
    Ok(Step { line, corridor, ..step })
}

/// The km/h on the leg to each waypoint's id, from the first schedule that has any.
fn speeds<'a>(route: &'a Element, list: &Element) -> HashMap<&'a str, f64> {
    let mut uses = HashMap::<_, usize>::new();
    for id in list.children("waypoint").filter_map(|it| it.attribute("id")) {
        *uses.entry(id).or_default() += 1;
    }
    let speed = |element: &'a Element| {
        let id = element.attribute("waypointId").filter(|id| uses.get(id) == Some(&1))?;
        let speed = element.attribute("speed")?.parse::<f64>().ok()? * KMH_PER_KNOT;
        (speed > 0.0 && speed.is_finite()).then_some((id, speed))
    };
    let of_schedule = |schedule: &'a Element| -> HashMap<_, _> {
        // What was calculated comes last, and so replaces what was asked for.
        let parts = schedule.children("manual").chain(schedule.children("calculated"));
        // Version 1.0 misspells the name.
        let elements = parts
            .flat_map(|it| it.children("scheduleElement").chain(it.children("sheduleElement")));
        elements.filter_map(speed).collect()
    };
    let schedules = route.children("schedules").flat_map(|it| it.children("schedule"));
    schedules.map(of_schedule).find(|speeds| !speeds.is_empty()).unwrap_or_default()
}

fn place(part: &Element, waypoint: &Element) -> Place {
    part.place_in(waypoint.attribute("id").or(waypoint.attribute("name")))
}

fn wrong(field: Field, found: &str) -> Fault {
    Fault::Value { field, found: found.to_owned() }
}
