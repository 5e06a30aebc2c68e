//! The pieces of one bridge opening, laid out side by side as a ship meets them.

use std::ptr;

use senc_model::clearance::{Clearance, is_bridge};
use senc_model::{Cell, Feature, Position, class};

/// Metres east and north of the piece in hand.
type Point = [f64; 2];
/// From and to, in metres across the waterway.
type Span = [f64; 2];

const METRES_PER_DEGREE: f64 = 111_195.0;
/// Corners this close, in metres, are one corner.
const JOINED: f64 = 0.3;
/// Positions are stored to about a centimetre.
const SLACK: f64 = 0.03;
/// No real arch has more pieces, nor a piece more corners; the work grows with their product.
const MOST_PIECES: usize = 128;
const MOST_CORNERS: usize = 256;

/// The pieces that are aggregated with a piece and joined to it. A lone bridge is an arch of one.
pub(crate) struct Arch<'a> {
    /// The piece in hand comes first.
    pub(crate) pieces: Vec<Piece<'a>>,
    piers: Vec<Span>,
}

pub(crate) struct Piece<'a> {
    pub(crate) feature: &'a Feature,
    pub(crate) clearance: Clearance,
    span: Span,
}

impl<'a> Arch<'a> {
    pub(crate) fn around(cell: &'a Cell, piece: &'a Feature) -> Self {
        let members = |class| {
            let members = move |whole: &'a Feature| {
                whole.relations.iter().map(move |relation| cell.feature(relation.target))
            };
            let wholes = cell.features.iter().filter(move |whole| {
                whole.class == class && members(whole).any(|member| ptr::eq(member, piece))
            });
            wholes.flat_map(members).collect::<Vec<_>>()
        };
        let (arch, bridge) = (members(class::BRIDGE_ARCH), members(class::AGGREGATION));
        let corners = |feature| corners(cell, feature, piece.anchor.unwrap_or_default());
        let others = if arch.is_empty() { &bridge } else { &arch }.iter();
        let others = others.filter(|other| is_bridge(other)).take(MOST_PIECES);
        let (joined, along) = join((piece, corners(piece)), others.map(|it| (*it, corners(it))));
        let across = match along {
            Some([east, north]) => [north, -east],
            None => lengthwise(&joined[0].1),
        };
        let piers = bridge.iter().filter(|member| member.class == class::PYLON);
        let pieces = joined.iter().map(|(feature, corners)| Piece {
            feature,
            clearance: Clearance::of(feature),
            // A bridge charted as a point has only its stated width to go by.
            span: if corners.len() > 1 { span(corners, across) } else { [f64::MIN, f64::MAX] },
        });
        Self {
            pieces: pieces.collect(),
            piers: piers.map(|it| span(&corners(it), across)).collect(),
        }
    }

    /// The greatest charted headroom of any window one beam wide that takes in part of a piece.
    pub(crate) fn headroom_through(&self, piece: &Piece, beam: f64) -> Option<f64> {
        let mut heights: Vec<f64> =
            self.pieces.iter().filter_map(|it| it.clearance.height).collect();
        heights.sort_by(|a, b| b.total_cmp(a));
        heights.dedup();
        heights.into_iter().find(|height| {
            let offers = |[from, to]: Span| {
                to - from >= beam - SLACK && to.min(piece.span[1]) - from.max(piece.span[0]) > SLACK
            };
            piece.admits(*height, beam) && self.openings(*height, beam).into_iter().any(offers)
        })
    }

    /// What the piers, and the pieces that stop a ship, leave free.
    fn openings(&self, height: f64, beam: f64) -> Vec<Span> {
        let stopping = self.pieces.iter().filter(|piece| !piece.admits(height, beam));
        let mut closed: Vec<Span> = stopping.map(|it| it.span).chain(self.piers.clone()).collect();
        closed.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let [mut start, end] = extent(self.pieces.iter().flat_map(|piece| piece.span));
        let mut openings = Vec::new();
        for [from, to] in closed {
            openings.push([start, from.min(end)]);
            start = start.max(to);
        }
        openings.push([start, end]);
        openings
    }
}

impl Piece<'_> {
    fn admits(&self, height: f64, beam: f64) -> bool {
        self.clearance.height.is_some_and(|own| own >= height)
            && self.clearance.width.is_none_or(|width| width >= beam)
    }
}

type Shape<'a> = (&'a Feature, Vec<Point>);

/// The shapes that are joined to the first, and the mean direction of their joints, which is the
/// one in which ships pass.
fn join<'a>(
    first: Shape<'a>,
    others: impl Iterator<Item = Shape<'a>>,
) -> (Vec<Shape<'a>>, Option<Point>) {
    let mut others: Vec<Shape> = others.collect();
    let (mut joined, mut along, mut next) = (vec![first], [0.0; 2], 0);
    while let Some((_, corners)) = joined.get(next).cloned() {
        for shape in std::mem::take(&mut others) {
            let near = |corner: &&Point| corners.iter().any(|it| length(step(it, corner)) < JOINED);
            let shared: Vec<&Point> = shape.1.iter().filter(near).collect();
            let Some(start) = shared.first() else {
                others.push(shape);
                continue;
            };
            if !joined.iter().any(|known| ptr::eq(known.0, shape.0)) {
                let joints = shared.iter().map(|end| step(start, end));
                let joint =
                    joints.max_by(|a, b| length(*a).total_cmp(&length(*b))).unwrap_or_default();
                let sign = if dot(joint, along) < 0.0 { -1.0 } else { 1.0 };
                along = [0, 1].map(|axis| along[axis] + sign * joint[axis]);
                joined.push(shape);
            }
        }
        next += 1;
    }
    (joined, unit(along))
}

/// The direction of the side along which a shape is narrowest.
fn lengthwise(corners: &[Point]) -> Point {
    let breadth = |[east, north]: &Point| {
        let [from, to] = span(corners, [*north, -east]);
        to - from
    };
    let sides = corners.windows(2).filter_map(|pair| unit(step(&pair[0], &pair[1])));
    sides.min_by(|a, b| breadth(a).total_cmp(&breadth(b))).unwrap_or([1.0, 0.0])
}

fn corners(cell: &Cell, feature: &Feature, origin: Position) -> Vec<Point> {
    let [longitude, latitude] = cell.header.grid.degrees(origin);
    let shrink = libm::cos(latitude.to_radians());
    let mut positions: Vec<Position> =
        feature.geometry.chains().flat_map(|chain| cell.positions(chain)).collect();
    positions.extend(feature.anchor.filter(|_| positions.is_empty()));
    let point = |position: &Position| {
        let [x, y] = cell.header.grid.degrees(*position);
        [(x - longitude) * shrink * METRES_PER_DEGREE, (y - latitude) * METRES_PER_DEGREE]
    };
    positions.iter().step_by(positions.len() / MOST_CORNERS + 1).map(point).collect()
}

fn span(corners: &[Point], across: Point) -> Span {
    extent(corners.iter().map(|corner| dot(*corner, across)))
}

fn extent(values: impl Iterator<Item = f64>) -> Span {
    values.fold([f64::MAX, f64::MIN], |[least, most], value| [least.min(value), most.max(value)])
}

fn step(from: &Point, to: &Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

fn length(vector: Point) -> f64 {
    dot(vector, vector).sqrt()
}

fn unit(vector: Point) -> Option<Point> {
    (length(vector) > JOINED).then(|| vector.map(|part| part / length(vector)))
}
