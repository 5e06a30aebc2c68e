//! Writing a file record by record.

use std::io::Write;

use super::{FIELD_END, LEADER, LONGEST_STATED, TAG, Tag};

/// Builds a file record by record.
#[derive(Default)]
pub(crate) struct Writer {
    file: Vec<u8>,
    area: Vec<u8>,
    /// Tag, length and position of each field of the open record.
    entries: Vec<(Tag, usize, usize)>,
}

impl Writer {
    /// Adds a field to the open record. `content` includes the terminator.
    pub(crate) fn terminated_field(&mut self, tag: &Tag, content: &[&[u8]]) {
        let start = self.area.len();
        content.iter().for_each(|part| self.area.extend_from_slice(part));
        self.entries.push((*tag, self.area.len() - start, start));
    }

    /// Adds a field to the open record, unless it would be empty.
    pub(crate) fn field(&mut self, tag: &Tag, content: &[&[u8]]) {
        if content.iter().any(|part| !part.is_empty()) {
            self.terminated_field(tag, &[content, &[&[FIELD_END]]].concat());
        }
    }

    /// Ends the open record. A file's first record is its descriptive one.
    pub(crate) fn end_record(&mut self) {
        let width = self.area.len().max(1).ilog10() as usize + 1;
        let base = LEADER + self.entries.len() * (TAG + 2 * width) + 1;
        let length = Some(base + self.area.len()).filter(|&length| length <= LONGEST_STATED);
        let (kind, charset) =
            if self.file.is_empty() { ("3LE1 09", " ! ") } else { (" D     ", "   ") };
        let infallible = "writing to memory cannot fail";
        write!(self.file, "{:05}{kind}{base:05}{charset}{width}{width}04", length.unwrap_or(0))
            .expect(infallible);
        for (tag, length, start) in self.entries.drain(..) {
            self.file.extend(tag);
            write!(self.file, "{length:0width$}{start:0width$}").expect(infallible);
        }
        self.file.push(FIELD_END);
        self.file.append(&mut self.area);
    }

    pub(crate) fn finish(self) -> Vec<u8> {
        self.file
    }
}
