//! Where each gauge of a feed stands, and what its reading means there.

use ordered_float::OrderedFloat;
use rustc_hash::FxHashMap;
use senc_model::units::rounded;
use senc_model::{Levels, attribute, names};

use super::gauge::{Facts, Gauge};
use super::readings::Values;
use super::{GaugeFault, Reading, Readings};
use crate::waterways::{Fix, Isrs, Landmark, LandmarkKind, Waterway, Waterways};

/// A level further than this from its reference is a placeholder, or in centimetres.
const GREATEST_LEVEL: f64 = 30.0;
/// In metres: how far from its axis a gauge may stand, and from its charted twin or its bridge.
const FURTHEST_OFFSET: f64 = 500.0;
const SAME_SPOT: f64 = 150.0;
/// On open water, a gauge holds for this many kilometres around unless it is told otherwise.
const USUAL_RADIUS: f64 = 25.0;
/// The datums that are a chart's own reference level for depths, and for clearances.
const LOW_WATERS: [&str; 8] = ["LDC", "GLW", "LNW", "RN", "KP", "LWD", "CRD", "LAT"];
const HIGH_WATERS: [&str; 4] = ["HDC", "HSW", "HNW", "KP"];
/// Those of land surveys, from which a reading is an elevation.
const LAND_DATUMS: [&str; 9] = ["NAP", "FZP", "ADR", "TAW", "PUL", "NGM", "ETRS", "POT", "IGN"];

/// A gauge on the charts.
pub(super) struct PlacedGauge {
    /// Its place among the gauges of its readings.
    pub(super) index: usize,
    pub(super) position: Option<[f64; 2]>,
    pub(super) reach: Reach,
    /// With the chart's before the feed's, and in terms of the gauge's datum.
    facts: Facts,
    /// The kilometres of the bridge whose clearance it measures, and the charted clearance.
    pub(super) bridge: Option<([f64; 2], f64)>,
}

pub(super) enum Reach {
    /// From its kilometre, and between two if the chart or the table says.
    Along { waterway: String, km: f64, stated: Option<[f64; 2]> },
    /// For this many metres.
    Around(f64),
}

/// What became of one gauge of a feed.
#[derive(Clone)]
pub struct GaugeReport {
    /// Its name, or else its code.
    pub label: Option<String>,
    /// Its waterway and kilometre.
    pub place: Option<(String, f64)>,
    /// Its longitude and latitude, if it is placed.
    pub position: Option<[f64; 2]>,
    /// Its value for the moment, or else its newest, which is stale.
    pub reading: Option<Reading>,
    pub datum: Option<String>,
    /// As measured under its bridge.
    pub clearance: Option<Reading>,
    pub levels: Levels,
    pub fault: Option<GaugeFault>,
}

impl GaugeReport {
    /// Its reading, if that is one for the moment.
    pub fn value(&self) -> Option<Reading> {
        self.reading
            .filter(|_| !matches!(self.fault, Some(GaugeFault::Stale | GaugeFault::NoForecast)))
    }
}

impl Readings {
    /// Each gauge of the feed with its place and levels, or with the reason why it is not used.
    pub fn report(&self, waterways: &Waterways) -> Vec<GaugeReport> {
        self.report_on(&self.placed(waterways))
    }

    pub(super) fn report_on(&self, placed: &[Result<PlacedGauge, GaugeFault>]) -> Vec<GaugeReport> {
        let report = |(gauge, placed): (&Gauge, &Result<PlacedGauge, GaugeFault>)| {
            let values = self.values(gauge, None);
            let is_for_a_bridge = gauge.levels.is_empty() && !gauge.clearances.is_empty();
            let mut levels = placed.as_ref().map(|it| it.levels(values)).unwrap_or_default();
            levels.clearance =
                levels.clearance.or_else(|| placed.as_ref().ok()?.under_bridge(values));
            let fault = match if is_for_a_bridge { values.clearance } else { values.level } {
                Err(GaugeFault::NoReading) if gauge.is_a_depth => Some(GaugeFault::NotALevel),
                Err(GaugeFault::NoReading) if gauge.is_faulty => Some(GaugeFault::Unreadable),
                _ if placed.is_err() => placed.as_ref().err().copied(),
                Err(fault) => Some(fault),
                Ok(_) if levels != Levels::default() => None,
                Ok(_) if is_for_a_bridge => Some(GaugeFault::NoBridge),
                Ok(_) => Some(GaugeFault::NoReference),
            };
            let place = match placed.as_ref().map(|it| &it.reach) {
                Ok(Reach::Along { waterway, km, .. }) => Some((waterway.clone(), *km)),
                _ => None,
            };
            GaugeReport {
                label: gauge.labels.last().cloned(),
                position: placed.as_ref().ok().and_then(|it| it.position),
                reading: values.level.ok().or_else(|| gauge.levels.newest(self.now)),
                datum: gauge.datum.clone(),
                clearance: values.clearance.ok(),
                place,
                levels,
                fault,
            }
        };
        self.gauges.iter().zip(placed).map(report).collect()
    }

