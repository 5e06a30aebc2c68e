//! One straight piece of a route, as wide as the ship or its corridor, and where shapes lie in it.

use senc_charts::chart::{Local, LocalBox, Outlines};
use senc_model::plane::{self, Point, Rect, crossing};
use senc_model::{EdgeUse, Geometry, geodesy};

use super::spans::{Span, Spans};
use crate::route::Corridor;

/// Even a bare track has some width, in metres, so that it can meet a point.
const LEAST_HALF_BEAM: f64 = 0.05;
/// On each side of the ship. It bounds the cost of a corridor that is miles wide.
const MOST_LANES_BESIDE: f64 = 32.0;

/// Its own coordinates are metres along it from its start, and metres to starboard of the track.
pub(super) struct Leg {
    ends: [Point; 2],
    /// What a step in the world adds along it, and across it.
    axes: [Point; 2],
    /// Metres from the start of the route.
    start: f64,
    length: f64,
    half_beam: f64,
    /// In its own coordinates. It runs on past a turn, to fill the outside of the corner.
    swept: Rect,
    /// The box of the world around that.
    pub(super) bounds: Rect,
}

impl Leg {
    /// A piece that has no corridor, or a narrower one than the beam, is as wide as the ship.
    pub(super) fn along(points: &[Point], corridors: &[Corridor], beam: f64) -> Vec<Self> {
        let half_beam = (beam / 2.0).max(LEAST_HALF_BEAM);
        let sides = |piece: usize| {
            let Corridor { port, starboard } = corridors.get(piece).copied().unwrap_or_default();
            [port.max(half_beam), starboard.max(half_beam)]
        };
        let mitre =
            |corner: usize| match points.get(corner.wrapping_sub(1)).zip(points.get(corner + 1)) {
                Some((&before, &after)) => {
                    let ([a, b], [c, d]) =
                        (plane::sub(points[corner], before), plane::sub(after, points[corner]));
                    let to_starboard = libm::atan2(a * d - b * c, a * c + b * d);
                    let outside = usize::from(to_starboard < 0.0);
                    // The narrower counts, or a leg at sea would reach far into the harbour after it.
                    let width = sides(corner - 1)[outside].min(sides(corner)[outside]);
                    width * libm::tan(to_starboard.abs() / 2.0).min(1.0)
                }
                None => 0.0,
            };
        let mut start = 0.0;
        let legs = points.windows(2).enumerate().map(|(index, pair)| {
            let [east, south] = geodesy::metres_per_unit(plane::between(pair[0], pair[1], 0.5));
            let (length, step) = (geodesy::metres(pair[0], pair[1]), plane::sub(pair[1], pair[0]));
            let [x, y] = [step[0] * east / length, step[1] * south / length];
            let [port, starboard] = sides(index);
            let swept =
                Rect { min: [-mitre(index), -port], max: [length + mitre(index + 1), starboard] };
            let in_world = |[along, across]: Point| {
                plane::add(
                    pair[0],
                    [(along * x - across * y) / east, (along * y + across * x) / south],
                )
            };
            let leg = Self {
                ends: [pair[0], pair[1]],
                axes: [[x * east, y * south], [-y * east, x * south]],
                swept,
                bounds: Rect::around(swept.corners().map(in_world)).grown(LEAST_HALF_BEAM / south),
                half_beam,
                start,
                length,
            };
            start += length;
            leg
        });
        legs.collect()
    }

    /// Metres from the start of the route to its end.
    pub(super) fn end(&self) -> f64 {
        self.start + self.length
    }

    pub(super) fn whole(&self) -> Spans {
        Spans::of([self.swept.min[0], self.swept.max[0]])
    }

    /// A span of its own, in metres from the start of the route.
    pub(super) fn on_route(&self, span: Span) -> Span {
        span.map(|metres| self.start + metres.clamp(0.0, self.length))
    }

    /// The point of the track at some metres from the start of the route.
    pub(super) fn point(&self, distance: f64) -> Point {
        plane::between(self.ends[0], self.ends[1], (distance - self.start) / self.length)
    }

