//! A square of water that is simple enough to cross in straight lines: its doors, and what a line
//! across it costs.

use senc_model::plane::{self, Point, Rect};

use super::effect::{Barrier, Effect};
use super::outlines::{STRAY, Wall};
use super::segment::{self, Frame, Segment};
use super::stack::Zone;

/// What a metre costs more with the ship's side on a barrier, and just beside doubtful water.
const ON_A_BARRIER: f64 = 3.0;
const BESIDE_DOUBT: f64 = 1.0;
/// The same on the edge of a fairway.
const ON_AN_EDGE: f64 = 0.3;
/// A door is this many world units narrower on each side, so that rounding never closes it.
const JAMB: f64 = 0.01;

/// Lengths in world units, which serve for one patch of the world.
#[derive(Clone, Copy)]
pub(super) struct Sizes {
    /// The metres in one.
    pub(super) unit: f64,
    /// Half the beam.
    pub(super) radius: f64,
    /// The room beside the ship beyond which more is no better.
    pub(super) comfort: f64,
    /// How far from an axis or a recommended track a ship is still on it.
    pub(super) guide: f64,
}

impl Sizes {
    /// How far from the ship's centre a wall has any effect.
    pub(super) fn reach(&self, effect: Effect) -> f64 {
        match effect {
            Effect::Guide(_) => 2.0 * self.guide,
            Effect::Slow(_) => 0.0,
            _ => self.radius + self.comfort,
        }
    }

    /// What a wall at some distance from the ship's centre adds to a metre.
    fn unease(&self, effect: Effect, distance: f64) -> f64 {
        let near = (1.0 - (distance - self.radius) / self.comfort).clamp(0.0, 1.0).powi(2);
        match effect {
            Effect::Barrier(_) => ON_A_BARRIER * near * near.max(0.5),
            // Part of the beam is in it.
            Effect::Dear { factor, .. } if distance < self.radius => factor.into(),
            Effect::Dear { .. } => BESIDE_DOUBT * near * near,
            Effect::Fairway(_) => ON_AN_EDGE * near,
            _ => 0.0,
        }
    }
}

/// The walls within reach of a square.
#[derive(Clone, Copy)]
pub(super) struct Square<'a> {
    pub(super) rect: Rect,
    pub(super) sizes: Sizes,
    /// The barriers come first.
    pub(super) walls: &'a [Wall],
    pub(super) barriers: usize,
}

/// A part of a square's side on which the ship's centre can lie.
#[derive(Clone, Copy, Debug)]
pub(super) struct Door {
    /// Clockwise from the top.
    pub(super) side: u8,
    /// From west to east, or from north to south.
    pub(super) ends: Segment,
    /// The best place to pass it.
    pub(super) at: Point,
    around: Surroundings,
}

impl Door {
    /// What a metre costs at its best place, whatever the heading.
    pub(super) fn rate(&self, zone: &Zone) -> f64 {
        rate(&Zone { lane: None, delay: 0.0, ..*zone }, &self.around, [0.0; 2]) + self.around.unease
    }
}

/// What the walls around a short piece of track add up to.
#[derive(Clone, Copy, Debug)]
struct Surroundings {
    unease: f64,
    toll: f64,
    /// 1 on a guide, falling to 0 away from it.
    guided: f64,
}

/// Some walls, in the frame of a line.
struct Near {
    barriers: Vec<Wall>,
    others: Vec<Wall>,
}

impl Near {
    fn is_empty(&self) -> bool {
        self.barriers.is_empty() && self.others.is_empty()
    }

    /// Whether a place on the line surely lies in a barrier: just behind the nearest wall, which
    /// bounds an area. The two walls of a sliver may have strayed across each other.
    fn is_behind_a_wall(&self, x: f64, sizes: &Sizes) -> bool {
        let (reach, doubt) = (2.0 * sizes.radius, 2.0 * STRAY / sizes.unit);
        let near =
            self.barriers.iter().filter(|it| !segment::is_beyond(it.ends, [x; 2], reach + doubt));
        let mut near = near.map(|it| (segment::squared_distance(it.ends, [x, 0.0]).sqrt(), it));
        // `None` beyond its ends.
        let is_behind = |wall: &Wall| {
            let [[along, across], _] = Frame::of(wall.ends).project([[x, 0.0]; 2]);
            let is_abreast = (0.0..plane::distance(wall.ends[0], wall.ends[1])).contains(&along);
            is_abreast.then_some(wall.is_area && across > 0.0)
        };
        near.clone().min_by(|a, b| a.0.total_cmp(&b.0)).is_some_and(|(least, wall)| {
            least < reach
                && is_behind(wall) == Some(true)
                && near.all(|it| it.0 > least + doubt || is_behind(it.1) != Some(false))
        })
    }
}

