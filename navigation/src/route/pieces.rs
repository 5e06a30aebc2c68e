//! Cutting the legs of a route into short rhumb lines.

use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};
use senc_model::geodesy;
use senc_model::mercator::{self, MAX_LATITUDE, WORLD};
use senc_model::plane::{self, Point};

use super::{BadRoute, Corridor, LONGEST_ROUTE, Route, Step};

/// Over this many metres, one scale serves for a whole piece, and a rhumb line stays within 0.25 m
/// of the geodesic anywhere on the map.
const LONGEST_PIECE: f64 = 1000.0;
/// A vertex within this many metres of a straight leg makes no turn.
const STRAIGHT: f64 = 0.02;

/// The shape of a leg.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Line {
    #[default]
    Rhumb,
    /// The shortest way on WGS 84, which mariners call a great circle.
    Geodesic,
}

/// A route that is being built.
#[derive(Default)]
pub(super) struct Pieces {
    runs: Vec<Run>,
    last: Option<Point>,
    /// In metres.
    length: f64,
}

/// Legs in a row with the same limits and speed. It starts on the last point of the run before.
struct Run {
    points: Vec<Point>,
    corridor: Corridor,
    speed: Option<f64>,
    /// Metres from the start of the route.
    end: f64,
}

impl Pieces {
    pub(super) fn add(
        &mut self,
        Step { position, line, corridor, speed }: Step,
    ) -> Result<(), BadRoute> {
        let next = on_the_map(position)?;
        let from = *self.last.get_or_insert(next);
        let to = beside(from, next);
        if geodesy::metres(from, to) <= STRAIGHT {
            return Ok(());
        }
        let points = match line {
            Line::Rhumb => rhumb(from, to),
            Line::Geodesic => geodesic(from, to)?,
        };
        self.length += points.windows(2).map(|it| geodesy::metres(it[0], it[1])).sum::<f64>();
        if self.length > LONGEST_ROUTE {
            return Err(BadRoute::TooLong);
        }
        self.last = points.last().copied();
        match self.runs.last_mut() {
            Some(run) if (run.corridor, run.speed) == (corridor, speed) => {
                run.points.extend(&points[1..]);
                run.end = self.length;
            }
            _ => self.runs.push(Run { points, corridor, speed, end: self.length }),
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Route, BadRoute> {
        let mut points = vec![self.runs.first().ok_or(BadRoute::TooShort)?.points[0]];
        let mut corridors = Vec::new();
        for run in &self.runs {
            points.extend(&straightened(&run.points)[1..]);
            corridors.resize(points.len() - 1, run.corridor);
        }
        let speeds = self.runs.iter().map(|run| (run.end, run.speed)).collect();
        Ok(Route { points, corridors, speeds, name: None })
    }
}

fn on_the_map([lon, lat]: [f64; 2]) -> Result<Point, BadRoute> {
    match lon.abs() <= 360.0 && lat.abs() <= MAX_LATITUDE {
        true => Ok(mercator::to_world([lon, lat])),
        false => Err(BadRoute::OffTheMap([lon, lat])),
    }
}

/// A point on the copy of the world where it is nearest to its neighbour.
fn beside(neighbour: Point, [x, y]: Point) -> Point {
    [x + ((neighbour[0] - x) / WORLD).round() * WORLD, y]
}

fn rhumb(from: Point, to: Point) -> Vec<Point> {
    let pieces = (geodesy::metres(from, to) / LONGEST_PIECE).ceil();
    (0..=pieces as u32).map(|it| plane::between(from, to, f64::from(it) / pieces)).collect()
}

fn geodesic(from: Point, to: Point) -> Result<Vec<Point>, BadRoute> {
    let earth = Geodesic::wgs84();
    let [[lon, lat], [to_lon, to_lat]] = [from, to].map(mercator::to_degrees);
    let (metres, azimuth, _, _): (f64, f64, f64, f64) = earth.inverse(lat, lon, to_lat, to_lon);
    let pieces = (metres / LONGEST_PIECE).ceil();
    let (mut points, mut last) = (vec![from], from);
    for piece in 1..pieces as u32 {
        let (lat, lon): (f64, f64) =
            earth.direct(lat, lon, azimuth, metres * f64::from(piece) / pieces);
        last = beside(last, on_the_map([lon, lat])?);
        points.push(last);
    }
    points.push(beside(last, to));
    Ok(points)
}

/// Without the vertices that lie on the way between their neighbours, as an axis has at each mark.
fn straightened(points: &[Point]) -> Vec<Point> {
    const MOST_SKIPPED: usize = 32;
    let (mut kept, mut start) = (vec![points[0]], 0);
    for end in 2..points.len() {
        let chord = [points[start], points[end]];
        let unit = geodesy::metres_per_unit(chord[0])[0];
        let strays = |point: &Point| {
            plane::distance(geodesy::nearest(chord, *point).1, *point) * unit > STRAIGHT
        };
        if end - start > MOST_SKIPPED
            || plane::distance(chord[0], chord[1]) * unit > LONGEST_PIECE
            || points[start + 1..end].iter().any(strays)
        {
            start = end - 1;
            kept.push(points[start]);
        }
    }
    kept.extend(points.last());
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::assert_near;

    fn great_circle(ends: [[f64; 2]; 2]) -> Result<Route, BadRoute> {
        let mut pieces = Pieces::default();
        for position in ends {
            pieces.add(Step { position, line: Line::Geodesic, ..Step::default() })?;
        }
        pieces.finish()
    }

    #[test]
    fn a_great_circle_stays_within_a_quarter_of_a_metre_of_the_geodesic() {
        let earth = Geodesic::wgs84();
        // Over 180°, along the edge of the map, and over the equator.
        for ends in [
            [[140.0, 36.0], [-122.0, 37.0]],
            [[0.0, 84.0], [60.0, 84.0]],
            [[18.0, -34.0], [-74.0, 40.0]],
        ] {
            let [[lon, lat], [to_lon, to_lat]] = ends;
            let (metres, azimuth, _, _): (f64, f64, f64, f64) =
                earth.inverse(lat, lon, to_lat, to_lon);
            let points = great_circle(ends).unwrap().points;
            let mut sailed = 0.0;
            for pair in points.windows(2) {
                let piece = geodesy::metres(pair[0], pair[1]);
                let (lat, lon): (f64, f64) = earth.direct(lat, lon, azimuth, sailed + piece / 2.0);
                let middle = plane::between(pair[0], pair[1], 0.5);
                let exact = beside(middle, mercator::to_world([lon, lat]));
                assert_near(geodesy::metres(middle, exact), 0.0, 0.25);
                sailed += piece;
            }
            assert_near(sailed, metres, 1.0);
        }
    }

    #[test]
    fn a_great_circle_over_the_pole_leaves_the_map() {
        let fault = great_circle([[0.0, 70.0], [179.0, 70.0]]).unwrap_err();
        assert!(matches!(fault, BadRoute::OffTheMap([_, lat]) if lat > 85.0), "{fault:?}");
    }
}
