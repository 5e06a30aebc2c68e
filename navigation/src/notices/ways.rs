//! Which chamber of a lock, or which opening of a bridge, a notice means.

use ordered_float::OrderedFloat;
use senc_model::plane::{self, Point, Rect};
use senc_model::{geodesy, mercator, names};

use super::notice::Location;
use crate::waterways::{Way, Work};

/// Registers and charts differ by this many hectometres on one chamber.
const HECTOMETRES: u32 = 4;
/// Words, and ends of words, for a lock or a chamber.
const NOUNS: [&str; 9] =
    ["sluis", "sas", "kolk", "schleuse", "kammer", "ecluse", "lock", "chamber", "basin"];

/// Empty if nothing tells.
pub(super) fn meant(work: &Work, location: &Location) -> Vec<usize> {
    let end = &location.ends[0];
    let code = end.isrs();
    let at = end.position.map(mercator::to_world);
    // One chamber is "Noordersas" in a chart and "Noordersluis" in a register.
    let words = |name: &Option<String>| {
        let all = names::words(name.as_deref().unwrap_or_default()).into_iter();
        let stem = |word: String| {
            NOUNS.iter().find_map(|it| word.strip_suffix(it)).unwrap_or(&word).to_owned()
        };
        Vec::from_iter(all.map(stem).filter(|it| !it.is_empty()))
    };
    let said = words(&location.name);
    // A word that all chambers share says nothing.
    let telling = Vec::from_iter(said.iter().filter(|word| {
        !words(&work.name).contains(word)
            && !work.ways.iter().all(|it| words(&it.name).contains(word))
    }));
    let tests: [&dyn Fn(&Way) -> bool; 4] = [
        &|way| code.is_some() && way.code == code,
        &|way| !telling.is_empty() && telling.iter().all(|it| words(&way.name).contains(it)),
        &|way| {
            way.code.zip(code).is_some_and(|(own, other)| {
                own.object() == other.object()
                    && own.hectometre().abs_diff(other.hectometre()) <= HECTOMETRES
            })
        },
        // Registers often give each chamber the position of the whole lock.
        &|way| {
            at.is_some_and(|at| holds(way, at))
                && location.side.is_none()
                && (telling.is_empty() || way.name.is_none())
        },
    ];
    let navigable = those(work, &|way| way.is_navigable);
    let is_some_of_them =
        |found: &Vec<usize>| !found.is_empty() && found.len() < navigable.len().max(2);
    let by_side = location.side.as_deref().map(|side| on_side(work, side));
    let found = tests.iter().map(|test| those(work, test)).chain(by_side).find(is_some_of_them);
    found
        .or((navigable.len() == 1 && location.side.is_none()).then_some(navigable))
        .unwrap_or_default()
}

/// Those that a `position_code` picks. Left and right depend on the stream, and pick none.
pub(super) fn on_side(work: &Work, side: &str) -> Vec<usize> {
    let navigable = those(work, &|way| way.is_navigable);
    // The one that is plainly the most by some measure.
    let most = |measure: &dyn Fn(&Way) -> f64, lead: f64| {
        let mut all = Vec::from_iter(
            navigable.iter().map(|it| (OrderedFloat(measure(&work.ways[*it])), *it)),
        );
        all.sort();
        match all[..] {
            [.., second, first] if first.0.0 - second.0.0 >= lead => vec![first.1],
            _ => Vec::new(),
        }
    };
    let metres = geodesy::metres_per_unit(work.ways[0].at)[0];
    let size = |way: &Way| area(&way.ring).sqrt() * metres;
    let compass = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"].iter().position(|it| *it == side);
    match (side, compass) {
        ("MP", _) => those(work, &|way| way.opens),
        ("FP", _) if work.ways.iter().any(|it| it.opens) => those(work, &|way| !way.opens),
        ("BI", _) => most(&size, 3.0),
        ("SM", _) => most(&|way| -size(way), 3.0),
        ("MI", _) if navigable.len() == 3 => most(&|way| -across(work, way).abs() * metres, 3.0),
        (_, Some(point)) => {
            // Chambers side by side can be staggered, so only the way across the lock counts.
            let ([x, y], [along_x, along_y]) =
                (plane::heading(45.0 * point as f64), direction(work));
            let leaning = y * along_x - x * along_y;
            most(&|way| across(work, way) * metres * leaning, 3.0)
        }
        _ => Vec::new(),
    }
}

/// The anchor of the way that is nearest to the middle of them all.
pub(super) fn middle(ways: &[&Way]) -> Point {
    let centre = Rect::around(ways.iter().map(|it| it.at)).centre();
    let anchors = ways.iter().map(|it| it.at);
    anchors.min_by_key(|at| OrderedFloat(plane::distance(*at, centre))).unwrap_or(centre)
}

/// Where a pin stands: towards one end of a chamber or a span, since its middle has its name.
pub(super) fn pin(ways: &[&Way]) -> Point {
    let middle = middle(ways);
    let ring = ways.iter().find(|it| it.at == middle).map_or(&[][..], |it| &it.ring);
    let walls = ring.array_windows().map(|[from, to]| plane::sub(*to, *from));
    let longest = walls.max_by_key(|it| OrderedFloat(plane::distance(*it, [0.0; 2])));
    longest.map_or(middle, |wall| plane::add(middle, plane::times(wall, 0.4)))
}

pub(crate) fn holds(way: &Way, point: Point) -> bool {
    let crossings =
        way.ring.array_windows().filter_map(|[from, to]| plane::crossing(*from, *to, 1, point[1]));
    crossings.filter(|x| *x < point[0]).count() % 2 == 1
}

fn those(work: &Work, test: &dyn Fn(&Way) -> bool) -> Vec<usize> {
    (0..work.ways.len()).filter(|it| test(&work.ways[*it])).collect()
}

/// One unit the way that ships go: along a chamber's longest wall, or square to a bridge's.
fn direction(work: &Work) -> Point {
    let walls = work.ways.iter().flat_map(|it| it.ring.array_windows());
    let longest = walls.map(|[from, to]| plane::sub(*to, *from));
    let longest = longest.max_by_key(|it| OrderedFloat(plane::distance(*it, [0.0; 2])));
    let [x, y] = longest
        .map_or([0.0; 2], |it| plane::times(it, 1.0 / plane::distance(it, [0.0; 2]).max(1.0)));
    if work.kind == crate::waterways::LandmarkKind::Lock { [x, y] } else { [-y, x] }
}

/// How far a way lies to one side of the mean of them all, in world units.
fn across(work: &Work, way: &Way) -> f64 {
    let [along_x, along_y] = direction(work);
    let aside = |way: &Way| way.at[1] * along_x - way.at[0] * along_y;
    aside(way) - work.ways.iter().map(aside).sum::<f64>() / work.ways.len() as f64
}

fn area(ring: &[Point]) -> f64 {
    let corners =
        ring.array_windows().map(|ends: &[Point; 2]| ends.map(|it| plane::sub(it, ring[0])));
    corners.map(|[a, b]| a[0] * b[1] - a[1] * b[0]).sum::<f64>().abs() / 2.0
}