impl Square<'_> {
    fn barriers(&self) -> &[Wall] {
        &self.walls[..self.barriers]
    }

    /// The edges of dear water and of fairways.
    fn borders(&self) -> impl Iterator<Item = &Wall> {
        self.walls[self.barriers..].iter().filter(|it| !matches!(it.effect, Effect::Guide(_)))
    }

    /// How far the ship gets along a line before it touches a barrier, if it does.
    pub(super) fn contact(&self, line: Segment) -> Option<(f64, Barrier)> {
        let (frame, span) = (Frame::of(line), [0.0, plane::distance(line[0], line[1])]);
        let touched = self.barriers().iter().filter_map(|wall| {
            let Effect::Barrier(barrier) = wall.effect else { return None };
            let [from, to] = segment::shadow(frame.project(wall.ends), self.sizes.radius)?;
            (from < span[1] && to > 0.0).then_some((from.max(0.0), barrier))
        });
        touched.min_by(|a, b| a.0.total_cmp(&b.0))
    }

    pub(super) fn is_clear(&self, line: Segment) -> bool {
        let (frame, span) = (Frame::of(line), [0.0, plane::distance(line[0], line[1])]);
        let radius = self.sizes.radius;
        self.barriers()
            .iter()
            .all(|wall| segment::keeps_off(frame.project(wall.ends), span, radius))
    }

    /// The distance from a point to the nearest barrier, as far as the square knows them.
    pub(super) fn room(&self, at: Point) -> f64 {
        let squares = self.barriers().iter().map(|wall| segment::squared_distance(wall.ends, at));
        squares.fold((self.sizes.radius + self.sizes.comfort).powi(2), f64::min).sqrt()
    }

    /// Whether a line leaves the zone in which it starts.
    pub(super) fn changes_zone(&self, line: Segment) -> bool {
        self.borders().any(|wall| plane::meeting(line, wall.ends).is_some())
    }

    /// The parts of a line that lie in one zone each, as fractions.
    pub(super) fn zones(&self, line: Segment) -> Vec<[f64; 2]> {
        plane::stretches(self.borders().filter_map(|wall| plane::meeting(line, wall.ends)))
    }

    /// In metres of fairway, for a clear line whose parts lie in these zones.
    pub(super) fn cost(&self, line: Segment, zones: &[([f64; 2], Zone)]) -> f64 {
        let (frame, length) = (Frame::of(line), plane::distance(line[0], line[1]));
        let near = self.near(frame, length);
        let count = if near.is_empty() {
            1.0
        } else {
            (length / (2.0 * self.sizes.comfort)).ceil().max(1.0)
        };
        let mut total = 0.0;
        for piece in 0..count as u32 {
            let [from, to] = [piece, piece + 1].map(|it| f64::from(it) / count);
            let around = self.surroundings(&near, [from * length, to * length], frame.along);
            for (part, zone) in zones {
                let share = (part[1].min(to) - part[0].max(from)).max(0.0);
                total += share
                    * length
                    * self.sizes.unit
                    * (rate(zone, &around, frame.along) + around.unease);
            }
            total += around.toll;
        }
        total
    }

    /// The walls within reach of a line, in its frame.
    fn near(&self, frame: Frame, length: f64) -> Near {
        let reach = self.sizes.radius + self.sizes.comfort;
        let mut barriers = Vec::with_capacity(self.barriers);
        for wall in self.barriers() {
            let ends = frame.project(wall.ends);
            if !segment::is_beyond(ends, [0.0, length], reach) {
                barriers.push(Wall { ends, ..*wall });
            }
        }
        let mut others = Vec::with_capacity(self.walls.len() - self.barriers);
        for wall in &self.walls[self.barriers..] {
            let ends = frame.project(wall.ends);
            if !segment::is_beyond(ends, [0.0, length], self.sizes.reach(wall.effect)) {
                others.push(Wall { ends, ..*wall });
            }
        }
        Near { barriers, others }
    }

    fn surroundings(&self, near: &Near, span: [f64; 2], heading: Point) -> Surroundings {
        let sizes = &self.sizes;
        let mut barrier = (sizes.radius + sizes.comfort).powi(2);
        for &Wall { ends, .. } in &near.barriers {
            if segment::squared_box_gap(ends, span) < barrier {
                barrier = barrier.min(segment::squared_gap(ends, span));
            }
        }
        let (mut border, mut toll, mut guide) = (0f64, 0f32, f64::MAX);
        for &Wall { ends, effect, .. } in &near.others {
            match effect {
                _ if segment::is_beyond(ends, span, sizes.reach(effect)) => {}
                Effect::Guide(way) if way.is_none_or(|it| along(it, heading) >= 0.0) => {
                    let middle = [span[0].midpoint(span[1]), 0.0];
                    guide = guide.min(segment::squared_distance(ends, middle));
                }
                Effect::Dear { .. } | Effect::Fairway(_) => {
                    let distance = segment::squared_gap(ends, span).sqrt();
                    border = border.max(sizes.unease(effect, distance));
                    if let Effect::Dear { toll: own, .. } = effect
                        && distance < sizes.radius
                    {
                        toll = toll.max(own);
                    }
                }
                _ => {}
            }
        }
        Surroundings {
            unease: sizes.unease(Effect::Barrier(Barrier::Solid), barrier.sqrt()) + border,
            toll: toll.into(),
            guided: (2.0 - guide.sqrt() / sizes.guide).clamp(0.0, 1.0),
        }
    }

    /// An opening between barriers has a door on each side of any border that crosses it.
    pub(super) fn doors(&self) -> Vec<Door> {
        let [nw, ne, se, sw] = self.rect.corners();
        let mut doors = Vec::new();
        for (side, line) in (0..).zip([[nw, ne], [ne, se], [sw, se], [nw, sw]]) {
            let (frame, length) = (Frame::of(line), plane::distance(line[0], line[1]));
            let near = self.near(frame, length);
            let shadow = |ends: &Segment| segment::shadow(*ends, self.sizes.radius + JAMB);
            let is_border =
                |it: &&Wall| matches!(it.effect, Effect::Dear { .. } | Effect::Fairway(_));
            let borders = near.others.iter().filter(is_border).map(|it| &it.ends);
            let mut borders = Vec::from_iter(borders.filter_map(shadow));
            let mut shut = Vec::from_iter(near.barriers.iter().filter_map(|it| shadow(&it.ends)));
            for opening in segment::gaps([0.0, length], &mut shut) {
                if opening.iter().any(|x| near.is_behind_a_wall(*x, &self.sizes)) {
                    continue;
                }
                let mut parts = segment::gaps(opening, &mut borders);
                if parts.is_empty() {
                    parts.push(opening);
                }
                doors.extend(parts.into_iter().map(|part| {
                    let (best, around) = self.best_place(&near, part);
                    Door {
                        side,
                        ends: opening.map(|it| frame.point(it)),
                        at: frame.point(best),
                        around,
                    }
                }));
            }
        }
        doors
    }

    /// The cheapest of some places along a span, and of equals the nearest to its middle.
    fn best_place(&self, near: &Near, [from, to]: [f64; 2]) -> (f64, Surroundings) {
        let place = |fraction: f64| {
            let x = from + (to - from) * fraction;
            (x, self.surroundings(near, [x; 2], [0.0; 2]))
        };
        let cost = |(_, around): &(f64, Surroundings)| around.unease - around.guided;
        let is_wide = !near.is_empty() && to - from > self.sizes.comfort / 4.0;
        let others = [0.25, 0.75, 0.03, 0.97].into_iter().filter(|_| is_wide).map(place);
        others.fold(place(0.5), |best, it| if cost(&it) < cost(&best) { it } else { best })
    }

    /// For each door, the first of those that straight lines join it to.
    pub(super) fn groups(&self, doors: &[Door]) -> Vec<usize> {
        let mut groups = Vec::from_iter(0..doors.len());
        for (later, door) in doors.iter().enumerate() {
            for earlier in 0..later {
                let [low, high] =
                    [groups[earlier].min(groups[later]), groups[earlier].max(groups[later])];
                if low != high && self.is_clear([doors[earlier].at, door.at]) {
                    groups.iter_mut().filter(|it| **it == high).for_each(|it| *it = low);
                }
            }
        }
        groups
    }
}

/// The cosine between a direction in degrees and a heading.
fn along(degrees: f32, heading: Point) -> f64 {
    segment::dot(plane::heading(degrees.into()), heading)
}

/// What a metre costs. A lane may be crossed, but to run against it is the last resort.
fn rate(zone: &Zone, around: &Surroundings, heading: Point) -> f64 {
    let usual = f64::from(zone.usual);
    let lane = zone.lane.map_or(1.0, |degrees| {
        let along = along(degrees, heading);
        1.0 + 3.0 * (1.0 - along) + 60.0 * (-along - 0.1).max(0.0)
    });
    (usual - (usual - 1.0) * around.guided) * f64::from(zone.factor) * lane + f64::from(zone.delay)
}
