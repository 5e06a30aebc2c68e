//! The levels over a feature. Water that runs through a lock has its own on each side.

use std::sync::Arc;

use senc_model::plane::{self, Point};
use senc_model::{Levels, mercator};

use crate::waterways::{Landmark, LandmarkKind, Waterway};

#[derive(Clone, Copy, Default)]
pub struct Gauged {
    pub levels: Levels,
    /// The same, but `None` where any part of the feature fell back to charted values.
    pub throughout: Levels,
}

#[derive(Clone, Default)]
pub struct Spread {
    /// The least favourable anywhere on the feature.
    pub whole: Gauged,
    /// Empty unless locks part it. Each point of the world is in just one.
    pub pounds: Arc<[Pound]>,
}

/// The part of a feature between two locks, or on one side of one.
pub struct Pound {
    pub gauged: Gauged,
    /// A point of the feature within it.
    pub inside: Point,
    /// For each lock: its middle, and the direction from there into the pound.
    pub fences: Vec<[Point; 2]>,
}

/// The water at one position.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample<'a> {
    pub(super) at: Point,
    pub(super) levels: Levels,
    /// Its waterway, if that has gauges, and its kilometre.
    pub(super) km: Option<(&'a Waterway, f64)>,
    pub(super) is_at_lock: bool,
}

impl Pound {
    pub fn holds(&self, point: Point) -> bool {
        is_within(&self.fences, point)
    }
}

impl Spread {
    pub(super) fn of(samples: &[Sample], may_be_parted: bool) -> Self {
        let pounds = may_be_parted.then(|| pounds(samples)).flatten().unwrap_or_default();
        Self { whole: least_favourable(samples), pounds: pounds.into() }
    }

    /// That of the one pound which holds all these points, or else of the whole.
    pub fn near(&self, points: &[Point]) -> Gauged {
        let own = self.pounds.iter().find(|pound| points.iter().all(|it| pound.holds(*it)));
        own.map_or(self.whole, |it| it.gauged)
    }

    /// That of the pound with the most water. A search goes by this, and the check then by each side.
    pub(crate) fn deepest(&self) -> Gauged {
        let water = |it: &Gauged| it.levels.water.unwrap_or(0.0);
        let all = self.pounds.iter().map(|it| it.gauged);
        all.max_by(|a, b| water(a).total_cmp(&water(b))).unwrap_or(self.whole)
    }
}

pub(super) fn locks(waterway: &Waterway) -> impl Iterator<Item = &Landmark> + Clone {
    waterway.landmarks().iter().filter(|it| it.kind == LandmarkKind::Lock)
}

/// The waterway of the first sample that has one, and the kilometres of all that are on it.
pub(super) fn extent<'a>(samples: &[Sample<'a>]) -> Option<(&'a Waterway, [f64; 2])> {
    let clear = || samples.iter().filter(|it| !it.is_at_lock).filter_map(|it| it.km);
    let (waterway, first) = clear().next()?;
    let own = clear().filter(|it| it.0.is(waterway));
    Some((waterway, own.fold([first; 2], |[from, to], (_, km)| [from.min(km), to.max(km)])))
}

/// `None` unless straight lines across the locks part the samples as their kilometres do.
fn pounds(samples: &[Sample]) -> Option<Vec<Pound>> {
    let (waterway, [from, to]) = extent(samples)?;
    let locks =
        Vec::from_iter(locks(waterway).map(|it| it.km).filter(|it| from < *it && *it <= to));
    let fence = |lock: usize, towards: f64| {
        let station = waterway.station(locks[lock]).ok()?;
        Some([
            mercator::to_world(station.position),
            plane::times(plane::heading(station.bearing), towards),
        ])
    };
    let pound = |index: usize| {
        let behind = index.checked_sub(1).map(|it| fence(it, 1.0));
        let ahead = (index < locks.len()).then(|| fence(index, -1.0));
        let fences = behind.into_iter().chain(ahead).collect::<Option<Vec<_>>>()?;
        let own = Vec::from_iter(samples.iter().copied().filter(|it| is_within(&fences, it.at)));
        let mut kms = own.iter().filter(|it| !it.is_at_lock).filter_map(|it| it.km);
        let is_sound =
            kms.all(|(on, km)| !on.is(waterway) || locks.partition_point(|it| *it <= km) == index);
        let inside = own.iter().find(|it| !it.is_at_lock).filter(|_| is_sound)?.at;
        Some(Pound { gauged: least_favourable(&own), inside, fences })
    };
    (!locks.is_empty()).then(|| (0..=locks.len()).map(pound).collect())?
}

fn is_within(fences: &[[Point; 2]], [x, y]: Point) -> bool {
    fences.iter().all(|[on, into]| (x - on[0]) * into[0] + (y - on[1]) * into[1] > 0.0)
}

/// The lowest water for depths, and the highest for clearances.
fn least_favourable(samples: &[Sample]) -> Gauged {
    // An area that only ends at a lock does not take the level beyond it.
    let is_all_at_lock = samples.iter().all(|sample| sample.is_at_lock);
    let samples = samples.iter().filter(|sample| is_all_at_lock || !sample.is_at_lock);
    // Gives the level that counts, and the same again only if every sample has one.
    let worst = |level: fn(&Levels) -> Option<f64>, worse: fn(f64, f64) -> f64| {
        let levels = samples.clone().map(|sample| level(&sample.levels));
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

    fn sample(level: Option<f64>, is_at_lock: bool) -> Sample<'static> {
        Sample {
            levels: Levels { water: level, clearance: level, surface: None },
            is_at_lock,
            ..Sample::default()
        }
    }

    #[test]
    fn a_feature_takes_the_lowest_water_for_depths_and_the_highest_for_clearances() {
        let beyond_the_lock = sample(Some(-3.0), true);
        let gauged = least_favourable(&[
            sample(Some(0.2), false),
            sample(Some(0.5), false),
            beyond_the_lock,
        ]);
        assert_eq!((gauged.levels.water, gauged.levels.clearance), (Some(0.2), Some(0.5)));
        assert_eq!(gauged.throughout, gauged.levels);
    }

    #[test]
    fn a_part_without_a_level_counts_as_charted() {
        let gauged = least_favourable(&[sample(Some(0.5), false), sample(None, false)]);
        assert_eq!((gauged.levels.water, gauged.levels.clearance), (Some(0.0), Some(0.5)));
        assert_eq!(gauged.throughout, Levels::default());
    }
}
