//! Writing a planned voyage as a file for a chart plotter or an ECDIS.

mod gpx;
mod rtz;
#[cfg(test)]
mod tests;

use std::io;

pub use gpx::to_gpx;
use jiff::Timestamp;
use quick_xml::events::{BytesDecl, Event};
pub use rtz::to_rtz;
use senc_model::units::rounded;

type Writer = quick_xml::Writer<Vec<u8>>;

/// A voyage along rhumb lines.
#[derive(Clone, Debug, Default)]
pub struct Plan {
    pub name: String,
    pub description: String,
    /// At least one.
    pub waypoints: Vec<Waypoint>,
    /// Locks, bridges and findings along the way. RTZ has no place for them.
    pub marks: Vec<Waypoint>,
}

#[derive(Clone, Debug, Default)]
pub struct Waypoint {
    /// Longitude, on any copy of the world, and latitude.
    pub position: [f64; 2],
    pub name: Option<String>,
    pub description: Option<String>,
    /// That of the first waypoint is the departure.
    pub eta: Option<Timestamp>,
    /// In km/h, of the leg that leads to it.
    pub speed: Option<f64>,
}

fn document(root: impl FnOnce(&mut Writer) -> io::Result<()>) -> String {
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    let declared = writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)));
    declared.and_then(|()| root(&mut writer)).expect("writing to memory cannot fail");
    String::from_utf8_lossy(writer.get_ref()).into_owned() + "\n"
}

/// The attributes of a position, to a millimetre, since a barge has centimetres to spare in a lock.
fn position([lon, lat]: [f64; 2]) -> [(&'static str, Option<String>); 2] {
    // Both schemas stop short of 180° east, so rounding must not end there.
    let lon = rounded((lon + 180.0).rem_euclid(360.0) - 180.0, 8);
    let lon = if lon < 180.0 { lon } else { -180.0 };
    [("lat", Some(format!("{lat:.8}"))), ("lon", Some(format!("{lon:.8}")))]
}

/// In whole seconds, which is all that some plotters read.
fn time(moment: Timestamp) -> String {
    format!("{moment:.0}")
}

/// Text from a chart as one line, without the characters that XML cannot hold.
fn plain(text: &str) -> String {
    let fit = |character: char| match character {
        '\t' | '\n' => Some(' '),
        '\u{fffe}' | '\u{ffff}' => None,
        _ => Some(character).filter(|it| !it.is_control()),
    };
    text.chars().filter_map(fit).collect()
}

/// Begins an element with those of the attributes that have a value.
fn element<'a>(
    writer: &'a mut Writer,
    name: &'a str,
    attributes: &[(&str, Option<String>)],
) -> quick_xml::ElementWriter<'a, Vec<u8>> {
    attributes.iter().fold(writer.create_element(name), |element, (name, value)| match value {
        Some(value) => element.with_attribute((*name, plain(value).as_str())),
        None => element,
    })
}
