//! A moment as people type it.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Moment {
    pub(crate) time: Timestamp,
    /// As it was written, which may not be that of UTC.
    pub(crate) day: Date,
}

impl Moment {
    /// The inner `None` is now, which WMS clients also ask for by a blank or by `current`.
    pub(super) fn read(text: &str) -> Option<Option<Self>> {
        if ["", "now", "current"].iter().any(|it| it.eq_ignore_ascii_case(text)) {
            return Some(None);
        }
        let day: Date = text.get(..10)?.parse().ok()?;
        let midnight =
            || TimeZone::UTC.to_timestamp(day.at(0, 0, 0, 0)).ok().filter(|_| text.len() == 10);
        Some(Some(Self { time: read_time(text, None).or_else(midnight)?, day }))
    }
}

/// With its offset, or else in a zone. A local time that the clocks skip or repeat is none.
pub(crate) fn read_time(text: &str, zone: Option<&TimeZone>) -> Option<Timestamp> {
    // A query turns the plus of an offset into a space.
    let mended = text.rsplit_once(' ').filter(|(time, _)| time.contains(':'));
    let mended = || mended.and_then(|(time, offset)| format!("{time}+{offset}").parse().ok());
    let local = || zone?.to_ambiguous_timestamp(text.parse().ok()?).unambiguous().ok();
    text.parse().ok().or_else(mended).or_else(local)
}
