//! The water's level along each waterway, between its gauges and never across a lock.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use senc_charts::cache::Cache;
use senc_model::{Cell, Feature, Levels, ObjectId};

use super::Readings;
use super::placing::PlacedGauge;
use crate::waterways::{LandmarkKind, Waterways};

/// In metres: how far from an axis its level holds, and how far past the last gauge of a pound.
const FURTHEST_OFFSET: f64 = 1000.0;
const FURTHEST_BEYOND: f64 = 25_000.0;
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
    gauges: FxHashMap<String, Vec<PlacedGauge>>,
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

/// The water at one position.
#[derive(Default)]
struct Sample {
    levels: Levels,
    is_at_lock: bool,
}

impl Gauging {
    pub(crate) fn new(readings: &Readings, waterways: Arc<Waterways>, cells: ObjectId) -> Self {
        let gauges = readings.placed(&waterways);
        let key = ObjectId::of_all([readings.fingerprint, cells]);
        Self { key, waterways, gauges, features: Cache::new(4 << 20, 1 << 10, |_| 0) }
    }

    /// The levels at a longitude and latitude.
    pub fn at(&self, position: [f64; 2]) -> Levels {
        self.sample(position).levels
    }

    /// The least favourable levels over a feature of the cell that is stored as `object`.
    pub fn over(&self, (object, cell): (ObjectId, &Cell), feature: &Feature) -> Gauged {
        if let Some(gauged) = self.features.get(&(object, feature.rcid)) {
            return gauged;
        }
        let positions =
            cell.probes(feature, PROBES).into_iter().map(|it| cell.header.grid.degrees(it));
        let gauged = least_favourable(positions.map(|at| self.sample(at)).collect());
        self.features.insert((object, feature.rcid), gauged);
        gauged
    }

    fn sample(&self, position: [f64; 2]) -> Sample {
        let location = (!self.gauges.is_empty()).then(|| self.waterways.locate(position)).flatten();
        let found = location.filter(|it| it.offset <= FURTHEST_OFFSET).and_then(|location| {
            Some((location.waterway, location.km?, self.gauges.get(location.waterway.name())?))
        });
        let Some((waterway, km, gauges)) = found else { return Sample::default() };
        let unit = waterway.unit().metres();
        let locks = || waterway.landmarks().iter().filter(|it| it.kind == LandmarkKind::Lock);
        let stretches = waterway.stretches();
        // An uncharted stretch may hold a lock, so a gauge on another charted one has no say.
        let stretch = |km: f64| stretches.iter().position(|stretch| stretch.holds(km));
        let serves = |gauge: &&PlacedGauge| {
            let [from, to] = [gauge.km.min(km), gauge.km.max(km)];
            let reaches = gauge.reach.map(|reach| (reach[0]..=reach[1]).contains(&km));
            !locks().any(|lock| from < lock.km && lock.km <= to)
                && reaches.unwrap_or_else(|| {
                    stretch(gauge.km).is_some() && stretch(gauge.km) == stretch(km)
                })
        };
        let (lower, upper) = gauges.split_at(gauges.partition_point(|it| it.km <= km));
        let levels = match (lower.iter().rfind(serves), upper.iter().find(serves)) {
            (Some(from), Some(to)) => between(from, to, km),
            (Some(only), None) | (None, Some(only))
                if only.reach.is_some() || (only.km - km).abs() * unit <= FURTHEST_BEYOND =>
            {
                only.levels
            }
            _ => Levels::default(),
        };
        let margin = AT_A_LOCK / unit;
        let is_at_lock =
            locks().any(|lock| (lock.span[0] - margin..=lock.span[1] + margin).contains(&km));
        Sample { levels, is_at_lock }
    }
}

/// The water slopes evenly from one gauge to the next.
fn between(from: &PlacedGauge, to: &PlacedGauge, km: f64) -> Levels {
    let slope = |level: fn(&Levels) -> Option<f64>| {
        let (start, end) = level(&from.levels).zip(level(&to.levels))?;
        Some(start + (end - start) * (km - from.km) / (to.km - from.km))
    };
    Levels {
        water: slope(|it| it.water),
        clearance: slope(|it| it.clearance),
        surface: slope(|it| it.surface),
    }
}

/// The lowest water for depths, and the highest for clearances.
fn least_favourable(mut samples: Vec<Sample>) -> Gauged {
    // An area that only ends at a lock does not take the level beyond it.
    if samples.iter().any(|sample| !sample.is_at_lock) {
        samples.retain(|sample| !sample.is_at_lock);
    }
    // Gives the level that counts, and the same again only if every sample has one.
    let worst = |level: fn(&Levels) -> Option<f64>, worse: fn(f64, f64) -> f64| {
        let levels = samples.iter().map(|sample| level(&sample.levels));
        let known = levels.clone().flatten().reduce(worse);
        let throughout = known.filter(|_| levels.clone().all(|level| level.is_some()));
        // Where a part has no level, the charted one counts for that part.
        (throughout.or(known.map(|level| worse(level, 0.0))), throughout)
    };
    let (water, water_throughout) = worst(|it| it.water, f64::min);
    let (clearance, clearance_throughout) = worst(|it| it.clearance, f64::max);
    let (_, surface) = worst(|it| it.surface, f64::min);
    Gauged {
        levels: Levels { water, clearance, surface },
        throughout: Levels { water: water_throughout, clearance: clearance_throughout, surface },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(level: Option<f64>, is_at_lock: bool) -> Sample {
        Sample { levels: Levels { water: level, clearance: level, surface: None }, is_at_lock }
    }

    #[test]
    fn a_feature_takes_the_lowest_water_for_depths_and_the_highest_for_clearances() {
        let beyond_the_lock = sample(Some(-3.0), true);
        let gauged = least_favourable(vec![
            sample(Some(0.2), false),
            sample(Some(0.5), false),
            beyond_the_lock,
        ]);
        assert_eq!((gauged.levels.water, gauged.levels.clearance), (Some(0.2), Some(0.5)));
        assert_eq!(gauged.throughout, gauged.levels);
    }

    #[test]
    fn a_part_without_a_level_counts_as_charted() {
        let gauged = least_favourable(vec![sample(Some(0.5), false), sample(None, false)]);
        assert_eq!((gauged.levels.water, gauged.levels.clearance), (Some(0.0), Some(0.5)));
        assert_eq!(gauged.throughout, Levels::default());
    }
}
