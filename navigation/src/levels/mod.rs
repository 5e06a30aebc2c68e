//! Live water levels: reading a gauge feed, and spreading its levels along the waterways.

mod columns;
mod fault;
mod fields;
mod placing;
mod profile;
mod status;
mod table;
#[cfg(test)]
mod tests;
mod times;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

pub use fault::{BadFeed, BadRecord, Expected, GaugeFault, RecordPlace};
pub use fields::Reading;
use fields::{Facts, Row};
use jiff::{SignedDuration, Timestamp};
pub use placing::GaugeReport;
pub use profile::{Gauged, Gauging};
use senc_model::{ObjectId, names};
pub use status::LevelStatus;

/// Clocks differ a little. A reading further ahead than this is a forecast.
const CLOCK_SKEW: SignedDuration = SignedDuration::from_mins(10);

/// The rows of one CSV or JSON document: readings, facts about gauges, or both.
#[derive(Clone, Debug, Default)]
pub struct GaugeTable(Vec<Row>);

impl GaugeTable {
    /// Reads a document. A reading without a time of its own was taken when that was `saved`.
    pub fn read(bytes: &[u8], saved: Timestamp) -> Result<Self, BadFeed> {
        let records = table::records(&senc_model::text::decode_lines(bytes))?;
        let rows = records.iter().map(|record| {
            Row::read(record, saved).map_err(|cause| BadFeed::Record(record.place, cause))
        });
        rows.filter_map(Result::transpose).collect::<Result<_, _>>().map(Self)
    }
}

/// What the gauges say at one moment. Two are equal if they draw the same chart.
#[derive(Clone, Debug, Default)]
pub struct Readings {
    gauges: Arc<[Gauge]>,
    fingerprint: ObjectId,
}

/// One gauge, as all rows about it together describe it.
#[derive(Clone, Debug, Default)]
struct Gauge {
    /// Its ISRS code and its name, as far as they are given.
    labels: Vec<String>,
    waterway: Option<String>,
    facts: Facts,
    /// The newest reading that is not in the future.
    newest: Option<Reading>,
    /// Why that reading cannot be used.
    fault: Option<GaugeFault>,
}

impl Readings {
    /// Joins the tables by gauge. Later facts replace earlier ones, and the newest reading counts
    /// unless it is older than `max_age`.
    pub fn new(tables: &[GaugeTable], now: Timestamp, max_age: SignedDuration) -> Self {
        let mut gauges: Vec<Gauge> = Vec::new();
        let mut places = rustc_hash::FxHashMap::<String, usize>::default();
        for row in tables.iter().flat_map(|table| &table.0) {
            let keys: Vec<String> = row.labels.iter().map(|label| names::key(label)).collect();
            // Two gauges may share a name, so a row that also has a code goes by that.
            let by_name = |place: &usize| keys.len() == 1 || gauges[*place].labels.len() == 1;
            let known = places.get(&keys[0]).copied();
            let known = known.or_else(|| places.get(keys.last()?).copied().filter(by_name));
            let place = known.unwrap_or(gauges.len());
            gauges.resize_with(gauges.len().max(place + 1), Gauge::default);
            places.extend(keys.into_iter().map(|key| (key, place)));
            gauges[place].take(row, now);
        }
        for gauge in &mut gauges {
            gauge.fault = match gauge.newest {
                Some(Reading { time, .. }) if now.duration_since(time) > max_age => {
                    Some(GaugeFault::Stale)
                }
                Some(_) => None,
                None => gauge.fault.or(Some(GaugeFault::NoReading)),
            };
        }
        Self { fingerprint: fingerprint(&gauges), gauges: gauges.into() }
    }

    pub(crate) fn fingerprint(&self) -> ObjectId {
        self.fingerprint
    }
}

/// A hash of all that bears on a chart. The times of the readings do not.
fn fingerprint(gauges: &[Gauge]) -> ObjectId {
    let drawn: Vec<_> =
        gauges.iter().map(|it| (&it.labels, &it.waterway, it.facts, it.reading())).collect();
    ObjectId::of(&postcard::to_stdvec(&drawn).expect("texts and numbers can be encoded"))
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

impl Gauge {
    fn take(&mut self, row: &Row, now: Timestamp) {
        if row.labels.len() > self.labels.len() {
            self.labels.clone_from(&row.labels);
        }
        self.waterway = row.waterway.clone().or(self.waterway.take());
        self.facts = row.facts.or(self.facts);
        match row.reading {
            Some(Reading { time, .. }) if time.duration_since(now) > CLOCK_SKEW => {
                self.fault = Some(GaugeFault::Future);
            }
            Some(Reading { time, .. }) if self.newest.is_none_or(|newest| newest.time <= time) => {
                self.newest = row.reading;
            }
            _ => {}
        }
    }

    fn reading(&self) -> Option<f64> {
        self.newest.filter(|_| self.fault.is_none()).map(|newest| newest.metres)
    }
}
