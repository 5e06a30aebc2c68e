//! The water's level along each waterway, between its gauges and never across a lock; and on open
//! water, around them.

use std::sync::Arc;

use jiff::Timestamp;
use rustc_hash::FxHashMap;
use senc_charts::cache::Cache;
use senc_model::plane::Point;
use senc_model::{Cell, Feature, Geometry, Levels, ObjectId, geodesy, mercator};

use super::placing::{PlacedGauge, Reach};
use super::pounds::{self, Sample, Spread};
use super::readings::{Moment, Values};
use super::{GaugeReport, Readings};
use crate::waterways::{LandmarkKind, Waterway, Waterways};

/// In metres: how far from an axis its level holds, and how far past the last gauge of a pound.
const FURTHEST_OFFSET: f64 = 1000.0;
const FURTHEST_BEYOND: f64 = 25_000.0;
/// In metres from a lock: the water there belongs to both pounds in turn.
const AT_A_LOCK: f64 = 25.0;
/// In metres: how far along the water a measured clearance holds, beyond its bridge.
const AT_A_BRIDGE: f64 = 40.0;
/// A line or an area takes the least favourable level of about this many of its vertices, and of
/// more if it may run through a lock.
const PROBES: [usize; 2] = [12, 128];

/// The readings of one moment, placed on the waterways of one version.
pub struct Gauging {
    /// A hash of the readings and the version's cells.
    pub key: ObjectId,
    /// The gauges that have a position.
    pub posts: Vec<GaugeReport>,
    waterways: Arc<Waterways>,
    /// By the waterway's name, in order of kilometre.
    along: FxHashMap<String, Vec<(f64, PlacedGauge)>>,
    around: Vec<PlacedGauge>,
    /// Of all the gauges of the readings.
    values: Vec<Values>,
    has_levels: Vec<bool>,
    /// By cell and record number. A depth area is asked about once for each of its neighbours' edges.
    features: Cache<(ObjectId, u32), Spread>,
}

/// The time at which a ship gets somewhere, and readings that are equal to a gauging's own.
#[derive(Clone, Copy)]
pub(crate) struct Then<'a>(pub(crate) &'a Readings, pub(crate) Timestamp);

impl Gauging {
    pub(crate) fn new(readings: &Readings, waterways: Arc<Waterways>, cells: ObjectId) -> Self {
        let placed = readings.placed(&waterways);
        let mut posts = readings.report_on(&placed);
        posts.retain(|it| it.position.is_some());
        let (mut along, mut around) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for gauge in placed.into_iter().flatten() {
            match &gauge.reach {
                Reach::Along { waterway, km, .. } => {
                    along.entry(waterway.clone()).or_default().push((*km, gauge))
                }
                Reach::Around(_) => around.push(gauge),
            }
        }
        along
            .values_mut()
            .for_each(|it: &mut Vec<(f64, _)>| it.sort_by(|a, b| a.0.total_cmp(&b.0)));
        Self {
            key: ObjectId::of_all([readings.fingerprint(), cells]),
            values: readings.gauges.iter().map(|it| readings.values(it, None)).collect(),
            has_levels: readings
                .gauges
                .iter()
                .map(|it| it.clearances.is_empty() || !it.levels.is_empty())
                .collect(),
            features: Cache::new(4 << 20, 1 << 10, |it| 200 * it.pounds.len()),
            posts,
            waterways,
            along,
            around,
        }
    }

    /// The levels at a longitude and latitude.
    pub fn at(&self, position: [f64; 2]) -> Levels {
        self.at_then(position, None)
    }

    pub(crate) fn at_then(&self, position: [f64; 2], then: Option<Then>) -> Levels {
        self.sample(position, then).levels
    }

    /// The levels over a feature of the cell that is stored as `object`.
    pub fn over(&self, (object, cell): (ObjectId, &Cell), feature: &Feature) -> Spread {
        self.features.get(&(object, feature.rcid)).unwrap_or_else(|| {
            let spread = self.over_then(cell, feature, None);
            self.features.insert((object, feature.rcid), spread.clone());
            spread
        })
    }

