//! Charts of one usage band that lie over the same water. Producers should avoid that, and an
//! operator may want to choose between them.

use std::fmt;

use senc_model::mercator;
use senc_model::plane::{self, Point};
use senc_store::Entry;
use senc_store::internal::EntryInternals;

use crate::chart::Frontier;
use crate::precedence::Precedence;
use crate::{Charts, Error};

/// Neighbours may overlap by this many metres, or by a millimetre at their scale.
const TOLERATED_METRES: f64 = 10.0;
/// A long side of a cell is probed in at most this many places.
const MOST_PROBES: f64 = 64.0;

/// Two cells over the same water.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Overlap {
    /// The one that shows, unless `prefer` names the other.
    pub upper: String,
    /// The other.
    pub lower: String,
}

/// As it is said of the upper cell.
impl fmt::Display for Overlap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lower = &self.lower;
        write!(
            out,
            "it charts the same water as {lower} in one usage band, and lies on top unless "
        )?;
        write!(out, "it is zoomed far out; ")?;
        write!(out, "prefer={lower} turns that round")
    }
}

/// The overlaps in which at least one of the two cells is `wanted`.
pub fn find(charts: &Charts, wanted: impl Fn(&str) -> bool) -> Result<Vec<Overlap>, Error> {
    let mut found = Vec::new();
    let is_chart = |entry: &Entry| !entry.header.is_overlay() && entry.has_ground();
    for own in charts.snapshot().entries().filter(|it| is_chart(it) && wanted(&it.header.name)) {
        let rect = mercator::world_rect(&own.bounds);
        for (other, shift) in charts.cells_near(rect) {
            let names = [&own.header.name, &other.header.name];
            let is_rival = is_chart(other)
                && other.header.usage == own.header.usage
                && (names[0] < names[1] || !wanted(names[1]))
                && mercator::world_rect(&other.bounds)
                    .moved([shift, 0.0])
                    .touches(&rect.grown(-1.0));
            if is_rival && share_water(charts, [own, other], shift)? {
                let is_on_top =
                    Precedence::of(charts, own, &[]) > Precedence::of(charts, other, &[]);
                let [upper, lower] = if is_on_top { names } else { [names[1], names[0]] };
                found.push(Overlap { upper: upper.clone(), lower: lower.clone() });
            }
        }
    }
    found.sort_by(|a, b| (&a.upper, &a.lower).cmp(&(&b.upper, &b.lower)));
    found.dedup();
    Ok(found)
}

/// Whether either cell has water where the other has ground. The second lies `shift` further east.
fn share_water(charts: &Charts, [first, second]: [&Entry; 2], shift: f64) -> Result<bool, Error> {
    let coverages = [charts.loader.coverage(first)?, charts.loader.coverage(second)?];
    let grounds = coverages.each_ref().map(|it| it.ground());
    if !grounds[0].reaches_into(grounds[1], shift) && !grounds[1].reaches_into(grounds[0], -shift) {
        return Ok(false);
    }
    let metres =
        TOLERATED_METRES.max(f64::from(first.header.scale.min(second.header.scale)) / 1000.0);
    let margin = metres * mercator::units_per_metre(first.bounds.centre()[1]);
    for (entry, ground, shift) in [(first, grounds[1], shift), (second, grounds[0], -shift)] {
        let chart = charts.loader.chart(entry, entry.cell())?;
        let origin = plane::sub(chart.outlines.origin, [shift, 0.0]);
        let is_shared = |local: Point| ground.surrounds(plane::add(local, origin));
        let is_well_shared = |local: Point| {
            plane::Rect::at(local).grown(margin).corners().into_iter().all(is_shared)
        };
        let is_water = |id| chart.cell.feature(id).class.is_water();
        let water = chart.features().map(|(id, _)| id).filter(|id| is_water(*id));
        let mut anchors = water.map(|id| chart.outlines.feature(id).anchor.map(f64::from));
        let sides = chart.frontier(Frontier::Limit).filter(|side| is_water(side.area));
        let mut inside_limit = sides.flat_map(|side| {
            let [from, to] =
                side.ends.map(|end| plane::sub(end, plane::times(side.outwards, margin)));
            let probes =
                (plane::distance(from, to) / (4.0 * margin)).clamp(1.0, MOST_PROBES) as u32;
            (0..probes)
                .map(move |it| plane::between(from, to, (f64::from(it) + 0.5) / f64::from(probes)))
        });
        let is_afloat = |local| chart.ground_at(local).is_some_and(is_water);
        if anchors.any(is_well_shared) || inside_limit.any(|it| is_shared(it) && is_afloat(it)) {
            return Ok(true);
        }
    }
    Ok(false)
}
