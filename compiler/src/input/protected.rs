//! S-63 files: each is authenticated and given its key, and from then on reads as its plain text.

use std::collections::BTreeSet;
use std::io;
use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use rayon::prelude::*;

use super::content::Content;
use super::{File, Input, numbered};
use crate::s57::records::Identity;
use crate::s63::{Key, Term, authenticate, is_signature, signature_names};
use crate::{Fault, Options, Report, iso8211};

/// Enough to tell a signature, a plain cell and an encrypted one apart.
const SAMPLE: u64 = 256;
/// The scheme asks for a warning this many days before a permit expires.
const NOTICE_DAYS: i64 = 30;

struct Unlocked {
    key: Key,
    size: u64,
    term: Term,
}

pub(super) fn apply(input: &mut Input, options: &Options, report: &mut Report) {
    let signed_sets = set_signatures_apart(input);
    set_unlicensed_apart(input, &signed_sets, options);
    let cells = input.files.par_iter().enumerate().filter(|(_, file)| file.is_cell);
    let outcomes: Vec<_> =
        cells.map(|(at, file)| (at, unlock(input, file, &signed_sets, options))).collect();
    let (mut expiries, mut unsigned) = (BTreeSet::new(), BTreeSet::new());
    for (index, outcome) in outcomes {
        let file = &mut input.files[index];
        match outcome {
            Ok(None) => {}
            Ok(Some(Unlocked { key, size, term })) => {
                if term.is_subscription {
                    expiries.insert((cell_of(file).to_owned(), term.expires));
                }
                if !signed_sets.contains(&file.set) && unsigned.insert(file.set.clone()) {
                    report
                        .warn(&file.place, "its set has no signatures, so its origin is unchecked");
                }
                file.content = Content::Encrypted(Box::new(file.content.clone()), key);
                file.size = size;
            }
            Err(fault) => file.barred = Some(fault),
        }
    }
    let today = TimeZone::UTC.to_datetime(Timestamp::now()).date();
    for (cell, expires) in expiries {
        match expires.duration_since(today).as_hours() / 24 {
            ..0 => report.warn(&cell, format_args!("its permit expired on {expires}")),
            0..=NOTICE_DAYS => report.warn(&cell, format_args!("its permit expires on {expires}")),
            _ => {}
        }
    }
}

/// Signature files are named like cells. Says which exchange sets have any.
fn set_signatures_apart(input: &mut Input) -> BTreeSet<Arc<str>> {
    let mut sets = BTreeSet::new();
    for file in &mut input.files {
        let name = file.name();
        let lettered = name.as_bytes().get(2).is_some_and(u8::is_ascii_uppercase);
        if lettered
            && numbered(name).is_some()
            && file.head(SAMPLE).is_ok_and(|it| is_signature(&it))
        {
            (file.is_cell, file.is_signature) = (false, true);
            sets.insert(file.set.clone());
        }
    }
    sets
}

/// Media hold a data server's whole stock, of which a user licenses a part. Only cells that are
/// given loose, and without any that is licensed, are left to be refused.
fn set_unlicensed_apart(input: &mut Input, signed_sets: &BTreeSet<Arc<str>>, options: &Options) {
    let Some(permits) = &options.permits else { return };
    let has_licensed = input.files.iter().any(|it| it.is_cell && permits.covers(cell_of(it)));
    let is_unlicensed = |file: &File| {
        file.is_cell
            && (has_licensed || signed_sets.contains(&file.set))
            && !permits.covers(cell_of(file))
            // One that cannot be read stays, and is refused for that.
            && file.head(SAMPLE).is_ok_and(|head| iso8211::looks_encrypted(&head))
    };
    let unlicensed: Vec<bool> = input.files.par_iter().map(is_unlicensed).collect();
    for (file, _) in input.files.iter_mut().zip(unlicensed).filter(|(_, is)| *is) {
        file.is_cell = false;
        if let Some((cell, update)) = numbered(file.name()) {
            let last = input.unlicensed.entry(cell.to_owned()).or_default();
            *last = update.max(*last);
        }
    }
}

/// `None` for a file that is not encrypted.
fn unlock(
    input: &Input,
    file: &File,
    signed_sets: &BTreeSet<Arc<str>>,
    options: &Options,
) -> Result<Option<Unlocked>, Fault> {
    if options.permits.is_none() && signed_sets.is_empty() {
        return Ok(None);
    }
    let names = signature_names(file.name());
    let mut namesakes = names.iter().flat_map(|name| input.named(name));
    let signature = namesakes.find(|it| it.is_signature && it.folder() == file.folder());
    let encrypted = iso8211::looks_encrypted(&file.head(SAMPLE)?);
    if !encrypted && signature.is_none() {
        return Ok(None);
    }
    let content = file.head(file.size)?;
    if let Some(signature) = signature {
        authenticate(&content, &signature.read()?, &options.scheme_key).map_err(Fault::new)?;
    } else if signed_sets.contains(&file.set) {
        let name = if let [only] = &names[..] { only } else { "file" };
        return Err(Fault::new(format!("its set is signed, but its signature {name} is missing")));
    }
    let Some(permits) = options.permits.as_ref().filter(|_| encrypted) else { return Ok(None) };
    let cell = cell_of(file);
    let (key, term @ Term { expires, .. }) =
        permits.key_for(cell, &content).ok_or_else(|| match permits.covers(cell) {
            true => Fault::new("its permit does not fit: it may be for another edition"),
            false => {
                Fault::new(format!("it is encrypted (S-63), and there is no permit for {cell}"))
            }
        })?;
    let mut head = Vec::new();
    let damaged = |error: io::Error| Fault::new(format!("it is damaged: decrypted, {error}"));
    let size = key.unlock(content, crate::s57::HEAD, &mut head).map_err(damaged)?;
    match Identity::read(&head)?.issued.parse::<Date>() {
        Ok(issued) if issued > expires => Err(Fault::new(format!(
            "it was issued on {issued}, and its permit expired on {expires}"
        ))),
        _ => Ok(Some(Unlocked { key: key.clone(), size, term })),
    }
}

fn cell_of(file: &File) -> &str {
    numbered(file.name()).map_or(file.name(), |(stem, _)| stem)
}