    pub(crate) fn over_then(&self, cell: &Cell, feature: &Feature, then: Option<Then>) -> Spread {
        let samples = |count| {
            let probes = cell.probes(feature, count).into_iter();
            let mut all =
                Vec::from_iter(probes.map(|it| self.sample(cell.header.grid.degrees(it), then)));
            let own = all.iter().find_map(|it| it.km).map(|it| it.0);
            for sample in all.iter_mut().filter(|it| it.km.is_none()) {
                if let Some(joined) = own.and_then(|it| self.joined(it, sample.at, then)) {
                    *sample = joined;
                } else if !cell.header.product.is_inland() {
                    // The sea has its tide also beside the mouth of a river without gauges.
                    sample.levels = self.on_open_water(mercator::to_position(sample.at), then);
                }
            }
            all
        };
        let few = samples(PROBES[0]);
        let is_water = feature.class.is_water() && matches!(feature.geometry, Geometry::Area(_));
        let nears_a_lock = pounds::extent(&few).is_some_and(|(waterway, [from, to])| {
            let slack = (to - from) / 2.0;
            pounds::locks(waterway).any(|it| (from - slack..=to + slack).contains(&it.km))
        });
        if is_water && nears_a_lock {
            Spread::of(&samples(PROBES[1]), true)
        } else {
            Spread::of(&few, false)
        }
    }

    fn values(&self, gauge: &PlacedGauge, then: Option<Then>) -> Values {
        then.map_or(self.values[gauge.index], |Then(readings, time)| {
            readings.values(&readings.gauges[gauge.index], Some(Moment::OnTheWay(time)))
        })
    }

