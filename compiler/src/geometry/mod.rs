//! Plane geometry in a cell's own units, on edges that features share. The longitude of a point
//! runs on past 180°, so that geometry needs no special case.

mod plane;
mod queries;
pub(crate) mod rings;
mod zooms;

pub(crate) use plane::Plane;
pub(crate) use queries::{Banded, Side};
use senc_model::plane::{Point, sub};
pub(crate) use zooms::{mercator_y, rank_vertices};

/// Positive when `b` points to the left of `a`.
fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// The squared distance to the segment from `start` to `end`, as a function of the point.
fn squared_distance_to(start: Point, end: Point) -> impl Fn(Point) -> f64 {
    let along = sub(end, start);
    let length = dot(along, along);
    let inverse = if length > 0.0 { length.recip() } else { 0.0 };
    move |point| {
        let offset = sub(point, start);
        let share = (dot(offset, along) * inverse).clamp(0.0, 1.0);
        let gap = [offset[0] - along[0] * share, offset[1] - along[1] * share];
        dot(gap, gap)
    }
}
