//! Reading table files, whichever editor or spreadsheet saved them.

/// Text from UTF-8, UTF-16 with its byte order mark, or Windows-1252, with plain line ends.
pub fn decode(bytes: &[u8]) -> String {
    let wide = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let text = match bytes {
        [0xff, 0xfe, rest @ ..] => wide(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => wide(rest, u16::from_be_bytes),
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => match str::from_utf8(rest) {
            Ok(text) => text.to_owned(),
            Err(_) => rest.iter().copied().map(windows_1252).collect(),
        },
    };
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ";
    let special = byte.checked_sub(128).and_then(|place| FROM_128.chars().nth(place.into()));
    special.unwrap_or(byte.into())
}

/// The numbered rows of a table, without blanks and comments, each as `count` or more columns if it
/// has as many. The last column may hold a `|` between single quotes.
pub(crate) fn rows(text: &str, count: usize) -> impl Iterator<Item = (usize, Vec<String>)> {
    let rows = (1..).zip(text.lines().map(move |line| columns(line, count)));
    rows.filter(|(_, row)| !row[0].starts_with('#') && row.iter().any(|cell| !cell.is_empty()))
}

fn columns(line: &str, count: usize) -> Vec<String> {
    // A spreadsheet curls apostrophes, pads short rows, quotes cells and may part them by tabs.
    let line = line.replace(['‘', '’'], "'");
    let count_of = |separator| line.matches(separator).count();
    let separator =
        if count_of('|') + 1 < count && count_of('\t') + 1 >= count { '\t' } else { '|' };
    let unpadded = line.trim_end_matches([',', ';', ' ', '\t']).trim_start();
    let line = match unquote(unpadded) {
        Some(whole) if separator == '|' => whole,
        _ if separator == '|' => unpadded.to_owned(),
        _ => line.trim_end_matches([',', ';']).to_owned(),
    };
    let cell = |text: &str| {
        let text = text.trim().trim_end_matches([separator, ' ']);
        unquote(text).map_or_else(|| text.to_owned(), |text| text.trim().to_owned())
    };
    line.splitn(count, separator).map(cell).collect()
}

/// The content of one cell in double quotes, in which `""` stands for `"`.
fn unquote(text: &str) -> Option<String> {
    let inner = text.strip_prefix('"')?.strip_suffix('"')?;
    (!inner.replace("\"\"", "").contains('"')).then(|| inner.replace("\"\"", "\""))
}
