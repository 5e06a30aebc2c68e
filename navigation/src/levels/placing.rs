//! Where each gauge of a feed stands, and what its reading means there.

use rustc_hash::FxHashMap;
use senc_model::units::rounded;
use senc_model::{Levels, attribute, names};

use super::{Gauge, GaugeFault, Reading, Readings};
use crate::waterways::{Landmark, LandmarkKind, Waterway, Waterways};

/// A level further than this from its reference is a placeholder, or in centimetres.
const GREATEST_LEVEL: f64 = 30.0;

/// A gauge on its waterway.
pub(super) struct PlacedGauge {
    pub(super) km: f64,
    /// The kilometres between which it holds, if the chart or the table says.
    pub(super) reach: Option<[f64; 2]>,
    pub(super) levels: Levels,
}

/// What became of one gauge of a feed.
pub struct GaugeReport<'a> {
    /// Its name, or else its code.
    pub label: Option<&'a str>,
    /// Its waterway and kilometre.
    pub place: Option<(&'a Waterway, f64)>,
    /// The newest that is not in the future, even if it is stale.
    pub reading: Option<Reading>,
    pub levels: Levels,
    pub fault: Option<GaugeFault>,
}

impl Readings {
    /// Each gauge of the feed with its place and levels, or with the reason why it is not used.
    pub fn report<'a>(&'a self, waterways: &'a Waterways) -> Vec<GaugeReport<'a>> {
        let charted = charted_gauges(waterways);
        let report = |gauge: &'a Gauge| {
            let (place, levels, fault) = match place(gauge, &charted, waterways) {
                Ok((waterway, PlacedGauge { km, levels, .. })) => {
                    let unused = (levels == Levels::default()).then_some(GaugeFault::NoReference);
                    (Some((waterway, km)), levels, gauge.fault.or(unused))
                }
                Err(fault) => (None, Levels::default(), Some(fault)),
            };
            let label = gauge.labels.last().map(String::as_str);
            GaugeReport { label, place, reading: gauge.newest, levels, fault }
        };
        self.gauges.iter().map(report).collect()
    }

    /// The gauges that can be placed, by the name of their waterway and in order of kilometre.
    pub(super) fn placed(&self, waterways: &Waterways) -> FxHashMap<String, Vec<PlacedGauge>> {
        let (charted, mut placed) = (charted_gauges(waterways), FxHashMap::<_, Vec<_>>::default());
        for (waterway, gauge) in self.gauges.iter().flat_map(|it| place(it, &charted, waterways)) {
            placed.entry(waterway.name().to_owned()).or_default().push(gauge);
        }
        placed.values_mut().for_each(|along| along.sort_by(|a, b| a.km.total_cmp(&b.km)));
        placed
    }
}

type ChartedGauges<'a> = FxHashMap<String, Vec<(&'a Waterway, &'a Landmark)>>;

/// The charts' gauges, by their codes and by their names.
fn charted_gauges(waterways: &Waterways) -> ChartedGauges<'_> {
    let mut charted = ChartedGauges::default();
    for waterway in waterways.iter() {
        for gauge in waterway.landmarks().iter().filter(|it| it.kind == LandmarkKind::Gauge) {
            for label in [&gauge.code, &gauge.name].into_iter().flatten() {
                charted.entry(names::key(label)).or_default().push((waterway, gauge));
            }
        }
    }
    charted
}

/// Where a gauge stands and what it shows. The chart's facts come before the table's.
fn place<'a>(
    gauge: &Gauge,
    charted: &ChartedGauges<'a>,
    waterways: &'a Waterways,
) -> Result<(&'a Waterway, PlacedGauge), GaugeFault> {
    let (facts, named) = (gauge.facts, gauge.waterway.as_deref());
    let named =
        named.map(|name| waterways.get(name).ok_or(GaugeFault::UnknownWaterway)).transpose()?;
    let twins = gauge.labels.iter().filter_map(|label| charted.get(&names::key(label)));
    let twin =
        twins.filter_map(|twins| if let [only] = twins[..] { Some(only) } else { None }).next();
    let twin = twin.filter(|twin| named.is_none_or(|named| named.name() == twin.0.name()));
    let (waterway, km) = (twin.map(|twin| (twin.0, twin.1.km)))
        .or(named.zip(facts.km))
        .ok_or(GaugeFault::Unplaced)?;
    let from_chart = |attribute| twin?.1.features.first()?.attributes.number(attribute);
    let above = |attribute, from_table| {
        let level = gauge.reading()? - from_chart(attribute).or(from_table)?;
        (level.abs() <= GREATEST_LEVEL).then(|| rounded(level, 3))
    };
    let water = above(attribute::DEPTH_REFERENCE, facts.depth_reference);
    let zero = from_chart(attribute::ELEVATION).or(facts.zero);
    let plausible = |reading: &f64| water.is_some() || reading.abs() <= GREATEST_LEVEL;
    let surface = zero.zip(gauge.reading().filter(plausible)).map(|(zero, reading)| zero + reading);
    // A chart does not say which way its kilometres run, so the shorter reach holds both ways.
    let reaches = [attribute::UPSTREAM_REACH, attribute::DOWNSTREAM_REACH].map(from_chart);
    let metres = reaches.into_iter().flatten().filter(|metres| *metres > 0.0).reduce(f64::min);
    let span = metres.map(|metres| metres / waterway.unit().metres());
    let stated = match [facts.from_km, facts.to_km] {
        [None, None] => None,
        ends => Some(ends.map(|end| end.unwrap_or(km))).map(|[a, b]| [a.min(b), a.max(b)]),
    };
    let reach = span.map(|span| [km - span, km + span]).or(stated);
    let clearance = above(attribute::CLEARANCE_REFERENCE, facts.clearance_reference);
    Ok((waterway, PlacedGauge { km, reach, levels: Levels { water, clearance, surface } }))
}
