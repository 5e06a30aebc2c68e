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
use senc_model::plane::{self, Point};

/// The side of a patch of four by four nodes. Its cubics are right to a millimetre.
const SIDE: f64 = WORLD / 1024.0;
/// Nodes are rounded to this many steps in a metre.
const STEPS: f64 = 8192.0;
/// A thread keeps the patches of a square of this many a side.
const KEPT: i64 = 16;
/// In world units: the rounding of a first guess, and the step over which it is corrected.
const GUESS: f64 = 64.0;

static WGS84: LazyLock<Proj> = LazyLock::new(|| parse("+proj=longlat +datum=WGS84"));

thread_local! {
    static PATCHES: RefCell<Vec<Option<Patch>>> = RefCell::new(vec![None; (KEPT * KEPT) as usize]);
}

pub(super) struct Grid {
    code: u32,
    proj: Proj,
}

#[derive(Clone)]
struct Patch {
    /// Its grid's code, its column and its row.
    key: (u32, [i64; 2]),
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
        let slot = (key.1[1].rem_euclid(KEPT) * KEPT + key.1[0].rem_euclid(KEPT)) as usize;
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

    /// Within about half a metre, in the copy of the world that is nearest to `meridian`. `None` off the map.
    pub(super) fn guess(&self, [x, y]: Point, meridian: f64) -> Option<Point> {
        let (lon, lat) = transform_xy(&self.proj, &WGS84, x, y).ok()?;
        let [x, y] = mercator::to_world([lon, lat].map(f64::to_degrees));
        let near = [x + ((meridian - x) / WORLD).round() * WORLD, y];
        near.iter().all(|it| it.is_finite()).then(|| near.map(|it| (it / GUESS).round() * GUESS))
    }

    /// One step of Newton's from a guess.
    pub(super) fn refine(&self, guess: Point, wanted: Point) -> Point {
        let here = self.forward(guess);
        let [[a, c], [b, d]] = [[GUESS, 0.0], [0.0, GUESS]]
            .map(|it| plane::sub(self.forward(plane::add(guess, it)), here));
        let [x, y] = plane::sub(wanted, here);
        let step = plane::times([d * x - b * y, a * y - c * x], GUESS / (a * d - b * c));
        if step.iter().all(|it| it.is_finite()) { plane::add(guess, step) } else { guess }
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
