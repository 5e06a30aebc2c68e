//! The channels that lateral marks make. Many charts have no fairway there.
//!
//! A cell's marks are joined into triangles (Delaunay). One with a red and a green corner lies
//! between the two sides of a channel, in every system of buoyage.

use delaunator::{EMPTY, next_halfedge};
use jiff::civil::Date;
use senc_charts::chart::Chart;
use senc_model::plane::{self, Point};
use senc_model::{Feature, attribute, class, geodesy};

use super::segment::{self, Segment};
use crate::check::Subject;

/// Marks that are more metres apart than this have nothing to do with each other.
const FURTHEST: f64 = 3000.0;
const RED: u32 = 3;
const GREEN: u32 = 4;

pub(super) type Triangle = [Point; 3];

/// In the world, without a cell's shift.
pub(super) struct Channels {
    pub(super) triangles: Vec<Triangle>,
    /// The outline of all those.
    pub(super) edges: Vec<Segment>,
}

impl Channels {
    pub(super) fn of(chart: &Chart, date: Date) -> Self {
        let marks = chart.features().filter_map(|(id, feature)| {
            let colour = hand(feature)?;
            Subject { chart, id, shift: 0.0 }.is_in_force(date).then(|| (chart.anchor(id), colour))
        });
        Self::between(&Vec::from_iter(marks))
    }

    fn between(marks: &[(Point, u32)]) -> Self {
        let points = marks.iter().map(|&([x, y], _)| delaunator::Point { x, y });
        let mesh = delaunator::triangulate(&Vec::from_iter(points));
        let corners =
            |triangle: usize| [0, 1, 2].map(|it| marks[mesh.triangles[3 * triangle + it]]);
        let is_channel = Vec::from_iter((0..mesh.len()).map(corners).map(|[a, b, c]| {
            let is_near = |(from, to): (Point, Point)| geodesy::metres(from, to) <= FURTHEST;
            (a.1 != b.1 || b.1 != c.1)
                && [(a.0, b.0), (b.0, c.0), (c.0, a.0)].into_iter().all(is_near)
        }));
        let is_outline = |side: &usize| {
            let twin = mesh.halfedges[*side];
            is_channel[side / 3] && (twin == EMPTY || !is_channel[twin / 3])
        };
        let ends = |side| [side, next_halfedge(side)].map(|it| marks[mesh.triangles[it]].0);
        let triangles = (0..mesh.len()).filter(|it| is_channel[*it]).map(corners);
        Self {
            triangles: triangles.map(|corners| corners.map(|it| it.0)).collect(),
            edges: (0..mesh.triangles.len()).filter(is_outline).map(ends).collect(),
        }
    }
}

/// The colour of a lateral mark. One at a junction has that of its main channel on top.
fn hand(feature: &Feature) -> Option<u32> {
    use class::*;
    [LATERAL_BUOY, LATERAL_BEACON, INLAND_LATERAL_BUOY, INLAND_LATERAL_BEACON]
        .contains(&feature.class)
        .then(|| {
            feature.attributes.choices(attribute::COLOUR).find(|it| [RED, GREEN].contains(it))
        })?
}

pub(super) fn holds(&[a, b, c]: &Triangle, at: Point) -> bool {
    let side = |(from, to)| segment::cross(plane::sub(to, from), plane::sub(at, from)) > 0.0;
    let [first, second, third] = [(a, b), (b, c), (c, a)].map(side);
    first == second && second == third
}
