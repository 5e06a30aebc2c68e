//! Text that stays text in HTML and XML.

use std::fmt::{self, Write};

/// Displays text safely in an element or a quoted attribute.
#[expect(clippy::exhaustive_structs, reason = "just a text")]
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(out, "&#{};", u32::from(character)),
            '\t' | '\n' | '\r' => out.write_char(character),
            // XML has no way to write these.
            '\0'..'\u{20}' | '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ => out.write_char(character),
        })
    }
}

#[test]
fn markup_and_control_characters_are_made_harmless() {
    assert_eq!(Escaped("<a b='c'>&\u{1}é").to_string(), "&#60;a b=&#39;c&#39;&#62;&#38;\u{fffd}é");
}