    pub(super) fn placed(&self, waterways: &Waterways) -> Vec<Result<PlacedGauge, GaugeFault>> {
        let charted = charted_gauges(waterways);
        self.gauges.iter().enumerate().map(|it| place(it, &charted, waterways)).collect()
    }
}

impl PlacedGauge {
    pub(super) fn levels(&self, values: Values) -> Levels {
        let reading = values.level.ok().map(|it| it.metres);
        let above = |reference: Option<f64>| plausible(reading? - reference?);
        let water = above(self.facts.depth_reference);
        let is_plausible = |reading: &f64| {
            water.is_some() || reading.abs() <= GREATEST_LEVEL || self.facts.zero == Some(0.0)
        };
        let surface = self.facts.zero.zip(reading.filter(is_plausible)).map(|(zero, it)| zero + it);
        Levels { water, clearance: above(self.facts.clearance_reference), surface }
    }

    /// The level that gives its bridge the clearance that is measured.
    pub(super) fn under_bridge(&self, values: Values) -> Option<f64> {
        plausible(self.bridge?.1 - values.clearance.ok()?.metres)
    }
}

fn plausible(level: f64) -> Option<f64> {
    (level.abs() <= GREATEST_LEVEL).then(|| rounded(level, 3))
}

type ChartedGauges<'a> = FxHashMap<String, Vec<(&'a Waterway, &'a Landmark)>>;

/// The charts' gauges, by their codes and by their names.
fn charted_gauges(waterways: &Waterways) -> ChartedGauges<'_> {
    let mut charted = ChartedGauges::default();
    for waterway in waterways.iter() {
        for gauge in waterway.landmarks().iter().filter(|it| it.kind == LandmarkKind::Gauge) {
            // Flemish charts add the river, as in "Wijnegem EMT/Albertkanaal".
            let place = gauge.name.as_deref().and_then(|it| Some(it.split_once('/')?.0));
            for label in [gauge.code.as_deref(), gauge.name.as_deref(), place].into_iter().flatten()
            {
                charted.entry(names::key(label)).or_default().push((waterway, gauge));
            }
        }
    }
    charted
}

fn place(
    (index, gauge): (usize, &Gauge),
    charted: &ChartedGauges,
    waterways: &Waterways,
) -> Result<PlacedGauge, GaugeFault> {
    let found = waterway_of(gauge, charted, waterways);
    let radius =
        gauge.facts.radius.or((gauge.waterway.is_none() && found.is_err()).then_some(USUAL_RADIUS));
    if let Some((radius, position)) = radius.zip(gauge.position) {
        let (reach, facts) = (Reach::Around(1000.0 * radius), references(gauge, None));
        return Ok(PlacedGauge { index, position: Some(position), reach, facts, bridge: None });
    }
    let (waterway, km, twin) = found?;
    let beside = |kind| {
        let off = |it: &Landmark| {
            (it.span[0] - km).max(km - it.span[1]).max(0.0) * waterway.unit().metres()
        };
        let all = waterway.landmarks().iter().filter(|it| it.kind == kind && off(it) <= SAME_SPOT);
        all.min_by_key(|it| OrderedFloat(off(it)))
    };
    // At a lock, the nearest charted gauge may be that of the other pound.
    let twin = twin
        .or_else(|| beside(LandmarkKind::Gauge).filter(|_| beside(LandmarkKind::Lock).is_none()));
    let from_chart = |attribute| twin?.features.first()?.attributes.number(attribute);
    // A chart does not say which way its kilometres run, so the shorter reach holds both ways.
    let reaches = [attribute::UPSTREAM_REACH, attribute::DOWNSTREAM_REACH].map(from_chart);
    let metres = reaches.into_iter().flatten().filter(|metres| *metres > 0.0).reduce(f64::min);
    let span = metres.map(|metres| metres / waterway.unit().metres());
    let stated = match [gauge.facts.from_km, gauge.facts.to_km] {
        [None, None] => None,
        ends => Some(ends.map(|end| end.unwrap_or(km))).map(|[a, b]| [a.min(b), a.max(b)]),
    };
    let stated = span.map(|span| [km - span, km + span]).or(stated);
    let bridge = beside(LandmarkKind::Bridge).filter(|_| !gauge.clearances.is_empty());
    let station = waterway.station(km).ok().map(|it| it.position);
    Ok(PlacedGauge {
        index,
        position: twin.map(|it| it.position).or(gauge.position).or(station),
        reach: Reach::Along { waterway: waterway.name().to_owned(), km, stated },
        facts: references(gauge, twin),
        bridge: bridge.and_then(|it| Some((it.span, it.clearance()?))),
    })
}

