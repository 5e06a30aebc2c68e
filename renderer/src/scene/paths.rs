//! Rings and lines on the plane. An edge is simplified and projected once, for all that use it.

use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashMap};
use senc_charts::chart::{Local, LocalBox, Outlines};
use senc_model::plane::{Point, Rect};
use senc_model::{Cell, EdgeId, EdgeUse, FeatureId, Geometry};

use crate::quilt::layer::CellTransform;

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

impl Run {
    /// Visits the segments between its points, in its direction.
    #[inline]
    pub(crate) fn segments(&self, points: &[Point], mut visit: impl FnMut([Point; 2])) {
        match self.reversed {
            false => points.array_windows().for_each(|[from, to]| visit([*from, *to])),
            true => points.array_windows().rev().for_each(|[to, from]| visit([*from, *to])),
        }
    }
}

pub(crate) struct Path {
    runs: Range<u32>,
    pub(crate) hole: bool,
}

impl Paths {
    pub(crate) fn with_room_for(points: usize) -> Self {
        Self {
            points: Vec::with_capacity(points),
            runs: Vec::with_capacity(points / 4),
            paths: Vec::with_capacity(points / 8),
        }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&self.points[..]) + size_of_val(&self.runs[..]) + size_of_val(&self.paths[..])
    }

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
        let count = self.runs(std::slice::from_ref(path)).map(|(_, points)| points.len()).sum();
        let mut all: Vec<Point> = Vec::with_capacity(count);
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
    transform: CellTransform,
    pub(crate) window: LocalBox,
    detail: u8,
    /// If edges are shared: the points in `paths` of each that has been projected.
    projected: Option<FxHashMap<EdgeId, (u32, u32)>>,
    /// The vertices of the edge in hand.
    vertices: Vec<Local>,
}

impl<'a> Tracer<'a> {
    pub(crate) fn new(
        paths: &'a mut Paths,
        cell: &'a Cell,
        outlines: &'a Outlines,
        transform: CellTransform,
        rect: Rect,
    ) -> Self {
        let (window, detail) = (transform.window(rect), transform.view.detail());
        Self {
            paths,
            cell,
            outlines,
            transform,
            window,
            detail,
            projected: None,
            vertices: Vec::with_capacity(256),
        }
    }

    /// Remembers each projected edge, which pays when tracing many neighbouring features.
    pub(crate) fn sharing_edges(self, features: usize) -> Self {
        let projected = FxHashMap::with_capacity_and_hasher(2 * features, FxBuildHasher);
        Self { projected: Some(projected), ..self }
    }

    /// Simplifies as for a pixel ratio of 1, so that what is decided from the paths holds for all.
    pub(crate) fn at_any_ratio(self) -> Self {
        Self { detail: self.transform.view.zoom.ceil() as u8, ..self }
    }

    /// The rings of an area. Edges that lie beyond one side of the window become a chord there,
    /// which leaves the inside as it was.
    pub(crate) fn rings(&mut self, area: FeatureId) -> Range<usize> {
        self.rings_without(area, |_| false)
    }

    /// The same, with gaps for some of the edges in sight.
    pub(super) fn rings_without(
        &mut self,
        area: FeatureId,
        is_left_out: impl Fn(&EdgeUse) -> bool,
    ) -> Range<usize> {
        let first = self.paths.len();
        let geometry = &self.cell.feature(area).geometry;
        let Geometry::Area(rings) = geometry else { return first..first };
        for ring in self.outlines.chains_in(area, geometry, self.window) {
            let first_run = self.paths.runs.len();
            // The first step of the chord in hand, and the sides that all of it lies beyond.
            let mut chord: Option<(&EdgeUse, u8)> = None;
            for (steps, (bounds, _)) in ring.stretches() {
                // A stretch that is out of sight as a whole counts as its first step.
                let sides = match bounds.beyond(&self.window) {
                    0 => &self.outlines.sides(steps, &self.window)[..],
                    sides => &[sides],
                };
                for (step, &sides) in steps.iter().zip(sides) {
                    match chord {
                        Some((start, shared)) if shared & sides != 0 => {
                            chord = Some((start, shared & sides));
                            continue;
                        }
                        Some((start, _)) => self.chord(start, self.outlines.ends(step)[0]),
                        None => {}
                    }
                    chord = (sides != 0).then_some((step, sides));
                    if sides == 0 && !is_left_out(step) {
                        self.run(step, None);
                    }
                }
            }
            if let (Some((start, _)), Some(last)) = (chord, ring.steps.last()) {
                self.chord(start, self.outlines.ends(last)[1]);
            }
            self.paths.close(first_run, rings[ring.index].hole);
        }
        first..self.paths.len()
    }

