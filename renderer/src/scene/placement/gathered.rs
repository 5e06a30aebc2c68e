//! Where candidates have been gathered so far. That region grows only as rivalries lead out of it.

use rustc_hash::FxHashSet;
use senc_model::plane::{Point, Rect, floor};

use super::gather::Plot;
use crate::quilt::margins::REPEAT_GRID;

/// It grows by at least this many pixels, so that it seldom needs to.
const GROWTH: f64 = 32.0;

pub(super) struct Gathered {
    /// How far its candidates reach from their anchors.
    reach: Point,
    ratio: f64,
    /// Where all that stands at an anchor has been gathered.
    anchors: Option<Rect>,
    /// The squares whose repeats have been gathered.
    repeats: FxHashSet<[i64; 2]>,
}

impl Gathered {
    pub(super) fn new(reach: Point, ratio: f64) -> Self {
        Self { reach, ratio, anchors: None, repeats: FxHashSet::default() }
    }

    /// The plots that are still missing for all that can reach into `rect` or is anchored in `zone`.
    /// They count as gathered from now on.
    pub(super) fn extend(&mut self, rect: Rect, zone: Rect) -> Vec<Plot> {
        let (mut plots, ratio, region) =
            (Vec::new(), self.ratio, rect.grown_by(self.reach).union(zone));
        match self.anchors {
            None => plots.push(Plot::Anchors(*self.anchors.insert(region))),
            Some(known) if known.union(region) == known => return plots,
            Some(mut known) => {
                for axis in 0..2 {
                    let (mut before, mut after) = (known, known);
                    if region.min[axis] < known.min[axis] {
                        before.max[axis] = known.min[axis];
                        before.min[axis] = region.min[axis] - GROWTH * ratio;
                        plots.push(Plot::Anchors(before));
                    }
                    if region.max[axis] > known.max[axis] {
                        after.min[axis] = known.max[axis];
                        after.max[axis] = region.max[axis] + GROWTH * ratio;
                        plots.push(Plot::Anchors(after));
                    }
                    known = before.union(after).union(known);
                }
                self.anchors = Some(known);
            }
        }
        let (known, side) = (self.anchors.unwrap_or(region), REPEAT_GRID * ratio);
        let [first, last] = [known.min, known.max].map(|corner| corner.map(|it| floor(it / side)));
        for row in first[1]..=last[1] {
            for column in (first[0]..=last[0]).filter(|it| self.repeats.insert([*it, row])) {
                let [min, max] = [0, 1].map(|far| [column, row].map(|it| (it + far) as f64 * side));
                plots.push(Plot::Repeats(Rect { min, max }));
            }
        }
        plots
    }
}
