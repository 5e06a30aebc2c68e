//! Where a dock or a side branch without kilometres meets a waterway that has them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;
use senc_charts::cache::Cache;
use senc_model::geodesy;
use senc_model::plane::{self, Point};

use super::Waterways;
use super::reaches::JOINT;
use super::segments::Foot;

/// An axis that runs on for more metres than this is a waterway of its own, and no branch.
const LONGEST_BRANCH: f64 = 5000.0;
/// A branch's axis may stop at the bank, this many metres short of the main one.
const HALF_A_RIVER: f64 = 100.0;

/// The ways out that have been found, by half of a segment: a fleet lies in the same few docks.
pub(super) struct Mouths(Cache<([usize; 3], bool), Option<Way>>);

/// A way along the axes from a place on one of them.
#[derive(Clone, Copy)]
struct Way {
    /// Where it leaves the segment on which it starts.
    exit: Point,
    to: Foot,
    metres: f64,
}

impl Mouths {
    pub(super) fn new() -> Self {
        Self(Cache::counted(4096))
    }

    /// The nearest place on a reach to which the axes lead from a place on one of them, and the
    /// metres to it. `None` too if the axis only runs on past its own last mark.
    pub(super) fn find(&self, waterways: &Waterways, foot: Foot) -> Option<(Foot, f64)> {
        let is_late = foot.fraction > 0.5;
        let ([from, to], fraction) = (segment(waterways, foot), if is_late { 0.75 } else { 0.25 });
        let start = Foot { fraction, at: plane::between(from, to, fraction), ..foot };
        let way = self.0.get_with(&(foot.place(), is_late), || way_out(waterways, start))?;
        let to_exit = |it: Foot| geodesy::metres(it.at, way.exit);
        Some((way.to, way.metres - way.to.offset - to_exit(start) + to_exit(foot)))
    }
}

/// Dijkstra's search over segments, each entered at one foot. Gaps count double, so that axes meet
/// where they touch, and not where they first come near.
fn way_out(waterways: &Waterways, start: Foot) -> Option<Way> {
    let Waterways { axes, measured, .. } = waterways;
    measured.near(start.at, LONGEST_BRANCH).next()?;
    let mut ways = vec![Way { exit: start.at, to: start, metres: 0.0 }];
    let mut waiting = BinaryHeap::from([Reverse((OrderedFloat(0.0), 0))]);
    let (mut seen, mut joined, mut short) = (FxHashSet::default(), None::<Way>, None);
    while let Some(Reverse((_, index))) = waiting.pop() {
        let Way { exit, to: here, metres } = ways[index];
        if metres > joined.map_or(LONGEST_BRANCH, |it| it.metres) {
            break;
        } else if !seen.insert(here.place()) {
            continue;
        }
        let onward = |(from, to): (Point, Foot)| Way {
            exit: if index == 0 { from } else { exit },
            metres: metres + geodesy::metres(here.at, from) + 2.0 * to.offset,
            to,
        };
        let (piece, segment) = (&axes.pieces[here.waterway][here.line], segment(waterways, here));
        joined = shortest(joined.into_iter().chain(measured.touching(segment, JOINT).map(onward)));
        let ends =
            segment.into_iter().filter(|it| [piece.first(), piece.last()].contains(&Some(it)));
        let across = ends.filter_map(|end| Some((end, measured.near(end, HALF_A_RIVER).next()?)));
        short = shortest(short.into_iter().chain(across.map(onward)));
        let unseen =
            axes.segments.touching(segment, JOINT).filter(|it| !seen.contains(&it.1.place()));
        for way in unseen.map(onward) {
            waiting.push(Reverse((OrderedFloat(way.metres), ways.len())));
            ways.push(way);
        }
    }
    let way = joined.or(short).filter(|it| it.metres <= LONGEST_BRANCH)?;
    let posts = &waterways.all[way.to.waterway].reaches[way.to.line].posts;
    let mut ends = posts.first().into_iter().chain(posts.last());
    let runs_on = way.to.waterway == start.waterway
        && ends.any(|end| geodesy::metres(end.at, way.to.at) <= JOINT);
    (!runs_on).then_some(way)
}

fn segment(waterways: &Waterways, foot: Foot) -> [Point; 2] {
    let piece = &waterways.axes.pieces[foot.waterway][foot.line];
    [piece[foot.segment], piece[foot.segment + 1]]
}

fn shortest(ways: impl Iterator<Item = Way>) -> Option<Way> {
    ways.min_by(|a, b| a.metres.total_cmp(&b.metres))
}
