//! Boxes around points.

use rstar::AABB;

use super::Point;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Extent {
    pub(crate) low: Point,
    pub(crate) high: Point,
}

impl Extent {
    pub(crate) const EMPTY: Self = Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] };

    pub(crate) fn around(point: Point, margin: f64) -> Self {
        Self { low: point.map(|value| value - margin), high: point.map(|value| value + margin) }
    }

    pub(crate) fn of(points: impl IntoIterator<Item = Point>) -> Self {
        points
            .into_iter()
            .map(|point| Self { low: point, high: point })
            .fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub(crate) fn union(mut self, other: Self) -> Self {
        // Plain comparisons: there is no NaN here, and `f64::min` pays for allowing one.
        for axis in 0..2 {
            let (low, high) = (other.low[axis], other.high[axis]);
            self.low[axis] = if low < self.low[axis] { low } else { self.low[axis] };
            self.high[axis] = if high > self.high[axis] { high } else { self.high[axis] };
        }
        self
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.low[0] > self.high[0]
    }

    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        // Without short cuts, because which comparison fails cannot be predicted.
        (self.low[0] <= other.high[0])
            & (other.low[0] <= self.high[0])
            & (self.low[1] <= other.high[1])
            & (other.low[1] <= self.high[1])
    }

    pub(crate) fn envelope(&self) -> AABB<Point> {
        AABB::from_corners(self.low, self.high)
    }
}
