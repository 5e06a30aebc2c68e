//! The lines of one cell that matter to a ship, in one square of the world.

use senc_charts::chart::{Chart, LocalBox, Stratum};
use senc_model::plane::{self, Point, Rect};
use senc_model::{EdgeUse, FeatureId, Geometry, geodesy};

use super::effect::Effect;
use super::reader::Page;
use super::segment::{self, Segment};

/// What is no barrier needs only the vertices that a map of this zoom has.
const ROUGH_ZOOM: u8 = 15;
/// A barrier's wall may stray this many metres from its edge. Surveyed quays and piles have far more
/// vertices than that takes.
pub(super) const STRAY: f64 = 0.02;

#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub(super) ends: Segment,
    pub(super) effect: Effect,
    /// It bounds an area, which is on its right on a map.
    pub(super) is_area: bool,
}

impl Wall {
    pub(super) fn line(ends: Segment, effect: Effect) -> Self {
        Self { ends, effect, is_area: false }
    }

    #[inline]
    pub(super) fn touches(&self, rect: Rect) -> bool {
        let [from, to] = self.ends;
        rect.holds(from) || Rect::around(self.ends).touches(&rect) && rect.clip(from, to).is_some()
    }
}

#[derive(Default)]
pub(super) struct Traced {
    /// With whether each bounds a depth.
    pub(super) walls: Vec<(Wall, bool)>,
    /// Where the cell's free water ends at nothing. The water is on the right.
    pub(super) brinks: Vec<Segment>,
    /// The areas that make free water dearer or cheaper.
    pub(super) zones: Vec<FeatureId>,
}

/// One feature's use of an edge.
#[derive(Clone, Copy)]
struct Side {
    step: EdgeUse,
    effect: Effect,
    is_depth: bool,
    is_area: bool,
}

/// With `is_surveyed`, a bathymetric cell may take the place of this one's depths.
pub(super) fn trace(page: &mut Page, shift: f64, rect: Rect, is_surveyed: bool) -> Traced {
    let chart = page.chart.clone();
    let origin = plane::add(chart.outlines.origin, [shift, 0.0]);
    let window = LocalBox::around(rect.moved(plane::times(origin, -1.0)));
    let stray = STRAY / geodesy::metres_per_unit(rect.min)[0];
    let mut pen = Pen { chart: &chart, origin, rect, window, stray, points: Vec::new() };
    let strata = [Stratum::Depths, Stratum::Shapes, Stratum::Points];
    let mut near = chart.index.search(&strata, &window, 0.0);
    near.sort_unstable();

    let (mut traced, mut sides) = (Traced::default(), Vec::new());
    for id in near {
        let (effect, feature) = (page.effect(id), chart.cell.feature(id));
        let (is_depth, is_area) =
            (feature.class.is_water(), matches!(feature.geometry, Geometry::Area(_)));
        let is_barrier = matches!(effect, Effect::Barrier(_));
        match (effect, &feature.geometry) {
            (Effect::None, _) => continue,
            (Effect::Water, _) => {}
            (_, Geometry::Point(..)) => {
                let at = pen.world(chart.outlines.feature(id).bounds.min);
                traced.walls.push((Wall::line([at; 2], effect), false));
            }
            _ => traced.zones.extend((is_area && !is_barrier).then_some(id)),
        }
        for step in steps_in(&chart, id, window) {
            sides.extend((effect != Effect::Water).then_some(Side {
                step,
                effect,
                is_depth,
                is_area,
            }));
            let edge = &chart.cell.edges[step.edge];
            if is_depth && is_area && !is_barrier && edge.left.and(edge.right).is_none() {
                traced.brinks.extend(pen.segments(step, u8::MAX));
            }
        }
    }
    sides.sort_by_key(|side| side.step.edge.index());
    for sides in sides.chunk_by(|a, b| a.step.edge == b.step.edge) {
        for Side { step, effect, is_depth, is_area } in those_that_matter(sides, is_surveyed) {
            let zoom = if matches!(effect, Effect::Barrier(_)) { u8::MAX } else { ROUGH_ZOOM };
            let walls = pen.segments(step, zoom).map(|ends| Wall { ends, effect, is_area });
            traced.walls.extend(walls.map(|wall| (wall, is_depth)));
        }
    }
    for spot in chart.spots(window, 0.0, None) {
        let wall = Wall::line([pen.world(spot.at); 2], page.sounding(&spot));
        traced.walls.extend((wall.effect != Effect::None).then_some((wall, true)));
    }
    traced
}

