//! A regional system's projection and datum shift, as proj4rs gives them.
//!
//! proj4rs uses the platform's mathematics, whose last bits differ between machines. So it is asked only
//! at the nodes of a lattice, its answers are rounded, and plain arithmetic fills in between. That is
//! also several times as fast.

use std::cell::RefCell;
use std::sync::LazyLock;

use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;
use senc_model::mercator::{self, WORLD};
use senc_model::plane::{self, Point, Rect};

/// The side of a patch of four by four nodes. Its cubics are right to a millimetre.
const SIDE: f64 = WORLD / 1024.0;
/// Nodes are rounded to this many steps in a metre.
const STEPS: f64 = 8192.0;
/// A thread keeps the patches of a square of this many a side.
const KEPT: i64 = 16;
/// In world units: the rounding of a first guess, and the step over which it is corrected.
const GUESS: f64 = 64.0;
/// The metres between the places whose inverses are kept. Two corrections from one reach a micrometre.
const ANCHOR_SPACING: f64 = 4096.0;

static WGS84: LazyLock<Proj> = LazyLock::new(|| parse("+proj=longlat +datum=WGS84"));

thread_local! {
    static PATCHES: RefCell<Vec<Option<Patch>>> = RefCell::new(vec![None; (KEPT * KEPT) as usize]);
    static ANCHORS: RefCell<Vec<Option<KeptAnchor>>> = RefCell::new(vec![None; (KEPT * KEPT) as usize]);
}

/// A grid's code, a column and a row.
type Key = (u32, [i64; 2]);
/// There is none near the edge of the domain.
type KeptAnchor = (Key, Option<Anchor>);

fn slot((_, [column, row]): Key) -> usize {
    (row.rem_euclid(KEPT) * KEPT + column.rem_euclid(KEPT)) as usize
}

/// A place from which those near it are found by Newton's method.
#[derive(Clone, Copy)]
struct Anchor {
    world: Point,
    metres: Point,
    /// The metres that a step of [`GUESS`] along each axis makes.
    steps: [Point; 2],
}

impl Anchor {
    /// A better guess, from one that is some metres short.
    fn corrected(&self, guess: Point, [x, y]: Point) -> Point {
        let [[a, c], [b, d]] = self.steps;
        let step = plane::times([d * x - b * y, a * y - c * x], GUESS / (a * d - b * c));
        if step.iter().all(|it| it.is_finite()) { plane::add(guess, step) } else { guess }
    }
}

pub(super) struct Grid {
    code: u32,
    proj: Proj,
}

#[derive(Clone)]
struct Patch {
    key: Key,
    nodes: [[Point; 4]; 4],
}

fn parse(definition: &str) -> Proj {
    Proj::from_proj_string(definition).expect("the tests read every built-in system")
}

impl Grid {
    pub(super) fn new(code: u32, definition: &str) -> Self {
        Self { code, proj: parse(definition) }
    }

    /// In whole minutes, as degrees east of Greenwich.
    pub(super) fn meridian(&self) -> f64 {
        let radians = self.proj.longitude_of_origin() + self.proj.from_greenwich();
        (radians.to_degrees() * 60.0).round() / 60.0
    }

    pub(super) fn forward(&self, world: Point) -> Point {
        let place = world.map(|it| it / SIDE);
        let key = (self.code, place.map(plane::floor));
        let [across, down] = [0, 1].map(|axis| weights(place[axis] - key.1[axis] as f64));
        let slot = slot(key);
        PATCHES.with_borrow_mut(|patches| {
            patches[slot].take_if(|it| it.key != key);
            let patch =
                patches[slot].get_or_insert_with(|| Patch { key, nodes: self.nodes(key.1) });
            blend(&patch.nodes.map(|row| blend(&row, across)), down)
        })
    }

