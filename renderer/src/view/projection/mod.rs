//! Planes other than the Web Mercator of tiles. Geometry is projected before it is painted, so
//! lines, symbols and text are as sharp there as on a tile.

mod crs;
mod grid;
mod systems;

pub use crs::Crs;
use senc_model::mercator::WORLD;
use senc_model::plane::{self, Point, Rect, between, distance, round};

/// A curve is drawn as chords that stray no further than this from it, in pixels.
const TOLERANCE: f64 = 0.1;
/// No projection bends a line that is shorter than this by that much.
const SHORTEST_BENT: f64 = 16.0;
const MOST_HALVINGS: u8 = 12;
/// The step, in world units, over which a direction or a scale is measured.
const STEP: f64 = 64.0;

/// A reference system laid on a plane of pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Projection {
    pub(crate) crs: Crs,
    /// Pixels to a unit of easting and of northing, which runs up.
    pixels: Point,
    /// Less than a pixel: what brings the corner of a box onto the corner of a pixel.
    nudge: Point,
}

impl Projection {
    /// The plane on which a box has that size, and the box's top left pixel there.
    ///
    /// The plane starts at the system's own origin, and its scale is rounded. Boxes side by side
    /// then share one, and their patterns, dashes and labels meet.
    pub(crate) fn fitting(crs: Crs, bbox: [f64; 4], size: [u32; 2]) -> (Self, [i64; 2]) {
        let [west, south, east, north] = bbox;
        let pixels = [f64::from(size[0]) / (east - west), f64::from(size[1]) / (south - north)]
            .map(|exact| f64::from(exact as f32));
        let corner = [west * pixels[0], north * pixels[1]];
        let origin = corner.map(round);
        (Self { crs, pixels, nudge: plane::sub(origin.map(|it| it as f64), corner) }, origin)
    }

    /// Kept out of line, so that the loops of Web Mercator views stay as tight as without it.
    #[inline(never)]
    pub(crate) fn forward(&self, world: Point) -> Point {
        let coordinates = self.crs.forward(world);
        [0, 1].map(|axis| coordinates[axis] * self.pixels[axis] + self.nudge[axis])
    }

    #[inline(never)]
    pub(crate) fn inverse(&self, point: Point) -> Point {
        self.crs.inverse([0, 1].map(|axis| (point[axis] - self.nudge[axis]) / self.pixels[axis]))
    }

    /// The pixels that one world unit covers, going from a place towards a true bearing.
    pub(crate) fn step(&self, world: Point, bearing: f64) -> Point {
        let half = plane::times(plane::heading(bearing), STEP / 2.0);
        let [from, to] = [plane::sub(world, half), plane::add(world, half)];
        plane::times(plane::sub(self.forward(to), self.forward(from)), 1.0 / STEP)
    }

    /// Pixels to a world unit, going east and going north, near a point of the plane. One value
    /// serves a band of latitudes, so that boxes side by side choose the same detail.
    pub(crate) fn scales_near(&self, point: Point) -> Point {
        const BAND: f64 = WORLD / 256.0;
        let y = self.inverse(point)[1].min(self.crs.domain().max[1] - 1.0);
        let Rect { min, max } = self.crs.domain().grown(-STEP);
        let middle =
            [self.crs.meridian(), (((y / BAND).floor() + 0.5) * BAND).clamp(min[1], max[1])];
        [90.0, 0.0].map(|bearing| distance([0.0; 2], self.step(middle, bearing)))
    }

    pub(crate) fn world_rect(&self, rect: Rect) -> Rect {
        // The outline of a larger rectangle, in metres, says little about its inside.
        const LARGEST_TRACED: f64 = 2e6;
        // The metres from the domain's edge to a pole, with some to spare.
        const TO_THE_POLE: f64 = 1e6;

        let traced = |straight| image_of(rect, straight, |point| self.inverse(point));
        if self.crs.is_global() {
            return traced(true);
        }
        let pixels = self.pixels.map(f64::abs);
        let large = [0, 1].iter().any(|&axis| rect.size()[axis] > LARGEST_TRACED * pixels[axis]);
        let around = rect.grown_by(plane::times(pixels, TO_THE_POLE));
        let polar = self.crs.domain().min[1] == 0.0
            && [0.0, WORLD].iter().any(|&y| around.holds(self.forward([self.crs.meridian(), y])));
        if large || polar { self.crs.domain() } else { traced(false) }
    }

    pub(crate) fn plane_rect(&self, world: Rect) -> Rect {
        image_of(world, self.crs.is_global(), |point| self.forward(point))
    }

    /// Adds a line through places of the world. What is straight there is bent here.
    pub(crate) fn trace(&self, places: impl Iterator<Item = Point>, out: &mut Vec<Point>) {
        let mut last = None;
        for next in places.map(|world| (world, self.forward(world))) {
            if let Some(last) = last.replace(next) {
                self.bend(last, next, MOST_HALVINGS, out);
            }
            out.push(next.1);
        }
    }

    /// Adds the points between two ends, each given in the world and on the plane.
    fn bend(&self, from: (Point, Point), to: (Point, Point), halvings: u8, out: &mut Vec<Point>) {
        let length = distance(from.1, to.1);
        if halvings == 0 || length < SHORTEST_BENT {
            return;
        }
        let world = between(from.0, to.0, 0.5);
        let middle = (world, self.forward(world));
        let (chord, offset) = (plane::sub(to.1, from.1), plane::sub(middle.1, from.1));
        if (chord[0] * offset[1] - chord[1] * offset[0]).abs() > TOLERANCE * length {
            self.bend(from, middle, halvings - 1, out);
            out.push(middle.1);
            self.bend(middle, to, halvings - 1, out);
        }
    }
}

/// A box around what a smooth mapping makes of a rectangle. Unless it keeps sides `straight`, the
/// box has room for them to bulge between the points that are tried.
fn image_of(rect: Rect, straight: bool, map: impl Fn(Point) -> Point) -> Rect {
    let corners = rect.corners();
    let mapped = corners.map(&map);
    let (mut image, mut bulge) = (Rect::around(mapped), 0.0f64);
    if straight {
        return image;
    }
    for (from, to) in [(0, 1), (1, 2), (2, 3), (3, 0)] {
        let middle = map(between(corners[from], corners[to], 0.5));
        image = image.union(Rect::at(middle));
        bulge = bulge.max(distance(middle, between(mapped[from], mapped[to], 0.5)));
    }
    image.grown(bulge / 2.0)
}
