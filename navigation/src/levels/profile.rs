//! The water's level along each waterway, between its gauges and never across a lock.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senc_charts::cache::Cache;
use senc_model::units::rounded;
use senc_model::{Cell, Feature, Levels, ObjectId, attribute, names};
use serde_json::{Value, json};

use super::{Column, Gauge, Readings};
use crate::waterways::{Landmark, LandmarkKind, Waterway, Waterways};

/// In metres: how far from an axis its level holds, and how far past the last gauge of a pound.
const FURTHEST_OFFSET: f64 = 1000.0;
const FURTHEST_BEYOND: f64 = 25_000.0;
/// A level further than this from its reference is a placeholder, or in centimetres.
const GREATEST_LEVEL: f64 = 30.0;
/// In metres from a lock: the water there belongs to both pounds in turn.
const AT_A_LOCK: f64 = 25.0;
/// A line or an area takes the least favourable level of about this many of its vertices.
const PROBES: usize = 12;

/// The readings of one moment, placed on the waterways of one version.
pub struct Gauging {
    /// A hash of the readings and the version's cells.
    pub key: ObjectId,
    waterways: Arc<Waterways>,
    /// By the waterway's name, in order of kilometre.
    stations: FxHashMap<String, Vec<Station>>,
    /// By cell and record number. A depth area is asked about once for each of its neighbours' edges.
    features: Cache<(ObjectId, u32), Gauged>,
}

/// The levels over a feature.
#[derive(Clone, Copy, Default)]
pub struct Gauged {
    pub levels: Levels,
    /// The same, but `None` where any part of the feature fell back to charted values.
    pub throughout: Levels,
}

struct Station {
    km: f64,
    reach: Option<[f64; 2]>,
    /// Above the references of depths and of clearances, and above the datum of elevations.
    heights: [Option<f64>; 3],
}

impl Readings {
    /// Each gauge of the feed with its place and levels, or with the reason why it is not used.
    pub fn describe(&self, waterways: &Waterways) -> Value {
        let charted = charted_gauges(waterways);
        let describe = |gauge: &Gauge| {
            let placed = place(gauge, &charted, waterways);
            let station = placed.as_ref().ok().map(|it| &it.1);
            let height = |which: usize| station.and_then(|station| station.heights[which]);
            let unused = station.is_some_and(|it| it.heights == [None; 3]).then_some(
                "it has no reference level within 30 m of its reading; levels are in metres",
            );
            json!({
                "gauge": gauge.labels.last(),
                "waterway": placed.as_ref().ok().map(|it| it.0.name()),
                "km": station.map(|station| rounded(station.km, 3)),
                "reading": gauge.newest.map(|newest| newest.0),
                "time": gauge.newest.map(|newest| newest.1.to_string()),
                "water_level": height(0),
                "clearance_level": height(1),
                "problem": placed.as_ref().err().copied().or(gauge.fault).or(unused),
            })
        };
        self.gauges.iter().map(describe).collect()
    }
}

type Charted<'a> = FxHashMap<String, Vec<(&'a Waterway, &'a Landmark)>>;

