//! Where a notice says that it holds.

use senc_model::mercator;
use senc_model::plane::Point;
use wkt::Wkt;
use wkt::types::{LineString, Polygon};

use super::Flaw;
use super::fields::{Context, code, text};
use crate::coordinates;
use crate::notices::notice::{End, Location};
use crate::waterways::Isrs;
use crate::xml::Element;

/// From a `geo_object` or its parent in 4.0, and a `network_part` or an `object` since.
pub(super) fn read(place: &Element, context: &mut Context) -> Location {
    let place = place.child("geo_object").unwrap_or(place);
    let points = ["geo_location", "geo_location_from", "geo_location_to"];
    let points = Vec::from_iter(points.iter().filter_map(|it| place.child(it)));
    let spots = Vec::from_iter(points.iter().filter_map(|it| it.child("location")));
    let codes = place.children("id").map(Some).chain(spots.iter().map(|it| it.child("isrs_code")));
    let positions =
        place.children("coordinate").map(Some).chain(spots.iter().map(|it| it.child("coordinate")));
    let (codes, positions) = (Vec::from_iter(codes), Vec::from_iter(positions));
    let end = |index: usize| End {
        code: codes.get(index).copied().flatten().and_then(|it| isrs(it, context)),
        position: positions.get(index).copied().flatten().and_then(|it| position(it, context)),
    };
    let mut ends = Vec::from_iter((0..codes.len().max(positions.len()).clamp(1, 2)).map(end));
    ends.dedup();
    let names =
        points.iter().filter_map(|it| it.child("localisation_name")?.text_of("object_name"));
    let mut names = Vec::from_iter(names);
    names.dedup();
    let impact = place.child("geographic_impact").filter(|it| it.text().is_some());
    Location {
        ends,
        name: text(place, "name").or((!names.is_empty()).then(|| names.join(" – "))),
        fairways: place
            .children("fairway_name")
            .filter_map(Element::text)
            .map(str::to_owned)
            .collect(),
        kind: code(place, "type_code").or_else(|| code(spots.first()?, "type_code")),
        side: code(place, "position_code").filter(|it| it != "AL"),
        impact: impact.map(|it| lines(it, context)).unwrap_or_default(),
    }
}

fn isrs(element: &Element, context: &mut Context) -> Option<String> {
    let text = element.text()?;
    if Isrs::read(text).is_none() {
        context.forgive(element, Flaw::NoCode(text.to_owned()));
    }
    Some(text.to_owned())
}

fn position(element: &Element, context: &mut Context) -> Option<[f64; 2]> {
    let [lat, lon] = ["lat", "long"].map(|name| element.text_of(name).unwrap_or_default());
    let text = format!("{lon}, {lat}");
    let position = coordinates::read(&text).filter(|it| coordinates::is_on_the_map(*it));
    if position.is_none() {
        context.forgive(element, Flaw::NoPosition(format!("{lat} {lon}")));
    }
    // Services fill in zeros for a position that they lack.
    position.filter(|it| *it != [0.0; 2])
}

fn lines(element: &Element, context: &mut Context) -> Vec<Vec<Point>> {
    let points = |line: &LineString<f64>| -> Option<Vec<Point>> {
        let positions = line.coords().iter().map(|it| [it.x, it.y]);
        positions.map(|it| coordinates::is_on_the_map(it).then(|| mercator::to_world(it))).collect()
    };
    let outer = |area: &Polygon<f64>| points(area.rings().first()?);
    // A collection could be nested without end.
    let text = element.text().filter(|it| !it.to_ascii_uppercase().contains("COLLECTION"));
    let lines: Option<Vec<Vec<Point>>> = match text.and_then(|it| it.parse().ok()) {
        Some(Wkt::LineString(line)) => points(&line).map(|it| vec![it]),
        Some(Wkt::MultiLineString(all)) => all.line_strings().iter().map(points).collect(),
        Some(Wkt::Polygon(area)) => outer(&area).map(|it| vec![it]),
        Some(Wkt::MultiPolygon(all)) => all.polygons().iter().map(outer).collect(),
        Some(Wkt::Point(_) | Wkt::MultiPoint(_)) => Some(Vec::new()),
        _ => None,
    };
    if lines.is_none() {
        context.forgive(element, Flaw::NoShape);
    }
    lines.into_iter().flatten().filter(|it| it.len() > 1).collect()
}
