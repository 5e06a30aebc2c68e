//! Unbroken stretches of axis with a kilometre at every vertex.
//!
//! The pieces of an axis run either way, fork at locks and stop at gaps. So they are made a graph,
//! and each mark is joined to the nearest higher one that is about as far along it as their values
//! say. A stray mark finds no partner, and a gap is never bridged.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;
use senc_model::plane::{self, Point};
use senc_model::units::rounded;
use senc_model::{geodesy, mercator};

use super::axes::Axes;
use super::marks::{DistanceUnit, Mark};
use super::segments::Foot;
use super::{Station, Stretch, bearing};

/// Pieces whose ends are this many metres apart still join.
pub(super) const JOINT: f64 = 10.0;
/// A branch within this many metres of a reach takes that reach's kilometres.
pub(super) const BRANCH_WIDTH: f64 = 150.0;
/// The longest way between two marks, in metres.
const LONGEST_LINK: f64 = 12_000.0;
/// Cut-offs and bends make real kilometres shorter or longer, but not by more than this factor.
const STRETCH_LIMIT: f64 = 2.0;
/// The fairway's direction is taken over this many metres each way.
const BEARING_BASE: f64 = 100.0;

pub(super) struct Reach {
    /// At least two, by rising kilometres.
    pub(super) posts: Vec<Post>,
    pub(super) unit: DistanceUnit,
}

#[derive(Clone, Copy)]
pub(super) struct Post {
    pub(super) at: Point,
    pub(super) km: f64,
    /// From the axis to the line of marks, where that runs beside it.
    aside: Point,
}

impl Reach {
    pub(super) fn range(&self) -> [f64; 2] {
        [0, self.posts.len() - 1].map(|end| self.posts[end].km)
    }

    pub(super) fn stretch(&self) -> Stretch {
        let [from, to] = self.range();
        Stretch { from, to, unit: self.unit }
    }

    pub(super) fn holds(&self, km: f64) -> bool {
        self.stretch().holds(km)
    }

    fn post(&self, km: f64) -> Post {
        let next = self.posts.partition_point(|post| post.km < km).clamp(1, self.posts.len() - 1);
        let [from, to] = [self.posts[next - 1], self.posts[next]];
        let fraction = ((km - from.km) / (to.km - from.km).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let between = |from, to| plane::between(from, to, fraction);
        Post { at: between(from.at, to.at), km, aside: between(from.aside, to.aside) }
    }

    pub(super) fn station(&self, km: f64) -> Station {
        let base = BEARING_BASE / self.unit.metres();
        let [behind, here, ahead] = [km - base, km, km + base].map(|km| self.post(km));
        Station {
            position: mercator::to_position(plane::add(here.at, here.aside)),
            bearing: bearing(behind.at, ahead.at),
        }
    }

    pub(super) fn axis(&self, from: f64, to: f64) -> Vec<[f64; 2]> {
        let [low, high] = [from.min(to), from.max(to)];
        let inner = self.posts.iter().copied().filter(|post| low < post.km && post.km < high);
        let posts = [self.post(low)].into_iter().chain(inner).chain([self.post(high)]);
        let points = posts.map(|post| mercator::to_position(post.at));
        if from < to { points.collect() } else { points.rev().collect() }
    }

    /// The metres by which a point, nearest to the segment at `place`, lies past the reach's end.
    pub(super) fn overrun(&self, place: usize, point: Point) -> f64 {
        let past = |inner: usize, end: usize| {
            let [inner, end] = [inner, end].map(|it| self.posts[it].at);
            let turn = bearing(end, point) - bearing(inner, end);
            geodesy::metres(end, point) * libm::cos(turn.to_radians())
        };
        let before = if place == 0 { past(1, 0) } else { 0.0 };
        before.max(if place + 2 == self.posts.len() { past(place, place + 1) } else { 0.0 })
    }
}

/// A waterway's reaches, longest first.
pub(super) fn join(axes: &Axes, waterway: usize, marks: &[Mark]) -> Vec<Reach> {
    let graph = Graph::new(axes, waterway, marks);
    let mut order: Vec<usize> = (0..marks.len()).collect();
    order.sort_by(|a, b| marks[*b].km.total_cmp(&marks[*a].km));
    // From each mark: the way to the next, and the kilometre at which its chain ends.
    let mut links: Vec<Option<Vec<(usize, f64)>>> = vec![None; marks.len()];
    let mut ends: Vec<f64> = marks.iter().map(|mark| mark.km).collect();
    for &mark in &order {
        links[mark] = graph.link(marks, mark, &ends);
        if let Some((next, _)) = links[mark].as_ref().and_then(|way| way.last()) {
            ends[mark] = ends[*next];
        }
    }
    // The longest chain goes first, so that a branch ends where it meets that.
    order.sort_by(|a, b| (ends[*b] - marks[*b].km).total_cmp(&(ends[*a] - marks[*a].km)));
    let mut reaches = Vec::new();
    for mut mark in order {
        let mut posts: Vec<Post> = Vec::new();
        while let Some(way) = links[mark].take() {
            let Some(&(next, length)) = way.last() else { break };
            let [from, to] = [&marks[mark], &marks[next]];
            let [first, last] = [from, to].map(|mark| plane::sub(mark.at, mark.foot.at));
            posts.extend(way.iter().map(|&(node, metres)| Post {
                at: graph.points[node],
                km: if metres < length {
                    from.km + (to.km - from.km) * metres / length
                } else {
                    to.km
                },
                aside: plane::between(first, last, metres / length),
            }));
            mark = next;
        }
        posts.dedup_by(|next, kept| {
            plane::distance(next.at, kept.at) < 1.0 && {
                // Of two posts at one place, that of a mark has the round value.
                kept.km = if kept.km == rounded(kept.km, 6) { kept.km } else { next.km };
                true
            }
        });
        reaches.extend((posts.len() > 1).then(|| Reach { posts, unit: marks[mark].unit }));
    }
    let length = |reach: &Reach| reach.range()[1] - reach.range()[0];
    reaches.sort_by(|a, b| length(b).total_cmp(&length(a)));
    reaches
}

/// Its first nodes are the marks, in their order.
struct Graph {
    points: Vec<Point>,
    /// By node: its neighbours, and the metres to each.
    edges: Vec<Vec<(usize, f64)>>,
}

impl Graph {
    fn new(axes: &Axes, waterway: usize, marks: &[Mark]) -> Self {
        let mut graph = Self { points: Vec::new(), edges: Vec::new() };
        let pieces = &axes.pieces[waterway];
        // By piece: its nodes, each with how far along it lies.
        let mut stops: Vec<Vec<(f64, usize)>> = vec![Vec::new(); pieces.len()];
        for Mark { foot, .. } in marks {
            stops[foot.line].push((foot.along(), graph.node(foot.at)));
        }
        for (piece, points) in pieces.iter().enumerate() {
            for (place, &point) in points.iter().enumerate() {
                let node = graph.node(point);
                stops[piece].push((place as f64, node));
                if place != 0 && place != points.len() - 1 {
                    continue;
                }
                let joins = |foot: &Foot| foot.waterway == waterway && foot.line != piece;
                for foot in axes.segments.near(point, JOINT).filter(joins) {
                    let joint = graph.node(foot.at);
                    stops[foot.line].push((foot.along(), joint));
                    graph.connect(node, joint);
                }
            }
        }
        for mut stops in stops {
            stops.sort_by(|a, b| a.0.total_cmp(&b.0));
            stops.windows(2).for_each(|pair| graph.connect(pair[0].1, pair[1].1));
        }
        graph
    }

