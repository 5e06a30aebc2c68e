//! What lies in, on and across what.

use senc_store::{EdgeUse, Geometry};

use super::{Extent, Plane, Point, cross, minus, squared_distance_to};

/// Where a point is, seen from an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Inside,
    Boundary,
    Outside,
}

impl Plane {
    /// Where a point is against closed rings.
    pub(crate) fn side<'a>(
        &'a self,
        rings: impl IntoIterator<Item = &'a EdgeUse>,
        point: Point,
    ) -> Side {
        let ray = Extent { low: point, high: [f64::INFINITY, point[1]] };
        let (mut inside, mut on) = (false, false);
        self.segments_near(rings, ray).for_each(|[a, b]| {
            let (a, b) = (minus(a, point), minus(b, point));
            if a[1] * b[1] <= 0.0 {
                let turn = cross(a, b);
                on |= turn == 0.0 && a[0] * b[0] <= 0.0;
                inside ^= (a[1] > 0.0) != (b[1] > 0.0) && (turn > 0.0) == (b[1] > a[1]);
            }
        });
        match (on, inside) {
            (true, _) => Side::Boundary,
            (_, true) => Side::Inside,
            _ => Side::Outside,
        }
    }

    /// Whether the point is in the area or on its boundary.
    pub(crate) fn covers(&self, area: &Geometry, point: Point) -> bool {
        self.side(area.edge_uses(), point) != Side::Outside
    }

    /// The stretches inside an area of the line through `point` along an axis, in order.
    pub(crate) fn spans(&self, area: &Geometry, point: Point, axis: usize) -> Vec<[f64; 2]> {
        let mut line = Extent::around(point, 0.0);
        (line.low[axis], line.high[axis]) = (f64::NEG_INFINITY, f64::INFINITY);
        let (across, mut crossings) = (1 - axis, Vec::new());
        self.segments_near(area.edge_uses(), line).for_each(|[a, b]| {
            if (a[across] > point[across]) != (b[across] > point[across]) {
                let share = (point[across] - a[across]) / (b[across] - a[across]);
                crossings.push(a[axis] + (b[axis] - a[axis]) * share);
            }
        });
        crossings.sort_by(f64::total_cmp);
        crossings.as_chunks().0.to_vec()
    }

    /// Whether a step passes within `reach` of the point.
    pub(crate) fn passes(&self, step: &EdgeUse, point: Point, reach: f64) -> bool {
        let mut near = self.segments_near([step], Extent::around(point, reach));
        near.any(|[a, b]| squared_distance_to(a, b)(point) <= reach * reach)
    }

    /// Whether a point, line or area has any point in common with an area.
    pub(crate) fn touches(&self, shape: &Geometry, area: &Geometry) -> bool {
        if let Geometry::Point(position, _) = shape {
            return self.covers(area, self.point(*position));
        }
        let starts_in = |inner: &Geometry, outer| {
            let mut firsts = inner.chains().filter_map(<[_]>::first);
            firsts.any(|step| self.covers(outer, self.point(self.ends(step)[0])))
        };
        if starts_in(shape, area) || matches!(shape, Geometry::Area(_)) && starts_in(area, shape) {
            return true;
        }
        let extent = self.extent(shape);
        self.segments_near(area.edge_uses(), extent).any(|theirs| {
            let window = Extent::of(theirs);
            window.meets(&extent)
                && self.segments_near(shape.edge_uses(), window).any(|ours| {
                    window.meets(&Extent::of(ours))
                        && straddles(ours, theirs)
                        && straddles(theirs, ours)
                })
        })
    }
}

/// Whether a segment reaches the line through another.
fn straddles([a, b]: [Point; 2], [start, end]: [Point; 2]) -> bool {
    let along = minus(end, start);
    cross(along, minus(a, start)) * cross(along, minus(b, start)) <= 0.0
}
