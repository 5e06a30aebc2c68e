//! The track that a ship is to follow.

use senc_model::geodesy;
use senc_model::mercator::{self, MAX_LATITUDE, WORLD};
use senc_model::plane::{self, Point};

/// In metres.
pub const LONGEST_ROUTE: f64 = 1_500_000.0;
/// Over this many metres, one scale serves for a whole leg.
const LONGEST_LEG: f64 = 1000.0;
/// A vertex within this many metres of a straight leg makes no turn.
const STRAIGHT: f64 = 0.02;

/// A track of rhumb lines.
#[derive(Clone, Debug)]
pub struct Route {
    /// At least two, all different from their neighbours. They run on past 180°.
    pub(crate) points: Vec<Point>,
}

/// Why some positions make no route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BadRoute {
    /// A longitude and latitude that are not on the map.
    OffTheMap([f64; 2]),
    /// Longer than [`LONGEST_ROUTE`].
    TooLong,
    /// Fewer than two different positions.
    TooShort,
}

impl Route {
    /// A route through longitudes and latitudes. It crosses 180° where that is the shorter way.
    pub fn new(positions: &[[f64; 2]]) -> Result<Self, BadRoute> {
        let (mut points, mut length) = (Vec::<Point>::new(), 0.0);
        for &[lon, lat] in positions {
            if !(lon.abs() <= 360.0 && lat.abs() <= MAX_LATITUDE) {
                return Err(BadRoute::OffTheMap([lon, lat]));
            }
            let mut next = mercator::to_world([lon, lat]);
            let Some(&last) = points.last() else {
                points.push(next);
                continue;
            };
            next[0] += ((last[0] - next[0]) / WORLD).round() * WORLD;
            let metres = geodesy::metres(last, next);
            length += metres;
            if length > LONGEST_ROUTE {
                return Err(BadRoute::TooLong);
            } else if metres > STRAIGHT {
                let legs = (metres / LONGEST_LEG).ceil();
                points.extend(
                    (1..=legs as u32).map(|it| plane::between(last, next, f64::from(it) / legs)),
                );
            }
        }
        match points.len() {
            0 | 1 => Err(BadRoute::TooShort),
            _ => Ok(Self { points: straightened(&points) }),
        }
    }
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
            || plane::distance(chord[0], chord[1]) * unit > LONGEST_LEG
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
    use crate::fixtures::position;

    #[test]
    fn positions_that_make_no_route_say_why() {
        let fault = |end| Route::new(&[[4.0, 51.0], end]).err();
        assert_eq!(fault([4.0, 51.0]), Some(BadRoute::TooShort));
        assert_eq!(fault([40.0, 51.0]), Some(BadRoute::TooLong));
        assert_eq!(fault([4.0, 89.0]), Some(BadRoute::OffTheMap([4.0, 89.0])));
    }

    #[test]
    fn only_turns_and_long_legs_need_vertices() {
        let vertices = |positions: &[_]| Route::new(positions).unwrap().points.len();
        assert_eq!(vertices(&[position(0.0, 0.0), position(300.0, 0.0), position(600.0, 0.0)]), 2);
        assert_eq!(vertices(&[position(0.0, 0.0), position(300.0, 1.0), position(600.0, 0.0)]), 3);
        assert_eq!(vertices(&[position(0.0, 0.0), position(2500.0, 0.0)]), 4);
    }

    #[test]
    fn a_route_takes_the_short_way_over_180_degrees() {
        let route = Route::new(&[[179.999, 0.0], [-179.999, 0.0]]).unwrap();
        assert!(geodesy::metres(route.points[0], route.points[1]) < 300.0);
    }
}
