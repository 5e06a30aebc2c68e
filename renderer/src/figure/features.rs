//! What a user draws on top of a chart: GeoJSON geometries, with simplestyle and ship properties.

use std::ops::RangeInclusive;

use geojson::{GeometryValue, Position};
use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point};
use serde_json::Value;

use super::geojson::{Node, read_geometries};
use crate::Invalid;

/// What errors call the whole document.
const DOCUMENT: &str = "the GeoJSON";
const MOST_FEATURES: usize = 5000;
const MOST_POSITIONS: usize = 100_000;
const LONGEST_TITLE: usize = 100;
/// AIS sends this for a heading that it does not have.
const NO_HEADING: f64 = 511.0;

/// One point, line or polygon. A GeoJSON feature with several becomes several.
#[derive(Clone)]
pub(super) struct Feature {
    pub(super) geometry: Geometry,
    pub(super) style: Style,
}

/// In world units.
#[derive(Clone)]
pub(super) enum Geometry {
    Point(Point),
    Line(Vec<Point>),
    Polygon(Vec<Vec<Point>>),
}

/// A colour that is not given is taken from the colour table.
#[derive(Clone)]
pub(super) struct Style {
    pub(super) title: String,
    pub(super) marker_colour: Option<[u8; 3]>,
    /// The radius of a marker's head, in pixels.
    pub(super) marker_radius: f64,
    /// A letter or a number to print on the marker.
    pub(super) marker_text: String,
    pub(super) stroke: Option<[u8; 3]>,
    pub(super) stroke_opacity: f64,
    pub(super) stroke_width: f64,
    pub(super) fill: Option<[u8; 3]>,
    pub(super) fill_opacity: f64,
    /// A point that has one is a ship.
    pub(super) heading: Option<f64>,
    /// A ship's outline in metres from its position, with the bow up. Empty if its size is unknown.
    pub(super) hull: Vec<Point>,
}

impl Feature {
    /// Points in world units that a view must hold to show it whole.
    pub(super) fn extent(&self) -> Vec<Point> {
        match &self.geometry {
            Geometry::Point(at) => self.hull().into_iter().chain([*at]).collect(),
            Geometry::Line(points) => points.clone(),
            Geometry::Polygon(rings) => rings.concat(),
        }
    }

    /// A ship's outline in world units.
    pub(super) fn hull(&self) -> Vec<Point> {
        let (Geometry::Point(at), Some(heading)) = (&self.geometry, self.style.heading) else {
            return Vec::new();
        };
        let units = mercator::units_per_metre(mercator::to_degrees(*at)[1]);
        let place = |metres| plane::add(*at, plane::times(plane::turned(metres, heading), units));
        self.style.hull.iter().copied().map(place).collect()
    }
}

pub(super) fn read(text: &[u8]) -> Result<Vec<Feature>, Invalid> {
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let mut builder = Builder::default();
    read_geometries(
        text,
        DOCUMENT,
        &|properties| properties.style(),
        &mut |value, node, style| builder.add(value, node, style),
    )?;
    Ok(builder.features)
}

/// Projects geometries, and keeps their number and their positions within the limits.
#[derive(Default)]
struct Builder {
    features: Vec<Feature>,
    positions: usize,
}

impl Builder {
    fn add(&mut self, value: GeometryValue, node: &Node, style: &Style) -> Result<(), Invalid> {
        let at = &node.member("coordinates");
        let geometries = match value {
            GeometryValue::Point { coordinates } => vec![self.point(&coordinates, at)?],
            GeometryValue::LineString { coordinates } => vec![self.line(&coordinates, at)?],
            GeometryValue::Polygon { coordinates } => vec![self.polygon(&coordinates, at)?],
            GeometryValue::MultiPoint { coordinates } => {
                each(&coordinates, at, 0, |part, at| self.point(part, at))?
            }
            GeometryValue::MultiLineString { coordinates } => {
                each(&coordinates, at, 0, |part, at| self.line(part, at))?
            }
            GeometryValue::MultiPolygon { coordinates } => {
                each(&coordinates, at, 0, |part, at| self.polygon(part, at))?
            }
            // The reader hands over a collection's members, and never the collection.
            GeometryValue::GeometryCollection { .. } => Vec::new(),
        };
        let count = self.features.len() + geometries.len();
        within_limit(count, MOST_FEATURES, "points, lines and polygons")?;
        let styled = |geometry| Feature { geometry, style: style.clone() };
        self.features.extend(geometries.into_iter().map(styled));
        Ok(())
    }

    fn point(&mut self, position: &Position, at: &Node) -> Result<Geometry, Invalid> {
        self.project(position, at).map(Geometry::Point)
    }

    fn line(&mut self, positions: &[Position], at: &Node) -> Result<Geometry, Invalid> {
        self.path(positions, at, 2).map(Geometry::Line)
    }

    fn polygon(&mut self, rings: &[Vec<Position>], at: &Node) -> Result<Geometry, Invalid> {
        each(rings, at, 1, |ring, at| self.path(ring, at, 3)).map(Geometry::Polygon)
    }

    /// Each segment takes the short way round, so that a route can cross 180°.
    fn path(&mut self, all: &[Position], at: &Node, least: usize) -> Result<Vec<Point>, Invalid> {
        let mut previous_x = None;
        each(all, at, least, |position, at| {
            let [x, y] = self.project(position, at)?;
            let step = previous_x.map_or(0.0, |previous: f64| previous - x);
            // A side from 180° W to 180° E is meant to span the world.
            let laps = if step.abs() == WORLD { 0.0 } else { (step / WORLD).round() };
            Ok([*previous_x.insert(x + laps * WORLD), y])
        })
    }