    fn node(&mut self, at: Point) -> usize {
        self.points.push(at);
        self.edges.push(Vec::new());
        self.points.len() - 1
    }

    fn connect(&mut self, a: usize, b: usize) {
        let metres = geodesy::metres(self.points[a], self.points[b]);
        self.edges[a].push((b, metres));
        self.edges[b].push((a, metres));
    }

    /// The way from a mark to its successor, as nodes with their metres from the start (Dijkstra).
    /// A successor whose own chain goes on is preferred to a nearer dead end.
    fn link(&self, marks: &[Mark], start: usize, ends: &[f64]) -> Option<Vec<(usize, f64)>> {
        let mut reached: FxHashMap<usize, (usize, f64)> = FxHashMap::default();
        let mut waiting = BinaryHeap::from([Reverse((OrderedFloat(0.0), start, start))]);
        let (mut best, mut limit) = (None, LONGEST_LINK);
        while let Some(Reverse((OrderedFloat(metres), node, previous))) = waiting.pop() {
            if metres > limit {
                break;
            } else if reached.contains_key(&node) {
                continue;
            }
            reached.insert(node, (previous, metres));
            if marks.get(node).is_some_and(|mark| follows(&marks[start], mark, metres))
                && best.is_none_or(|best: usize| ends[node] > ends[best])
            {
                best = Some(node);
                limit = limit.min(metres * 2.5);
            }
            let onward = self.edges[node].iter();
            waiting.extend(
                onward.map(|(next, step)| Reverse((OrderedFloat(metres + step), *next, node))),
            );
        }
        let back = std::iter::successors(best, |node| (*node != start).then(|| reached[node].0));
        let mut way: Vec<_> = back.map(|node| (node, reached[&node].1)).collect();
        way.reverse();
        best.map(|_| way)
    }
}

fn follows(from: &Mark, to: &Mark, metres: f64) -> bool {
    let nominal = (to.km - from.km) * from.unit.metres();
    from.unit == to.unit
        && metres > 0.0
        && (nominal / STRETCH_LIMIT..=nominal * STRETCH_LIMIT).contains(&metres)
}
