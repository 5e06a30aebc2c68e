//! What lies in, on and across what.

use senc_model::plane::{Point, Rect, sub};
use senc_model::{EdgeUse, Geometry, Position};

use crate::geometry::{Plane, cross, squared_distance_to};

/// Where a point is, seen from an area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Inside,
    Boundary,
    Outside,
}

/// Counts the crossings of a ray that runs east from a point.
struct Ray {
    point: Point,
    inside: bool,
    on_boundary: bool,
}

impl Ray {
    fn new(point: Point) -> Self {
        Self { point, inside: false, on_boundary: false }
    }

    fn extent(&self) -> Rect {
        Rect { min: self.point, max: [f64::INFINITY, self.point[1]] }
    }

    #[inline]
    fn meet(&mut self, plane: &Plane, run: &[Position]) {
        let point = self.point;
        plane.each_reaching::<0>(run, point, |[a, b]| {
            let (a, b) = (sub(a, point), sub(b, point));
            let turn = cross(a, b);
            self.on_boundary |= turn == 0.0 && a[0] * b[0] <= 0.0;
            self.inside ^= (a[1] > 0.0) != (b[1] > 0.0) && (turn > 0.0) == (b[1] > a[1]);
        });
    }

    fn side(&self) -> Side {
        match (self.on_boundary, self.inside) {
            (true, _) => Side::Boundary,
            (_, true) => Side::Inside,
            _ => Side::Outside,
        }
    }
}

/// An area's boundary sorted into bands of latitude, for an area that is asked about often.
pub(crate) struct Banded<'a> {
    plane: &'a Plane,
    extent: Rect,
    bands: Vec<Vec<(Rect, &'a [Position])>>,
}

impl<'a> Banded<'a> {
    pub(crate) fn new(plane: &'a Plane, area: &Geometry, extent: Rect) -> Self {
        let mut runs = Vec::new();
        plane.any_run(area.edge_uses(), extent, |extent, run| {
            runs.push((*extent, run));
            false
        });
        // Bands about as high as the average run keep each run in two or three of them.
        let climbed: f64 = runs.iter().map(|(run, _)| run.max[1] - run.min[1]).sum();
        let count = runs.len() as f64 * (extent.max[1] - extent.min[1]) / climbed.max(1.0);
        let mut banded = Self { plane, extent, bands: vec![Vec::new(); count as usize + 1] };
        for run in runs {
            let reached = banded.band(run.0.min)..=banded.band(run.0.max);
            banded.bands[reached].iter_mut().for_each(|band| band.push(run));
        }
        banded
    }

    /// Whether the point is in the area or on its boundary.
    pub(crate) fn covers(&self, point: Point) -> bool {
        let mut ray = Ray::new(point);
        let window = ray.extent();
        let runs =
            self.bands[self.band(point)].iter().filter(|(extent, _)| extent.touches(&window));
        runs.for_each(|(_, run)| ray.meet(self.plane, run));
        ray.side() != Side::Outside
    }

    fn band(&self, [_, y]: Point) -> usize {
        let share = (y - self.extent.min[1]) / (self.extent.max[1] - self.extent.min[1]);
        ((share * self.bands.len() as f64) as usize).min(self.bands.len() - 1)
    }
}

impl Plane {
    /// Where a point is against closed rings.
    pub(crate) fn side<'a>(
        &self,
        rings: impl IntoIterator<Item = &'a EdgeUse>,
        point: Point,
    ) -> Side {
        let mut ray = Ray::new(point);
        self.any_run(rings, ray.extent(), |_, run| {
            ray.meet(self, run);
            ray.on_boundary
        });
        ray.side()
    }

    /// Whether the point is in the area or on its boundary.
    pub(crate) fn covers(&self, area: &Geometry, point: Point) -> bool {
        self.side(area.edge_uses(), point) != Side::Outside
    }

    /// The stretches inside an area of the line through `point` along an axis, in order.
    pub(crate) fn spans<const AXIS: usize>(
        &self,
        area: &Geometry,
        point: Point,
    ) -> impl Iterator<Item = [f64; 2]> {
        let mut line = Rect::at(point);
        (line.min[AXIS], line.max[AXIS]) = (f64::NEG_INFINITY, f64::INFINITY);
        let (across, mut crossings) = (1 - AXIS, Vec::new());
        self.any_run(area.edge_uses(), line, |_, run| {
            self.each_reaching::<AXIS>(run, point, |[a, b]| {
                if (a[across] > point[across]) != (b[across] > point[across]) {
                    let share = (point[across] - a[across]) / (b[across] - a[across]);
                    crossings.push(a[AXIS] + (b[AXIS] - a[AXIS]) * share);
                }
            });
            false
        });
        crossings.sort_unstable_by(f64::total_cmp);
        (0..crossings.len() / 2).map(move |span| [crossings[2 * span], crossings[2 * span + 1]])
    }

    /// Whether a step passes within `reach` of the point.
    pub(crate) fn passes(&self, step: &EdgeUse, point: Point, reach: f64) -> bool {
        self.any_near([step], Rect::at(point).grown(reach), |[a, b]| {
            squared_distance_to(a, b)(point) <= reach * reach
        })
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
        self.any_near(area.edge_uses(), extent, |theirs| {
            let window = Rect::around(theirs);
            window.touches(&extent)
                && self.any_near(shape.edge_uses(), window, |ours| {
                    window.touches(&Rect::around(ours))
                        && straddles(ours, theirs)
                        && straddles(theirs, ours)
                })
        })
    }
}

/// Whether a segment reaches the line through another.
fn straddles([a, b]: [Point; 2], [start, end]: [Point; 2]) -> bool {
    let along = sub(end, start);
    cross(along, sub(a, start)) * cross(along, sub(b, start)) <= 0.0
}
