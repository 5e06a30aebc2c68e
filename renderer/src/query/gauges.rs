//! Gauges as JSON, and the words for what is wrong with a gauge or a feed.

use senc_model::units::rounded;
use senc_navigation::levels::{
    BadFeed, BadRecord, Expected, GaugeFault, GaugeReport, GaugeTable, Origin, Readings,
    RecordPlace,
};
use senc_navigation::waterways::Waterways;
use serde_json::{Value, json};

const ACCEPTED: &str = "a gauge feed is CSV with a heading row, or JSON with a list of objects; it \
                        needs the column gauge (a name or an ISRS code), and level, \
                        depth_reference, clearance_reference, zero or km; name other headings with \
                        --gauge-columns, as in gauge=Meetpunt,time=Datum,level=Waterstand";
const TIMES: &str = "a time such as 2025-06-01T12:00:00Z, 2025-06-01 12:00 or 01.06.2025 12:00";
/// How many characters of an unreadable field an error shows.
const LONGEST_QUOTE: usize = 120;

/// The answer of `/gauges`.
pub fn gauges_json(readings: &Readings, waterways: &Waterways) -> Value {
    let describe = |gauge: GaugeReport| {
        json!({
            "gauge": gauge.label,
            "waterway": gauge.place.as_ref().map(|it| &it.0),
            "km": gauge.place.as_ref().map(|it| rounded(it.1, 3)),
            "position": gauge.position,
            "reading": gauge.reading.map(|it| it.metres),
            "datum": gauge.datum,
            "clearance": gauge.clearance.map(|it| it.metres),
            "time": gauge.reading.or(gauge.clearance).map(|it| it.time),
            "forecast": gauge.reading.or(gauge.clearance).map(|it| it.origin != Origin::Measured),
            "water_level": gauge.levels.water,
            "clearance_level": gauge.levels.clearance,
            "problem": gauge.fault.map(fault_in_words),
        })
    };
    readings.report(waterways).into_iter().map(describe).collect()
}

fn fault_in_words(fault: GaugeFault) -> &'static str {
    match fault {
        GaugeFault::UnknownWaterway => {
            "the charts have no waterway of that name; on open water, give its radius"
        }
        GaugeFault::Unplaced => {
            "no one charted gauge has its code or name; give its waterway and km, or its lon and lat"
        }
        GaugeFault::NoReading => "it has no reading",
        GaugeFault::Unreadable => "its rows cannot be read; /feeds says why",
        GaugeFault::NoForecast => "it has no reading or forecast for that time",
        GaugeFault::NotALevel => "it gives a least sounded depth, which is no water level",
        GaugeFault::NoBridge => {
            "it measures a clearance, and no bridge with a charted one is within 150 m"
        }
        GaugeFault::Stale => "its reading is stale",
        GaugeFault::Future => {
            "its reading lies in the future; a time without an offset is UTC, unless --gauge-time-zone says otherwise"
        }
        GaugeFault::NoReference => {
            "it needs a depth_reference or a clearance_reference within 30 m of its reading, in metres"
        }
    }
}

/// Why a gauge feed cannot be read, and what would be accepted.
pub fn bad_feed_in_words(fault: &BadFeed) -> String {
    match fault {
        BadFeed::NoHeadings(first) => {
            format!("it has no heading row that senc knows, but {}: {ACCEPTED}", quoted(first))
        }
        BadFeed::NotJson(cause) => format!("it is not JSON ({cause}): {ACCEPTED}"),
        BadFeed::NoGauges => format!("it holds no gauge: {ACCEPTED}"),
        BadFeed::Refused(words) => format!("its publisher answers {}", quoted(words)),
        BadFeed::Request { parameter, value } => {
            let accepts = match *parameter {
                "units" => "metric or english",
                "time_zone" => "gmt, or lst_ldt with --gauge-time-zone",
                "product" => "water_level or predictions",
                "datum" => "a datum such as MLLW",
                _ => "the station's number",
            };
            let found =
                value.as_ref().map(|it| format!(", not {}", quoted(it))).unwrap_or_default();
            format!(
                "a reply of NOAA's is read by its URL, whose {parameter} must be {accepts}{found}"
            )
        }
    }
}

/// The rows of a table that are left out, and what the user had better state about it.
pub fn table_warnings(table: &GaugeTable) -> impl Iterator<Item = String> {
    let rows = table.faults.iter().map(|(place, fault)| match place {
        RecordPlace::Line(number) => format!("line {number}: {}", bad_record_in_words(fault)),
        RecordPlace::Object(number) => format!("gauge {number}: {}", bad_record_in_words(fault)),
    });
    let advice = [
        (
            table.lacks_date_order,
            "a date such as 05/12/2026 will be in doubt; give --gauge-date-order dmy or mdy",
        ),
        (
            table.lacks_zone,
            "its times have no offset, and are taken for UTC; give --gauge-time-zone",
        ),
    ];
    advice.into_iter().filter(|it| it.0).map(|it| it.1.to_owned()).chain(rows)
}

fn quoted(text: &str) -> String {
    format!("{:?}", String::from_iter(text.chars().take(LONGEST_QUOTE)))
}

fn bad_record_in_words(fault: &BadRecord) -> String {
    match fault {
        BadRecord::MoreCellsThanHeadings => {
            "it has more cells than headings; quote a number with a comma".into()
        }
        BadRecord::CutShort => "the document ends in the middle of this row".into(),
        BadRecord::Unnamed => "it names no gauge".into(),
        BadRecord::Contradiction { heading } => {
            format!("{heading:?} repeats another column with another value")
        }
        BadRecord::Unreadable { heading, text, expected } => {
            let accepts = match expected {
                Expected::Number => "a number",
                Expected::Time => TIMES,
                Expected::DateOrder => {
                    "a date whose day and month are in no doubt (give --gauge-date-order dmy or mdy)"
                }
                Expected::Unit => "m, cm, mm or ft",
            };
            format!("{heading:?} accepts {accepts}, not {}", quoted(text))
        }
    }
}