fn steps_in(chart: &Chart, id: FeatureId, window: LocalBox) -> impl Iterator<Item = EdgeUse> {
    let chains = chart.outlines.chains_in(id, &chart.cell.feature(id).geometry, window);
    let stretches = chains.flat_map(|chain| chain.stretches());
    let steps =
        stretches.filter(move |(_, (bounds, _))| bounds.beyond(&window) == 0).flat_map(|it| it.0);
    steps.copied().filter(move |step| chart.outlines.edge(step.edge).bounds.beyond(&window) == 0)
}

/// Of the uses of one edge: none between two barriers or two like areas, and only one barrier.
fn those_that_matter(sides: &[Side], is_surveyed: bool) -> impl Iterator<Item = Side> {
    let is_barrier = |side: &&Side| matches!(side.effect, Effect::Barrier(_));
    let is_fixed = move |side: &&Side| !(side.is_depth && is_surveyed);
    let is_shut = |reversed: bool| {
        sides
            .iter()
            .filter(is_barrier)
            .filter(is_fixed)
            .any(|it| it.is_area && it.step.reversed == reversed)
    };
    let sides = if is_shut(true) && is_shut(false) { &[] } else { sides };
    let has_twin = |side: &Side| {
        let kind = |it: &Side| (it.effect, it.is_depth, it.is_area);
        side.is_area
            && sides
                .iter()
                .any(|it| kind(it) == kind(side) && it.step.reversed != side.step.reversed)
    };
    let left = sides.iter().filter(move |side| !has_twin(side));
    let barrier = left.clone().filter(is_barrier).max_by_key(|it| (is_fixed(it), it.is_area));
    barrier.into_iter().chain(left.filter(move |_| barrier.is_none())).copied()
}

struct Pen<'a> {
    chart: &'a Chart,
    origin: Point,
    rect: Rect,
    window: LocalBox,
    /// In world units.
    stray: f64,
    points: Vec<[i32; 2]>,
}

impl Pen<'_> {
    fn world(&self, local: [i32; 2]) -> Point {
        plane::add(local.map(f64::from), self.origin)
    }

    /// The parts of an edge that lie in the square, each in the step's direction.
    fn segments(&mut self, step: EdgeUse, zoom: u8) -> impl Iterator<Item = Segment> {
        self.points.clear();
        self.chart.outlines.abridge(step.edge, zoom, &self.window, &mut self.points);
        drop_needless(&mut self.points, self.stray);
        let pen = &*self;
        pen.points.array_windows().filter_map(move |&[a, b]| {
            let [from, to] = if step.reversed { [b, a] } else { [a, b] }.map(|it| pen.world(it));
            Some(pen.rect.clip(from, to)?.map(|fraction| plane::between(from, to, fraction)))
        })
    }
}

/// Leaves out vertices that lie within `stray` of the line that is left.
fn drop_needless(points: &mut Vec<[i32; 2]>, stray: f64) {
    /// So that a long straight edge does not take quadratic time.
    const MOST_IN_A_ROW: usize = 12;
    let (mut kept, mut from) = (1, 0);
    for index in 1..points.len() {
        let is_needless = index - from <= MOST_IN_A_ROW
            && points.get(index + 1).is_some_and(|next| {
                let chord = [points[kept - 1], *next].map(|it| it.map(f64::from));
                let mut passed = points[from + 1..=index].iter().map(|it| it.map(f64::from));
                passed.all(|it| segment::squared_distance(chord, it) <= stray * stray)
            });
        if !is_needless {
            points[kept] = points[index];
            (kept, from) = (kept + 1, index);
        }
    }
    points.truncate(kept);
}

#[test]
fn a_slow_curve_keeps_enough_vertices_to_stay_near() {
    let curve = Vec::from_iter((0..100).map(|it| [100 * it, it * it]));
    let mut left = curve.clone();
    drop_needless(&mut left, 4.0);
    assert!(left.len() < 30 && left[0] == curve[0] && left.last() == curve.last(), "{left:?}");
    for point in curve {
        let mut chords = left.array_windows().map(|ends| ends.map(|it| it.map(f64::from)));
        assert!(chords.any(|it| segment::squared_distance(it, point.map(f64::from)) <= 16.0));
    }
}
