//! Where a dock or a side branch without kilometres meets a waterway that has them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use ordered_float::OrderedFloat;
use rustc_hash::FxHashSet;
use senc_model::geodesy;

use super::Waterways;
use super::reaches::JOINT;
use super::segments::Foot;

/// An axis that runs on for more metres than this is a waterway of its own, and no branch.
const LONGEST_BRANCH: f64 = 5000.0;
/// A branch's axis may stop at the bank, this many metres short of the main one.
const HALF_A_RIVER: f64 = 100.0;

/// The nearest place on a reach to which the axes lead from a place on one of them, and the metres
/// to it. `None` too if the axis only runs on past its own last mark.
pub(super) fn find(waterways: &Waterways, start: Foot) -> Option<(Foot, f64)> {
    let Waterways { axes, measured, .. } = waterways;
    // Dijkstra's search over segments, each entered at one foot. Gaps count double, so that axes
    // meet where they touch, and not where they first come near.
    let (mut entries, mut seen) = (vec![start], FxHashSet::default());
    let mut waiting = BinaryHeap::from([Reverse((OrderedFloat(0.0), 0))]);
    let (mut joined, mut short): (Option<(Foot, f64)>, _) = (None, None);
    while let Some(Reverse((OrderedFloat(metres), entry))) = waiting.pop() {
        let here = entries[entry];
        if metres > joined.map_or(LONGEST_BRANCH, |it| it.1) {
            break;
        } else if !seen.insert(here.place()) {
            continue;
        }
        let piece = &axes.pieces[here.waterway][here.line];
        let segment = [piece[here.segment], piece[here.segment + 1]];
        let way =
            |(from, to): (_, Foot)| (to, metres + geodesy::metres(here.at, from) + 2.0 * to.offset);
        joined = nearest(joined.into_iter().chain(measured.touching(segment, JOINT).map(way)));
        let ends =
            segment.into_iter().filter(|it| [piece.first(), piece.last()].contains(&Some(it)));
        let across = ends.filter_map(|end| Some((end, measured.near(end, HALF_A_RIVER).next()?)));
        short = nearest(short.into_iter().chain(across.map(way)));
        for (next, metres) in axes.segments.touching(segment, JOINT).map(way) {
            if !seen.contains(&next.place()) {
                waiting.push(Reverse((OrderedFloat(metres), entries.len())));
                entries.push(next);
            }
        }
    }
    let (mouth, metres) = joined.or(short).filter(|it| it.1 <= LONGEST_BRANCH)?;
    let posts = &waterways.all[mouth.waterway].reaches[mouth.line].posts;
    let mut ends = posts.first().into_iter().chain(posts.last());
    let runs_on = mouth.waterway == start.waterway
        && ends.any(|end| geodesy::metres(end.at, mouth.at) <= JOINT);
    (!runs_on).then_some((mouth, metres - mouth.offset))
}

fn nearest(ways: impl Iterator<Item = (Foot, f64)>) -> Option<(Foot, f64)> {
    ways.min_by(|a, b| a.1.total_cmp(&b.1))
}
