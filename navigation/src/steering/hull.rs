//! Whether a ship of some length can swing round a track's turns, in the room that there is.
//!
//! The hull is a rectangle whose middle moves along the track, and may shift sideways. At each
//! station it can take the headings that it can swing to from those of the station before.

use senc_model::plane::{self, Point, Rect};

use super::allowance::Halt;
use super::effect::Effect;
use super::segment::{self, Frame, Segment};
use super::square::Sizes;
use super::waters::Waters;

/// Bow and stern taper, so the rectangle has this share of the beam.
const FULLNESS: f64 = 0.85;
const STATIONS_PER_LENGTH: f64 = 12.0;
/// The degrees by which a ship can turn between two stations, whatever lies between them.
const DRIFT: usize = 3;
/// It is on a course within this many degrees.
const ON_COURSE: usize = 30;
/// In a turn of more degrees than this, it turns round.
const ROUND: f64 = 135.0;

/// A turn that the ship cannot make.
#[derive(Clone, Copy, Debug)]
pub(super) struct TightTurn {
    /// Its waypoint.
    pub(super) index: usize,
    /// The longest ship of this beam that could, in whole metres.
    pub(super) longest: f64,
}

/// `length` is in metres. Near its two ends a track is the skipper's own.
pub(super) fn first_tight_turn(
    waters: &mut Waters,
    track: &[Point],
    length: f64,
) -> Result<Option<TightTurn>, Halt> {
    let line = Line::new(track);
    for (index, &[_, at, _]) in (1..).zip(track.array_windows()) {
        let sizes = waters.sizes(at)?;
        let hull = rectangle(length, sizes);
        let to_an_end = line.along[index].min(line.length() - line.along[index]);
        if to_an_end < hull[0] {
            continue;
        }
        let walls = waters.barriers_near(at, 1.5 * hull[0])?;
        if !line.can_turn(index, &walls, hull) {
            // A turn may have several waypoints, and the tightest counts.
            let walls = waters.barriers_near(at, 2.5 * hull[0])?;
            let last = line.along.partition_point(|it| *it < line.along[index] + hull[0]);
            let turns = |metres: f64| {
                (index..last).all(|it| line.can_turn(it, &walls, rectangle(metres, sizes)))
            };
            let (mut fits, mut fails) = (0.0, length.ceil());
            while fails - fits > 1.0 {
                let middle = f64::midpoint(fits, fails).floor();
                *if turns(middle) { &mut fits } else { &mut fails } = middle;
            }
            return Ok(Some(TightTurn { index, longest: fits }));
        }
    }
    Ok(None)
}

/// The waypoints at which the ship turns round, each with whether it may lack safe water for that.
pub(super) fn turns_round(
    waters: &mut Waters,
    track: &[Point],
    length: Option<f64>,
) -> Result<Vec<(usize, bool)>, Halt> {
    let (line, mut found) = (Line::new(track), Vec::new());
    for (index, &[before, at, after]) in (1..).zip(track.array_windows()) {
        let [into, out] = [[before, at], [at, after]].map(segment::direction);
        if segment::turn(into, out).to_degrees() > ROUND {
            let sizes = waters.sizes(at)?;
            let hull = rectangle(length.unwrap_or(0.0), sizes);
            let walls = waters.walls_near(at, 1.5 * hull[0], Effect::may_be_unsafe)?;
            found.push((index, length.is_none() || !line.can_turn(index, &walls, hull)));
        }
    }
    Ok(found)
}

/// The length and beam of a hull of some metres, in world units.
fn rectangle(metres: f64, sizes: Sizes) -> [f64; 2] {
    [metres / sizes.unit, 2.0 * sizes.radius * FULLNESS]
}

struct Line<'a> {
    track: &'a [Point],
    /// How far along it each point lies.
    along: Vec<f64>,
}

impl<'a> Line<'a> {
    fn new(track: &'a [Point]) -> Self {
        let mut along = vec![0.0];
        along.extend(track.array_windows().scan(0.0, |sum, [from, to]| {
            *sum += plane::distance(*from, *to);
            Some(*sum)
        }));
        Self { track, along }
    }

    fn length(&self) -> f64 {
        self.along[self.along.len() - 1]
    }

    /// The point at some distance, with the course there.
    fn station(&self, distance: f64) -> Frame {
        let next = self.along.partition_point(|it| *it <= distance).clamp(1, self.track.len() - 1);
        let leg = Frame::of([self.track[next - 1], self.track[next]]);
        Frame { origin: leg.point(distance - self.along[next - 1]), along: leg.along }
    }

