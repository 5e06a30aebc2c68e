//! Reading the GeoJSON of an overlay, with its simplestyle and ship properties.

use std::ops::RangeInclusive;

use crate::Invalid;

use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point};
use serde_json::Value;

const MOST_FEATURES: usize = 5000;
const MOST_POSITIONS: usize = 100_000;
const LONGEST_TITLE: usize = 100;
/// AIS sends this for a heading that it does not have.
const NO_HEADING: f64 = 511.0;

/// One point, line or polygon. A GeoJSON feature with several becomes several.
pub(super) struct Feature {
    pub(super) geometry: Geometry,
    pub(super) style: Style,
}

/// In world units.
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
    let root = serde_json::from_slice(text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text))
        .map_err(|cause| Invalid::new("the GeoJSON", cause, "well-formed JSON"))?;
    let (root, mut reader) = (Node { value: &root, path: String::new() }, Reader::default());
    reader.object(&root, &root.member("properties").style()?)?;
    Ok(reader.features)
}

#[derive(Default)]
struct Reader {
    features: Vec<Feature>,
    positions: usize,
}

impl Reader {
    fn object(&mut self, node: &Node, style: &Style) -> Result<(), Invalid> {
        let kind = node.member("type");
        let mut each = |name, style| {
            node.member(name).items(0)?.try_for_each(|item| self.object(&item, style))
        };
        match kind.value.as_str().unwrap_or_default() {
            "FeatureCollection" => each("features", style),
            "GeometryCollection" => each("geometries", style),
            "Feature" if node.value["geometry"].is_null() => Ok(()),
            "Feature" => self.object(&node.member("geometry"), &node.member("properties").style()?),
            name => {
                let coordinates = node.member("coordinates");
                match name.strip_prefix("Multi") {
                    None => self.add(name, &kind, &coordinates, style),
                    Some(name) => coordinates
                        .items(0)?
                        .try_for_each(|part| self.add(name, &kind, &part, style)),
                }
            }
        }
    }

    fn add(&mut self, name: &str, kind: &Node, part: &Node, style: &Style) -> Result<(), Invalid> {
        let geometry = match name {
            "Point" => Geometry::Point(self.position(part)?),
            "LineString" => Geometry::Line(self.line(part, 2)?),
            "Polygon" => {
                let rings = part.items(1)?.map(|ring| self.line(&ring, 3));
                Geometry::Polygon(rings.collect::<Result<_, _>>()?)
            }
            _ => return Err(kind.invalid("a GeoJSON type")),
        };
        self.features.push(Feature { geometry, style: style.clone() });
        within_limit(self.features.len(), MOST_FEATURES, "points, lines and polygons")
    }

    /// Each segment takes the short way round, so that a route can cross 180°.
    fn line(&mut self, node: &Node, least: usize) -> Result<Vec<Point>, Invalid> {
        let mut line: Vec<Point> = Vec::new();
        for item in node.items(least)? {
            let [x, y] = self.position(&item)?;
            let step = line.last().map_or(0.0, |last| last[0] - x);
            // A side from 180° W to 180° E is meant to span the world.
            let laps = if step.abs() == WORLD { 0.0 } else { (step / WORLD).round() };
            line.push([x + laps * WORLD, y]);
        }
        Ok(line)
    }

    fn position(&mut self, node: &Node) -> Result<Point, Invalid> {
        self.positions += 1;
        within_limit(self.positions, MOST_POSITIONS, "positions")?;
        match [0, 1].map(|axis| node.value[axis].as_f64()) {
            [Some(lon), Some(lat)] if lon.abs() <= 360.0 && lat.abs() <= 90.0 => {
                Ok(mercator::to_world([lon, lat]))
            }
            _ => Err(node.invalid("[longitude, latitude] in degrees")),
        }
    }
}

fn within_limit(count: usize, most: usize, what: &str) -> Result<(), Invalid> {
    if count > most {
        return Err(Invalid::new("the GeoJSON", "more", format!("at most {most} {what}")));
    }
    Ok(())
}

/// A JSON value that knows its place in the document, for an error.
struct Node<'a> {
    value: &'a Value,
    path: String,
}

impl<'a> Node<'a> {
    fn invalid(&self, accepts: &str) -> Invalid {
        let value = self.value.as_str().map_or_else(|| self.value.to_string(), str::to_owned);
        Invalid::new(self.path.trim_start_matches('.'), value, accepts)
    }

    fn member(&self, name: &str) -> Self {
        Self { value: &self.value[name], path: format!("{}.{name}", self.path) }
    }

    fn items(&self, least: usize) -> Result<impl Iterator<Item = Node<'a>> + use<'a>, Invalid> {
        let items = self.value.as_array().filter(|items| items.len() >= least);
        let items = items.ok_or_else(|| self.invalid(&format!("an array of {least} or more")))?;
        let path = self.path.clone();
        Ok(items
            .iter()
            .enumerate()
            .map(move |(index, value)| Node { value, path: format!("{path}[{index}]") }))
    }

    /// Reads a member, unless it is absent or null. Editors write numbers as strings too, so both
    /// arrive as text.
    fn property<T>(
        &self,
        name: &str,
        accepts: &str,
        read: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Invalid> {
        let value = match &self.value[name] {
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
        Ok(Style {
            title: text("title")?.unwrap_or_default().chars().take(LONGEST_TITLE).collect(),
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