    fn project(&mut self, position: &Position, at: &Node) -> Result<Point, Invalid> {
        self.positions += 1;
        within_limit(self.positions, MOST_POSITIONS, "positions")?;
        match *position.as_slice() {
            [lon, lat] if lon.abs() <= 360.0 && lat.abs() <= 90.0 => {
                Ok(mercator::to_world([lon, lat]))
            }
            _ => Err(at.invalid("[longitude, latitude] in degrees")),
        }
    }
}

/// Converts each of `least` or more items, which were read from the array `at`.
fn each<T, U>(
    items: &[T],
    at: &Node,
    least: usize,
    mut convert: impl FnMut(&T, &Node) -> Result<U, Invalid>,
) -> Result<Vec<U>, Invalid> {
    if items.len() < least {
        return Err(at.invalid(&format!("an array of {least} or more")));
    }
    items.iter().enumerate().map(|(index, item)| convert(item, &at.item(index))).collect()
}

fn within_limit(count: usize, most: usize, what: &str) -> Result<(), Invalid> {
    if count > most {
        return Err(Invalid::new(DOCUMENT, "more", format!("at most {most} {what}")));
    }
    Ok(())
}

/// Reading a feature's properties.
impl Node<'_> {
    /// Reads a member, unless it is absent or null. Editors write numbers as strings too, so both
    /// arrive as text.
    fn property<T>(
        &self,
        name: &str,
        accepts: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Invalid> {
        let value = match &self.value()[name] {
            Value::Null => return Ok(None),
            Value::String(text) => read(text),
            other => read(&other.to_string()),
        };
        value.map(Some).ok_or_else(|| self.member(name).invalid(accepts))
    }

    fn number(&self, name: &str, range: RangeInclusive<f64>) -> Result<Option<f64>, Invalid> {
        let accepts = format!("a number from {} to {}", range.start(), range.end());
        self.property(name, &accepts, |text| text.parse().ok().filter(|it| range.contains(it)))
    }

    fn colour(&self, name: &str) -> Result<Option<[u8; 3]>, Invalid> {
        self.property(name, "a colour as #rgb or #rrggbb", |text| {
            let digits =
                text.trim_start_matches('#').chars().map(|it| Some(it.to_digit(16)? as u8));
            match digits.collect::<Option<Vec<u8>>>()?[..] {
                [red, green, blue] => Some([red, green, blue].map(|digit| digit * 17)),
                ref six @ [_, _, _, _, _, _] => {
                    Some([0, 2, 4].map(|at| six[at] * 16 + six[at + 1]))
                }
                _ => None,
            }
        })
    }

    fn style(&self) -> Result<Style, Invalid> {
        let text = |name| self.property(name, "text", |text| Some(text.to_owned()));
        let radius = self.property("marker-size", "small, medium or large", |size| {
            let sizes = [("small", 6.0), ("medium", 9.0), ("large", 12.0)];
            sizes.into_iter().find(|(name, _)| *name == size).map(|(_, radius)| radius)
        })?;
        let heading = self.property("heading", "degrees from 0 to 360", |text| {
            text.parse().ok().filter(|it| (0.0..=360.0).contains(it) || *it == NO_HEADING)
        })?;
        // A voyage or a route check can be posted as it was answered.
        let is_finding = ["kind", "verdict", "code"].iter().all(|it| self.value()[it].is_string());
        let finding = if is_finding { text("name")?.or(text("message")?) } else { None };
        Ok(Style {
            title: text("title")?
                .or(finding)
                .unwrap_or_default()
                .chars()
                .take(LONGEST_TITLE)
                .collect(),
            marker_colour: self.colour("marker-color")?,
            marker_radius: radius.unwrap_or(9.0),
            // A longer one names an icon, and there are none.
            marker_text: text("marker-symbol")?
                .filter(|it| it.chars().count() <= 2)
                .unwrap_or_default(),
            stroke: self.colour("stroke")?,
            stroke_opacity: self.number("stroke-opacity", 0.0..=1.0)?.unwrap_or(1.0),
            stroke_width: self.number("stroke-width", 0.0..=64.0)?.unwrap_or(3.0),
            fill: self.colour("fill")?,
            fill_opacity: self.number("fill-opacity", 0.0..=1.0)?.unwrap_or(0.25),
            heading: heading.filter(|heading| *heading != NO_HEADING),
            // Without a heading, `length` may well be a route's.
            hull: if heading.is_some() { self.hull()? } else { Vec::new() },
        })
    }

    fn hull(&self) -> Result<Vec<Point>, Invalid> {
        // AIS sends 0 for a size that it does not have.
        let size = |name| Ok(self.number(name, 0.0..=1000.0)?.filter(|metres| *metres > 0.0));
        let (Some(length), Some(beam)) = (size("length")?, size("beam")?) else {
            return Ok(Vec::new());
        };
        let bow = -self.number("to_bow", 0.0..=length)?.unwrap_or(length / 2.0);
        let port = -self.number("to_port", 0.0..=beam)?.unwrap_or(beam / 2.0);
        let (stern, starboard, shoulder) =
            (bow + length, port + beam, bow + beam.min(length / 4.0));
        let stem = [port.midpoint(starboard), bow];
        Ok(vec![stem, [starboard, shoulder], [starboard, stern], [port, stern], [port, shoulder]])
    }
}
