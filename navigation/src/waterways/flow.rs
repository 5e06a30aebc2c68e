//! Which way the water runs. No chart says so, but its boards and lateral marks imply it.

use senc_charts::{Charts, Error};
use senc_model::plane::{self, Rect};
use senc_model::{Feature, attribute, geodesy, mercator};
use senc_store::internal::EntryInternals;

use super::{Waterway, Waterways};

/// In metres: how far off the cells are whose marks are asked, and how far from the axis those lie.
const REACH: f64 = 10_000.0;
const FURTHEST_OFFSET: f64 = 300.0;
/// Producers make slips, so it takes this many votes, and this share of all.
const LEAST_VOTES: u32 = 4;
const MAJORITY: f64 = 2.0 / 3.0;
/// CATLAM and catlam: the marks on the right and on the left of a ship that goes downstream.
const RIGHT: [u32; 6] = [1, 5, 7, 11, 15, 21];
const LEFT: [u32; 6] = [2, 6, 8, 12, 16, 22];

impl Waterways {
    /// Whether a waterway's kilometres rise downstream near one of them, if the chart tells.
    pub(crate) fn rises_downstream(
        &self,
        charts: &Charts,
        waterway: &Waterway,
        km: f64,
    ) -> Result<Option<bool>, Error> {
        let Ok(station) = waterway.station(km) else { return Ok(None) };
        let centre = mercator::to_world(station.position);
        let around = Rect::at(centre).grown(REACH / geodesy::metres_per_unit(centre)[0]);
        let mut votes = [0, 0];
        for (entry, _) in charts.cells_near(around).filter(|it| it.0.header.product.is_inland()) {
            let chart = charts.loader.chart(entry, entry.cell())?;
            for (id, mark) in chart.features().filter(|(_, it)| it.class.is_aid()) {
                let at = chart.anchor(id);
                let station = (self.locate(mercator::to_position(at)))
                    .filter(|it| it.waterway.is(waterway) && it.offset <= FURTHEST_OFFSET)
                    .and_then(|it| it.station());
                let Some(station) = station else { continue };
                let aside = plane::sub(at, mercator::to_world(station.position));
                let is_on_the_right = plane::turned(aside, -station.bearing)[0] > 0.0;
                let by_side = is_right_hand(mark).map(|it| it == is_on_the_right);
                let by_face =
                    downstream(mark).map(|it| libm::cos((it - station.bearing).to_radians()));
                let by_face = by_face.filter(|it| it.abs() > 0.8).map(|it| it > 0.0);
                by_side.into_iter().chain(by_face).for_each(|it| votes[usize::from(it)] += 1);
            }
        }
        let wins = |own: u32| {
            own >= LEAST_VOTES && f64::from(own) >= MAJORITY * f64::from(votes[0] + votes[1])
        };
        Ok([false, true].into_iter().find(|it| wins(votes[usize::from(*it)])))
    }
}

fn is_right_hand(mark: &Feature) -> Option<bool> {
    let categories = [attribute::LATERAL_CATEGORY, attribute::INLAND_LATERAL_CATEGORY];
    let is = |side: &[u32]| categories.iter().any(|it| mark.attributes.has_any(*it, side));
    match mark.attributes.choice(attribute::WATERWAY_BANK) {
        Some(bank) => Some(bank == 2),
        None => (is(&RIGHT) || is(&LEFT)).then(|| is(&RIGHT)),
    }
}

/// In degrees. A board for ships that go upstream faces downstream.
fn downstream(board: &Feature) -> Option<f64> {
    let faces = board.attributes.number(attribute::ORIENTATION)?;
    match Vec::from_iter(board.attributes.choices(attribute::DIRECTION_OF_IMPACT))[..] {
        [1] => Some(faces),
        [2] => Some(faces + 180.0),
        _ => None,
    }
}
