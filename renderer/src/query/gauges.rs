//! Gauges as JSON, and the words for what is wrong with a gauge or a feed.

use senc_model::units::rounded;
use senc_navigation::levels::{
    BadFeed, BadRecord, Expected, GaugeFault, GaugeReport, Readings, RecordPlace,
};
use senc_navigation::waterways::Waterways;
use serde_json::{Value, json};

const ACCEPTED: &str = "a gauge feed is CSV with a heading row, or JSON with a list of objects; it \
                        needs the column gauge (a name or an ISRS code), and level, \
                        depth_reference, clearance_reference, zero or km";
const TIMES: &str = "a time such as 2025-06-01T12:00:00Z, 2025-06-01 12:00 or 01.06.2025 12:00";
/// How many characters of an unreadable field an error shows.
const LONGEST_QUOTE: usize = 60;

/// The answer of `/gauges`.
pub fn gauges_json(readings: &Readings, waterways: &Waterways) -> Value {
    let describe = |gauge: GaugeReport| {
        json!({
            "gauge": gauge.label,
            "waterway": gauge.place.map(|(waterway, _)| waterway.name()),
            "km": gauge.place.map(|(_, km)| rounded(km, 3)),
            "reading": gauge.reading.map(|it| it.metres),
            "time": gauge.reading.map(|it| it.time),
            "water_level": gauge.levels.water,
            "clearance_level": gauge.levels.clearance,
            "problem": gauge.fault.map(fault_in_words),
        })
    };
    readings.report(waterways).into_iter().map(describe).collect()
}

fn fault_in_words(fault: GaugeFault) -> &'static str {
    match fault {
        GaugeFault::UnknownWaterway => "the charts have no waterway of that name",
        GaugeFault::Unplaced => {
            "no one charted gauge has its code or name; give its waterway and km"
        }
        GaugeFault::NoReading => "it has no reading",
        GaugeFault::Stale => "its reading is stale",
        GaugeFault::Future => "its reading lies in the future; a time without an offset is UTC",
        GaugeFault::NoReference => {
            "it has no reference level within 30 m of its reading; levels are in metres"
        }
    }
}

/// Why a gauge feed cannot be read, and what would be accepted.
pub fn bad_feed_in_words(fault: &BadFeed) -> String {
    match fault {
        BadFeed::NoHeadings => format!("it has no heading row: {ACCEPTED}"),
        BadFeed::NotJson(cause) => format!("it is not JSON ({cause}): {ACCEPTED}"),
        BadFeed::NoGauges => format!("it holds no gauge: {ACCEPTED}"),
        BadFeed::Record(RecordPlace::Line(number), fault) => {
            format!("line {number}: {}", bad_record_in_words(fault))
        }
        BadFeed::Record(RecordPlace::Object(number), fault) => {
            format!("gauge {number}: {}", bad_record_in_words(fault))
        }
    }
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
                Expected::Unit => "m, cm, mm or ft",
            };
            let shown: String = text.chars().take(LONGEST_QUOTE).collect();
            format!("{heading:?} accepts {accepts}, not {shown:?}")
        }
    }
}