/// The charts' gauges, by their codes and by their names.
fn charted_gauges(waterways: &Waterways) -> Charted<'_> {
    let mut charted = Charted::default();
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
    charted: &Charted<'a>,
    waterways: &'a Waterways,
) -> Result<(&'a Waterway, Station), &'static str> {
    let named = gauge.waterway.as_deref().map(|name| waterways.named(name)).transpose();
    let named = named.or(Err("the charts have no waterway of that name"))?;
    let twins = gauge.labels.iter().filter_map(|label| charted.get(&names::key(label)));
    let twin =
        twins.filter_map(|twins| if let [only] = twins[..] { Some(only) } else { None }).next();
    let twin = twin.filter(|twin| named.is_none_or(|named| named.name() == twin.0.name()));
    let (waterway, km) = (twin.map(|twin| (twin.0, twin.1.km)))
        .or(named.zip(gauge.fact(Column::Km)))
        .ok_or("no one charted gauge has its code or name; give its waterway and km")?;
    let from_chart = |attribute| twin?.1.features.first()?.attributes.number(attribute);
    let above = |attribute, column| {
        let level = gauge.reading()? - from_chart(attribute).or(gauge.fact(column))?;
        (level.abs() <= GREATEST_LEVEL).then(|| rounded(level, 3))
    };
    let water = above(attribute::DEPTH_REFERENCE, Column::DepthReference);
    let zero = from_chart(attribute::ELEVATION).or(gauge.fact(Column::Zero));
    let plausible = |reading: &f64| water.is_some() || reading.abs() <= GREATEST_LEVEL;
    let surface = zero.zip(gauge.reading().filter(plausible)).map(|(zero, reading)| zero + reading);
    // A chart does not say which way its kilometres run, so the shorter reach holds both ways.
    let reaches = [attribute::UPSTREAM_REACH, attribute::DOWNSTREAM_REACH].map(from_chart);
    let metres = reaches.into_iter().flatten().filter(|metres| *metres > 0.0).reduce(f64::min);
    let span = metres.map(|metres| metres / waterway.unit().metres());
    let stated = match [Column::FromKm, Column::ToKm].map(|end| gauge.fact(end)) {
        [None, None] => None,
        ends => Some(ends.map(|end| end.unwrap_or(km))).map(|[a, b]| [a.min(b), a.max(b)]),
    };
    let reach = span.map(|span| [km - span, km + span]).or(stated);
    let heights =
        [water, above(attribute::CLEARANCE_REFERENCE, Column::ClearanceReference), surface];
    Ok((waterway, Station { km, reach, heights }))
}

impl Gauging {
    pub(crate) fn new(readings: &Readings, waterways: Arc<Waterways>, cells: ObjectId) -> Self {
        let (charted, mut stations) =
            (charted_gauges(&waterways), FxHashMap::<_, Vec<_>>::default());
        for (waterway, station) in
            readings.gauges.iter().flat_map(|it| place(it, &charted, &waterways))
        {
            stations.entry(waterway.name().to_owned()).or_default().push(station);
        }
        stations.values_mut().for_each(|along| along.sort_by(|a, b| a.km.total_cmp(&b.km)));
        let key = ObjectId::of(format!("{} {cells}", readings.fingerprint).as_bytes());
        Self { key, waterways, stations, features: Cache::new(4 << 20, 1 << 10, |_| 0) }
    }

    /// The levels at a longitude and latitude.
    pub fn at(&self, position: [f64; 2]) -> Levels {
        levels(self.sample(position).0)
    }

    /// The least favourable levels over a feature of the cell that is stored as `object`.
    pub fn over(&self, (object, cell): (ObjectId, &Cell), feature: &Feature) -> Gauged {
        if let Some(gauged) = self.features.get(&(object, feature.rcid)) {
            return gauged;
        }
        let positions =
            cell.probes(feature, PROBES).into_iter().map(|it| cell.header.grid.degrees(it));
        let mut samples: Vec<_> = positions.map(|at| self.sample(at)).collect();
        // An area that only ends at a lock does not take the level beyond it.
        if samples.iter().any(|(_, at_a_lock)| !at_a_lock) {
            samples.retain(|(_, at_a_lock)| !at_a_lock);
        }
        let heights = |which: usize| samples.iter().map(move |sample| sample.0[which]);
        let worse = [f64::min, f64::max, f64::min];
        let throughout = [0, 1, 2].map(|which| {
            heights(which).collect::<Option<Vec<f64>>>()?.into_iter().reduce(worse[which])
        });
        // Where a part has no level, the charted one counts for that part.
        let partly =
            |which: usize| Some(worse[which](heights(which).flatten().reduce(worse[which])?, 0.0));
        let [water, clearance] = [0, 1].map(|which| throughout[which].or_else(|| partly(which)));
        let gauged = Gauged {
            levels: levels([water, clearance, throughout[2]]),
            throughout: levels(throughout),
        };
        self.features.insert((object, feature.rcid), gauged);
        gauged
    }

    /// The heights at a position, and whether that is at a lock.
    fn sample(&self, position: [f64; 2]) -> ([Option<f64>; 3], bool) {
        let location =
            (!self.stations.is_empty()).then(|| self.waterways.locate(position)).flatten();
        let found = location.filter(|it| it.offset <= FURTHEST_OFFSET).and_then(|location| {
            Some((location.waterway, location.km?, self.stations.get(location.waterway.name())?))
        });
        let Some((waterway, km, stations)) = found else { return ([None; 3], false) };
        let unit = waterway.unit().metres();
        let locks = || waterway.landmarks().iter().filter(|it| it.kind == LandmarkKind::Lock);
        let ranges = waterway.ranges();
        // An uncharted stretch may hold a lock, so a gauge on another charted one has no say.
        let stretch = |km: f64| ranges.iter().position(|range| (range[0]..=range[1]).contains(&km));
        let serves = |station: &&Station| {
            let [from, to] = [station.km.min(km), station.km.max(km)];
            let reaches = station.reach.map(|reach| (reach[0]..=reach[1]).contains(&km));
            !locks().any(|lock| from < lock.km && lock.km <= to)
                && reaches.unwrap_or_else(|| {
                    stretch(station.km).is_some() && stretch(station.km) == stretch(km)
                })
        };
        let (lower, upper) = stations.split_at(stations.partition_point(|it| it.km <= km));
        let heights = match (lower.iter().rfind(serves), upper.iter().find(serves)) {
            (Some(from), Some(to)) => [0, 1, 2].map(|which| {
                let (start, end) = from.heights[which].zip(to.heights[which])?;
                Some(start + (end - start) * (km - from.km) / (to.km - from.km))
            }),
            (Some(only), None) | (None, Some(only))
                if only.reach.is_some() || (only.km - km).abs() * unit <= FURTHEST_BEYOND =>
            {
                only.heights
            }
            _ => [None; 3],
        };
        let margin = AT_A_LOCK / unit;
        (heights, locks().any(|lock| (lock.span[0] - margin..=lock.span[1] + margin).contains(&km)))
    }
}

fn levels([water, clearance, surface]: [Option<f64>; 3]) -> Levels {
    let mut levels = Levels::default();
    (levels.water, levels.clearance, levels.surface) = (water, clearance, surface);
    levels
}
