//! A plan as RTZ 1.2.

use std::io;

use super::{Plan, Waypoint, Writer, document, element, position, time};
use crate::route::KMH_PER_KNOT;

/// The waypoints and a calculated schedule, without the marks.
pub fn to_rtz(plan: &Plan) -> String {
    // The schema wants two waypoints, even of a ship that cannot leave.
    let count = plan.waypoints.len().max(2);
    let numbered = Vec::from_iter((1..=count).zip(plan.waypoints.iter().cycle()));
    let root = [("xmlns", "http://www.cirm.org/RTZ/1/2"), ("version", "1.2")];
    document(|writer| {
        writer.create_element("route").with_attributes(root).write_inner_content(|writer| {
            info(writer, plan)?;
            within(writer, "waypoints", |writer| {
                numbered.iter().try_for_each(|&(id, it)| waypoint(writer, id, it))
            })?;
            within(writer, "schedules", |writer| schedule(writer, &numbered))
        })?;
        Ok(())
    })
}

fn info(writer: &mut Writer, plan: &Plan) -> io::Result<()> {
    let info = element(writer, "routeInfo", &[("routeName", Some(plan.name.clone()))]);
    if plan.description.is_empty() {
        return info.write_empty().map(drop);
    }
    // RTZ itself has no place for a description.
    let extension =
        [("manufacturer", "senc"), ("name", "description"), ("text", &plan.description)]
            .map(|(name, value)| (name, Some(value.to_owned())));
    info.write_inner_content(|writer| {
        within(writer, "extensions", |it| {
            element(it, "extension", &extension).write_empty().map(drop)
        })
    })?;
    Ok(())
}

fn waypoint(writer: &mut Writer, id: usize, waypoint: &Waypoint) -> io::Result<()> {
    let attributes = [
        ("id", Some(id.to_string())),
        ("revision", Some("0".into())),
        ("name", waypoint.name.clone()),
    ];
    element(writer, "waypoint", &attributes).write_inner_content(|writer| {
        element(writer, "position", &position(waypoint.position)).write_empty()?;
        if id > 1 {
            writer
                .create_element("leg")
                .with_attribute(("geometryType", "Loxodrome"))
                .write_empty()?;
        }
        Ok(())
    })?;
    Ok(())
}

fn schedule(writer: &mut Writer, numbered: &[(usize, &Waypoint)]) -> io::Result<()> {
    let row = |writer: &mut Writer, id: usize, waypoint: &Waypoint| {
        let speed = waypoint.speed.filter(|it| id > 1 && *it >= 0.0 && it.is_finite());
        let attributes = [
            ("waypointId", Some(id.to_string())),
            (if id > 1 { "eta" } else { "etd" }, waypoint.eta.map(time)),
            ("speed", speed.map(|it| format!("{:.3}", it / KMH_PER_KNOT))),
            ("Note", waypoint.description.clone()),
        ];
        element(writer, "scheduleElement", &attributes).write_empty().map(drop)
    };
    writer.create_element("schedule").with_attribute(("id", "1")).write_inner_content(
        |writer| {
            within(writer, "calculated", |writer| {
                numbered.iter().try_for_each(|&(id, it)| row(writer, id, it))
            })
        },
    )?;
    Ok(())
}

fn within(
    writer: &mut Writer,
    name: &str,
    content: impl FnOnce(&mut Writer) -> io::Result<()>,
) -> io::Result<()> {
    writer.create_element(name).write_inner_content(content).map(drop)
}
