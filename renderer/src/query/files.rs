//! The paths of attached files.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use senc_charts::Charts;

pub(super) const PATH_SEGMENT: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'_').remove(b'-');

/// Where the server has a file that came with a cell of this version.
pub(super) fn file_path(charts: &Charts, cell: &str, name: &str) -> String {
    let [cell, name] = [cell, name].map(|it| utf8_percent_encode(it, PATH_SEGMENT));
    format!("/v/{}/files/{cell}/{name}", charts.snapshot().version())
}