    /// Lines along it from side to side, as metres across. They are at most 2 m apart under the
    /// ship, and further in a wide corridor.
    pub(super) fn lanes(&self) -> impl Iterator<Item = f64> + use<> {
        let (half, gaps) = (self.half_beam, self.half_beam.ceil());
        let under = (0..=gaps as u32).map(move |lane| half * (2.0 * f64::from(lane) / gaps - 1.0));
        let beside = |side: f64| {
            let lanes = ((side - half) / 2.0).ceil().min(MOST_LANES_BESIDE);
            (1..=lanes as u32).map(move |lane| half + (side - half) * f64::from(lane) / lanes)
        };
        let port = beside(-self.swept.min[1]).rev().map(|metres| -metres);
        port.chain(under).chain(beside(self.swept.max[1]))
    }

    /// The leg over the outlines of a cell, which is shifted east by whole turns of the world.
    pub(super) fn over<'a>(&'a self, outlines: &'a Outlines, shift: f64) -> Section<'a> {
        let origin = plane::add(outlines.origin, [shift, 0.0]);
        let window = LocalBox::around(self.bounds.moved(plane::times(origin, -1.0)));
        Section { leg: self, outlines, start: plane::sub(self.ends[0], origin), window }
    }
}

/// A leg in the coordinates of one cell.
pub(super) struct Section<'a> {
    leg: &'a Leg,
    outlines: &'a Outlines,
    start: Point,
    pub(super) window: LocalBox,
}

impl Section<'_> {
    fn project(&self, local: Point) -> Point {
        let [x, y] = plane::sub(local, self.start);
        self.leg.axes.map(|axis| x * axis[0] + y * axis[1])
    }

    /// Whether the ship may touch anything in a box.
    pub(super) fn nears(&self, bounds: &LocalBox) -> bool {
        bounds.beyond(&self.window) == 0 && self.extent(bounds).touches(&self.leg.swept)
    }

    fn extent(&self, bounds: &LocalBox) -> Rect {
        let (rect, [x, y]) = (bounds.rect(), bounds.rect().size());
        let reach = self.leg.axes.map(|axis| (x * axis[0].abs() + y * axis[1].abs()) / 2.0);
        Rect::at(self.project(rect.centre())).grown_by(reach.map(|metres| metres + 0.001))
    }

    /// Where the ship passes over a point.
    pub(super) fn point(&self, local: Local) -> Spans {
        let at = self.project(local.map(f64::from));
        match Rect::at(at).touches(&self.leg.swept) {
            true => Spans::of([at[0]; 2]),
            false => Spans::default(),
        }
    }

    /// Where a lane lies inside an area. Each piece of a line or a boundary that the ship touches
    /// is given to `touched`, with its middle in the world.
    pub(super) fn cut(
        &self,
        geometry: &Geometry,
        lane: f64,
        mut touched: impl FnMut(&EdgeUse, Span, Point),
    ) -> Spans {
        let swept = self.leg.swept;
        // Where the lane enters or leaves, counted from far astern.
        let mut crossings = Vec::new();
        for step in geometry.edge_uses() {
            let bounds = &self.outlines.edge(step.edge).bounds;
            let extent = self.extent(bounds);
            if extent.min[1] > swept.max[1]
                || extent.max[1] < swept.min[1]
                || extent.min[0] > swept.max[0]
            {
                continue;
            } else if extent.max[0] < swept.min[0] {
                // Only whether it crosses an odd number of times matters, and its ends tell that.
                let [from, to] =
                    self.outlines.ends(step).map(|end| self.project(end.map(f64::from)));
                crossings.extend(crossing(from, to, 1, lane));
                continue;
            }
            for pair in self.outlines.vertices(step.edge).0.windows(2) {
                let ends = [pair[0].map(f64::from), pair[1].map(f64::from)];
                let [from, to] = ends.map(|end| self.project(end));
                if from[1].min(to[1]) > swept.max[1] || from[1].max(to[1]) < swept.min[1] {
                    continue;
                }
                crossings.extend(crossing(from, to, 1, lane));
                if let Some(part) = swept.clip(from, to) {
                    let [a, b] = part.map(|it| {
                        plane::between(from, to, it)[0].clamp(swept.min[0], swept.max[0])
                    });
                    let middle = plane::between(ends[0], ends[1], part[0].midpoint(part[1]));
                    touched(step, [a.min(b), a.max(b)], plane::add(middle, self.outlines.origin));
                }
            }
        }
        if !matches!(geometry, Geometry::Area(_)) {
            return Spans::default();
        }
        crossings.sort_unstable_by(f64::total_cmp);
        let inside = crossings.chunks(2).map(|pair| {
            [pair[0].max(swept.min[0]), pair.get(1).map_or(swept.max[0], |it| it.min(swept.max[0]))]
        });
        inside.filter(|span| span[0] < span[1]).collect()
    }
}

