//! One document of a gauge feed: a user's table, or the reply of a publisher.

use jiff::Timestamp;
use jiff::tz::TimeZone;
use serde_json::Value;

use super::columns::Column;
use super::fault::{BadFeed, BadRecord, RecordPlace};
use super::gauge::Row;
use super::times::{Clock, DateOrder};
use super::{fields, publishers, table};

/// What a user states about tables that do not say it themselves.
#[derive(Clone, Debug, Default)]
pub struct Dialect {
    pub date_order: Option<DateOrder>,
    /// Of times without an offset.
    pub zone: Option<TimeZone>,
    /// Headings, each with the one of senc's that it means.
    columns: Vec<(String, String)>,
}

/// Where a document came from.
#[derive(Clone, Copy)]
pub struct Provenance<'a> {
    /// A reading without a time of its own was taken then.
    pub saved: Timestamp,
    /// The decoded segments of its URL's path, and the pairs of its query. A file has neither.
    pub path: &'a [String],
    pub query: &'a [(String, String)],
}

/// The rows of one document: readings, facts about gauges, or both.
#[derive(Clone, Debug, Default)]
pub struct GaugeTable {
    pub(super) rows: Vec<Row>,
    /// The records that are left out.
    pub faults: Vec<(RecordPlace, BadRecord)>,
    /// It has dates such as 25/12/2026, which could be read only because their days are late ones.
    pub lacks_date_order: bool,
    /// It has times without an offset, which were taken for UTC.
    pub lacks_zone: bool,
    /// The URL of its next page.
    pub next: Option<String>,
}

impl Dialect {
    /// Takes `level=Waterstand`, either way round. `false` if neither side is one of senc's columns.
    pub fn name_column(&mut self, pair: &str) -> bool {
        let sides = pair.split_once('=').into_iter().flat_map(|(a, b)| [(b, a), (a, b)]);
        let found = sides.into_iter().find(|(_, ours)| Column::of(ours).is_some());
        self.columns
            .extend(found.map(|(own, ours)| (senc_model::names::key(own), ours.to_owned())));
        found.is_some()
    }

    /// The column of a heading, and the metres in its unit if it names one.
    pub(super) fn column(&self, heading: &str) -> Option<(Column, Option<f64>)> {
        let words = senc_model::names::words(heading);
        let stated = |words: &[String]| self.columns.iter().find(|it| it.0 == words.concat());
        let with_unit = || {
            let (unit, name) = words.split_last()?;
            Column::of(&format!("{} {unit}", stated(name)?.1))
        };
        match stated(&words) {
            Some((_, ours)) => Column::of(ours).map(|(column, unit)| {
                let own = words.last().and_then(|it| super::metres_in(it));
                (column, unit.or(own.filter(|_| column.is_height())))
            }),
            None => with_unit().or_else(|| Column::of(heading)),
        }
    }
}

impl GaugeTable {
    pub fn read(bytes: &[u8], provenance: Provenance, dialect: &Dialect) -> Result<Self, BadFeed> {
        let text = senc_model::text::decode_lines(bytes);
        let records = if text.trim_start().starts_with(['{', '[']) {
            // One document, or one on each line.
            let documents = serde_json::Deserializer::from_str(&text).into_iter::<Value>();
            let documents = documents.collect::<Result<Vec<_>, _>>().map_err(BadFeed::NotJson)?;
            if let Some(table) = publishers::read(&documents[0], provenance, dialect) {
                return table;
            }
            table::json(&documents, dialect)?
        } else {
            table::csv(&text, dialect)?
        };
        let fields = records.iter().flat_map(|it| it.fields.iter().flatten());
        let times = fields.filter(|it| matches!(it.column, Column::Time | Column::Date));
        let mut clock = Clock::new(dialect, times.map(|it| it.text.as_str()));
        let mut table = Self::default();
        for record in &records {
            match fields::row(record, provenance.saved, &mut clock) {
                Ok(row) => table.rows.extend(row),
                Err(fault) => {
                    table.faults.push((record.place, fault));
                    let labels = fields::labels(record);
                    let row = Row { labels, is_faulty: true, ..Row::default() };
                    table.rows.extend((!row.labels.is_empty()).then_some(row));
                }
            }
        }
        (table.lacks_date_order, table.lacks_zone) =
            (clock.has_guessed_order, clock.has_assumed_utc);
        Ok(table)
    }

    pub fn append(&mut self, mut other: Self) {
        self.rows.append(&mut other.rows);
        self.faults.append(&mut other.faults);
        self.lacks_date_order |= other.lacks_date_order;
        self.lacks_zone |= other.lacks_zone;
        self.next = other.next;
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Whether it had records, and none could be read.
    pub fn is_all_faulty(&self) -> bool {
        !self.faults.is_empty() && self.rows.iter().all(|it| it.is_faulty)
    }

    pub(crate) fn push(&mut self, row: Row) {
        self.rows.push(row);
    }
}
