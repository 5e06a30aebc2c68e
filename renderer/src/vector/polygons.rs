//! Valid polygons from rings that simplifying, cutting and rounding may have made to touch or
//! cross. Most are sound, and checking one costs far less than rebuilding it.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

use super::contacts::Sides;
use super::untangle::untangle;

pub(super) type Vertex = IntPoint<i32>;
/// Not closed. An outer ring runs clockwise, and is followed by its holes, which run the other way.
pub(super) type Ring = Vec<Vertex>;

/// Each point of a ring with the one after it.
pub(super) fn sides(ring: &[Vertex]) -> impl Iterator<Item = [Vertex; 2]> {
    let closing = ring.last().zip(ring.first()).map(|(last, first)| [*last, *first]);
    ring.array_windows().copied().chain(closing)
}

/// Without repeated points, and turning the way that tells a hole; `None` if it has no area.
pub(super) fn tidy(mut ring: Ring, hole: bool) -> Option<Ring> {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    let area = doubled_area(&ring);
    if (area < 0) != hole {
        ring.reverse();
    }
    // The two loops of a figure of eight can cancel out.
    let flat = || ring.iter().all(|vertex| turn(ring[0], ring[1], *vertex) == 0);
    (area != 0 || ring.len() > 3 && !flat()).then_some(ring)
}

/// What the even-odd rule fills of tidy rings, as it does in the painter.
pub(super) fn valid(rings: Vec<Ring>) -> Vec<Ring> {
    if matches!(&rings[..], [only] if is_convex(only)) {
        return rings;
    }
    let sides = Sides::of(&rings);
    let contacts = sides.contacts();
    if contacts.is_empty() && nest_properly(&rings) {
        return rings;
    }
    untangle(sides, contacts)
        .unwrap_or_else(|| overlay(&rings, &[], OverlayRule::Subject, FillRule::EvenOdd))
}

/// A clockwise triangle or quadrangle that always turns right, as many small areas come to be.
fn is_convex(ring: &[Vertex]) -> bool {
    let corner =
        |at: usize| turn(ring[at], ring[(at + 1) % ring.len()], ring[(at + 2) % ring.len()]);
    ring.len() <= 4 && (0..ring.len()).all(|at| corner(at) > 0)
}

pub(super) fn overlay(
    subject: &[Ring],
    clip: &[Ring],
    rule: OverlayRule,
    fill: FillRule,
) -> Vec<Ring> {
    let capacity = subject.iter().chain(clip).map(Vec::len).sum();
    let mut overlay = Overlay::new_custom(capacity, IntOverlayOptions::ogc(), Default::default());
    subject.iter().for_each(|ring| overlay.add_contour(ring, ShapeType::Subject));
    clip.iter().for_each(|ring| overlay.add_contour(ring, ShapeType::Clip));
    overlay.overlay(rule, fill).into_iter().flatten().collect()
}

pub(super) fn doubled_area(ring: &[Vertex]) -> i64 {
    sides(ring).map(|[a, b]| turn(Vertex::new(0, 0), a, b)).sum()
}

/// Positive if the way from `a` over `b` to `c` turns clockwise, and 0 if it is straight.
#[inline]
pub(super) fn turn(a: Vertex, b: Vertex, c: Vertex) -> i64 {
    i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(b.y - a.y) * i64::from(c.x - a.x)
}

/// For rings that do not meet: whether each hole lies in its own outer ring, and no ring in another.
fn nest_properly(rings: &[Ring]) -> bool {
    if rings.len() < 2 {
        return true;
    }
    let span = |ring: &Ring| {
        ring.iter()
            .fold([i32::MAX, i32::MIN], |[top, bottom], it| [top.min(it.y), bottom.max(it.y)])
    };
    let spans: Vec<[i32; 2]> = rings.iter().map(span).collect();
    let mut outer = None;
    rings.iter().enumerate().all(|(index, ring)| {
        let (point, hole) = (ring[0], doubled_area(ring) < 0);
        let around = (0..rings.len()).filter(|&other| {
            other != index
                && (spans[other][0]..spans[other][1]).contains(&point.y)
                && surrounds(sides(&rings[other]), doubled(point))
        });
        if !hole {
            outer = Some(index);
        }
        let owner = outer.filter(|_| hole);
        around.eq(owner) && hole == owner.is_some()
    })
}

fn doubled(vertex: Vertex) -> Vertex {
    Vertex::new(2 * vertex.x, 2 * vertex.y)
}

