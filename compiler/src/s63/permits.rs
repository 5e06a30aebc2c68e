//! The permit file (PERMIT.TXT): each cell's keys, encrypted with the user's hardware id.

use std::collections::BTreeMap;
use std::fmt;

use jiff::civil::Date;

use super::Key;
use super::signature::from_hex;
use crate::Fault;

const HARDWARE_ID_LENGTH: usize = 5;
/// A permit is a cell's name and a date of 8 letters each, then two keys and a checksum of 16.
const PERMIT_LENGTH: usize = 64;

/// The cells that a user may decrypt.
#[derive(Clone, Default)]
pub struct Permits {
    /// A cell may be licensed from several data servers.
    by_cell: BTreeMap<String, Vec<Permit>>,
    faults: Vec<Fault>,
}

#[derive(Clone)]
struct Permit {
    term: Term,
    /// The current key and the next one.
    keys: [Key; 2],
}

/// For how long a permit holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Term {
    /// The last day of issue that it covers.
    pub(crate) expires: Date,
    /// A single purchase is not meant to be renewed.
    pub(crate) is_subscription: bool,
}

impl fmt::Debug for Permits {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.by_cell.keys()).finish()
    }
}

impl Permits {
    /// Reads a permit file. It fails if no permit in it fits the hardware id.
    pub fn read(file: &[u8], hardware_id: &str) -> Result<Self, Fault> {
        let id = hardware_id.trim().as_bytes();
        let master = (id.len() == HARDWARE_ID_LENGTH).then(|| [id, &id[..1]].concat());
        let master = master.and_then(Key::new);
        let master = master.ok_or_else(|| Fault::new("a hardware id has five characters"))?;
        // Permits are ASCII. Dropping all else also reads UTF-16 and byte order marks.
        let ascii = file.iter().filter(|byte| (1..0x80).contains(*byte));
        let text = String::from_iter(ascii.map(|byte| char::from(byte.to_ascii_uppercase())));
        let mut permits = Self::default();
        for (number, line) in (1..).zip(text.replace("\r\n", "\n").split(['\r', '\n'])) {
            let mut fields = line.split(|letter: char| ",;\"".contains(letter) || letter <= ' ');
            let Some(first) = fields.find(|field| !field.is_empty()) else { continue };
            // Next comes the service level: 0 for a subscription, 1 for a single purchase.
            let level = line.split([',', ';']).nth(1).map(|it| it.trim().trim_matches('"'));
            match read_permit(first, level != Some("1"), &master) {
                _ if first.starts_with(':') => {}
                Ok((cell, permit)) => permits.by_cell.entry(cell.into()).or_default().push(permit),
                Err(cause) => permits.faults.push(Fault::new(format!("line {number}: {cause}"))),
            }
        }
        if permits.by_cell.is_empty() {
            let empty = || Fault::new("it holds no cell permits");
            return Err(permits.faults.pop().unwrap_or_else(empty));
        }
        Ok(permits)
    }

    /// The lines that were left out, and why.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    pub(crate) fn covers(&self, cell: &str) -> bool {
        self.by_cell.contains_key(cell)
    }

    /// The key that opens a file of the cell, and the term of its permit.
    pub(crate) fn key_for(&self, cell: &str, file: &[u8]) -> Option<(&Key, Term)> {
        let permits = self.by_cell.get(cell)?.iter();
        let keys = permits.flat_map(|permit| permit.keys.iter().map(|key| (key, permit.term)));
        keys.filter(|(key, _)| key.fits(file)).max_by_key(|(_, term)| *term)
    }
}

/// No cause quotes the permit, which holds keys.
fn read_permit<'a>(
    text: &'a str,
    is_subscription: bool,
    master: &Key,
) -> Result<(&'a str, Permit), &'static str> {
    let malformed = "it is not a cell permit of 64 characters";
    if text.len() != PERMIT_LENGTH {
        return Err(malformed);
    }
    let decrypted = |at: usize| Ok(master.decrypt(from_hex(&text[at..at + 16]).ok_or(malformed)?));
    if decrypted(48)? != crc32fast::hash(&text.as_bytes()[..48]).to_be_bytes() {
        return Err("the permit does not fit this hardware id, or is damaged");
    }
    let key = |at| Key::new(decrypted(at)?).ok_or(malformed);
    let expires = text[8..16].parse().map_err(|_| "its expiry is not a date")?;
    Ok((&text[..8], Permit { term: Term { expires, is_subscription }, keys: [key(16)?, key(32)?] }))
}