#[cfg(test)]
mod tests {
    use senc_model::Feature;

    use super::*;
    use crate::fixtures::{assert_near, chart_of, point};

    /// 100 m east, then 50 m north, for a beam of 10 m.
    fn corner() -> Vec<Leg> {
        Leg::along(&[point(0.0, 0.0), point(100.0, 0.0), point(100.0, 50.0)], &[], 10.0)
    }

    #[test]
    fn distances_run_on_from_leg_to_leg() {
        let second = &corner()[1];
        assert_near(second.end(), 150.0, 0.01);
        assert_near(geodesy::metres(second.point(120.0), point(100.0, 20.0)), 0.0, 0.01);
    }

    #[test]
    fn a_leg_runs_past_a_turn_but_reports_within_itself() {
        let first = &corner()[0];
        let swept = first.whole().iter().next().unwrap();
        assert_eq!(swept[0], 0.0);
        assert_near(swept[1], 105.0, 0.01);
        assert_eq!(first.on_route(swept), [0.0, first.end()]);
    }

    #[test]
    fn lanes_span_the_beam_at_most_two_metres_apart() {
        let lanes = Vec::from_iter(corner()[0].lanes());
        assert_eq!((lanes[0], lanes[lanes.len() - 1]), (-5.0, 5.0));
        assert!(lanes.windows(2).all(|pair| pair[1] - pair[0] < 2.001), "{lanes:?}");
    }

    #[test]
    fn a_corridor_of_miles_has_few_lanes_and_is_never_narrower_than_the_ship() {
        let corridor = Corridor { port: 18_000.0, starboard: 1.0 };
        let legs = Leg::along(&[point(0.0, 0.0), point(100.0, 0.0)], &[corridor], 10.0);
        let lanes = Vec::from_iter(legs[0].lanes());
        assert_eq!((lanes[0], lanes[lanes.len() - 1], lanes.len()), (-18_000.0, 5.0, 38));
        assert!(legs[0].bounds.holds(point(50.0, 17_990.0)));
        assert!(!legs[0].bounds.holds(point(50.0, -6.0)));
    }

    #[test]
    fn a_turn_is_filled_to_the_narrower_limit_on_its_outside() {
        let corridors = [300.0, 40.0].map(|starboard| Corridor { port: 900.0, starboard });
        let to_port = [point(0.0, 0.0), point(100.0, 0.0), point(100.0, 50.0)];
        assert_near(Leg::along(&to_port, &corridors, 10.0)[0].swept.max[0], 140.0, 0.01);
    }

    #[test]
    fn a_point_is_met_within_half_the_beam() {
        let (chart, legs) = (chart_of(Feature::default()), corner());
        let met = |east, north| {
            let local = plane::sub(point(east, north), chart.outlines.origin).map(|it| it as _);
            legs[0].over(&chart.outlines, 0.0).point(local).iter().next()
        };
        assert_near(met(40.0, 4.8).unwrap()[0], 40.0, 0.05);
        assert_eq!([met(40.0, 5.2), met(40.0, -5.2), met(-1.0, 0.0)], [None; 3]);
    }
}
