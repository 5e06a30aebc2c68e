//! Points and upright rectangles, with y running down.

pub type Point = [f64; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// Overlaps nothing, and adds nothing to a union.
    pub const EMPTY: Self = Self { min: [f64::MAX; 2], max: [f64::MIN; 2] };

    #[inline]
    pub fn at(point: Point) -> Self {
        Self { min: point, max: point }
    }

    #[inline]
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        points.into_iter().map(Self::at).fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            // Unlike `f64::min`, a comparison is one instruction.
            min: [0, 1]
                .map(|it| if other.min[it] < self.min[it] { other.min[it] } else { self.min[it] }),
            max: [0, 1]
                .map(|it| if other.max[it] > self.max[it] { other.max[it] } else { self.max[it] }),
        }
    }

    #[inline]
    pub fn grown(self, by: f64) -> Self {
        self.grown_by([by, by])
    }

    #[inline]
    pub fn grown_by(self, [x, y]: Point) -> Self {
        Self { min: [self.min[0] - x, self.min[1] - y], max: [self.max[0] + x, self.max[1] + y] }
    }

    #[inline]
    pub fn moved(self, by: Point) -> Self {
        Self { min: add(self.min, by), max: add(self.max, by) }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.min[0] > self.max[0]
    }

    #[inline]
    pub fn touches(&self, other: &Self) -> bool {
        (self.min[0] <= other.max[0])
            & (other.min[0] <= self.max[0])
            & (self.min[1] <= other.max[1])
            & (other.min[1] <= self.max[1])
    }

    /// The right and bottom sides are left out, so that a grid gives each point one square.
    #[inline]
    pub fn holds(&self, [x, y]: Point) -> bool {
        self.min[0] <= x && x < self.max[0] && self.min[1] <= y && y < self.max[1]
    }

    #[inline]
    pub fn size(&self) -> Point {
        sub(self.max, self.min)
    }

    #[inline]
    pub fn centre(&self) -> Point {
        between(self.min, self.max, 0.5)
    }

    /// Clockwise from the top left.
    #[inline]
    pub fn corners(&self) -> [Point; 4] {
        [self.min, [self.max[0], self.min[1]], self.max, [self.min[0], self.max[1]]]
    }

    /// The part of a ring that lies inside (Sutherland and Hodgman).
    pub fn cut_ring(&self, mut ring: Vec<Point>) -> Vec<Point> {
        let bounds = Self::around(ring.iter().copied());
        for (axis, level, sign) in [
            (0, self.min[0], 1.0),
            (0, self.max[0], -1.0),
            (1, self.min[1], 1.0),
            (1, self.max[1], -1.0),
        ] {
            let inside = |point: &Point| (point[axis] - level) * sign >= 0.0;
            if ring.is_empty() || inside(&bounds.min) && inside(&bounds.max) {
                continue;
            }
            let mut kept = Vec::with_capacity(ring.len() + 8);
            for (from, to) in ring.iter().zip(ring[1..].iter().chain(&ring[..1])) {
                if inside(from) {
                    kept.push(*from);
                }
                if inside(from) != inside(to) {
                    let mut crossing =
                        between(*from, *to, (level - from[axis]) / (to[axis] - from[axis]));
                    crossing[axis] = level;
                    kept.push(crossing);
                }
            }
            ring = kept;
        }
        ring
    }

    /// The part of a segment that lies inside, as fractions of its length (Liang and Barsky).
    #[inline]
    pub fn clip(&self, from: Point, to: Point) -> Option<[f64; 2]> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for axis in 0..2 {
            let step = to[axis] - from[axis];
            let (near, far) = (self.min[axis] - from[axis], self.max[axis] - from[axis]);
            if step != 0.0 {
                enter = enter.max((near / step).min(far / step));
                leave = leave.min((near / step).max(far / step));
            } else if near > 0.0 || far < 0.0 {
                return None;
            }
        }
        (enter <= leave).then_some([enter, leave])
    }
}

#[inline]
pub fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1]]
}

#[inline]
pub fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub fn times(a: Point, factor: f64) -> Point {
    [a[0] * factor, a[1] * factor]
}

#[inline]
pub fn between(from: Point, to: Point, fraction: f64) -> Point {
    add(from, times(sub(to, from), fraction))
}

#[inline]
pub fn distance(a: Point, b: Point) -> f64 {
    let [x, y] = sub(a, b);
    (x * x + y * y).sqrt()
}

/// The unit vector towards degrees clockwise from up.
pub fn heading(degrees: f64) -> Point {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    [sin, -cos]
}

/// Turns a vector clockwise.
pub fn turned([x, y]: Point, degrees: f64) -> Point {
    let (sin, cos) = libm::sincos(degrees.to_radians());
    [x * cos - y * sin, x * sin + y * cos]
}

/// Where a segment crosses the line on which coordinate `axis` equals `level`, if it does.
/// An end on the line counts as above it, so that a ring always has an even number of crossings.
#[inline]
pub fn crossing(from: Point, to: Point, axis: usize, level: f64) -> Option<f64> {
    ((from[axis] <= level) != (to[axis] <= level))
        .then(|| between(from, to, (level - from[axis]) / (to[axis] - from[axis]))[1 - axis])
}

/// Where a segment meets another, as a fraction of its own length. Parallel ones never meet.
#[inline]
pub fn meeting(own: [Point; 2], other: [Point; 2]) -> Option<f64> {
    let fractions = meeting_of_lines(own, other);
    fractions.iter().all(|it| (0.0..=1.0).contains(it)).then_some(fractions[0])
}

/// The same for endless lines, as a fraction along each. They are not finite for parallel lines.
#[inline]
pub fn meeting_of_lines([from, to]: [Point; 2], [start, end]: [Point; 2]) -> [f64; 2] {
    let cross = |a: Point, b: Point| a[0] * b[1] - a[1] * b[0];
    let (own, other, gap) = (sub(to, from), sub(end, start), sub(start, from));
    [other, own].map(|side| cross(gap, side) / cross(own, other))
}

/// The stretches into which some fractions cut a line, as fractions.
pub fn stretches(cuts: impl IntoIterator<Item = f64>) -> Vec<[f64; 2]> {
    let mut cuts = Vec::from_iter(cuts.into_iter().chain([0.0, 1.0]));
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    cuts.array_windows().copied().collect()
}

/// `f64::floor` is a library call on baseline x86-64.
#[inline]
pub fn floor(value: f64) -> i64 {
    let nearest = round(value);
    nearest - i64::from(nearest as f64 > value)
}

/// The nearest whole number, with ties to even, of a value within ±2⁵¹. Adding 1.5 × 2⁵² leaves it
/// in the low bits, which is several times faster than a checked conversion.
#[inline]
pub fn round(value: f64) -> i64 {
    const SHIFT: f64 = 6_755_399_441_055_744.0;
    ((value + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits()) << 2) as i64 >> 2
}
