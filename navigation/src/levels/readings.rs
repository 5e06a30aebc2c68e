//! What all gauges say at one moment.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use jiff::{SignedDuration, Timestamp};
use rustc_hash::FxHashMap;
use senc_model::{ObjectId, names};

use super::gauge::{Gauge, Row};
use super::series::{Reading, Series};
use super::{GaugeFault, GaugeTable};
use crate::Health;

/// How far ahead a voyage may go by the present reading of a gauge that has no forecast.
const READING_LASTS: SignedDuration = SignedDuration::from_hours(24);

/// Two are equal if they draw the same chart.
#[derive(Clone, Debug, Default)]
pub struct Readings {
    pub(super) gauges: Arc<[Gauge]>,
    pub(super) now: Timestamp,
    max_age: SignedDuration,
    moment: Moment,
    fingerprint: ObjectId,
    pub health: Health,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Moment {
    #[default]
    Now,
    At(Timestamp),
    /// The same, with the present reading of a gauge that has no forecast.
    OnTheWay(Timestamp),
}

/// What one gauge says.
#[derive(Clone, Copy)]
pub(super) struct Values {
    pub(super) level: Result<Reading, GaugeFault>,
    pub(super) clearance: Result<Reading, GaugeFault>,
}

impl Readings {
    /// Joins the tables by gauge. A reading that is older than `max_age` is stale.
    pub fn new<'a>(
        tables: impl IntoIterator<Item = &'a GaugeTable>,
        now: Timestamp,
        max_age: SignedDuration,
    ) -> Self {
        let mut gauges: Vec<Vec<&Row>> = Vec::new();
        let mut places = FxHashMap::<String, usize>::default();
        for row in tables.into_iter().flat_map(|table| &table.rows) {
            let keys =
                Vec::from_iter(row.labels.iter().chain(&row.aliases).map(|it| names::key(it)));
            // Two gauges may share a name, so rows that both have a code go by that.
            let is_uncoded = |place: &usize| gauges[*place].iter().all(|it| it.labels.len() == 1);
            let by_name = keys.iter().filter_map(|key| places.get(key).copied()).find(is_uncoded);
            let place = places.get(&keys[0]).copied().or(by_name).unwrap_or(gauges.len());
            gauges.resize_with(gauges.len().max(place + 1), Vec::new);
            places.extend(keys.into_iter().map(|key| (key, place)));
            gauges[place].push(row);
        }
        let gauges = gauges.iter().map(|rows| Gauge::of(rows)).collect();
        Self { gauges, now, max_age, ..Self::default() }.for_moment(Moment::Now)
    }

    /// As they were at a time, or are forecast to be.
    pub fn at(&self, time: Timestamp) -> Self {
        self.clone().for_moment(Moment::At(time))
    }

    /// For a ship that gets there at a time. A gauge without a forecast keeps its reading for a day.
    pub fn on_the_way(&self, time: Timestamp) -> Self {
        self.clone().for_moment(Moment::OnTheWay(time))
    }

    /// Whether a level can differ along a voyage that leaves at a time.
    pub fn change_after(&self, time: Timestamp) -> bool {
        let mut all = self.gauges.iter().flat_map(|it| [&it.levels, &it.clearances]);
        all.any(|it| it.reaches_beyond(time))
    }

    pub(crate) fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }

    /// The fingerprint is a hash of all that bears on a chart. The times of the readings do not.
    fn for_moment(mut self, moment: Moment) -> Self {
        self.moment = moment;
        let drawn = self.gauges.iter().map(|it| {
            let Values { level, clearance } = self.values(it, None);
            let values = [level, clearance].map(|it| it.ok().map(|it| it.metres));
            (&it.labels, &it.waterway, it.position, it.facts, &it.datum, values)
        });
        let bytes = postcard::to_stdvec(&Vec::from_iter(drawn));
        self.fingerprint = ObjectId::of(&bytes.expect("texts and numbers can be encoded"));
        self
    }

    /// At its own moment, unless another is given.
    pub(super) fn values(&self, gauge: &Gauge, moment: Option<Moment>) -> Values {
        let value = |series: &Series| match moment.unwrap_or(self.moment) {
            Moment::Now => series.current(self.now, self.max_age),
            Moment::At(time) => series.at(time, self.max_age),
            Moment::OnTheWay(time) => series.at(time, self.max_age).or_else(|fault| {
                let is_soon = time.duration_since(self.now).abs() <= READING_LASTS;
                let will_do = is_soon && !series.reaches_beyond(self.now);
                if will_do { series.current(self.now, self.max_age) } else { Err(fault) }
            }),
        };
        Values { level: value(&gauge.levels), clearance: value(&gauge.clearances) }
    }
}

impl PartialEq for Readings {
    fn eq(&self, other: &Self) -> bool {
        self.fingerprint == other.fingerprint
    }
}

impl Eq for Readings {}

impl Hash for Readings {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.fingerprint.hash(state);
    }
}
