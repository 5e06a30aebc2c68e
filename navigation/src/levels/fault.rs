//! Why a gauge feed, or one gauge of it, cannot be used.

/// A gauge feed or table that cannot be read.
#[derive(Debug)]
pub enum BadFeed {
    /// No row of a CSV document names the columns that are needed. This is its first.
    NoHeadings(String),
    NotJson(serde_json::Error),
    /// No object of a JSON document describes a gauge.
    NoGauges,
    /// The publisher's own words.
    Refused(String),
    /// A reply of NOAA's means nothing without this parameter of its URL, which has this value.
    Request {
        parameter: &'static str,
        value: Option<String>,
    },
}

/// Where a record is, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecordPlace {
    /// In CSV.
    Line(u64),
    /// In JSON, among the objects that describe a gauge.
    Object(usize),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum BadRecord {
    MoreCellsThanHeadings,
    /// The document ends in the middle of it.
    CutShort,
    /// It has numbers, and neither a code nor a name.
    Unnamed,
    /// This column means the same as an earlier one, and has another value.
    Contradiction {
        heading: String,
    },
    Unreadable {
        heading: String,
        text: String,
        expected: Expected,
    },
}

/// What a field should have held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expected {
    Number,
    Time,
    /// A date whose day and month can be told apart.
    DateOrder,
    Unit,
}

/// Why a gauge gives no level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GaugeFault {
    /// The charts have no waterway of the name that the feed gives.
    UnknownWaterway,
    /// It matches no one charted gauge, and the feed does not give its waterway and kilometre.
    Unplaced,
    NoReading,
    /// Its only rows could not be read.
    Unreadable,
    /// It has no value for the time that is asked for.
    NoForecast,
    /// It gives a least sounded depth.
    NotALevel,
    /// It measures a clearance, and no bridge with a charted one is there.
    NoBridge,
    Stale,
    /// All its readings lie in the future.
    Future,
    /// It has no reference level that is near its reading.
    NoReference,
}
