//! Where a route meets the site of a notice.

use std::sync::Arc;

use senc_model::plane::{self, Point, Rect};
use senc_model::{geodesy, mercator};

use crate::notices::{Limitation, Location, Site};
use crate::route::Route;
use crate::waterways::{Waterway, Waterways};

/// In metres: how often a route is asked for its kilometre, and how far from an axis it has one.
const STRIDE: f64 = 25.0;
const FURTHEST_OFFSET: f64 = 1000.0;
/// Steps on one waterway, or crossings of one work, up to this many metres apart are one meeting.
const LONGEST_BREAK: f64 = 600.0;
/// A ship waits this many metres before a lock or a bridge.
const APPROACH: f64 = 30.0;
/// A route within this many metres passes what has no outline and no kilometre.
const NEAR: f64 = 500.0;
/// Within these it may, and then surely does, pass a lock or a bridge that the charts lack.
const AT_A_WORK: [f64; 2] = [100.0, 40.0];
/// A channel strays from the straight line between its ends by up to this share of that line.
const WINDING: f64 = 0.25;

/// A route with its distances and kilometres.
pub(super) struct Track<'a> {
    waterways: &'a Waterways,
    points: &'a [Point],
    bounds: Rect,
    /// From the start to each point, in metres.
    distances: Vec<f64>,
    steps: Vec<(&'a Waterway, Vec<Step>)>,
}

#[derive(Clone, Copy)]
struct Step {
    /// In metres from the start of the route.
    span: [f64; 2],
    kms: [f64; 2],
    /// In metres from the axis.
    offset: f64,
}

pub(super) struct Meeting {
    /// In metres from the start of the route.
    pub(super) span: [f64; 2],
    /// Lines that keep a track out of the site there.
    pub(super) bars: Arc<[[Point; 2]]>,
    /// If not, the route only passes near.
    pub(super) is_exact: bool,
}

impl<'a> Track<'a> {
    pub(super) fn new(route: &'a Route, waterways: &'a Waterways) -> Self {
        let lengths = route.points.array_windows().map(|[from, to]| geodesy::metres(*from, *to));
        let sums = lengths.scan(0.0, |sum, length| {
            *sum += length;
            Some(*sum)
        });
        let mut track = Self {
            waterways,
            points: &route.points,
            bounds: Rect::around(route.points.iter().copied()),
            distances: [0.0].into_iter().chain(sums).collect(),
            steps: Vec::new(),
        };
        let (length, mut distance) = (track.length(), 0.0);
        let mut latest: Vec<(&Waterway, [f64; 2])> = Vec::new();
        while distance < length + STRIDE {
            let here = distance.min(length);
            let location = waterways.locate(mercator::to_position(track.point(here)));
            // Far from every axis, nothing is missed in a long stride.
            distance += if location.is_some() { STRIDE } else { FURTHEST_OFFSET - STRIDE };
            let found = location
                .filter(|it| it.offset <= FURTHEST_OFFSET)
                .and_then(|it| Some((it, it.km?)));
            let Some((location, km)) = found else { continue };
            let index =
                latest.iter().position(|it| it.0.is(location.waterway)).unwrap_or_else(|| {
                    latest.push((location.waterway, [f64::NEG_INFINITY, km]));
                    track.steps.push((location.waterway, Vec::new()));
                    latest.len() - 1
                });
            let [before, earlier_km] = std::mem::replace(&mut latest[index].1, [here, km]);
            let step =
                Step { span: [before, here], kms: [earlier_km, km], offset: location.offset };
            track.steps[index].1.extend((here - before <= LONGEST_BREAK).then_some(step));
        }
        track
    }

    fn length(&self) -> f64 {
        self.distances[self.distances.len() - 1]
    }

    pub(super) fn point(&self, distance: f64) -> Point {
        let next =
            self.distances.partition_point(|it| *it < distance).clamp(1, self.points.len() - 1);
        let [from, to] = [next - 1, next].map(|it| self.distances[it]);
        plane::between(self.points[next - 1], self.points[next], (distance - from) / (to - from))
    }

