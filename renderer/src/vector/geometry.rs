//! Cutting a scene's shapes to a tile, and to what finer cells leave of them.

use std::ops::Range;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::float::clip::FloatClip;
use i_overlay::float::single::SingleFloatOverlay;
use i_overlay::string::clip::ClipRule;
use mvt::{GeomData, GeomEncoder, GeomType};

use super::EXTENT;
use crate::plane::{self, Point, Rect};
use crate::scene::{Item, Scene, Shape};

/// Whole tile units.
type Line = Vec<Point>;
/// Outer rings, clockwise, each followed by its holes, anticlockwise. Rings are not closed.
type Area = Vec<Line>;

pub(super) struct Cutter<'a> {
    scene: &'a Scene,
    tile: Rect,
    /// By clip: what it keeps, if it says, and what it removes.
    clips: Vec<(Option<Area>, Area)>,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(scene: &'a Scene, tile: Rect) -> Self {
        let mut cutter = Self { scene, tile, clips: Vec::new() };
        let united =
            |areas: &Vec<Range<usize>>| areas.iter().flat_map(|rings| cutter.area(rings)).collect();
        cutter.clips = scene
            .clips
            .iter()
            .map(|clip| (clip.inside.as_ref().map(united), united(&clip.outside)))
            .collect();
        cutter
    }

    /// `None` if nothing is left.
    pub(super) fn cut(&self, item: &Item) -> Result<Option<GeomData>, mvt::Error> {
        let clip = item.clip.map(|clip| &self.clips[clip]);
        let point = |at: Point| {
            self.scene.rect.holds(at).then(|| vec![self.to_units(at)]).into_iter().collect()
        };
        let (kind, parts) = match &item.shape {
            Shape::Fill(.., rings) | Shape::Pattern(_, rings) => {
                (GeomType::Polygon, clip_area(self.area(rings), clip))
            }
            Shape::Stroke(_, lines) => (GeomType::Linestring, clip_lines(self.lines(lines), clip)),
            Shape::Symbol(_, at, _) | Shape::Number(_, at) => (GeomType::Point, point(*at)),
            Shape::Label(label) => (GeomType::Point, point(label.anchor)),
        };
        if parts.is_empty() {
            return Ok(None);
        }
        let mut encoder = GeomEncoder::<f64>::new(kind);
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                encoder.complete_geom()?;
            }
            part.iter().try_for_each(|[x, y]| encoder.add_point(*x, *y))?;
        }
        encoder.encode().map(Some)
    }

    fn to_units(&self, point: Point) -> Point {
        let units =
            plane::times(plane::sub(point, self.tile.min), f64::from(EXTENT) / self.tile.size()[0]);
        units.map(|unit| plane::round(unit) as f64)
    }

    fn area(&self, rings: &Range<usize>) -> Area {
        let (paths, mut area, mut outer_kept) = (&self.scene.paths, Area::new(), false);
        for path in paths.get(rings) {
            // A hole goes with its outer ring when rounding leaves nothing of that.
            if path.hole && !outer_kept {
                continue;
            }
            let ring = cut_ring(paths.points(path), self.scene.rect);
            let ring = tidy_ring(ring.into_iter().map(|point| self.to_units(point)), path.hole);
            outer_kept = path.hole || ring.is_some();
            area.extend(ring);
        }
        area
    }

    fn lines(&self, lines: &Range<usize>) -> Vec<Line> {
        let mut parts: Vec<Line> = Vec::new();
        for path in self.scene.paths.get(lines) {
            for pair in self.scene.paths.points(path).windows(2) {
                if let Some(inside) = self.scene.rect.clip(pair[0], pair[1]) {
                    extend(
                        &mut parts,
                        inside.map(|fraction| {
                            self.to_units(plane::between(pair[0], pair[1], fraction))
                        }),
                    );
                }
            }
        }
        parts
    }
}

/// Adds a segment, to the last line if it starts where that ends.
fn extend(lines: &mut Vec<Line>, [from, to]: [Point; 2]) {
    match lines.last_mut() {
        _ if from == to => {}
        Some(line) if line.last() == Some(&from) => line.push(to),
        _ => lines.push(vec![from, to]),
    }
}

/// Sutherland and Hodgman's clipping.
fn cut_ring(mut ring: Line, rect: Rect) -> Line {
    for (axis, level, sign) in [
        (0, rect.min[0], 1.0),
        (0, rect.max[0], -1.0),
        (1, rect.min[1], 1.0),
        (1, rect.max[1], -1.0),
    ] {
        let inside = |point: &Point| (point[axis] - level) * sign >= 0.0;
        if ring.iter().all(inside) {
            continue;
        }
        let mut kept = Vec::with_capacity(ring.len());
        for (from, to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            if inside(from) {
                kept.push(*from);
            }
            if inside(from) != inside(to) {
                let mut crossing =
                    plane::between(*from, *to, (level - from[axis]) / (to[axis] - from[axis]));
                crossing[axis] = level;
                kept.push(crossing);
            }
        }
        ring = kept;
    }
    ring
}

/// Without repeated points, and turning the way that tells a hole; `None` if it has no area.
fn tidy_ring(points: impl Iterator<Item = Point>, hole: bool) -> Option<Line> {
    let mut ring: Line = points.collect();
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
    let area: f64 =
        ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum();
    if (area < 0.0) != hole {
        ring.reverse();
    }
    (area != 0.0).then_some(ring)
}

fn bounds(lines: &[Line]) -> Rect {
    Rect::around(lines.iter().flatten().copied())
}

/// The areas of a clip that can affect a shape, each with whether the shape is kept inside it.
fn cutters<'a>(shape: &[Line], clip: Option<&'a (Option<Area>, Area)>) -> Vec<(&'a Area, bool)> {
    let Some((inside, outside)) = clip else { return Vec::new() };
    let removes = bounds(outside).touches(&bounds(shape)).then_some((outside, false));
    inside.iter().map(|inside| (inside, true)).chain(removes).collect()
}

fn clip_area(mut area: Area, clip: Option<&(Option<Area>, Area)>) -> Area {
    for (other, keep) in cutters(&area, clip) {
        let rule = if keep { OverlayRule::Intersect } else { OverlayRule::Difference };
        let polygons = std::mem::take(&mut area).overlay(other, rule, FillRule::NonZero);
        for polygon in polygons {
            let mut rings = polygon.into_iter().enumerate().map(|(index, ring)| {
                tidy_ring(ring.into_iter().map(|point| point.map(f64::round)), index > 0)
            });
            if let Some(outer) = rings.next().flatten() {
                area.extend([outer].into_iter().chain(rings.flatten()));
            }
        }
    }
    area
}

fn clip_lines(mut lines: Vec<Line>, clip: Option<&(Option<Area>, Area)>) -> Vec<Line> {
    for (other, keep) in cutters(&lines, clip) {
        let rule = ClipRule { invert: !keep, boundary_included: true };
        for line in std::mem::take(&mut lines).clip_by(other, FillRule::NonZero, rule) {
            line.windows(2).for_each(|pair| {
                extend(&mut lines, [pair[0], pair[1]].map(|end| end.map(f64::round)))
            });
        }
    }
    lines
}