    fn can_turn(&self, index: usize, walls: &[Segment], hull: [f64; 2]) -> bool {
        let station = |step: i32| {
            self.station(self.along[index] + f64::from(step) * hull[0] / STATIONS_PER_LENGTH)
        };
        let steps = -7..=7;
        // Most turns are slight: bow and stern can both stay on the track.
        let follows = |step: i32| {
            let along = segment::direction([station(step - 6).origin, station(step + 6).origin]);
            segment::dot(along, station(step).along) > 0.9
                && fits(walls, Frame { along, ..station(step) }, hull)
        };
        if steps.clone().all(follows) {
            return true;
        }
        let on_course = |frame: Frame| {
            let degrees =
                libm::atan2(frame.along[0], -frame.along[1]).to_degrees().rem_euclid(360.0);
            around(degrees.round() as usize, ON_COURSE)
        };
        let mut headings = Vec::from_iter(on_course(station(*steps.start())));
        for step in steps.clone() {
            headings = swing(walls, station(step).origin, hull, &headings);
        }
        on_course(station(*steps.end())).any(|degrees| headings.contains(&degrees))
    }
}

fn around(degrees: usize, spread: usize) -> impl Iterator<Item = usize> {
    (degrees + 360 - spread..=degrees + 360 + spread).map(|it| it % 360)
}

/// The headings, in whole degrees, that the hull can swing to at a place from some earlier ones.
fn swing(walls: &[Segment], origin: Point, hull: [f64; 2], earlier: &[usize]) -> Vec<usize> {
    let (mut tried, mut found) = ([false; 360], Vec::new());
    let mut waiting = Vec::from_iter(earlier.iter().flat_map(|it| around(*it, DRIFT)));
    while let Some(degrees) = waiting.pop() {
        if !std::mem::replace(&mut tried[degrees], true)
            && fits(walls, Frame { origin, along: plane::heading(degrees as f64) }, hull)
        {
            found.push(degrees);
            waiting.extend(around(degrees, 1));
        }
    }
    found
}

/// Whether the hull fits on a heading, somewhere abeam of a point in the same water.
fn fits(walls: &[Segment], frame: Frame, [length, beam]: [f64; 2]) -> bool {
    let room = Rect::at([0.0; 2]).grown_by([length / 2.0, length / 2.0 + beam]);
    let (mut abeam, mut taken) = ([room.min[1], room.max[1]], Vec::new());
    for [from, to] in walls.iter().map(|wall| frame.project(*wall)) {
        let Some(part) = room.clip(from, to) else { continue };
        let [a, b] = part.map(|fraction| plane::between(from, to, fraction)[1]);
        taken.push([a.min(b), a.max(b)]);
        match plane::crossing(from, to, 0, 0.0) {
            Some(y) if y < 0.0 => abeam[0] = abeam[0].max(y),
            Some(y) => abeam[1] = abeam[1].min(y),
            None => {}
        }
    }
    segment::gaps(abeam, &mut taken).iter().any(|[from, to]| to - from >= beam)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// East along a canal of some width, then north.
    fn turns_a_right_angle(width: f64, hull: [f64; 2]) -> bool {
        let half = width / 2.0;
        let bank = |side: f64| [[[-900.0, side], [side, side]], [[side, side], [side, -900.0]]];
        let track = [[-500.0, 0.0], [0.0, 0.0], [0.0, -500.0]];
        Line::new(&track).can_turn(1, &[bank(half), bank(-half)].concat(), hull)
    }

    /// The longest rectangle is 2√2 widths less two beams: 93 m here.
    #[test]
    fn a_corner_takes_a_ship_up_to_the_length_that_geometry_allows() {
        assert!(turns_a_right_angle(40.0, [85.0, 10.0]));
        assert!(!turns_a_right_angle(40.0, [100.0, 10.0]));
    }

    #[test]
    fn turning_back_needs_a_basin_as_wide_as_the_ship_is_long() {
        let turns_back = |width: f64| {
            let banks = [-0.5, 0.5].map(|side| [[-900.0, side * width], [900.0, side * width]]);
            let track = [[-500.0, 0.0], [0.0, 0.0], [-500.0, 1.0]];
            Line::new(&track).can_turn(1, &banks, [100.0, 10.0])
        };
        assert_eq!([turns_back(110.0), turns_back(80.0)], [true, false]);
    }
}
