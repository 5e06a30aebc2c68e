//! Valid polygons from rings that simplifying, cutting and rounding may have made to touch or
//! cross. Most are sound, and checking one costs far less than rebuilding it.

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

pub(super) type Vertex = IntPoint<i32>;
/// Not closed. An outer ring runs clockwise, and is followed by its holes, which run the other way.
pub(super) type Ring = Vec<Vertex>;

/// Each point of a ring with the one after it.
fn sides(ring: &[Vertex]) -> impl Iterator<Item = (&Vertex, &Vertex)> {
    ring.iter().zip(ring.iter().skip(1).chain(ring.first()))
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
    if !any_contact(&rings) && nest_properly(&rings) {
        return rings;
    }
    overlay(&rings, &[], OverlayRule::Subject, FillRule::EvenOdd)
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

fn doubled_area(ring: &[Vertex]) -> i64 {
    sides(ring).map(|(a, b)| turn(Vertex::new(0, 0), *a, *b)).sum()
}

/// Positive if the way from `a` over `b` to `c` turns clockwise, and 0 if it is straight.
fn turn(a: Vertex, b: Vertex, c: Vertex) -> i64 {
    i64::from(b.x - a.x) * i64::from(c.y - a.y) - i64::from(b.y - a.y) * i64::from(c.x - a.x)
}

struct Side {
    ends: [Vertex; 2],
    /// The numbers of its two ends among all vertices. Neighbours share one.
    numbers: [u32; 2],
    across: [i32; 2],
    down: [i32; 2],
}

/// Whether any two sides meet, other than neighbours at their joint. It sweeps from left to right.
fn any_contact(rings: &[Ring]) -> bool {
    let mut all: Vec<Side> = Vec::with_capacity(rings.iter().map(Vec::len).sum());
    for ring in rings {
        let (first, count) = (all.len() as u32, ring.len() as u32);
        all.extend((0..).zip(sides(ring)).map(|(index, (a, b))| Side {
            ends: [*a, *b],
            numbers: [first + index, if index + 1 == count { first } else { first + index + 1 }],
            across: [a.x.min(b.x), a.x.max(b.x)],
            down: [a.y.min(b.y), a.y.max(b.y)],
        }));
    }
    all.sort_unstable_by_key(|side| side.across[0]);
    all.iter().enumerate().any(|(index, side)| {
        let later = all[index + 1..].iter().take_while(|it| it.across[0] <= side.across[1]);
        let mut near = later.filter(|it| it.down[0] <= side.down[1] && side.down[0] <= it.down[1]);
        near.any(|other| meet(side, other))
    })
}

/// For sides whose boxes touch.
fn meet(first: &Side, second: &Side) -> bool {
    let ([a, b], [c, d]) = (first.ends, second.ends);
    if first.numbers[1] == second.numbers[0] || first.numbers[0] == second.numbers[1] {
        let along = i64::from(b.x - a.x) * i64::from(d.x - c.x)
            + i64::from(b.y - a.y) * i64::from(d.y - c.y);
        return along < 0 && turn(a, b, c) == 0 && turn(a, b, d) == 0;
    }
    turn(a, b, c).signum() * turn(a, b, d).signum() <= 0
        && turn(c, d, a).signum() * turn(c, d, b).signum() <= 0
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
                && surrounds(&rings[other], point)
        });
        if !hole {
            outer = Some(index);
        }
        let owner = outer.filter(|_| hole);
        around.eq(owner) && hole == owner.is_some()
    })
}

fn surrounds(ring: &[Vertex], point: Vertex) -> bool {
    let crosses = |(a, b): &(&Vertex, &Vertex)| {
        (a.y <= point.y) != (b.y <= point.y) && (turn(**a, **b, point) > 0) == (a.y < b.y)
    };
    sides(ring).filter(crosses).count() % 2 == 1
}

#[cfg(test)]
mod tests {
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
