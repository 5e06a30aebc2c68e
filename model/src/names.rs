//! Names as people type them: without case, accents or punctuation.

/// The words of a text in lower-case ASCII. A decimal number is one word, without trailing zeros.
pub fn words(text: &str) -> Vec<String> {
    let plain = deunicode::deunicode_with_tofu(text, " ").to_ascii_lowercase().into_bytes();
    let is_digit = |index: usize| plain.get(index).is_some_and(u8::is_ascii_digit);
    let spaced = plain.iter().enumerate().map(|(index, &byte)| match byte {
        b'.' | b',' if is_digit(index.wrapping_sub(1)) && is_digit(index + 1) => '.',
        _ if byte.is_ascii_alphanumeric() => char::from(byte),
        _ => ' ',
    });
    let shortest = |word: &str| match word.contains('.') {
        true => word.trim_end_matches('0').trim_end_matches('.').to_owned(),
        false => word.to_owned(),
    };
    spaced.collect::<String>().split_whitespace().map(shortest).collect()
}

/// What two spellings of one name have in common.
pub fn key(text: &str) -> String {
    words(text).concat()
}

#[test]
fn case_accents_and_punctuation_make_no_difference() {
    assert_eq!(words("Süd-Straße (Île) km 120,50"), ["sud", "strasse", "ile", "km", "120.5"]);
    assert_eq!(words("KM 120.0"), words("km 120"));
    assert_eq!(key("Beneden-Nete"), key("beneden nete"));
}
