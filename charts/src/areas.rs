//! Where the charts are: the cells of one producer that lie together, under a name.

use std::cmp::Reverse;

use ordered_float::OrderedFloat;
use rustc_hash::{FxHashMap, FxHashSet};
use senc_model::plane::{self, Point, Rect};
use senc_model::{Bounds, mercator};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::{Charts, Error, chart};

/// Cells belong together across a gap of this many metres.
const WIDEST_GAP: f64 = 40_000.0;
const MOST_NAMES: usize = 3;
/// The names of a larger area are taken from this many of its cells.
const MOST_READ: usize = 200;

pub struct Area<'a> {
    /// Its most notable waters, towns and islands. It can have none.
    pub names: Vec<String>,
    /// In the order of their names. Overlays are not among them, unless the store has nothing else.
    pub cells: Vec<&'a Entry>,
    /// In world units. It can reach beyond 180°.
    pub rect: Rect,
    /// The middle of the cell that is nearest to the middle of all.
    pub middle: Point,
}

/// The one with most features comes first.
pub fn all(charts: &Charts) -> Result<Vec<Area<'_>>, Error> {
    let placed = || charts.snapshot().entries().filter(|it| it.bounds != Bounds::default());
    let is_chart = |it: &Entry| it.has_ground() && !it.header.is_overlay();
    let has_charts = placed().any(|it| is_chart(it));
    let counted = || placed().filter(|it| !has_charts || is_chart(it));
    let mut left = FxHashSet::from_iter(counted().map(|it| it.header.name.as_str()));
    let mut areas = Vec::new();
    for first in counted() {
        if left.remove(first.header.name.as_str()) {
            areas.push(Area::of(joined(charts, first, &mut left))?);
        }
    }
    areas.sort_by_key(|it| Reverse(it.cells.iter().map(|it| u64::from(it.features)).sum::<u64>()));
    Ok(areas)
}

/// The cells that a cell leads to, each with its box on the same copy of the world.
fn joined<'a>(
    charts: &'a Charts,
    first: &'a Entry,
    left: &mut FxHashSet<&str>,
) -> Vec<(&'a Entry, Rect)> {
    let (mut members, mut next) = (vec![(first, mercator::world_rect(&first.bounds))], 0);
    while let Some(&(member, rect)) = members.get(next) {
        let around = rect.grown(WIDEST_GAP * mercator::units_per_metre(member.bounds.centre()[1]));
        for (other, shift) in charts.cells_near(around) {
            let rect = mercator::world_rect(&other.bounds).moved([shift, 0.0]);
            if other.header.agency == first.header.agency
                && rect.touches(&around)
                && left.remove(other.header.name.as_str())
            {
                members.push((other, rect));
            }
        }
        next += 1;
    }
    members
}

impl<'a> Area<'a> {
    fn of(mut members: Vec<(&'a Entry, Rect)>) -> Result<Self, Error> {
        members.sort_by_key(|it| &it.0.header.name);
        let rect = members.iter().map(|it| it.1).fold(Rect::EMPTY, Rect::union);
        let middles = members.iter().map(|it| it.1.centre());
        let middle = middles.min_by_key(|it| OrderedFloat(plane::distance(*it, rect.centre())));
        let cells = Vec::from_iter(members.into_iter().map(|it| it.0));
        Ok(Self { names: names(&cells)?, cells, rect, middle: middle.unwrap_or(rect.centre()) })
    }
}

/// A signpost's SCAMIN tells its weight, and a name that many cells have adds up.
fn names(cells: &[&Entry]) -> Result<Vec<String>, Error> {
    let mut weights = FxHashMap::<String, f64>::default();
    for entry in cells.iter().step_by(cells.len().div_ceil(MOST_READ)) {
        let Some(signposts) = &entry.contents().signposts else { continue };
        let cell = signposts.cell().map_err(|source| Error::unloadable(entry, source))?;
        for post in
            cell.features.iter().filter(|it| !it.class.is_chamber() && !it.class.is_hazard())
        {
            if let Some((name, weight)) = chart::name(post).zip(post.minimum_scale()) {
                *weights.entry(name.to_owned()).or_default() += weight;
            }
        }
    }
    let mut ranked =
        Vec::from_iter(weights.into_iter().map(|it| (Reverse(OrderedFloat(it.1)), it.0)));
    ranked.sort_unstable();
    Ok(ranked.into_iter().take(MOST_NAMES).map(|it| it.1).collect())
}
