//! The notices and gauges of a case, which are files of its name beside it.

use std::path::Path;

use jiff::{SignedDuration, Timestamp};
use senc_model::ObjectId;
use senc_navigation::levels::{Dialect, GaugeTable, Provenance, Readings};
use senc_navigation::notices::{Bulletin, Messages};
use senc_renderer::internal::{
    Live, bad_feed_in_words, bad_message_in_words, bad_notices_in_words, table_warnings,
};

use crate::Error;

/// Noon on the day of a case. Readings are taken then, and never go stale.
pub(super) const NOW: &str = "2025-06-01T12:00:00Z";

/// In a test, a row or a message that is left out is a fault.
pub(super) fn read(case: &Path) -> Result<Live, Error> {
    let now: Timestamp = NOW.parse().map_err(|cause| Error::file(case, cause))?;
    let mut live = Live::default();
    for extension in ["xml", "csv"] {
        let path = case.with_extension(extension);
        let fault = |cause: String| Error::file(&path, cause);
        let bytes = match std::fs::read(&path) {
            Err(cause) if cause.kind() == std::io::ErrorKind::NotFound => continue,
            other => other.map_err(|cause| fault(cause.to_string()))?,
        };
        if extension == "xml" {
            let messages = Messages::read(&bytes).map_err(|it| fault(bad_notices_in_words(&it)))?;
            messages.faults.first().map_or(Ok(()), |it| Err(fault(bad_message_in_words(it))))?;
            live.bulletin = Some(Bulletin::new(messages.notices, ObjectId::of(&bytes)));
        } else {
            let table = GaugeTable::read(
                &bytes,
                Provenance { saved: now, path: &[], query: &[] },
                &Dialect::default(),
            );
            let table = table.map_err(|it| fault(bad_feed_in_words(&it)))?;
            table_warnings(&table).next().map_or(Ok(()), |it| Err(fault(it)))?;
            live.readings = Some(Readings::new([&table], now, SignedDuration::MAX));
        }
    }
    Ok(live)
}
