//! Reading a route from a GPX or RTZ file, which may be zipped. The content tells which it is.
//!
//! A fault that leaves the track or its corridor in doubt refuses the file. Any other is passed over.

mod archive;
mod fault;
mod gpx;
mod rtz;
#[cfg(test)]
mod tests;
mod xml;

pub use fault::{BadFile, Fault, Field, Limit, Place};
use senc_model::mercator::MAX_LATITUDE;
use senc_model::text;
use xml::Element;

use super::pieces::Pieces;
use super::{Route, Step};

/// One of the routes in a file, as it is listed there.
struct Listed {
    name: Option<String>,
    /// The file within a zip.
    entry: Option<String>,
    steps: Vec<(Place, Step)>,
}

/// Whether some bytes begin as XML or a zip does, and so are no GeoJSON.
pub fn is_file(bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(1024)];
    archive::is_zip(bytes) || text::decode(head).trim_start().starts_with('<')
}

/// The only route in a file, or the one that `choice` gives the name or the number of.
pub fn from_file(bytes: &[u8], choice: Option<&str>) -> Result<Route, BadFile> {
    Limit::Bytes.check(bytes.len())?;
    let routes = match archive::is_zip(bytes) {
        true => archive::routes(bytes)?,
        false => routes(bytes)?,
    };
    let Listed { name, entry, steps } = choose(routes, choice)?;
    let route = join(steps).map_err(|bad| bad.within(entry))?;
    Ok(Route { name, ..route })
}

/// All that one XML document lists, which is at least one.
fn routes(bytes: &[u8]) -> Result<Vec<Listed>, BadFile> {
    let root = xml::parse(&text::decode_lines(bytes))?;
    match root.name.as_str() {
        "gpx" => gpx::routes(&root),
        "route" => Ok(vec![rtz::route(&root)?]),
        _ => Err(Fault::OtherFormat { root: Some(root.name.clone()) }.at(root.place())),
    }
}

fn choose(mut routes: Vec<Listed>, choice: Option<&str>) -> Result<Listed, Fault> {
    let number = choice.and_then(|it| it.parse().ok()).filter(|it| (1..=routes.len()).contains(it));
    let wanted = choice.map(str::to_lowercase);
    let is_wanted = |name: &Option<String>| name.as_deref().map(str::to_lowercase) == wanted;
    let fits = |&index: &usize| match number {
        Some(number) => index + 1 == number,
        None => {
            wanted.is_none() || is_wanted(&routes[index].name) || is_wanted(&routes[index].entry)
        }
    };
    match Vec::from_iter((0..routes.len()).filter(fits))[..] {
        [only] => Ok(routes.swap_remove(only)),
        _ => Err(Fault::WhichRoute {
            choice: choice.map(str::to_owned),
            names: routes.into_iter().map(|route| route.name.or(route.entry)).collect(),
        }),
    }
}

fn join(steps: Vec<(Place, Step)>) -> Result<Route, BadFile> {
    Limit::Waypoints.check(steps.len())?;
    let mut pieces = Pieces::default();
    for (place, step) in steps {
        pieces.add(step).map_err(|bad| Fault::Route(bad).at(place))?;
    }
    Ok(pieces.finish().map_err(Fault::Route)?)
}

/// Both formats give a position as the attributes `lon` and `lat`.
fn position(element: &Element) -> Result<[f64; 2], Fault> {
    let degrees = |field: Field, most: f64| {
        let text = element.attribute(field.name()).unwrap_or_default();
        let number = text.parse().ok().filter(|it: &f64| it.abs() <= most);
        number.ok_or_else(|| Fault::Value { field, found: text.to_owned() })
    };
    // Some programs count on past 180°.
    Ok([degrees(Field::Longitude, 360.0)?, degrees(Field::Latitude, MAX_LATITUDE)?])
}