    fn nodes(&self, patch: [i64; 2]) -> [[Point; 4]; 4] {
        let node = |steps: [usize; 2]| {
            let world = [0, 1].map(|axis| (patch[axis] as f64 + steps[axis] as f64 / 3.0) * SIDE);
            let [lon, lat] = mercator::to_degrees(world).map(f64::to_radians);
            let (x, y) =
                transform_xy(&WGS84, &self.proj, lon, lat).expect("the tests project every domain");
            [x, y].map(|metres| (metres * STEPS).round() / STEPS)
        };
        std::array::from_fn(|row| std::array::from_fn(|column| node([column, row])))
    }

    /// In the copy of the world that is nearest to `meridian`. `None` off the map.
    pub(super) fn inverse(&self, wanted: Point, meridian: f64, domain: Rect) -> Option<Point> {
        let key = (self.code, wanted.map(|it| plane::round(it / ANCHOR_SPACING)));
        let anchor = || {
            let guess = self.guess(key.1.map(|it| it as f64 * ANCHOR_SPACING), meridian)?;
            domain.grown(-SIDE).holds(guess).then(|| self.anchor(guess))
        };
        let kept = ANCHORS.with_borrow_mut(|anchors| {
            let kept = &mut anchors[slot(key)];
            kept.take_if(|it| it.0 != key);
            kept.get_or_insert_with(|| (key, anchor())).1
        });
        let first = |it: &Anchor| it.corrected(it.world, plane::sub(wanted, it.metres));
        // Far off the map, a projection's inverse can give any place.
        let is_near = |it: &Anchor| plane::distance(wanted, it.metres) < ANCHOR_SPACING;
        let Some(anchor) = kept.filter(|it| is_near(it) && domain.holds(first(it))) else {
            // At the domain's edge, there is no room to start further off.
            let guess = self.guess(wanted, meridian)?;
            return Some(if domain.holds(guess) { first(&self.anchor(guess)) } else { guess });
        };
        let better = |guess, _| anchor.corrected(guess, plane::sub(wanted, self.forward(guess)));
        Some((0..2).fold(first(&anchor), better))
    }

    /// Within about half a metre.
    fn guess(&self, [x, y]: Point, meridian: f64) -> Option<Point> {
        let (lon, lat) = transform_xy(&self.proj, &WGS84, x, y).ok()?;
        let [x, y] = mercator::to_world([lon, lat].map(f64::to_degrees));
        let near = [x + ((meridian - x) / WORLD).round() * WORLD, y];
        near.iter().all(|it| it.is_finite()).then(|| near.map(|it| (it / GUESS).round() * GUESS))
    }

    fn anchor(&self, world: Point) -> Anchor {
        let metres = self.forward(world);
        let steps = [[GUESS, 0.0], [0.0, GUESS]]
            .map(|it| plane::sub(self.forward(plane::add(world, it)), metres));
        Anchor { world, metres, steps }
    }
}

/// Lagrange's, for nodes at thirds.
fn weights(share: f64) -> [f64; 4] {
    let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|node| 3.0 * share - node);
    [-b * c * d / 6.0, a * c * d / 2.0, -a * b * d / 2.0, a * b * c / 6.0]
}

fn blend(nodes: &[Point; 4], weights: [f64; 4]) -> Point {
    nodes
        .iter()
        .zip(weights)
        .fold([0.0; 2], |sum, (node, it)| plane::add(sum, plane::times(*node, it)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::projection::Crs;

    #[test]
    fn a_place_comes_back_from_every_grid_and_a_far_one_stays_in_its_domain() {
        for crs in Crs::all().filter(|it| !it.is_global()) {
            let area = crs.area();
            for share in [0.1, 0.37, 0.5, 0.81] {
                let place = plane::between([area.west, area.south], [area.east, area.north], share);
                let metres = crs.project(place);
                let error = plane::distance(crs.forward(crs.inverse(metres)), metres);
                assert!(error < 0.001, "{crs:?} at {place:?}: {error} m");
            }
            for far in [3e6, -2e7, 7e7, 9e8] {
                assert!(
                    crs.domain().grown(1.0).holds(crs.inverse([far, -0.7 * far])),
                    "{crs:?}: {far}"
                );
            }
        }
    }
}
