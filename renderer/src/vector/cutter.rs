//! Cutting a scene's shapes to a tile and to what finer cells leave of them, in whole tile units.

use std::cell::OnceCell;
use std::ops::Range;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay_rule::OverlayRule;
use senc_model::plane::{self, Point, Rect};

use super::polygons::{self, Ring, Vertex};
use super::region::Region;
use super::{EXTENT, tile};
use crate::scene::{Paths, Scene};

pub(super) struct Cutter<'a> {
    scene: &'a Scene,
    origin: Point,
    units_per_pixel: f64,
    /// By clip: its region, and the part of the tile that it allows.
    clips: Vec<(Region, OnceCell<Vec<Ring>>)>,
}

impl<'a> Cutter<'a> {
    pub(super) fn new(scene: &'a Scene, tile: Rect) -> Self {
        let regions = scene.clips.iter().map(|clip| Region::new(clip, &scene.paths, scene.rect));
        Self {
            scene,
            origin: tile.min,
            units_per_pixel: f64::from(EXTENT) / tile.size()[0],
            clips: regions.map(|region| (region, OnceCell::new())).collect(),
        }
    }

    pub(super) fn allows(&self, point: Point, clip: Option<usize>) -> bool {
        clip.is_none_or(|clip| self.clips[clip].0.allows(point))
    }

    pub(super) fn points(&self, points: &[Point]) -> Option<tile::Shape> {
        tile::points(&Vec::from_iter(points.iter().map(|point| self.vertex(*point))))
    }

    pub(super) fn lines(&self, clip: Option<usize>) -> Lines<'_> {
        let region = clip.map(|clip| &self.clips[clip].0);
        Lines {
            cutter: self,
            region,
            last_verdict: None,
            vertices: Vec::with_capacity(128),
            starts: Vec::with_capacity(8),
        }
    }

    /// A valid polygon or multipolygon; `None` if nothing is left.
    pub(super) fn area(&self, rings: &Range<usize>, clip: Option<usize>) -> Option<tile::Shape> {
        let (rings, bounds) = self.rings(rings, clip.is_some());
        if rings.is_empty() {
            return None;
        }
        let rings = match clip.map(|clip| (clip, self.clips[clip].0.verdict(bounds))) {
            None | Some((_, Some(true))) => polygons::valid(rings),
            Some((_, Some(false))) => Vec::new(),
            Some((clip, None)) => {
                let allowed = self.clips[clip].1.get_or_init(|| self.allowed(clip));
                polygons::overlay(&rings, allowed, OverlayRule::Intersect, FillRule::EvenOdd)
            }
        };
        tile::polygons(&rings)
    }

    fn allowed(&self, clip: usize) -> Vec<Ring> {
        let all = |areas: &Vec<Range<usize>>| -> Vec<Ring> {
            areas.iter().flat_map(|area| polygons::valid(self.rings(area, false).0)).collect()
        };
        let whole = || vec![self.scene.rect.corners().map(|corner| self.vertex(corner)).to_vec()];
        let clip = &self.scene.clips[clip];
        let inside = clip.inside.as_ref().map_or_else(whole, all);
        polygons::overlay(&inside, &all(&clip.outside), OverlayRule::Difference, FillRule::NonZero)
    }

    /// What rounding leaves of some rings within the tile, and if asked, its box on the plane.
    fn rings(&self, rings: &Range<usize>, boxed: bool) -> (Vec<Ring>, Rect) {
        let (paths, mut kept, mut bounds) = (&self.scene.paths, Vec::new(), Rect::EMPTY);
        let mut outer_kept = false;
        for path in paths.get(rings) {
            // A hole goes with its outer ring when nothing is left of that.
            if path.hole && !outer_kept {
                continue;
            }
            let points = self.scene.rect.cut_ring(paths.points(path));
            let ring =
                polygons::tidy(points.iter().map(|it| self.vertex(*it)).collect(), path.hole);
            outer_kept = path.hole || ring.is_some();
            bounds = bounds.union(if boxed { Rect::around(points) } else { Rect::EMPTY });
            kept.extend(ring);
        }
        (kept, bounds)
    }

    fn vertex(&self, point: Point) -> Vertex {
        let units = plane::times(plane::sub(point, self.origin), self.units_per_pixel);
        Vertex::new(plane::round(units[0]) as i32, plane::round(units[1]) as i32)
    }
}

/// Collects segments, and joins each to the last if it starts where that ends.
pub(super) struct Lines<'a> {
    cutter: &'a Cutter<'a>,
    region: Option<&'a Region>,
    /// Where the last segment ended, and whether it was allowed, if it was clear of the region's edge.
    last_verdict: Option<(Point, bool)>,
    vertices: Vec<Vertex>,
    starts: Vec<usize>,
}

impl Lines<'_> {
    pub(super) fn add_paths(&mut self, paths: &Paths, lines: &Range<usize>) {
        paths
            .runs(paths.get(lines))
            .for_each(|(run, points)| run.segments(points, |it| self.add(it)));
    }

    pub(super) fn add(&mut self, mut ends: [Point; 2]) {
        let (rect, [from, to]) = (self.cutter.scene.rect, ends);
        if !(rect.holds(from) && rect.holds(to)) {
            let Some(inside) = rect.clip(from, to) else { return };
            ends = inside.map(|fraction| plane::between(from, to, fraction));
        }
        let Some(region) = self.region else { return self.push(ends) };
        if region.edges_near(Rect::around(ends)).next().is_some() {
            return region.cut(ends, |part| self.push(part));
        }
        let known = self.last_verdict.filter(|(end, _)| *end == ends[0]);
        let allowed = known.map_or_else(|| region.allows(ends[0]), |(_, allowed)| allowed);
        self.last_verdict = Some((ends[1], allowed));
        if allowed {
            self.push(ends);
        }
    }

    fn push(&mut self, ends: [Point; 2]) {
        let [from, to] = ends.map(|end| self.cutter.vertex(end));
        if self.vertices.last() != Some(&from) {
            self.lengthen_dot();
        }
        if self.vertices.last() != Some(&from) {
            self.starts.push(self.vertices.len());
            self.vertices.push(from);
        }
        if to != from {
            self.vertices.push(to);
        }
    }

    /// A line without length is still a dot of ink, so it is given the least length there is.
    fn lengthen_dot(&mut self) {
        if let Some(&[dot]) = self.starts.last().map(|start| &self.vertices[*start..]) {
            self.vertices.push(Vertex::new(dot.x + 1, dot.y));
        }
    }

    pub(super) fn finish(mut self) -> Option<tile::Shape> {
        self.lengthen_dot();
        self.starts.push(self.vertices.len());
        let lines = self.starts.windows(2).map(|pair| &self.vertices[pair[0]..pair[1]]);
        tile::lines(&Vec::from_iter(lines))
    }
}
