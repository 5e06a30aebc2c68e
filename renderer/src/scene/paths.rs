//! Rings and lines on the plane. An edge is simplified and projected once, for all that use it.

use std::ops::Range;

use senc_store::{Cell, EdgeUse, FeatureId, Geometry};

use crate::chart::{Local, LocalBox, Outlines};
use crate::plane::{Point, Rect};
use crate::quilt::Lens;

#[derive(Default)]
pub(crate) struct Paths {
    points: Vec<Point>,
    runs: Vec<Run>,
    paths: Vec<Path>,
}

/// A stretch of a path: one edge, or a chord in place of edges that are out of sight.
pub(crate) struct Run {
    points: Range<u32>,
    pub(crate) reversed: bool,
    /// How far along its whole line it starts, in pixels. Dashes count from there.
    pub(crate) phase: f64,
}

pub(crate) struct Path {
    runs: Range<u32>,
    pub(crate) hole: bool,
}

impl Paths {
    pub(crate) fn len(&self) -> usize {
        self.paths.len()
    }

    pub(crate) fn get(&self, paths: &Range<usize>) -> &[Path] {
        &self.paths[paths.clone()]
    }

    /// Each run of some paths, with its points in the order of storage.
    pub(crate) fn runs(&self, paths: &[Path]) -> impl Iterator<Item = (&Run, &[Point])> {
        let runs = paths
            .iter()
            .flat_map(|path| &self.runs[path.runs.start as usize..path.runs.end as usize]);
        runs.map(|run| (run, &self.points[run.points.start as usize..run.points.end as usize]))
    }

    /// A path's points, in its direction.
    pub(crate) fn points(&self, path: &Path) -> Vec<Point> {
        let mut all: Vec<Point> = Vec::new();
        for (run, points) in self.runs(std::slice::from_ref(path)) {
            // A run starts where the one before it ends.
            all.pop();
            let joint = all.len();
            all.extend_from_slice(points);
            if run.reversed {
                all[joint..].reverse();
            }
        }
        all
    }

    /// Adds a path that is no part of a cell's geometry.
    pub(crate) fn add(&mut self, points: impl IntoIterator<Item = Point>) -> Range<usize> {
        let (first_point, first_run) = (self.points.len() as u32, self.runs.len());
        self.points.extend(points);
        self.runs.push(Run {
            points: first_point..self.points.len() as u32,
            reversed: false,
            phase: 0.0,
        });
        self.close(first_run, false);
        self.len() - 1..self.len()
    }

    /// Makes a path of the runs from `first_run` on, if there are any.
    fn close(&mut self, first_run: usize, hole: bool) {
        if first_run < self.runs.len() {
            self.paths.push(Path { runs: first_run as u32..self.runs.len() as u32, hole });
        }
    }
}

