//! Reading a file record by record.

use super::{FIELD_END, LEADER, TAG, Tag};
use crate::fault::Fault;
use crate::limits;

/// One record, borrowed from its file.
pub(crate) struct Record<'a> {
    number: usize,
    offset: usize,
    directory: &'a [u8],
    /// Digits of a directory entry's length and position.
    widths: (usize, usize),
    area: &'a [u8],
}

impl<'a> Record<'a> {
    /// Its fields in order, each with its terminator.
    pub(crate) fn fields(&self) -> impl Iterator<Item = Result<(&'a Tag, &'a [u8]), Fault>> {
        self.entries().map(|entry| {
            let field = entry.and_then(|(tag, start, end)| Some((tag, self.area.get(start..end)?)));
            field.ok_or_else(|| self.fault("its directory points outside the record"))
        })
    }

    pub(crate) fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        fault(self.number, self.offset, cause)
    }

    fn entries(&self) -> impl Iterator<Item = Option<(&'a Tag, usize, usize)>> {
        self.directory.chunks(TAG + self.widths.0 + self.widths.1).map(|entry| {
            let (tag, numbers) = entry.split_first_chunk()?;
            let (length, start) = numbers.split_at_checked(self.widths.0)?;
            let start = decimal(start)?;
            Some((tag, start, start.checked_add(decimal(length)?)?))
        })
    }
}

/// The records of a file. The first one describes the fields of the others.
pub(crate) struct Records<'a> {
    file: &'a [u8],
    offset: usize,
    number: usize,
}

impl<'a> Records<'a> {
    /// The descriptive record, and the data records after it.
    pub(crate) fn open(file: &'a [u8]) -> Result<(Record<'a>, Self), Fault> {
        let mut records = Self { file, offset: 0, number: 0 };
        if file.is_empty() {
            return Err(Fault::new("it is empty"));
        }
        if !has_leader(file) {
            return Err(Fault::new(if looks_encrypted(file) {
                "it seems to be encrypted (S-63), and needs a permit file"
            } else {
                "byte 0: it is not S-57 or S-101: it does not start with an ISO 8211 leader"
            }));
        }
        Ok((records.read()?, records))
    }

    fn read(&mut self) -> Result<Record<'a>, Fault> {
        let (number, offset) = (self.number, self.offset);
        let rest = &self.file[offset..];
        let damaged = |part| fault(number, offset, format_args!("its {part} is damaged"));
        let cut = || {
            let end = self.file.len();
            fault(number, offset, format_args!("the file is truncated: it ends at byte {end}"))
        };
        if number > limits::RECORDS {
            return Err(Fault::new(format!("it is over the limit of {} records", limits::RECORDS)));
        }
        let leader: &[u8; LEADER] = rest.first_chunk().ok_or_else(cut)?;
        let digits = |range| decimal(&leader[range]).ok_or_else(|| damaged("leader"));
        let (stated, base) = (digits(0..5)?, digits(12..17)?);
        let widths = (digits(20..21)?, digits(21..22)?);
        if base <= LEADER || digits(23..24)? != TAG || widths.0 == 0 || widths.1 == 0 {
            return Err(damaged("leader"));
        }
        let (head, area) = rest.split_at_checked(base).ok_or_else(cut)?;
        let directory = head[LEADER..].strip_suffix(&[FIELD_END]);
        let directory = directory.ok_or_else(|| damaged("directory"))?;
        let mut record = Record { number, offset, directory, widths, area };
        let size = match stated {
            0 => record.entries().try_fold(0, |size, entry| Some(entry?.2.max(size))),
            _ => stated.checked_sub(base),
        };
        let size = size.ok_or_else(|| damaged("directory"))?;
        record.area = area.get(..size).ok_or_else(cut)?;
        self.offset += base + size;
        self.number += 1;
        Ok(record)
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Result<Record<'a>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        // Some tools pad a file, or end it as they would a text.
        let padding = |byte: &u8| matches!(byte, 0 | 0x1a | b'\r' | b'\n' | b' ');
        if self.file[self.offset..].iter().all(padding) {
            return None;
        }
        Some(self.read().inspect_err(|_| self.offset = self.file.len()))
    }
}

fn fault(number: usize, offset: usize, cause: impl std::fmt::Display) -> Fault {
    Fault::new(format!("record {number} at byte {offset}: {cause}"))
}

fn decimal(digits: &[u8]) -> Option<usize> {
    digits.trim_ascii_start().iter().try_fold(0, |number: usize, digit| {
        digit.is_ascii_digit().then(|| number * 10 + usize::from(digit - b'0'))
    })
}

pub(crate) fn has_leader(file: &[u8]) -> bool {
    file.get(6) == Some(&b'L') && file.get(..5).and_then(decimal).is_some()
}

/// S-63 writes whole Blowfish blocks, whose bytes are evenly spread.
pub(crate) fn looks_encrypted(file: &[u8]) -> bool {
    let sample = &file[..file.len().min(256)];
    let mut seen = [false; 256];
    sample.iter().for_each(|&byte| seen[usize::from(byte)] = true);
    let distinct = seen.iter().filter(|&&seen| seen).count();
    let whole_blocks = file.len().is_multiple_of(8) && sample.len() >= 64;
    whole_blocks && distinct * 2 > sample.len() && !has_leader(file)
}