    fn sample(&self, position: [f64; 2], then: Option<Then>) -> Sample<'_> {
        let at = mercator::to_world(position);
        let has_gauges = !(self.along.is_empty() && self.around.is_empty());
        let location = has_gauges.then(|| self.waterways.locate(position)).flatten();
        let found = location
            .filter(|it| it.offset <= FURTHEST_OFFSET)
            .and_then(|it| Some((it.waterway, it.km?)));
        let Some((waterway, km)) = found else {
            return Sample { at, levels: self.on_open_water(position, then), ..Sample::default() };
        };
        self.abeam(waterway, km, at, then)
    }

    /// A feature on a waterway has its level also in a dock, a side arm or past its last distance mark,
    /// unless a lock lies between.
    fn joined<'a>(
        &'a self,
        waterway: &'a Waterway,
        at: Point,
        then: Option<Then>,
    ) -> Option<Sample<'a>> {
        let km = self.waterways.abeam(waterway, mercator::to_position(at), FURTHEST_OFFSET)?;
        let foot = mercator::to_world(waterway.station(km).ok()?.position);
        let gap = geodesy::metres(at, foot);
        let is_parted = self.waterways.works_near(at, gap).into_iter().any(|(work, _)| {
            work.kind == LandmarkKind::Lock && geodesy::metres(work.ways[0].at, foot) < gap
        });
        (!is_parted).then(|| self.abeam(waterway, km, at, then))
    }

    fn abeam<'a>(
        &'a self,
        waterway: &'a Waterway,
        km: f64,
        at: Point,
        then: Option<Then>,
    ) -> Sample<'a> {
        let Some(gauges) = self.along.get(waterway.name()) else {
            return Sample { at, ..Sample::default() };
        };
        let is_near = |[from, to]: [f64; 2], metres: f64| {
            let margin = metres / waterway.unit().metres();
            (from - margin..=to + margin).contains(&km)
        };
        let mut levels = self.on_a_waterway(waterway, gauges, km, then);
        let lock = pounds::locks(waterway).find(|lock| is_near(lock.span, AT_A_LOCK));
        // A bridge over a chamber has the water of both pounds under it in turn.
        let sides = lock.into_iter().flat_map(|it| [it.km.next_down(), it.km]);
        let sides = sides.filter_map(|km| self.on_a_waterway(waterway, gauges, km, then).clearance);
        levels.clearance = levels.clearance.map(|own| sides.fold(own, f64::max));
        let mut overhead = gauges
            .iter()
            .map(|it| &it.1)
            .filter(|it| it.bridge.is_some_and(|it| is_near(it.0, AT_A_BRIDGE)));
        levels.clearance =
            overhead.find_map(|it| it.under_bridge(self.values(it, then))).or(levels.clearance);
        Sample { at, levels, km: Some((waterway, km)), is_at_lock: lock.is_some() }
    }

    fn on_a_waterway(
        &self,
        waterway: &Waterway,
        gauges: &[(f64, PlacedGauge)],
        km: f64,
        then: Option<Then>,
    ) -> Levels {
        let stretches = waterway.stretches();
        // An uncharted stretch may hold a lock, so a gauge on another charted one has no say.
        let stretch = |km: f64| stretches.iter().position(|stretch| stretch.holds(km));
        let stated = |gauge: &PlacedGauge| match gauge.reach {
            Reach::Along { stated, .. } => stated,
            Reach::Around(_) => None,
        };
        let serves = |(own, gauge): &&(f64, PlacedGauge)| {
            let reaches = stated(gauge).map(|[from, to]| (from..=to).contains(&km));
            self.has_levels[gauge.index]
                && !pounds::locks(waterway)
                    .any(|lock| own.min(km) < lock.km && lock.km <= own.max(km))
                && reaches
                    .unwrap_or_else(|| stretch(*own).is_some() && stretch(*own) == stretch(km))
        };
        let levels = |gauge: &PlacedGauge| gauge.levels(self.values(gauge, then));
        let (lower, upper) = gauges.split_at(gauges.partition_point(|it| it.0 <= km));
        match (lower.iter().rfind(serves), upper.iter().find(serves)) {
            // The water slopes evenly from one gauge to the next.
            (Some((start, from)), Some((end, to))) => {
                mean(&[(levels(from), end - km), (levels(to), km - start)], false)
            }
            (Some((own, only)), None) | (None, Some((own, only)))
                if stated(only).is_some()
                    || (own - km).abs() * waterway.unit().metres() <= FURTHEST_BEYOND =>
            {
                levels(only)
            }
            _ => Levels::default(),
        }
    }

    /// The nearer a gauge, the more it counts.
    fn on_open_water(&self, position: [f64; 2], then: Option<Then>) -> Levels {
        let weighed = self.around.iter().filter_map(|gauge| {
            let (Reach::Around(radius), own) = (&gauge.reach, gauge.position?) else { return None };
            let metres =
                geodesy::metres(mercator::to_world(own), mercator::to_world(position)).max(1.0);
            let nearness = 1.0 / metres - 1.0 / radius;
            (nearness > 0.0).then(|| (gauge.levels(self.values(gauge, then)), nearness * nearness))
        });
        mean(&Vec::from_iter(weighed), true)
    }
}

/// Of levels with their weights. Unless `any_will_do`, each must be known.
fn mean(all: &[(Levels, f64)], any_will_do: bool) -> Levels {
    let mean = |level: fn(&Levels) -> Option<f64>| {
        let known = Vec::from_iter(
            all.iter().filter_map(|(levels, weight)| Some((level(levels)?, *weight))),
        );
        let (first, _) = *known.first().filter(|_| any_will_do || known.len() == all.len())?;
        // From the first, so that equal levels give exactly that.
        let shift: f64 = known.iter().map(|(level, weight)| (level - first) * weight).sum();
        Some(first + shift / known.iter().map(|it| it.1).sum::<f64>())
    };
    Levels {
        water: mean(|it| it.water),
        clearance: mean(|it| it.clearance),
        surface: mean(|it| it.surface),
    }
}
