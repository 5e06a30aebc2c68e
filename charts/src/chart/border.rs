//! Where the ground of one cell meets that of another, and which areas face each other there.

use std::cmp::Reverse;

use senc_model::plane::{self, Point, Rect};
use senc_model::{Edge, EdgeId, FeatureId, ObjectId, class};

use super::{Chart, LocalBox, Stratum};

/// Shorter pieces, in world units, come from rounding.
const SHORTEST: f64 = 8.0;
/// An edge is followed to the frontier if it gets there within this many times the probe's reach.
const MOST_SLANT: f64 = 16.0;

/// The edges of a cell beyond which another cell may show.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Frontier {
    /// Where its water and land end.
    Limit,
    /// Where its land ends. A survey replaces a chart's water up to there.
    Shore,
}

/// The two stored cells or overviews, the first one's frontier, and the laps of the world by which
/// the second lies to the east.
pub type BorderKey = ([ObjectId; 2], Frontier, i32);

/// The parts of one cell's frontier that have another cell's ground beyond them.
pub struct Border(pub Box<[Piece]>);

/// A straight part of a border.
pub struct Piece {
    /// Measured from the first cell's centre.
    pub ends: [Point; 2],
    /// A short step from the line into the second cell.
    pub outwards: Point,
    /// The area of each cell.
    pub areas: [FeatureId; 2],
}

/// A straight part of a frontier, measured from its cell's centre.
pub struct Side {
    pub ends: [Point; 2],
    /// The unit vector that points away from `area`.
    pub outwards: Point,
    pub area: FeatureId,
}

impl Border {
    /// `other` lies `shift` further east than it says. Its ground is sought `reach` beyond the
    /// frontier, since neighbours seldom meet exactly.
    pub fn new([own, other]: [&Chart; 2], frontier: Frontier, shift: f64, reach: f64) -> Self {
        let to_other =
            plane::sub(own.outlines.origin, plane::add(other.outlines.origin, [shift, 0.0]));
        let mut pieces = Vec::new();
        for Side { ends, outwards, area } in own.frontier(frontier) {
            let outwards = plane::times(outwards, reach);
            let probe = ends.map(|end| plane::add(plane::add(end, outwards), to_other));
            let near = other.skin_near(Rect::around(probe));
            if near.is_empty() {
                continue;
            }
            // An edge that meets the frontier at a slant crosses the probe a little further on. So
            // each cut has two fractions: along the probe, and along the frontier.
            let line = ends.map(|end| plane::add(end, to_other));
            let length = plane::distance(line[0], line[1]);
            let mut cuts = vec![[0.0; 2], [1.0; 2]];
            for (on_probe, edge) in other.crossings(&near, probe) {
                let on_line = plane::meeting_of_lines(line, edge)[0];
                let is_near = (on_line - on_probe).abs() * length < MOST_SLANT * reach;
                cuts.push([on_probe, if is_near { on_line.clamp(0.0, 1.0) } else { on_probe }]);
            }
            cuts.sort_by(|a, b| a[0].total_cmp(&b[0]));
            for &[[start, from], [end, to]] in cuts.array_windows() {
                let middle = plane::between(probe[0], probe[1], start.midpoint(end));
                let beyond =
                    ((to - from) * length > SHORTEST).then(|| other.ground_among(&near, middle));
                let Some(beyond) = beyond.flatten() else { continue };
                let is_afloat = |chart: &Chart, id| chart.cell.feature(id).class.is_depth_area();
                if is_afloat(own, area) || is_afloat(other, beyond) {
                    let ends = [from, to].map(|it| plane::between(ends[0], ends[1], it));
                    pieces.push(Piece { ends, outwards, areas: [area, beyond] });
                }
            }
        }
        Self(pieces.into())
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }
}

impl Chart {
    pub fn frontier(&self, frontier: Frontier) -> impl Iterator<Item = Side> {
        let is_land = |id: &FeatureId| self.cell.feature(*id).class == class::LAND_AREA;
        let inner_sides = move |(id, edge): (EdgeId, &Edge)| {
            let counts = |area: &FeatureId| frontier == Frontier::Limit || is_land(area);
            match (edge.left.filter(counts), edge.right.filter(counts)) {
                _ if frontier == Frontier::Shore && edge.left.and(edge.right).is_none() => None,
                (Some(area), None) => Some((id, area, 1.0)),
                (None, Some(area)) => Some((id, area, -1.0)),
                _ => None,
            }
        };
        self.cell.edges.iter().filter_map(inner_sides).flat_map(|(edge, area, rightwards)| {
            let segments = self.outlines.vertices(edge).0.array_windows();
            segments.filter(|[from, to]| from != to).map(move |ends| {
                let ends = ends.map(|end| end.map(f64::from));
                let [x, y] = plane::sub(ends[1], ends[0]);
                let outwards =
                    plane::times([-y, x], rightwards / plane::distance(ends[0], ends[1]));
                Side { ends, outwards, area }
            })
        })
    }

    /// The water or land at a point. Of two areas there, as in the compiler, a depth area counts.
    pub fn ground_at(&self, local: Point) -> Option<FeatureId> {
        self.ground_among(&self.skin_near(Rect::at(local)), local)
    }

    fn ground_among(&self, areas: &[FeatureId], local: Point) -> Option<FeatureId> {
        areas.iter().copied().find(|id| self.contains(*id, local))
    }

    /// Those that count most come first.
    fn skin_near(&self, local: Rect) -> Vec<FeatureId> {
        let mut near =
            self.index.search(&[Stratum::Depths, Stratum::Shapes], &LocalBox::around(local), 0.0);
        near.retain(|id| self.cell.feature(*id).class.is_skin());
        near.sort_unstable_by_key(|id| {
            Reverse((self.cell.feature(*id).class.is_depth_area(), *id))
        });
        near
    }

    /// The segments of some features that a line crosses, each with the fraction of its length.
    fn crossings(&self, features: &[FeatureId], line: [Point; 2]) -> Vec<(f64, [Point; 2])> {
        let window = LocalBox::around(Rect::around(line));
        let mut edges = Vec::new();
        for &id in features {
            for chain in self.outlines.chains_in(id, &self.cell.feature(id).geometry, window) {
                let near = chain.stretches().filter(|(_, (bounds, _))| bounds.beyond(&window) == 0);
                let all = near.flat_map(|(steps, _)| steps).map(|step| step.edge);
                edges.extend(all.filter(|it| self.outlines.edge(*it).bounds.beyond(&window) == 0));
            }
        }
        edges.sort_unstable();
        edges.dedup();
        let (mut found, mut vertices) = (Vec::new(), Vec::new());
        for edge in edges {
            vertices.clear();
            self.outlines.abridge(edge, u8::MAX, &window, &mut vertices);
            let segments = vertices.array_windows().map(|it| it.map(|end| end.map(f64::from)));
            found.extend(segments.filter_map(|ends| Some((plane::meeting(line, ends)?, ends))));
        }
        found
    }
}