/// Whether an odd number of sides pass east of a point, which is given in halves of a unit.
pub(super) fn surrounds(sides: impl Iterator<Item = [Vertex; 2]>, halves: Vertex) -> bool {
    let passes = |ends: &[Vertex; 2]| {
        let [a, b] = ends.map(doubled);
        (a.y <= halves.y) != (b.y <= halves.y) && turn(a, b, halves) * i64::from(b.y - a.y) > 0
    };
    sides.filter(passes).count() % 2 == 1
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    const SQUARE: &[[i32; 2]] = &[[0, 0], [8, 0], [8, 8], [0, 8]];

    /// The signed area of each ring of the valid form of an outer ring with holes.
    fn areas(rings: &[&[[i32; 2]]]) -> Vec<i64> {
        let rings = rings.iter().enumerate().filter_map(|(index, ring)| {
            tidy(ring.iter().map(|[x, y]| Vertex::new(*x, *y)).collect(), index > 0)
        });
        let mut areas: Vec<i64> =
            valid(rings.collect()).iter().map(|ring| doubled_area(ring) / 2).collect();
        areas.sort_unstable();
        areas
    }

    /// On a coarse grid, where sides often touch and overlap, or on a fine one, where they cross.
    fn tangles() -> impl Strategy<Value = Vec<Ring>> {
        let on_grid = |(points, step): (i32, i32)| {
            let vertex =
                (0..points, 0..points).prop_map(move |(x, y)| Vertex::new(x * step, y * step));
            let ring =
                prop::collection::vec(vertex, 3..14).prop_filter_map("flat", |it| tidy(it, false));
            prop::collection::vec(ring, 1..4)
        };
        prop_oneof![Just((5, 840)), Just((12, 1)), Just((4096, 1))].prop_flat_map(on_grid)
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 3000, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn untangled_rings_are_simple_nested_and_fill_what_an_overlay_fills(rings in tangles()) {
            let all = Sides::of(&rings);
            let contacts = all.contacts();
            let untangled = untangle(all, contacts);
            prop_assume!(untangled.is_some());
            let (untangled, mut outer) = (untangled.unwrap(), 0);
            let all = Sides::of(&untangled);
            for [[a, b], [c, d]] in all.contacts().into_iter().map(|pair| pair.map(|it| all.ends[it])) {
                let shared = [a, b].iter().filter(|end| [c, d].contains(end)).count();
                prop_assert_eq!(shared, 1, "rings may only touch at a vertex");
            }
            for (index, ring) in untangled.iter().enumerate() {
                prop_assert!(Sides::of(std::slice::from_ref(ring)).contacts().is_empty());
                let middle = Vertex::new(ring[0].x + ring[1].x, ring[0].y + ring[1].y);
                let others = untangled.iter().enumerate().filter(|(other, _)| *other != index);
                let depth = others.filter(|(_, other)| surrounds(sides(other), middle)).count();
                prop_assert_eq!(depth % 2 == 1, doubled_area(ring) < 0);
                outer = if depth % 2 == 0 { index } else { outer };
                prop_assert!(outer == index || surrounds(sides(&untangled[outer]), middle));
            }
            // Rounding moves a side by less than a unit, for either.
            let area = |rings: &[Ring]| rings.iter().map(|ring| doubled_area(ring)).sum::<i64>() / 2;
            let length = |[a, b]: &[Vertex; 2]| i64::from((a.x - b.x).abs().max((a.y - b.y).abs()));
            let expected = area(&overlay(&rings, &[], OverlayRule::Subject, FillRule::EvenOdd));
            let slack: i64 = Sides::of(&rings).ends.iter().map(length).sum();
            prop_assert!((area(&untangled) - expected).abs() <= slack);
        }
    }

    #[test]
    fn a_sound_polygon_keeps_its_hole() {
        assert_eq!(areas(&[SQUARE, &[[2, 2], [4, 2], [4, 4], [2, 4]]]), [-4, 64]);
    }

    #[test]
    fn a_figure_of_eight_becomes_two_polygons() {
        assert_eq!(areas(&[&[[0, 0], [8, 8], [8, 0], [0, 8]]]), [16, 16]);
    }

    #[test]
    fn a_hole_along_the_edge_becomes_a_notch() {
        assert_eq!(areas(&[SQUARE, &[[0, 2], [4, 2], [4, 4], [0, 4]]]), [56]);
    }

    #[test]
    fn a_hole_that_has_left_its_ring_is_filled_as_the_painter_fills_it() {
        assert_eq!(areas(&[SQUARE, &[[12, 2], [14, 2], [14, 4], [12, 4]]]), [4, 64]);
    }

    #[test]
    fn a_ring_without_width_is_dropped() {
        assert_eq!(areas(&[&[[0, 0], [4, 0], [9, 0], [2, 0]]]), [0; 0]);
    }
}