    /// The stretches of a line or of an area's rings that are in sight and that `wanted` accepts.
    /// It is given each step with its place among the feature's edge uses.
    pub(crate) fn lines(
        &mut self,
        id: FeatureId,
        wanted: impl FnMut(u32, &EdgeUse) -> bool,
    ) -> Range<usize> {
        self.lines_for(true, id, wanted)
    }

    /// The same; but unless they are to be `dashed`, their lengths out of sight are not kept.
    pub(crate) fn lines_for(
        &mut self,
        dashed: bool,
        id: FeatureId,
        mut wanted: impl FnMut(u32, &EdgeUse) -> bool,
    ) -> Range<usize> {
        let first = self.paths.len();
        for chain in self.outlines.chains_in(id, &self.cell.feature(id).geometry, self.window) {
            let (mut first_run, mut start, mut first_place) =
                (self.paths.runs.len(), 0.0, chain.first_place);
            for (steps, (bounds, length)) in chain.stretches() {
                let (mut travelled, in_sight) = (start, bounds.beyond(&self.window) == 0);
                // As for rings, the first step stands for a stretch that is out of sight.
                for (place, step) in (first_place..).zip(if in_sight { steps } else { &steps[..1] })
                {
                    let edge = self.outlines.edge(step.edge);
                    if edge.bounds.beyond(&self.window) == 0 && wanted(place, step) {
                        self.run(step, dashed.then_some(travelled * self.transform.view.scale));
                    } else {
                        self.paths.close(first_run, false);
                        first_run = self.paths.runs.len();
                    }
                    travelled += f64::from(edge.length);
                }
                (start, first_place) = (start + length, first_place + steps.len() as u32);
            }
            self.paths.close(first_run, false);
        }
        first..self.paths.len()
    }

    fn chord(&mut self, start: &EdgeUse, end: Local) {
        let first = self.paths.points.len() as u32;
        self.transform
            .trace([self.outlines.ends(start)[0], end].into_iter(), &mut self.paths.points);
        let points = first..self.paths.points.len() as u32;
        self.paths.runs.push(Run { points, reversed: false, phase: 0.0 });
    }

    /// With a phase, the run is to be dashed, and so has all its vertices.
    fn run(&mut self, step: &EdgeUse, phase: Option<f64>) {
        let shared = self.projected.as_mut().filter(|_| phase.is_none());
        let slot = shared.map(|projected| projected.entry(step.edge).or_default());
        let (start, end) = match slot {
            Some(known) if known.1 != 0 => *known,
            slot => {
                let window = if phase.is_some() { LocalBox::EVERYWHERE } else { self.window };
                let start = self.paths.points.len() as u32;
                self.vertices.clear();
                self.outlines.abridge(step.edge, self.detail, &window, &mut self.vertices);
                self.transform.trace(self.vertices.iter().copied(), &mut self.paths.points);
                let range = (start, self.paths.points.len() as u32);
                slot.into_iter().for_each(|slot| *slot = range);
                range
            }
        };
        self.paths.runs.push(Run {
            points: start..end,
            reversed: step.reversed,
            phase: phase.unwrap_or(0.0),
        });
    }
}