    /// The points of a part of it.
    pub(super) fn part(&self, [from, to]: [f64; 2]) -> Vec<Point> {
        let all = self.points.iter().zip(&self.distances);
        let inner = all.filter(|(_, it)| from < **it && **it < to).map(|it| *it.0);
        [self.point(from)].into_iter().chain(inner).chain([self.point(to)]).collect()
    }

    /// The waterway in the middle of a span, the kilometre there, and whether those rise along it.
    pub(super) fn heading(&self, [from, to]: [f64; 2]) -> Option<(&'a Waterway, f64, bool)> {
        let [from, to] = [from - STRIDE, to + STRIDE];
        let runs = self.steps.iter().filter_map(|(waterway, steps)| {
            let within =
                Vec::from_iter(steps.iter().filter(|it| it.span[1] >= from && it.span[0] <= to));
            let gain = within.last()?.kms[1] - within[0].kms[0];
            Some((*waterway, within[within.len() / 2].kms[0], gain))
        });
        let (waterway, km, gain) = runs.max_by(|a, b| a.2.abs().total_cmp(&b.2.abs()))?;
        Some((waterway, km, gain > 0.0))
    }

    pub(super) fn meetings(
        &self,
        (location, site): (&Location, &Site),
        limitation: &Limitation,
    ) -> Vec<Meeting> {
        let ways = site.scope(Some(limitation)).ways;
        let reach = if location.work().is_some() { AT_A_WORK[0] } else { NEAR };
        match (site, site.kilometres()) {
            (Site::Work { .. }, _) if ways.iter().any(|it| !it.ring.is_empty()) => {
                let edges = ways.iter().flat_map(|it| it.ring.array_windows().copied());
                self.through(edges.collect())
            }
            (_, Some((waterway, kms))) => self.along(waterway, kms),
            (Site::Work { .. }, _) => self.near(ways.iter().map(|it| [it.at; 2]), reach),
            (Site::Near(lines), _) => match Vec::from_iter(lines.iter().map(Vec::as_slice))[..] {
                [&[at]] if location.work().is_some() => {
                    let is_exact = !self.near([[at; 2]], AT_A_WORK[1]).is_empty();
                    self.near([[at; 2]], reach)
                        .into_iter()
                        .map(|it| Meeting { is_exact, ..it })
                        .collect()
                }
                [&[from], &[to]] => {
                    self.near([[from, to]], reach.max(WINDING * geodesy::metres(from, to)))
                }
                _ => self.near(
                    lines.iter().flat_map(|line| {
                        line.array_windows().copied().chain(line.first().map(|it| [*it; 2]))
                    }),
                    reach,
                ),
            },
            (Site::Nowhere { hints, .. }, _) => self.near(hints.iter().map(|it| [*it; 2]), reach),
            (Site::Along { .. }, None) => Vec::new(),
        }
    }

    /// Its legs near a box, each with the metres to its ends.
    fn legs(&self, rect: Rect) -> impl Iterator<Item = ([Point; 2], [f64; 2])> {
        let count = if self.bounds.touches(&rect) { self.points.len() } else { 0 };
        let legs = self.points.array_windows().zip(self.distances.array_windows()).take(count);
        legs.filter(move |it| Rect::around(*it.0).touches(&rect)).map(|(ends, span)| (*ends, *span))
    }

    fn through(&self, edges: Arc<[[Point; 2]]>) -> Vec<Meeting> {
        let legs = self.legs(Rect::around(edges.iter().flatten().copied()));
        let crossings = legs.flat_map(|(leg, [from, to])| {
            edges
                .iter()
                .filter_map(move |edge| Some([from + (to - from) * plane::meeting(leg, *edge)?; 2]))
        });
        let meeting = |[from, to]: [f64; 2]| Meeting {
            span: [(from - APPROACH).max(0.0), to],
            bars: edges.clone(),
            is_exact: true,
        };
        joined(crossings.collect()).into_iter().map(meeting).collect()
    }

