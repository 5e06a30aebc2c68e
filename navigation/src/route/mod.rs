//! The track that a ship is to follow, and the files that hold one.

mod pieces;
pub mod read;
mod write;

use pieces::{Line, Pieces};
use senc_model::plane::Point;
use senc_model::units::METRES_PER_NAUTICAL_MILE;
pub use write::{Plan, Waypoint, to_gpx, to_rtz};

/// In metres. It lets a route go round the world.
pub const LONGEST_ROUTE: f64 = 50_000_000.0;
const KMH_PER_KNOT: f64 = METRES_PER_NAUTICAL_MILE / 1000.0;

/// A track of rhumb lines.
#[derive(Clone, Debug)]
pub struct Route {
    /// At least two, all different from their neighbours. They run on past 180°.
    pub(crate) points: Vec<Point>,
    /// Of the piece that starts at each point. Empty if they are to be ignored.
    pub(crate) corridors: Vec<Corridor>,
    /// The metres from the start at which each planned speed ends, and that speed in km/h.
    speeds: Vec<(f64, Option<f64>)>,
    name: Option<String>,
}

/// Cross-track limits: how many metres a ship may be to each side of its track.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Corridor {
    pub(crate) port: f64,
    pub(crate) starboard: f64,
}

/// A position, and how the ship gets there from the one before.
#[derive(Clone, Copy, Debug, Default)]
struct Step {
    position: [f64; 2],
    line: Line,
    corridor: Corridor,
    /// In km/h.
    speed: Option<f64>,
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
        let mut pieces = Pieces::default();
        for &position in positions {
            pieces.add(Step { position, ..Step::default() })?;
        }
        pieces.finish()
    }

    /// What its file calls it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The km/h that its file plans at some metres from the start. At a waypoint, that is the speed
    /// of the leg that leaves it. The first and last legs go on beyond the ends.
    pub fn speed_at(&self, distance: f64) -> Option<f64> {
        let passed = self.speeds.partition_point(|&(end, _)| end <= distance);
        self.speeds.get(passed).or(self.speeds.last())?.1
    }

    /// The same track without its cross-track limits.
    pub fn without_corridor(self) -> Self {
        Self { corridors: Vec::new(), ..self }
    }
}

#[cfg(test)]
mod tests {
    use senc_model::geodesy;

    use super::*;
    use crate::fixtures::position;

    #[test]
    fn positions_that_make_no_route_say_why() {
        let fault = |end| Route::new(&[[4.0, 51.0], end]).err();
        assert_eq!(fault([4.0, 51.0]), Some(BadRoute::TooShort));
        assert_eq!(fault([4.0, 89.0]), Some(BadRoute::OffTheMap([4.0, 89.0])));
        let to_and_fro = [[0.0, 0.0], [170.0, 0.0]].repeat(2);
        assert_eq!(Route::new(&to_and_fro).err(), Some(BadRoute::TooLong));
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
