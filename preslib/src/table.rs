//! Reading table files, whichever editor or spreadsheet saved them.

use std::ops::RangeInclusive;

/// The numbered rows of a table, without blanks and comments, each as `count` or more columns if it
/// has as many. The last column may hold a `|` between single quotes.
pub(crate) fn rows(text: &str, count: usize) -> impl Iterator<Item = (usize, Vec<String>)> {
    ragged_rows(text, count..=count)
}

/// The same for a table whose last columns may be left out.
pub(crate) fn ragged_rows(
    text: &str,
    counts: RangeInclusive<usize>,
) -> impl Iterator<Item = (usize, Vec<String>)> {
    let rows = (1..).zip(text.lines().map(move |line| columns(line, &counts)));
    rows.filter(|(_, row)| !row[0].starts_with('#') && row.iter().any(|cell| !cell.is_empty()))
}

fn columns(line: &str, counts: &RangeInclusive<usize>) -> Vec<String> {
    // A spreadsheet curls apostrophes, pads short rows, quotes cells and may part them by tabs.
    let line = line.replace(['‘', '’'], "'");
    let count_of = |separator| line.matches(separator).count();
    let separator = if count_of('|') + 1 < *counts.start() && count_of('\t') + 1 >= *counts.start()
    {
        '\t'
    } else {
        '|'
    };
    let unpadded = line.trim_end_matches([',', ';', ' ', '\t']).trim_start();
    let line = match unquote(unpadded, separator) {
        Some(whole) if separator == '|' => whole,
        _ if separator == '|' => unpadded.to_owned(),
        _ => line.trim_end_matches([',', ';']).to_owned(),
    };
    let cell = |text: &str| {
        let text = text.trim().trim_end_matches([separator, ' ']);
        unquote(text, separator).map_or_else(|| text.to_owned(), |text| text.trim().to_owned())
    };
    line.splitn(*counts.end(), separator).map(cell).collect()
}

/// The content of a text that is one cell in double quotes.
fn unquote(text: &str, separator: char) -> Option<String> {
    if !(text.len() > 1 && text.starts_with('"') && text.ends_with('"')) {
        return None;
    }
    let mut reader = csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).delimiter(separator as u8).from_reader(text.as_bytes());
    let record = reader.into_records().next()?.ok()?;
    (record.len() == 1).then(|| record[0].to_owned())
}