    fn near(&self, lines: impl IntoIterator<Item = [Point; 2]>, metres: f64) -> Vec<Meeting> {
        let spans = lines.into_iter().flat_map(|line| {
            let reach = metres / geodesy::metres_per_unit(line[0])[0];
            self.legs(Rect::around(line).grown(reach)).filter_map(move |(leg, [from, to])| {
                let shares =
                    line.map(|it| geodesy::nearest(leg, it).0).into_iter().chain([0.0, 1.0]);
                let mut shares = shares.chain(plane::meeting(leg, line));
                let share = shares.find(|it| {
                    let at = plane::between(leg[0], leg[1], *it);
                    plane::distance(geodesy::nearest(line, at).1, at) <= reach
                });
                Some([from + (to - from) * share?; 2])
            })
        });
        let meeting = |span| Meeting { span, bars: Arc::default(), is_exact: false };
        joined(spans.collect()).into_iter().map(meeting).collect()
    }

    fn along(&self, name: &str, [from, to]: [f64; 2]) -> Vec<Meeting> {
        let Some((waterway, steps)) = self.steps.iter().find(|it| it.0.name() == name) else {
            return Vec::new();
        };
        let unit = waterway.unit().metres();
        // A ship that starts or ends where a stretch does is not in it.
        let slack = (10.0 / unit).min((to - from) / 2.0);
        let meets = |step: &&Step| {
            let [low, high] = [step.kms[0].min(step.kms[1]), step.kms[0].max(step.kms[1])];
            // One that only passes the mouth of a branch is not on that.
            let follows = (high - low) * unit >= (step.span[1] - step.span[0]) / 2.0;
            let crosses =
                step.offset <= STRIDE && (low - from).min(to - high) * unit > 2.0 * STRIDE;
            (follows || crosses) && low <= to - slack && high >= from + slack
        };
        let meeting = |span: [f64; 2]| {
            let bar = self.bar(waterway, self.point(span[0].midpoint(span[1])), [from, to]);
            Meeting { span, bars: bar.into_iter().collect(), is_exact: true }
        };
        joined(steps.iter().filter(meets).map(|it| it.span).collect())
            .into_iter()
            .map(meeting)
            .collect()
    }

    /// A line across a waterway near a point, as far as the water is that waterway's.
    fn bar(&self, waterway: &Waterway, at: Point, [from, to]: [f64; 2]) -> Option<[Point; 2]> {
        let km = self
            .waterways
            .abeam(waterway, mercator::to_position(at), FURTHEST_OFFSET)?
            .clamp(from, to);
        let station = waterway.station(km).ok()?;
        let (centre, unit) = (mercator::to_world(station.position), waterway.unit().metres());
        let is_its_own = |point: &Point| {
            self.waterways.locate(mercator::to_position(*point)).is_some_and(|it| {
                it.waterway.is(waterway)
                    && it.km.is_none_or(|own| (own - km).abs() * unit <= LONGEST_BREAK)
            })
        };
        Some([-90.0, 90.0].map(|side| {
            let step = plane::times(
                plane::heading(station.bearing + side),
                STRIDE / geodesy::metres_per_unit(centre)[0],
            );
            let points = (1..=(FURTHEST_OFFSET / STRIDE) as u32)
                .map(|it| plane::add(centre, plane::times(step, it.into())));
            points.take_while(is_its_own).last().unwrap_or(plane::add(centre, step))
        }))
    }
}

fn joined(mut spans: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    spans.dedup_by(|next, kept| {
        let joins = next[0] - kept[1] <= LONGEST_BREAK;
        kept[1] = if joins { kept[1].max(next[1]) } else { kept[1] };
        joins
    });
    spans
}