/// Turns the features of one cell into paths that are right within one rectangle of the plane.
pub(crate) struct Tracer<'a> {
    paths: &'a mut Paths,
    cell: &'a Cell,
    outlines: &'a Outlines,
    lens: Lens,
    pub(crate) window: LocalBox,
    detail: u8,
    /// By edge: its points in `paths`, once it has been projected. Empty if edges are not shared.
    projected: Vec<(u32, u32)>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(
        paths: &'a mut Paths,
        cell: &'a Cell,
        outlines: &'a Outlines,
        lens: Lens,
        rect: Rect,
    ) -> Self {
        let (window, detail) = (lens.window(rect), lens.view.detail());
        Self { paths, cell, outlines, lens, window, detail, projected: Vec::new() }
    }

    /// Remembers each projected edge, which pays when tracing many neighbouring features.
    pub(crate) fn sharing_edges(self) -> Self {
        Self { projected: vec![(0, 0); self.cell.edges.len()], ..self }
    }

    /// Simplifies as for a pixel ratio of 1, so that what is decided from the paths holds for all.
    pub(crate) fn at_any_ratio(self) -> Self {
        Self { detail: self.lens.view.zoom.ceil() as u8, ..self }
    }

    /// The rings of an area. Edges that lie beyond one side of the window become a chord there,
    /// which leaves the inside as it was.
    pub(crate) fn rings(&mut self, area: FeatureId) -> Range<usize> {
        let first = self.paths.len();
        let Geometry::Area(rings) = &self.cell.feature(area).geometry else { return first..first };
        for (ring, bounds) in rings.iter().zip(self.outlines.chain_boxes(area)) {
            if bounds.beyond(&self.window) != 0 {
                continue;
            }
            let first_run = self.paths.runs.len();
            // The first step of the chord in hand, and the sides that all of it lies beyond.
            let mut chord: Option<(&EdgeUse, u8)> = None;
            for step in &ring.edges {
                let sides = self.outlines.edge(step.edge).bounds.beyond(&self.window);
                match chord {
                    Some((start, shared)) if shared & sides != 0 => {
                        chord = Some((start, shared & sides));
                        continue;
                    }
                    Some((start, _)) => self.chord(start, self.outlines.ends(step)[0]),
                    None => {}
                }
                chord = (sides != 0).then_some((step, sides));
                if sides == 0 {
                    self.run(step, 0.0);
                }
            }
            if let (Some((start, _)), Some(last)) = (chord, ring.edges.last()) {
                self.chord(start, self.outlines.ends(last)[1]);
            }
            self.paths.close(first_run, ring.hole);
        }
        first..self.paths.len()
    }

    /// The stretches of a line or of an area's rings that are in sight and that `wanted` accepts.
    /// It is given each step with its place among the feature's edge uses.
    pub(crate) fn lines(
        &mut self,
        id: FeatureId,
        mut wanted: impl FnMut(u32, &EdgeUse) -> bool,
    ) -> Range<usize> {
        let (first, mut next_place) = (self.paths.len(), 0);
        let chains = self.cell.feature(id).geometry.chains();
        for (chain, bounds) in chains.zip(self.outlines.chain_boxes(id)) {
            let places = next_place..;
            next_place += chain.len() as u32;
            if bounds.beyond(&self.window) != 0 {
                continue;
            }
            let (mut first_run, mut travelled) = (self.paths.runs.len(), 0.0);
            for (place, step) in places.zip(chain) {
                let edge = self.outlines.edge(step.edge);
                if edge.bounds.beyond(&self.window) == 0 && wanted(place, step) {
                    self.run(step, travelled * self.lens.view.scale);
                } else {
                    self.paths.close(first_run, false);
                    first_run = self.paths.runs.len();
                }
                travelled += f64::from(edge.length);
            }
            self.paths.close(first_run, false);
        }
        first..self.paths.len()
    }

    fn chord(&mut self, start: &EdgeUse, end: Local) {
        let first = self.paths.points.len() as u32;
        self.lens.trace([self.outlines.ends(start)[0], end].into_iter(), &mut self.paths.points);
        let points = first..self.paths.points.len() as u32;
        self.paths.runs.push(Run { points, reversed: false, phase: 0.0 });
    }

    fn run(&mut self, step: &EdgeUse, phase: f64) {
        let known = self.projected.get(step.edge.index()).copied().filter(|(_, end)| *end != 0);
        let (start, end) = known.unwrap_or_else(|| self.project(step));
        self.paths.runs.push(Run { points: start..end, reversed: step.reversed, phase });
    }

    fn project(&mut self, step: &EdgeUse) -> (u32, u32) {
        let (vertices, zooms) = self.outlines.vertices(step.edge);
        let start = self.paths.points.len() as u32;
        let kept = vertices.iter().zip(zooms).filter(|(_, zoom)| **zoom <= self.detail);
        self.lens.trace(kept.map(|(vertex, _)| *vertex), &mut self.paths.points);
        let range = (start, self.paths.points.len() as u32);
        if let Some(slot) = self.projected.get_mut(step.edge.index()) {
            *slot = range;
        }
        range
    }
}
