//! A plan as GPX 1.1.

use std::io;

use quick_xml::events::BytesText;

use super::{Plan, Waypoint, Writer, document, element, plain, position, time};

/// One route, with the marks as loose waypoints. GPX has no place for speeds.
pub fn to_gpx(plan: &Plan) -> String {
    let root =
        [("xmlns", "http://www.topografix.com/GPX/1/1"), ("version", "1.1"), ("creator", "senc")];
    document(|writer| {
        writer.create_element("gpx").with_attributes(root).write_inner_content(|writer| {
            plan.marks.iter().try_for_each(|mark| point(writer, "wpt", mark))?;
            writer.create_element("rte").write_inner_content(|writer| {
                leaf(writer, "name", Some(&plan.name))?;
                leaf(writer, "desc", Some(&plan.description))?;
                plan.waypoints.iter().try_for_each(|waypoint| point(writer, "rtept", waypoint))
            })?;
            Ok(())
        })?;
        Ok(())
    })
}

fn point(writer: &mut Writer, name: &str, point: &Waypoint) -> io::Result<()> {
    element(writer, name, &position(point.position)).write_inner_content(|writer| {
        leaf(writer, "time", point.eta.map(time).as_deref())?;
        leaf(writer, "name", point.name.as_deref())?;
        leaf(writer, "desc", point.description.as_deref())
    })?;
    Ok(())
}

fn leaf(writer: &mut Writer, name: &str, text: Option<&str>) -> io::Result<()> {
    if let Some(text) = text.map(plain).filter(|it| !it.is_empty()) {
        writer.create_element(name).write_text_content(BytesText::new(&text))?;
    }
    Ok(())
}
