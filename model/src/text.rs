//! Turning the bytes of a file into text. Every file that people save comes through here.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

/// The text of a file in UTF-8, UTF-16 with its byte order mark, or a legacy encoding.
pub fn decode(bytes: &[u8]) -> String {
    /// A western domain, so that a doubt is settled for Windows-1252.
    const REGION: &[u8] = b"nl";
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    detector.guess(Some(REGION), Utf8Detection::Allow).decode(bytes).0.into_owned()
}

/// The same with plain line ends, for files that are read line by line.
pub fn decode_lines(bytes: &[u8]) -> String {
    decode(bytes).replace("\r\n", "\n").replace('\r', "\n")
}

/// Replaces the control characters that XML has no way to write, not even as an escape.
pub fn fit_for_markup(text: &str) -> String {
    let replace = |character| match character {
        '\t' | '\n' | '\r' => character,
        '\0'..' ' | '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(replace).collect()
}

/// Whether a note is what producers write for "nothing to add".
pub fn says_nothing(note: &str) -> bool {
    const PLACEHOLDERS: [&str; 8] = ["", "0", "-", "nvt", "na", "n/a", "none", "unknown"];
    PLACEHOLDERS.contains(&note.trim().replace('.', "").to_lowercase().as_str())
}

#[test]
fn western_text_reads_alike_in_each_encoding() {
    for text in [
        "Liège",
        "België € 5",
        "Köln-Süd",
        "Ørsted",
        "São João",
        "Île à",
        "‘it’s’",
        "é",
        "Genève;Besançon",
        "1°",
        "Düsseldorf Straße",
    ] {
        let utf16 =
            Vec::from_iter(format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes));
        for bytes in [text.as_bytes(), &encoding_rs::WINDOWS_1252.encode(text).0, &utf16] {
            assert_eq!(decode(bytes), text);
        }
    }
}
