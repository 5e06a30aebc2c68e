//! Live water levels: reading a gauge feed, and spreading its levels along the waterways.

mod columns;
mod fields;
mod profile;
mod status;
mod table;

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use columns::Column;
use fields::Row;
use jiff::{SignedDuration, Timestamp};
pub use profile::{Gauged, Gauging};
use senc_model::{ObjectId, names};
pub use status::LevelStatus;

/// Clocks differ a little. A reading further ahead than this is a forecast.
const CLOCK_SKEW: SignedDuration = SignedDuration::from_mins(10);

/// A gauge feed or table that cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct BadFeed(String);

/// The rows of one CSV or JSON document: readings, facts about gauges, or both.
#[derive(Clone, Debug, Default)]
pub struct GaugeTable(Vec<Row>);

impl GaugeTable {
    /// Reads a document. A reading without a time of its own was taken when that was `saved`.
    pub fn read(bytes: &[u8], saved: Timestamp) -> Result<Self, BadFeed> {
        let records = table::records(&senc_model::text::decode_lines(bytes)).map_err(BadFeed)?;
        let rows = records.iter().map(|record| {
            Row::read(record, saved).map_err(|cause| BadFeed(format!("{}: {cause}", record.place)))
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
    /// By column, in metres or in the waterway's unit.
    facts: [Option<f64>; Column::COUNT],
    /// The newest reading that is not in the future, and its time.
    newest: Option<(f64, Timestamp)>,
    /// Why that reading cannot be used.
    fault: Option<&'static str>,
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
                Some((_, time)) if now.duration_since(time) > max_age => {
                    Some("its reading is stale")
                }
                Some(_) => None,
                None => gauge.fault.or(Some("it has no reading")),
            };
        }
        let drawn: Vec<_> =
            gauges.iter().map(|it| (&it.labels, &it.waterway, it.facts, it.reading())).collect();
        Self { fingerprint: ObjectId::of(format!("{drawn:?}").as_bytes()), gauges: gauges.into() }
    }
}

impl Readings {
    pub(crate) fn fingerprint(&self) -> ObjectId {
        self.fingerprint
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

impl Gauge {
    fn take(&mut self, row: &Row, now: Timestamp) {
        if row.labels.len() > self.labels.len() {
            self.labels.clone_from(&row.labels);
        }
        self.waterway = row.waterway.clone().or(self.waterway.take());
        for (fact, given) in self.facts.iter_mut().zip(row.facts) {
            *fact = given.or(*fact);
        }
        match row.reading {
            Some((_, time)) if time.duration_since(now) > CLOCK_SKEW => {
                self.fault =
                    Some("its reading lies in the future; a time without an offset is UTC");
            }
            Some((_, time)) if self.newest.is_none_or(|newest| newest.1 <= time) => {
                self.newest = row.reading;
            }
            _ => {}
        }
    }

    fn reading(&self) -> Option<f64> {
        self.newest.filter(|_| self.fault.is_none()).map(|newest| newest.0)
    }

    fn fact(&self, column: Column) -> Option<f64> {
        self.facts[column as usize]
    }
}