/// Its waterway and kilometre, and the charted gauge of its code or name.
fn waterway_of<'a>(
    gauge: &Gauge,
    charted: &ChartedGauges<'a>,
    waterways: &'a Waterways,
) -> Result<(&'a Waterway, f64, Option<&'a Landmark>), GaugeFault> {
    let name = gauge.waterway.as_deref();
    let named = name.and_then(|it| waterways.get(it));
    let is_its_own = |waterway: &Waterway| name.is_none_or(|it| waterway.answers_to(it));
    for label in &gauge.labels {
        if let Some(&[(waterway, twin)]) = charted.get(&names::key(label)).map(Vec::as_slice)
            && (is_its_own(waterway) || Isrs::read(label).is_some())
        {
            return Ok((waterway, twin.km, Some(twin)));
        }
    }
    let fix = gauge.labels.first().and_then(|it| waterways.fix(Isrs::read(it)?));
    let on_an_axis = |position| {
        let location = waterways.locate(position).filter(|it| it.offset <= FURTHEST_OFFSET)?;
        Some((location.waterway, location.km?))
    };
    let by_code = || match fix? {
        // A position says better than a hectometre on which side of a lock it stands.
        Fix::Km(waterway, km) => {
            let abeam =
                gauge.position.and_then(|it| waterways.abeam(waterway, it, FURTHEST_OFFSET));
            Some((waterway, abeam.unwrap_or(km)))
        }
        Fix::At(position) => on_an_axis(position),
    };
    let by_position = || on_an_axis(gauge.position?).filter(|it| is_its_own(it.0));
    let fault = if name.is_some() && named.is_none() {
        GaugeFault::UnknownWaterway
    } else {
        GaugeFault::Unplaced
    };
    let (waterway, km) =
        named.zip(gauge.facts.km).or_else(by_code).or_else(by_position).ok_or(fault)?;
    Ok((waterway, km, None))
}

/// The chart's references come before the table's. Both are readings above the gauge's zero.
fn references(gauge: &Gauge, twin: Option<&Landmark>) -> Facts {
    let (own, datum) = (gauge.facts, gauge.datum.as_deref().map(str::to_ascii_uppercase));
    let from_chart = |attribute| twin?.features.first()?.attributes.number(attribute);
    let [depth, clearance, zero] = [
        from_chart(attribute::DEPTH_REFERENCE).or(own.depth_reference),
        from_chart(attribute::CLEARANCE_REFERENCE).or(own.clearance_reference),
        from_chart(attribute::ELEVATION).or(own.zero),
    ];
    // The reading at the gauge's zero.
    let at_zero = match datum.as_deref() {
        None | Some("ZPG") => Some(0.0),
        Some(datum) if LAND_DATUMS.contains(&datum) => Some(zero.unwrap_or(0.0)),
        Some(datum)
            if LOW_WATERS.contains(&datum) && from_chart(attribute::DEPTH_REFERENCE).is_some() =>
        {
            depth.map(|it| -it)
        }
        Some(_) => None,
    };
    let is = |datums: &[&str]| datum.as_deref().is_some_and(|it| datums.contains(&it));
    let [depth_reference, clearance_reference] = match at_zero {
        Some(at_zero) => [depth, clearance].map(|it| Some(it? + at_zero)),
        None => [
            own.depth_reference.or(is(&LOW_WATERS).then_some(0.0)),
            own.clearance_reference.or(is(&HIGH_WATERS).then_some(0.0)),
        ],
    };
    let zero = zero.zip(at_zero).map(|(zero, at_zero)| zero - at_zero);
    Facts { depth_reference, clearance_reference, zero, ..own }
}
